proc defineMethod {name parameters body} {Subject public method $name $parameters $body}

nx::Class create Base {
    :public method first {a b c} {return $a}
    :public method flagged {{-low 10} a} {return $a}
    :public method "part size" {} {return 1}
}
nx::Class create Subject -superclasses Base {
    :property -accessor public {x 1}
    :property -accessor public {y:integer 1}
    :variable count 0
    :public method constant {} {return 1}
    :protected method guarded {} {return 1}
    :private method hidden {} {return 1}
    :public method first {a b c} {next [list $b $a $c]}
    :public method flagged {{-low 10} a} {next}
    :public method "part name" {} {return 1}
    :public method checked {} -returns integer {return 1}
    :public method run {script} {:uplevel $script}
    :public method fetch {name} {:upvar $name value; return $value}
    :public forward toSelf %self constant
    :public forward withClass ::list {%:info class}
    :public alias length ::string
    :public object method make {} {return 1}
}
Subject create o {set :table(a) 1}
o public object method own {} {return 1}
nx::Class create Role {:public method constant {} {next}}
nx::Class create Record {
    :property {id:integer 0}
    :property name
    :property {state new}
    :method init {} {set :ready 1}
}
nx::Object create catcher {:object method unknown {name args} {return $name}}
nx::Object create holder {:object property {a 1}}
Subject create spare
set chain Base
foreach level {1 2 3 4 5 6 7 8} {
    set chain [nx::Class create Level$level -superclasses $chain {:public method first {a b c} {next}}]
}
$chain create deep
nx::Object require method volatile

callRow own_method {o own} 1
callRow class_method {Subject make} 1
bodyRow self_call {[self] constant} 1
bodyRow protected_call {:guarded} 1
bodyRow private_call {: -local hidden} 1
bodyRow current_method {current class} ::Subject
callRow next_args {o first 1 2 3} 2
callRow next_flags {o flagged -low 1 2} 2
callRow next_deep {deep first 1 2 3} 1
bodyRow switches {return $all} 1 {-all:switch -name {-mode a}} {-all -name n}
bodyRow rest_args {llength $args} 2 {-name args} {-name n 1 2}
callRow returns {o checked} 1
callRow ensemble {o part name} 1
callRow ensemble_inherited {o part size} 1
callRow accessor_set {o x set 1} 1
callRow cget {o cget -x} 1
callRow configure {o configure -x 1 -y 1} {}
callRow eval {o eval {set :x}} 1
callRow forward_self {o toSelf} 1
callRow forward_script {o withClass} ::Subject
callRow alias {o length length abc} 3
callRow unknown {catcher anything 1} anything
bodyRow uplevel {set local 1; :run {set local}} 1
bodyRow upvar {set local 1; :fetch local} 1
callRow info_vars {holder info vars} a
callRow info_lookup {o info lookup method constant} ::nsf::classes::Subject::constant
callRow info_superclass {Subject info superclasses} ::Base
callRow info_heritage {lindex [Subject info heritage] 0} ::Base
callRow info_has_mixin {o info has mixin ::Role} 0
callRow info_children {holder info children} ::holder::per-object-slot
callRow mixin_on_off {spare object mixins add Role; spare constant; spare object mixins delete Role} {} 4000
callRow class_mixin_on_off {Base mixins add Role; o constant; Base mixins delete Role; o constant} 1 2000
callRow change_class {spare configure -class Base; spare configure -class Subject} {} 4000
callRow new_options {[Record new -id 1 -name n] destroy} {} 4000
callRow new_script {[Record new {set :extra 1}] destroy} {} 4000
callRow recreate {Record create again -id 1} ::again 4000
bodyRow volatile {[Record new] volatile} {} {} {} 4000
callRow define_method {spare public object method extra {} {return 1}} ::spare::extra 4000

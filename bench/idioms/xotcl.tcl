proc defineMethod {name parameters body} {Subject instproc $name $parameters $body}

Class create Base
Base instproc first {a b c} {return $a}
Base instproc flagged {{-low 10} a} {return $a}
Class create Subject -superclass Base -parameter {{x 1} {y 1} {count 0}}
Subject instproc constant {} {return 1}
Subject instproc first {a b c} {next $b $a $c}
Subject instproc flagged {{-low 10} a} {next}
Subject instproc run {script} {my uplevel $script}
Subject instproc fetch {name} {my upvar $name value; return $value}
Subject instforward toSelf %self constant
Subject instforward withClass ::list {%::xotcl::my info class}
Subject proc make {} {return 1}
Subject create o
o set table(a) 1
o proc own {} {return 1}
Class create Role
Role instproc constant {} {next}
Class create Record -parameter {{id 0} name {state new}}
Record instproc init {} {my set ready 1}
Object create catcher
catcher proc unknown {name args} {return $name}
Object create holder
holder set a 1
Object create holder::part
Subject create spare
set chain Base
foreach level {1 2 3 4 5 6 7 8} {
    set chain [Class create Level$level -superclass $chain]
    $chain instproc first {a b c} {next}
}
$chain create deep

callRow own_method {o own} 1
callRow class_method {Subject make} 1
bodyRow self_call {[self] constant} 1
bodyRow my_args {my first 1 2 3} 2
bodyRow my_computed {set name constant; my $name} 1
bodyRow current_method {self class} ::Subject
callRow next_args {o first 1 2 3} 2
callRow next_flags {o flagged -low 1 2} 2
callRow next_deep {deep first 1 2 3} 1
bodyRow switches {return $all} 1 {-all:switch -name {-mode a}} {-all -name n}
bodyRow rest_args {llength $args} 2 {-name args} {-name n 1 2}
bodyRow my_write {my set y 1} 1
bodyRow my_exists {my exists missing} 0
bodyRow my_incr {my incr count 0} 0
bodyRow my_lappend {my set list {}; my lappend list a} a
bodyRow my_append {my set text {}; my append text a} a
bodyRow my_unset {my set gone 1; my unset gone} {}
bodyRow my_array {my array names table} a
bodyRow my_element {my set table(a)} 1
bodyRow my_accessor {my x} 1
bodyRow instvar_three {set local 1; my instvar x y count; return $x} 1
bodyRow instvar_other {::holder instvar a; return $a} 1
callRow outside_set {o set x} 1
callRow outside_exists {o exists x} 1
callRow accessor_set {o x 1} 1
callRow configure {o configure -x 1 -y 1; list} {}
callRow eval {o eval {set x}} 1
callRow forward_self {o toSelf} 1
callRow forward_script {o withClass} ::Subject
callRow unknown {catcher anything 1} anything
bodyRow uplevel {set local 1; my run {set local}} 1
bodyRow upvar {set local 1; my fetch local} 1
callRow isobject {Object isobject ::o} 1
callRow isclass {Object isclass ::Subject} 1
callRow info_vars {holder info vars} a
callRow info_lookup {llength [o procsearch constant]} 3
callRow info_superclass {Subject info superclass} ::Base
callRow info_heritage {lindex [Subject info heritage] 0} ::Base
callRow info_has_mixin {o ismixin ::Role} 0
callRow info_children {holder info children} ::holder::part
callRow mixin_on_off {spare mixin add Role; spare constant; spare mixin delete Role; list} {} 4000
callRow class_mixin_on_off {Base instmixin add Role; o constant; Base instmixin delete Role; o constant} 1 2000
callRow change_class {spare class Base; spare class Subject; list} {} 4000
callRow new_options {[Record new -id 1 -name n] destroy} {} 4000
callRow recreate {Record create again -id 1} ::again 4000
bodyRow volatile {Record new -volatile; return} {} {} {} 4000
callRow define_method {spare proc extra {} {return 1}; spare proc extra {} {}; list} {} 4000

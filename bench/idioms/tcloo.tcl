proc defineMethod {name parameters body} {oo::define Subject method $name $parameters $body}

oo::class create Base {method first {a b c} {return $a}}
oo::class create Subject {
    superclass Base
    variable x y
    constructor {} {set x [set y 1]}
    method constant {} {return 1}
    method Guarded {} {return 1}
    method first {a b c} {next $b $a $c}
    method x {value} {set x $value}
    forward toSelf my constant
    self method make {} {return 1}
    export eval
}
Subject create o
oo::objdefine o method own {} {return 1}
oo::class create Role {method constant {} {next}}
oo::class create Record {
    variable id name state ready
    constructor {given text} {lassign [list $given $text new 1] id name state ready}
}
oo::object create catcher
oo::objdefine catcher method unknown {name args} {return $name}
Subject create spare
set chain Base
foreach level {1 2 3 4 5 6 7 8} {
    set chain [oo::class create Level$level "superclass $chain; method first {a b c} {next \$a \$b \$c}"]
}
$chain create deep

callRow own_method {o own} 1
callRow class_method {Subject make} 1
bodyRow self_call {[self] constant} 1
bodyRow protected_call {my Guarded} 1
bodyRow my_computed {set name constant; my $name} 1
bodyRow current_method {self class} ::Subject
callRow next_args {o first 1 2 3} 2
callRow next_deep {deep first 1 2 3} 1
callRow accessor_set {o x 1} 1
callRow eval {o eval {set x}} 1
callRow forward_self {o toSelf} 1
callRow unknown {catcher anything 1} anything
callRow isobject {info object isa object ::o} 1
callRow isclass {info object isa class ::Subject} 1
callRow info_superclass {info class superclasses Subject} ::Base
callRow mixin_on_off {oo::objdefine spare mixin Role; spare constant; oo::objdefine spare mixin} {} 4000
callRow class_mixin_on_off {oo::define Base mixin Role; o constant; oo::define Base mixin; o constant} 1 2000
callRow change_class {oo::objdefine spare class Base; oo::objdefine spare class Subject} {} 4000
callRow new_options {[Record new 1 n] destroy} {} 4000

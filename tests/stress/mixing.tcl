# Steps that mix NX with either XOTcl. They call mixing-runtime.tcl, which finds out who speaks what.

namespace eval stress::mixing {
    namespace path ::stress
    variable classes {A B C N a::Inner} objects {a b c a::kid a::kid::sub A::kid}
}

proc stress::mixing::anyClass {} {return [pick {A A B B C C N N a::Inner M}]}

proc stress::mixing::anyObject {} {return [pick {a a a b b c c a::kid a::kid a::kid::sub A::kid A B C N}]}

proc stress::mixing::anyInstance {} {return [pick {a a b b c c a::kid a::kid a::kid::sub A::kid}]}

# The names, from a random one on: the first that exists in the other language is taken.
proc stress::mixing::partners {names} {
    set first [below [llength $names]]
    return [concat [lrange $names $first end] [lrange $names 0 $first-1]]
}

# A relation to a class or an object of the other language, as XOTcl and NX word it.
proc stress::mixing::toClass {kind holder inXOTcl inNX} {
    return [list across $kind $holder [partners $::stress::mixing::classes] $inXOTcl $inNX]
}

proc stress::mixing::toObject {kind holder inXOTcl inNX} {
    return [list across $kind $holder [partners $::stress::mixing::objects] $inXOTcl $inNX]
}

proc stress::mixing::guarded {name} {
    return [list [if {[chance 0.2]} {list $name -guard "\[[mischief]; list 1\]"} else {list $name}]]
}

proc stress::mixing::interceptor {} {
    set mixin [guarded @partner]
    set filter [guarded f]
    return [oneOf {
        3 {toClass mixin [anyObject] "@holder mixin $mixin" "@holder object mixins add $mixin"}
        3 {toClass class-mixin [anyClass] "@holder instmixin $mixin" "@holder mixins add $mixin"}
        2 {
            toClass filter [anyObject] "@holder mixin add @partner; @holder filter $filter" \
                "@holder object mixins add @partner; @holder object filters add $filter"
        }
        1 {
            toClass filter [anyClass] "@holder instmixin add @partner; @holder instfilter $filter" \
                "@holder mixins add @partner; @holder filters add $filter"
        }
    }]
}

proc stress::mixing::slot {} {
    lassign [pick {{A p} {C r}}] holder property
    return [oneOf {
        2 {
            toClass slot [anyClass] {@holder slots {::xotcl::Attribute create q -type @partner}} \
                {@holder property -accessor public q:object,type=@partner}
        }
        1 {toClass slot [anyInstance] {@holder parametercmd q} {@holder object property q:object,type=@partner}}
        2 {toClass slot ${holder}::slot::$property {@holder mixin @partner} {@holder object mixins add @partner}}
        1 {toClass slot $holder {*}[lrepeat 2 {@partner create @holder::slot::odd}]}
    }]
}

proc stress::mixing::delegation {} {
    set method {[handleOf @partner m]}
    return [oneOf {
        2 {toObject alias [anyObject] {::xotcl::alias @holder n @partner} {@holder public object alias n @partner}}
        2 {toClass alias [anyClass] "::xotcl::alias @holder n $method" "@holder public alias n $method"}
        1 {toObject alias [anyObject] {*}[lrepeat 2 {::nsf::method::alias @holder -per-object n @partner}]}
        3 {toObject forwarder [anyObject] {@holder forward n @partner m} {@holder public object forward n @partner m}}
        2 {toObject forwarder [anyClass] {@holder instforward n @partner m} {@holder public forward n @partner m}}
    }]
}

proc stress::mixing::relation {} {
    return [oneOf {
        2 {toClass class [anyInstance] {@holder class @partner} {@holder configure -class @partner}}
        1 {toClass superclass [anyClass] {@holder superclass @partner} {@holder configure -superclasses @partner}}
        6 interceptor
        4 {toClass child [anyObject] {*}[lrepeat 2 "@partner create @holder::[pick {kid sub}]"]}
        1 {
            toClass child [anyObject] {::nx::Class create @holder::Inner {:property -accessor public {s 1}}} \
                {::xotcl::Class create @holder::Inner -parameter {{s 1}}}
        }
        2 slot
        4 delegation
    }]
}

# All of these pass the message on, and do nothing else without fuel. Only "picky" fails by itself.
proc stress::mixing::hook {} {
    set name [pick {m m f f init destroy destroy set}]
    set body [pick [list "[mischief]; next" "set result \[next\]; [mischief]; set result"]]
    if {[chance 0.15]} {lassign {set {picky [self]; next}} name body}
    set method [list $name args $body]
    return [oneOf {
        4 {list either [anyClass] "@holder instproc $method" "@holder public method $method"}
        2 {list either [anyObject] "@holder proc $method" "@holder public object method $method"}
        1 {list inScopeOf [anyObject] [list trace add variable x [some {write unset} 1 2] "[mischief];#"]}
    }]
}

# Whether a step is to run without the hooks' mischief, so that its outcome can be foreseen.
proc stress::mixing::judged {} {return [expr {!$::stress::depth && [chance 0.6]}]}

proc stress::mixing::transfer {} {
    set target [oneOf {5 {pick {twin twin::part ns::twin}} 2 anyObject 1 {string cat [anyObject] ::part}}]
    return [list transfer [pick {copy copy move rename}] [pick [list a a A [anyObject]]] $target [judged]]
}

proc stress::mixing::roundTrip {} {
    set how [pick {serialize deepSerialize all}]
    set where [expr {[chance 0.2] ? "elsewhere" : "here"}]
    return [list roundTrip [pick {xotcl nx}] $how $where [pick [list a [anyObject]]] [judged]]
}

proc stress::mixing::variables {} {
    set script [pick [list {set x 1} {set mark 2} {array set arr {k 1}} [constant fixed] {array default set arr 1}]]
    return [list inScopeOf [anyObject] $script]
}

proc stress::mixing::call {} {
    return [oneOf {
        6 {list [pick [list [anyObject] [anyObject] twin twin::kid]] [pick {m m n {n m} p {p get}}]}
        2 {list [anyClass] create [anyInstance]}
        1 {list [pick [list [anyObject] twin]] destroy}
    }]
}

proc stress::mixing::action {} {
    set shallow [expr {$::stress::depth < 2}]
    return [oneOf [list 6 relation 4 transfer 1 roundTrip 1 variables 3 call $shallow hook]]
}

# A, B and M are of one language, C and N of the other.
proc stress::mixing::world {} {
    lassign [pick {{xotcl nx} {nx xotcl}}] one other
    set steps [list {namespace eval ns {}} {proc helper args next} {proc ::nsf::log args {}} \
        [list ::${one}::Class create M -superclass ::${one}::Class] [list [pick [list M ::${one}::Class]] create A] \
        [list ::${one}::Class create B -superclass A] [list ::${other}::Class create C] \
        [list ::${other}::Class create N -superclass [pick [list C ::${other}::Object]]]]
    foreach class {A C} property {p r} {
        set methods {foreach name {f m} {@holder %s $name args next}}
        lappend steps [list either $class "@holder parameter {{$property 1}}; [format $methods instproc]" \
            "@holder property -accessor public {$property 1}; [format $methods {public method}]"]
    }
    foreach object [list a b c a::kid {*}[some {a::kid::sub A::kid} 1 2]] {
        lappend steps "[pick {A B C N}] create $object; ::nsf::var::set $object mark $object"
    }
    return $steps
}

# A program that harms neither language. It can be held to more than a sound model.
proc stress::mixing::orderlyProgram {} {
    set steps [list {set ::isOrderly 1} {*}[world]]
    for {set left [expr {3 + [below 5]}]} {$left} {incr left -1} {lappend steps [[pick {hook relation relation}]]}
    for {set left 8} {$left} {incr left -1} {lappend steps [action]}
    return $steps
}

# Random programs that ask for every kind of list, and watch what happens in an order of its own.
# Each language has its wording, in which %1, %2 ... stand for a step's words.
#
# Classes are called C*, objects o*, and methods, variables, properties and children by "names".
# No missing variable is unset, and no object has a property of its own: either makes a table grow
# one entry early in the peers. No body that names a variable outlives its call, as that keeps the
# variable's place in nsf.

namespace eval orders {
    variable wordings {}
    dict set wordings xotcl {
        superclass {%1 superclass %2} mixin {%1 mixin %2} instmixin {%1 instmixin %2} class {%1 class %2}
        addMixin {%1 mixin add %2} addInstmixin {%1 instmixin add %2}
        guard {%1 mixinguard [lindex [%1 info mixin] 0] 1}
        instguard {%1 instmixinguard [lindex [%1 info instmixin] 0] 1}
        instproc {anew %1 instproc %2 {} list} proc {anew %1 proc %2 {} list}
        instforward {anew %1 instforward %2 list} forward {anew %1 forward %2 list}
        instsetter {anew %1 instparametercmd %2} setter {anew %1 parametercmd %2}
        dropInstproc {%1 instproc %2 {} {}} dropProc {%1 proc %2 {} {}}
        set {%1 set %2 1} unset {if {[%1 info vars %2] ne ""} {%1 unset %2}}
        link {%1 link %2} namespace {%1 requireNamespace}
        element {%1 set %2(x) 1} both {anew %1 proc both {} {my instvar %2 %3; set %3 1; set %2 1}; %1 both}
        property {%1 parameter [list {%2 1}]} computed {%1 slots {Attribute create %2 -default {[note %2]}}}
        dropProperty {%1::slot::%2 destroy} properties {%1 parameter %2}
        hooks {
            # XOTcl 1.6.8 loses a method that is defined twice.
            proc anew {holder kind name args} {
                if {[package vsatisfies [package provide XOTcl] 1]} {
                    catch {$holder [expr {[string match inst* $kind] ? "instproc" : "proc"}] $name {} {}}
                }
                $holder $kind $name {*}$args
            }
            Class create Base
            Base instproc destroy {} {note [self]; next}
            Base instproc init {} {note [self]; next}
            Base instproc link name {my instvar $name; set $name 1}
        }
        relatives {
            subclass {subclass -closure} superclass {superclass -closure} instmixin {instmixin -closure} heritage
        }
        users {mixinof {mixinof -closure} instmixinof {instmixinof -closure}}
        precedence {precedence {precedence -intrinsic} mixin {mixin -order} {mixin -guards}}
        ofClasses {instprocs instcommands instforward instparametercmd classchildren}
        ofObjects {procs commands forward parametercmd methods {methods -nomixins} {methods -nocmds} {methods -noprocs}}
        slots {{%1 info slots} {%1 info parameter}}
    }
    dict set wordings xotcl2 [dict merge [dict get $wordings xotcl] {
        relatives {subclass {subclass -closure} superclass {superclass -closure} instmixin heritage}
        users {mixinof {mixinof -closure} instmixinof {instmixinof -closure} {subclass -dependent}}
        ofObjects {procs commands forward methods {methods -nomixins} {methods -nocmds} {methods -noprocs}}
        slots {{%1 info slots} {%1 info slots %3} {%1 info slots -closure %3} {%1 info parameter}}
    }]
    dict set wordings nx {
        superclass {%1 configure -superclasses %2} mixin {%1 object mixins set %2} instmixin {%1 mixins set %2}
        class {::nsf::relation::set %1 class %2}
        addMixin {%1 object mixins add %2} addInstmixin {%1 mixins add %2}
        guard {%1 object mixins guard [lindex [%1 info object mixins] 0] 1}
        instguard {%1 mixins guard [lindex [%1 info mixins] 0] 1}
        instproc {%1 public method %2 {} {list}} proc {%1 public object method %2 {} {list}}
        instforward {%1 public forward %2 list} forward {%1 public object forward %2 list}
        instsetter {%1 public method {%2 %2} {} {list}; %1 public method {%2 ab} {} {list}}
        setter {%1 public object alias %2 ::list}
        dropInstproc {%1 delete method %2} dropProc {%1 delete object method %2}
        set {%1 eval {set :%2 1}} unset {if {[%1 info vars %2] ne ""} {::nsf::var::unset %1 %2}}
        link {%1 link %2} namespace {%1 require namespace}
        element {%1 eval {set :%2(x) 1}}
        both {
            %1 public object method both {} {if 0 {set :%2}; catch {set :%3 1}; set :%2 1}
            catch {%1 both}
            rename %1::both {}
        }
        property {%1 property {%2 1}} computed {%1 property {%2:substdefault {[note %2]}}}
        dropProperty {%1 delete property %2} properties {foreach one %2 {%1 property -accessor public $one}}
        hooks {
            Class create Base
            Base public method destroy {} {note [self]; next}
            Base method init {} {note [self]; next}
            Base public method link name {set :$name 1}
        }
        relatives {
            subclasses {subclasses -closure} superclasses {superclasses -closure} mixins {mixins -closure} heritage
        }
        precedence {precedence {precedence -intrinsic} {object mixins} {lookup mixins} {object mixins -guards}}
        users {
            {subclasses -dependent} mixinof {mixinof -closure} {mixinof -scope class} {mixinof -scope object}
            {mixinof -closure -scope class} {mixinof -closure -scope object}
        }
        ofClasses {methods {methods -closure} {methods -path} {methods -type forwarder} {methods -closure -path}}
        ofObjects {
            {object methods} {lookup methods} {lookup methods -nomixins} {lookup methods -path}
            {lookup methods -type scripted}
        }
        slots {
            {%1 info slots} {%1 info slots %3} {%1 info slots -closure %3} {%1 info variables}
            {%2 info lookup slots %3} {%2 info lookup variables %3} {%2 info lookup parameters configure}
            {%2 info lookup syntax configure} {%1 info lookup parameters create}
        }
    }

    variable names [apply {{} {
        concat {*}[lmap first {a b e k m q t z} {lmap rest {a b 0 7 ab ba _x 10 1q q1 zz} {string cat $first $rest}}]
    }}]
}

proc orders::wording {key} {dict get $::orders::wordings $::orders::language $key}

proc orders::fill {template args} {
    string map [concat {*}[lmap word $args {list %[incr place] [list $word]}]] $template
}

proc orders::say {key args} {fill [wording $key] {*}$args}
proc orders::anyClass {} {pick $::orders::classes}
proc orders::anyObject {} {pick $::orders::objects}
proc orders::anyName {} {pick $::orders::inUse}

# Classes depend only on those in front of them, so there is no cycle. The nearest come first.
proc orders::earlier {class least most} {
    set classes $::orders::classes
    set picked [some [lrange $classes 0 [lsearch $classes $class]-1] $least $most]
    return [lmap one [lreverse $classes] {if {$one in $picked} {set one} else continue}]
}

proc orders::inherit {class} {
    set superclasses [earlier $class 1 [pick {1 1 2}]]
    return [say superclass $class [expr {[llength $superclasses] ? $superclasses : "Base"}]]
}

proc orders::relation {} {
    set class [anyClass]
    if {[chance 0.07]} {
        return [list {*}[some [list [list $class destroy]] 0 1] [list Class create $class] [inherit $class]]
    }
    if {[chance 0.04]} {
        return [oneOf {
            1 {list [list $class move Moved] [list Moved move $class]}
            1 {list [list $class copy Copy] [list $class destroy] [list Copy move $class]}
        }]
    }
    if {[chance 0.04]} {
        set target [anyObject]
        return [list [list $target destroy] [list [anyObject] move $target]]
    }
    return [list [oneOf {
        3 {inherit $class}
        5 {say instmixin $class [earlier $class 0 2]}
        5 {say mixin [anyObject] [some $::orders::classes 0 2]}
        1 {say addInstmixin $class [earlier $class 1 1]}
        1 {say addMixin [anyObject] $class}
        1 {say instguard $class}
        1 {say guard [anyObject]}
        1 {say class [anyObject] $class}
        2 {list $class create [anyObject]}
        1 {list [anyObject] destroy}
    }]]
}

# One step, or enough of them to make a table grow.
proc orders::several {template} {
    set count [pick {1 1 1 1 2 3 6 14 50}]
    return [lmap name [some $::orders::inUse $count $count] {string map [list NAME $name] $template}]
}

proc orders::method {} {
    if {[chance 0.1]} {return [list [list [anyObject] [pick {copy move}] [anyObject]]]}
    return [several [oneOf {
        5 {say [pick {instproc instproc instforward instsetter}] [anyClass] NAME}
        3 {say [pick {proc proc forward setter}] [anyObject] NAME}
        1 {say dropInstproc [anyClass] NAME}
        1 {say dropProc [anyObject] NAME}
    }]]
}

proc orders::variables {} {
    return [oneOf {
        8 {several [say [pick {set set set link element unset}] [anyObject] NAME]}
        1 {list [say both [anyObject] [anyName] [anyName]]}
        1 {list [say namespace [anyObject]]}
        1 {list [list [anyClass] create [anyObject]]}
        1 {list [list [anyObject] [pick {copy move}] [anyObject]]}
    }]
}

proc orders::child {} {
    set parent [oneOf {3 anyObject 1 anyClass}]
    return [oneOf {
        6 {several [list addChild $parent [pick {Base Base Class}] NAME]}
        1 {several [list addChild ${parent}::[anyName] Base NAME]}
        2 {several [list ${parent}::NAME destroy]}
        1 {list [list ${parent}::[anyName] move ${parent}::[anyName]]}
        1 {list [list [anyObject] [pick {copy move}] [anyObject]]}
        1 {list [list [anyClass] create [anyObject]]}
        1 {list [list [anyObject] destroy]}
    }]
}

proc orders::property {} {
    return [oneOf {
        3 {several [say [pick {property computed}] [anyClass] NAME]}
        2 {list [say properties [anyClass] [lmap name [some $::orders::inUse 1 [pick {3 6 20}]] {list $name 1}]]}
        1 {list [list [anyObject] copy [anyObject]]}
        1 {several [say dropProperty [anyClass] NAME]}
        4 {list [list [anyClass] create [anyObject]]}
    }]
}

proc orders::pattern {} {
    return [oneOf {
        3 {list {[abekmqtz][ab017q_z]} }
        2 {list {[abekmqtz][ab1q_z][abx0q1z]}}
        2 {list [anyName]}
    }]
}

proc orders::objectPattern {} {
    set name [oneOf {1 anyClass 1 anyObject}]
    set escaped [expr {$::orders::language eq "xotcl" ? $name : "::\\$name"}]
    return [oneOf {6 list 1 {list {*[0-4]}} 1 {list $name} 1 {list ::$name} 1 {list $escaped}}]
}

proc orders::relationQuery {} {
    set class [oneOf {1 anyClass 1 {pick [lrange $::orders::classes 0 1]}}]
    set pattern [objectPattern]
    return [oneOf {
        3 {list $class info {*}[pick [wording relatives]] {*}$pattern}
        4 {
            set query [pick [wording users]]
            # XOTcl 1.6.8 can miss a name that its whole list has.
            if {$::orders::language eq "xotcl" && $query eq "mixinof -closure"} {set pattern {}}
            list users [list $class info {*}$query {*}$pattern]
        }
        1 {list [anyObject] info {*}[pick [wording precedence]] {*}$pattern}
        1 {list instances [list $class info instances {*}[pick {{} -closure -closure}] {*}$pattern]}
    }]
}

proc orders::methodQuery {} {
    return [oneOf {
        1 {list [anyClass] info {*}[pick [wording ofClasses]] {*}[pattern]}
        1 {list [anyObject] info {*}[pick [wording ofObjects]] {*}[pattern]}
    }]
}

proc orders::variablesQuery {} {list [anyObject] info vars {*}[oneOf {3 list 1 pattern}]}

proc orders::childQuery {} {
    set parent [oneOf {3 anyObject 1 anyClass}]
    # In the peers no qualified pattern with wildcards matches.
    return [list $parent info children {*}[oneOf {3 list 2 pattern 1 {list [pick [list ::${parent}:: ::]][anyName]}}]]
}

proc orders::propertyQuery {} {
    set class [anyClass]
    set pattern [pick [list {} {} {} ::${class}::slot::]][lindex [pattern] 0]
    return [oneOf {3 {fill [pick [wording slots]] $class [anyObject] $pattern} 1 variablesQuery}]
}

proc orders::program {number programLanguage} {
    seed $number
    variable language $programLanguage
    variable classes [some {C0 C1 C2 C3 C4 C5 C6 C7 C8 C9} 3 10]
    variable objects [some {o0 o1 o2 o3 o4 o5 o6 o7} 2 8]
    variable inUse [some $::orders::names 6 [pick {10 30 88}]]
    set topic [pick {relation relation method variables child property}]

    set steps [list [list quietly [wording hooks]]]
    foreach class [some $classes 10 10] {lappend steps [list Class create $class]}
    foreach class [some $classes 10 10] {lappend steps [list quietly [inherit $class]]}
    foreach object $objects {lappend steps [list [anyClass] create $object]}
    for {set left 40} {$left} {incr left -1} {
        foreach change [oneOf {8 $topic 1 relation}] {lappend steps [list watch $change]}
        lappend steps [${topic}Query]
    }
    return $steps
}

# Random programs that change the object system from inside every place where a script can run.

foreach part {actions facilities mixing nx-actions nx-hooks xotcl2} {
    source [file join [file dirname [info script]] $part.tcl]
}

# Makes a step of some kind, such as "action" or "hook", in one of the program's languages.
proc stress::step kind {
    if {$::stress::language eq "xotcl"} {return [$kind]}
    if {$kind in {action hook relation} && [chance $::stress::mixingShare]} {return [mixing::$kind]}
    if {![chance $::stress::xotclShare]} {return [nx::reworded [namespace eval nx $kind]]}
    if {$::stress::language eq "mixed"} {$kind} else {xotcl2::step $kind}
}

# A hook's script. "fuel" bounds the work of a program, whatever its hooks call.
proc stress::mischief {} {
    incr ::stress::depth
    set actions [lmap _ [lrepeat [expr {1 + [below 3]}] {}] {
        if {[chance 0.85]} {list catch [step action]} else {step action}
    }]
    incr ::stress::depth -1
    if {[chance 0.04]} {lappend actions [pick {{error boom} {return -code break} {return -level 2}}]}
    list if {[fuel]} [join $actions "; "]
}

proc stress::body {} {
    oneOf {
        4 {string cat "[mischief]; next"}
        2 {string cat "next; [mischief]"}
        2 {string cat "my instvar x; [mischief]; next; catch {set x 1; if {\[fuel\]} {my set x}}; self"}
        2 {string cat "[idioms my]; [mischief]; next; [idioms my]"}
        1 mischief
    }
}

# Messages about variables that have shortcuts, with computed words and in a loop. Their outcomes are noted.
proc stress::idioms {sender} {
    set uses [lmap _ [lrepeat [expr {1 + [below 3]}] {}] {
        set name [pick {x x p $name arr($round) {[lindex {x p} $round]}}]
        set words [pick [list "set $name" "set $name \$round" "incr $name" "incr $name \$round" "exists $name" \
            "lappend $name \$round" "append $name \[list a\]" "unset $name" {array get arr} {array size $name} \
            p {p $round} {p get} {p set $round}]]
        set to [pick [list "$sender " "$sender " {[self] } "[anyObject] " [expr {$sender eq ":" ? ":" : "my "}]]]
        string cat "note \[catch {$to$words} outcome\] \$outcome"
    }]
    return "foreach round {0 1} name {x p} {if {\[fuel\]} {[join $uses {; }]}}"
}

proc stress::condition {} {string cat "\[[mischief]; list [pick {1 1 1 0}]\]"}

# Where a method goes: the holder and the prefix of the defining method.
proc stress::place {} {
    if {[chance 0.7]} {list [anyClass] inst} else {list [anyObject] {}}
}

# A step that installs a hook.
proc stress::hook {} {
    lassign [place] holder inst
    oneOf {
        10 {list $holder ${inst}proc [anyMethod] args [body]}
        8 {list $holder ${inst}proc [pick {init destroy destroy destroy unknown cleanup configure defaultmethod objectparameter set p}] args [body]}
        3 {list [pick {M M M Class}] instproc [pick {create alloc dealloc instdestroy recreate}] args [body]}
        3 {string cat [list $holder ${inst}proc f args [body]] "; " [list $holder ${inst}filter f]}
        2 {list $holder ${inst}mixin [list [list [anyClass] -guard [condition]]]}
        2 {list $holder ${inst}filter [list [list f -guard [condition]]]}
        1 {string cat [list $holder ${inst}invar [list [condition]]] "; [anyObject] check all"}
        1 {string cat [list $holder ${inst}proc [anyMethod] args next [list [condition]] [list [condition]]] "; [anyObject] check all"}
        4 {list [anyObject] trace add variable [pick {x x p arr __autonames __defaults}] [some {read write unset array} 1 3] "[mischief];#"}
        2 {commandTrace [pick [list [anyObject] [anyObject] ::xotcl::classes::[anyClass]::m]] [pick {delete rename}]}
        3 {if {$::stress::tracesExecution} executionTrace else hook}
        3 {list $holder ${inst}forward [anyMethod] {*}[some {-objscope -earlybinding} 0 1] {*}[forwarding]}
        2 {checker $holder $inst}
        3 parameter
        1 {list proc ::helper args [body]}
        1 {list Class proc __unknown name [mischief]}
        1 {list ::xotcl::[pick {objectInfo classInfo}] proc [pick {class vars precedence}] args [body]}
        1 {list Object setExitHandler [mischief]}
        2 {list [anyObject] [pick {eval eval contains}] [mischief]}
    }
}

# Objects, whose names are relative here, defend their names themselves.
proc stress::commandTrace {name operations} {
    set script [expr {[string match ::* $name] ? "[list catch [mischief]]; evictNewcomer" : "[mischief];#"}]
    list trace add command $name $operations $script
}

proc stress::executionTrace {} {
    list trace add execution [pick [list [anyObject] ::xotcl::next ::xotcl::my]] [pick {enter leave}] "[mischief];#"
}

proc stress::forwarding {} {
    oneOf {
        2 {list [pick [list %self [anyObject]]] [pick {n destroy set}] %[mischief]}
        1 {list [anyObject] [pick {n destroy}]}
        1 {list ::eval [mischief] {;#}}
        1 {list ::helper %self}
    }
}

proc stress::checker {holder inst} {
    set check [oneOf {
        1 {list ::xotcl::nonposArgs proc probe args [mischief]}
        1 {list ::xotcl::parameterType proc type=probe args [mischief]}
    }]
    set parameters [oneOf {
        2 {pick {{{-p:probe 1} args} {{p:probe 1} args} {{-p:probe,convert 1} args}}}
        1 {list [list p:substdefault [condition]] args}
    }]
    string cat $check "; " [oneOf {
        2 {list $holder ${inst}proc [anyMethod] $parameters [body]}
        1 {list [anyClass] parameter {{p:probe 1}}}
    }]
}

proc stress::parameter {} {
    oneOf {
        2 {list [anyClass] parameter [list [list p [condition]] {x 1}]}
        2 {list [anyClass] slots [list Attribute [pick {p x}] [pick {-initcmd -valuecmd -valuechangedcmd}] [mischief]]}
        1 {list [anyClass] instproc objectparameter {} [list list [list -p:initcmd [mischief]] -mixin:relation args]}
    }
}

# The classes and objects that the steps refer to.
proc stress::world {} {
    set steps {{Class create M -superclass Class} {namespace eval ns {}} {proc helper args next}}
    foreach class {A B C} earlier {Object {A Object} {A B Object}} {
        lappend steps [list [pick {Class M}] create $class -superclass [pick $earlier]]
    }
    foreach object [concat {a b c} [some {a::kid ns::x A::kid} 0 2]] {lappend steps [list [pick {A B C}] create $object]}
    lappend steps {A instproc f args next} {A instproc m args next}
}

# The language is xotcl, nx, mixed for both in one interpreter, or mixed2 for NX with XOTcl 2.4.
# A "plain" program leaves out Tcl's facilities, which can tell how many commands a call takes.
proc stress::program {number programLanguage {plain 0}} {
    seed $number
    variable language $programLanguage
    variable depth 0
    # Tcl itself aborts if an execution trace deletes its interpreter.
    variable tracesExecution [expr {[chance 0.3] && !$plain}]
    # Some programs keep to the object system, so that they get deeper into it.
    variable facilityWeight [expr {$plain ? 0 : [pick {0 6 20}]}]
    variable xotclShare [expr {[string match mixed* $language] ? [pick {0.3 0.8}] : 0}]
    variable mixingShare [expr {$xotclShare ? [pick {0.1 0.4 1}] : 0}]
    # The worker looks for this comment.
    set order [if {$language eq "mixed" && [chance 0.5]} {list "# XOTcl 1.7 is loaded before NX."}]
    if {$mixingShare == 1} {return [list {*}$order {*}[mixing::orderlyProgram]]}
    if {$language eq "xotcl"} {
        set steps [world]
    } elseif {$mixingShare > 0.2 || $language eq "mixed" && $xotclShare > 0.5} {
        set steps [concat $::stress::nx::vocabulary [mixing::world] [list $::stress::nx::checker]]
    } else {
        set steps [expr {$xotclShare > 0.5 ? [xotcl2::world] : [nx::world]}]
    }
    if {$facilityWeight} {lappend steps {*}[step facilitySetUp]}
    for {set left [expr {3 + [below 6]}]} {$left} {incr left -1} {lappend steps [step [pick {hook hook hook hook relation}]]}
    set kinds [concat [lrepeat 5 call] [lrepeat 4 action] variables hook [lrepeat [expr {$facilityWeight / 3}] facility]]
    for {set left 16} {$left} {incr left -1} {lappend steps [step [pick $kinds]]}
    list {*}$order {*}$steps
}

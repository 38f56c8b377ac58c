# What the steps of generate.tcl need in the interpreter that runs them.

set notes {}
set flag 0
set program {}
set isSound 1
set areErrorsCommon 0
Class create Spare

# "nsf logs some warnings that are absent here".
proc ::nsf::log {level message} {
    set varying {refetch|is protected|value checker|alias definition|more than once|cycle in|empty param|virtual args}
    if {![regexp "$varying|does not exist|exists already|not processed" $message]} {note log $level}
}
proc ::nsf::deprecated args {note deprecated {*}$args}
proc ::nsf::debug::call args {note call {*}$args}
proc ::nsf::debug::exit args {}

proc note {args} {
    lappend ::notes $args
    return
}

proc noteTrace {name element operation} {note trace [string trimleft $name :] $element $operation}
proc noteError {args} {note handler [llength $args]}
proc isWatched {method} {regexp {^([ma]\d|e|nosuch)$} $method}

# Notes what "info frame" says of the caller's command, or of one further out.
proc noteFrame {offset} {
    note frame [dict filter [info frame [expr {$offset - 1}]] key object class method frametype]
}

# Runs a script one level down, beside a variable that callees can reach for.
proc inProc {script} {
    set local inProc
    return [list [uplevel 0 $script] $local]
}

# The Serializer's scripts stay out of the trace.
proc keep {script} {
    set ::kept $script
    return
}

proc restore {} {
    uplevel #0 $::kept
    return
}

proc restoreElsewhere {} {elsewhere [list quietly $::kept]}

# Notes a call with what "current" says about it. The caller's context is that of the method.
proc called {tag options} {
    lappend ::running [uplevel 1 {list [::nsf::self] [::nsf::current class] [::nsf::current method]}]
    note $tag {*}[lmap option $options {
        if {[catch {uplevel 1 [list ::nsf::current $option]} value]} {set value error}
        set value
    }]
}

# Notes the values of the caller's variables.
proc bound {tag names} {
    note $tag {*}[lmap name $names {
        if {[uplevel 1 [list info exists $name]]} {uplevel 1 [list set $name]} else {list unset}
    }]
}

# A change that a method makes while it runs, the first time.
# "a change that moves the running method's class, or brings new filters, makes next repeat or skip methods".
proc once {key script} {
    if {[incr ::done($key)] > 1} return
    set before [roles]
    note change [catch {quietly $script}]
    if {[roles] ne $before} {set ::isSound 0}
}

# For steps whose results and inner messages are no part of the language.
proc quietly {script} {
    set kept $::notes
    try {uplevel #0 $script} finally {set ::notes $kept}
    return
}

proc ask {object question args} {
    ::nsf::directdispatch $object ::nsf::methods::$question {*}$args
}

proc everything {} {
    return [lmap name [lsort [info commands {::[CMo][0-9]}]] {
        if {[::nsf::object::exists $name]} {set name} else continue
    }]
}

# The holder, the relation and the entries of all registrations of mixins, or of filters.
proc registered {kind} {
    set all {}
    foreach object [everything] {
        foreach side [list object {*}[if {[::nsf::is class $object]} {list class}]] {
            set entries [::nsf::relation::get $object $side-$kind]
            if {$entries ne ""} {lappend all $object $side-$kind $entries}
        }
    }
    return $all
}

# Sets a relation, unless "cyclic superclasses crash or hang".
proc relate {holder relation value} {
    foreach class [regexp -all -inline {\m[CM]\d} $value] {
        if {![::nsf::is class ::$class]} {return missing}
        set lineage [list ::$class {*}[ask ::$class class::info::superclass -closure]]
        if {$relation eq "superclass" && "::$holder" in $lineage} {return cycle}
    }
    # "new superclasses can drop the wrong filters", if there are mixins.
    if {$relation eq "superclass" && [llength [registered mixin]]} {
        foreach {object kind entries} [registered filter] {::nsf::relation::set $object $kind {}}
    }
    try {::nsf::relation::set $holder $relation $value} finally {forgetLookups}
}

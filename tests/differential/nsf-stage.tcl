# What the steps of nsf-generate.tcl need in the interpreter that runs them.

set notes {}
set flag 0
set isSound 1
Class create Spare
proc ::nsf::log args {}

proc note {args} {lappend ::notes $args}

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

# For each method that has run in this step: its body, the receiver's mixins up to its class, and
# whether the receiver has that class at all.
proc roles {} {
    return [lmap call $::running {
        lassign $call object class method
        if {![::nsf::object::exists $object]} continue
        set body [::nsf::cmd::info body [expr {$class eq "" ? $object : "::nsf::classes$class"}]::$method]
        set mixins [ask $object object::info::lookupmixins]
        list $body [lrange $mixins 0 [lsearch $mixins $class]] [expr {$class in [ask $object object::info::precedence]}]
    }]
}

# A change that a method makes while it runs, the first time. If that takes a running method from its
# place, nsf repeats or skips others.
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
    return [lsort [info commands {::[CMo][0-9]}]]
}

proc state {object} {
    return [lmap name [ask $object object::info::vars {[pqrs]}] {list $name [::nsf::var::get $object $name]}]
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

# Sets a relation. A change that nsf refuses can stay half done, and a cycle makes it hang.
proc relate {holder relation value} {
    foreach class [regexp -all -inline {\m[CM]\d} $value] {
        if {![::nsf::is class ::$class]} {return missing}
        set lineage [list ::$class {*}[ask ::$class class::info::superclass -closure]]
        if {$relation eq "superclass" && "::$holder" in $lineage} {return cycle}
    }
    # With mixins about, nsf drops the wrong filters when superclasses change.
    if {$relation eq "superclass" && [llength [registered mixin]]} {
        foreach {object kind entries} [registered filter] {::nsf::relation::set $object $kind {}}
    }
    try {::nsf::relation::set $holder $relation $value} finally {forgetLookups}
}

# nsf can go on calling the methods of former superclasses, until any method is defined. It also keeps
# outdated options.
proc forgetLookups {} {
    if {!$::isPeer} return
    ::nsf::method::create ::Spare spare {} return
    foreach object [everything] {::nsf::parameter::cache::objectinvalidate $object}
}

proc filterOrders {} {
    return [lmap object [everything] {ask $object object::info::lookupfilters}]
}

proc renew {registrations} {
    foreach {object relation entries} $registrations {::nsf::relation::set $object $relation $entries}
}

# Whether one of these mixins has one of these filters only from a superclass, or from a mixin.
proc inheritsFilter {mixins filters} {
    foreach mixin [lsort -unique [regexp -all -inline {::C\d} $mixins]] {
        foreach name [lsort -unique [regexp -all -inline {\mf\d} $filters]] {
            set lineage [list $mixin {*}[ask $mixin class::info::heritage]]
            set holders [lmap class $lineage {::nsf::cmd::info exists ::nsf::classes${class}::$name}]
            if {[lsearch $holders 1] > 0} {return 1}
        }
    }
    return 0
}

# nsf keeps a filter bound to the method that it first found, and credits an inherited one to the mixin.
# Where either shows, the comparison ends. It also overlooks new filters of mixins until those are set again.
proc filtersAreSound {} {
    set filters [registered filter]
    if {![llength $filters]} {return [expr {[concat {*}[filterOrders]] eq ""}]}
    set mixins [registered mixin]
    renew $mixins
    set before [filterOrders]
    if {[catch {renew $filters}] || [filterOrders] ne $before} {return 0}
    return [expr {![inheritsFilter [lmap {- - entries} $mixins {set entries}] $filters]}]
}

# Whether a class brings itself as a mixin, or lists a superclass before one of its subclasses. Either has no
# right order.
proc isContradictory {class} {
    set superclasses [ask $class class::info::superclass]
    foreach superclass $superclasses {
        set ancestors [ask $superclass class::info::superclass -closure]
        foreach earlier [lrange $superclasses 0 [lsearch $superclasses $superclass]-1] {
            if {$earlier in $ancestors} {return 1}
        }
    }
    # nsf can also put a class in an order that its list, or one of the listed classes, does not have.
    set order [ask $class class::info::superclass -closure]
    foreach part [list $superclasses {*}[lmap one $superclasses {ask $one class::info::superclass -closure}]] {
        set places [lmap one $part {lsearch $order $one}]
        if {$places ne [lsort -integer $places]} {return 1}
    }
    set brought [ask $class class::info::mixins]
    for {set place 0} {$place < [llength $brought]} {incr place} {
        set mixin [lindex $brought $place]
        foreach further [concat [ask $mixin class::info::mixins] [ask $mixin class::info::superclass]] {
            if {$further ni $brought} {lappend brought $further}
        }
    }
    return [expr {$class in $brought && [isMixin $class]}]
}

# Whether the class is, or is an ancestor of, a mixin of an object or of another class.
proc isMixin {class} {
    foreach {holder - entries} [registered mixin] {
        foreach mixin [regexp -all -inline {::C\d} $entries] {
            set lineage [list $mixin {*}[ask $mixin class::info::superclass -closure]]
            if {$holder ne $class && $class in $lineage} {return 1}
        }
    }
    return 0
}

# The first line of a result, without what nsf words at random.
proc gist {result} {
    regsub {^.* 2nd error: } $result {} result
    regsub -all {,slot=[^, ]*} $result {} result
    regsub {^invalid value in "[^ "]*": } $result {} result
    regsub {^invalid value in "[^"]*": (expected (object|class))} $result {\1} result
    regsub {^(unable to dispatch sub-method|valid submethods of) .*} $result {no such submethod} result
    regsub -all {  +} $result { } result
    regsub -all {\?/(\w)/\?} $result {?\1?} result
    return [lindex [split $result \n] 0]
}

# Of several faults in the arguments of one call, each implementation may report another.
proc hasSeveralFaults {script} {
    if {[regexp {(create o.|configure|add|delete)( |$)} $script]} {return 1}
    if {![regexp {^(o0 )?m } $script]} {return 0}
    if {[regexp -all { -[a-z]} $script] > 1} {return 1}
    ::nsf::configure checkarguments 0
    try {catch {quietly $script}} finally {::nsf::configure checkarguments 1}
}

proc step {script} {
    lassign {} ::notes ::running
    set configured [lindex [regexp -inline {^o\d(?= configure)} $script] 0]
    set before [expr {[::nsf::object::exists $configured] ? [state $configured] : ""}]
    set isSoft [expr {[regexp {^\w+ create C\d$} $script] && [::nsf::configure softrecreate]}]
    set filters [expr {$isSoft || [string match {relate * superclass *} $script] ? [registered filter] : ""}]
    set failed [catch {uplevel #0 $script} result]
    set line [list [expr {$failed ? "error" : "ok"}] [gist $result] {*}$::notes]
    set changes [regexp {relate|create|destroy|delete| add | f[0-9] args|change [01]} "$script $line"]
    if {!$::isPeer} {
        # Asking binds each filter to its present method, as it does in the peer.
        if {$changes && [llength [registered filter]]} {filterOrders}
        return $line
    }
    # In nsf a soft re-creation can end filters, and so can superclasses that it refuses.
    if {($isSoft || $failed) && $filters ne "" && [registered filter] ne $filters} return
    set isMisfit [expr {$failed && [regexp {expected|list is not|required|no such variable} $result]}]
    if {$isMisfit && [hasSeveralFaults $script]} {lset line 1 <any>}
    # Its "cget" can return an error's message as the value.
    if {[string match {can't read*} $result]} {lset line 0 error}
    # A "configure" that fails can stay half done in nsf.
    if {$failed && [::nsf::object::exists $configured] && [state $configured] ne $before} return
    # The "next" of a submethod can fail in nsf if no further ensemble has it.
    if {[llength $::notes] && [gist $result] eq "no such submethod"} return
    if {[regexp { (property|variable|parameter) } $script]} {forgetLookups}
    if {[regexp {superclass |mixin|change 0} "$script $line"] && $changes} {
        foreach class [info commands {::C[0-9]}] {if {[isContradictory $class]} return}
    }
    if {!$::isSound || $changes && ![filtersAreSound]} return
    return $line
}

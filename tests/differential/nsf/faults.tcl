# Notices the steps at which nsf contradicts itself. The quotations are from the rows of docs/languages.md.

# For each method that has run in this step: its body, the receiver's mixins up to its class,
# whether the receiver has that class at all, and its filters.
proc roles {} {
    return [lmap call $::running {
        lassign $call object class method
        if {![::nsf::object::exists $object]} continue
        set body [::nsf::cmd::info body [expr {$class eq "" ? $object : "::nsf::classes$class"}]::$method]
        set mixins [ask $object object::info::lookupmixins]
        set hasClass [expr {$class in [ask $object object::info::precedence]}]
        list $body [lrange $mixins 0 [lsearch $mixins $class]] $hasClass [ask $object object::info::lookupfilters]
    }]
}

# "after a change of superclasses, mixins or slots, former methods and options can stay in use", until any method
# is defined.
proc forgetLookups {} {
    if {!$::isPeer} return
    ::nsf::method::create ::Spare spare {} return
    foreach object [everything] {::nsf::parameter::cache::objectinvalidate $object}
}

proc forgetParameters {} {
    foreach object [everything] {
        ::nsf::parameter::cache::objectinvalidate $object
        if {[::nsf::is class $object]} {::nsf::parameter::cache::classinvalidate $object}
    }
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

# "a filter stays bound to the method that it first found", and "a filter that a mixin inherits is credited to
# the mixin, or overlooked" until the mixins are set again.
proc filtersAreSound {} {
    set filters [registered filter]
    if {![llength $filters]} {return [expr {[concat {*}[filterOrders]] eq ""}]}
    set mixins [registered mixin]
    renew $mixins
    set before [filterOrders]
    if {[catch {renew $filters}] || [filterOrders] ne $before} {return 0}
    return [expr {![inheritsFilter [lmap {- - entries} $mixins {set entries}] $filters]}]
}

# Whether the class is among "classes that mix each other in", or has "superclasses whose order a later change
# has contradicted".
proc isContradictory {class} {
    set superclasses [ask $class class::info::superclass]
    foreach superclass $superclasses {
        set ancestors [ask $superclass class::info::superclass -closure]
        foreach earlier [lrange $superclasses 0 [lsearch $superclasses $superclass]-1] {
            if {$earlier in $ancestors} {return 1}
        }
    }
    # "of three or more superclasses, one that shares an ancestor with an earlier one can overtake those between".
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

proc mayChangeRelations {text} {
    return [regexp {relate|relation::set|create|destroy|delete| add |move|copy|restore| f[0-9] args|change [01]} $text]
}

# Runs a step in nsf, and returns its outcome unless it has met a fault.
proc outcomeUnlessFaulty {script} {
    set isSoft [expr {[regexp {^\w+ create C\d} $script] && [::nsf::configure softrecreate]}]
    set isRedefinition [regexp {^\w+ [\w ]*(method|proc) f\d } $script]
    set mayLoseFilters [expr {$isSoft || $isRedefinition || [string match {relate * superclass *} $script]}]
    set filters [expr {$mayLoseFilters ? [registered filter] : ""}]
    if {[regexp {^(o\d) configure} $script - object]} {catch {state $object} before}
    append ::program $script\n
    set outcome [outcome $script]
    if {[meetsFault $script $outcome]} return
    lassign $outcome status result
    # "after an error, a change can be half done".
    if {$status eq "error" && [info exists object] && ![catch {state $object} after] && $after ne $before} return
    # "a soft re-creation of a class ends the filters from its superclasses", as can superclasses that are refused.
    # And "a filter ends when its method is defined again".
    set mustKeepFilters [expr {$isSoft || $isRedefinition || $status eq "error"}]
    if {$mustKeepFilters && $filters ne "" && [registered filter] ne $filters} return
    if {[regexp {slots? |slot::|property|variable |parameter|Slot mixins} $script]} {forgetParameters}
    # Unlike 2.4, nsf 2.3 loses aliases to objects when it copies or serializes.
    if {$::nsf::version < 2.4} {
        if {[regexp {alias .* ::o\d(::k\d)?$} $script]} {set ::hasAliasToObject 1}
        if {[info exists ::hasAliasToObject] && [regexp { copy| move|erialize} $script]} return
    }
    set changes [mayChangeRelations "$script $::notes"]
    if {[regexp {superclass |mixin|change 0} "$script $::notes"]} {
        if {![string match relate* $script]} {forgetLookups}
        foreach class [info commands {::C[0-9]}] {
            if {$changes && [::nsf::is class $class] && [isContradictory $class]} return
        }
    }
    if {!$::isSound || $changes && ![filtersAreSound]} return
    return $outcome
}

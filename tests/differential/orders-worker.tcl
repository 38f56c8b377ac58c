# Runs the steps of orders.tcl, and answers with one line of trace for each.
#
#   orders-worker.tcl ours|peer xotcl|nx|xotcl2

set here [file dirname [info script]]
source [file join $here .. support worker.tcl]

set prelude {
    proc note {what} {lappend ::notes $what; return 1}

    # For steps that count for what they note, and not for their results.
    proc watch {script} {catch {uplevel #0 $script}; return}

    proc quietly {script} {watch $script; set ::notes {}}

    proc addChild {parent class name} {if {[info commands $parent] ne ""} {$class create ${parent}::$name}}

    # The peers have the instances of one class in another order in each run. XOTcl 1.6.8 repeats
    # those of a class for each way to it.
    proc instances {query} {
        set classes [dict create]
        foreach object [uplevel #0 $query] {dict lappend classes [$object info class] $object}
        return [lmap objects [dict values $classes] {lsort -unique $objects}]
    }

    # nsf has the users of a mixin in the order of their addresses. That counts where it is the order of creation.
    proc users {query} {
        set users [uplevel #0 $query]
        if {!$::isPeer || $::language eq "xotcl" || [addressesRise]} {return [list [lsort $users] $users]}
        return [list [lsort $users] <any>]
    }

    proc addressesRise {} {
        foreach class [info commands {::C[0-9]}] {
            foreach scope {class object} {
                set users [::nsf::directdispatch $class ::nsf::methods::class::info::mixinof -scope $scope]
                set ages [lmap user $users {lsearch $::living $user}]
                if {$ages ne [lsort -integer $ages]} {return 0}
            }
        }
        return 1
    }

    # The classes and objects, oldest first.
    set living {}

    proc takeCensus {} {
        set present [info commands {::[Co][0-9]}]
        set ::living [lmap name $::living {if {$name in $present} {set name} else continue}]
        foreach name $present {if {$name ni $::living} {lappend ::living $name}}
    }

    proc step {script} {
        set ::notes {}
        if {[catch {uplevel #0 $script} result]} {set result error}
        takeCensus
        # nsf can go on calling the methods of former superclasses, until any method is defined.
        if {[string match *superclass* $script]} {catch {::nsf::method::create Base spare {} list}}
        return [list $result {*}$::notes]
    }
}

proc runProgram {side language steps} {
    set child [interp create]
    $child eval $::loading
    $child eval [list lassign [list [expr {$side eq "peer"}] $language] isPeer language]
    $child eval $::prelude
    foreach step $steps {answer [$child eval [list step $step]]}
    if {$side eq "ours"} {interp delete $child}
}

lassign [dict get {xotcl {{XOTcl 1} xotcl} nx {nx nx} xotcl2 {{XOTcl 2.3} xotcl}} [lindex $argv 1]] request namespace
set loading "[loadingScript $request]; namespace import ::${namespace}::*; namespace eval ::nsf {proc log args {}}"
serve [list runProgram {*}$argv]

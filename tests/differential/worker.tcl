# Runs the steps of generated programs, and answers with one line of trace for each.
#
#   worker.tcl ours|peer

set here [file dirname [info script]]
source [file join $here .. support worker.tcl]

set prelude {
    namespace import ::xotcl::*
    set notes {}
    set flag 0
    Object create probe

    proc note args {lappend ::notes $args}

    # Notes a call with what "self" says about it. The caller's context is that of the method.
    proc called {tag options} {
        note $tag {*}[lmap option $options {
            if {[catch {uplevel 1 [list ::xotcl::self {*}$option]} value]} {set value error}
            # 1.6.8 often does not find the registration, or that of a meta-class's method.
            if {$option eq "filterreg" && $::isPeer && ($value eq "" || [string match M* $tag])} {set value <any>}
            set value
        }]
    }

    # For steps whose results and inner messages are no part of the language.
    proc quietly script {
        set kept $::notes
        try {uplevel 1 $script} finally {set ::notes $kept}
        return
    }

    # XOTcl 1.6.8 loses a method that is defined twice. Deleting a filter's method ends its
    # registrations, so those are deleted on both sides.
    proc define {object kind name args} {
        set side [expr {[string match inst* $kind] ? "inst" : ""}]
        quietly {
            if {($::isPeer || [string match f* $name]) && $name in [$object info ${side}commands]} {
                $object ${side}proc $name {} {}
            }
            $object $kind $name {*}$args
        }
    }

    # A change that 1.6.8 refuses stays half done. Most are avoided here, and the others undone.
    proc relate {holder relation args} {
        foreach class [regexp -all -inline {\mC\d} $args] {
            if {[info commands ::$class] eq ""} {return missing}
            if {$relation eq "superclass" && "::$holder" in [list ::$class {*}[$class info heritage]]} {return cycle}
        }
        set before [$holder info $relation {*}[expr {$relation eq "superclass" ? "" : "-guards"}]]
        try {
            $holder $relation {*}$args
        } on error message {
            if {$::isPeer || $relation eq "superclass"} {::xotcl::setrelation $holder $relation $before}
            error $message
        }
    }

    proc everything {} {
        lmap name [lsort [info commands {::[CMo][0-9]}]] {set name}
    }

    # The orders of XOTcl 1.6.8 go stale after indirect changes; setting a relation renews them.
    proc renew relation {
        foreach object [everything] {
            if {$relation eq "instfilter" && ![Object isclass $object]} continue
            ::xotcl::setrelation $object $relation [$object info $relation -guards]
        }
    }

    proc filterOrders {} {
        lmap object [everything] {
            list [$object info filter -order] [if {[string match ::C* $object]} {instanceFilters $object}]
        }
    }

    proc instanceFilters class {
        ::xotcl::setrelation ::probe class $class
        ::xotcl::setrelation ::probe mixin {}
        try {::probe info filter -order} finally {::xotcl::setrelation ::probe class Object}
    }

    # 1.6.8 keeps a filter bound to the method that it first found, and credits an inherited one to
    # the mixin. Where either shows, the comparison ends.
    proc filtersAreSound {} {
        renew mixin
        set before [filterOrders]
        if {[catch {renew instfilter; renew filter}] || [filterOrders] ne $before} {return 0}
        foreach object [everything] {
            set mixins [concat [$object info mixin] [[$object info class] info instmixin]]
            if {[inheritsAny $mixins [$object info filter]]} {return 0}
            if {[Object isclass $object] && [isOwnFilter $object]} {return 0}
            if {[Object isclass $object] && [inheritsAny [$object info instmixin] [$object info instfilter]]} {return 0}
        }
        return 1
    }

    # 1.6.8 takes a class's own filter for an instproc, and goes on in its superclasses.
    proc isOwnFilter class {
        foreach name [$class info filter] {
            if {[$class info procs $name] ne ""} {return 1}
        }
        return 0
    }

    # Whether the step sets instmixins, or may delete methods of a mixin.
    proc concernsMixin script {
        if {[regexp {^relate \S+ instmixin } $script]} {return 1}
        if {![regexp {^(?:define |make \S+ |quietly \{)?(C\d)(?: instproc f| destroy|$)} $script -> class]} {return 0}
        foreach object [everything] {
            if {"::$class" in [$object info mixin -order]} {return 1}
            if {[Object isclass $object] && [$object info instmixin] ne ""} {return 1}
            if {"::$class" in [$object info mixin]} {return 1}
        }
        return 0
    }

    proc registeredFilters {} {
        lmap object [everything] {
            list [$object info filter] [if {[Object isclass $object]} {$object info instfilter}]
        }
    }

    proc inheritsAny {classes names} {
        foreach class $classes {
            foreach name $names {
                if {[$class info instprocs $name] ne ""} continue
                foreach ancestor [$class info heritage] {
                    if {[$ancestor info instprocs $name] ne ""} {return 1}
                }
            }
        }
        return 0
    }

    # For the same reason, an object sheds its filters before it is re-created with another class.
    proc make {class object} {
        if {[Object isobject $object] && [$object info class] ne "::$class"} {
            ::xotcl::setrelation $object filter {}
        }
        # 1.6.8 can move the filters of a re-created class's instances to their mixins.
        if {[Object isclass $object]} {
            foreach instance [$object info instances] {
                if {[$instance info mixin] ne ""} {::xotcl::setrelation $instance filter {}}
            }
        }
        $class create $object
    }

    proc step script {
        set changes [regexp {define|relate|quietly|make|create|destroy|class |guard } $script]
        if {$::isPeer && [concernsMixin $script]} {set filters [registeredFilters]}
        set ::notes {}
        set failed [catch {uplevel #0 $script} result]
        # The messages of 1.6.8 go on with the calls that failed, some of them its own.
        set line [list [expr {$failed ? "error" : "ok"}] [lindex [split $result \n] 0] {*}$::notes]
        if {$::isPeer && $changes && ![filtersAreSound]} return
        # 1.6.8 drops filters whose methods a mixin has, or had, where we keep them.
        if {[info exists filters] && $filters ne [registeredFilters]} return
        return $line
    }
}

proc runProgram {side steps} {
    set child [interp create]
    $child eval [package ifneeded XOTcl $::version]
    $child eval [list set isPeer [expr {$side eq "peer"}]]
    $child eval $::prelude
    $child eval [list source [file join $::here stage.tcl]]
    foreach step $steps {
        set line [$child eval [list step $step]]
        if {$line eq ""} break
        if {$side eq "ours"} {lappend line {*}[$child eval ::xotcl::core::inconsistencies]}
        answer $line
    }
    if {$side eq "ours"} {interp delete $child}
}

set version [package require XOTcl 1]
serve [list runProgram [lindex $argv 0]]

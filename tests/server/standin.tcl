# Stands in for a server inside one interpreter: what NaviServer and AOLserver do to XOTcl at
# start-up, and how they turn the interpreter into a blueprint for their threads.

namespace eval ::standin {
    proc namespaces {{namespace ::}} {
        set found [list $namespace]
        foreach child [namespace children $namespace] {lappend found {*}[namespaces $child]}
        return $found
    }

    # Returns the script for the variables, procs and exports, and the one for the imports and
    # ensembles. Like the servers, it re-creates every ensemble, and so replaces "array".
    proc scripts {namespace describeEnsemble} {
        set definitions [list [list ::namespace export {*}[namespace eval $namespace {::namespace export}]]]
        set imports {}
        set all [string trimright $namespace :]::*
        foreach variable [expr {$namespace eq "::" ? {} : [info vars $all]}] {
            if {[array exists $variable]} {
                lappend definitions [list ::array set $variable [array get $variable]]
            } elseif {[info commands ::const] ne "" && [info constant $variable]} {
                lappend definitions [list ::const $variable [set $variable]]
            } elseif {[info exists $variable]} {
                lappend definitions [list ::set $variable [set $variable]]
            }
        }
        foreach command [info commands $all] {
            if {[namespace origin $command] ne $command} {
                lappend imports [list ::namespace import -force [namespace origin $command]]
            } elseif {[namespace ensemble exists $command]} {
                lappend imports [{*}$describeEnsemble $command]
            } elseif {[info procs $command] ne ""} {
                set parameters {}
                foreach name [info args $command] {
                    lappend parameters [if {[info default $command $name default]} {list $name $default} {list $name}]
                }
                lappend definitions [list proc [namespace tail $command] $parameters [info body $command]]
            }
        }
        list [join $definitions \n] [join $imports \n]
    }

    # NaviServer spells the command "::namespace", and AOLserver "namespace".
    proc ensemble {spelling command} {
        set options [namespace ensemble configure $command]
        list namespace eval [dict get $options -namespace] \
            [list $spelling ensemble create -command $command {*}[dict remove $options -namespace]]
    }

    proc libraries {} {lsearch -all -inline -index 1 -nocase -regexp [info loaded {}] {^(XOTcl|Nsf)$}}

    variable build [expr {[info exists ::env(XOTCL_BUILD)] ? $::env(XOTCL_BUILD) : "build"}]
    variable dropIn [file normalize [file join [file dirname [info script]] ../.. $build nsf]]

    proc offerDropIn {} {set ::auto_path [linsert $::auto_path 0 $::standin::dropIn]}
}

namespace eval ::standin::naviserver {
    # It prefers nsf's XOTcl, and makes do with 1.x.
    proc start files {
        if {[catch {package require nsf; package require XOTcl 2; package require nx::serializer}]} {
            package require XOTcl 1
            package require -exact xotcl::serializer 1.0
        }
        uplevel #0 {namespace import -force ::xotcl::*}
        foreach file $files {uplevel #0 [list source $file]}
    }

    # The imports, that of the Serializer among them, come before the objects. TclOO is left out.
    # Where there is ::nsf, it copies ::nx and ::xotcl like any namespace.
    proc blueprint {} {
        if {[info commands ::nsf::object::exists] ne ""} {
            lassign {{^::(nsf|oo)(::|$)} ::nsf::object::exists} skipped isObject
            set last {namespace import -force ::nx::serializer::Serializer}
        } else {
            lassign {{^::(xotcl|oo(::|$))} {::xotcl::Object isobject} {}} skipped isObject last
        }
        foreach library [::standin::libraries] {lappend definitions [list load {} [lindex $library 1]]}
        foreach namespace [::standin::namespaces] {
            if {[regexp $skipped $namespace] || [{*}$isObject $namespace]} continue
            lassign [::standin::scripts $namespace {ensemble ::namespace}] definition import
            lappend definitions [list namespace eval $namespace $definition]
            lappend imports [list namespace eval $namespace $import]
        }
        join [list {*}$definitions {*}$imports {namespace import -force ::xotcl::*} [::Serializer all] $last] \n
    }
}

namespace eval ::standin::aolserver {
    variable module [file join [file dirname [file normalize [info script]]] ../../packages/aolserver/aol-xotcl.tcl]

    # While AOLserver reads its libraries, "rename" is a proc. It notes each renaming of a command
    # that is no proc, to repeat it in every thread before the blueprint.
    proc start files {
        variable module
        variable renamings ""
        proc ::ns_log {level message} {}
        proc ::ns_ictl {save script} {set ::savedBlueprint $script}
        proc ::_ns_getpackages {} {
            foreach library [::standin::libraries] {lappend commands [list load {*}$library]}
            join $commands \n
        }
        # No AOLserver knows Tcl 9, of which 9.0.1 has imports in TclOO that cannot be repeated.
        proc ::_ns_getnamespaces variable {
            set namespaces [::standin::namespaces]
            if {[info tclversion] >= 9} {set namespaces [lsearch -all -inline -not $namespaces ::oo::*]}
            uplevel 1 [list set $variable $namespaces]
        }
        proc ::_ns_getscript namespace {::standin::scripts $namespace ::_ns_getensemble}
        proc ::_ns_getensemble command {::standin::ensemble namespace $command}

        rename ::rename ::_rename
        proc ::rename {old new} {
            if {[info procs $old] eq ""} {append ::standin::aolserver::renamings [list rename $old $new] \n}
            _rename $old $new
        }
        foreach file [list $module {*}$files] {uplevel #0 [list source $file]}
        _rename ::rename {}
        _rename ::_rename ::rename
    }

    proc blueprint {} {
        variable renamings
        _ns_savenamespaces
        return $renamings$::savedBlueprint
    }
}

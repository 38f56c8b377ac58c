# nx::help: prints how to call a command or a method. See docs/nx-packages.md.

package require nx

namespace eval ::nx::usage {
    proc ask {object option args} {::nsf::dispatch $object ::nsf::methods::object::info::$option {*}$args}

    # What may follow these words in a message, from all ensembles of that name.
    proc submethods {object path} {
        set words {}
        foreach method [ask $object lookupmethods -path] {
            if {[llength $method] > [llength $path] && [lrange $method 0 [llength $path]-1] eq $path} {
                lappend words [lindex $method [llength $path]]
            }
        }
        lsort -unique $words
    }

    proc ofMethod {object path} {
        if {![llength $path]} {return "info: $object /method/ ..."}
        set words [submethods $object $path]
        if {[llength $words]} {return "info: $object $path [join $words |] ..."}
        set handle [ask $object lookupmethod [join $path]]
        if {$handle eq ""} {return "warn: $object has no method \"$path\""}
        string trimright "info: $object $path [::nsf::cmd::info syntax -context $object $handle]"
    }
}

proc ::nx::help args {
    set path [lassign $args name]
    set command [uplevel 1 [list ::namespace which -command $name]]
    if {$command eq ""} {set command [namespace which -command ::nx::$name]}
    if {![llength $args]} {
        puts stderr "info: Usage: help /nsf-tcl command/"
    } elseif {$command eq ""} {
        throw [list TCL LOOKUP COMMAND $name] "invalid command name \"$name\""
    } elseif {[::nsf::object::exists $command]} {
        puts stderr [::nx::usage::ofMethod [namespace origin $command] $path]
    } else {
        puts stderr [string trimright "info: $name [::nsf::cmd::info syntax [namespace origin $command]]"]
    }
}

package provide nx::help 1.0

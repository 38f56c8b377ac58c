# "help" at the prompt.

# It is no command, but comes before "unknown". So the name stays free for a procedure or an object.
proc ::xotcl::shell::OfferHelp {} {
    uplevel #0 [list namespace unknown [list ::xotcl::shell::Unknown [uplevel #0 {namespace unknown}]]]
}

proc ::xotcl::shell::Unknown {handler args} {
    if {[lindex $args 0] in {help ::help} && ![info exists ::auto_index(help)]} {
        tailcall ::xotcl::shell::help {*}[lrange $args 1 end]
    }
    tailcall {*}$handler {*}$args
}

proc ::xotcl::shell::help args {
    if {![llength $args]} {
        return [join {
            "help OBJECT           what an object or a class is, and its methods"
            "help OBJECT METHOD    how to call a method"
            "help COMMAND          the arguments of a procedure, or the subcommands of an ensemble"
            ""
            "Tab                   completes a command, object, method, option or variable; twice lists them"
            "Up, Down, Ctrl-R      go through the history, and search it"
            "Ctrl-C                discards the input"
            "Ctrl-D                exits"
            ""
            "A command goes on in the next line while a brace, bracket or quote is open."
        } \n]
    }
    set name [lindex $args 0]
    set command [uplevel 1 [list ::namespace which -command $name]]
    if {$command eq ""} {throw [list TCL LOOKUP COMMAND $name] "\"$name\" is neither an object nor a command"}
    if {[IsObject $command]} {
        package require xotcl::inspect
        tailcall ::xotcl::inspect::help {*}$args
    }
    DescribeCommand $args [Implementation $command [lrange $args 1 end]]
}

proc ::xotcl::shell::DescribeCommand {words command} {
    if {$command eq ""} {throw [list TCL LOOKUP SUBCOMMAND [lindex $words end]] "there is no subcommand \"$words\""}
    if {[namespace ensemble exists $command]} {
        return "$words subcommand ?arg ...?\nSubcommands: [join [lsort [dict keys [Subcommands $command]]] {, }]"
    }
    if {[catch {info args $command} parameters]} {
        return "\"$words\" is a command, but neither an object nor a procedure.\
            Tcl's own are in its manual: man n [namespace tail [lindex $words 0]]"
    }
    set shown [lmap parameter $parameters {
        if {[info default $command $parameter _]} {string cat ?$parameter?} else {set parameter}
    }]
    if {[lindex $parameters end] eq "args"} {lset shown end "?arg ...?"}
    join [list $words {*}$shown]
}

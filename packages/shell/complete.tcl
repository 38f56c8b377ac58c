# Completion. It evaluates nothing of the input, and sends no message.

# What may follow at the end of a text: each candidate's name, and the text that completes it.
proc ::xotcl::shell::complete text {
    # Within a command of several lines, Tab indents.
    if {[regexp {\n[ \t]*$} $text]} {return {{} {    }}}
    set words [LastCommand $text]
    if {![llength $words]} return
    set word [lindex $words end]

    # A "$" with an even number of backslashes before it.
    set dollar {(?:^|[^\\])(?:\\\\)*\$}
    if {[regexp [string cat $dollar {\{([^\}]*)$}] $word -> typed]} {
        return [Candidates $typed [Variables $typed] {string cat} \}]
    }
    if {[regexp [string cat $dollar {([\w:]+)\(([^)$\[\\]*)$}] $word -> array typed]} {
        return [Candidates $typed [if {![IsTraced $array]} {array names ::$array}] Quote )]
    }
    if {[regexp [string cat $dollar {([\w:]*)$}] $word -> typed]} {
        return [Candidates $typed [lsearch -all -inline -regexp [Variables $typed] {^[\w:]+$}] Quote ""]
    }

    set end [expr {[regsub {^"} $word "" word] ? "\" " : " "}]
    # What the candidates have in common may end within an escape.
    set inEscape [regsub {((?:^|[^\\])(?:\\\\)*)\\$} $word {\1} word]
    if {![Attempt {set typed [Literal $word]}]} return
    set candidates [Candidates $typed [Choices [lrange $words 0 end-1] $typed] Quote $end]
    if {!$inEscape} {return $candidates}
    concat {*}[lmap {name rest} $candidates {
        if {[string index $rest 0] ne "\\"} continue
        list $name [string range $rest 1 end]
    }]
}

# "end" follows a name that is finished, which that of a namespace is not.
proc ::xotcl::shell::Candidates {typed names quote end} {
    set candidates {}
    foreach name [lsort -unique [Beginning $typed $names]] {
        set rest [{*}$quote [string range $name [string length $typed] end]]
        lappend candidates [Quote $name] $rest[expr {[string match *:: $name] ? "" : $end}]
    }
    return $candidates
}

proc ::xotcl::shell::Beginning {typed names} {tcl::prefix all $names $typed}

# The names that can follow these words.
proc ::xotcl::shell::Choices {words typed} {
    if {![llength $words]} {return [linsert [Commands $typed] end help]}
    if {![Attempt {set name [Value [lindex $words 0]]}]} return
    set arguments [lmap word [lrange $words 1 end] {
        Attempt {set word [Value $word]}
        set word
    }]
    set command [Resolve $name]
    if {$command eq "" && $name eq "help" && [llength $arguments]} {
        set arguments [lassign $arguments name]
        set command [Resolve $name]
    }

    if {[IsObject $command]} {
        package require xotcl::inspect
        set following [Beginning $typed [::xotcl::inspect::following $command {*}$arguments]]
        if {[llength $following] || ![llength $arguments]} {return $following}
    } elseif {$command in {::append ::incr ::lappend ::set ::unset} && ![llength $arguments]} {
        return [Variables $typed]
    } elseif {[namespace ensemble exists [set command [Implementation $command $arguments]]]} {
        return [dict keys [Subcommands $command]]
    }
    Objects $typed
}

proc ::xotcl::shell::Resolve name {uplevel #0 [list ::namespace which -command $name]}

proc ::xotcl::shell::IsObject command {
    if {[Resolve ::nsf::object::exists] ne ""} {return [::nsf::object::exists $command]}
    Attempt {::xotcl::core::facts $command}
}

proc ::xotcl::shell::Commands typed {WithNamespaces $typed [Members commands $typed]}

proc ::xotcl::shell::Variables typed {WithNamespaces $typed [Members vars $typed]}

proc ::xotcl::shell::Objects typed {
    set objects [lmap name [Members commands $typed] {
        if {![IsObject [Resolve $name]]} continue
        set name
    }]
    if {$typed eq ""} {return $objects}
    WithNamespaces $typed $objects
}

# The namespace in which a name ends, as it is written.
proc ::xotcl::shell::Qualifiers typed {lindex [regexp -inline {^.*::} $typed] 0}

# The commands or variables that begin so.
proc ::xotcl::shell::Members {kind typed} {
    set qualifiers [Qualifiers $typed]
    Beginning $typed [lmap name [info $kind ::$qualifiers*] {string cat $qualifiers [namespace tail $name]}]
}

# Adds the namespaces that begin so. One that has the name of a candidate waits until that is typed with a colon.
proc ::xotcl::shell::WithNamespaces {typed names} {
    set qualifiers [Qualifiers $typed]
    if {![namespace exists ::$qualifiers]} {return $names}
    foreach name $names {set isTaken($name) 1}
    foreach child [namespace children ::$qualifiers] {
        set name $qualifiers[namespace tail $child]
        if {![info exists isTaken($name)]} {lappend names ${name}::}
    }
    return $names
}

# The command behind each subcommand of an ensemble.
proc ::xotcl::shell::Subcommands ensemble {
    set settings [namespace ensemble configure $ensemble]
    set home [dict get $settings -namespace]
    set map [dict get $settings -map]
    set names [dict get $settings -subcommands]
    if {![llength $names]} {set names [dict keys $map]}
    if {![llength $names]} {
        foreach pattern [namespace eval $home {::namespace export}] {
            foreach name [info commands ${home}::$pattern] {lappend names [namespace tail $name]}
        }
    }
    set subcommands {}
    foreach name $names {
        dict set subcommands $name [if {[dict exists $map $name]} {dict get $map $name} {list ${home}::$name}]
    }
    return $subcommands
}

# The command that these words lead to through ensembles, with any words that their maps add; or nothing.
proc ::xotcl::shell::Implementation {command words} {
    foreach word $words {
        if {![namespace ensemble exists $command]} break
        set subcommands [Subcommands $command]
        if {![dict exists $subcommands $word]} return
        set command [dict get $subcommands $word]
        if {[llength $command] != 1} break
        set command [lindex $command 0]
    }
    return $command
}

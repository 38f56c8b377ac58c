# For tests of what shows a program's mistakes. The programs are files, so that they have lines.

# Sources a script from a file of that name, whose first line is the one after the opening brace.
proc sourceAs {name script} {
    set path [file join $::scratch $name]
    set channel [open $path w]
    puts $channel [string map {<continued> \\} [string range $script 1 end]]
    close $channel
    uplevel #0 [list source $path]
}

# The lines that the hints add to the errorInfo of a script, without the folders of files.
proc addedLines script {
    foreach on {0 1} {
        ::xotcl::inspect::hints $on
        if {![catch {uplevel #0 $script} message options]} {error "\"$script\" is no error"}
        lappend errors [list $message [dict get $options -errorcode]]
        lappend traces [split [dict get $options -errorinfo] \n]
    }
    lassign $traces plain hinted
    set added {}
    foreach line $hinted {
        if {[llength $plain] && $line eq [lindex $plain 0]} {
            set plain [lrange $plain 1 end]
        } else {
            lappend added [regsub {file ".*/} [string trim $line] "file \""]
        }
    }
    if {[llength $plain] || [lindex $errors 0] ne [lindex $errors 1]} {error "the error has changed: $errors $traces"}
    return [join $added \n]
}

# The findings in the body of a new method of the class Subject, each as its kind and its message.
proc findingsIn {body {parameters {}}} {
    Subject {*}$::definer probe $parameters $body
    set found [lmap finding [::xotcl::inspect::check -format list Subject] {
        if {[dict get $finding method] ne "probe"} continue
        string cat [dict get $finding kind] ": " [dict get $finding message]
    }]
    return [join $found \n]
}

proc kindsIn body {lmap line [split [findingsIn $body] \n] {lindex [split $line :] 0}}

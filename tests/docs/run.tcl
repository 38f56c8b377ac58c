# run.tcl PAGE: runs the ```tcl blocks of a page in one interpreter, and prints each difference from
# the results that they show. The last line is the number of results compared.
# docs/contributing.md has the notation.

# The commands of a page, each as {line script kind expected}.
proc steps page {
    set channel [open $page]
    chan configure $channel -encoding utf-8
    set lines [split [read $channel] \n]
    close $channel
    lassign {0 0 "" {}} number inBlock script steps
    foreach line $lines {
        incr number
        if {[string match ```* $line]} {
            if {$script ne ""} {lappend steps [list $number $script]}
            lassign [list [expr {$line eq "```tcl"}] "" 0] inBlock script showing
        } elseif {!$inBlock} {
        } elseif {$script eq "" && [regexp {^# (=>|error:|prints:) ?(.*)} $line - kind shown]} {
            lset steps end [list {*}[lrange [lindex $steps end] 0 1] $kind $shown]
            set showing 1
        } elseif {$showing && [regexp {^#    (.*)} $line - more]} {
            lset steps end 3 [lindex $steps end 3]\n$more
        } else {
            set showing 0
            append script $line \n
            if {![info complete $script]} continue
            set shown [lrange [regexp -inline {;\s*# (=>|error:|prints:) ?(.*?)\s*$} $line] 1 end]
            lappend steps [list $number $script {*}[lmap part $shown {string trimright $part}]]
            set script ""
        }
    }
    return $steps
}

proc matches {shown actual} {
    string match [string map {... * * \\* ? \\? [ \\[ \\ \\\\} $shown] $actual
}

proc capture args {
    set words [lsearch -all -inline -not -exact $args -nonewline]
    if {[llength $words] > 1 && [lindex $words 0] ni {stdout stderr}} {return [reader invokehidden puts {*}$args]}
    append ::printed [lindex $words end] [if {$words eq $args} {string cat \n}]
    return
}

# A page gets the drop-in for nsf from the point where it asks for one of its packages.
proc offerDropIn script {
    if {![regexp {package require (-exact )?(nsf|nx|XOTcl 2\.4)} $script]} return
    reader eval [list lappend auto_path $::dropIn]
}

set build [expr {[info exists env(XOTCL_BUILD)] ? $env(XOTCL_BUILD) : "build"}]
set dropIn [file normalize [file join [file dirname [info script]] .. .. $build nsf]]
interp create reader
reader hide puts
reader alias puts capture
set compared 0
foreach step [steps [lindex $argv 0]] {
    lassign $step line script kind shown
    set printed ""
    offerDropIn $script
    set failed [expr {[catch {reader eval $script} actual] == 1}]
    if {$kind eq "prints:" && !$failed} {set actual [string trimright $printed \n]}
    if {$kind ne ""} {incr compared}
    if {$failed != ($kind eq "error:") || ($kind ne "" && ![matches $shown $actual])} {
        puts "line $line: [expr {$failed ? "error:" : "=>"}] $actual"
    }
}
puts $compared

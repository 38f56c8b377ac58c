# Runs one group of workloads on one object system, in this process:
#
#   tclsh bench/measure.tcl basic|idioms|programs|errors|scaling xotcl|nx|tcloo|proc ?SCALE?
#
# Each line printed is a row's name and its value: nanoseconds per operation, or bytes.

lassign $argv group dialect scale
if {$scale eq ""} {set scale 1}

proc scaled {count} {
    expr {max(1, int($count * $::scale))}
}

# A workload that computes the wrong thing measures nothing.
proc verify {script expected} {
    set actual [uplevel #0 $script]
    if {$actual ne $expected} {
        error "\"$script\" gave \"$actual\" instead of \"$expected\""
    }
}

# Runs a script for i = 0 .. count-1 as compiled code. Returns nanoseconds per turn.
proc repeat {count script} {
    set loop [list count "for {set i 0} {\$i < \$count} {incr i} [list $script]"]
    apply $loop 0
    set start [clock microseconds]
    apply $loop $count
    expr {([clock microseconds] - $start) * 1000.0 / $count}
}

proc row {name value} {
    puts [list $name $value]
    flush stdout
}

# Times one command. Ten copies share a turn, which hides the cost of the loop. The best of ten
# bursts counts, as a busy machine spoils few of them.
proc callRow {name script expected {turns 20000}} {
    verify $script $expected
    set copies [string repeat "$script\n" 10]
    repeat 10 $copies
    set bursts [lmap _ [lrepeat 10 {}] {repeat [scaled [expr {$turns / 10}]] $copies}]
    row $name [expr {[tcl::mathfunc::min {*}$bursts] / 10}]
}

proc residentBytes {} {
    set status [open /proc/self/status]
    regexp {VmRSS:\s*(\d+) kB} [read $status] -> kilobytes
    close $status
    expr {$kilobytes * 1024.0}
}

# Returns the nanoseconds that loading takes, without Tcl's search for package indexes.
proc loadPackage {name} {
    catch {package require {no such package}}
    repeat 1 [list uplevel #0 [list package require $name]]
}

# Returns the bytes that the package adds to each further interpreter, as in a server's threads.
proc loadedBytes {name} {
    set children [lmap _ [lrepeat 20 {}] {interp create}]
    foreach child $children {catch {$child eval {package require {no such package}}}}
    set before [residentBytes]
    foreach child $children {$child eval [list package require $name]}
    expr {([residentBytes] - $before) / [llength $children]}
}

set package [dict get {xotcl XOTcl nx nx tcloo {} proc {}} $dialect]
if {$package ne ""} {set loadTime [loadPackage $package]}
if {$dialect eq "xotcl"} {namespace import ::xotcl::*}

source [file join [file dirname [info script]] $group rows.tcl]

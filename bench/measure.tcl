# Runs one group of workloads on one object system, in this process:
#
#   tclsh bench/measure.tcl basic|programs|scaling xotcl|nx|tcloo|proc ?SCALE?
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

# Times one command. Ten copies share a turn, which hides the cost of the loop.
proc callRow {name script expected} {
    verify $script $expected
    set copies [string repeat "$script\n" 10]
    repeat 10 $copies
    row $name [expr {[repeat [scaled 20000] $copies] / 10}]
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

set loadTime [switch $dialect {
    xotcl {loadPackage XOTcl}
    nx {loadPackage nx}
}]
if {$dialect eq "xotcl"} {namespace import ::xotcl::*}

source [file join [file dirname [info script]] $group rows.tcl]

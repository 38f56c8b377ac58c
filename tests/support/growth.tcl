# Prints by how many kilobytes the process grows while a script is repeated, after a warm-up.
#
#   growth.tcl ROUNDS SET-UP SCRIPT

package require XOTcl
namespace import ::xotcl::*
lassign $argv rounds setUp script

proc residentKilobytes {} {
    set channel [open /proc/self/status]
    try {lindex [regexp -inline {VmRSS:\s*(\d+)} [read $channel]] 1} finally {close $channel}
}

eval $setUp
proc round n $script
for {set n 0} {$n < $rounds / 10} {incr n} {round $n}
set before [residentKilobytes]
for {set last [expr {$n + $rounds}]} {$n < $last} {incr n} {round $n}
puts [expr {[residentKilobytes] - $before}]

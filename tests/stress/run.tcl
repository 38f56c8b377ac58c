# Runs random hostile programs. A crash, a hang, a panic, a broken invariant or a complaint of the
# wrapper is a failure, which is shrunk and printed with its seed.
#
#   run.tcl ?-first SEED? ?-programs COUNT? ?-reports COUNT? ?-wrap COMMAND? ?-patience SECONDS?
#
# It stops after -reports failures. -wrap puts a command, such as valgrind, in front of the worker.

set here [file dirname [file normalize [info script]]]
foreach file {../support/random ../support/shrink ../support/worker generate} {source $here/$file.tcl}
set options [dict merge {-first 1 -programs 1000 -reports 5 -wrap {} -patience 60} $argv]

Worker create worker [list {*}[dict get $options -wrap] [info nameofexecutable] $here/worker.tcl] \
    [dict get $options -patience]

# Returns what went wrong, if anything. Destructors that fail may complain on stderr.
proc fault steps {
    set reply [worker ask $steps]
    dict with reply {}
    if {$status eq "done" && ![llength $answers] && ![regexp -line {panicked|^==\d+==} $noise]} return
    worker stop
    string trim "$status [join $answers {; }]\n[string range $noise end-6000 end]"
}

proc fails steps {expr {[fault $steps] ne ""}}

lassign {0 0} programs failures
for {set number [dict get $options -first]} {$programs < [dict get $options -programs]} {incr number} {
    incr programs
    set steps [stress::program $number]
    set found [fault $steps]
    if {$found eq ""} continue
    if {[fails $steps]} {
        set steps [shrink $steps fails]
        set found [fault $steps]
    } else {
        append found "\n(not on its own: an earlier program may be the cause)"
    }
    puts "seed $number:\n    [join $steps "\n    "]\n  $found"
    if {[incr failures] == [dict get $options -reports]} break
}
worker destroy

puts "$programs programs, $failures failed"
exit [expr {$failures > 0}]

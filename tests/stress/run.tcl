# Runs random hostile programs. A crash, a hang, a panic, a broken invariant or a complaint of the
# wrapper is a failure, which is shrunk and printed with its seed.
#
#   run.tcl ?-language xotcl|nx|mixed|mixed2? ?-first SEED? ?-programs COUNT? ?-reports COUNT?
#           ?-wrap COMMAND? ?-patience SECONDS? ?-twin BOOLEAN? ?-tally BOOLEAN?
#
# It stops after -reports failures. -wrap puts a command, such as valgrind, in front of the worker.
# With -twin, each program also runs without the shortcuts, and must have the same outcomes.
# -tally prints for each way of mixing the languages how often it has worked, and been tried.

set here [file dirname [file normalize [info script]]]
foreach file {../support/random ../support/shrink ../support/worker generate} {source $here/$file.tcl}
set defaults {-language xotcl -first 1 -programs 1000 -reports 5 -wrap {} -patience 60 -twin 0 -tally 0}
set options [dict merge $defaults $argv]
set language [dict get $options -language]

set hasTwin [dict get $options -twin]
if {$hasTwin} {set env(XOTCL_STRESS_OUTCOMES) 1}

set command [list {*}[dict get $options -wrap] [info nameofexecutable] $here/worker.tcl $language]
Worker create worker $command [dict get $options -patience]
Worker create twin $command [dict get $options -patience] {XOTCL_NO_SHORTCUTS 1}

set complaint {panicked|==\d+== }

# The first outcome that is another without the shortcuts. These save levels and evaluations, so endless
# recursion ends later, and the deletion of the interpreter is noticed later.
proc disagreement {steps outcomes} {
    set others [lindex [dict get [twin ask $steps] answers] end]
    if {[regexp {too many nested|eval in deleted interpreter} $outcomes$others]} return
    foreach one $outcomes other $others {
        if {$one ne $other} {return "with shortcuts: $one\n  without: $other"}
    }
}

proc withoutTallies noise {
    join [lmap line [split $noise \n] {
        if {![string match {@tally *} $line]} {
            set line
        } else {
            lassign $line _ kind succeeded
            incr ::tried($kind)
            incr ::worked($kind) $succeeded
            continue
        }
    }] \n
}

# Returns what went wrong, if anything. Destructors that fail may complain on stderr.
proc fault steps {
    set reply [worker ask $steps]
    dict with reply {}
    set noise [withoutTallies $noise]
    if {$status eq "done" && [llength $answers] == $::hasTwin && ![regexp $::complaint $noise]} {
        return [if {$::hasTwin} {disagreement $steps [lindex $answers 0]}]
    }
    worker stop
    string trim "$status [join $answers {; }]\n[string range $noise end-6000 end]"
}

# Leaks show only when the process ends.
proc lastFault {} {
    set noise [worker stop]
    if {[regexp $::complaint $noise]} {string range $noise 0 6000}
}

proc faultAlone steps {string cat [fault $steps] [lastFault]}
proc failsAlone steps {expr {[faultAlone $steps] ne ""}}

# Runs several programs in one process, and returns the first fault with the seeds to suspect.
proc runBatch seeds {
    set suspects {}
    foreach number $seeds {
        set suspects [linsert $suspects 0 $number]
        set found [fault [stress::program $number $::language $::hasTwin]]
        if {$found ne ""} {return [list $found $suspects]}
    }
    list [lastFault] $suspects
}

proc report {found suspects} {
    foreach number $suspects {
        set steps [stress::program $number $::language $::hasTwin]
        if {![failsAlone $steps]} continue
        set steps [shrink $steps failsAlone]
        puts "seed $number:\n    [join $steps "\n    "]\n  [faultAlone $steps]"
        return
    }
    puts "seeds [lindex $suspects end] to [lindex $suspects 0], but none of them alone:\n  $found"
}

lassign {0 0} programs failures
while {$programs < [dict get $options -programs] && $failures < [dict get $options -reports]} {
    set number [expr {[dict get $options -first] + $programs - 1}]
    set size [expr {min(100, [dict get $options -programs] - $programs)}]
    lassign [runBatch [lmap _ [lrepeat $size {}] {incr number}]] found suspects
    incr programs [llength $suspects]
    if {$found eq ""} continue
    report $found $suspects
    incr failures
}

twin destroy
if {[dict get $options -tally]} {
    foreach kind [lsort [array names tried]] {puts [format {%7d %7d %s} $worked($kind) $tried($kind) $kind]}
}
puts "$programs programs, $failures failed"
exit [expr {$failures > 0}]

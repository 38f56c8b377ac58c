# Compares the traces of random programs with those of XOTcl 1.6.8, and shrinks each that differs.
#
#   run.tcl -peer TCLLIBPATH ?-first SEED? ?-seeds COUNT? ?-reports COUNT?
#
# It stops after -reports differences. Our package comes from the TCLLIBPATH of this process.

set here [file dirname [file normalize [info script]]]
foreach file {../support/random ../support/shrink ../support/worker generate scenes} {source $here/$file.tcl}
set options [dict merge {-first 1 -seeds 100 -reports 5} $argv]

Worker create ours [list [info nameofexecutable] $here/worker.tcl ours] 60
Worker create peer [list env TCLLIBPATH=[dict get $options -peer] [info nameofexecutable] $here/worker.tcl peer] 10

proc agree {expected actual} {
    if {$expected eq $actual || $expected eq "<any>"} {return 1}
    if {![string match *<any>* $expected] || [llength $expected] != [llength $actual]} {return 0}
    expr {0 ni [lmap left $expected right $actual {agree $left $right}]}
}

# Returns the number of steps compared and, if the next one differs, both accounts of it.
# Where 1.6.8 crashes, the comparison ends.
proc compare steps {
    set theirs [dict get [peer ask $steps] answers]
    # A program may have damaged it.
    peer stop
    set reply [ours ask $steps]
    set place 0
    foreach expected $theirs {
        set actual [lindex [dict get $reply answers] $place]
        if {![agree $expected $actual]} {return [list $place $expected "$actual [dict get $reply noise]"]}
        incr place
    }
    if {[dict get $reply status] ne "done"} {return [list $place {} "[dict get $reply status] [dict get $reply noise]"]}
    list $place
}

proc differs steps {expr {[llength [compare $steps]] > 1}}

lassign {0 0 0 0} programs compared cutShort differences
for {set number [dict get $options -first]} {$programs < [dict get $options -seeds]} {incr number} {
    set steps [expr {$number % 2 ? [generate::program $number] : [scenes::program $number]}]
    set outcome [compare $steps]
    incr programs
    incr compared [lindex $outcome 0]
    if {[llength $outcome] == 1} {
        incr cutShort [expr {[lindex $outcome 0] < [llength $steps]}]
        continue
    }
    set steps [shrink [lrange $steps 0 [lindex $outcome 0]] differs]
    lassign [compare $steps] place expected actual
    puts "seed $number:\n    [join $steps "\n    "]\n  1.6.8: $expected\n  ours:  $actual"
    if {[incr differences] == [dict get $options -reports]} break
}
ours destroy

puts "$programs programs, $compared steps compared, $cutShort cut short by 1.6.8, $differences differ"
exit [expr {$differences > 0 || $cutShort * 2 > $programs}]

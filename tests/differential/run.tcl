# Compares the traces of random programs with those of a peer, and shrinks each that differs. The
# peer of the language xotcl is XOTcl 1.6.8, and that of the others nsf.
#
#   run.tcl -peer TCLLIBPATH ?-language xotcl|nx|xotcl2? ?-first SEED? ?-seeds COUNT? ?-reports COUNT?
#           ?-topics LIST?
#
# The topics are "messages" and "orders", and each gets -seeds programs.
# It stops after -reports differences. Our package comes from the TCLLIBPATH of this process.

set here [file dirname [file normalize [info script]]]
foreach file {../support/random ../support/shrink ../support/worker generate scenes nsf-generate orders} {
    source $here/$file.tcl
}
set options [dict merge {-language xotcl -first 1 -seeds 100 -reports 5 -topics {messages orders}} $argv]
set language [dict get $options -language]

if {$language ne "xotcl"} {set env(TCLLIBPATH) [linsert $env(TCLLIBPATH) 0 [file join $here .. .. build nsf]]}

proc createWorkers {} {
    set prefix [expr {$::topic eq "orders" ? "orders-" : $::language eq "xotcl" ? "" : "nsf-"}]
    set worker [list [info nameofexecutable] $::here/${prefix}worker.tcl]
    Worker create ours [list {*}$worker ours $::language] 60
    Worker create peer [list env TCLLIBPATH=[dict get $::options -peer] {*}$worker peer $::language] 10
}

proc program number {
    if {$::topic eq "orders"} {return [orders::program $number $::language]}
    if {$::language ne "xotcl"} {return [later::program $number $::language]}
    expr {$number % 2 ? [generate::program $number] : [scenes::program $number]}
}

proc agree {expected actual} {
    if {$expected eq $actual || $expected eq "<any>"} {return 1}
    if {![string match *<any>* $expected] || [llength $expected] != [llength $actual]} {return 0}
    expr {0 ni [lmap left $expected right $actual {agree $left $right}]}
}

# Returns the number of steps compared and, if the next one differs, both accounts of it.
# Where the peer crashes, the comparison ends.
proc compare steps {
    set theirs [dict get [peer ask $steps] answers]
    # A program may have damaged it. nsf takes long to start, so that serves several.
    if {$::language eq "xotcl" || [incr ::served] % 20 == 0} {peer stop}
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

# Tells whether all programs of the present topic agree.
proc compareAll {} {
    createWorkers
    lassign {0 0 0 0} programs compared cutShort differences
    for {set number [dict get $::options -first]} {$programs < [dict get $::options -seeds]} {incr number} {
        set steps [program $number]
        set outcome [compare $steps]
        if {[llength $outcome] > 1} {
            peer stop
            set outcome [compare $steps]
        }
        incr programs
        incr compared [lindex $outcome 0]
        if {[llength $outcome] == 1} {
            incr cutShort [expr {[lindex $outcome 0] < [llength $steps]}]
            continue
        }
        set steps [shrink [lrange $steps 0 [lindex $outcome 0]] differs]
        lassign [compare $steps] place expected actual
        puts "seed $number:\n    [join $steps "\n    "]\n  peer: $expected\n  ours: $actual"
        if {[incr differences] == [dict get $::options -reports]} break
    }
    ours destroy
    peer destroy
    puts "$::topic: $programs programs, $compared steps compared, $cutShort cut short by the peer, $differences differ"
    expr {$differences == 0 && $cutShort * 2 <= $programs}
}

exit [expr {0 in [lmap topic [dict get $options -topics] compareAll]}]

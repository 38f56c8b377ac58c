# Measures this package beside the other object systems and prints the comparison.
#
#   tclsh bench/run.tcl ?-rounds N? ?-scale X? ?-groups LIST? ?-chart FILE?
#
# Every figure is the best of the rounds. The systems take turns within a round, so that a busy
# machine slows them alike.

set benchFolder [file dirname [file normalize [info script]]]
set projectFolder [file dirname $benchFolder]
source [file join $benchFolder report.tcl]
source [file join $benchFolder chart.tcl]

proc readOptions {arguments} {
    set defaults {-rounds 11 -scale 0.3 -groups {basic programs scaling} -chart {}}
    if {[llength $arguments] % 2 || [dict size [dict merge $defaults $arguments]] > [dict size $defaults]} {
        puts stderr "usage: run.tcl ?-rounds N? ?-scale X? ?-groups LIST? ?-chart FILE?"
        exit 2
    }
    dict merge $defaults $arguments
}

# Returns, for each column of the comparison, its TCLLIBPATH and its dialect.
proc availableSystems {} {
    set build [file join $::projectFolder build]
    set systems [dict create ours [list [list $build] xotcl] {our NX} [list [list $build/nsf $build] nx]]
    foreach {peer columns} {xotcl1 {{XOTcl 1.6} xotcl} nsf {{XOTcl 2.3} xotcl NX nx}} {
        if {[package vsatisfies [package provide Tcl] 9]} {
            puts "Left out, as Debian's packages are for Tcl 8.6: [join [dict keys $columns] {, }]."
            continue
        }
        if {[catch {exec [file join $::projectFolder tools peer] $peer} path]} {
            puts "Left out, as the packages cannot be had: [join [dict keys $columns] {, }]."
            continue
        }
        dict for {column dialect} $columns {dict set systems $column [list $path $dialect]}
    }
    dict merge $systems {TclOO {{} tcloo} proc {{} proc}}
}

proc takesPart {group dialect} {
    file exists $::benchFolder/$group/$dialect.tcl
}

# Returns the rows that one process measured. A peer that fails keeps the rows it got to.
proc measureOnce {group column system scale} {
    lassign $system ::env(TCLLIBPATH) dialect
    set command [list [info nameofexecutable] $::benchFolder/measure.tcl $group $dialect $scale]
    set process [open |[list {*}$command 2>@stderr]]
    set rows [read $process]
    if {[catch {close $process} reason]} {
        puts stderr "$column failed in the group \"$group\": $reason"
        if {[dict exists $::ownColumns $column]} {exit 1}
    }
    return $rows
}

# Returns the best value by row and column.
proc measureGroup {group systems options} {
    set best {}
    for {set round 0} {$round < [dict get $options -rounds]} {incr round} {
        dict for {column system} $systems {
            if {![takesPart $group [lindex $system 1]]} continue
            # The peers need minutes for a round of scaling.
            if {$group eq "scaling" && ![dict exists $::ownColumns $column] && $round > 0} continue
            foreach {name value} [measureOnce $group $column $system [dict get $options -scale]] {
                if {![dict exists $best $name $column] || $value < [dict get $best $name $column]} {
                    dict set best $name $column $value
                }
            }
        }
    }
    return $best
}

set options [readOptions $argv]
set systems [availableSystems]
set compared {}
foreach group [dict get $options -groups] {
    set rows [measureGroup $group $systems $options]
    puts "\n### $group\n"
    if {$group eq "scaling"} {
        printGrowth $rows
    } else {
        printComparison $rows
        set compared [dict merge $compared $rows]
    }
}
if {[dict get $options -chart] ne ""} {
    drawChart [dict get $options -chart] $compared
}

# Measures this package beside the other object systems and prints the comparison.
#
#   tclsh bench/run.tcl ?-rounds N? ?-scale X? ?-groups LIST? ?-chart FILE? ?-nsf PATH?
#
# Every figure is the best of the rounds. The systems take turns within a round, so that a busy
# machine slows them alike. -nsf is the TCLLIBPATH of an nsf to use in place of Debian's.

set benchFolder [file dirname [file normalize [info script]]]
set projectFolder [file dirname $benchFolder]
source [file join $benchFolder report.tcl]
source [file join $benchFolder chart.tcl]

proc readOptions {arguments} {
    set defaults {-rounds 11 -scale 0.3 -groups {basic idioms programs errors blueprint scaling} -chart {} -nsf {}}
    if {[llength $arguments] % 2 || [dict size [dict merge $defaults $arguments]] > [dict size $defaults]} {
        puts stderr "usage: run.tcl ?-rounds N? ?-scale X? ?-groups LIST? ?-chart FILE? ?-nsf PATH?"
        exit 2
    }
    dict merge $defaults $arguments
}

# Returns, for each column of the comparison, its TCLLIBPATH and its dialect.
proc availableSystems {nsfPath} {
    set build [file join $::projectFolder build]
    set dropIn [list $build/nsf $build]
    set systems [dict create {our 1.7} [list [list $build] xotcl] {our 2.4} [list $dropIn xotcl] {our NX} [list $dropIn nx]]
    foreach {peer columns} {xotcl1 {1.6.8 xotcl} nsf {{nsf XOTcl} xotcl {nsf NX} nx}} {
        if {$peer eq "nsf" && $nsfPath ne ""} {
            set path $nsfPath
        } elseif {[package vsatisfies [package provide Tcl] 9]} {
            puts "Left out, as Debian's packages are for Tcl 8.6: [join [dict keys $columns] {, }]."
            continue
        } elseif {[catch {exec [file join $::projectFolder tools peer] $peer} path]} {
            puts "Left out, as the packages cannot be had: [join [dict keys $columns] {, }]."
            continue
        }
        dict for {column dialect} $columns {dict set systems $column [list $path $dialect]}
    }
    dict merge $systems {TclOO {{} tcloo} floor {{} proc}}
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
        if {[dict exists $::rivals $column]} {exit 1}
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
            if {$group eq "scaling" && ![dict exists $::rivals $column] && $round > 0} continue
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
set systems [availableSystems [dict get $options -nsf]]
set compared {}
foreach group [dict get $options -groups] {
    set rows [measureGroup $group $systems $options]
    puts "\n### $group\n"
    if {$group eq "scaling"} {
        printGrowth $rows
    } elseif {$group in {errors blueprint}} {
        printComparison $rows
        dict for {ours peers} $::rivals {
            puts "\nGeometric mean of the shares of $ours: [geometricMean [shares $ours $peers $rows .]]"
        }
    } else {
        printComparison $rows
        set compared [dict merge $compared $rows]
    }
}
if {$compared ne ""} {printSummary $compared}
if {[dict get $options -chart] ne ""} {
    drawChart [dict get $options -chart] $compared
}

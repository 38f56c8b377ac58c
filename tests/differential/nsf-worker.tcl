# Runs the steps of nsf-generate.tcl, and answers with one line of trace for each.
#
#   nsf-worker.tcl ours|peer nx|xotcl2

set here [file dirname [info script]]
source [file join $here .. support worker.tcl]

proc runProgram {side language steps} {
    set child [interp create]
    $child eval $::loading
    $child eval [list set isPeer [expr {$side eq "peer"}]]
    $child eval [list namespace import [dict get {nx ::nx::* xotcl2 ::xotcl::*} $language]]
    $child eval [list source [file join $::here nsf-stage.tcl]]
    foreach step $steps {
        set line [$child eval [list step $step]]
        if {$line eq ""} break
        answer $line
    }
    if {$side eq "peer"} return
    set broken [$child eval ::nsf::internal::inconsistencies]
    if {[llength $broken]} {error $broken}
    interp delete $child
}

set request [dict get {nx nx xotcl2 {XOTcl 2.3}} [lindex $argv 1]]
set loading [loadingScript $request]
serve [list runProgram {*}$argv]

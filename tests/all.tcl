# Runs every tests/FOLDER/FEATURE.test in a process of its own, and closes with "N passed, N failed".
#
#   all.tcl ?-cargo COMMAND? ?-wrap COMMAND? ?-file PATTERNS? ?tcltest option ...?
#
# A pattern of -file is FEATURE or FOLDER/FEATURE, and may have wildcards.
# -cargo also runs the Rust tests; -wrap puts a command, such as valgrind, in front of each tclsh.

set options [dict merge {-cargo {} -wrap {} -file *} $argv]
set passOn [dict remove $options -cargo -wrap -file]
set here [file dirname [file normalize [info script]]]
array set total {passed 0 failed 0 skipped 0}

# Returns the command's output, and whether it exited normally.
proc run command {
    set status [catch {exec {*}$command 2>@1} output]
    list $output [expr {$status == 0}]
}

# A run that breaks off, or reports no test, counts as one failure.
proc tally {name output ok passed failed skipped} {
    if {!$failed && (!$ok || !($passed + $skipped))} {set failed 1}
    if {$failed} {puts $output}
    puts [format "%-30s %4d ok%s" $name $passed [expr {$failed ? ", $failed FAILED" : ""}]]
    foreach count {passed failed skipped} {incr ::total($count) [set $count]}
}

# The test files that the patterns name, each once. A pattern that names none is an error.
proc testFiles patterns {
    set files {}
    foreach pattern $patterns {
        if {![string match */* $pattern]} {set pattern */$pattern}
        lappend files {*}[glob -tails -directory $::here $pattern.test]
    }
    lsort -unique $files
}

set ::env(XOTCL_TEST_WRAP) [dict get $options -wrap]
foreach file [testFiles [dict get $options -file]] {
    lassign [run [list {*}[dict get $options -wrap] [info nameofexecutable] $here/$file {*}$passOn]] output ok
    lassign {0 0 0} passed skipped failed
    regexp {Total\t\d+\tPassed\t(\d+)\tSkipped\t(\d+)\tFailed\t(\d+)} $output -> passed skipped failed
    tally [file rootname $file] $output $ok $passed $failed $skipped
}

if {[dict get $options -cargo] ne "" && [dict get $options -file] eq "*"} {
    lassign [run [list sh -c [dict get $options -cargo]]] output ok
    lassign {0 0} passed failed
    foreach {-> good bad} [regexp -all -inline {test result: \S+ (\d+) passed; (\d+) failed} $output] {
        incr passed $good
        incr failed $bad
    }
    tally "cargo test" $output $ok $passed $failed 0
}

puts "$total(passed) passed, $total(failed) failed[expr {$total(skipped) ? ", $total(skipped) skipped" : ""}]"
exit [expr {$total(failed) > 0}]

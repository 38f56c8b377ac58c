# tclint-disable command-args
package ifneeded nx::test 1.0 [list source -encoding utf-8 [file join $dir test.tcl]]

# tclint-disable command-args
package ifneeded nx::pp 1.0 [list source -encoding utf-8 [file join $dir pp.tcl]]

# tclint-disable command-args
package ifneeded nx::help 1.0 [list source -encoding utf-8 [file join $dir help.tcl]]

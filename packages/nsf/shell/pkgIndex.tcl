# tclint-disable command-args
package ifneeded nx::shell 1.1 [list source -encoding utf-8 [file join $dir shell.tcl]]

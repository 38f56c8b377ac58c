# tclint-disable command-args
package ifneeded nx::volatile 1.0 [list source -encoding utf-8 [file join $dir volatile.tcl]]

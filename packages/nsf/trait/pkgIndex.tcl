# tclint-disable command-args
package ifneeded nx::trait 0.4 [list source -encoding utf-8 [file join $dir trait.tcl]]
package ifneeded nx::trait::callback 1.0 [list source -encoding utf-8 [file join $dir callback.tcl]]

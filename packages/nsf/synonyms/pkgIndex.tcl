# tclint-disable command-args
package ifneeded nx::plain-object-method 1.0 [list source -encoding utf-8 [file join $dir plain-object-method.tcl]]
package ifneeded nx::class-method 1.0 [list source -encoding utf-8 [file join $dir class-method.tcl]]

# tclint-disable command-args
package ifneeded nx::zip 1.3 [list source -encoding utf-8 [file join $dir zip.tcl]]

# tclint-disable command-args
package ifneeded xotcl::shell 1.7.0 [list source -encoding utf-8 [file join $dir shell.tcl]]

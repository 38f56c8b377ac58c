# The package index of the installed drop-in for nsf. See docs/installing.md.
# tclint-disable command-args

if {[interp issafe] || ![package vsatisfies [package provide Tcl] 8.6 9]} return
if {[info exists ::env(XOTCL_NSF)] && [string is false -strict $::env(XOTCL_NSF)]} return

# A file marks each version of Tcl that it has been installed for. Another keeps its nsf.
if {[file exists $dir/tcl[lindex [split [info tclversion] .] 0]]} {source [file join $dir core pkgIndex.tcl]}

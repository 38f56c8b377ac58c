# The package index of the installed drop-in for nsf. See docs/installing.md.
# tclint-disable command-args

if {[interp issafe] || ![package vsatisfies [package provide Tcl] 8.6 9]} return
if {[info exists ::env(XOTCL_NSF)] && [string is false -strict $::env(XOTCL_NSF)]} return

apply {folder {
    # Without a library for this Tcl, the scripts would only be in the way of nsf's.
    set prefix [expr {[package vsatisfies [package provide Tcl] 9] ? "libtcl9" : "lib"}]
    if {![file exists [file join $folder core ${prefix}nsf2.4.0.so]]} return

    set offer [list apply {{folder args} {
        foreach index [glob -directory $folder */pkgIndex.tcl] {
            apply {dir {source [file join $dir pkgIndex.tcl]}} [file dirname $index]
        }
    }} $folder]
    {*}$offer

    # Of two packages with one version, Tcl takes the last that it finds, and nsf's scripts do not
    # run on our core. So offer ours again when the search is over, which is when "dir" ends.
    if {[info level] > 1} {uplevel 1 [list trace add variable dir unset $offer]}
}} $dir

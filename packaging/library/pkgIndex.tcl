# tclint-disable command-args
if {![package vsatisfies [package provide Tcl] 8.6 9]} return

# One library serves both versions of XOTcl: the variable tells it which to provide.
apply {{dir prefix} {
    lassign [source [file join $dir load.tcl]] isThere load
    # Another folder may have the library that this one lacks.
    if {!$isThere && [package ifneeded XOTcl 1.7.0] ne ""} return
    package ifneeded XOTcl 1.7.0 $load
    # XOTcl 2.4 will refuse the load, and must keep its version.
    set choose {if {![info exists ::xotcl::version] || $::xotcl::version ne "2.3"} {variable version 2.0}}
    if {$isThere} {set load [list namespace eval ::xotcl $choose]\n$load}
    package ifneeded XOTcl 2.0b1 $load
}} $dir XOTcl

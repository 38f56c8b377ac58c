# The package index of the drop-in for nsf in the archive of binaries. See docs/installing.md.
#
# Unpacking the archive changes neither what a bare "package require XOTcl" gets, nor an installed nsf.
# The drop-in comes when a search is for NX or XOTcl 2.4, and has found no other.

if {[interp issafe] || ![package vsatisfies [package provide Tcl] 8.6 9] || [info level] == 0} return
if {[info exists ::env(XOTCL_NSF)] && [string is false -strict $::env(XOTCL_NSF)]} return

# This runs in the frame of the search, which is over when its variable "dir" ends.
trace add variable dir unset [list apply {{dir request args} {
    set versions [lassign $request - name]
    set isForXOTcl2 [expr {$name eq "XOTcl" && ![catch {
        expr {[package vsatisfies 2.4.0 {*}$versions] && ![package vsatisfies 2.0b1 {*}$versions]}
    } satisfies] && $satisfies}]
    if {($isForXOTcl2 || [regexp {^(nsf|nx)($|::)} $name]) && ![llength [package versions nsf]]} {
        source $dir/core/pkgIndex.tcl
    }
}} $dir [info level 0]]

# XOTcl's append, incr and lappend methods still work on the object's variables after the Tcl commands are wrapped.
# tclint-disable command-args
package require XOTcl 2
xotcl::Object create tally
foreach command {append incr lappend} {
    rename ::$command ::real_$command
    proc ::$command args "uplevel 1 \[list ::real_$command {*}\$args\]"
}
tally append text ab
tally append text cd
tally incr count 3
tally lappend items x y
foreach name {text count items} {
    puts "$name: in object [tally exists $name], global [info exists ::$name]"
}
puts [lmap name [lsort [tally info vars]] {tally set $name}]

# Plain procedures: what a call costs in Tcl without any object system.

proc constant {} {return 1}
proc first {a b c} {return $a}

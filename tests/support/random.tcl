# Seeded random choices. Tcl's generator is the same on every platform.

# Neighbouring seeds would begin with nearly the same numbers, so the seed is scrambled.
proc seed number {expr {srand([zlib crc32 seed$number] % 2147483646 + 1)}}

proc below limit {expr {int(rand() * $limit)}}
proc chance probability {expr {rand() < $probability}}
proc pick choices {lindex $choices [expr {int(rand() * [llength $choices])}]}

# From "least" to "most" different choices, in any order.
proc some {choices least most} {
    set picked {}
    for {set left [expr {$least + [below [expr {$most - $least + 1}]]}]} {$left && [llength $choices]} {incr left -1} {
        set place [below [llength $choices]]
        lappend picked [lindex $choices $place]
        set choices [lreplace $choices $place $place]
    }
    return $picked
}

# Evaluates one script of a list "weight script weight script ..." in the caller.
proc oneOf alternatives {
    set total 0
    foreach {weight script} $alternatives {incr total $weight}
    set left [below $total]
    foreach {weight script} $alternatives {
        if {[incr left -$weight] < 0} {return [uplevel 1 $script]}
    }
}

# Reduces a list of steps to one from which no step can be dropped. "stillFails" is a command
# prefix that takes the steps.
proc shrink {steps stillFails} {
    set size [expr {max(1, [llength $steps] / 2)}]
    while 1 {
        set before [llength $steps]
        for {set first [expr {$before - $size}]} {$first > -$size} {incr first -$size} {
            set fewer [lreplace $steps [expr {max(0, $first)}] [expr {$first + $size - 1}]]
            if {[{*}$stillFails $fewer]} {set steps $fewer}
        }
        if {$size == 1 && [llength $steps] == $before} {return $steps}
        set size [expr {max(1, $size / 2)}]
    }
}

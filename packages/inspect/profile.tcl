# Reports on the tree of calls that the dispatcher records while it is asked to.

proc ::xotcl::inspect::profile args {
    set format [TakeFormat {table folded dict} 1 1 {profile script}]
    if {![Probe startprofile]} {throw {XOTCL PROFILE RUNNING} "a profile is being taken already"}
    set code [catch {uplevel 1 [lindex $args 0]} result options]
    set nodes [Probe stopprofile]
    if {$code != 0} {return -options [dict incr options -level] $result}
    set calls [Calls $nodes]
    switch $format {
        table {ProfileTable [Totals $calls]}
        folded {Folded $calls}
        dict {
            set totals [Totals $calls]
            dict create result $result methods $totals table [ProfileTable $totals] folded [Folded $calls]
        }
    }
}

# The nodes as {depth method count own total}, each followed by those that it called.
proc ::xotcl::inspect::Calls nodes {
    set called {-1 {}}
    set place 0
    foreach node $nodes {
        dict set called $place {}
        dict lappend called [lindex $node 0] $place
        incr place
    }
    set calls {}
    set pending [lmap place [lreverse [dict get $called -1]] {list $place 0}]
    while {[llength $pending]} {
        lassign [lindex $pending end] place depth
        set pending [lreplace $pending[set pending {}] end end]
        lassign [lindex $nodes $place] - method count total
        set own $total
        foreach inner [lreverse [dict get $called $place]] {
            incr own -[lindex $nodes $inner 3]
            lappend pending [list $inner [expr {$depth + 1}]]
        }
        # A method that is suspended in a coroutine at the end has no time of its own yet.
        lappend calls [list $depth $method $count [expr {max($own, 0)}] $total]
    }
    return $calls
}

# For each method its calls, own and total nanoseconds, the largest own time first.
proc ::xotcl::inspect::Totals calls {
    set sums {}
    set path {}
    foreach call $calls {
        lassign $call depth method count own total
        set path [lrange $path 0 $depth-1]
        # The time of a recursive call is already part of the outer one's.
        if {$method in $path} {set total 0}
        lappend path $method
        set before [if {[dict exists $sums $method]} {dict get $sums $method} {list 0 0 0}]
        dict set sums $method [lmap sum $before more [list $count $own $total] {expr {$sum + $more}}]
    }
    dict map {method sum} [lsort -stride 2 -index {1 1} -integer -decreasing $sums] {
        lassign $sum count own total
        dict create calls $count own $own total $total
    }
}

proc ::xotcl::inspect::ProfileTable totals {
    set rows {{calls {own ms} {total ms} method}}
    dict for {method sum} $totals {
        dict with sum {}
        lappend rows [list $calls [format %.3f [expr {$own / 1e6}]] [format %.3f [expr {$total / 1e6}]] [Shown $method]]
    }
    Table $rows 3
}

# One line for each path of calls: its methods, joined by semicolons, and its own nanoseconds.
proc ::xotcl::inspect::Folded calls {
    set path {}
    join [lmap call $calls {
        lassign $call depth method - own
        set frame [string map {; : \n " " \r " "} [join $method]]
        set path [list {*}[lrange $path 0 $depth-1] $frame]
        string cat [join $path \;] " " $own
    }] \n
}

# Draws, as SVG, two bars for each row: XOTcl's cost as a share of the best other system's, and our
# NX's as a share of nsf's.

proc svgText {x y anchor content} {
    set content [string map {& &amp; < &lt; > &gt;} $content]
    return "<text x=\"$x\" y=\"$y\" text-anchor=\"$anchor\">$content</text>"
}

proc svgBar {x y length colour} {
    return "<rect x=\"$x\" y=\"$y\" width=\"$length\" height=\"11\" fill=\"$colour\"/>"
}

proc drawChart {file rows} {
    set series {
        ours {#2b6cb0 "XOTcl 1.7, against the best other system"}
        {our NX} {#2f855a "NX, against nsf's NX"}
    }
    # In pixels: the left edge of the bars, the length of a ratio of 1, and so on.
    lassign {130 420 68 30 720} left unit top pitch width
    set bottom [expr {$top + $pitch * [dict size $rows]}]
    set height [expr {$bottom + 28}]

    lappend parts "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"$width\" height=\"$height\"\
        font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">"
    lappend parts {<rect width="100%" height="100%" fill="white"/>}
    lappend parts [svgText $left 24 start "Time or memory, as a share of the other's (shorter is better)"]
    set x $left
    foreach entry [dict values $series] {
        lassign $entry colour label
        lappend parts [svgBar $x 36 11 $colour] [svgText [expr {$x + 16}] 46 start $label]
        incr x 290
    }
    foreach mark {0.00 0.25 0.50 0.75 1.00} {
        set x [expr {$left + $unit * $mark}]
        set colour [expr {$mark == 1 ? "#222" : "#ddd"}]
        lappend parts "<path d=\"M$x [expr {$top - 6}]V$bottom\" stroke=\"$colour\"/>"
        lappend parts [svgText $x [expr {$bottom + 16}] middle $mark]
    }
    set y $top
    dict for {name values} $rows {
        lappend parts [svgText [expr {$left - 8}] [expr {$y + 16}] end $name]
        foreach {column entry} $series barTop [list $y [expr {$y + 12}]] {
            set ratio [ratio $column $values]
            if {$ratio eq ""} continue
            # A bar that would leave the picture is cut; its figure stays exact.
            set length [expr {round($unit * min($ratio, 1.25))}]
            lappend parts [svgBar $left $barTop $length [lindex $entry 0]]
            lappend parts [svgText [expr {$left + $length + 5}] [expr {$barTop + 10}] start [format %.2f $ratio]]
        }
        incr y $pitch
    }
    set channel [open $file w]
    puts $channel "[join $parts \n]\n</svg>"
    close $channel
}

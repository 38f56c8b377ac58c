# Draws, as SVG, one bar for each row: our cost as a share of the best other system's.

proc svgText {x y anchor content} {
    set content [string map {& &amp; < &lt; > &gt;} $content]
    return "<text x=\"$x\" y=\"$y\" text-anchor=\"$anchor\">$content</text>"
}

proc drawChart {file rows} {
    set ratios [dict filter [dict map {name values} $rows {ratioToBestPeer $values}] value ?*]
    # In pixels: the left edge of the bars, the length of a ratio of 1, and so on.
    lassign {130 420 48 18 720} left unit top pitch width
    set bottom [expr {$top + $pitch * [dict size $ratios]}]
    set height [expr {$bottom + 28}]

    lappend parts "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"$width\" height=\"$height\"\
        font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">"
    lappend parts {<rect width="100%" height="100%" fill="white"/>}
    lappend parts [svgText $left 24 start "Time or memory, as a share of the best other system's (shorter is better)"]
    foreach mark {0.00 0.25 0.50 0.75 1.00} {
        set x [expr {$left + $unit * $mark}]
        set colour [expr {$mark == 1 ? "#222" : "#ddd"}]
        lappend parts "<path d=\"M$x [expr {$top - 6}]V$bottom\" stroke=\"$colour\"/>"
        lappend parts [svgText $x [expr {$bottom + 16}] middle $mark]
    }
    set y $top
    dict for {name ratio} $ratios {
        # A bar that would leave the picture is cut; its figure stays exact.
        set length [expr {round($unit * min($ratio, 1.25))}]
        set colour [expr {$ratio > 1 ? "#c2571a" : "#2b6cb0"}]
        lappend parts [svgText [expr {$left - 8}] [expr {$y + 10}] end $name]
        lappend parts "<rect x=\"$left\" y=\"$y\" width=\"$length\" height=\"12\" fill=\"$colour\"/>"
        lappend parts [svgText [expr {$left + $length + 5}] [expr {$y + 10}] start [format %.2f $ratio]]
        incr y $pitch
    }
    set channel [open $file w]
    puts $channel "[join $parts \n]\n</svg>"
    close $channel
}

# Draws, as SVG, a line for each row, with a mark for each language at its share of its rivals' cost.

proc svgText {x y anchor content} {
    set content [string map {& &amp; < &lt; > &gt;} $content]
    return "<text x=\"$x\" y=\"$y\" text-anchor=\"$anchor\">$content</text>"
}

# The shapes differ too, for readers who cannot tell the colours apart.
proc svgMark {x y column} {
    lassign [dict get {
        {our 1.7} {#2b6cb0 {m-4 -4h8v8h-8z}}
        {our 2.4} {#c05621 {m0 -5l5 9h-10z}}
        {our NX} {#2f855a {m0 -5l5 5l-5 5l-5 -5z}}
    } $column] colour outline
    return "<path d=\"M$x $y$outline\" fill=\"$colour\" fill-opacity=\"0.85\"/>"
}

proc drawChart {file rows} {
    # In pixels: the left edge of the plot, the length of a share of 1, and so on.
    lassign {150 440 68 13 720} left unit top pitch width
    set rows [dict filter $rows script {name values} {expr {[dict size $values] > 1}}]
    set bottom [expr {$top + $pitch * [dict size $rows]}]
    set height [expr {$bottom + 28}]

    lappend parts "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"$width\" height=\"$height\"\
        font-family=\"sans-serif\" font-size=\"11\" fill=\"#222\">"
    lappend parts {<rect width="100%" height="100%" fill="white"/>}
    lappend parts [svgText $left 18 start "Time or memory, as a share of the best rival's (further left is better)"]
    set x $left
    dict for {column label} {{our 1.7} {XOTcl 1.7} {our 2.4} {XOTcl 2.4} {our NX} NX} {
        lappend parts [svgMark $x 34 $column] [svgText [expr {$x + 10}] 38 start $label]
        incr x 110
    }
    foreach mark {0.00 0.25 0.50 0.75 1.00} {
        set x [expr {$left + $unit * $mark}]
        set colour [expr {$mark == 1 ? "#222" : "#ddd"}]
        lappend parts "<path d=\"M$x [expr {$top - 8}]V$bottom\" stroke=\"$colour\"/>"
        lappend parts [svgText $x [expr {$top - 12}] middle $mark] [svgText $x [expr {$bottom + 16}] middle $mark]
    }
    set y $top
    dict for {name values} $rows {
        lappend parts [svgText [expr {$left - 8}] [expr {$y + 4}] end $name]
        lappend parts "<path d=\"M$left ${y}h$unit\" stroke=\"#eee\"/>"
        foreach column [dict keys $::rivals] {
            set ratio [ratio $column $values]
            # A mark that would leave the picture stays at its edge.
            if {$ratio ne ""} {lappend parts [svgMark [expr {$left + round($unit * min($ratio, 1.25))}] $y $column]}
        }
        incr y $pitch
    }
    set channel [open $file w]
    puts $channel "[join $parts \n]\n</svg>"
    close $channel
}

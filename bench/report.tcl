# The benchmark's tables, as Markdown. "rows" maps a row's name to its values by column.

# The best value among the other object systems, or "" if none has the row.
proc bestPeer {values} {
    lindex [lsort -real [dict values [dict remove $values ours proc]]] 0
}

proc ratioToBestPeer {values} {
    set peer [bestPeer $values]
    expr {$peer eq "" || $peer == 0 ? "" : [dict get $values ours] / $peer}
}

proc columnsOf {rows} {
    set columns [dict keys [dict merge {*}[dict values $rows]]]
    lmap column {ours {XOTcl 1.6} {XOTcl 2.3} NX TclOO proc} {
        if {$column in $columns} {set column} else continue
    }
}

proc printLine {label cells} {
    puts "| [format %-19s $label] | [join [lmap cell $cells {format %10s $cell}] { | }] |"
}

proc printHeading {label columns} {
    printLine $label $columns
    printLine [string repeat - 19] [lrepeat [llength $columns] ---------:]
}

proc printComparison {rows} {
    set columns [columnsOf $rows]
    printHeading "ns or bytes" [list {*}$columns ours/best]
    set logarithms {}
    dict for {name values} $rows {
        set cells [lmap column $columns {
            expr {[dict exists $values $column] ? round([dict get $values $column]) : ""}
        }]
        set ratio [ratioToBestPeer $values]
        printLine $name [list {*}$cells [if {$ratio ne ""} {format %.2f $ratio}]]
        if {$ratio ne "" && $name ne "load" && ![string match mem_* $name]} {
            lappend logarithms [expr {log($ratio)}]
        }
    }
    set mean [expr {exp([tcl::mathop::+ {*}$logarithms] / [llength $logarithms])}]
    puts "\nGeometric mean of ours/best over the operations: [format %.2f $mean]"
}

# Prints by how much one operation gets dearer when there are ten times as many things.
proc printGrowth {rows} {
    set columns [columnsOf $rows]
    printHeading "cost at 10 times" $columns
    dict for {name small} $rows {
        lassign $name operation size
        if {$size ne "small"} continue
        set large [dict get $rows [list $operation large]]
        printLine $operation [lmap column $columns {
            if {![dict exists $large $column]} {
                string cat ""
            } else {
                format %.1f [expr {[dict get $large $column] / [dict get $small $column]}]
            }
        }]
    }
}

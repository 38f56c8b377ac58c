# The benchmark's tables, as Markdown. "rows" maps a row's name to its values by column.

# The columns of this package, each with the heading of its ratio.
set ownColumns {ours ours/best {our NX} {our NX/NX}}

# The best value among the other object systems, or "" if none has the row.
proc bestPeer {values} {
    lindex [lsort -real [dict values [dict remove $values ours {our NX} proc]]] 0
}

# XOTcl is compared with the best other system, and NX with the NX that it stands in for.
proc ratio {column values} {
    set rivals [expr {$column eq "ours" ? $values : [dict filter $values key NX]}]
    set peer [bestPeer $rivals]
    expr {$peer eq "" || $peer == 0 || ![dict exists $values $column] ? "" : [dict get $values $column] / $peer}
}

proc columnsOf {rows} {
    set columns [dict keys [dict merge {*}[dict values $rows]]]
    lmap column {ours {XOTcl 1.6} {XOTcl 2.3} {our NX} NX TclOO proc} {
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
    printHeading "ns or bytes" [list {*}$columns {*}[dict values $::ownColumns]]
    set logarithms {}
    dict for {name values} $rows {
        set cells [lmap column $columns {
            expr {[dict exists $values $column] ? round([dict get $values $column]) : ""}
        }]
        dict for {column heading} $::ownColumns {
            set ratio [ratio $column $values]
            lappend cells [if {$ratio ne ""} {format %.2f $ratio}]
            if {$ratio ne "" && $name ne "load" && ![string match mem_* $name]} {
                dict lappend logarithms $heading [expr {log($ratio)}]
            }
        }
        printLine $name $cells
    }
    puts ""
    dict for {heading terms} $logarithms {
        set mean [expr {exp([tcl::mathop::+ {*}$terms] / [llength $terms])}]
        puts "Geometric mean of $heading over the operations: [format %.2f $mean]"
    }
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

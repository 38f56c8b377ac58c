# The benchmark's tables, as Markdown. "rows" maps a row's name to its values by column.

# The columns of this package, each with the systems that run the same programs.
set rivals {{our 1.7} {1.6.8 {nsf XOTcl}} {our 2.4} {{nsf XOTcl}} {our NX} {{nsf NX}}}
set peers {1.6.8 {nsf XOTcl} {nsf NX} TclOO}

# The column's value as a share of the best of the others', or "" if either is missing.
proc share {column others values} {
    set best [lindex [lsort -real [dict values [dict filter $values key {*}$others]]] 0]
    expr {$best eq "" || $best == 0 || ![dict exists $values $column] ? "" : [dict get $values $column] / $best}
}

proc ratio {column values} {
    share $column [dict get $::rivals $column] $values
}

proc columnsOf {rows} {
    set columns [dict keys [dict merge {*}[dict values $rows]]]
    lmap column [list {*}[dict keys $::rivals] {*}$::peers floor] {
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
    printHeading "ns or bytes" [list {*}$columns {1.7 share} {2.4 share} {NX share}]
    dict for {name values} $rows {
        set cells [lmap column $columns {
            expr {[dict exists $values $column] ? round([dict get $values $column]) : ""}
        }]
        foreach column [dict keys $::rivals] {
            set ratio [ratio $column $values]
            lappend cells [if {$ratio ne ""} {format %.2f $ratio}]
        }
        printLine $name $cells
    }
}

# The shares of the rows whose names match, as pairs of name and share.
proc shares {column others rows pattern} {
    lmap name [dict keys $rows] {
        set share [share $column $others [dict get $rows $name]]
        if {$share eq "" || ![regexp $pattern $name]} continue
        list $name $share
    }
}

proc geometricMean {shares} {
    if {$shares eq ""} return
    set logarithms [lmap pair $shares {expr {log([lindex $pair 1])}}]
    format %.2f [expr {exp([tcl::mathop::+ {*}$logarithms] / [llength $logarithms])}]
}

proc printSummary {rows} {
    puts "\n### summary\n"
    printHeading "geometric means" {rows time {worst row} memory {of any peer} {of the floor}}
    dict for {column others} $::rivals {
        set times [shares $column $others $rows {^(?!mem_)}]
        set worst [lindex [lsort -real -index 1 $times] end]
        printLine $column [list [llength $times] [geometricMean $times] \
            [if {$worst ne ""} {format "%s %.2f" {*}$worst}] \
            [geometricMean [shares $column $others $rows {^mem_(empty|3vars)}]] \
            [geometricMean [shares $column $::peers $rows {^(?!mem_)}]] \
            [geometricMean [shares $column floor $rows .]]]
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

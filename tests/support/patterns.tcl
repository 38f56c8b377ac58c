# A pattern without wildcards is looked up. It must select what a pattern with wildcards does.

# A pattern that matches just this name, and is not looked up.
proc withWildcard {name} {
    return "[escaped [string range $name 0 end-1]]\[[string index $name end]\]"
}

proc escaped {name} {regsub -all {[][*?\\]} $name {\\&}}

# The queries and names for which the two ways disagree, or that no name is an answer to.
proc disagreements {queries names} {
    set faults {}
    foreach query $queries {
        set answers 0
        foreach name $names {
            set expected [{*}$query [withWildcard $name]]
            set actual [{*}$query [escaped $name]]
            if {[list {*}$actual] ne $expected} {lappend faults [list $query $name $actual $expected]}
            incr answers [llength $expected]
        }
        if {!$answers} {lappend faults [list $query unanswered]}
    }
    return $faults
}

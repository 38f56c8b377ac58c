# Our own "lmap", for this package and xodoc. OpenACS replaces Tcl's with another command, and
# Tcl keeps no second name for it. A body may use "break" and "continue", but not "return".

proc ::xotcl::inspect::lmap args {
    set loops {}
    foreach {names values} [lrange $args 0 end-1] {
        set links {}
        foreach name $names {
            lappend links link[incr linked]
            upvar 1 $name link$linked
        }
        lappend loops $links $values
    }
    set body [lindex $args end]
    set results {}
    foreach {*}$loops {lappend results [uplevel 1 $body]}
    return $results
}

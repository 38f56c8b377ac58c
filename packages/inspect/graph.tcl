# The diagram of a running program's classes.

proc ::xotcl::inspect::graph args {
    set format [TakeFormat {dot svg} 0 Inf {graph ?name ...?}]
    set chosen [if {![llength $args]} {Drawable ^(?![Predefined]) -regexp}]
    foreach name $args {
        if {[regexp {[*?\[]} $name] && [uplevel 1 [list ::namespace which -command $name]] eq ""} {
            lappend chosen {*}[Drawable ::[string trimleft $name :] -glob]
        } else {
            lappend chosen [Resolve $name]
        }
    }
    set description [dot::describe {*}[Reachable $chosen]]
    if {$format eq "svg"} {dot::svg $description} {return $description}
}

# A regular expression for the beginning of the names that the languages bring.
proc ::xotcl::inspect::Predefined {} {expr {[package provide nx] eq "" ? "::xotcl::" : "::(?:xotcl|nx)::"}}

# The classes, and the objects with mixins, whose names match.
proc ::xotcl::inspect::Drawable {pattern style} {
    lmap object [lsearch -all -inline $style [Probe objects] $pattern] {
        set facts [Probe facts $object]
        if {[dict get $facts kind] eq "object" && ![llength [lindex [dict get $facts mixin] 1]]} continue
        set object
    }
}

# The nodes and edges of these objects and of all that they draw methods from.
proc ::xotcl::inspect::Reachable objects {
    set nodes {}
    set edges {}
    for {set place 0} {$place < [llength $objects]} {incr place} {
        set object [lindex $objects $place]
        if {[dict exists $nodes $object]} continue
        dict set nodes $object [list $object $object [NodeStyle $object]]
        foreach {relation targets} [Relations $object] {
            foreach target $targets {
                lassign $target class guard
                lappend edges [list $object $class $relation $guard]
                lappend objects $class
            }
        }
    }
    list [dict values $nodes] $edges
}

proc ::xotcl::inspect::NodeStyle object {
    set kind [Fact $object kind]
    expr {$kind ne "object" && [regexp ^[Predefined] $object] ? "outside" : $kind}
}

proc ::xotcl::inspect::Relations object {
    set facts [Probe facts $object]
    dict with facts {}
    if {$kind eq "object"} {return [list class [list [lrange $classes 0 0]] {*}$mixin]}
    list superclass [lmap class $superclasses {list $class}] {*}$instmixin {*}$mixin
}

# The diagram of a running program's classes.

proc ::xotcl::inspect::graph args {
    set format [TakeFormat {dot svg} 0 Inf {graph ?name ...?}]
    set chosen [if {![llength $args]} {Drawable {^(?!::xotcl::)} -regexp}]
    foreach name $args {
        if {[regexp {[*?\[]} $name] && [uplevel 1 [list ::namespace which -command $name]] eq ""} {
            lappend chosen {*}[Drawable ::[string trimleft $name :] -glob]
        } else {
            lappend chosen [uplevel 1 [list ::xotcl::core::resolve $name]]
        }
    }
    set description [dot::describe {*}[Reachable $chosen]]
    if {$format eq "svg"} {dot::svg $description} {return $description}
}

# The classes, and the objects with mixins, whose names match.
proc ::xotcl::inspect::Drawable {pattern style} {
    lmap object [lsearch -all -inline $style [::xotcl::core::objects] $pattern] {
        if {![Is class $object] && [::xotcl::cmd::ObjectInfo::mixin $object] eq ""} continue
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
    if {![Is class $object]} {return object}
    if {[string match ::xotcl::* $object]} {return outside}
    if {[Is metaclass $object]} {return metaclass}
    return class
}

proc ::xotcl::inspect::Relations object {
    if {[Is class $object]} {
        set relations [list \
            superclass [lmap class [::xotcl::cmd::ClassInfo::superclass $object] {list $class}] \
            instmixin [Mixins $object instmixin]]
    } else {
        set relations [list class [list [list [::xotcl::cmd::ObjectInfo::class $object]]]]
    }
    lappend relations mixin [Mixins $object mixin]
}

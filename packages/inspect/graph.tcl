# The diagram of a running program's classes.

proc ::xotcl::inspect::graph args {
    set members [TakeMembers]
    set format [TakeFormat {dot svg} 0 Inf {graph ?-members kinds? ?name ...?}]
    lappend members {*}[TakeMembers]
    set chosen [if {[llength $args]} {
        Chosen $args Drawable
    } else {
        Drawable [lsearch -all -inline -regexp [Probe objects] ^(?![Predefined])]
    }]
    set description [dot::describe {*}[Reachable $chosen $members]]
    if {$format eq "svg"} {dot::svg $description} {return $description}
}

# The value of the option -members, which is taken off the front of the caller's "args".
proc ::xotcl::inspect::TakeMembers {} {
    upvar 1 args words
    if {[lindex $words 0] ne "-members"} return
    set has_value [expr {[llength $words] > 1}]
    set words [lassign $words - kinds]
    if {!$has_value || ![string is list $kinds] || [lsearch -not -regexp $kinds {^(properties|methods)$}] >= 0} {
        throw {XOTCL OPTION} "bad members \"$kinds\": must be a list of properties and methods"
    }
    return $kinds
}

# The lines in the box of an object: a list for its properties, and one for its methods.
proc ::xotcl::inspect::MemberLines {object kinds} {
    set lines {properties {} methods {}}
    foreach flag [if {[Fact $object kind] eq "object"} {list {}} {list -instances {}}] {
        foreach member [Members [Probe outline {*}$flag $object]] {
            set kind [expr {[dict exists $member entry] ? "properties" : "methods"}]
            if {$kind in $kinds && ![dict get $member predefined]} {
                dict lappend lines $kind [OneLine [Declaration $member [Fact $object language]]]
            }
        }
    }
    dict values $lines
}

# A regular expression for the beginning of the names that the languages bring.
proc ::xotcl::inspect::Predefined {} {expr {[package provide nx] eq "" ? "::xotcl::" : "::(?:xotcl|nx)::"}}

# The classes, and the objects with mixins.
proc ::xotcl::inspect::Drawable objects {
    lmap object $objects {
        set facts [Probe facts $object]
        if {[dict get $facts kind] eq "object" && ![llength [lindex [dict get $facts mixin] 1]]} continue
        set object
    }
}

# The nodes and edges of these objects and of all that they draw methods from.
proc ::xotcl::inspect::Reachable {objects members} {
    set nodes {}
    set edges {}
    for {set place 0} {$place < [llength $objects]} {incr place} {
        set object [lindex $objects $place]
        if {[dict exists $nodes $object]} continue
        dict set nodes $object [list $object $object [NodeStyle $object] {} \
            [if {[llength $members]} {MemberLines $object $members}]]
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

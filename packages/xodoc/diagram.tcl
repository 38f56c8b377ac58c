# The class diagram of a page.

# The classes among the references, and their superclasses and mixins.
proc ::xotcl::xodoc::Diagram references {
    set classes [lmap reference $references {if {![IsClass $reference]} continue; set reference}]
    if {![llength $classes]} return
    if {![::xotcl::inspect::dot::installed]} {return [ClassTree $classes]}
    set nodes {}
    set edges {}
    foreach class $classes {dict set nodes $class [Of $class kind]}
    foreach class $classes {
        foreach relation {superclass instmixin mixin} {
            foreach target [Related $class $relation] entry [Of $class $relation] {
                # In a large diagram, the arrows to the root would bury the rest.
                if {[llength $classes] > 15 && $target eq [Root $class]} continue
                if {![dict exists $nodes $target]} {dict set nodes $target outside}
                lappend edges [list $class $target [Word $class $relation] [lindex $entry 1]]
            }
        }
    }
    set prefix [CommonNamespace $classes]
    # Numbers as identifiers keep the drawing the same whatever the files are called.
    set numbers {}
    set nodes [lmap {class style} $nodes {
        dict set numbers $class [dict size $numbers]
        set label [Shown [lindex $class 1]]
        if {$prefix ne "" && [string first ${prefix}:: $label] == 0} {set label [string range $label [string length $prefix]+2 end]}
        list [dict get $numbers $class] $label $style [if {[lindex $class 0] ne ""} {Url $class}]
    }]
    set edges [lmap edge $edges {lreplace $edge 0 1 {*}[lmap end [lrange $edge 0 1] {dict get $numbers $end}]}]
    try {
        set svg [::xotcl::inspect::dot::svg [::xotcl::inspect::dot::describe $nodes $edges]]
    } trap {XOTCL GRAPHVIZ} message {
        variable warnings
        dict set warnings "warning: $message" {}
        return [ClassTree $classes]
    }
    set svg [regsub -all {<title>[^<]*</title>\n?|<!--[^>]*-->\n?} [string range $svg [string first <svg $svg] end] ""]
    set caption [if {$prefix ne ""} {string cat "<p><small>Names are relative to " [Code $prefix] .</small></p>\n}]
    return "<div class=\"diagram\">$svg</div>\n$caption"
}

# The innermost namespace that holds all of them.
proc ::xotcl::xodoc::CommonNamespace references {
    set prefix [namespace qualifiers [lindex $references 0 1]]
    foreach reference $references {
        while {$prefix ne "" && [string first ${prefix}:: [lindex $reference 1]] != 0} {set prefix [namespace qualifiers $prefix]}
    }
    return $prefix
}

# Without Graphviz: nested lists, in which each class stands below its first superclass.
proc ::xotcl::xodoc::ClassTree classes {
    set below {}
    foreach class $classes {dict lappend below [lindex [Related $class superclass] 0] $class}
    set roots [dict keys [dict remove $below {} {*}$classes]]
    set pending [lreverse [lmap root $roots {list $root}]]
    set html ""
    while {[llength $pending]} {
        set class [lindex $pending end 0]
        set pending [lrange $pending 0 end-1]
        if {$class eq ""} {append html </ul></li>\n; continue}
        append html <li>[NameLink $class]
        foreach {label others} [list also [lrange [Related $class superclass] 1 end] \
                [Word $class instmixin] [Related $class instmixin]] {
            if {[llength $others]} {append html " <small>$label [NameLinks $others]</small>"}
        }
        if {[dict exists $below $class]} {
            append html <ul>\n
            lappend pending {} {*}[lreverse [lmap subclass [dict get $below $class] {list $subclass}]]
        } else {
            append html </li>\n
        }
    }
    return "<div class=\"diagram\"><ul>\n$html</ul></div>\n"
}

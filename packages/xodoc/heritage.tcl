# The order of a class's ancestors in each language. The walks keep their own stacks, as graphs can be deep.

proc ::xotcl::xodoc::Root reference {
    list "" [expr {[Language $reference] eq "nx" ? "::nx::Object" : "::xotcl::Object"}]
}

# What "info heritage" gives: the ancestors, and in NX the mixins before them.
proc ::xotcl::xodoc::Heritage reference {lsearch -all -inline -not -exact [Precedence $reference] $reference}

# The order in which the class's instances look for a method; in XOTcl, without the mixins.
proc ::xotcl::xodoc::Precedence reference {
    set language [Language $reference]
    set order [if {$language eq "xotcl"} {DepthFirst $reference} {Monotonic $reference}]
    if {[llength $order] == 1} {return $order}
    # The root comes last even if an unknown superclass hides the way to it.
    set root [Root $reference]
    set order [lsearch -all -inline -not -exact $order $root]
    if {$language eq "xotcl2" && {{} ::xotcl::Attribute} in $order} {
        return [concat $order [DepthFirst {{} ::nx::VariableSlot}]]
    }
    lappend order $root
    if {$language eq "nx"} {concat [MixinOrder $order] $order} {set order}
}

# The order of XOTcl 1.7: depth first from the last superclass, each in front when its own are done.
proc ::xotcl::xodoc::DepthFirst reference {
    set order {}
    set seen {}
    set pending [list [list visit $reference]]
    while {[llength $pending]} {
        lassign [lindex $pending end] step class
        set pending [lrange $pending 0 end-1]
        if {$step eq "done"} {
            lappend order $class
        } elseif {![dict exists $seen $class]} {
            dict set seen $class {}
            lappend pending [list done $class] {*}[lmap parent [Related $class superclass] {list visit $parent}]
        }
    }
    lreverse $order
}

# The order of NX and XOTcl 2.4, in which each ancestor keeps the order that it has by itself.
proc ::xotcl::xodoc::Monotonic reference {
    variable orders
    if {[dict exists $orders $reference]} {return [dict get $orders $reference]}
    foreach class [lreverse [DepthFirst $reference]] {
        if {[dict exists $orders $class]} continue
        set parents [Related $class superclass]
        set inherited [lmap parent $parents {Get $orders $parent}]
        set merged [if {[llength $parents] == 1} {lindex $inherited 0} {Merge [list {*}$inherited $parents]}]
        if {![llength $merged]} {set merged [Merge $inherited]}
        # A parent without an order is part of a circle.
        set isSound [expr {[llength $merged] && "" ni $inherited}]
        dict set orders $class [if {$isSound} {linsert $merged 0 $class} {DepthFirst $class}]
    }
    dict get $orders $reference
}

# The C3 merge of some orders, or nothing if they contradict each other.
proc ::xotcl::xodoc::Merge orders {
    set merged {}
    while {[llength [set orders [lsearch -all -inline -not -exact $orders {}]]]} {
        set tails [concat {*}[lmap order $orders {lrange $order 1 end}]]
        set free [lmap order $orders {if {[lindex $order 0] in $tails} continue; lindex $order 0}]
        if {![llength $free]} return
        lappend merged [set next [lindex $free 0]]
        set orders [lmap order $orders {lrange $order [expr {[lindex $order 0] eq $next}] end}]
    }
    return $merged
}

# A class's mixins for its instances. Other files have added theirs in front.
proc ::xotcl::xodoc::ClassMixins class {
    concat {*}[lmap part [list {*}[lreverse [Extensions $class]] $class] {Related $part instmixin}]
}

# The mixins of some classes with their ancestors, each behind its own mixins. One that comes up twice has
# its last place, which may be among the classes, unless its list has so far only repeated the order.
proc ::xotcl::xodoc::MixinOrder classes {
    set order {}
    set opened {}
    # For each open list: the length of the order at its start, and how far it has repeated that.
    set lists {}
    set pending [lmap class [lreverse $classes] {list begin $class}]
    while {[llength $pending]} {
        lassign [lindex $pending end] step class
        set pending [lrange $pending 0 end-1]
        if {$step eq "place"} {
            set lists [lrange $lists 0 end-1]
            lassign [lindex $lists end] start repeated
            set place [lsearch -exact -start $repeated $order $class]
            if {$place >= 0 && [llength $order] == $start} {lset lists end 1 [incr place]} {lappend order $class}
            continue
        }
        set mixins [ClassMixins $class]
        if {$step eq "visit"} {
            if {[dict exists $opened $class]} continue
            if {[llength $mixins]} {dict set opened $class {}}
            lappend pending [list place $class]
        }
        lappend lists [list [llength $order] 0]
        foreach mixin [lreverse $mixins] {
            foreach ancestor [lreverse [Monotonic $mixin]] {
                if {$ancestor ne [Root $mixin]} {lappend pending [list visit $ancestor]}
            }
        }
    }
    set last [dict create {*}[concat {*}[lmap class [lreverse $order] {list $class {}}]]]
    lreverse [dict keys [dict remove $last {*}$classes]]
}

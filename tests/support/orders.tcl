# A naive model of precedence and call chains. It reads only the direct relations, which nothing
# caches, and works everything out anew each time.

namespace eval naive {}

proc naive::lineage class {
    set order {}
    visit $class order
    return $order
}

proc naive::visit {class orderName} {
    upvar 1 $orderName order
    if {$class in $order} return
    foreach superclass [lreverse [$class info superclass]] {visit $superclass order}
    set order [linsert $order 0 $class]
}

# Pairs of a class and its guard. Each class brings in its instmixins once.
proc naive::expand {registrations openedName} {
    upvar 1 $openedName opened
    set pairs {}
    foreach registration $registrations {
        lassign $registration mixin - guard
        foreach class [lrange [lineage $mixin] 0 end-1] {
            if {$class ni $opened} {
                lappend opened $class
                lappend pairs {*}[expand [$class info instmixin -guards] opened]
            }
            lappend pairs $class $guard
        }
    }
    return $pairs
}

proc naive::keepLast items {
    set kept {}
    foreach item [lreverse $items] {if {$item ni $kept} {lappend kept $item}}
    lreverse $kept
}

# A dictionary from each mixin, in order, to the guard that it had when it first came up.
proc naive::mixins object {
    set intrinsic [lineage [$object info class]]
    set pairs {}
    foreach registrations [list [$object info mixin -guards] {*}[lmap class $intrinsic {$class info instmixin -guards}]] {
        set opened {}
        lappend pairs {*}[expand $registrations opened]
    }
    set mixins {}
    foreach class [keepLast [lmap {class guard} $pairs {set class}]] {
        if {$class ni $intrinsic} {dict set mixins $class [lindex $pairs [lsearch -exact $pairs $class]+1]}
    }
    return $mixins
}

proc naive::precedence object {concat [dict keys [mixins $object]] [lineage [$object info class]]}

proc naive::defines {holder name} {
    expr {[$holder info [expr {[Object isclass $holder] ? "instprocs" : "procs"}] $name] ne ""}
}

# The holder of the method that a filter registration means.
proc naive::findFilter {registrar name} {
    if {[Object isclass $registrar]} {
        lassign [list $registrar {} {}] class mixins own
    } else {
        lassign [list [$registrar info class] [$registrar info mixin] $registrar] class mixins own
    }
    lappend mixins {*}[$class info instmixin]
    foreach holder [concat {*}[lmap mixin $mixins {lineage $mixin}] $own [lineage $class]] {
        if {[defines $holder $name]} {return $holder}
    }
}

proc naive::filterRelation registrar {expr {[Object isclass $registrar] ? "instfilter" : "filter"}}

proc naive::filters object {
    set links {}
    foreach registrar [concat [dict keys [mixins $object]] $object [lineage [$object info class]]] {
        foreach name [$registrar info [filterRelation $registrar]] {
            set holder [findFilter $registrar $name]
            lappend links $holder.$name
            set class [expr {$holder eq $object ? [$object info class] : $holder}]
            foreach ancestor [lrange [lineage $class] 1 end] {
                if {[defines $ancestor $name]} {lappend links $ancestor.$name}
            }
        }
    }
    keepLast $links
}

# The methods that a message runs, short of the root class.
proc naive::chain {object name} {
    set mixins [dict filter [mixins $object] script {class guard} {expr {$guard eq "" || [expr $guard]}}]
    set holders [concat [dict keys $mixins] $object [lrange [lineage [$object info class]] 0 end-1]]
    concat [filters $object] [lmap holder $holders {
        if {[defines $holder $name]} {string cat $holder.$name} continue
    }]
}

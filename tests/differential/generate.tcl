# Random XOTcl 1.6 programs. A program is a list of steps, each of which may fail.
#
# Meta-classes are called M*, classes C*, objects o*, ordinary methods m* and filters f*.

namespace eval generate {
    variable methods {m0 m1 m2} filters {f0 f1 f2}
    # Filters note only these, as each library sends other messages for its own purposes.
    variable watched {m0 m1 m2 nosuch init destroy create alloc recreate cleanup configure instdestroy unknown}
}

proc generate::program number {
    seed $number
    variable metas [lrange {M0 M1} 0 [below 3]-1]
    variable classes [lrange {C0 C1 C2 C3 C4 C5 C6} 0 2+[below 5]]
    variable objects [lrange {o0 o1 o2} 0 [below 3]]
    # Programs that leave a feature out get further with the others.
    variable uses [lmap feature {mixins filters guards hooks destruction state} {
        if {[chance 0.7]} {set feature} continue
    }]

    variable soft [below 2]
    set steps [list [list ::xotcl::configure softrecreate $soft]]
    foreach meta $metas {lappend steps [list Class create $meta -superclass Class]}
    set earlier {}
    foreach class $classes {
        lappend steps [list [pick [list Class {*}$metas]] create $class]
        if {[llength $earlier] && [chance 0.7]} {lappend steps [list relate $class superclass [some $earlier 1 3]]}
        lappend earlier $class
    }
    foreach object $objects {lappend steps [list [pick $classes] create $object]}
    for {set left [expr {10 + [below 20]}]} {$left} {incr left -1} {lappend steps [definition]}
    for {set left [below 8]} {$left} {incr left -1} {lappend steps [interception]}
    for {set left 50} {$left} {incr left -1} {
        lappend steps [oneOf {8 call 6 query 2 definition 3 interception 3 mutation 3 {if {[uses state]} state call}}]
    }
    return $steps
}

proc generate::uses feature {expr {$feature in $::generate::uses}}
proc generate::anyClass {} {pick $::generate::classes}
proc generate::classOrMeta {} {pick [concat $::generate::classes $::generate::classes $::generate::metas]}
proc generate::anyObject {} {if {[chance 0.85]} {pick $::generate::objects} anyClass}

proc generate::selfOptions extra {
    some [list {} proc class args callingproc callingclass callingobject next {*}$extra] 0 3
}

# In 1.6.8 a second "next" skips the remaining mixins.
proc generate::onward {} {
    oneOf {
        8 {list next}
        1 {list next changed}
        1 {list next --noArgs}
        1 {expr {[uses mixins] ? "next" : "next; next"}}
    }
}

proc generate::definition {} {
    variable methods
    variable filters
    variable watched
    set where [oneOf {5 {list [classOrMeta] instproc} 1 {list [anyObject] proc}}]
    set tag [lindex $where 0]
    if {[uses state] && [chance 0.2]} {return [unscripted {*}$where]}
    if {[uses filters] && [chance 0.3]} {
        set name [pick $filters]
        # "self class" is wrong in 1.6.8 for a filter that a mixin inherits.
        set options [some {{} proc calledproc calledclass filterreg args callingproc callingobject} 0 3]
        set body "if {\[self calledproc\] in {$watched}} {[list called $tag.$name $options]}; next"
    } elseif {[uses hooks] && [chance 0.25]} {
        set name [pick {init destroy unknown cleanup configure}]
        if {$tag in $::generate::metas} {set name [pick {create alloc recreate instdestroy}]}
        set body "[list called $tag.$name [some {{} proc class args} 1 3]]; next"
    } else {
        set name [pick $methods]
        # "self isnextcall" is wrong in 1.6.8 after a filter that its guard has skipped.
        set body [list called $tag.$name [selfOptions [expr {[uses guards] && [uses filters] ? "" : "isnextcall"}]]]
        set later [lrange $methods [lsearch $methods $name]+1 end]
        if {[llength $later] && [chance 0.25]} {append body "; [pick [list my {[self]} [anyObject]]] [pick $later]"}
        append body "; " [oneOf {6 {string cat "list $tag \[[onward]\]"} 1 {list list $tag}}]
    }
    list define {*}$where $name args $body
}

proc generate::unscripted {holder kind} {
    set side [string range $kind 0 end-4]
    oneOf {
        3 {list quietly [list [anyClass] parameter [lmap name [some {p q} 1 2] {list $name [pick {1 2 {[self]}}]}]]}
        2 {list define $holder ${side}forward [pick {m0 m1}] {*}[pick {{%self m2} {list %self %proc}}]}
        1 {list define $holder ${side}parametercmd m2}
    }
}

# The "copy" of 1.6.8 loses guards and sends messages of its own. Under an overridden "configure",
# its "self isnextcall" is wrong, and so is the caller that a child's guarded filter sees.
proc generate::state {} {
    set object [pick $::generate::objects]
    oneOf {
        4 {list $object [pick {p q}] {*}[some {3 4} 0 1]}
        3 {format {%s info vars} $object}
        2 {list quietly [list [anyClass] create ${object}::kid]}
        2 {if {[uses guards] && [uses filters]} call else {list $object kid [pick $::generate::methods]}}
        1 {list $object info children}
        2 {list $object configure -[pick [concat p q [expr {[uses hooks] ? "" : "m0 m2"}]]] 5}
        2 {if {[uses guards] || [uses filters]} call else {list quietly [list $object [pick {copy move}] [pick {o0 o1 o2}]]}}
    }
}

proc generate::guard {} {
    pick [list {$::flag} {!$::flag} 0 1 "\[self\] eq {::[anyObject]}"]
}

proc generate::guarded names {
    lmap name $names {if {[uses guards] && [chance 0.3]} {list $name -guard [guard]} {set name}}
}

# The "delete" of 1.6.8 drops the guards of the other entries.
proc generate::interception {} {
    set kinds [concat {*}[lmap kind {mixin filter} {if {[uses ${kind}s]} {set kind} continue}]]
    if {![llength $kinds]} {return [definition]}
    set kind [pick $kinds]
    set choices [expr {$kind eq "mixin" ? $::generate::classes : $::generate::filters}]
    lassign [oneOf {1 {list [anyObject] $kind} 1 {list [classOrMeta] inst$kind}}] holder relation
    oneOf {
        6 {list relate $holder $relation [guarded [some $choices 1 [expr {$kind eq "mixin" ? 3 : 1}]]]}
        3 {list relate $holder $relation add [pick $choices] [pick {0 1 end}]}
        1 {if {[uses guards]} call else {list relate $holder $relation delete [pick $choices]}}
        1 {list relate $holder $relation {}}
        1 {if {[uses guards]} {list $holder ${relation}guard [pick $choices] [guard]} call}
    }
}

proc generate::mutation {} {
    oneOf {
        4 {list relate [anyClass] superclass [some $::generate::classes 1 2]}
        1 {list relate [anyClass] superclass Object}
        3 {list [pick $::generate::objects] class [anyClass]}
        1 {list [anyClass] class [pick [list Class {*}$::generate::metas]]}
        2 {list set ::flag [below 2]}
        2 {list quietly [list [classOrMeta] instproc [pick [concat $::generate::methods $::generate::filters]] {} {}]}
        3 {list make [anyClass] [pick $::generate::objects]}
        5 {if {[uses destruction]} destruction call}
    }
}

proc generate::destruction {} {
    oneOf {
        3 {list make [pick [list Class {*}$::generate::metas]] [anyClass]}
        1 {list make Class [anyClass]}
        2 {list [anyClass] destroy}
        1 {list [classOrMeta] destroy}
        2 {list [pick $::generate::objects] destroy}
    }
}

proc generate::call {} {
    list [anyObject] [oneOf {12 {pick $::generate::methods} 1 {list nosuch}}] {*}[some {a {b c}} 0 2]
}

# Lists of instances are sorted and rid of the duplicates of 1.6.8, and so are those of users, which
# the worker's renewals rearrange. orders.tcl compares their orders.
# Its "procsearch" can be wrong about mixins, and its "mixinof" after a soft re-creation.
proc generate::query {} {
    set object [anyObject]
    set class [classOrMeta]
    oneOf {
        5 {list $object info {*}[pick {
            precedence {precedence -intrinsic} {precedence ::C*} class mixin {mixin -order} {mixin -guards}
            filter {filter -order} {filter -guards}
        }]}
        5 {list $class info {*}[pick {
            heritage superclass {superclass -closure} instmixin {instmixin -guards} instfilter {instfilter -guards}
            subclass {subclass -closure} instprocs {instmixin -closure}
        }]}
        1 {format {lsort -unique [%s info instances %s]} $class [pick {{} -closure}]}
        2 {if {$::generate::soft} call else {
            format {lsort -unique [%s info %s %s]} $class [pick {mixinof instmixinof}] [pick {{} -closure}]
        }}
        1 {format {%s info methods %s {[mf][0-9]}} $object [pick {{} -nomixins -incontext}]}
        1 {list $class info [pick {superclass subclass instmixin}] [anyClass]}
        2 {list $object [pick {istype ismixin hasclass}] [anyClass]}
        1 {list Object [pick {isobject isclass ismetaclass}] [pick [list $object $class]]}
        2 {if {[uses mixins]} call else {list $object procsearch [pick $::generate::methods]}}
        1 {list $object filtersearch [pick $::generate::filters]}
    }
}

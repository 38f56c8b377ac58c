# The model of a file, which is the same for all languages, and the changes that its commands make.
#
#   subjects    name -> {kind class language line created properties parameters ownparameters methods
#               superclass instmixin mixin instfilter filter traits ...}
#   properties  of the file itself
#   packages    provide|require -> names
#   procs       those that have a comment, and those of nsf::proc, like a subject's methods
#   facts       what other files need to know: see names.tcl
#
# The keys are XOTcl's words. A "side" is "inst" for a class's instances, and "" for the object itself.

# Begins a subject afresh, as creating an object does. The language is "xotcl" or "nx".
proc ::xotcl::xodoc::Subject {name kind class language line} {
    variable model
    Learn [list kind $name] $kind
    Learn [list language $name] $language
    Learn [list class $name] $class
    dict set model subjects $name [dict create kind $kind class $class line $line created 1]
}

# Changes a subject. One that this file did not create is listed as extended by it.
proc ::xotcl::xodoc::Set {name args} {
    variable model
    if {![dict exists $model subjects $name]} {
        dict set model subjects $name [dict create kind [Kind $name] created 0]
    }
    dict set model subjects $name {*}$args
}

proc ::xotcl::xodoc::Part {name args} {
    variable model
    Get $model subjects $name {*}$args
}

proc ::xotcl::xodoc::Unset {name args} {
    variable model
    if {[dict exists $model subjects $name {*}$args]} {dict unset model subjects $name {*}$args}
}

proc ::xotcl::xodoc::ParametersKey side {expr {$side eq "" ? "ownparameters" : "parameters"}}

proc ::xotcl::xodoc::Define {holder side name method} {
    Unset $holder [ParametersKey $side] $name accessor
    Set $holder methods [list $side $name] $method
    if {$side eq ""} {
        Learn [list answers $holder $name] 1
    } elseif {[Kind $holder] eq "metaclass" || $holder eq "::xotcl::Object"} {
        Learn [list answers * $name] 1
    } elseif {[Kind $holder] ne "class"} {
        Set $holder kind class
    }
}

# Removes a method, an accessor, or an ensemble with its submethods.
proc ::xotcl::xodoc::Undefine {holder side name} {
    Unset $holder [ParametersKey $side] $name accessor
    Unset $holder methods [list $side $name]
    if {![IsNx $holder]} return
    foreach key [dict keys [Part $holder methods]] {
        if {[lindex $key 0] eq $side && [string first "$name " [lindex $key 1]] == 0} {Unset $holder methods $key}
    }
}

# A list of parameters, each checked to be a list itself.
proc ::xotcl::xodoc::Formals word {lmap entry [ElementWords $word] {Elements $entry}}

# Defines a method that has a body. Without parameters and body, it deletes one.
proc ::xotcl::xodoc::DefineScripted {holder side name method body scope} {
    if {![llength [dict get $method formals]] && [Value $body] eq ""} {return [Undefine $holder $side $name]}
    Define $holder $side $name [dict merge [Remark $scope $body] $method]
}

# A relation is kept as a list of {name guard}. The words are a list, or an action with its arguments.
proc ::xotcl::xodoc::Relate {holder relation words namespace} {
    set old [Part $holder $relation]
    lassign [Values $words] action - position
    if {[llength $words] == 1 || $action in {assign set}} {
        set entries [lmap word [ElementWords [lindex $words end]] {Registration $relation $word $namespace}]
    } elseif {$action in {add delete guard}} {
        set entry [Registration $relation [lindex $words [expr {$action eq "delete" ? "end" : 1}]] $namespace]
        set place [lsearch -exact -index 0 $old [lindex $entry 0]]
        set entries [lsearch -all -inline -not -exact -index 0 $old [lindex $entry 0]]
        if {$action eq "add"} {
            if {![regexp {^(\d{1,9}|end)$} $position]} {set position 0}
            set entries [linsert $entries [regsub {^0+(?=.)} $position ""] $entry]
        } elseif {$action eq "guard"} {
            if {$place < 0 || [llength $words] != 3} return
            set entries [linsert $entries $place [list [lindex $entry 0] [Value [lindex $words 2]]]]
        }
    } else return
    Set $holder $relation $entries
    if {$relation eq "superclass" && [Part $holder created]} {
        set kind [expr {"metaclass" in [lmap entry $entries {Kind [lindex $entry 0]}] ? "metaclass" : "class"}]
        Set $holder kind $kind
        Learn [list kind $holder] $kind
    }
}

proc ::xotcl::xodoc::Registration {relation word namespace} {
    set name [Value $word]
    set guard ""
    if {[IsLiteral $word] && [string is list $name] && [lindex $name 1] eq "-guard"} {lassign $name name - guard}
    list [if {[string match *filter $relation]} {set name} {Resolve $name $namespace}] $guard
}

# The subjects that this file has created under a name: the object and its children.
proc ::xotcl::xodoc::Tree name {
    variable model
    if {[Part $name created] ne "1"} return
    lmap other [dict keys [dict get $model subjects]] {
        if {[string first ${name}:: ${other}::] != 0 || ![Part $other created]} continue
        set other
    }
}

# "copy", "move" and "destroy". An object stays listed if only a condition ends it, or "@" describes it.
proc ::xotcl::xodoc::Relocate {name message words scope} {
    variable model
    set tree [Tree $name]
    if {$message ne "destroy"} {
        if {![llength $words] || ![IsLiteral [lindex $words 0]]} return
        set target [Qualify [Value [lindex $words 0]] [dict get $scope namespace]]
        if {$target eq $name} return
        foreach old $tree {
            set new $target[string range $old [string length $name] end]
            set subject [dict replace [Part $old] line [Line [lindex $words 0]]]
            Subject $new [Kind $old] [Part $old class] [Fact language $old] 0
            dict set model subjects $new $subject
        }
    }
    if {$message ne "copy" && ![dict get $scope conditional]} {
        foreach old $tree {if {[Fact commented $old] eq ""} {Unset $old}}
    }
}

# What the files know of each other, and what a name stands for.
#
# A fact is one of {kind NAME}, {language NAME}, {class NAME}, {commented NAME}, {trait NAME},
# {import NAMESPACE PATTERN}, {path NAMESPACE OTHER}, {answers CLASS METHOD} and xotcl2.

namespace eval ::xotcl::xodoc {
    # Name, kind and superclass.
    variable predefinedClasses {
        ::xotcl::Object class {} ::xotcl::Class metaclass ::xotcl::Object
        ::xotcl::Attribute class {} ::xotcl::Slot class {} ::xotcl::package metaclass {}
        ::xotcl::MetaSlot metaclass {} ::nx::trait::callback class ::nx::Object
        ::nx::Object class {} ::nx::Class metaclass ::nx::Object
        ::nx::Trait metaclass ::nx::Class ::nx::MetaSlot metaclass ::nx::Class ::nx::Slot class ::nx::Object
        ::nx::ObjectParameterSlot class ::nx::Slot ::nx::VariableSlot class ::nx::ObjectParameterSlot
    }
}

# Begins a file with what all the files have told.
proc ::xotcl::xodoc::Recall known {
    variable predefinedClasses
    variable facts $known searched {} required {}
    foreach {name kind -} $predefinedClasses {
        dict set facts [list kind $name] $kind
        dict set facts [list language $name] [lindex [split $name :] 2]
    }
    foreach fact [concat [dict keys $known {import *}] [dict keys $known {path *}]] {
        dict set searched others {*}$fact {}
    }
}

proc ::xotcl::xodoc::Learn {fact value} {
    variable facts; variable model
    dict set facts $fact $value
    dict set model facts $fact $value
}

proc ::xotcl::xodoc::Fact args {
    variable facts
    Get $facts $args
}

# "object", "class", "metaclass", or "" for what no file defines.
proc ::xotcl::xodoc::Kind name {Fact kind $name}

proc ::xotcl::xodoc::IsNx name {expr {[Fact language $name] eq "nx"}}

# The file has asked for "nx", or for a version of "xotcl", which may be "".
proc ::xotcl::xodoc::Requires {language version} {
    variable required
    dict set required $language $version
    if {$language eq "xotcl" && [regexp {^2} $version]} {Learn xotcl2 1}
}

# Two XOTcls cannot share a program, so a sign of 2.4 counts for each file that names no version.
proc ::xotcl::xodoc::XotclVersion {} {
    variable required
    if {[regexp {^[01]} [Get $required xotcl]]} {return xotcl}
    expr {[Fact xotcl2] ne "" || [package provide XOTcl] eq "2.4.0" ? "xotcl2" : "xotcl"}
}

# The global namespace is "" here.
proc ::xotcl::xodoc::Qualify {name namespace} {
    regsub -all {:::+} [if {[string match ::* $name]} {set name} {string cat $namespace :: $name}] ::
}

# Notes an entry of "namespace import" or of "namespace path".
proc ::xotcl::xodoc::Search {how namespace entry} {
    variable searched
    foreach scope [list $namespace ""] {
        set fact [list $how $namespace [Qualify $entry $scope]]
        dict set searched own {*}$fact {}
        Learn $fact 1
    }
}

# What a name may stand for in a namespace, by the imports and the path of this file or of the others.
proc ::xotcl::xodoc::Candidates {name namespace whose} {
    variable searched
    set candidates [list [Qualify $name $namespace]]
    foreach pattern [lreverse [dict keys [Get $searched $whose import $namespace]]] {
        set candidate [namespace qualifiers $pattern]::$name
        if {[string match $pattern $candidate]} {lappend candidates $candidate}
    }
    foreach other [dict keys [Get $searched $whose path $namespace]] {lappend candidates [Qualify $name $other]}
    return $candidates
}

# The full name that a name stands for. What no file defines stays as it is written.
proc ::xotcl::xodoc::Resolve {name namespace} {
    variable required
    set candidates [list [Qualify $name $namespace]]
    if {![string match ::* $name]} {
        # The files of a run need not be one program, so a file's own language goes before what others import.
        set own [if {[dict size $required] == 1} {list ::[dict keys $required]::$name}]
        set candidates [concat [Candidates $name $namespace own] [Candidates $name "" own] $own \
            [Candidates $name $namespace others] [Candidates $name "" others]]
    }
    foreach candidate $candidates {
        if {[Kind $candidate] ne "" || [Fact commented $candidate] ne ""} {return $candidate}
    }
    foreach candidate [list ::xotcl::$name ::xotcl$name] {
        if {[Kind $candidate] ne ""} {return $candidate}
    }
    return $name
}

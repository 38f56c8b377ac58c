# The steps that show what objects have become. They send no message.

proc state {object} {
    return [lmap name [lsort [ask $object object::info::vars]] {
        if {[::nsf::directdispatch $object -frame object ::tcl::array::exists $name]} {
            list $name array [lsort -stride 2 [::nsf::var::get -array $object $name]]
        } else {
            list $name [::nsf::var::get -notrace $object $name]
        }
    }]
}

# The objects of the program, each with its class.
proc census {} {
    set found {}
    set waiting [list {*}[everything] {*}[info commands ::space::*]]
    while {[llength $waiting]} {
        set waiting [lassign $waiting object]
        if {![::nsf::object::exists $object] || [::nsf::object::property $object slotcontainer]} continue
        lappend found $object [ask $object object::info::class]
        lappend waiting {*}[lsort [ask $object object::info::children]]
    }
    return $found
}

# "most predefined methods are scripts", so only the program's own methods show their definitions.
proc describeMethods {object side {ensemble {}}} {
    set question [list ask $object ${side}::info::method]
    set names [if {$ensemble eq ""} {
        ask $object ${side}::info::methods -callprotection all
    } else {
        {*}$question submethods $ensemble
    }]
    # nsf 2.3 lists the containers of slots too.
    return [lmap name [lsort [lsearch -all -inline -not $names *slot]] {
        set path [list {*}$ensemble $name]
        if {$path in {e {e c}} && [llength [{*}$question submethods $path]]} {
            describeMethods $object $side $path
        } else {
            set aspect [expr {[regexp {^([maf]\d$|e|init|destroy)} $path] ? "definition" : "type"}]
            list $path [{*}$question $aspect $path]
        }
    }]
}

proc describeSlot {slot} {
    set settings {name domain default type multiplicity required accessor configurable trace per-object}
    set values [lsearch -all -inline -index 0 -regexp [state $slot] ^([join $settings |])$]
    # "a slot's configurable is false in an object and 0 in its copy".
    set values [string map {{configurable false} {configurable 0}} $values]
    set refinements [lmap name [lsort [ask $slot object::info::methods]] {
        if {[string match *note* [ask $slot object::info::method body $name]]} {set name} else continue
    }]
    note slot $slot [ask $slot object::info::class] $values $refinements
}

# Notes all about an object and its children, a line for each aspect.
proc describe {object} {
    note object $object [ask $object object::info::class] [lmap property {
        initialized keepcallerself perobjectdispatch
    } {::nsf::object::property $object $property}]
    note variables [state $object]
    note traces [lmap name {p q r s} {
        if {[ask $object object::info::vars $name] eq ""} continue
        set traces [::nsf::directdispatch $object -frame object ::trace info variable $name]
        lsearch -all -inline -regexp $traces {noteTrace| m1}
    }]
    note checks [::nsf::method::assertion $object check]
    foreach side [list object {*}[if {[::nsf::is class $object]} {list class}]] {
        note $side-methods [describeMethods $object $side]
        foreach kind {mixin filter} {note $side-$kind [::nsf::relation::get $object $side-$kind]}
        note $side-invar [::nsf::method::assertion $object $side-invar]
        foreach slot [lsort [ask $object ${side}::info::slotobjects]] {describeSlot $slot}
    }
    if {[::nsf::is class $object]} {note superclasses [::nsf::relation::get $object superclass]}
    foreach child [lsort [ask $object object::info::children *::k?]] {describe $child}
    return
}

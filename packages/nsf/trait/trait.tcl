# nx::trait: sets of methods and variables that a class takes in as its own. See docs/nx-packages.md.

package require nx

namespace eval ::nx::trait {
    variable verbosity off

    proc report line {
        variable verbosity
        if {$verbosity} {puts stderr $line}
    }

    # The trait of a name, given the command that it is to the caller. A package of that name may bring it.
    proc find {name found} {
        if {![::nsf::object::exists $found]} {
            set package [string trimleft $name :]
            set found ::$package
            if {![::nsf::object::exists $found]} {
                try {package require $package} trap {TCL PACKAGE UNFOUND} {} {}
            }
        }
        if {![::nsf::is object,type=::nx::Trait $found]} {
            throw {NX TRAIT UNKNOWN} "cannot require trait $name, trait unknown"
        }
        return $found
    }

    # Those of the names that are neither the name nor the whole path of a public method of the class's instances.
    proc missing {names class} {
        set rest {}
        foreach name $names {
            set pattern [string map {\\ \\\\ * \\* ? \\? [ \\[} $name]
            if {$name ni $rest && $name ni [$class info methods -closure -- $pattern]
                && $name ni [$class info methods -closure -path -- $pattern]} {
                lappend rest $name
            }
        }
        return $rest
    }

    proc add {class trait nameMap} {
        foreach path [$trait info methods -callprotection all -path] {
            set name [if {[dict exists $nameMap $path]} {dict get $nameMap $path} {set path}]
            report "...trait: $class public alias $name"
            $class public alias $name [$trait info method definitionhandle $path]
        }
        foreach slot [$trait info variables] {
            set definition [lrange [$trait info variable definition $slot] 1 end]
            report "...trait: $class $definition"
            $class {*}$definition
        }
    }
}

::nx::configure public object method trait-verbosity {onoff:boolean,optional} {
    if {[info exists onoff]} {set ::nx::trait::verbosity $onoff}
    return $::nx::trait::verbosity
}

::nx::Class create ::nx::Trait -superclasses ::nx::Class {
    :property package
    :property {requiredMethods:0..n {}}
    :property {requiredVariables:0..n {}}

    ::nsf::method::setter [::nsf::self] requiredMethods:0..n
    ::nsf::method::setter [::nsf::self] requiredVariables:0..n
}

::nx::Class public method "require trait" {traitName {nameMap ""}} {
    set class [::nsf::self]
    ::nx::trait::report "trait: $class requires $traitName"
    if {[catch {dict size $nameMap}]} {throw {NX TRAIT MAP} "list must have an even number of elements"}
    set trait [::nx::trait::find $traitName [:uplevel [list ::namespace which -command $traitName]]]
    if {$trait eq $class} {throw {NX TRAIT SELF} "trait $traitName cannot require itself"}

    # A trait passes on to its own users what it cannot supply.
    if {[:info has type ::nx::Trait]} {
        ::nx::trait::add $class $trait $nameMap
        set :requiredMethods [::nx::trait::missing \
            [lsort [list {*}${:requiredMethods} {*}[$trait cget -requiredMethods]]] $class]
        return
    }
    foreach method [::nx::trait::missing [$trait cget -requiredMethods] $class] {
        throw {NX TRAIT REQUIRED} "trait $traitName requires $method, which is not defined for $class"
    }
    ::nx::trait::add $class $trait $nameMap
}

package provide nx::trait 0.4

# The lesser objects of XOTcl 1.6.

# The default parameter class. Its procs are the options of old "parameter" definitions.
::xotcl::Class create ::xotcl::Class::Parameter -superclass ::xotcl::Class
::xotcl::alias ::xotcl::Class::Parameter searchDefaults -per-object ::xotcl::core::searchDefaults

::xotcl::Class::Parameter instproc mkParameter {obj name args} {
    if {[$obj exists $name]} {
        [$obj set $name] configure {*}$args
    } else {
        $obj set $name [::xotcl::my new -childof $obj {*}$args]
    }
}

::xotcl::Class::Parameter instproc getParameter {obj name args} {$obj set $name}

::xotcl::Class::Parameter proc default val {::xotcl::my set default $val}
::xotcl::Class::Parameter proc setter x {::xotcl::my set setter $x}
::xotcl::Class::Parameter proc getter x {::xotcl::my set getter $x}
::xotcl::Class::Parameter proc access obj {::xotcl::my set access $obj}
::xotcl::Class::Parameter proc values {param args} {::xotcl::my set values [concat $param $args]}
::xotcl::Class::Parameter proc Class {param args} {::xotcl::my set maker [list $param {*}$args]}

# Defines an entry of "parameter" that has options. They are sent to the parameter class, whose
# procs note them in variables.
proc ::xotcl::core::oldparameter {class definition} {
    set options [lassign $definition name]
    puts stderr "deprecated parameter usage '$definition'; use '-slots {Attribute ...}' instead"
    set helper [resolve [$class info parameterclass]]
    set notes {default setter getter access values maker}
    $helper unset -nocomplain {*}$notes
    $helper configure -set name $name -set cl $class
    $helper configure {*}$options
    lassign {set set ::xotcl::my} setter getter access
    foreach note $notes {
        if {[$helper exists $note]} {set $note [$helper set $note]}
    }
    $helper unset -nocomplain name cl {*}$notes

    if {[info exists default]} {$class set __defaults($name) $default}
    set get [list $access $getter $name]
    set set "[list $access $setter $name] {*}\$args"
    if {[info exists maker]} {
        set arguments [lassign $maker maker]
        set set "[list ::xotcl::my set $name] \[[list $maker new -childof] \[::xotcl::self\] $arguments {*}\$args\]"
    }
    if {[info exists values]} {
        $class instinvar [list {*}[$class info instinvar] \
            "!\[[list ::xotcl::my exists $name]\] || \[$get\] in \[::list [list {*}$values]\]"]
    }
    $class instproc $name args [list ::if {[::llength $args]} $set $get]
}

# An instmixin of Class that makes "new" create children of one object.
::xotcl::Class create ::xotcl::ScopedNew -superclass ::xotcl::Class
::xotcl::ScopedNew instparametercmd inobject
::xotcl::ScopedNew instparametercmd withclass
::xotcl::ScopedNew set __defaults(withclass) ::xotcl::Object

::xotcl::ScopedNew instproc init {} {
    my instproc new args {
        set scope [::xotcl::self class]
        set parent [$scope inobject]
        if {![::xotcl::my isobject $parent]} {[$scope withclass] create $parent}
        if {[lindex $args 0] eq "-childof"} {::xotcl::next} {::xotcl::next -childof $parent {*}$args}
    }
}

::xotcl::Class create ::xotcl::Object::CopyHandler -parameter {{targetList ""} {dest ""} objLength}

::xotcl::Object::CopyHandler instproc copy {obj dest} {
    ::xotcl::my dest [::xotcl::__qualify $dest]
    ::xotcl::core::rehomeSlots [::xotcl::core::copy $obj [::xotcl::my dest]]
}

# Packages as objects.
::xotcl::Class create ::xotcl::package -superclass ::xotcl::Class \
    -parameter {provide {version 1.0} {autoexport {}} {export {}}}
::xotcl::package set verbose 0

::xotcl::package proc unknown args {uplevel 1 [list ::package {*}$args]}
::xotcl::package proc verbose value {my set verbose $value}

::xotcl::package proc create {name args} {
    set name [__qualify $name]
    namespace eval [namespace qualifiers $name] {}
    next $name {*}$args
}

::xotcl::package proc extend {name args} {
    my require $name
    [core::resolve $name] configure {*}$args
}

::xotcl::package proc present args {::package present {*}$args}

::xotcl::package proc require args {
    if {[my set verbose] && [catch {::package present {*}$args}]} {puts stderr "... loading $args"}
    uplevel #0 [list ::package require {*}$args]
}

::xotcl::package proc import {{-into ::} pkg} {
    my require $pkg
    set source ::[string trimleft $pkg :]
    namespace eval [__qualify $into] [list ::namespace import ${source}::*]
}

::xotcl::package instproc contains script {
    ::package provide [if {[my exists provide]} {my provide} {self}] [my version]
    my requireNamespace
    namespace eval [self] {::namespace import ::xotcl::*}
    namespace eval [self] $script
    namespace eval [self] [list ::namespace export {*}[my export] {*}[my autoexport]]
    foreach name [my autoexport] {namespace eval :: [list ::namespace import [self]::$name]}
}

::xotcl::Class instproc uses list {
    my requireNamespace
    foreach package $list {::xotcl::package import -into [self] $package}
}

# Autoloading of objects.
::xotcl::Object create ::xotcl::config

::xotcl::config proc load {obj file} {
    uplevel #0 [list source $file]
}

::xotcl::config proc mkindex {meta dir args} {
    set count 0
    set index "# Tcl autoload index file, version 2.0\n"
    foreach file [lsort [glob -nocomplain -tails -directory $dir -- {*}[expr {[llength $args] ? $args : "*.xotcl"}]]] {
        set channel [open [file join $dir $file]]
        try {set lines [split [read $channel] \n]} finally {close $channel}
        foreach line $lines {
            if {![regexp {^(\S+)\s+(?:create\s+)?([\w:][^\s;]*)} $line -> creator name]} continue
            if {$creator ni $meta || [::xotcl::Class info methods $name] ne ""} continue
            append index "[list set auto_index($name)] \[list ::xotcl::config load [list $name]" \
                " \[file join \$dir [list $file]\]\]\n"
            incr count
        }
    }
    set channel [open [file join $dir tclIndex] w]
    try {puts -nonewline $channel $index} finally {close $channel}
    return "$count objects, 0 methods"
}

::xotcl::Object create ::xotcl::rcs
::xotcl::rcs proc date string {lrange $string 1 end-1}
::xotcl::rcs proc version string {lindex $string 2}

proc ::xotcl::tmpdir {} {
    foreach name {TMPDIR TEMP TMP} {
        if {![info exists ::env($name)]} continue
        if {[file isdirectory $::env($name)] && [file writable $::env($name)]} {return $::env($name)}
    }
    return /tmp
}

# Packages as objects, and what else serves the loading of programs.

::xotcl::Class create ::xotcl::package -superclass ::xotcl::Class \
    -parameter {provide {version 1.0} {autoexport {}} {export {}}}
::xotcl::package set verbose 0

::xotcl::package proc unknown args {uplevel 1 [list ::package {*}$args]}
::xotcl::package proc verbose value {my set verbose $value}

::xotcl::package proc create {name args} {
    set name [__qualify $name]
    namespace eval [namespace qualifiers $name]:: {}
    next $name {*}$args
}

::xotcl::package proc extend {name args} {
    my require $name
    [core::resolve $name] configure {*}$args
}

::xotcl::package proc present args {::package present {*}$args}

::xotcl::package proc require args {
    set report [expr {[my set verbose] && [catch {::package present {*}$args}]}]
    set version [uplevel #0 [list ::package require {*}$args]]
    if {$report} {
        set name [lindex $args [expr {[lindex $args 0] eq "-exact"}]]
        puts stderr "... $name $version loaded from '[lindex [::package ifneeded $name $version] end]'"
    }
    return $version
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
    foreach name [my export] {
        namespace eval [self]::[namespace qualifiers $name] [list ::namespace export [namespace tail $name]]
    }
    foreach name [my autoexport] {namespace eval :: [list ::namespace import [self]::$name]}
}

::xotcl::Class instproc uses list {
    my requireNamespace
    foreach package $list {
        ::xotcl::package import -into [self] $package
        puts stderr "*** using ${package}::* in [self]"
    }
}

proc ::xotcl::tmpdir {} {
    foreach name {TMPDIR TEMP TMP} {
        if {![info exists ::env($name)]} continue
        if {[file isdirectory $::env($name)] && [file writable $::env($name)]} {return $::env($name)}
    }
    return /tmp
}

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
::xotcl::Class::Parameter proc Class {param args} {::xotcl::my set maker [list {*}$param {*}$args]}

# Defines an entry of "parameter" that has more than two words. Its options are sent to the
# parameter class, whose procs note them in variables.
proc ::xotcl::core::oldparameter {class definition} {
    set options [lassign $definition name]
    if {[regexp {^\S+\s+([\[$].*)} [string trim $definition] -> default]} {
        return [parameter $class [list [list $name $default]]]
    }
    puts stderr "deprecated parameter usage '$definition'; use '-slots {Attribute ...}' instead"
    set noted [parameterOptions $class $name $options]
    dict with noted {}
    if {[dict exists $noted default]} {$class set __defaults($name) $default}
    foreach {note fallback} {setter set getter set access ::xotcl::my} {
        if {![dict exists $noted $note]} {set $note $fallback}
    }
    set get [list $access $getter $name]
    set set "[list $access $setter $name] {*}\$args"
    if {[dict exists $noted maker]} {
        set arguments [lassign $maker maker]
        set set "[list ::xotcl::my set $name] \[[list $maker new -childof] \[::xotcl::self\] $arguments {*}\$args\]"
    }
    if {[dict exists $noted values]} {
        $class instinvar [list {*}[$class info instinvar] \
            "!\[[list ::xotcl::my exists $name]\] || \[$get\] in \[::list [list {*}$values]\]"]
    }
    if {![dict size [dict remove $noted default values]]} {return [$class instparametercmd $name]}
    $class instproc $name args [list ::if {[::llength $args]} $set $get]
}

# Procs are not inherited, so the default parameter class takes the options that another lacks.
proc ::xotcl::core::parameterOptions {class name options} {
    set groups {}
    foreach word $options {
        if {[regexp {^-[[:alpha:]]} $word]} {
            lappend groups [list $word]
        } elseif {[llength $groups]} {
            lset groups end end+1 $word
        }
    }
    set noted {}
    foreach group $groups {
        set method [string range [lindex $group 0 0] 1 end]
        set helper [$class info parameterclass]
        if {![$class isobject $helper] || [$helper procsearch $method] eq ""} {
            set helper ::xotcl::Class::Parameter
        }
        set notes {default setter getter access values maker}
        $helper unset -nocomplain {*}$notes
        $helper set name $name
        $helper set cl $class
        $helper configure {*}$group
        foreach note $notes {
            if {[$helper exists $note]} {dict set noted $note [$helper set $note]}
        }
    }
    return $noted
}

# An instmixin of Class that makes "new" create children of one object.
::xotcl::Class create ::xotcl::ScopedNew -superclass ::xotcl::Class
::xotcl::ScopedNew instparametercmd inobject
::xotcl::ScopedNew instparametercmd withclass
::xotcl::ScopedNew set __defaults(withclass) ::xotcl::Object

::xotcl::ScopedNew instproc init {} {
    my instproc new args {
        # The innermost "contains" has added the last of these mixins.
        foreach mixin [::xotcl::my info precedence] {
            if {[$mixin istype ::xotcl::ScopedNew]} {set scope $mixin}
        }
        set parent [$scope inobject]
        if {![::xotcl::my isobject $parent]} {[$scope withclass] create $parent}
        if {[lindex $args 0] eq "-childof"} {::xotcl::next} {::xotcl::next -childof $parent {*}$args}
    }
}

::xotcl::Class create ::xotcl::Object::CopyHandler -parameter {{targetList ""} {dest ""} objLength}

::xotcl::Object::CopyHandler instproc copy {obj dest} {
    ::xotcl::my dest [::xotcl::core::globalName $dest]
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

# Autoloading of objects.
::xotcl::Object create ::xotcl::config

::xotcl::config proc load {obj file} {
    uplevel #0 [list source $file]
}

# Evaluates a script in the caller, with the open file in its variable "channel".
proc ::xotcl::core::withFile {name mode script} {
    upvar 1 channel channel
    set channel [open $name $mode]
    catch {uplevel 1 $script} result options
    close $channel
    return -options $options $result
}

::xotcl::config proc mkindex {meta dir args} {
    lassign {0 0} objects methods
    set index "# Tcl autoload index file, version 2.0\n"
    foreach file [lsort [glob -nocomplain -tails -directory $dir -- {*}[expr {[llength $args] ? $args : "*.xotcl"}]]] {
        foreach line [split [core::withFile [file join $dir $file] r {read $channel}] \n] {
            if {[regexp {^\s*([\w:]\S*)\s+((?:inst)?proc)\s+(\S+)} $line -> holder kind method]} {
                set name "$holder $kind $method"
                set loader source
                incr methods
            } elseif {[regexp {^\s*(\S+)\s+(?:create\s+)?([\w:][^\s;]*)} $line -> creator name]
                    && $creator in $meta && [::xotcl::Class procsearch $name] eq ""} {
                set loader [list ::xotcl::config load $name]
                incr objects
            } else continue
            append index "[list set auto_index($name)] \[list $loader \[file join \$dir [list $file]\]\]\n"
        }
    }
    core::withFile [file join $dir tclIndex] w {puts -nonewline $channel $index}
    return "$objects objects, $methods methods"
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

# The parameter class, and the options that entries of "parameter" took before there were slots.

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

# Slots: objects that manage an attribute or a relation of other objects. The methods here are the
# ones that programs refine; they leave the work to built-ins.

::xotcl::Class create ::xotcl::MetaSlot
::xotcl::setrelation ::xotcl::MetaSlot superclass ::xotcl::Class

::xotcl::MetaSlot instproc new args {
    set owner [self callingobject]
    if {$owner eq "" || [lindex $args 0] eq "-childof"} {return [next]}
    if {![my isobject ${owner}::slot]} {::xotcl::Object create ${owner}::slot}
    next -childof ${owner}::slot {*}$args
}

::apply {{} {
    foreach {class superclass settings defaults} {
        Slot Object {
            name domain manager defaultmethods multivalued per-object default type initcmd valuecmd valuechangedcmd
        } {
            name {[::namespace tail [::xotcl::self]]}
            domain {[::xotcl::core::domainOf [::xotcl::self]]}
            manager {[::xotcl::self]}
            defaultmethods {get assign}
            multivalued false
            per-object false
        }
        InfoSlot Slot elementtype {elementtype ::xotcl::Class multivalued true}
        InterceptorSlot InfoSlot {} {}
        Attribute Slot {default initcmd valuecmd valuechangedcmd value_check} {value_check once}
    } {
        set class [MetaSlot create ::xotcl::$class]
        setrelation $class superclass ::xotcl::$superclass
        foreach name $settings {$class instparametercmd $name}
        if {$defaults ne ""} {$class array set __defaults $defaults}
    }
    foreach name {get assign} {alias Slot $name ::xotcl::setinstvar}
    foreach name {assign set} {alias InterceptorSlot $name ::xotcl::setrelation}

    # The system slots are filled in directly, which spares every load the compilation of "init".
    foreach {domain name kind elementtype} {
        ::xotcl::Object class InfoSlot ::xotcl::Class
        ::xotcl::Object mixin InterceptorSlot ::xotcl::Class
        ::xotcl::Object filter InterceptorSlot {}
        ::xotcl::Class superclass InfoSlot ::xotcl::Class
        ::xotcl::Class instmixin InterceptorSlot ::xotcl::Class
        ::xotcl::Class instfilter InterceptorSlot {}
    } {
        namespace eval ${domain}::slot {}
        set slot [$kind alloc ${domain}::slot::$name]
        $slot configure -name $name -domain $domain -manager $slot -elementtype $elementtype
        core::searchDefaults $slot
        if {$kind eq "InfoSlot"} {alias $slot assign ::xotcl::setrelation}
        $domain instforward $name -default {get assign} $slot %1 %self %proc
    }
} ::xotcl}

::xotcl::Class instforward slots %self contains -object {%::xotcl::my subst {[::xotcl::self]::slot}}

::xotcl::Slot instproc init {} {
    my instvar name domain manager
    core::attach $name $domain $manager
}
::xotcl::Slot instproc unknown {method args} {core::refuse $method}

::xotcl::Slot instproc add {obj prop value {pos 0}} {
    if {![my multivalued]} {core::refuseAdd $obj $prop}
    $obj set $prop [linsert [if {[$obj exists $prop]} {$obj set $prop}] $pos $value]
}
::xotcl::Slot instproc delete {-nocomplain:switch obj prop value} {
    $obj set $prop [core::without [$obj set $prop] $value $nocomplain $obj $prop]
}

::xotcl::InfoSlot instproc get {obj prop} {$obj info $prop}
::xotcl::InfoSlot instproc add {obj prop value {pos 0}} {
    if {![my multivalued]} {core::refuseAdd $obj $prop}
    $obj $prop [linsert [$obj info $prop] $pos $value]
}
::xotcl::InfoSlot instproc delete {-nocomplain:switch obj prop value} {
    set entries [core::withGuards $obj $prop [$obj info $prop]]
    if {[my elementtype] ne ""} {set value [core::entryFor $value $nocomplain]}
    $obj $prop [core::without $entries $value $nocomplain $obj $prop true]
}
::xotcl::InterceptorSlot instproc add {obj prop value {pos 0}} {
    if {![my multivalued]} {core::refuseAdd $obj $prop}
    $obj $prop [linsert [$obj info $prop -guards] $pos $value]
}

::xotcl::Attribute instproc init {} {
    my instvar domain name
    next
    core::declare $domain $name
}
::xotcl::Attribute instproc destroy {} {
    core::retract
    next
}
::xotcl::Attribute instproc mk_type_checker {} {core::typeScript}

# The variable has a name of its own, because XOTcl 1.6 programs give their own slot classes a
# parameter "required" that must not make "create" fail.
::xotcl::Attribute instproc required {value:boolean,optional} {
    if {[info exists value]} {return [my set __required $value]}
    expr {[my exists __required] ? [my set __required] : "false"}
}

# The traces use the slot's name for the variable: "var" may be an alias made by "instvar".
::xotcl::Attribute instproc __default_from_cmd {obj cmd var sub op} {
    set var [setinstvar [self] name]
    $obj trace remove variable $var $op [list [self] [self proc] $obj $cmd]
    $obj set $var [$obj eval $cmd]
}
::xotcl::Attribute instproc __value_from_cmd {obj cmd var sub op} {$obj set [setinstvar [self] name] [$obj eval $cmd]}
::xotcl::Attribute instproc __value_changed_cmd {obj cmd var sub op} {
    set var [setinstvar [self] name]
    eval $cmd
}

# These run only where a program would notice; elsewhere a native guard does the same.
::xotcl::Attribute instproc check_single_value {{-keep_old_value:boolean true} value predicate type obj var} {
    if $predicate {
        if {$keep_old_value} {$obj set __oldvalue($var) [setinstvar $obj $var]}
        return
    }
    if {[$obj exists __oldvalue($var)]} {$obj set $var [$obj set __oldvalue($var)]} {core::clearValue $obj $var}
    error "$value is not of type $type" {} {XOTCL SLOT TYPE}
}
::xotcl::Attribute instproc check_multiple_values {values predicate type obj var} {
    foreach value $values {my check_single_value -keep_old_value false -- $value $predicate $type $obj $var}
    $obj set __oldvalue($var) $values
}

::xotcl::Class create ::xotcl::Slot::Nocheck
::xotcl::Slot::Nocheck instproc check_single_value args {}
::xotcl::Slot::Nocheck instproc check_multiple_values args {}
::xotcl::Slot::Nocheck instproc mk_type_checker args {}

::xotcl::Class create ::xotcl::Slot::Optimizer
::xotcl::Slot::Optimizer instproc optimize {} {::xotcl::core::optimize}
::xotcl::Slot::Optimizer instproc init args {::xotcl::next; ::xotcl::my optimize}
::xotcl::Slot::Optimizer instproc proc args {
    ::xotcl::next
    if {[lindex $args 0] in {get assign}} {::xotcl::my optimize}
}
::xotcl::Slot::Optimizer instproc forward args {
    ::xotcl::next
    if {[lindex $args 0] in {get assign}} {::xotcl::my optimize}
}
::xotcl::setrelation ::xotcl::Slot instmixin ::xotcl::Slot::Optimizer

# Slots: objects that manage an attribute or a relation of other objects.

::xotcl::Class create ::xotcl::MetaSlot
::xotcl::setrelation ::xotcl::MetaSlot superclass ::xotcl::Class

::xotcl::MetaSlot instproc new args {
    set owner [self callingobject]
    if {$owner eq "" || [lindex $args 0] eq "-childof"} {return [next]}
    if {![my isobject ${owner}::slot]} {::xotcl::Object create ${owner}::slot}
    next -childof ${owner}::slot {*}$args
}

::xotcl::MetaSlot create ::xotcl::Slot
::xotcl::MetaSlot create ::xotcl::InfoSlot
::xotcl::MetaSlot create ::xotcl::InterceptorSlot
::xotcl::MetaSlot create ::xotcl::Attribute
::xotcl::setrelation ::xotcl::InfoSlot superclass ::xotcl::Slot
::xotcl::setrelation ::xotcl::InterceptorSlot superclass ::xotcl::InfoSlot
::xotcl::setrelation ::xotcl::Attribute superclass ::xotcl::Slot

::xotcl::Slot array set __defaults {
    name {[::namespace tail [::xotcl::self]]}
    domain {[::xotcl::core::domainOf [::xotcl::self]]}
    manager {[::xotcl::self]}
    defaultmethods {get assign}
    multivalued false
    per-object false
}
::xotcl::InfoSlot array set __defaults {elementtype ::xotcl::Class multivalued true}
::xotcl::Attribute array set __defaults {value_check once}

proc ::xotcl::core::domainOf slot {
    set container [namespace qualifiers $slot]
    if {[namespace tail $container] eq "slot"} {namespace qualifiers $container}
}

::xotcl::alias ::xotcl::Slot get ::xotcl::setinstvar
::xotcl::alias ::xotcl::Slot assign ::xotcl::setinstvar

::xotcl::Slot instproc init {} {
    my instvar name domain manager
    if {$domain eq ""} return
    $domain [core::sideOf [self]]forward $name -default [$manager defaultmethods] $manager %1 %self %proc
}

# The prefix of the methods with which a slot's domain defines its accessor.
proc ::xotcl::core::sideOf slot {
    if {![$slot per-object] && [$slot isclass [$slot domain]]} {return inst}
}

::xotcl::Slot instproc add {obj prop value {pos 0}} {
    core::requireMultivalued [self] $obj $prop
    $obj set $prop [linsert [if {[$obj exists $prop]} {$obj set $prop}] $pos $value]
}

::xotcl::Slot instproc delete {-nocomplain:switch obj prop value} {
    $obj set $prop [core::without [$obj set $prop] $value $nocomplain $obj $prop]
}

::xotcl::Slot instproc unknown {method args} {
    set own {}
    foreach name [my info methods] {
        if {[::xotcl::Object info methods $name] eq "" && ![string match __* $name]} {lappend own $name}
    }
    error "Method '$method' unknown for slot [self]; valid are: {[lsort $own]}" {} [list XOTCL LOOKUP METHOD $method]
}

proc ::xotcl::core::requireMultivalued {slot obj prop} {
    if {![$slot multivalued]} {
        error "Property $prop of [$slot domain]->$obj ist not multivalued" {} {XOTCL SLOT}
    }
}

# A list without one value, or without all that match a pattern. Entries may have guards.
proc ::xotcl::core::without {entries value nocomplain obj prop {guarded 0}} {
    set names {}
    foreach entry $entries {
        if {$guarded && [string is list $entry] && [lindex $entry 1] eq "-guard"} {set entry [lindex $entry 0]}
        lappend names $entry
    }
    set place [lsearch -exact $names $value]
    if {$place >= 0} {return [lreplace $entries $place $place]}
    if {[regexp {[*\[]} $value]} {
        set kept {}
        foreach entry $entries name $names {if {![string match $value $name]} {lappend kept $entry}}
        return $kept
    }
    if {$nocomplain} {return $entries}
    error "$value is not a $prop of $obj (valid are: $names)" {} {XOTCL SLOT}
}

::xotcl::InfoSlot instproc get {obj prop} {$obj info $prop}

::xotcl::InfoSlot instproc add {obj prop value {pos 0}} {
    core::requireMultivalued [self] $obj $prop
    $obj $prop [linsert [$obj info $prop] $pos $value]
}

::xotcl::InfoSlot instproc delete {-nocomplain:switch obj prop value} {
    if {[my elementtype] ne ""} {
        if {[my isobject $value]} {
            set value [core::resolve $value]
        } elseif {![regexp {[*\[]} $value]} {
            if {!$nocomplain} {error "$value does not appear to be an object" {} {XOTCL LOOKUP OBJECT}}
        } elseif {![string match ::* $value]} {
            set value ::$value
        }
    }
    set guarded [my istype ::xotcl::InterceptorSlot]
    set entries [$obj info $prop {*}[lrepeat $guarded -guards]]
    $obj $prop [core::without $entries $value $nocomplain $obj $prop $guarded]
}

::xotcl::alias ::xotcl::InterceptorSlot assign ::xotcl::setrelation
::xotcl::alias ::xotcl::InterceptorSlot set ::xotcl::setrelation

::xotcl::InterceptorSlot instproc add {obj prop value {pos 0}} {
    core::requireMultivalued [self] $obj $prop
    $obj $prop [linsert [$obj info $prop -guards] $pos $value]
}

::apply {{} {
    foreach name {
        name domain manager defaultmethods multivalued per-object
        default type initcmd valuecmd valuechangedcmd
    } {Slot instparametercmd $name}
    foreach name {default initcmd valuecmd valuechangedcmd value_check} {Attribute instparametercmd $name}
    InfoSlot instparametercmd elementtype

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

::xotcl::Class instforward slots %self contains -object {%::string cat [::xotcl::self] ::slot}

::xotcl::Attribute instproc init {} {
    next
    my instvar name domain default
    if {$domain eq ""} return
    set shared [expr {[core::sideOf [self]] eq "inst"}]
    if {[info exists default]} {
        if {$shared} {
            $domain set __defaults($name) $default
        } elseif {![$domain exists $name]} {
            $domain set $name $default
        }
    }
    set script [core::traceScript [self]]
    if {$shared} {
        if {$script ne ""} {$domain set __initcmds($name) $script}
        dispatch $domain ::xotcl::cmd::Class::invalidateobjectparameter
    } elseif {$script ne ""} {
        $domain eval $script
    }
}

::xotcl::Attribute instproc destroy {} {
    if {[my exists domain] && [my isclass [my set domain]]} {
        dispatch [my set domain] ::xotcl::cmd::Class::invalidateobjectparameter
    }
    next
}

# The variable has a name of its own, because XOTcl 1.6 programs give their own slot classes a
# parameter "required" that must not make "create" fail.
::xotcl::Attribute instproc required {value:boolean,optional} {
    if {[info exists value]} {return [my set __required $value]}
    expr {[my exists __required] ? [my set __required] : "false"}
}

# The script that puts a slot's traces on an object's variable.
proc ::xotcl::core::traceScript slot {
    set script ""
    if {[$slot exists default]} {
        # A default rules out the two commands that compute the value.
    } elseif {[$slot exists initcmd]} {
        append script [traceCommand $slot read __default_from_cmd [$slot initcmd]]
    } elseif {[$slot exists valuecmd]} {
        append script [traceCommand $slot read __value_from_cmd [$slot valuecmd]]
    }
    if {[$slot exists valuechangedcmd]} {
        append script [traceCommand $slot write __value_changed_cmd [$slot valuechangedcmd]]
    }
    append script [$slot mk_type_checker]
}

proc ::xotcl::core::traceCommand {slot operation method command} {
    set prefix [list ::xotcl::my trace add variable [$slot name] $operation]
    return "$prefix \[::list [list $slot $method] \[::xotcl::self\] [list $command]\]\n"
}

# Points copied slots, and what their domains have from them, away from the originals.
proc ::xotcl::core::rehomeSlots pairs {
    foreach {original slot} $pairs {
        if {![::xotcl::Object isobject $slot] || ![$slot istype ::xotcl::Slot]} continue
        set domain [$slot domain [domainOf $slot]]
        set name [$slot name]
        set side [sideOf $slot]
        if {[$slot manager] eq $original} {$slot manager $slot}
        set forwarder [$domain info ${side}forward -definition $name]
        set place [lsearch -exact $forwarder $original]
        if {$place >= 0} {$domain ${side}forward $name {*}[lreplace $forwarder $place $place $slot]}
        if {[$slot istype ::xotcl::Attribute] && [$domain exists __initcmds($name)]} {
            $domain set __initcmds($name) [traceScript $slot]
        }
    }
}

# The traces use the slot's name for the variable: "var" may be an alias made by "instvar".
::xotcl::Attribute instproc __default_from_cmd {obj cmd var sub op} {
    set var [my name]
    $obj trace remove variable $var $op [list [self] [self proc] $obj $cmd]
    $obj set $var [$obj eval $cmd]
}

::xotcl::Attribute instproc __value_from_cmd {obj cmd var sub op} {
    $obj set [my name] [$obj eval $cmd]
}

::xotcl::Attribute instproc __value_changed_cmd {obj cmd var sub op} {
    set var [my name]
    eval $cmd
}

::xotcl::Attribute instproc mk_type_checker {} {
    if {![my exists type]} return
    my instvar type name
    if {[my isclass $type]} {
        set type [core::resolve $type]
        set predicate "\[::xotcl::Object isobject \$value\] && \[\$value istype [list $type]\]"
    } elseif {[llength $type] > 1} {
        set predicate "\[$type \$value\]"
    } else {
        set predicate "\[::string is [list $type] \$value\]"
    }
    set method [expr {[my multivalued] ? "check_multiple_values" : "check_single_value"}]
    set check "::xotcl::my $method \[\$obj set \$var\] [list $predicate $type] \$obj \$var"
    return "[list ::xotcl::core::rememberValue $name]\n[core::traceCommand [self] write __value_changed_cmd $check]"
}

# Serialized classes name this command.
proc ::xotcl::core::rememberValue name {
    # Unlike "exists", this does not start an -initcmd.
    if {[::xotcl::my info vars [string map {* \\* ? \\? [ \\[ \\ \\\\} $name]] ne ""} {
        ::xotcl::my set __oldvalue($name) [::xotcl::my set $name]
    }
}

::xotcl::Attribute instproc check_single_value {{-keep_old_value:boolean true} value predicate type obj var} {
    if $predicate {
        if {$keep_old_value} {$obj set __oldvalue($var) [$obj set $var]}
        return
    }
    if {[$obj exists __oldvalue($var)]} {
        $obj set $var [$obj set __oldvalue($var)]
    } else {
        # Unsetting would end the check along with the value.
        set traces [$obj trace info variable $var]
        $obj unset -nocomplain $var
        foreach trace [lreverse $traces] {$obj trace add variable $var {*}$trace}
    }
    error "$value is not of type $type" {} {XOTCL SLOT TYPE}
}

::xotcl::Attribute instproc check_multiple_values {values predicate type obj var} {
    foreach value $values {
        my check_single_value -keep_old_value false -- $value $predicate $type $obj $var
    }
    $obj set __oldvalue($var) $values
}

::xotcl::Class create ::xotcl::Slot::Nocheck
::xotcl::Slot::Nocheck instproc check_single_value args {}
::xotcl::Slot::Nocheck instproc check_multiple_values args {}
::xotcl::Slot::Nocheck instproc mk_type_checker args {}

::xotcl::Class create ::xotcl::Slot::Optimizer

::xotcl::Slot::Optimizer instproc init args {
    ::xotcl::next
    ::xotcl::my optimize
}

::xotcl::Slot::Optimizer instproc proc args {
    ::xotcl::next
    if {[lindex $args 0] in {get assign}} {::xotcl::my optimize}
}

::xotcl::Slot::Optimizer instproc forward args {
    ::xotcl::next
    if {[lindex $args 0] in {get assign}} {::xotcl::my optimize}
}

# Replaces the forwarder of a slot that only reads and writes its variable by an accessor.
::xotcl::Slot::Optimizer instproc optimize {} {
    set slot [::xotcl::self]
    if {[$slot domain] eq "" || [$slot multivalued] || [$slot defaultmethods] ne {get assign}} return
    foreach method {get assign} {
        if {[[$slot manager] procsearch $method] ne "::xotcl::Slot instcmd $method"} return
    }
    set spec [$slot name]
    if {[$slot exists __options]} {append spec : [join [$slot set __options] ,]}
    [$slot domain] [::xotcl::core::sideOf $slot]parametercmd $spec
}

::xotcl::setrelation ::xotcl::Slot instmixin ::xotcl::Slot::Optimizer

# Why a call goes where it does.

proc ::xotcl::inspect::explain args {
    set format [TakeFormat {table list} 2 2 {explain obj method}]
    lassign $args object method
    set object [uplevel 1 [list ::xotcl::core::resolve $object]]
    set links [Links $object $method]
    set targets [lmap link $links {if {[dict get $link role] eq "filter"} continue; set link}]
    set notes [Notes $links $targets]
    if {![llength $targets]} {
        set fallback [Links $object unknown]
        if {[llength $fallback] > [llength $links]} {
            lappend links {*}$fallback
            lappend notes "No method is called \"$method\", so the message is sent again, as \"unknown\"."
        } else {
            lappend notes "No method is called \"$method\" or \"unknown\", so the call is an error."
        }
    }
    if {$format eq "list"} {return $links}
    set table [if {[llength $links]} {list [ChainTable $links]}]
    join [list [list $object $method] {*}$table {*}$notes] \n
}

# The chain that the dispatcher itself uses, as one dictionary for each link.
proc ::xotcl::inspect::Links {object message} {
    set routes [MixinRoutes $object]
    lmap link [::xotcl::core::chain $object $message] {
        lassign $link role holder kind name guard registration
        set registered {}
        if {$role eq "filter"} {
            if {![::xotcl::configure filter]} continue
            set registered [list $registration]
            lassign $registration registrar relation
            if {$relation eq "instfilter" && [dict exists $routes $registrar]} {
                lappend registered {*}[dict get $routes $registrar]
            }
        } elseif {$role eq "mixin"} {
            set registered [dict get $routes $holder]
        }
        set side [if {![string match inst* $kind]} {list -per-object}]
        dict create role $role holder $holder kind $kind name $name registered $registered \
            guard $guard protected [::xotcl::methodproperty $holder $name {*}$side protected]
    }
}

# For each mixin class of an object, the registrations that lead to it, the nearest first.
proc ::xotcl::inspect::MixinRoutes object {
    set intrinsic [::xotcl::cmd::ObjectInfo::precedence $object -intrinsic]
    set holders [list $object mixin {}]
    foreach class $intrinsic {lappend holders $class instmixin {}}
    set routes {}
    while {[llength $holders]} {
        set direct {}
        foreach {holder kind route} $holders {
            foreach mixin [Mixins $holder $kind] {
                set class [lindex $mixin 0]
                lappend direct $class [list [list $holder $kind $class] {*}$route]
            }
        }
        # A class's own registration, whose guard it obeys, counts before that of a subclass.
        set inherited {}
        foreach {class route} $direct {
            foreach ancestor [::xotcl::cmd::ClassInfo::heritage $class] {lappend inherited $ancestor $route}
        }
        set holders {}
        foreach {class route} [list {*}$direct {*}$inherited] {
            if {[dict exists $routes $class] || $class in $intrinsic} continue
            dict set routes $class $route
            lappend holders $class instmixin $route
        }
    }
    return $routes
}

proc ::xotcl::inspect::Notes {links targets} {
    set notes {}
    if {![::xotcl::configure filter]} {lappend notes "Filters are switched off."}
    if {[llength $targets] && "" ni [lmap link $targets {dict get $link guard}]} {
        lappend notes "If no guard holds, the message is sent again, as \"unknown\"."
    }
    if {[llength $targets] && [dict get [lindex $targets 0] protected]} {
        lappend notes "The first method is protected: to other senders than the object it is unknown."
    }
    return $notes
}

proc ::xotcl::inspect::ChainTable links {
    set rows {{# role method registered guard}}
    foreach link $links {
        dict with link {}
        set method [list $holder $kind $name][if {$protected} {string cat " (protected)"}]
        lappend rows [list [llength $rows] $role $method [join $registered ", through "] $guard]
    }
    Table $rows 1
}

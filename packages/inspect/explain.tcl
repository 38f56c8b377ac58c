# Why a call goes where it does.

proc ::xotcl::inspect::explain args {
    set format [TakeFormat {table list} 2 2 {explain obj method}]
    lassign $args object method
    set object [Resolve $object]
    set links [Links $object $method]
    set targets [lmap link $links {if {[dict get $link role] eq "filter"} continue; set link}]
    set notes [Notes $links $targets]
    set chain [Probe chain $object $method]
    foreach link [lsearch -all -inline -exact -index 0 $chain private] {
        lappend notes "[Shown [lrange $link 1 3]] is private, and passed over."
    }
    if {![llength $targets] && [lsearch -exact -index 0 $chain ensemble] >= 0} {
        lappend notes "\"$method\" is not the whole name of a submethod, so the call is an error."
    } elseif {![llength $targets]} {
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
    lmap link [Probe chain $object $message] {
        lassign $link role holder kind name guard protected registration property
        if {$role in {private ensemble}} continue
        set registered {}
        if {$role eq "filter"} {
            if {![Probe filtering]} continue
            set registered [list $registration]
            lassign $registration registrar relation
            if {$relation in {instfilter filters} && [dict exists $routes $registrar]} {
                lappend registered {*}[dict get $routes $registrar]
            }
        } elseif {$role eq "mixin"} {
            set registered [dict get $routes $holder]
        }
        dict create role $role holder $holder kind $kind name $name registered $registered \
            guard $guard protected $protected {*}[if {$property ne ""} {list property $property}]
    }
}

# For each mixin class of an object, the registrations that lead to it, the nearest first. Of
# several ways to a class this is the first in the dispatcher's order, whose guard it obeys.
proc ::xotcl::inspect::MixinRoutes object {
    set routes {}
    set opened {}
    set intrinsic [Fact $object classes]
    FollowMixins $object mixin {}
    foreach class $intrinsic {FollowMixins $class instmixin {}}
    dict remove $routes {*}$intrinsic
}

proc ::xotcl::inspect::FollowMixins {holder kind outer} {
    upvar 1 routes routes opened opened
    lassign [Fact $holder $kind] relation mixins
    foreach mixin $mixins {
        set registered [lindex $mixin 0]
        set route [list [list $holder $relation $registered] {*}$outer]
        # A root class is never a mixin.
        foreach class [lrange [Fact $registered ancestry] 0 end-1] {
            if {![dict exists $opened $class]} {
                dict set opened $class {}
                FollowMixins $class instmixin $route
            }
            if {![dict exists $routes $class]} {dict set routes $class $route}
        }
    }
}

proc ::xotcl::inspect::Notes {links targets} {
    set notes {}
    if {![Probe filtering]} {lappend notes "Filters are switched off."}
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
        set method [Shown [list $holder $kind $name]][if {$protected} {string cat " (protected)"}]
        if {[dict exists $link property]} {
            append method " (accessor of the [expr {[Fact $holder language] eq "nx" ? "property" : "parameter"}] [list $property])"
        }
        set route [join [lmap step $registered {Shown $step}] ", through "]
        lappend rows [list [llength $rows] $role $method $route $guard]
    }
    Table $rows 1
}

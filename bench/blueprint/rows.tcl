# What a server's threads pay for a program of the size of OpenACS: writing it as a script, and the
# time and memory of each interpreter that evaluates that and begins to work.
# tclint-disable command-args

source [file join [file dirname [info script]] $dialect.tcl]

set classCount 510
set objectCount 2240
set methodCount 4313
set procCount [expr {$hasNx ? 1508 : 0}]
set interpreters 8

# Texts differ, as a program's do. Most have a few lines, and some have dozens.
proc body {number result} {
    set lines [expr {$number % 10 == 0 ? 24 : 1 + $number % 5}]
    for {set line 0} {$line < $lines} {incr line} {
        append body "\n        # Step $line of number $number: take the next entry, unless it is empty."
        append body "\n        if {\[info exists entry$line\]} {lappend found \[string trim \$entry$line\]}"
    }
    return "$body\n        return $result\n    "
}

# Two lists in five are plain.
proc parameters number {
    set type [expr {$::hasNx ? ":integer" : ""}]
    lindex [list {} "{name$number {}}" "{-limit$type $number} -verbose:switch" \
        "-id$number$type {-kind page} -owner args" "{-mode$number read} {text {}}"] [expr {$number % 5}]
}

# XOTcl 1 has the flags in a list of their own. 1.6.8 cannot load one that begins with a default.
proc parameterLists parameters {
    set flags [lsearch -all -inline $parameters -*]
    if {$flags eq "" || ![package vsatisfies [package present XOTcl] 1]} {return [list $parameters]}
    list [linsert $flags 0 -note] [lrange $parameters [llength $flags] end]
}

proc count {} {
    set objects [xotcl::Object allinstances]
    if {[namespace which ::nx::Object] ne ""} {lappend objects {*}[nx::Object info instances -closure]}
    llength [lsearch -all $objects ::app::*]
}

# One class in ten is of NX. Every other class has three slots, which with their container are objects.
namespace eval ::app {}
for {set number 0} {$number < $classCount} {incr number} {
    set class ::app::Class$number
    set parent [expr {$number < 40 ? "" : "::app::Class[expr {$number / 40 * 10 + $number % 10}]"}]
    set slots [expr {$number % 2 ? "" : "{title$number untitled} {size$number 0} owner$number"}]
    if {$hasNx && $number % 10 == 0} {
        nx::Class create $class {*}[if {$parent ne ""} {list -superclasses $parent}]
        foreach slot $slots {$class property -accessor public $slot}
    } else {
        xotcl::Class create $class {*}[if {$parent ne ""} {list -superclass $parent}]
        if {$slots ne ""} {$class parameter $slots}
    }
}
for {set number 0} {$number < $methodCount} {incr number} {
    set definer [expr {$hasNx && $number % $classCount % 10 == 0 ? "public method" : "instproc"}]
    ::app::Class[expr {$number % $classCount}] {*}$definer method$number \
        {*}[parameterLists [parameters [expr {$number / 7}]]] [body $number $number]
}
for {set number 0} {$number < $procCount} {incr number} {
    namespace eval ::app::package[expr {$number % 100}] [list nsf::proc -ad proc$number \
        "-user_id$number:integer -quiet:boolean [parameters $number]" [body [expr {$number + $methodCount}] $number]]
}
for {set number [count]} {$number < $objectCount} {incr number} {
    set object [::app::Class[expr {$number % $classCount}] create ::app::object$number]
    foreach name {id name label state} {
        {*}[expr {$hasNx ? "nsf::var::set $object" : "$object set"}] $name "$name of $number"
    }
}

proc nanoseconds script {expr {[lindex [uplevel 1 [list time $script]] 0] * 1000.0}}
proc median values {lindex [lsort -real $values] [expr {[llength $values] / 2}]}

row serialize_all [nanoseconds {set script [Serializer all]}]

# A server evaluates its blueprint without compiling it or keeping it, as "source" does.
set channel [file tempfile blueprint]
chan configure $channel -encoding utf-8
puts $channel "package require [expr {$hasNx ? "nsf" : "XOTcl"}]\n$script"
close $channel
unset script

# A thread of OpenACS comes to use about a ninth of its methods and procedures.
for {set number 0} {$number < $methodCount} {incr number 9} {
    set instance [expr {$objectCount - 1 - ($objectCount - 1 - $number) % $classCount}]
    append firstCalls "::app::object$instance method$number\n"
    if {$number < $procCount} {append firstCalls "::app::package[expr {$number % 100}]::proc$number\n"}
}

# Tcl's search for package indexes is left out. The first two interpreters use up free memory.
set children [lmap _ [lrepeat [expr {$interpreters + 2}] {}] {interp create}]
foreach child $children {catch {$child eval {package require {no such package}}}}
try {
    foreach child $children {
        if {$child eq [lindex $children 2]} {set before [residentBytes]}
        lappend starts [nanoseconds {$child eval [list source -encoding utf-8 $blueprint]}]
        lappend firstUses [nanoseconds {$child eval $firstCalls}]
    }
} finally {
    file delete $blueprint
}
row start [median $starts]
row first_calls [median $firstUses]
row memory [expr {([residentBytes] - $before) / $interpreters}]

set found [$child eval [list apply {count {
    list [apply [list {} $count]] [::app::object2239 method199]
}} [info body count]]]
if {$hasNx} {verify [list $child eval ::app::package7::proc1507 -quiet] 1507}
if {$found ne [list $objectCount 199]} {error "the program has not arrived whole: $found"}

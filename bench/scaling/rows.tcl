# How the cost of one operation, and the memory of one thing, grow with the number of things of its kind.
# Each row is measured at two sizes, ten times apart, and printed as "NAME SIZE".
# A dialect's file gives the "wording" that replaces the words in capitals.

source [file join [file dirname [info script]] $dialect.tcl]

set small [scaled 10000]

# Each entry: what to prepare, how to create the i-th thing, and how to destroy it.
set kinds [string map $wording {
    instances  {{Class create Host} {Host create thing$i} {thing$i destroy}}
    children   {{Object create Host} {Object create Host::thing$i} {Host::thing$i destroy}}
    subclasses {{Class create Host} {Class create thing$i -superclass Host} {thing$i destroy}}
    mixin_users {{Class create Host} {Object create thing$i MIXIN Host} {thing$i destroy}}
    methods {
        {Class create Host; Host create user}
        {Host METHOD method$i {} {return 1}; user method$i}
        {Host METHOD method$i {} {}}
    }
    properties {{Class create Host} {ADD_PROPERTY} {DROP_PROPERTY}}
}]

# Freed memory would be used again, so each figure comes from a process of its own.
if {[llength $argv] > 3} {
    lassign [lrange $argv 3 end] kind count
    # These objects have a property of their own, beside as many of their class as the name says.
    if {[scan $kind own%d inherited] == 1} {
        Class create Host
        for {set i 0} {$i < $inherited} {incr i} {Host property [list p$i 1]}
        dict set kinds $kind {{} {Host create thing$i {:object property {own 1}; :cget -own}}}
    }
    lassign [dict get $kinds $kind] prepare create
    eval $prepare
    set before [residentBytes]
    repeat $count $create
    puts [expr {([residentBytes] - $before) / $count}]
    exit
}

dict for {kind steps} $kinds {
    lassign $steps prepare create destroy
    set least [expr {$kind eq "properties" ? $small / 10 : $small}]
    foreach {size count} [list small $least large [expr {10 * $least}]] {
        row [list ${kind}_memory $size] [exec [info nameofexecutable] $argv0 $group $dialect $scale $kind $count]
        eval $prepare
        row [list ${kind}_create $size] [repeat $count $create]
        row [list ${kind}_destroy $size] [repeat $count $destroy]
        Host destroy
    }
}

foreach {size kind} [expr {$dialect eq "nx" ? {small own3 large own30} : {}}] {
    row [list own_property_memory $size] [exec [info nameofexecutable] $argv0 $group $dialect $scale $kind $small]
}

# Asking for one thing by its name. Each entry: what to prepare, how to create the i-th thing, and the query.
set lookups [string map $wording {
    children    {{Object create Host} {Object create Host::thing$i} {Host info children thing$i}}
    variables   {{Object create Host} {Host SET thing$i 1} {Host info vars thing$i}}
    methods     {{Class create Host} {Host METHOD thing$i {} {return 1}} {Host info DEFINED thing$i}}
    messages    {{Class create Host; Host create Host::user} {Host METHOD thing$i {} {return 1}} {Host::user info UNDERSTOOD thing$i}}
    instances   {{Class create Host} {Host create Host::thing$i} {Host info instances -closure ::Host::thing$i}}
    subclasses  {{Class create Host} {Class create Host::thing$i -superclass Host} {Host info SUBCLASSES -closure ::Host::thing$i}}
    mixin_users {{Class create Host} {Object create Host::thing$i MIXIN Host} {Host info mixinof ::Host::thing$i}}
    slots       {{Class create Host} {ADD_PROPERTY} {Host info slots p$i}}
}]

dict for {kind steps} $lookups {
    if {$kind eq "slots" && !$listsSlots} continue
    lassign $steps prepare create query
    foreach {size count} [list small [scaled 1000] large [scaled 10000]] {
        eval $prepare
        repeat $count $create
        verify "set i 0; llength \[$query\]" 1
        row [list ${kind}_lookup $size] [tcl::mathfunc::min {*}[lmap _ {1 2 3} {repeat $count $query}]]
        Host destroy
    }
}

# The cost of each flag of a method, and of each option of an object, where a call gives all of them.
foreach {size count} {small 30 large 300} {
    lassign {} flags properties words
    for {set i 0} {$i < $count} {incr i} {
        lappend flags -word${i}_
        lappend properties [list word${i}_ 0]
        lappend words -word${i}_ $i
    }
    eval [string map $wording {Class create Host; Host METHOD take $flags {return $word1_}; PROPERTIES}]
    Host create user
    verify {user take {*}$words} 1
    verify {llength [[Host create other {*}$words] info vars]} $count
    set rounds [expr {[scaled 100000] / $count + 1}]
    foreach {name call} {
        flags             {user take {*}$::words}
        options_create    {[Host new {*}$::words] destroy}
        options_configure {user configure {*}$::words}
    } {
        row [list $name $size] [expr {[repeat $rounds $call] / $count}]
    }
    foreach object {user other Host} {$object destroy}
}

# A tower of diamonds has 2^height paths from its foot to its top.
foreach {size height} {small 3 large 30} {
    set rounds [expr {[scaled 1000] / $height + 1}]
    set perTower [repeat $rounds [string map [list HEIGHT $height {*}$wording] {
        Class create Join0
        Join0 METHOD top {} {return 1}
        for {set level 1} {$level <= HEIGHT} {incr level} {
            Class create Left$level -superclass Join[expr {$level - 1}]
            Class create Right$level -superclass Join[expr {$level - 1}]
            Class create Join$level -superclass [list Left$level Right$level]
        }
        verify {[JoinHEIGHT create foot] top} 1
        foot destroy
        for {set level HEIGHT} {$level > 0} {incr level -1} {
            foreach side {Join Left Right} {$side$level destroy}
        }
        Join0 destroy
    }]]
    row [list diamonds $size] [expr {$perTower / $height}]
}

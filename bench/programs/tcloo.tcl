# TclOO has no parameters, guards or serializer: accessors and guards are written out by hand.

for {set i 0} {$i < $shapeCount} {incr i} {
    oo::define [oo::class create Shape$i] method area {} "return $i"
    lappend shapes [Shape$i create shape$i]
}

oo::class create Level0 {method render {} {return 1}}
for {set i 1} {$i < $hierarchyDepth} {incr i} {
    oo::class create Level$i {method render {} {expr {[next] + 1}}}
    oo::define Level$i superclass Level[expr {$i - 1}]
}
oo::class create Decoration {method render {} {expr {[next] + 1}}}
oo::class create Cache {method lookup {} {return hit}}
Cache create cache
proc newPart {title} {
    set part [Level9 new]
    oo::objdefine $part method title {} [list return $title]
    oo::objdefine $part mixin Decoration
    return $part
}

proc ancestry {class} {
    concat $class {*}[lmap superclass [info class superclasses $class] {ancestry $superclass}]
}
Level9 create deep
set typeQuery {info object isa typeof deep Level0}
set classQuery {info object class deep}
set orderQuery {ancestry [info object class deep]}
set methodsQuery {info class methods Cache}

oo::class create Guarded {
    variable calls
    constructor {} {set calls 0}
    method calls {} {return $calls}
    method enter {} {return entered}
    method pass {} {return passed}
    method count args {
        if {[lindex [self target] 1] eq "enter"} {incr calls}
        next {*}$args
    }
}
oo::objdefine [Guarded create guarded] filter count

proc defineClass {name} {
    oo::class create $name {
        variable id label owner
        constructor {} {set id 0; set label none}
    }
    foreach property {id label owner} {
        oo::define $name method $property args "set $property {*}\$args"
    }
    for {set m 0} {$m < 10} {incr m} {
        oo::define $name method method$m {x} "expr {\$x + $m}"
    }
}

oo::class create Record {
    variable id tags
    constructor {number words} {set id $number; set tags $words}
    method describe {} {list $id $tags}
}
proc newRecord {name id} {Record create $name $id {a b c}}
set copyRecord {oo::copy record$i ::copy$i}

# The nodes of a formula, and a visitor that evaluates them.
oo::class create Node {
    variable kind
    method accept {visitor} {$visitor visit$kind [self]}
}
oo::class create Number {
    superclass Node
    variable kind value
    constructor {given} {set kind Number; set value $given}
    method value {} {return $value}
}
oo::class create Sum {
    superclass Node
    variable kind left right
    constructor {one other} {set kind Sum; set left $one; set right $other}
    method left {} {return $left}
    method right {} {return $right}
    destructor {$left destroy; $right destroy}
}
oo::object create evaluator
oo::objdefine evaluator {
    method visitNumber {node} {$node value}
    method visitSum {node} {expr {[[$node left] accept [self]] + [[$node right] accept [self]]}}
}
proc formula {depth} {
    if {$depth == 0} {return [Number new 16]}
    Sum new [formula [expr {$depth - 1}]] [formula [expr {$depth - 1}]]
}

# Two audited accounts, whose observer hears of each of 200 transfers.
oo::class create Account {
    variable balance observers
    constructor {opening} {set balance $opening; set observers {}}
    method balance {} {return $balance}
    method watch {observer} {lappend observers $observer}
    method book {amount {note {}}} {
        incr balance $amount
        foreach observer $observers {$observer booked [self] $amount}
    }
}
oo::class create Audited {
    variable entries
    method book args {incr entries; next {*}$args}
}
oo::class create Journal {
    variable lines
    method booked {account amount} {lappend lines [list $account $amount]}
    method size {} {llength $lines}
}
proc runLedger {} {
    set journal [Journal new]
    set accounts [lmap balance {200 0} {Account new $balance}]
    lassign $accounts from to
    foreach account $accounts {oo::objdefine $account mixin Audited; $account watch $journal}
    for {set i 0} {$i < 200} {incr i} {$from book -1 rent; $to book 1}
    set outcome [list [$to balance] [$from balance] [$journal size]]
    foreach object [list $from $to $journal] {$object destroy}
    return $outcome
}

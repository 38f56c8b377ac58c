for {set i 0} {$i < $shapeCount} {incr i} {
    [nx::Class create Shape$i] public method area {} "return $i"
    lappend shapes [Shape$i create shape$i]
}

[nx::Class create Level0] public method render {} {return 1}
for {set i 1} {$i < $hierarchyDepth} {incr i} {
    nx::Class create Level$i -superclass Level[expr {$i - 1}]
    Level$i public method render {} {expr {[next] + 1}}
}
[nx::Class create Decoration] public method render {} {expr {[next] + 1}}
[nx::Class create Cache] public method lookup {} {return hit}
Cache create cache
proc newPart {title} {
    set part [Level9 new]
    $part public object method title {} [list return $title]
    $part object mixins set Decoration
    return $part
}

Level9 create deep
set typeQuery {deep info has type Level0}
set classQuery {deep info class}
set orderQuery {deep info precedence}
set methodsQuery {Cache info methods}

nx::Class create Guarded
Guarded property {calls 0}
Guarded public method calls {} {return ${:calls}}
Guarded public method enter {} {return entered}
Guarded public method pass {} {return passed}
Guarded method count args {incr :calls; next}
Guarded create guarded
guarded object filters set {{count -guard {[current calledmethod] eq "enter"}}}

proc defineClass {name} {
    nx::Class create $name
    foreach property {{id 0} {label none} owner} {$name property -accessor public $property}
    for {set m 0} {$m < 10} {incr m} {
        $name public method method$m {x} "expr {\$x + $m}"
    }
}

nx::Class create Record {:property id; :property tags}
Record public method describe {} {list ${:id} ${:tags}}
proc newRecord {name id} {Record create $name -id $id -tags {a b c}}
set copyRecord {record$i copy ::copy$i}

package require nx::serializer
set serializeAll {::Serializer all}

nx::Class create Typed {
    foreach name {a b c d e} {:property -accessor public [list $name:integer 1]}
}
nx::Class create Tagged {:property -incremental tags:0..n}
Typed create typed
Tagged create tagged
set typedSet {typed a set 5}
set tagging {tagged tags set {}; tagged tags add a; tagged tags add b; tagged tags add c; tagged tags add d}

# The nodes of a formula, and a visitor that evaluates them.
nx::Class create Node {:public method accept {visitor} {$visitor visit${:kind} [self]}}
nx::Class create Number -superclasses Node {:property -accessor public value:integer; :variable kind Number}
nx::Class create Sum -superclasses Node {
    :property -accessor public left:object
    :property -accessor public right:object
    :variable kind Sum
    :public method destroy {} {${:left} destroy; ${:right} destroy; next}
}
nx::Object create evaluator {
    :public object method visitNumber {node} {$node value get}
    :public object method visitSum {node} {expr {[[$node left get] accept [self]] + [[$node right get] accept [self]]}}
}
proc formula {depth} {
    if {$depth == 0} {return [Number new -value 16]}
    Sum new -left [formula [expr {$depth - 1}]] -right [formula [expr {$depth - 1}]]
}

# Two audited accounts, whose observer hears of each of 200 transfers.
nx::Class create Account {
    :property {balance 0}
    :variable observers {}
    :public method watch {observer} {lappend :observers $observer}
    :public method book {-note amount} {
        incr :balance $amount
        foreach observer ${:observers} {$observer booked [self] $amount}
    }
}
nx::Class create Audited {:public method book args {incr :entries; next}}
nx::Class create Journal {
    :variable lines {}
    :public method booked {account amount} {lappend :lines [list $account $amount]}
    :public method size {} {llength ${:lines}}
}
proc runLedger {} {
    set journal [Journal new]
    set accounts [lmap balance {200 0} {Account new -balance $balance -object-mixins Audited}]
    lassign $accounts from to
    foreach account $accounts {$account watch $journal}
    for {set i 0} {$i < 200} {incr i} {$from book -note rent -1; $to book 1}
    set outcome [list [$to cget -balance] [$from cget -balance] [$journal size]]
    foreach object [list $from $to $journal] {$object destroy}
    return $outcome
}

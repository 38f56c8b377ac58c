for {set i 0} {$i < $shapeCount} {incr i} {
    Class create Shape$i -instproc area {} "return $i"
    lappend shapes [Shape$i create shape$i]
}

Class create Level0 -instproc render {} {return 1}
for {set i 1} {$i < $hierarchyDepth} {incr i} {
    Class create Level$i -superclass Level[expr {$i - 1}] -instproc render {} {expr {[next] + 1}}
}
Class create Decoration -instproc render {} {expr {[next] + 1}}
Class create Cache -instproc lookup {} {return hit}
Cache create cache
proc newPart {title} {
    set part [Level9 new]
    $part proc title {} [list return $title]
    $part mixin Decoration
    return $part
}

Level9 create deep
set typeQuery {deep istype Level0}
set classQuery {deep info class}
set orderQuery {deep info precedence}
set methodsQuery {Cache info instprocs}

Class create Guarded -parameter {{calls 0}}
Guarded instproc enter {} {return entered}
Guarded instproc pass {} {return passed}
Guarded instproc count args {my instvar calls; incr calls; next}
Guarded create guarded
guarded filter {{count -guard {[self calledproc] eq "enter"}}}

proc defineClass {name} {
    Class create $name -parameter {{id 0} {label none} owner}
    for {set m 0} {$m < 10} {incr m} {
        $name instproc method$m {x} "expr {\$x + $m}"
    }
}

Class create Record -parameter {id tags}
Record instproc describe {} {list [my id] [my tags]}
proc newRecord {name id} {Record create $name -id $id -tags {a b c}}
set copyRecord {record$i copy ::copy$i}

package require xotcl::serializer
set serializeAll {::Serializer all}

Class create Typed -slots {
    foreach name {a b c d e} {Attribute create $name -type integer -default 1}
}
Class create Tagged -slots {Attribute create tags -multivalued true}
Typed create typed
Tagged create tagged
set typedSet {typed a 5}
set tagging {tagged tags {}; tagged tags add a; tagged tags add b; tagged tags add c; tagged tags add d}

# The nodes of a formula, and a visitor that evaluates them.
Class create Node -parameter kind
Node instproc accept {visitor} {$visitor visit[my kind] [self]}
Class create Number -superclass Node -parameter {value {kind Number}}
Class create Sum -superclass Node -parameter {left right {kind Sum}}
Sum instproc destroy {} {[my left] destroy; [my right] destroy; next}
Object create evaluator
evaluator proc visitNumber {node} {$node value}
evaluator proc visitSum {node} {expr {[[$node left] accept [self]] + [[$node right] accept [self]]}}
proc formula {depth} {
    if {$depth == 0} {return [Number new -value 16]}
    Sum new -left [formula [expr {$depth - 1}]] -right [formula [expr {$depth - 1}]]
}

# Two audited accounts, whose observer hears of each of 200 transfers.
Class create Account -parameter {{balance 0} {observers {}}}
Account instproc watch {observer} {my lappend observers $observer}
Account instproc book {-note amount} {
    my incr balance $amount
    foreach observer [my observers] {$observer booked [self] $amount}
}
Class create Audited -parameter {{entries 0}}
Audited instproc book args {my incr entries; next}
Class create Journal -parameter {{lines {}}}
Journal instproc booked {account amount} {my lappend lines [list $account $amount]}
Journal instproc size {} {llength [my lines]}
proc runLedger {} {
    set journal [Journal new]
    set accounts [lmap balance {200 0} {Account new -balance $balance -mixin Audited -entries 0}]
    lassign $accounts from to
    foreach account $accounts {$account watch $journal}
    for {set i 0} {$i < 200} {incr i} {$from book -note rent -1; $to book 1}
    set outcome [list [$to balance] [$from balance] [$journal size]]
    foreach object [list $from $to $journal] {$object destroy}
    return $outcome
}

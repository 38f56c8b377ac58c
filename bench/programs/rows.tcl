# What applications do: several features at once, on many classes.
# A dialect's file defines the classes and the procedures called here.

set shapeCount 8
set hierarchyDepth 10
source [file join [file dirname [info script]] $dialect.tcl]

# One call site, eight classes in turn.
proc sumAreas {} {
    set sum 0
    foreach shape $::shapes {incr sum [$shape area]}
    return $sum
}
verify sumAreas 28
row polymorphic [expr {[repeat [scaled 20000] sumAreas] / $shapeCount}]

# A request makes three objects with methods and mixins of their own, calls through a deep
# hierarchy, calls a long-lived object of another class, and destroys what it made.
proc request {} {
    set parts [lmap part {head body foot} {newPart $part}]
    foreach part $parts {
        lappend page [$part title] [$part render] [$part render] [cache lookup]
    }
    foreach part $parts {$part destroy}
    return $page
}
verify request {head 11 11 hit body 11 11 hit foot 11 11 hit}
row request [repeat [scaled 5000] request]

# Builds a formula of 255 nodes, evaluates it four times, and destroys it.
proc evaluateFormula {} {
    set root [formula 7]
    foreach pass {1 2 3 4} {incr total [$root accept ::evaluator]}
    $root destroy
    return $total
}
verify evaluateFormula 8192
row formula [repeat [scaled 40] evaluateFormula]

# Books on accounts.
verify runLedger {200 0 400}
row ledger [repeat [scaled 100] runLedger]

callRow istype $typeQuery 1
callRow info_class $classQuery ::Level9
callRow info_order "llength \[$orderQuery\]" 11
callRow info_methods $methodsQuery lookup

# A call whose filter has a guard. TclOO has no guards: its filter tests the condition itself.
verify {guarded enter; guarded pass; guarded calls} 1
callRow guard_true {guarded enter} entered
callRow guard_false {guarded pass} passed

# Setting a slot that has a type, adding to a multivalued one, and creating an object with five typed slots.
if {[info exists typedSet]} {
    callRow typed_set $typedSet 5
    verify {catch [lreplace $::typedSet end end text]} 1
    verify $tagging {d c b a}
    row multi_add [expr {[repeat [scaled 20000] $tagging] / 4}]
    row create_typed [repeat [scaled 20000] {Typed create typed$i -a 2 -b 3}]
    repeat [scaled 20000] {typed$i destroy}
}

# Per class: three parameters and ten methods.
row define_class [repeat 500 {defineClass Model$i}]
verify {[Model499 new] method9 1} 10

# Copying, and Serializer all, per object.
set records 10000
repeat $records {newRecord record$i $i}
row copy [repeat $records $copyRecord]
verify {copy77 describe} {77 {a b c}}

if {[info exists serializeAll]} {
    repeat $records {copy$i destroy}
    repeat 500 {Model$i destroy}
    row serialize [expr {[repeat 1 "set ::image \[$serializeAll\]"] / $records}]
    verify {string match *record9999* $::image} 1
}

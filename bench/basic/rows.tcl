# Creation, calls and memory, one language feature per row.
# A dialect's file defines the classes and objects, and the commands that differ in its syntax.

source [file join [file dirname [info script]] $dialect.tcl]

if {$dialect eq "proc"} {
    callRow args0 {constant} 1
    callRow args3 {first 1 2 3} 1
    return
}

set population [scaled 50000]
if {$package ne ""} {row load $loadTime}

# Memory is measured before anything was freed that the allocator could reuse.
foreach {name creation} {mem_empty {Bare create bare$i} mem_3vars {Point create point$i}} {
    set before [residentBytes]
    repeat $population $creation
    row $name [expr {([residentBytes] - $before) / $population}]
}
if {$package ne ""} {row mem_load [loadedBytes $package]}
repeat $population {bare$i destroy; point$i destroy}

if {$dialect eq "xotcl"} {
    row alloc [repeat $population {Object alloc o$i}]
    repeat $population {o$i destroy}
}
row create [repeat $population {Bare create o$i}]
row destroy [repeat $population {o$i destroy}]
verify {info commands o0} {}
row create_var [repeat $population {Cell create o$i}]
repeat $population {o$i destroy}
row create_args [repeat $population $createWithArguments]
repeat $population {o$i destroy}
row new_destroy [repeat $population {[Cell new] destroy}]

callRow args0 {plain constant} 1
callRow args3 {plain first 1 2 3} 1
if {$dialect ne "tcloo"} {
    callRow np2 {plain options} 10
    callRow np2args3 {plain optionsFirst -low 20 -high 200 1 2 3} 1
}
callRow my {plain indirect} 1
callRow self {plain name} ::plain
callRow accessor $readByAccessor 7
callRow my_set {plain read} 7
callRow instvar {plain readLinked} 7
callRow next2 {derived first 1 2 3} 1
callRow mixin {mixed first 1 2 3} 1
callRow filter {filtered first 1 2 3} 1
callRow forward {plain delegated} 1

row tree [repeat [scaled 10] {
    set root [Tree new]
    $root grow 9
    foreach pass {1 2 3 4 5} {verify [list $root total] 1023}
    $root destroy
}]

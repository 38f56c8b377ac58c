# Creation, calls and memory, one language feature per row.
# A dialect's file defines the classes and objects, and the commands that differ in its syntax.
#
#   load, mem_load           package require, after Tcl has read its indexes; its memory in each further interpreter
#   mem_empty, mem_3vars     resident memory of an object without variables, and with three
#   alloc, create, destroy   named objects without variables
#   create_var, create_args  creation with one default; with three, two of them overridden
#   new_destroy              creation with a generated name, and destruction
#   args0, args3             a method with no and with three arguments
#   np2, np2args3            one with two non-positional parameters; with both given, and three positional ones
#   my, self                 a method that calls another; one that returns self
#   my_set, instvar          one that reads an instance variable
#   next2, mixin, filter     a call through two nexts, a mixin, a filter
#   tree                     building a tree of 1,023 objects, walking it five times, and destroying it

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

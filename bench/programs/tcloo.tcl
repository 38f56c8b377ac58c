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

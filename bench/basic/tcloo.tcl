foreach class {Bare Cell Point Base Middle Derived Mixin Tree} {oo::class create $class}

oo::define Cell variable x
oo::define Cell constructor {} {set x 1}
oo::define Point variable x y z
oo::define Point constructor {{atX 1} {atY 2}} {set x $atX; set y $atY; set z 3}
set createWithArguments {Point create o$i 4 5}

oo::define Base {
    variable value
    constructor {} {set value 7}
    method value {} {return $value}
    method constant {} {return 1}
    method first {a b c} {return $a}
    method indirect {} {my constant}
    method name {} {self}
    method read {} {set value}
    method readLinked {} {return $value}
    method through args {next {*}$args}
    forward delegated ::plain constant
}
set readByAccessor {plain value}

oo::define Middle superclass Base
oo::define Derived superclass Middle
foreach class {Middle Derived Mixin} {oo::define $class method first {a b c} {next $a $b $c}}

Base create plain
Derived create derived
oo::objdefine [Base create mixed] mixin Mixin
oo::objdefine [Base create filtered] filter through

oo::define Tree {
    variable weight left right
    constructor {} {set weight 1}
    method grow {levels} {
        if {$levels == 0} return
        set left [Tree new]
        set right [Tree new]
        $left grow [expr {$levels - 1}]
        $right grow [expr {$levels - 1}]
    }
    method total {} {
        if {![info exists left]} {return $weight}
        expr {$weight + [$left total] + [$right total]}
    }
    destructor {
        if {[info exists left]} {
            $left destroy
            $right destroy
        }
    }
}

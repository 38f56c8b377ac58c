Class create Bare
Class create Cell -parameter {{x 1}}
Class create Point -parameter {{x 1} {y 2} {z 3}}
set createWithArguments {Point create o$i -x 4 -y 5}

Class create Base -parameter {{value 7}}
Base instproc constant {} {return 1}
Base instproc first {a b c} {return $a}
Base instproc options {{-low 10} {-high 100}} {return $low}
Base instproc optionsFirst {{-low 10} {-high 100} a b c} {return $a}
Base instproc indirect {} {my constant}
Base instproc name {} {self}
Base instproc read {} {my set value}
Base instproc readLinked {} {my instvar value; return $value}
Base instproc through args {next}
Base instforward delegated ::plain constant
set readByAccessor {plain value}

Class create Middle -superclass Base
Class create Derived -superclass Middle
Class create Mixin
foreach class {Middle Derived Mixin} {$class instproc first {a b c} {next}}

Base create plain
Derived create derived
Base create mixed -mixin Mixin
Base create filtered -filter through

Class create Tree -parameter {left right}
Tree instproc init {} {my set weight 1}
Tree instproc grow {levels} {
    if {$levels == 0} return
    my left [Tree new]
    my right [Tree new]
    [my left] grow [expr {$levels - 1}]
    [my right] grow [expr {$levels - 1}]
}
Tree instproc total {} {
    my instvar weight left right
    if {![info exists left]} {return $weight}
    expr {$weight + [$left total] + [$right total]}
}
Tree instproc destroy {} {
    if {[my exists left]} {
        [my left] destroy
        [my right] destroy
    }
    next
}

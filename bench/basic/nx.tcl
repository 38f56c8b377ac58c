nx::Class create Bare
nx::Class create Cell {:property {x 1}}
nx::Class create Point {
    foreach property {{x 1} {y 2} {z 3}} {:property $property}
}
set createWithArguments {Point create o$i -x 4 -y 5}

nx::Class create Base
Base property -accessor public {value 7}
Base public method constant {} {return 1}
Base public method first {a b c} {return $a}
Base public method options {{-low 10} {-high 100}} {return $low}
Base public method optionsFirst {{-low 10} {-high 100} a b c} {return $a}
Base public method indirect {} {:constant}
Base public method name {} {self}
Base public method read {} {set :value}
Base public method readLinked {} {return ${:value}}
Base method through args {next}
Base public forward delegated ::plain constant
set readByAccessor {plain value get}

nx::Class create Middle -superclass Base
nx::Class create Derived -superclass Middle
nx::Class create Mixin
foreach class {Middle Derived Mixin} {$class public method first {a b c} {next}}

Base create plain
Derived create derived
Base create mixed -object-mixins Mixin
Base create filtered -object-filters through

nx::Class create Tree
Tree method init {} {set :weight 1}
Tree public method grow {levels} {
    if {$levels == 0} return
    set :left [Tree new]
    set :right [Tree new]
    ${:left} grow [expr {$levels - 1}]
    ${:right} grow [expr {$levels - 1}]
}
Tree public method total {} {
    if {![info exists :left]} {return ${:weight}}
    expr {${:weight} + [${:left} total] + [${:right} total]}
}
Tree public method destroy {} {
    if {[info exists :left]} {
        ${:left} destroy
        ${:right} destroy
    }
    next
}

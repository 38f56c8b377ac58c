# "info instances -closure" goes through the classes in the order of "info subclasses -closure"
# (older siblings first). That is the same in every run of nsf; only the order within one class varies.
# xowf's exam protocol destroys fields in this order, and needs a child to come before its parent.
package require XOTcl 2
package require nx
namespace import xotcl::*

Class Field
Class Text -superclass Field
Class Group -superclass Field
Group g
Text g::answer
puts [Field info subclass -closure]
puts [Field info instances -closure]
puts [Field allinstances]
puts [catch {
    foreach f [Field info instances -closure] {if {[$f info class] eq "::Group"} {$f destroy}}
} message]:$message

nx::Class create R
foreach {class supers} {A R B R C R A1 A A2 A AB {A B}} {
    nx::Class create $class -superclasses $supers
}
foreach class {C A2 R AB B A A1} {$class create [string tolower $class]}
puts [R info subclasses -closure]
puts [R info instances -closure]

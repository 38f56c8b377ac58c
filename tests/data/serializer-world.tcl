# Objects that use everything the Serializer must carry. serializer-format-1.tcl was made from them.

namespace eval ::shop {}
::xotcl::parameterType proc type=even {name value} {if {$value % 2} {error "$value is odd"}}
::xotcl::nonposArgs proc short {name args} {if {[string length [lindex $args 0]] > 3} {error "too long"}}
::xotcl::objectInfo proc mood object {return "$object is fine"}

Class Meta -superclass Class
Class Audit -instproc sell args {return "audited [next]"}
Meta shop::Item -parameter {{price 1} count:integer} -slots {
    Attribute weight -type integer
    Attribute code -initcmd {string cat lazy}
}
shop::Item instproc init {} {incr ::constructed}
shop::Item instproc sell {-to:short n:even} {return "sold $n"} {{[my price] > 0}} {}
shop::Item instproc watch args {lappend ::seen [self calledproc]; next}
shop::Item instinvar {{[my price] < 100}}
shop::Item instforward pair -default {none one} list %1 %self
shop::Item instforward push -objscope lappend stack
shop::Item instmixin {{Audit -guard {[my exists audited]}}}
shop::Item instfilter {{watch -guard {[self calledproc] eq "pair"}}}
shop::Item method -protected secret {} {return hidden}
::xotcl::methodproperty shop::Item sell static 1
::xotcl::alias shop::Item bump -objscope ::incr

shop::Item {shop::an item} -price 5 -check {pre instinvar}
{shop::an item} array set empty {}
{shop::an item} array set table [list "a b" "\} \{" -x "\$y \[z\] \\"]
{shop::an item} set text "line\r\nnul\0 end\x1a"
{shop::an item} trace add variable table(new) write {lappend ::written}
Object {shop::an item::part} -proc name {} {return part}
proc {::shop::an item::helper} {a {b 2}} {expr {$a + $b}}
namespace eval {::shop::an item} {namespace export helper}

::xotcl::createobjectsystem ::root ::meta
::xotcl::alias ::meta ::xotcl::cmd::Class::create
::xotcl::alias ::root ::xotcl::cmd::Object::set
::root create ::plain
::plain set x 1

Object instproc spy args {next}
Object instfilter {{spy -guard 0}}
Class Stamp -instproc stamp {} {return stamped}
Class instmixin Stamp
Object setExitHandler {set ::done 1}

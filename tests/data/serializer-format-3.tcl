# What "Serializer all" wrote for serializer-typed-world.tcl. It must always load.
# tclint-disable line-length
if {[info commands ::nsf::internal::install] eq ""} {package require nsf 2.4}
::nsf::internal::install serializer
namespace eval :: {namespace import -force ::nx::serializer::Serializer}
::nsf::configure debug 1
::nsf::configure softrecreate 0
::nsf::configure keepcmds 0
::nsf::configure checkresults 1
::nsf::configure checkarguments 1
::nx::configure defaultMethodCallProtection true
::nx::configure defaultAccessor none
::nsf::exithandler set {;}
::nsf::object::unknown::add xotcl {::xotcl::Class __unknown}
::nx::serializer::Serializer exportMethods {}
::nx::serializer::Serializer exportObjects {}
::nsf::internal::restore 3 {
object ::shop ::nx::Object
  namespace {} {}
class ::shop::Model ::nx::Class
  superclass ::nx::Class
  namespace {} {}
  note slot call-protected 1
  note slot redefine-protected 1
  instmethod stamp {} {return "[namespace tail [self]] in ${:table}"} {}
  instforwarder table {-prefix value= -onerror {::shop::Model::slot::table onError}} {::shop::Model::slot::table %1 %self table}
object ::shop::Model::slot ::nx::Object
  namespace {} {}
  quality slotcontainer 1
object ::shop::Model::slot::table ::nx::VariableSlot
  set accessor public
  set configurable true
  set convert false
  set default none
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Model
  set forwardername table
  set incremental 0
  set manager ::shop::Model::slot::table
  set methodname table
  set multiplicity 1..1
  set name table
  set per-object false
  set position 0
  set required false
  set trace none
class ::shop::Gift ::nx::Class
  superclass ::nx::Object
  instmethod price {} {expr {[next] + 250}} {}
class ::shop::Bulk ::nx::Class
  superclass ::nx::Object
  instmethod price {} {expr {[next] - 5}} {}
class ::shop::Item ::shop::Model
  superclass ::nx::Object
  namespace {} {}
  quality hasperobjectslots 1
  forwarder currency {-prefix value= -onerror {::shop::Item::per-object-slot::currency onError}} {::shop::Item::per-object-slot::currency %1 %self currency}
  note per-object-slot call-protected 1
  note per-object-slot redefine-protected 1
  note slot call-protected 1
  note slot redefine-protected 1
  instmethod audit args {
        if {[current calledmethod] eq "wrap"} {return <[next]>}
        next
    } {}
  instnote audit call-protected 1
  instforwarder cost {-prefix value= -onerror {::shop::Item::slot::cost onError}} {::shop::Item::slot::cost %1 %self cost}
  instforwarder doubled {} {::tcl::mathop::* 2 %:price}
  instmethod hidden {} {return hidden} {}
  instnote hidden call-protected 1
  instnote hidden call-private 1
  instmethod init {} {set ::constructed 1} {}
  instnote init call-protected 1
  instmethod inner {} {return inner} {}
  instnote inner call-protected 1
  instmethod is_cheap {} {expr {${:cost} < 50}} {}
  instsynonym label default ::shop::Item::slot::__label
  instmethod old {} {return old} {}
  instnote old deprecated 1
  instmethod price {} {expr {${:cost} * ${:count}}} {}
  instsynonym put object ::set
  instmethod reveal {} {list [: -local hidden] [: -local secret get]} {}
  instforwarder secret {-prefix value= -onerror {::shop::Item::slot::____Item.secret onError}} {::shop::Item::slot::____Item.secret %1 %self __private(::shop::Item,secret)}
  instnote secret call-protected 1
  instnote secret call-private 1
  instmethod strict n:double {return $n} {-checkalways 1}
  instnote strict returns integer
  instforwarder sub {-prefix is_} {%self %1}
  instforwarder tags {-prefix value= -onerror {::shop::Item::slot::tags onError}} {::shop::Item::slot::tags %1 %self tags}
  instsetter weight weight:integer
  instmethod wrap {{-paper plain} -ribbon:switch layers:integer} {return $paper$ribbon$layers} {}
  instmixin ::shop::Bulk {${:count} >= 10}
  instfilter audit {}
  set currency EUR
  set table items
object ::shop::Item::slot ::nx::Object
  namespace {} {}
  quality slotcontainer 1
object ::shop::Item::slot::cost ::nx::VariableSlot
  set accessor public
  set configurable true
  set convert false
  set default 100
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Item
  set forwardername cost
  set incremental 0
  set manager ::shop::Item::slot::cost
  set methodname cost
  set multiplicity 1..1
  set name cost
  set per-object false
  set position 0
  set required false
  set trace none
  set type integer
object ::shop::Item::slot::tags ::nx::VariableSlot
  set accessor public
  set configurable true
  set convert false
  set default {}
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Item
  set forwardername tags
  set incremental 1
  set manager ::shop::Item::slot::tags
  set methodname tags
  set multiplicity 0..n
  set name tags
  set per-object false
  set position 0
  set required false
  set trace none
object ::shop::Item::slot::count ::nx::VariableSlot
  set accessor none
  set configurable true
  set convert false
  set default 1
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Item
  set incremental 0
  set manager ::shop::Item::slot::count
  set methodname count
  set multiplicity 1..1
  set name count
  set per-object false
  set position 0
  set required false
  set trace none
  set type integer
object ::shop::Item::slot::stock ::nx::VariableSlot
  namespace {} {}
  method value=set {obj var value} {$obj eval {incr :changes}} {}
  set accessor none
  set configurable true
  set convert false
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Item
  set incremental 0
  set manager ::shop::Item::slot::stock
  set methodname stock
  set multiplicity 1..1
  set name stock
  set per-object false
  set position 0
  set required false
  set trace set
object ::shop::Item::slot::____Item.secret ::nx::VariableSlot
  set accessor private
  set configurable 0
  set convert false
  set default 3
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Item
  set forwardername __private(::shop::Item,secret)
  set incremental 0
  set manager ::shop::Item::slot::____Item.secret
  set methodname __private(::shop::Item,secret)
  set multiplicity 1..1
  set name __private(::shop::Item,secret)
  set per-object false
  set position 0
  set required false
  set settername secret
  set trace none
object ::shop::Item::per-object-slot ::nx::Object
  namespace {} {}
  quality slotcontainer 1
object ::shop::Item::per-object-slot::currency ::nx::VariableSlot
  set accessor public
  set configurable true
  set convert false
  set default EUR
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Item
  set forwardername currency
  set incremental 0
  set manager ::shop::Item::per-object-slot::currency
  set methodname currency
  set multiplicity 1..1
  set name currency
  set per-object true
  set position 0
  set required false
  set trace none
object ::shop::Item::slot::__label ::nx::EnsembleObject
  namespace {} {}
  quality keepcallerself 1
  quality perobjectdispatch 1
  quality ensemble 1
  method short {} {return short} {-home ::shop}
object ::shop::Item::slot::__label::long ::nx::EnsembleObject
  namespace {} {}
  quality keepcallerself 1
  quality perobjectdispatch 1
  quality ensemble 1
  method text {} {list [current methodpath] [namespace current]} {-home ::shop}
object ::shop::Item::about ::nx::EnsembleObject
  namespace {} {}
  quality keepcallerself 1
  quality perobjectdispatch 1
  quality ensemble 1
  method name {} {list [self] [namespace current]} {-home ::shop}
object ::shop::item ::shop::Item
  namespace {} {}
  method greet {} {return hello} {}
  mixin ::shop::Gift {}
  array __initcmd {stock 1}
  array __private {::shop::Item,secret 3}
  set {a name; [exit]} 1
  set changes 0
  set cost 40
  set count 1
  array empty {}
  array hours {{boxing day} closed monday 9-17}
  trace stock write {::shop::Item::slot::stock __trace_set ::shop::item}
  set tags {}
  set text a\ \{\ \[b\]\ \$c\ \"d\"\ \\\ €\r\n-e\ \000\ \\\n\032
object ::shop::item::part ::nx::Object
  set name wheel
class ::shop::Account ::xotcl::Class
  superclass ::xotcl::Object
  namespace {} {}
  method kind {} {return account} {}
  note slot call-protected 1
  note slot redefine-protected 1
  instsetter balance balance
  instmethod deposit {-note amount:integer} {incr :balance $amount} {}
  instsetter owner owner
  instforwarder push {-objscope 1} {::lappend log}
  set __default_metaclass ::xotcl::Class
  set __default_superclass ::xotcl::Object
object ::shop::Account::slot ::nx::Object
  namespace {} {}
  quality slotcontainer 1
  set __parameter {{balance 10} owner}
object ::shop::Account::slot::balance ::xotcl::Attribute
  set accessor public
  set configurable true
  set convert false
  set default 10
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Account
  set incremental 0
  set manager ::shop::Account::slot::balance
  set methodname balance
  set multiplicity 1..1
  set name balance
  set per-object false
  set position 0
  set required false
  set substdefault 0b111
  set trace none
object ::shop::Account::slot::owner ::xotcl::Attribute
  set accessor public
  set configurable true
  set convert false
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Account
  set incremental 0
  set manager ::shop::Account::slot::owner
  set methodname owner
  set multiplicity 1..1
  set name owner
  set per-object false
  set position 0
  set required false
  set trace none
class ::shop::Savings ::xotcl::Class
  superclass ::shop::Account
  namespace {} {}
  note slot call-protected 1
  note slot redefine-protected 1
  instmethod deposit {-note amount:integer} {expr {[next] + [my rate]}} {}
  instsetter rate rate:integer
  set __default_metaclass ::xotcl::Class
  set __default_superclass ::xotcl::Object
object ::shop::Savings::slot ::nx::Object
  namespace {} {}
  quality slotcontainer 1
object ::shop::Savings::slot::rate ::xotcl::Attribute
  set accessor public
  set configurable true
  set convert false
  set default 2
  set defaultmethods {}
  set disposition alias
  set domain ::shop::Savings
  set incremental false
  set manager ::shop::Savings::slot::rate
  set methodname rate
  set multiplicity 1..1
  set name rate
  set per-object false
  set position 0
  set required false
  set substdefault 0b111
  set trace none
  set type integer
object ::shop::savings ::shop::Savings
  set balance 10
  set owner ::shop
  trace owner write {::apply {args {set ::written 1}}}
  set rate 2
nsfimport ::Serializer ::nx::serializer::Serializer
nsfproc ::shop::cents -ad {-round:boolean amount:integer} {round_p amount} {list $round_p $amount}
}

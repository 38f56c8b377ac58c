# What "Serializer deepSerialize ::shop" wrote for serializer-typed-world.tcl. It must always load.
# tclint-disable line-length
if {[::namespace which ::set] eq {}} {::error {can't restore ::shop::Item: there is no command ::set} {} {XOTCL LOOKUP COMMAND}}
::nsf::object::alloc ::nx::Object ::shop
::nsf::object::alloc ::nx::Class ::shop::Model
::nsf::relation::set ::shop::Model superclass ::nx::Class
::nsf::object::alloc ::nx::Object ::shop::Model::slot
::nx::internal::setSlotContainerProperties ::shop::Model slot
::nsf::object::alloc ::nx::Class ::shop::Gift
::nsf::object::alloc ::nx::Class ::shop::Bulk
::nsf::object::alloc ::shop::Model ::shop::Item {
  set :currency EUR
  set :table items
}
::nsf::object::property ::shop::Item hasperobjectslots 1
::nsf::object::alloc ::nx::Object ::shop::Item::slot
::nx::internal::setSlotContainerProperties ::shop::Item slot
::nsf::object::alloc ::nx::VariableSlot ::shop::Item::slot::stock {
  set :accessor none
  set :configurable true
  set :convert false
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Item
  set :incremental 0
  set :manager ::shop::Item::slot::stock
  set :methodname stock
  set :multiplicity 1..1
  set :name stock
  set :per-object false
  set :position 0
  set :required false
  set :trace set
}
::nsf::object::alloc ::nx::Object ::shop::Item::per-object-slot
::nx::internal::setSlotContainerProperties ::shop::Item per-object-slot
::nsf::object::alloc ::nx::EnsembleObject ::shop::Item::slot::__label
::nsf::object::property ::shop::Item::slot::__label keepcallerself 1
::nsf::object::property ::shop::Item::slot::__label perobjectdispatch 1
::nsf::object::alloc ::nx::EnsembleObject ::shop::Item::slot::__label::long
::nsf::object::property ::shop::Item::slot::__label::long keepcallerself 1
::nsf::object::property ::shop::Item::slot::__label::long perobjectdispatch 1
::nsf::object::alloc ::nx::EnsembleObject ::shop::Item::about
::nsf::object::property ::shop::Item::about keepcallerself 1
::nsf::object::property ::shop::Item::about perobjectdispatch 1
::nsf::object::alloc ::shop::Item ::shop::item {
  array set :__initcmd {stock 1}
  array set :__private {::shop::Item,secret 3}
  set {:a name; [exit]} 1
  set :changes 0
  set :cost 40
  set :count 1
  array set :empty {}
  array set :hours {{boxing day} closed monday 9-17}
  set :tags {}
  set :text a\ \{\ \[b\]\ \$c\ \"d\"\ \\\ €\r\n-e\ \000\ \\\n\032
}
::nsf::object::alloc ::nx::Object ::shop::item::part {
  set :name wheel
}
::nsf::object::alloc ::xotcl::Class ::shop::Account {
  set :__default_metaclass ::xotcl::Class
  set :__default_superclass ::xotcl::Object
}
::nsf::object::alloc ::nx::Object ::shop::Account::slot {
  set :__parameter {{balance 10} owner}
}
::nx::internal::setSlotContainerProperties ::shop::Account slot
::nsf::object::alloc ::xotcl::Class ::shop::Savings {
  set :__default_metaclass ::xotcl::Class
  set :__default_superclass ::xotcl::Object
}
::nsf::relation::set ::shop::Savings superclass ::shop::Account
::nsf::object::alloc ::nx::Object ::shop::Savings::slot
::nx::internal::setSlotContainerProperties ::shop::Savings slot
::nsf::object::alloc ::shop::Savings ::shop::savings {
  set :balance 10
  set :owner ::shop
  set :rate 2
}
::nsf::relation::set ::shop::Item class-mixin {{::shop::Bulk -guard {${:count} >= 10}}}
::nsf::relation::set ::shop::item object-mixin ::shop::Gift
::nsf::proc -ad ::shop::cents {-round:boolean amount:integer} {list $round_p $amount}
::nsf::method::create ::shop::Model stamp {} {return "[namespace tail [self]] in ${:table}"}
::nsf::method::create ::shop::Gift price {} {expr {[next] + 250}}
::nsf::method::create ::shop::Bulk price {} {expr {[next] - 5}}
::nsf::method::create ::shop::Item audit args {
        if {[current calledmethod] eq "wrap"} {return <[next]>}
        next
    }
::nsf::method::property ::shop::Item audit call-protected 1
::nsf::method::forward ::shop::Item doubled ::tcl::mathop::* 2 %:price
::nsf::method::create ::shop::Item hidden {} {return hidden}
::nsf::method::property ::shop::Item hidden call-protected 1
::nsf::method::property ::shop::Item hidden call-private 1
::nsf::method::create ::shop::Item init {} {set ::constructed 1}
::nsf::method::property ::shop::Item init call-protected 1
::nsf::method::create ::shop::Item inner {} {return inner}
::nsf::method::property ::shop::Item inner call-protected 1
::nsf::method::create ::shop::Item is_cheap {} {expr {${:cost} < 50}}
::nsf::method::create ::shop::Item old {} {return old}
::nsf::method::property ::shop::Item old deprecated 1
::nsf::method::create ::shop::Item price {} {expr {${:cost} * ${:count}}}
::nsf::method::create ::shop::Item reveal {} {list [: -local hidden] [: -local secret get]}
::nsf::method::create ::shop::Item -checkalways strict n:double {return $n}
::nsf::method::property ::shop::Item strict returns integer
::nsf::directdispatch ::shop::Item ::nsf::methods::class::info::method definitionhandle strict
::nsf::method::forward ::shop::Item sub -prefix is_ %self %1
::nsf::method::setter ::shop::Item weight:integer
::nsf::method::create ::shop::Item wrap {{-paper plain} -ribbon:switch layers:integer} {return $paper$ribbon$layers}
::nsf::method::create ::shop::Item::slot::stock value=set {obj var value} {$obj eval {incr :changes}}
::nsf::method::create ::shop::Item::slot::__label -reg-object ::shop::Item short {} {return short}
::nsf::method::create ::shop::Item::slot::__label::long -reg-object ::shop::Item text {} {list [current methodpath] [namespace current]}
::nsf::method::create ::shop::Item::about -reg-object ::shop::Item name {} {list [self] [namespace current]}
::nsf::method::create ::shop::item greet {} {return hello}
::nsf::method::create ::shop::Account -per-object kind {} {return account}
::nsf::method::create ::shop::Account deposit {-note amount:integer} {incr :balance $amount}
::nsf::method::forward ::shop::Account push -frame object ::lappend log
::nsf::method::create ::shop::Savings deposit {-note amount:integer} {expr {[next] + [my rate]}}
::nsf::object::alloc ::nx::VariableSlot ::shop::Model::slot::table {
  set :accessor public
  set :configurable true
  set :convert false
  set :default none
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Model
  set :forwardername table
  set :incremental 0
  set :manager ::shop::Model::slot::table
  set :methodname table
  set :multiplicity 1..1
  set :name table
  set :per-object false
  set :position 0
  set :required false
  set :trace none
  : init
}
::nsf::object::alloc ::nx::VariableSlot ::shop::Item::slot::cost {
  set :accessor public
  set :configurable true
  set :convert false
  set :default 100
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Item
  set :forwardername cost
  set :incremental 0
  set :manager ::shop::Item::slot::cost
  set :methodname cost
  set :multiplicity 1..1
  set :name cost
  set :per-object false
  set :position 0
  set :required false
  set :trace none
  set :type integer
  : init
}
::nsf::object::alloc ::nx::VariableSlot ::shop::Item::slot::tags {
  set :accessor public
  set :configurable true
  set :convert false
  set :default {}
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Item
  set :forwardername tags
  set :incremental 1
  set :manager ::shop::Item::slot::tags
  set :methodname tags
  set :multiplicity 0..n
  set :name tags
  set :per-object false
  set :position 0
  set :required false
  set :trace none
  : init
}
::nsf::object::alloc ::nx::VariableSlot ::shop::Item::slot::count {
  set :accessor none
  set :configurable true
  set :convert false
  set :default 1
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Item
  set :incremental 0
  set :manager ::shop::Item::slot::count
  set :methodname count
  set :multiplicity 1..1
  set :name count
  set :per-object false
  set :position 0
  set :required false
  set :trace none
  set :type integer
  : init
}
::nsf::dispatch ::shop::Item::slot::stock init
::nsf::object::alloc ::nx::VariableSlot ::shop::Item::slot::____Item.secret {
  set :accessor private
  set :configurable 0
  set :convert false
  set :default 3
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Item
  set :forwardername __private(::shop::Item,secret)
  set :incremental 0
  set :manager ::shop::Item::slot::____Item.secret
  set :methodname __private(::shop::Item,secret)
  set :multiplicity 1..1
  set :name __private(::shop::Item,secret)
  set :per-object false
  set :position 0
  set :required false
  set :settername secret
  set :trace none
  : init
}
::nsf::object::alloc ::nx::VariableSlot ::shop::Item::per-object-slot::currency {
  set :accessor public
  set :configurable true
  set :convert false
  set :default EUR
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Item
  set :forwardername currency
  set :incremental 0
  set :manager ::shop::Item::per-object-slot::currency
  set :methodname currency
  set :multiplicity 1..1
  set :name currency
  set :per-object true
  set :position 0
  set :required false
  set :trace none
  : init
}
::nsf::object::alloc ::xotcl::Attribute ::shop::Account::slot::balance {
  set :accessor public
  set :configurable true
  set :convert false
  set :default 10
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Account
  set :incremental 0
  set :manager ::shop::Account::slot::balance
  set :methodname balance
  set :multiplicity 1..1
  set :name balance
  set :per-object false
  set :position 0
  set :required false
  set :substdefault 0b111
  set :trace none
  : init
}
::nsf::object::alloc ::xotcl::Attribute ::shop::Account::slot::owner {
  set :accessor public
  set :configurable true
  set :convert false
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Account
  set :incremental 0
  set :manager ::shop::Account::slot::owner
  set :methodname owner
  set :multiplicity 1..1
  set :name owner
  set :per-object false
  set :position 0
  set :required false
  set :trace none
  : init
}
::nsf::object::alloc ::xotcl::Attribute ::shop::Savings::slot::rate {
  set :accessor public
  set :configurable true
  set :convert false
  set :default 2
  set :defaultmethods {}
  set :disposition alias
  set :domain ::shop::Savings
  set :incremental false
  set :manager ::shop::Savings::slot::rate
  set :methodname rate
  set :multiplicity 1..1
  set :name rate
  set :per-object false
  set :position 0
  set :required false
  set :substdefault 0b111
  set :trace none
  set :type integer
  : init
}
::nsf::method::setter ::shop::Account balance
::nsf::method::setter ::shop::Account owner
::nsf::method::setter ::shop::Savings rate:integer
::nsf::method::alias ::shop::Item label ::shop::Item::slot::__label
::nsf::method::alias ::shop::Item put -frame object ::set
::nsf::relation::set ::shop::Item class-filter audit
::nsf::directdispatch ::shop::item -frame object ::trace add variable stock write {::shop::Item::slot::stock __trace_set ::shop::item}
::nsf::directdispatch ::shop::savings -frame object ::trace add variable owner write {::apply {args {set ::written 1}}}

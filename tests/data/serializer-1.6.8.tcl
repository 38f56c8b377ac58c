namespace eval ::ns {}
::xotcl::Class create ::ns::M -noinit \
 -instproc m args {return "M [next]"} 
namespace eval ::ns {namespace export C}
namespace eval ::ns {}
::xotcl::Class create ::ns::C -noinit \
	-array set __initcmds {t {
if {[my exists t]} {my set __oldvalue(t) [my set t]}
my trace add variable t write  [list ::ns::C::slot::t __value_changed_cmd [self] {
my check_single_value [$obj set t]  {[string is integer $value]} integer $obj t}]} i {my trace add variable i read  [list ::ns::C::slot::i __default_from_cmd [self] {set _ 7}]
}} \
	-array set __defaults {a 1} \
 [list -instproc m {-x:required a} {return $x$a}] \
 -instproc f args next \
 -instproc g {} {return g} {{1}} {{1}} \
	[list -instforward l -default {get assign} ::ns::C::slot::l %1 %self %proc] \
	[list -instforward fw -objscope ::lappend x] \
	-instparametercmd t \
	-instparametercmd i \
	-instparametercmd a \
	-instparametercmd b \
 -instinvar {{1}} \
-instfilter {{f -guard 1}} 
::xotcl::Object create ::ns::C::slot -noinit \
	-set __parameter {{a 1} b} 
::xotcl::Attribute create ::ns::C::slot::b -noinit \
	-set domain ::ns::C \
	-set multivalued false \
	-set name b \
	-set defaultmethods {get assign} \
	-set value_check once \
	-set manager ::ns::C::slot::b \
	-set per-object false 
::xotcl::Attribute create ::ns::C::slot::t -noinit \
	-set domain ::ns::C \
	-set multivalued false \
	-set name t \
	-set defaultmethods {get assign} \
	-set type integer \
	-set value_check once \
	-set valuechangedcmd {
my check_single_value [$obj set t]  {[string is integer $value]} integer $obj t} \
	-set manager ::ns::C::slot::t \
	-set per-object false 
::xotcl::Attribute create ::ns::C::slot::l -noinit \
	-set domain ::ns::C \
	-set multivalued true \
	-set name l \
	-set defaultmethods {get assign} \
	-set value_check once \
	-set manager ::ns::C::slot::l \
	-set per-object false 
::xotcl::Attribute create ::ns::C::slot::a -noinit \
	-set domain ::ns::C \
	-set multivalued false \
	-set default 1 \
	-set name a \
	-set defaultmethods {get assign} \
	-set value_check once \
	-set manager ::ns::C::slot::a \
	-set per-object false 
::xotcl::Attribute create ::ns::C::slot::i -noinit \
	-set initcmd {set _ 7} \
	-set domain ::ns::C \
	-set multivalued false \
	-set name i \
	-set defaultmethods {get assign} \
	-set value_check once \
	-set manager ::ns::C::slot::i \
	-set per-object false 
namespace eval ::ns {namespace export C}
::ns::C create ::c -noinit \
	[list -set dash -x] \
	-set t 3 \
	-array set arr {1 2} \
	-set a 1 \
	-array set __oldvalue {t 3} 
::xotcl::Object create ::c::d -noinit 
::c mixin set ::ns::M


::xotcl::serializer::complete
::xotcl::serializer::inherit {} {} {}
::xotcl::serializer::restore 1 {
class ::Meta ::xotcl::Class
  superclass ::xotcl::Class
class ::Audit ::xotcl::Class
  superclass ::xotcl::Object
  instproc sell args {return "audited [next]"} {} {}
class ::shop::Item ::Meta
  superclass ::xotcl::Object
  namespace {} {}
  instalias bump -objscope ::incr
  instparametercmd code code
  instparametercmd count count:integer
  instproc init {} {incr ::constructed} {} {}
  instforward pair {-default {none one}} {list %1 %self}
  instparametercmd price price
  instforward push -objscope {::lappend stack}
  instproc secret {} {return hidden} {} {}
  instproperty secret protected
  instproc sell {-to:short n:even} {return "sold $n"} {{[my price] > 0}} {}
  instproperty sell static
  instproc watch args {lappend ::seen [self calledproc]; next} {} {}
  instparametercmd weight weight
  instmixin ::Audit {[my exists audited]}
  instfilter watch {[self calledproc] eq "pair"}
  instinvar {{[my price] < 100}}
  array __defaults {price 1}
  array __initcmds {code {::xotcl::my trace add variable code read [::list ::shop::Item::slot::code __default_from_cmd [::xotcl::self] {string cat lazy}]
} weight {::xotcl::core::rememberValue weight
::xotcl::my trace add variable weight write [::list ::shop::Item::slot::weight __value_changed_cmd [::xotcl::self] {::xotcl::my check_single_value [$obj set $var] {[::string is integer $value]} integer $obj $var}]
}}
object ::shop::Item::slot ::xotcl::Object
  namespace {} {}
  set __parameter {{price 1} count:integer}
object ::shop::Item::slot::price ::xotcl::Attribute
  set default 1
  set defaultmethods {get assign}
  set domain ::shop::Item
  set manager ::shop::Item::slot::price
  set multivalued false
  set name price
  set per-object false
  set value_check once
object ::shop::Item::slot::count ::xotcl::Attribute
  set __options integer
  set defaultmethods {get assign}
  set domain ::shop::Item
  set manager ::shop::Item::slot::count
  set multivalued false
  set name count
  set per-object false
  set value_check once
object ::shop::Item::slot::weight ::xotcl::Attribute
  set defaultmethods {get assign}
  set domain ::shop::Item
  set manager ::shop::Item::slot::weight
  set multivalued false
  set name weight
  set per-object false
  set type integer
  set value_check once
object ::shop::Item::slot::code ::xotcl::Attribute
  set defaultmethods {get assign}
  set domain ::shop::Item
  set initcmd {string cat lazy}
  set manager ::shop::Item::slot::code
  set multivalued false
  set name code
  set per-object false
  set value_check once
object {::shop::an item} ::shop::Item
  check {instinvar pre}
  namespace helper {}
  tclproc helper {a {b 2}} {expr {$a + $b}}
  trace code read {::shop::Item::slot::code __default_from_cmd {::shop::an item} {string cat lazy}}
  array empty {}
  set price 5
  array table {-x \$y\ \[z\]\ \\ {a b} \}\ \{}
  trace table(new) write {lappend ::written}
  set text line\r\nnul\000\ end\032
  trace weight write {::shop::Item::slot::weight __value_changed_cmd {::shop::an item} {::xotcl::my check_single_value [$obj set $var] {[::string is integer $value]} integer $obj $var}}
object {::shop::an item::part} ::xotcl::Object
  namespace {} {}
  proc name {} {return part} {} {}
system ::root ::meta
class ::root ::meta
  superclass {}
  instalias set {} ::xotcl::cmd::Object::set
system ::root ::meta
class ::meta ::meta
  superclass ::root
  instalias create {} ::xotcl::cmd::Class::create
object ::plain ::root
  set x 1
class ::Stamp ::xotcl::Class
  superclass ::xotcl::Object
  instproc stamp {} {return stamped} {} {}
extend ::xotcl::Object
  proc __exitHandler {} {set ::done 1} {} {}
  instproc spy args next {} {}
  instfilter spy 0
extend ::xotcl::Class
  instmixin ::Stamp {}
extend ::xotcl::objectInfo
  proc mood object {return "$object is fine"} {} {}
extend ::xotcl::nonposArgs
  proc short {name args} {if {[string length [lindex $args 0]] > 3} {error "too long"}} {} {}
extend ::xotcl::parameterType
  proc type=even {name value} {if {$value % 2} {error "$value is odd"}} {} {}
extend ::xotcl::Slot
  instmixin ::xotcl::Slot::Optimizer {}
}

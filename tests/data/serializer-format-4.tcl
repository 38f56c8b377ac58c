# What "Serializer all" wrote for objects with generated names. It must always load.
if {[info commands ::nsf::internal::install] eq ""} {package require nsf 2.4}
::nsf::internal::install serializer
::nsf::internal::restore 4 {
class ::nsf::__#0 ::nx::Class
  superclass ::nx::Object
  instmethod hello {} {return hello} {}
object ::app ::nx::Object
  namespace {} {}
  forwarder greet {} {::nsf::__#1 greet}
  mixin ::nsf::__#0 {}
object ::nsf::__#1 ::nx::Object
  namespace {} {}
  method greet {} {return hi} {}
object ::raw ::xotcl::Object
  uninitialized
nsfimport ::Serializer ::nx::serializer::Serializer
} {generated 2 creates {::nsf::__#0 36c975490916b3b9 0 ::nsf::__#1 36c975490916b3b9 1} rename 1}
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

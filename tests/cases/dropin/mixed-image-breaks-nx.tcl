# An XOTcl 1.7 object mixes in an NX class: evaluating "Serializer all" leaves NX working.
# tclint-disable command-args
package require -exact XOTcl 1.7.0
package require nx
package require xotcl::serializer 1
nx::Class create Audit {:public method audit {} {return audited}}
xotcl::Object create x -mixin Audit
eval [Serializer all]
puts [catch {nx::Object create o} message]:$message
puts [x audit]

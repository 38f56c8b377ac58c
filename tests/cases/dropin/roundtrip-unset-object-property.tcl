# A per-object property that was unset stays unset through serialize and eval.
# tclint-disable command-args
package require nx::serializer
nx::Object create o {:object property {token guest}}
o eval {unset :token}
set saved [o serialize]
o destroy
eval $saved
puts [o eval {info exists :token}]

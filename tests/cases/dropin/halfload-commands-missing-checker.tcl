# Commands that need a checker which is missing either load whole, or stop before they destroy the class that exists.
# tclint-disable command-args
package require nx::serializer
nx::Slot method type=port {name value} {return}
nx::Class create Server {
    :property {port:port 80}
    :property -accessor public {workers 4}
}
set saved [Server serialize]
nx::Slot delete method type=port
catch {eval $saved}
nx::Slot method type=port {name value} {return}
puts [catch {[Server new] workers get} result]:$result

# configure on a class that was loaded from serialize keeps its superclass, as on the original.
# tclint-disable command-args
package require nx::serializer
nx::Class create Base
nx::Class create Derived -superclass Base {:object property {count 0}}
Derived configure -count 1
puts [Derived info superclasses]
eval [Derived serialize]
Derived configure -count 2
puts [Derived info superclasses]

# What the Serializer is until its first use. Servers import it, and evaluate serialized scripts,
# in interpreters that have no package index. This is the last script of a load.

namespace eval ::xotcl::serializer {namespace export Serializer}
::xotcl::Class create ::xotcl::serializer::Serializer

::xotcl::serializer::Serializer proc unknown args {
    ::xotcl::serializer::complete
    ::xotcl::my {*}$args
}

::xotcl::serializer::Serializer proc cleanup args {::xotcl::serializer::complete; ::xotcl::my cleanup}
::xotcl::serializer::Serializer instproc configure args {::xotcl::serializer::complete; ::xotcl::next}

proc ::xotcl::serializer::complete {} {::xotcl::core::embedded serializer}
proc ::xotcl::serializer::restore args {uplevel 1 [list ::xotcl::core::restore {*}$args]}

# These also take the place of XOTcl 1.6's packages, which have the same version, and of XOTcl 2.4's.
package forget xotcl::serializer
package ifneeded xotcl::serializer 1.0 {::xotcl::core::embedded serializer}
package ifneeded xotcl::trace 1.0 {::xotcl::core::embedded trace; package provide xotcl::trace 1.0}

# A server repeats the start-up's imports in each thread before any package is there, and an
# import from an unknown namespace would end its script before the objects.
namespace eval ::xotcl::trace {}
namespace eval ::xotcl::inspect {}
namespace eval ::xotcl::xodoc {}

set ::xotcl::serializer::predefined [::xotcl::core::objects]

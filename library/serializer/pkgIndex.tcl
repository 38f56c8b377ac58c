# The code is part of the shared library.
package ifneeded xotcl::serializer 1.0 {
    package require XOTcl
    ::xotcl::serializer::complete
    package provide xotcl::serializer 1.0
}

# tclint-disable command-args
# The code is part of the shared library, and suits whichever XOTcl has been loaded.
package ifneeded xotcl::trace 2.0 {
    package require XOTcl
    ::xotcl::core::embedded trace
    package provide xotcl::trace 2.0
}

# The code is part of the shared library.
package ifneeded xotcl::trace 1.0 {package require XOTcl 1.7-2.1; ::xotcl::core::embedded trace; package provide xotcl::trace 1.0}

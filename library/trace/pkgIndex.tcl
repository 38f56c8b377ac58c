package ifneeded xotcl::trace 1.0 [list source [file join $dir trace.tcl]]

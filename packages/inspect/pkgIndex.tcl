package ifneeded xotcl::inspect 1.7.0 [list source -encoding utf-8 [file join $dir inspect.tcl]]

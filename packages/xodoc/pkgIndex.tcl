package ifneeded xotcl::xodoc 1.7.0 [list source -encoding utf-8 [file join $dir xodoc.tcl]]

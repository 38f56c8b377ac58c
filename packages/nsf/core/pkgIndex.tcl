# The index of the whole drop-in for nsf. See docs/installing.md.
# tclint-disable command-args
if {![package vsatisfies [package provide Tcl] 8.6 9]} return

apply {folder {
    # The library is XOTcl's. Tcl loads a path under one prefix only, and this is another spelling.
    set library $folder/../xotcl1.7.0
    if {[catch {apply {{dir prefix} {source $dir/load.tcl}} $library Nsf} found]} {
        set found [list 0 [list throw {XOTCL PLATFORM} "the drop-in for nsf needs XOTcl beside it: $found"]]
    }
    set offers [list nsf 2.4.0 [lindex $found 1]]
    lappend offers {*}{
        nx 2.4.0 {package require -exact nsf 2.4.0; ::nsf::internal::install nx}
        XOTcl 2.4.0 {package require -exact nsf 2.4.0; ::nsf::internal::install XOTcl}
        nx::serializer 2.4.0 {
            package require -exact nsf 2.4.0
            if {[::nsf::internal::serializer]} ::nx::serializer::awaitChoice
        }
        xotcl::serializer 2.4 {package require -exact nsf 2.4.0; ::nsf::internal::install serializer}
        xotcl::trace 2.0 {package require XOTcl; ::xotcl::core::embedded trace; package provide xotcl::trace 2.0}
    }
    foreach {name version file} {
        nx::class-method 1.0 synonyms/class-method.tcl
        nx::help 1.0 help/help.tcl
        nx::plain-object-method 1.0 synonyms/plain-object-method.tcl
        nx::pp 1.0 pp/pp.tcl
        nx::shell 1.1 shell/shell.tcl
        nx::test 1.0 test/test.tcl
        nx::trait 0.4 trait/trait.tcl
        nx::trait::callback 1.0 trait/callback.tcl
        nx::volatile 1.0 volatile/volatile.tcl
        nx::zip 1.3 zip/zip.tcl
    } {
        lappend offers $name $version [list source -encoding utf-8 [file join $folder $file]]
    }
    set tracker [list source -encoding utf-8 [file join $folder package package.tcl]]
    lappend offers xotcl::package 2.0 "package require XOTcl; $tracker; package provide xotcl::package 2.0"

    # This one is offered with XOTcl 1.7.
    lappend offers xotcl::xodoc {} {}

    # Tcl takes the highest version, and of equal ones the last that it has found. nsf's scripts do not run
    # on our core, so an installed nsf must not offer our names. Offers for XOTcl 1.x are no rivals.
    set rivals [list ::apply {offers {
        set rivals {}
        foreach {name ourVersion ourScript} $offers {
            if {[package provide $name] ne ""} continue
            foreach version [package versions $name] {
                set script [package ifneeded $name $version]
                if {$version eq $ourVersion && $script eq $ourScript} continue
                if {[string match -nocase xotcl* $name] && [package vcompare $version 2.0] < 0} continue
                lappend rivals [list $name $version $script]
            }
        }
        return $rivals
    }} $offers]

    set offer [list ::apply {{offers withdrawn} {
        # nsf itself was there first, and needs its own scripts.
        if {[package provide nsf] ne "" && [namespace which ::nsf::internal::install] eq ""} return
        foreach rival $withdrawn {
            lassign $rival name version
            set kept {}
            foreach other [package versions $name] {
                if {$other ne $version} {lappend kept $other [package ifneeded $name $other]}
            }
            package forget $name
            foreach {version script} $kept {package ifneeded $name $version $script}
        }
        foreach {name version script} $offers {
            # Once XOTcl 1.7 is loaded, this name means its own Serializer.
            if {$name eq "xotcl::serializer" && [namespace which ::xotcl::serializer::complete] ne ""} continue
            if {$version ne ""} {package ifneeded $name $version $script}
        }
    }} $offers]

    # A handler for "package unknown" that withdraws the rivals that a search finds, as indexes or as
    # modules. What the program has offered by itself stays.
    set handler [list ::apply {{rivals offerDropIn search args} {
        set own [{*}$rivals]
        if {$search ne ""} {uplevel 1 $search $args}
        set found {}
        foreach rival [{*}$rivals] {
            if {$rival ni $own} {lappend found $rival}
        }
        {*}$offerDropIn $found
    }} $rivals $offer]

    # The first search has run without it. Only another one can tell which rivals it has found.
    set prevail [list ::apply {{rivals offer handler args} {
        if {[string match *offerDropIn* [package unknown]]} return
        package unknown [list {*}$handler [package unknown]]
        set before [{*}$rivals]
        {*}$offer $before
        if {![llength $before]} return
        ::tclPkgUnknown nsf
        set found [{*}$rivals]
        {*}$offer $found
        foreach rival $before {
            if {$rival ni $found && ![string match *.tm* [lindex $rival 2]]} {package ifneeded {*}$rival}
        }
    }} $rivals $offer $handler]

    # A search is over when its variable "dir" ends.
    {*}$offer {}
    if {[info level] > 1} {uplevel 1 [list trace add variable dir unset $prevail]} {{*}$prevail}
}} [file dirname [file dirname [info script]]]

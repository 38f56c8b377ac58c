# tclint-disable command-args
if {![package vsatisfies [package provide Tcl] 8.6 9]} return

# The file is a symbolic link to XOTcl's library: Tcl loads a file name under one prefix only, while
# the system maps the library once, whatever it is called.
apply {dir {
    set prefix [expr {[package vsatisfies [package provide Tcl] 9] ? "libtcl9" : "lib"}]
    package ifneeded nsf 2.4.0 [list load [file join $dir ${prefix}nsf2.4.0.so] Nsf]
    package ifneeded nx 2.4.0 {package require -exact nsf 2.4.0; ::nsf::internal::install nx}
    package ifneeded XOTcl 2.4.0 {package require -exact nsf 2.4.0; ::nsf::internal::install XOTcl}
    package ifneeded nx::serializer 2.4.0 {
        package require -exact nsf 2.4.0
        if {[::nsf::internal::serializer]} ::nx::serializer::awaitChoice
    }
    # XOTcl 1.7 has a package of this name, and Tcl would prefer the higher version.
    if {[namespace which ::xotcl::serializer::complete] eq ""} {
        package ifneeded xotcl::serializer 2.4 {package require -exact nsf 2.4.0; ::nsf::internal::install serializer}
    }
}} $dir

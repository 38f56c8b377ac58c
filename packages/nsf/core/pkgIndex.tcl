# tclint-disable command-args
if {![package vsatisfies [package provide Tcl] 8.6 9]} return

# The file is a symbolic link to XOTcl's library: Tcl loads a file name under one prefix only, while
# the system maps the library once, whatever it is called.
apply {dir {
    set prefix [expr {[package vsatisfies [package provide Tcl] 9] ? "libtcl9" : "lib"}]
    package ifneeded nsf 2.4.0 [list load [file join $dir ${prefix}nsf2.4.0.so] Nsf]
    package ifneeded nx 2.4.0 {package require -exact nsf 2.4.0; ::nsf::internal::install nx}
    package ifneeded XOTcl 2.4.0 {package require -exact nsf 2.4.0; ::nsf::internal::install XOTcl}
    foreach {name version} {nx::serializer 2.4.0 xotcl::serializer 2.4} {
        package ifneeded $name $version {package require -exact nsf 2.4.0; ::nsf::internal::install serializer}
    }
}} $dir

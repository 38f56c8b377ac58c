# For the package indexes: finds the library for this Tcl in $dir, or in its folder for this platform.
# Gives whether there is one, and the script that loads it with $prefix or says what is missing.

apply {{dir prefix} {
    set tcl9 [package vsatisfies [package provide Tcl] 9]
    set name lib[expr {$tcl9 ? "tcl9" : ""}]xotcl1.7.0[info sharedlibextension]
    # A safe interpreter can load a file, but not look for one.
    if {[interp issafe]} {return [list 1 [list load $dir/$name $prefix]]}

    # On Windows, Tcl copies a library out of an archive to a file of the same name. So if it has done that
    # for the other prefix, we make the copy.
    set load load
    if {$::tcl_platform(platform) eq "windows" && [lindex [file system $dir] 0] ne "native"} {
        set load [list apply {{file prefix} {
            set loaded [string tolower [lmap library [info loaded] {lindex $library 1}]]
            if {[string tolower $prefix] in $loaded} {return [load {} $prefix]}
            if {"nsf" in $loaded || "xotcl" in $loaded} {
                close [file tempfile copy xotcl]
                file copy -force $file [set file $copy]
            }
            load $file $prefix
        }}]
    }
    if {[file exists $dir/$name]} {return [list 1 [list {*}$load $dir/$name $prefix]]}

    set system [string tolower $::tcl_platform(os)]
    set system [string map {darwin macos {windows nt} windows} $system]
    if {$system eq "linux"} {
        # A machine may have both C libraries, so ask which one this process has.
        if {[catch {open /proc/self/maps rb} channel]} {
            set isMusl [llength [glob -nocomplain /lib/ld-musl-*]]
        } else {
            set map [read $channel]
            close $channel
            set isMusl [expr {![string match */libc.so.6* $map] && ![string match */libc-2.* $map]}]
        }
        if {$isMusl} {set system linux-musl}
    }
    set platform $system-[string map {amd64 x86_64 arm64 aarch64} [string tolower $::tcl_platform(machine)]]
    if {$::tcl_platform(pointerSize) != 8} {append platform -32bit}
    if {[file exists $dir/$platform/$name]} {return [list 1 [list {*}$load $dir/$platform/$name $prefix]]}

    set message "XOTcl in [file normalize $dir] has no library for Tcl [info tclversion] on $platform"
    set others [lmap file [glob -nocomplain -tails -directory $dir */[file rootname $name].{so,dll,dylib}] {
        file dirname $file
    }]
    if {[llength $others]} {append message ", only on [join [lsort $others] {, }]"}
    list 0 [list throw {XOTCL PLATFORM} $message]
}} $dir $prefix

# Packs a folder with a main.tcl at its top, and XOTcl in its lib/, into one file.
#
#   wish8.6 pack.tcl FOLDER FILE    a script for wish, which needs the package vfs::zip to run
#   wish9.0 pack.tcl FOLDER FILE    a program, made of a copy of that wish
#
# For an application without Tk, use tclsh.

if {$argc != 2} {
    puts stderr "usage: pack.tcl FOLDER FILE"
    exit 2
}
lassign $argv folder output
set folder [file normalize $folder]

# The path of each file, and its name in the archive.
proc filesIn {folder {prefix {}}} {
    set files {}
    foreach name [glob -nocomplain -tails -directory $folder *] {
        if {[file isdirectory $folder/$name]} {
            lappend files {*}[filesIn $folder/$name $prefix$name/]
        } else {
            lappend files $folder/$name $prefix$name
        }
    }
    return $files
}
set files [filesIn $folder]

if {[package vsatisfies [package provide Tcl] 9]} {
    # Where Tcl and Tk have their scripts in archives, they will look for them in ours.
    foreach name {tcl_library tk_library} {
        if {[info exists $name] && [string match [zipfs root]* [set $name]]} {
            lappend files {*}[filesIn [set $name] $name/]
        }
    }
    zipfs lmkimg $output $files {} [info nameofexecutable]
    exit
}

lappend auto_path $folder/lib
package require nx::zip
set archive [nx::zip::Archive new]
foreach {path name} $files {$archive addFile $path $name}

# Tcl reads a script up to a Ctrl-Z. The zip archive follows that, and is mounted in the file's place.
set channel [open $output wb]
puts $channel {package require vfs::zip}
puts $channel {vfs::zip::Mount [info script] [info script]}
puts $channel {source -encoding utf-8 [file normalize [info script]]/main.tcl}
puts -nonewline $channel \x1a
$archive writeToStream $channel
close $channel
exit

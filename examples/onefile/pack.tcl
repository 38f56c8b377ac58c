# Packs a folder with a main.tcl at its top, and XOTcl in its lib/, into one file.
#
#   tclsh8.6 pack.tcl FOLDER FILE         a script for wish, which needs the package vfs::zip to run
#   tclsh9.0 pack.tcl FOLDER FILE WISH    a program, made of a copy of that wish

if {$argc < 2 || $argc > 3} {
    puts stderr "usage: pack.tcl FOLDER FILE ?WISH?"
    exit 2
}
lassign $argv folder output wish
set folder [file normalize $folder]

if {[package vsatisfies [package provide Tcl] 9]} {
    zipfs mkimg $output $folder $folder {} {*}[lrange $argv 2 end]
    exit
}

lappend auto_path $folder/lib
package require nx::zip

proc addFolder {archive folder prefix} {
    foreach name [glob -nocomplain -tails -directory $folder *] {
        if {[file isdirectory $folder/$name]} {
            addFolder $archive $folder/$name $prefix$name/
        } else {
            $archive addFile $folder/$name $prefix$name
        }
    }
}

set archive [nx::zip::Archive new]
addFolder $archive $folder {}

# Tcl reads a script up to a Ctrl-Z. The zip archive follows that, and is mounted in the file's place.
set channel [open $output wb]
puts $channel {package require vfs::zip}
puts $channel {vfs::zip::Mount [info script] [info script]}
puts $channel {source -encoding utf-8 [file normalize [info script]]/main.tcl}
puts -nonewline $channel \x1a
$archive writeToStream $channel
close $channel

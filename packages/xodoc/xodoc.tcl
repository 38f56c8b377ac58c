# HTML documentation from the definitions and comments of XOTcl and NX. docs/xodoc.md is the manual.
#
# The files are read, never run: decode.tcl makes text of them, and parse.tcl commands. collect.tcl follows
# those, and with xotcl.tcl, nx.tcl, comments.tcl and remarks.tcl fills a model. pages.tcl makes the pages of it.

if {[package provide XOTcl] ne "2.4.0"} {package require XOTcl 1.7-2.1}
package require xotcl::inspect

namespace eval ::xotcl::xodoc {
    namespace export generate
}

interp alias {} ::xotcl::xodoc::lmap {} ::xotcl::inspect::lmap

# Writes index.html and a page for each file. Returns the keys "pages" and "warnings".
proc ::xotcl::xodoc::generate args {
    set encoding ""
    if {[lindex $args 0] eq "-encoding"} {set args [lassign $args - encoding]}
    set paths [lassign $args folder]
    if {![llength $paths] || $folder eq "" || [string match -* $folder]} {
        throw {TCL WRONGARGS} "wrong # args: should be \"[namespace current]::generate ?-encoding name? docdir file ?file ...?\""
    }
    if {$encoding ni [list "" {*}[encoding names]]} {
        throw {XOTCL XODOC ENCODING} "unknown encoding \"$encoding\": must be one of [join [lsort [encoding names]] {, }]"
    }
    if {[file exists $folder] && ![file isdirectory $folder]} {
        throw {XOTCL XODOC WRITE} "$folder: not a directory; the directory for the pages comes before the files"
    }
    variable warnings {}
    set pages [Pages [Models [Distinct $paths] $encoding]]
    dict create pages [WritePages $folder $pages] warnings [dict keys $warnings]
}

# The program makeDoc.xotcl. Returns its exit status.
proc ::xotcl::xodoc::main arguments {
    set usage "usage: makeDoc.xotcl ?-encoding NAME? DOCDIR FILE..."
    if {[lindex $arguments 0] in {-h -help --help}} {
        puts $usage
        return 0
    }
    try {
        set report [generate {*}$arguments]
    } trap {TCL WRONGARGS} {} {
        puts stderr $usage
        return 2
    } trap {XOTCL XODOC} message {
        puts stderr $message
        return 1
    }
    foreach warning [dict get $report warnings] {puts stderr $warning}
    chan configure stdout -buffering line {*}[Profile replace]
    foreach page [dict get $report pages] {puts $page}
    return 0
}

proc ::xotcl::xodoc::Distinct paths {
    set byFile {}
    foreach path $paths {dict set byFile [if {[file exists $path]} {file normalize $path} {set path}] $path}
    dict values $byFile
}

# Both are about the file in the variable "path". A line of 0 means all of it.
proc ::xotcl::xodoc::Fail {line message} {throw {XOTCL XODOC SOURCE} "[Place $line]: $message"}

proc ::xotcl::xodoc::Warn {line message} {
    variable warnings
    dict set warnings "[Place $line]: warning: $message" {}
}

proc ::xotcl::xodoc::Place line {
    variable path
    if {$line} {return $path:$line} {return $path}
}

# The model of each file. A file may use classes of any other, so all are gone through again
# until nothing new is learnt.
proc ::xotcl::xodoc::Models {paths encoding} {
    variable path
    variable parsed {}
    set failures {}
    set texts {}
    foreach path $paths {
        try {dict set texts $path [ReadSource $path $encoding]} trap {XOTCL XODOC} message {dict set failures $path $message}
    }
    set known {}
    for {set round 0} {$round <= [llength $paths]} {incr round} {
        set models {}
        dict for {path text} $texts {
            try {dict set models $path [Collect $text $known]} trap {XOTCL XODOC} message {dict set failures $path $message}
        }
        set learnt [dict merge {*}[lmap model [dict values $models] {dict get $model facts}]]
        if {[dict size $failures] || $learnt eq $known} break
        set known $learnt
    }
    unset parsed
    if {[dict size $failures]} {throw {XOTCL XODOC SOURCE} [join [dict values $failures] \n]}
    return $models
}

# No page is replaced before all are written.
proc ::xotcl::xodoc::WritePages {folder pages} {
    set drafts {}
    try {
        file mkdir $folder
        dict for {name html} $pages {
            set target [file join $folder $name]
            if {[file isdirectory $target]} {error "$name is a directory"}
            dict set drafts $target $target.[pid]
            set channel [Open $target.[pid] w]
            try {
                chan configure $channel -encoding utf-8 -translation lf {*}[Profile replace]
                puts $channel $html
            } finally {close $channel}
        }
        dict for {target draft} $drafts {file rename -force -- $draft $target}
    } on error message {
        foreach draft [dict values $drafts] {catch {file delete -- $draft}}
        throw {XOTCL XODOC WRITE} "$folder: cannot write the pages: $message"
    }
    dict keys $drafts
}

# To "open", a name that begins with a bar would be a command.
proc ::xotcl::xodoc::Open {file access} {open [file join . $file] $access}

# The value at a path of keys, or "".
proc ::xotcl::xodoc::Get {dictionary args} {
    if {[dict exists $dictionary {*}$args]} {dict get $dictionary {*}$args}
}

apply {folder {
    foreach part {decode parse names model collect xotcl nx comments remarks html diagram heritage pages subject} {
        source -encoding utf-8 [file join $folder $part.tcl]
    }
}} [file dirname [info script]]

package provide xotcl::xodoc 1.7.0

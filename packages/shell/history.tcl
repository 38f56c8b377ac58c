# The file that keeps commands between sessions, one on each line. No failure of it is an error.

namespace eval ::xotcl::shell {
    variable historyFile ""
    variable historySize 1000
}

proc ::xotcl::shell::LocateHistory name {
    variable historyFile
    if {[info exists ::env(HOME)] && $::env(HOME) ne ""} {
        set historyFile [file join [file normalize $::env(HOME)] .${name}_history]
    }
}

# The latest entries. Sessions only append, so that several can share the file; it is cut back here.
proc ::xotcl::shell::LoadHistory {} {
    variable historySize
    set kept {}
    Attempt {
        set lines [split [WithHistory RDONLY channel {chan read -nonewline $channel}] \n]
        set kept [lrange $lines [expr {[llength $lines] - $historySize}] end]
        if {[llength $lines] > 2 * $historySize} {
            WithHistory {WRONLY TRUNC} channel {
                foreach line $kept {chan puts $channel $line}
            }
        }
    }
    lmap line $kept {Unescape $line}
}

proc ::xotcl::shell::SaveHistory entry {
    Attempt {WithHistory {WRONLY CREAT APPEND} channel {chan puts $channel [Escape $entry]}}
}

proc ::xotcl::shell::WithHistory {access channelName script} {
    variable historyFile
    upvar 1 $channelName channel
    set channel [open $historyFile $access 0o600]
    try {
        ReadAsTerminal $channel
        uplevel 1 $script
    } finally {
        chan close $channel
    }
}

# Makes a channel carry the bytes that were typed.
proc ::xotcl::shell::ReadAsTerminal channel {
    chan configure $channel -translation lf -eofchar {} -encoding [chan configure stdin -encoding]
    if {[package vsatisfies [package provide Tcl] 9]} {chan configure $channel -profile replace}
}

proc ::xotcl::shell::Escape text {string map {\\ \\\\ \t \\t \n \\n} $text}

proc ::xotcl::shell::Unescape text {string map {\\\\ \\ \\t \t \\n \n} $text}

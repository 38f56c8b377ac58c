# Drives a shell through a pseudo-terminal, which "script" from util-linux provides.

testConstraint terminal [expr {
    [testConstraint compiled] && [testConstraint linux] && ![catch {exec script --version} version]
    && [string match *util-linux* $version]
}]

namespace eval terminal {
    namespace export session type await enter finish
    variable channel
    variable unread
    # Only a failing test waits that long.
    variable patience 60000
    # The editor turns bracketed paste on and off as it takes the terminal and gives it back.
    variable prompted {\x1b\[\?2004h}
    variable accepted {\x1b\[\?2004l}
}

# Starts a shell with "home" as HOME, and returns the result of a script that talks to it. "settings" are
# further arguments for env.
proc terminal::session {program home script {settings {}}} {
    variable channel
    variable unread ""
    set run {before=$(stty -g); "$PROGRAM"; status=$?; [ "$before" = "$(stty -g)" ] && state=restored || state=changed}
    append run {; echo "<status $status, $state>"}
    set environment [list env -u TCLLIBPATH SHELL=/bin/sh TERM=xterm LC_ALL=C.UTF-8 HOME=$home PROGRAM=$program]
    set channel [open |[list {*}$environment env {*}$settings script --quiet --command $run /dev/null] r+]
    chan configure $channel -blocking 0 -buffering none -translation lf -encoding utf-8
    try {uplevel 1 $script} finally {
        # The end of "script" hangs the terminal up.
        catch {exec sh -c "kill -KILL [pid $channel]"}
        chan configure $channel -blocking 1
        catch {close $channel}
    }
}

proc terminal::type text {
    variable channel
    puts -nonewline $channel $text
}

# Waits for output that matches a regular expression, and returns what has come before it.
proc terminal::await pattern {
    variable channel
    variable unread
    variable patience
    set timer [after $patience {set ::terminal::event timeout}]
    chan event $channel readable {set ::terminal::event output}
    try {
        while {![regexp -indices -- $pattern $unread match]} {
            if {[eof $channel]} {error "the shell has ended without \"$pattern\": $unread"}
            vwait ::terminal::event
            if {$::terminal::event eq "timeout"} {error "no \"$pattern\" in: $unread"}
            append unread [read $channel]
        }
    } finally {
        after cancel $timer
        chan event $channel readable {}
    }
    set before [string range $unread 0 [lindex $match 0]-1]
    set unread [string range $unread [lindex $match 1]+1 end]
    return $before
}

# Types keys at the editor's next prompt, and returns the output of the command that they make.
proc terminal::enter keys {
    variable prompted
    variable accepted
    await $prompted
    type $keys\r
    await $accepted
    string trim [string map {\r ""} [await "(?=$prompted|<status)"]]
}

# Waits for the shell's end, and returns its status and the state of the terminal.
proc terminal::finish {} {
    await "<status "
    await >
}

namespace import terminal::*

# Talks to the line editor, a program whose messages editor/src/main.rs lists. Whenever it is missing or
# fails, the prompt reads the standard input itself.

namespace eval ::xotcl::shell::editor {
    namespace path ::xotcl::shell
    variable pipe ""
    variable isDumb 0
    # The channels whose output is watched for while a line is typed.
    variable watched {}
    # The event that will have the prompt drawn again.
    variable redrawing ""
}

proc ::xotcl::shell::editor::start program {
    variable pipe
    # The terminals that rustyline refuses.
    variable isDumb [expr {[info exists ::env(TERM)] && [string tolower $::env(TERM)] in {dumb cons25 emacs}}]
    if {![Attempt {set pipe [open |[list $program {*}[lrepeat $isDumb --dumb] 2>/dev/null] r+]}]} {
        Print stderr "No line editing: cannot run [file tail $program], which \"make\" builds."
        return
    }
    ReadAsTerminal $pipe
    chan configure $pipe -buffering line
}

# The user may close any channel.
proc ::xotcl::shell::editor::isRunning {} {
    variable pipe
    expr {$pipe in [chan names]}
}

# Waits until the editor has restored the terminal. The shell calls it as it exits.
proc ::xotcl::shell::editor::stop {} {
    variable pipe
    Unwatch
    Attempt {chan close $pipe}
    set pipe ""
}

proc ::xotcl::shell::editor::send args {
    variable pipe
    if {[isRunning]} {Attempt {chan puts $pipe [join [lmap field $args {Escape $field}] \t]}}
}

# Has a line read, and returns at once.
proc ::xotcl::shell::editor::ask prompt {
    variable pipe
    Watch
    send read $prompt
    chan event $pipe readable ::xotcl::shell::editor::Receive
}

proc ::xotcl::shell::editor::Receive {} {
    variable pipe
    if {![Attempt {chan gets $pipe message}]} {set message ""}
    lassign [lmap field [split $message \t] {Unescape $field}] kind text
    if {$kind eq "complete"} {
        if {![Attempt {set candidates [complete $::xotcl::shell::pending$text]}]} {set candidates {}}
        return [send candidates {*}$candidates]
    }
    chan event $pipe readable {}
    Unwatch
    switch -- $kind {
        line {Accept $text}
        cancel {Cancel}
        end {End}
        default {
            stop
            Prompt
        }
    }
}

# The output of event handlers takes the prompt's row, and the prompt moves below it.
proc ::xotcl::shell::editor::Watch {} {
    variable watched
    variable isDumb
    foreach channel {stdout stderr} {
        Attempt {chan flush $channel}
        if {$isDumb || ![IsTerminal $channel]} continue
        chan push $channel [list ::xotcl::shell::Transform ::xotcl::shell::editor::Interject]
        lappend watched $channel
    }
}

proc ::xotcl::shell::editor::Unwatch {} {
    variable watched
    variable redrawing
    foreach channel $watched {
        Attempt {
            chan flush $channel
            chan pop $channel
        }
    }
    after cancel $redrawing
    set watched [set redrawing ""]
}

proc ::xotcl::shell::editor::Interject bytes {
    variable redrawing
    if {$redrawing ne ""} {return $bytes}
    set redrawing [after idle ::xotcl::shell::editor::Redraw]
    return \r\x1b\[K$bytes
}

proc ::xotcl::shell::editor::Redraw {} {
    variable watched
    foreach channel $watched {Attempt {chan flush $channel}}
    variable redrawing ""
    send redraw
}

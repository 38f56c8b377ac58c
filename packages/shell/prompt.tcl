# Reads commands, evaluates them and prints their results. Each line arrives as an event, so the prompt
# goes on while a handler waits in an event loop of its own.

namespace eval ::xotcl::shell {
    # The lines of a command that is not yet complete.
    variable pending ""
    variable atTerminal 0
    variable ended
}

# Prompts until the input ends. A pipe gets "% " and results, and nothing else of a terminal's.
proc ::xotcl::shell::interact {name {editorProgram ""}} {
    variable atTerminal [expr {$::tcl_interactive || [IsTerminal stdin]}]
    set ::tcl_interactive $atTerminal
    if {$atTerminal} {
        LocateHistory $name
        OfferHelp
        SourceStartUpFile
        if {$editorProgram ne "" && [IsTerminal stdin] && [IsTerminal stdout]} {editor::start $editorProgram}
        foreach entry [LoadHistory] {Remember $entry}
    }
    Prompt
    if {![info exists ::xotcl::shell::ended]} {vwait ::xotcl::shell::ended}
    unset ::xotcl::shell::ended
}

proc ::xotcl::shell::IsTerminal channel {Attempt {chan configure $channel -mode}}

proc ::xotcl::shell::SourceStartUpFile {} {
    if {![Attempt {set exists [file isfile $::tcl_rcFileName]}] || !$exists} return
    if {[catch {uplevel #0 [list ::source $::tcl_rcFileName]} message] == 1} {
        Print stderr "$::tcl_rcFileName: $message"
    }
}

# The user may have closed the channel, or made a result that its encoding lacks.
proc ::xotcl::shell::Print {channel text} {
    Attempt {
        if {[catch {chan puts $channel $text} problem]} {chan puts stderr $problem}
    }
}

proc ::xotcl::shell::Prompt {} {
    if {"stdin" ni [chan names]} {return [End]}
    set text [PromptText]
    if {[editor::isRunning]} {return [editor::ask $text]}
    Attempt {
        chan puts -nonewline stdout $text
        chan flush stdout
    }
    chan event stdin readable ::xotcl::shell::ReadLine
}

proc ::xotcl::shell::PromptText {} {
    variable pending
    variable atTerminal
    if {!$atTerminal} {return [expr {$pending eq "" ? "% " : ""}]}
    lassign [expr {$pending eq "" ? {::tcl_prompt1 "% "} : {::tcl_prompt2 "> "}}] name text
    if {![info exists $name]} {return $text}
    Attempt {
        if {[catch {Output [set $name]} output]} {Print stderr "[namespace tail $name]: $output"} {set text $output}
    }
    return $text
}

# What a script writes to the standard output. The editor must know its prompt, to draw it again.
proc ::xotcl::shell::Output script {
    variable captured ""
    chan flush stdout
    chan push stdout [list ::xotcl::shell::Transform ::xotcl::shell::Capture]
    try {uplevel #0 $script} finally {
        chan flush stdout
        chan pop stdout
    }
    string map {\r\n \n} [encoding convertfrom [chan configure stdout -encoding] $captured]
}

proc ::xotcl::shell::Capture bytes {
    append ::xotcl::shell::captured $bytes
    return
}

# A handler for "chan push" that passes the written bytes through a command.
proc ::xotcl::shell::Transform {command operation handle {bytes ""}} {
    switch -- $operation {
        initialize {return {initialize finalize write}}
        write {$command $bytes}
    }
}

proc ::xotcl::shell::ReadLine {} {
    if {[catch {chan gets stdin line} length] || $length < 0 && [chan eof stdin]} {
        chan event stdin readable {}
        End
    } elseif {$length >= 0} {
        # A command that enters the event loop must not be overtaken by the next one.
        chan event stdin readable {}
        Accept $line
    }
}

proc ::xotcl::shell::Accept line {
    variable pending
    variable atTerminal
    if {[info complete [append pending $line\n]]} {
        set script $pending[set pending ""]
        if {$atTerminal && ![string is space $script]} {
            set entry [string range $script 0 end-1]
            Remember $entry
            SaveHistory $entry
        }
        Evaluate $script
    }
    Prompt
}

proc ::xotcl::shell::Remember entry {
    Attempt {::history add $entry}
    editor::send remember $entry
}

proc ::xotcl::shell::Evaluate script {
    variable atTerminal
    set code [catch {uplevel #0 $script} result]
    if {$code == 1} {
        Print stderr $result
    } elseif {$atTerminal && $code in {3 4}} {
        Print stderr "invoked \"[dict get {3 break 4 continue} $code]\" outside of a loop"
    } elseif {$result ne ""} {
        Print stdout $result
    }
}

proc ::xotcl::shell::Cancel {} {
    variable pending ""
    Prompt
}

proc ::xotcl::shell::End {} {variable ended 1}

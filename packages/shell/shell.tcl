# The options and the prompt of xotclsh and nxsh. docs/shell.md is the manual.

namespace eval ::xotcl::shell {
    apply {folder {
        foreach part {prompt editor history help words complete} {
            source -encoding utf-8 [file join $folder $part.tcl]
        }
    }} [file dirname [info script]]
}

# Does what the shell "name" does without a file, and exits. It returns if the arguments or the input are
# those that tclsh or nx::shell takes care of.
proc ::xotcl::shell::start {name editorProgram} {
    set rest [lassign $::argv option]
    switch -- $option {
        --help {puts [Usage $name]}
        --version {
            set language [expr {$name eq "nxsh" ? "NX [package present nx], " : ""}]
            puts "$name [package present xotcl::shell] (${language}Tcl [info patchlevel])"
        }
        --check {
            if {![llength $rest]} {Refuse $name "--check needs a file"}
            package require xotcl::inspect
            exit [uplevel #0 [list ::xotcl::inspect::checkFiles {*}$rest]]
        }
        default {
            # As in tclsh, xotclsh leaves other options to the commands that it reads.
            if {$name eq "nxsh" && [llength $::argv]} {
                if {![string match --* $option] || [file exists $option]} return
                Refuse $name "unknown option \"$option\""
            }
            if {!$::tcl_interactive} return
            # A handler that waits for ever must not keep the shell from ending.
            trace add variable ::xotcl::shell::ended write {apply {args exit}}
            interact $name $editorProgram
        }
    }
    exit
}

proc ::xotcl::shell::Refuse {name message} {
    puts stderr "$name: $message\n[Usage $name]"
    exit 2
}

proc ::xotcl::shell::Usage name {
    set forms {
        {} "prompt for commands, or read them from a pipe"
        {FILE [ARGUMENT...]} "run a file"
    }
    if {$name eq "nxsh"} {
        lappend forms {-c [SCRIPT [ARGUMENT...]]} "print the result of a script, or of the input"
    } else {
        lappend forms {-encoding NAME FILE ...} "run a file in that encoding"
    }
    lappend forms {--check FILE...} "load the files, and report mistakes in them" \
        --version "print the version" --help "print this text"
    set lines [lmap {form effect} $forms {format "  %s %-27s %s" $name $form $effect}]
    return "Usage:\n[join $lines \n]\nAt the prompt, type \"help\". The manual is \"man $name\"."
}

# Evaluates a script of ours that may fail, and returns whether it has worked. The user's last error stays
# in errorInfo and errorCode.
proc ::xotcl::shell::Attempt script {
    set saved {}
    foreach name {::errorInfo ::errorCode} {
        if {[info exists $name] && ![array exists $name]} {dict set saved $name [set $name]}
    }
    set code [catch {uplevel 1 $script}]
    foreach name {::errorInfo ::errorCode} {
        if {[dict exists $saved $name]} {set $name [dict get $saved $name]} else {unset -nocomplain $name}
    }
    expr {$code != 1}
}

package provide xotcl::shell 1.7.0

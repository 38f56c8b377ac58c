# nx::shell: what nxsh does with its arguments. See nxsh(1).

package require nx

namespace eval ::nx::repl {
    variable promptFile [file join [file dirname [file normalize [info script]]] .. .. xotcl1.7.0-shell shell.tcl]

    # Evaluates a script for the user. An error ends the process, as it does in tclsh.
    proc evaluate script {
        if {[catch {uplevel #0 $script} result options] == 1} {
            puts stderr [dict get $options -errorinfo]
            exit 1
        }
        return $result
    }

    # Like the library, the prompt is XOTcl's, and need not be on the package path.
    proc interact {} {
        variable promptFile
        if {[package provide xotcl::shell] eq ""} {source -encoding utf-8 $promptFile}
        ::xotcl::shell::interact nxsh
    }

    proc setArguments words {
        set ::argv $words
        set ::argc [llength $words]
    }
}

::nx::Object create ::nx::shell {
    :public object method run {argc argv} {
        if {![llength $argv]} {
            ::nx::repl::setArguments {}
            ::nx::repl::interact
        } elseif {[lindex $argv 0] eq "-c"} {
            ::nx::repl::setArguments [lrange $argv 2 end]
            set script [if {[llength $argv] > 1} {lindex $argv 1} {read stdin}]
            set result [::nx::repl::evaluate $script]
            if {$result ne ""} {puts $result}
        } else {
            ::nx::repl::setArguments [lassign $argv ::argv0]
            ::nx::repl::evaluate [list ::source $::argv0]
        }
        return
    }
}

package provide nx::shell 1.1

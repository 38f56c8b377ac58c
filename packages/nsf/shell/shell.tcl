# nx::shell: what nxsh does with its arguments. See nxsh(1).

package require nx

namespace eval ::nx::repl {
    variable command ""
    variable ended

    proc show result {
        if {$result ne ""} {puts $result}
    }

    # Evaluates a script for the user. An error ends the process, as it does in tclsh.
    proc evaluate script {
        if {[catch {uplevel #0 $script} result options] == 1} {
            puts stderr [dict get $options -errorinfo]
            exit 1
        }
        return $result
    }

    proc prompt {} {
        puts -nonewline "% "
        flush stdout
    }

    proc interact {} {
        set ::tcl_interactive [expr {![catch {chan configure stdin -mode}]}]
        prompt
        chan event stdin readable ::nx::repl::readLine
        vwait ::nx::repl::ended
    }

    proc readLine {} {
        variable command
        if {[catch {gets stdin line} length] || $length < 0 && [eof stdin]} {
            chan event stdin readable {}
            variable ended 1
            return
        }
        if {$length < 0 || ![info complete [append command $line\n]]} return
        set script $command[set command ""]

        # A command that enters the event loop must not be overtaken by the next one.
        chan event stdin readable {}
        if {[catch {uplevel #0 $script} result] == 1} {puts stderr $result} {show $result}
        if {"stdin" ni [chan names]} {
            variable ended 1
            return
        }
        chan event stdin readable ::nx::repl::readLine
        prompt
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
            ::nx::repl::show [::nx::repl::evaluate $script]
        } else {
            ::nx::repl::setArguments [lassign $argv ::argv0]
            ::nx::repl::evaluate [list ::source $::argv0]
        }
        return
    }
}

package provide nx::shell 1.1

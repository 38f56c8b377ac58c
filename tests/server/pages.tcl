# The server's side of run.tcl. Each page answers with its thread's id and a result, in hex.

namespace eval ::pages {
    proc order number {::shop::order $number}

    proc revise revision {ns_eval -sync [list ::shop::revise $revision]}

    # Holds its thread until the whole party has arrived, so that each request gets another one.
    proc survey {party size} {
        nsv_incr parties $party
        for {set waited 0} {[nsv_get parties $party] < $size} {incr waited} {
            if {$waited == 6000} {error "only [nsv_get parties $party] of $size threads answer"}
            after 10
        }
        ::shop::survey
    }

    proc serve args {
        set words [lassign [ns_conn urlv] - page]
        set status [expr {[catch {::pages::$page {*}$words} result] ? 500 : 200}]
        if {$status == 500} {set result $::errorInfo}
        set answer [list [file tail [file readlink /proc/thread-self]] $result]
        ns_return $status text/plain [binary encode hex [encoding convertto utf-8 $answer]]
    }
}

ns_register_proc GET /shop ::pages::serve

# AOLserver 4.5.1 finalizes Tcl without waiting for its threads, and so crashes now and then at
# shutdown, with or without XOTcl. This gives them time to end.
if {[ns_info name] eq "AOLserver"} {ns_atshutdown {after 2000}}

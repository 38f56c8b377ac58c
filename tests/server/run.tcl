# Runs shop.tcl in an installed NaviServer or AOLserver, and in NaviServer also shop-nsf.tcl on the
# drop-in for nsf, and shop.tcl beside NX. Closes with "N passed, N failed".
#
#   run.tcl NSD PACKAGES REQUESTS
#
# PACKAGES is the folder in which "make" has staged XOTcl.

source [file join [file dirname [info script]] nsd.tcl]
source [file join [file dirname [info script]] expected.tcl]

lassign $argv program packages requests
if {![file isfile $program] || ![string is digit -strict $requests] || $requests < 1000} {
    puts stderr "usage: make test-server NSD=/path/to/nsd ?REQUESTS=number of at least 1000?"
    exit 2
}

set threads 8
array set total {passed 0 failed 0}

proc verdict {claim faults} {
    set failed [expr {[llength $faults] > 0}]
    incr ::total([expr {$failed ? "failed" : "passed"}])
    puts "  [expr {$failed ? "FAILED" : "ok    "}] $claim"
    foreach fault [lrange [lsort -unique $faults] 0 9] {puts "           $fault"}
}

proc unless {condition fault} {
    if {![uplevel 1 [list expr $condition]]} {list $fault}
}

proc threadsOf replies {lsort -unique [lmap reply $replies {lindex $reply 2}]}

# Questions every thread, and returns their ids.
proc survey {claim revision} {
    set replies [nsd::fetch [lrepeat $::threads survey/[incr ::surveys]/$::threads] $::threads]
    set ids [threadsOf $replies]
    set answers [expected::survey $::files $revision]
    set faults [unless {[llength $ids] == $::threads} "[llength $ids] threads answered"]
    foreach reply $replies {
        lassign $reply - status - result
        lappend faults {*}[expr {$status == 200 ? [expected::faults $result $answers] : [list $result]}]
    }
    verdict $claim $faults
    return $ids
}

proc revise revision {
    lassign [lindex [nsd::fetch revise/$revision 1] 0] - status - result
    verdict "ns_eval $revision succeeds" [unless {$status == 200} $result]
}

# Places the orders in five batches, of which the first warms the server up. Returns the threads
# that served them. The allowance is in kilobytes.
proc orders {count allowance} {
    set replies {}
    for {set number 0} {$number < $count} {incr number} {
        lappend batches([expr {$number * 5 / $count}]) order/$number
    }
    foreach batch {0 1 2 3 4} {
        lappend replies {*}[nsd::fetch $batches($batch) $::threads]
        lappend sizes [nsd::residentKilobytes]
    }
    set faults [unless {[llength $replies] == $count} "[llength $replies] replies"]
    foreach reply $replies {
        lassign $reply path status - result
        set right [expected::order [file tail $path]]
        lappend faults {*}[unless {$status == 200 && $result eq $right} "$path: $result, not $right"]
    }
    set ids [threadsOf $replies]
    verdict "$count requests in [llength $ids] threads get right answers" $faults
    set growth [expr {[lindex $sizes end] - [lindex $sizes 0]}]
    verdict "memory is flat: [join $sizes {, }] kB" [unless {$growth <= $allowance} "it grew by $growth kB"]
    return $ids
}

# A second server, for the first to proxy. It answers with the path that it was asked for.
proc answerAsBackend {socket args} {
    set path [lindex [split [gets $socket]] 1]
    while {[gets $socket line] > 0} {}
    set body [binary encode hex [list backend $path]]
    puts -nonewline $socket "HTTP/1.0 200 OK\nContent-Type: text/plain\nContent-Length: [string length $body]\n\n$body"
    close $socket
}

proc services {} {
    if {!$::hasNsf} return
    nsd::fetch complain/request 1
    set faults {}
    foreach {thread where} {main start-up conn request} {
        foreach line [list {Warning: nsf: \*+ proc ::pages::outdated is deprecated} \
            "Notice: nsf: from $where" "Warning: nsf: unheard-of: from $where"] {
            lappend faults {*}[unless {[llength [nsd::logged "\\\[-$thread\\S*\\\] $line"]]} "$thread: no $line"]
        }
    }
    verdict "nsf::log reaches the server's log, with thread and severity" $faults
    lassign [lindex [nsd::fetch services 1] 0] - status - result
    verdict "ns_cache, ns_md, ns_hmac, ns_hotp and ns_totp work" \
        [expr {$status == 200 ? [expected::faults $result $expected::services] : [list $result]}]
    if {![nsd::hasProxy]} return
    set reply [lindex [nsd::fetch proxied/page 1] 0]
    verdict "revproxy reaches a second server" [unless {$reply eq "proxied/page 200 backend /shop/proxied/page"} $reply]
}

proc withServer {title folder requestsPerThread body} {
    puts $title
    nsd::start $folder $::packages $::prelude [concat $::files [if {$::hasNsf} {list services}]] \
        $::threads $requestsPerThread [if {$::hasNsf} {set ::backendPort}]
    try {
        nsd::awaitListening
        uplevel 1 $body
    } on error message {
        verdict "the scenario runs to its end" [list $message]
    } finally {
        set ending [nsd::stop]
    }
    verdict "the server shuts down cleanly" [unless {$ending eq ""} $ending]
    verdict "its log has no error" [nsd::loggedErrors]
}

set version [nsd::choose $program]
set scratch [exec mktemp -d -t xotcl-server.XXXXXX]
file attributes $scratch -permissions 0755

set backendPort [lindex [chan configure [socket -server answerAsBackend -myaddr 127.0.0.1 0] -sockname] 2]

foreach {application language files prelude} {
    classic       {XOTcl 1.7}           shop         {}
    drop-in       {the drop-in for nsf} shop-nsf     {}
    classic-first {XOTcl 1.7, then NX}  {shop stall} {package require XOTcl 1.7; package require nx}
    nx-first      {NX, then XOTcl 1.7}  {shop stall} {package require nx; package require XOTcl 1.7}
} {
    set hasNsf [expr {$application ne "classic"}]
    if {$nsd::isAol && $hasNsf} continue

    withServer "$version, $language, with lasting threads" $scratch/$application-lasting [expr {$requests * 2}] {
        set first [survey "the start-up definitions reach all $threads threads" 0]
        services
        foreach revision {1 2} {
            revise $revision
            survey "old and new definitions work in all threads" $revision
        }
        set last [orders $requests 512]
        verdict "no thread was replaced" [unless {$last eq $first} "$first became $last"]
    }

    withServer "$version, $language, with a new thread after 25 requests" $scratch/$application-passing 25 {
        set first [survey "the start-up definitions reach all $threads threads" 0]
        revise 1
        # AOLserver itself keeps about 25 kB of each thread that ends. An interpreter takes far more.
        set count [expr {$requests / 2}]
        orders $count [expr {2048 + ($nsd::isAol ? $count / 25 * 40 : 0)}]
        set last [survey "old and new definitions work in the latest threads" 1]
        services
        verdict "every thread was replaced" [lmap id $last {if {$id ni $first} continue; string cat "$id remains"}]
    }
}

if {$total(failed)} {puts "The logs are in $scratch."} {file delete -force $scratch}
puts "$total(passed) passed, $total(failed) failed"
exit [expr {$total(failed) > 0}]

# Starts, questions and stops an installed NaviServer or AOLserver. It listens on loopback only.

namespace eval nsd {
    variable here [file dirname [file normalize [info script]]]
    variable patience 120000

    # Names the server to use, and returns its name and version.
    proc choose path {
        variable program [file normalize $path]
        variable home [file dirname [file dirname $program]]
        append ::env(LD_LIBRARY_PATH) [expr {[info exists ::env(LD_LIBRARY_PATH)] ? ":" : ""}] $home/lib
        if {![regexp {(NaviServer|AOLserver)/\S+} [exec $program -V 2>@1] version name]} {
            error "$path is neither NaviServer nor AOLserver"
        }
        variable isAol [expr {$name eq "AOLserver"}]
        return $version
    }

    proc freePort {} {
        set listener [socket -server {} -myaddr 127.0.0.1 0]
        try {lindex [chan configure $listener -sockname] 2} finally {close $listener}
    }

    # The module is part of NaviServer from version 5 on.
    proc hasProxy {} {
        variable home
        file isdirectory $home/tcl/revproxy
    }

    proc configuration {folder threads requestsPerThread backendPort} {
        variable home
        variable isAol
        variable port
        set sections [dict create \
            ns/parameters [list home $home pidfile $folder/pid logdir $folder dnscache false] \
            ns/servers {shop shop} \
            ns/server/shop [list minthreads $threads maxthreads $threads threadtimeout 3600 spread 0] \
            ns/server/shop/tcl [list library $folder/tcl] \
            ns/server/shop/modules [list nssock $home/bin/nssock.so] \
            ns/server/shop/module/nssock [list address 127.0.0.1 hostname localhost port $port]]
        if {$isAol} {
            dict set sections ns/server/shop maxconnections $requestsPerThread
            dict set sections ns/server/shop pageroot $folder/pages
        } else {
            dict set sections ns/server/shop connsperthread $requestsPerThread
            dict set sections ns/server/shop serverdir $folder
            dict set sections ns/server/shop/fastpath [list serverdir $folder pagedir $folder/pages]
            dict set sections ns/parameters tcllibrary $home/tcl
        }
        if {$backendPort ne "" && [hasProxy]} {
            dict set sections ns/server/shop backendport $backendPort
            dict set sections ns/server/shop/modules revproxy tcl
        }
        dict for {section parameters} $sections {
            lappend lines [list ns_section $section]
            dict for {name value} $parameters {lappend lines [list ns_param $name $value]}
        }
        join $lines \n
    }

    # All that the server reads is copied to the new folder: started by root, it runs as nobody.
    # It runs the script "first" before its own library, and the named files after it. With the port
    # of a server for it to proxy, it finds the drop-in for nsf.
    proc start {folder packages first files threads requestsPerThread backendPort} {
        variable here
        variable program
        variable isAol
        variable port [freePort]
        variable log $folder/server.log

        file mkdir $folder/tcl $folder/pages
        file copy $packages $folder/packages
        set isDropIn [expr {$backendPort ne ""}]
        foreach name [list {*}$files pages] {file copy $here/$name.tcl $folder/tcl}
        if {$first ne ""} {write $folder/tcl/init.tcl $first}
        if {$isAol} {file copy $here/../../packages/aolserver/aol-xotcl.tcl $folder/tcl}
        write $folder/config.tcl [configuration $folder $threads $requestsPerThread $backendPort]

        set user {}
        if {[exec id -u] == 0} {
            exec chown -R nobody $folder
            set user {-u nobody}
        }
        set ::env(TCLLIBPATH) [list {*}[if {$isDropIn} {list $folder/packages/nsf}] $folder/packages]
        variable process [open |[list $program -f {*}$user -t $folder/config.tcl >& $log] w]
    }

    proc awaitListening {} {
        await "the server to listen" {
            if {![isRunning]} {error "the server has ended"}
            expr {![catch {close [socket 127.0.0.1 $::nsd::port]}]}
        }
    }

    proc await {what condition} {
        variable patience
        for {set waited 0} {![eval $condition]} {incr waited 50} {
            if {$waited > $patience} {error "gave up waiting for $what"}
            after 50
        }
    }

    proc write {file text} {
        set channel [open $file w]
        try {puts $channel $text} finally {close $channel}
    }

    proc contents file {
        set channel [open $file]
        try {read $channel} finally {close $channel}
    }

    proc status field {
        variable process
        lindex [regexp -line -inline "^$field:\\s+(\\S+)" [contents /proc/[pid $process]/status]] 1
    }

    proc isRunning {} {expr {[status State] ne "Z"}}

    proc residentKilobytes {} {status VmRSS}

    # Returns how the server ended: an empty string, or the error code of "close".
    proc stop {} {
        variable process
        exec sh -c {kill -TERM $0} [pid $process]
        if {[catch {await "the server to end" {expr {![isRunning]}}}]} {
            exec sh -c {kill -KILL $0} [pid $process]
        }
        try {close $process} on error {- options} {dict get $options -errorcode}
    }

    proc logged pattern {
        variable log
        regexp -all -inline -line "^.*(?:$pattern).*$" [contents $log]
    }

    proc loggedErrors {} {logged {Error: |Fatal: |panicked|not be included in blueprint}}

    # Requests the paths, so many at a time. Returns a list of {path status thread result}.
    proc fetch {paths concurrency} {
        variable waiting [lreverse $paths]
        variable replies {}
        variable clients $concurrency
        for {set client 0} {$client < $concurrency} {incr client} {coroutine client$client client}
        while {$clients} {vwait ::nsd::clients}
        return $replies
    }

    proc client {} {
        variable waiting
        variable replies
        while {[llength $waiting]} {
            set path [lindex $waiting end]
            set waiting [lreplace $waiting[set waiting {}] end end]
            try {
                lappend replies [list $path {*}[request $path]]
            } on error message {
                lappend replies [list $path failed {} $message]
                set waiting {}
            }
        }
        incr ::nsd::clients -1
    }

    proc request path {
        variable port
        variable patience
        set socket [socket 127.0.0.1 $port]
        set alarm [after $patience [list [info coroutine] late]]
        try {
            chan configure $socket -translation binary -blocking 0 -buffering none
            puts -nonewline $socket "GET /shop/$path HTTP/1.0\r\nHost: localhost:$port\r\n\r\n"
            chan event $socket readable [info coroutine]
            while {![eof $socket]} {
                if {[yield] eq "late"} {error "no answer"}
                append response [read $socket]
            }
        } finally {
            after cancel $alarm
            close $socket
        }
        if {![regexp {^HTTP/\S+ (\d+).*\r\n\r\n([0-9a-f]+)$} $response -> status body]} {
            error "unexpected response: $response"
        }
        list $status {*}[encoding convertfrom utf-8 [binary decode hex $body]]
    }
}

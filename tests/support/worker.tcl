# A tclsh that runs programs for a driver, and may crash or hang without taking the driver along.
# Requests and answers are single lines; whatever else the process prints is its "noise".

proc packLine value {binary encode base64 [encoding convertto utf-8 $value]}
proc unpackLine line {encoding convertfrom utf-8 [binary decode base64 $line]}

# The worker's side: calls a command prefix with each request.
proc serve handler {
    while {[gets stdin line] >= 0} {
        {*}$handler [unpackLine $line]
        puts "\n@done"
        flush stdout
    }
}

proc answer value {
    puts "\n@answer [packLine $value]"
    flush stdout
}

oo::class create Worker {
    variable command seconds environment channel status answers noise

    constructor {commandLine patience {variables {}}} {
        set environment $variables
        set command $commandLine
        set seconds $patience
    }

    destructor {my stop}

    # Returns a dictionary: "status" (done, crashed or hung), "answers" and "noise".
    method ask request {
        if {![info exists channel]} {
            dict for {name value} $environment {set ::env($name) $value}
            set channel [open |[list {*}$command 2>@1] r+]
            dict for {name value} $environment {unset ::env($name)}
            fconfigure $channel -blocking 0 -buffering line
            fileevent $channel readable [namespace code {my Read}]
        }
        lassign {} answers noise
        puts $channel [packLine $request]
        set timer [after [expr {$seconds * 1000}] [list set [my varname status] hung]]
        vwait [my varname status]
        after cancel $timer
        if {$status ne "done"} {my stop}
        dict create status $status answers $answers noise $noise
    }

    # Returns the process's last words. The next request gets a new one.
    method stop {} {
        if {![info exists channel]} return
        if {$status eq "hung" && [catch {exec sh -c "kill -9 [pid $channel]"}]} {
            catch {exec taskkill /f /pid [pid $channel]}
        }
        fconfigure $channel -blocking 1
        catch {close $channel write}
        set rest [read $channel]
        catch {close $channel}
        unset channel
        return $rest
    }

    method Read {} {
        while {[gets $channel line] >= 0} {
            switch -glob -- $line {
                @done {set status done}
                {@answer *} {lappend answers [unpackLine [string range $line 8 end]]}
                ?* {append noise $line \n}
            }
        }
        if {[eof $channel]} {set status crashed}
    }
}

# A script that requires a language in a new interpreter. It tells where the packages are, to save the search.
proc loadingScript request {
    package require {*}$request
    foreach name {nsf nx XOTcl} {
        set version [package provide $name]
        if {$version eq ""} continue
        set query [list package ifneeded $name $version]
        append script [list {*}$query [{*}$query]] \n
    }
    append script "package require $request"
}

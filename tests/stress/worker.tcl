# Runs stress programs, each in an interpreter of its own, and answers with what is wrong.
#
#   worker.tcl xotcl|nx|mixed|mixed2 ?FILE?
#
# If XOTCL_STRESS_OUTCOMES is set, the last answer is what the steps have given and noted.
# With a file, runs its lines as one program: for a debugger.
# A panic needs no answer: even if a hook catches the error, Rust has reported it on stderr.

source [file join [file dirname [info script]] .. support worker.tcl]

set prelude {
    proc renameAndBack name {::rename $name ::aside; ::rename ::aside $name}
    proc untrace {type name} {foreach trace [trace info $type $name] {trace remove $type $name {*}$trace}}
    proc convertLiterals name {
        foreach literal [dict get [::tcl::unsupported::getbytecode proc $name] literals] {catch {llength $literal}}
    }
    proc importInto {namespace command} {
        namespace eval [namespace qualifiers $command]:: [list namespace export [namespace tail $command]]
        namespace eval $namespace [list namespace import -force $command]
    }

    # Tcl itself crashes if a command that it is deleting gets redefined, and that command is
    # imported, its namespace is going too, or it is being overwritten. A namespace loses its variables first.
    set intact 1
    proc overwrite name {
        if {![info exists ::intact] || ![regexp {^(?:::)?(\w)$} $name -> tail]} return
        if {[info exists ::overwriting($tail)]} return
        set ::overwriting($tail) 1
        try {proc ::$tail args {}} finally {unset -nocomplain ::overwriting($tail)}
    }

    # Tcl itself aborts if a suspended coroutine puts off "namespace delete ::" until the interpreter
    # ends. The coroutines that are global commands go at once, and so do no harm.
    set started {}
    proc start {name script} {
        if {![info exists ::intact]} return
        lappend ::started $name
        coroutine ::$name ::apply [list {} $script]
    }
    proc deletable namespace {
        if {$namespace in {{} ::}} {
            if {[llength [info commands ::co?]] < [llength $::started]} {error "a coroutine may put that off"}
            unset -nocomplain ::intact
        }
        return $namespace
    }

    # Ends a trace. If Tcl is overwriting the command, it frees one that has taken the name meanwhile
    # without deleting it.
    proc evictNewcomer {name newName operation} {
        if {$operation eq "delete" && [trace info command $name] eq ""} {::rename $name {}}
    }
}

# These live here, out of the program's reach.
proc note args {lappend ::outcomes $args}
proc fuel {} {expr {[incr ::fuel -1] > 0}}
# Tcl itself aborts if "yieldto" fails twice under one call from C, such as "lsort -command".
proc firstYieldto {} {expr {[incr ::yieldtos] == 1}}
proc onChild {operation args} {interp $operation $::child {*}$args}
proc cancel args {interp cancel {*}$args $::child}
proc limitTime {} {$::child limit time -seconds 1 -granularity 1}
proc limitCommands count {$::child limit commands -value [expr {[$::child invokehidden cmdcount] + $count}]}

proc liftLimits {} {
    $::child limit commands -value {}
    $::child limit time -seconds {}
    # A cancellation that nothing has met yet would hit the next script.
    catch {$::child invokehidden cmdcount}
}

proc loadLanguages child {
    if {$::language ne "xotcl"} {
        load {} Nsf $child
        $child eval [package ifneeded nx [package present nx]]
        $child eval {rename ::nsf::internal::inconsistencies ::inconsistencies}
    }
    if {$::language eq "nx"} {
        $child eval {namespace import ::nx::* ::nsf::my}
        return
    }
    if {$::language eq "mixed2"} {
        foreach name {XOTcl nx::serializer} {$child eval [package ifneeded $name 2.4.0]}
    } else {
        load {} XOTcl $child
    }
    $child eval {namespace import ::xotcl::*}
    if {$::language eq "xotcl"} {$child eval {rename ::xotcl::core::inconsistencies ::inconsistencies}}
}

proc runProgram steps {
    set ::child [set child [interp create -safe]]
    loadLanguages $child
    $child eval $::prelude
    foreach name {note fuel firstYieldto cancel limitTime limitCommands} {$child alias $name $name}
    foreach {name operation} {deleteInterp delete hide hide expose expose invokeHidden invokehidden} {
        $child alias $name onChild $operation
    }
    $child hide inconsistencies
    $child eval {interp alias {} ::cmdcount {} ::tcl::info::cmdcount}
    $child hide cmdcount
    # Endless recursion is legal, and ends sooner this way.
    $child recursionlimit 100
    foreach step $steps {
        lassign {12 0} ::fuel ::yieldtos
        note [set code [catch {$child eval $step} message options]] $message
        if {$code == 1 && [dict get $options -errorcode] eq {XOTCL PANIC}} {answer $message}
        if {![interp exists $child]} return
        liftLimits
        if {![catch {$child invokehidden inconsistencies} broken] && [llength $broken]} {
            answer $broken
            break
        }
    }
    set ::fuel 12
    interp delete $child
}

proc runAndTell steps {
    set ::outcomes {}
    runProgram $steps
    if {[info exists ::env(XOTCL_STRESS_OUTCOMES)]} {answer $::outcomes}
}

lassign $argv language file
package require -exact XOTcl 1.7.0
if {$language ne "xotcl"} {
    lappend auto_path [file join [file dirname [info script]] .. .. build nsf]
    package require nx
}
if {$file ne ""} {
    set channel [open $file]
    proc answer fault {puts $fault}
    runAndTell [split [read $channel] \n]
    close $channel
} else {
    serve runAndTell
}

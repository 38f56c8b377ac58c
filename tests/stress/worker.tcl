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
    proc serializer language {
        package require ${language}::serializer
        # XOTcl 2.4 shares that of NX.
        lindex [concat [info commands ::${language}::serializer::Serializer] ::nx::serializer::Serializer] 0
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
proc drainFuel {} {set ::fuel 0}
proc complain fault {answer $fault}
proc tally {kind succeeded} {puts [list @tally $kind $succeeded]}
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
    foreach offer $::offers {$child eval $offer}
    if {$::loadsXOTclFirst} {load {} XOTcl $child}
    if {$::language ne "xotcl"} {
        load {} Nsf $child
        $child eval {package require nx; rename ::nsf::internal::inconsistencies ::inconsistencies}
    }
    if {$::language eq "nx"} {
        $child eval {namespace import ::nx::* ::nsf::my}
        return
    }
    if {$::language eq "mixed2"} {$child eval {package require XOTcl}} else {load {} XOTcl $child}
    $child eval {namespace import ::xotcl::*}
    if {$::language eq "xotcl"} {$child eval {rename ::xotcl::core::inconsistencies ::inconsistencies}}
}

proc newChild {} {
    set child [interp create -safe]
    loadLanguages $child
    $child eval $::prelude
    foreach name {note fuel drainFuel complain tally elsewhere firstYieldto cancel limitTime limitCommands} {
        $child alias $name $name
    }
    foreach {name operation} {deleteInterp delete hide hide expose expose invokeHidden invokehidden} {
        $child alias $name onChild $operation
    }
    $child hide inconsistencies
    $child eval {interp alias {} ::cmdcount {} ::tcl::info::cmdcount}
    $child hide cmdcount
    # Endless recursion is legal, and ends sooner this way.
    $child recursionlimit 100
    return $child
}

proc isSound child {
    if {[catch {$child invokehidden inconsistencies} broken] || ![llength $broken]} {return 1}
    answer $broken
    return 0
}

# Evaluates a script in a fresh interpreter, where the hooks that it brings have no fuel.
proc elsewhere script {
    lassign [list $::fuel 0] saved ::fuel
    set other [newChild]
    try {
        $other eval $script
    } finally {
        isSound $other
        interp delete $other
        set ::fuel $saved
    }
}

proc runProgram steps {
    set ::loadsXOTclFirst [expr {[lindex $steps 0] eq "# XOTcl 1.7 is loaded before NX."}]
    set ::child [set child [newChild]]
    set left [llength $steps]
    foreach step $steps {
        lassign {12 0} ::fuel ::yieldtos
        note [set code [catch {$child eval $step} message options]] $message
        if {$code == 1 && [dict get $options -errorcode] eq {XOTCL PANIC}} {answer $message}
        if {![interp exists $child]} return
        liftLimits
        # Those before the last ones only set the stage, and the check is slow.
        if {[incr left -1] < 24 && ![isSound $child]} break
    }
    set ::fuel 12
    interp delete $child
}

proc runAndTell steps {
    set ::outcomes {}
    runProgram $steps
    if {[info exists ::env(XOTCL_STRESS_OUTCOMES)]} {answer $::outcomes}
}

proc contents file {
    set channel [open $file]
    try {read $channel} finally {close $channel}
}

lassign $argv language file
if {$language eq "xotcl"} {
    package require -exact XOTcl 1.7.0
} else {
    set build [expr {[info exists env(XOTCL_BUILD)] ? $env(XOTCL_BUILD) : "build"}]
    lappend auto_path [file join [file dirname [info script]] .. .. $build nsf]
    package require nx
}
set packages [dict get {
    xotcl {xotcl::serializer 1.0}
    nx {nx 2.4.0 nx::serializer 2.4.0 xotcl::serializer 2.4}
    mixed {nx 2.4.0 nx::serializer 2.4.0 xotcl::serializer 1.0}
    mixed2 {nx 2.4.0 nx::serializer 2.4.0 xotcl::serializer 2.4 XOTcl 2.4.0}
} $language]
set offers [lmap {name version} $packages {list package ifneeded $name $version [package ifneeded $name $version]}]
# This comes last, since it withdraws offers of XOTcl 2.4.
package require -exact XOTcl 1.7.0
if {[string match mixed* $language]} {append prelude [contents [file dirname [info script]]/mixing-runtime.tcl]}
if {$file ne ""} {
    proc answer fault {puts $fault}
    runAndTell [split [contents $file] \n]
} else {
    serve runAndTell
}

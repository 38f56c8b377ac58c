# Runs stress programs, each in an interpreter of its own, and answers with what is wrong.
# A panic needs no answer: even if a hook catches the error, Rust has reported it on stderr.

source [file join [file dirname [info script]] .. support worker.tcl]

set prelude {
    namespace import ::xotcl::*
    proc start {name script} {coroutine ::$name ::apply [list {} $script]}
}

# These live here, out of the program's reach.
proc fuel {} {expr {[incr ::fuel -1] > 0}}
proc onChild {operation args} {interp $operation $::child {*}$args}

proc runProgram steps {
    set ::child [set child [interp create -safe]]
    load $::library XOTcl $child
    $child eval $::prelude
    $child alias fuel fuel
    foreach {name operation} {deleteInterp delete hide hide expose expose} {$child alias $name onChild $operation}
    $child eval {rename ::xotcl::core::inconsistencies ::inconsistencies}
    $child hide inconsistencies
    # Endless recursion is legal, and ends sooner this way.
    $child recursionlimit 100
    foreach step $steps {
        set ::fuel 12
        if {[catch {$child eval $step} message options] == 1 && [dict get $options -errorcode] eq {XOTCL PANIC}} {
            answer $message
        }
        if {![interp exists $child]} return
        if {![catch {$child invokehidden inconsistencies} broken] && [llength $broken]} {
            answer $broken
            break
        }
    }
    set ::fuel 12
    interp delete $child
}

package require XOTcl
set library [lindex [lsearch -inline -nocase -index 1 [info loaded {}] XOTcl] 0]
serve runProgram

# What every test file begins with. It ends with "cleanupTests".

package require tcltest 2.5
namespace import ::tcltest::*
configure -tmpdir [file join [expr {[info exists env(TMPDIR)] ? $env(TMPDIR) : "/tmp"}] xotcl-tests-[pid]] {*}$argv
trace add execution ::tcltest::cleanupTests leave {apply {args {file delete -force [::tcltest::temporaryDirectory]}}}

set testsFolder [file dirname [file normalize [info script]]]
set projectFolder [file dirname $testsFolder]

# Evaluates a script in a new interpreter that has imported XOTcl, and then checks the model.
# Returns the script's result, or raises its error.
proc fresh script {
    set child [interp create]
    try {
        $child eval {package require XOTcl; namespace import ::xotcl::*}
        set result [$child eval $script]
        set broken [$child eval ::xotcl::core::inconsistencies]
        if {[llength $broken]} {error "broken invariants: $broken"}
        return $result
    } finally {
        interp delete $child
    }
}

# A test whose script runs in a fresh interpreter.
proc check {name description script expected} {
    test $name $description -body [list fresh $script] -result $expected
}

# Runs a program in a tclsh of its own, and returns its standard output.
proc program {file args} {
    set wrap [expr {[info exists ::env(XOTCL_TEST_WRAP)] ? $::env(XOTCL_TEST_WRAP) : ""}]
    set errors [file join [temporaryDirectory] stderr]
    try {
        exec {*}$wrap [info nameofexecutable] $file {*}$args 2>$errors
    } trap {CHILDSTATUS} {output} {
        error "$output\n[contents $errors]"
    }
}

proc contents file {
    set channel [open $file]
    try {read -nonewline $channel} finally {close $channel}
}

# What every test file begins with. It ends with "cleanupTests".

package require tcltest 2.5
namespace import ::tcltest::*
set temporary /tmp
foreach name {TEMP TMPDIR} {
    if {[info exists env($name)]} {set temporary $env($name)}
}
configure -tmpdir [file join $temporary xotcl-tests-[pid]] {*}$argv
trace add execution ::tcltest::cleanupTests leave {apply {args {file delete -force [::tcltest::temporaryDirectory]}}}

set testsFolder [file dirname [file normalize [info script]]]
set projectFolder [file dirname $testsFolder]
set buildFolder [file join $projectFolder [expr {[info exists env(XOTCL_BUILD)] ? $env(XOTCL_BUILD) : "build"}]]

testConstraint tcl9 [package vsatisfies [package provide Tcl] 9]
testConstraint tcl8 [expr {![testConstraint tcl9]}]
testConstraint linux [expr {$tcl_platform(os) eq "Linux"}]

set nine [expr {[testConstraint tcl9] ? 9 : ""}]
set nullDevice [expr {[testConstraint win] ? "NUL" : "/dev/null"}]

# The files of a shell and of an add-on for the tests. A build with another system's Tcl has neither.
proc shell name {return $::buildFolder/bin/$name$::nine[expr {[testConstraint win] ? ".exe" : ""}]}
proc addOn name {return $::buildFolder/probes$::nine/$name[info sharedlibextension]}
testConstraint compiled [expr {![info exists env(XOTCL_WITHOUT_SHELLS)]}]
set cannotLoad "couldn't load [expr {[testConstraint win] ? "library" : "file"}] *"

# Evaluates a script with other variables in the environment. An empty value removes one.
proc withEnvironment {settings script} {
    foreach {name value} $settings {
        lappend earlier $name [expr {[info exists ::env($name)] ? $::env($name) : ""}]
    }
    set assign {settings {
        foreach {name value} $settings {
            if {$value eq ""} {unset -nocomplain ::env($name)} else {set ::env($name) $value}
        }
    }}
    apply $assign $settings
    try {uplevel 1 $script} finally {apply $assign $earlier}
}

set loadLanguage {package require XOTcl; namespace import ::xotcl::*}
set modelCheck ::xotcl::core::inconsistencies
set badErrorCodes {NONE {XOTCL PANIC}}

# Makes the tests of this file begin with "script", on the drop-in for nsf. XOTCL_TEST_PEER names
# other folders for the package path, such as those of nsf itself, whose model is not checked.
proc dropIn script {
    set isPeer [info exists ::env(XOTCL_TEST_PEER)]
    testConstraint ours [expr {!$isPeer}]
    set folders [expr {$isPeer ? $::env(XOTCL_TEST_PEER) : [list [file join $::buildFolder nsf]]}]
    set ::env(TCLLIBPATH) [concat $folders [list $::buildFolder]]
    set ::loadLanguage $script
    set ::modelCheck [expr {$isPeer ? "" : "::nsf::internal::inconsistencies"}]
    if {$isPeer} {set ::badErrorCodes {}}
}

# Evaluates a script in a new interpreter that has loaded the language, and then checks the model.
# Returns the script's result, or raises its error.
proc fresh script {
    set child [interp create]
    try {
        $child eval $::loadLanguage
        # As text: Tcl 9.0.1 cannot apply a lambda that another interpreter has used.
        set result [$child eval "$script\n"]
        set broken [$child eval $::modelCheck]
        if {[llength $broken]} {error "broken invariants: $broken"}
        return $result
    } finally {
        interp delete $child
    }
}

# A test whose script runs in a fresh interpreter.
proc check {name description script expected {constraints {}}} {
    test $name $description -constraints $constraints -body [list fresh $script] -result $expected
}

# A test of several scripts in turn, in one fresh interpreter. "steps" has each script followed by
# its result, by "error: " and the first line of its message, or by "error" alone where the wording
# is free but there must be an error code.
proc expect {name description setUp steps {constraints {}}} {
    check $name $description [list apply {{setUp steps badErrorCodes} {
        uplevel #0 $setUp
        join [lmap {script expected} $steps {
            if {[catch {uplevel #0 $script} actual options] == 1} {
                if {$expected eq "error" && [dict get $options -errorcode] ni $badErrorCodes} continue
                set actual "error: [lindex [split $actual \n] 0]"
            }
            if {$actual eq $expected} continue
            string cat "$script\n    gives: $actual\n      not: $expected"
        }] \n
    }} $setUp $steps $::badErrorCodes] {} $constraints
}

# A script that loads files of tests/support.
proc support args {
    join [lmap name $args {list source [file join $::testsFolder support $name.tcl]}] \n
}

# The seeds of a random test: "count" of them, or as many as XOTCL_TEST_SEEDS says.
proc seeds count {
    if {[info exists ::env(XOTCL_TEST_SEEDS)]} {set count $::env(XOTCL_TEST_SEEDS)}
    lmap _ [lrepeat $count {}] {incr number}
}

# The command, such as valgrind, that goes in front of each tclsh.
proc wrapper {} {expr {[info exists ::env(XOTCL_TEST_WRAP)] ? $::env(XOTCL_TEST_WRAP) : ""}}

# Runs a program in a tclsh of its own, and returns its standard output.
proc program {file args} {
    set errors [file join [temporaryDirectory] stderr]
    set wrapper [wrapper]
    # Tcl never unwinds the commands that "exit" interrupts, so what they hold looks leaked.
    if {"valgrind" in $wrapper && [regexp {\mexit\M} [contents $file]]} {lappend wrapper --leak-check=no}
    try {
        exec {*}$wrapper [info nameofexecutable] $file {*}$args 2>$errors
    } trap {CHILDSTATUS} {output} {
        error "$output\n[contents $errors]"
    } finally {
        file delete $errors
    }
}

proc contents file {
    set channel [open $file]
    try {read -nonewline $channel} finally {close $channel}
}

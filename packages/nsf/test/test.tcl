# nx::test: checks of a command's result, grouped into cases. See docs/nx-packages.md.

package require nx

# Checks are made by plain procs, so that they create no object and pass no filter under test.
namespace eval ::nx::testing {
    variable number 0
    variable file ""
    variable queue {}
    variable totals {success 0 failure 0 ms 0}

    proc evaluate {namespace script} {tailcall ::namespace eval $namespace $script}

    proc setting name {::nsf::var::set ::nx::test $name}

    proc nextName {} {
        variable number
        variable file
        if {[info script] ne ""} {set file [info script]}
        format %s/%s.%03d [file rootname [file tail $file]] [setting case] [incr number]
    }

    # "test" is a dictionary of the options of "nx::test new".
    proc run test {
        variable totals
        variable file
        dict with test {}
        if {$msg eq ""} {set msg $cmd}
        evaluate $namespace $pre
        if {$verbose} {puts stderr "run: $cmd"}

        set start [clock microseconds]
        set failed [expr {[catch {evaluate $namespace $cmd} result options] == 1}]
        if {$setResult ne ""} {set result [evaluate $namespace $setResult]}
        if {$result ne $expected && !($failed && [dict get $options -errorcode] eq $expected)} {
            dict incr totals failure
            puts stderr "$name:\tincorrect result for '$msg', expected:\n'$expected', got\n\"$result\""
            puts stderr "\tin test file $file"
            evaluate $namespace $errorReport
            exit 1
        }
        if {$count > 1 && !$failed} {
            catch {evaluate $namespace [list ::time $cmd $count]} timing
        }
        if {[info exists timing] && [regexp {^(\S+) microseconds per iteration$} $timing -> each]} {
            puts stderr [format "%s:\t%6.2f\tmms, %s" $name $each $msg]
        } else {
            puts stderr "$name: $msg ok"
        }
        dict incr totals success
        dict set totals ms [expr {[dict get $totals ms] + ([clock microseconds] - $start) / 1000.0}]
        evaluate $namespace $post
        return
    }

    proc objects {} {::nsf::dispatch ::nx::Object ::nsf::methods::class::info::instances -closure}

    # Destroys the NX objects that are not in "before". Slot containers and ensembles go with
    # their owners, and XOTcl's slots must outlast a case that loaded it.
    proc destroyAllBut before {
        foreach object $before {set old($object) {}}
        foreach object [objects] {
            if {
                [info exists old($object)] || ![::nsf::object::exists $object]
                || [::nsf::object::property $object slotcontainer]
                || [::nsf::is object,type=::nx::EnsembleObject $object] || [string match ::xotcl::* $object]
            } continue
            ::nsf::dispatch $object destroy
        }
    }

    # Imports those of NX's root classes whose names are free, and returns them.
    proc lendRootClasses {} {
        set lent {}
        foreach name {Object Class} {
            if {[namespace which -command ::$name] ne ""} continue
            evaluate :: [list ::namespace import ::nx::$name]
            lappend lent ::nx::$name
        }
        return $lent
    }

    proc summarize {} {
        variable totals
        variable file
        dict with totals {}
        set summary [list Test-set [file rootname [file tail $file]] tests [expr {$success + $failure}] \
            success $success failure $failure ms [expr {round($ms)}]]
        puts "Summary: $summary\n"
        set place [expr {[info exists ::argv] ? [lsearch -exact $::argv -testlog] : -1}]
        if {$place >= 0} {
            set log [open [lindex $::argv $place+1] a]
            try {puts $log $summary} finally {close $log}
        }
    }
}

::nx::Class create ::nx::test {
    :object property {count:integer 1}
    :object property {verbose:boolean 0}
    set :case test

    :property name
    :property {cmd ""}
    :property {expected 1}
    :property {msg ""}
    :property {pre ""}
    :property {post ""}
    :property {setResult ""}
    :property {errorReport ""}
    :property {namespace ::}
    :property count:integer
    :property verbose:boolean

    :method init {} {
        if {![info exists :name]} {set :name [::nx::testing::nextName]}
        if {![info exists :count]} {set :count [::nx::testing::setting count]}
        if {![info exists :verbose]} {set :verbose [::nx::testing::setting verbose]}
        lappend ::nx::testing::queue [::nsf::self]
    }

    :public method run {} {
        foreach option {name cmd expected msg pre post setResult errorReport namespace count verbose} {
            dict set test $option [set :$option]
        }
        ::nx::testing::run $test
    }

    :public object method run {} {
        set start [clock milliseconds]
        foreach test $::nx::testing::queue {
            if {[::nsf::object::exists $test]} {$test run}
        }
        puts stderr "Total Time: [expr {[clock milliseconds] - $start}] ms"
    }

    :public object method case {name body:optional} {
        set :case $name
        set ::nx::testing::number 0
        puts stderr "notice: Running test case: [info script] $name"
        if {![info exists body]} return
        set before [::nx::testing::objects]
        set lent [::nx::testing::lendRootClasses]
        try {
            apply [list {} $body ::]
        } finally {
            ::nx::testing::evaluate :: [list ::namespace forget {*}$lent]
            ::nx::testing::destroyAllBut $before
        }
        return
    }

    :public object method destroy {} {
        ::nx::testing::summarize
        ::nsf::next
    }
}

proc ::? {cmd expected {msg ""}} {
    ::nx::testing::run [dict create name [::nx::testing::nextName] cmd $cmd expected $expected msg $msg \
        pre "" post "" setResult "" errorReport "" namespace [uplevel 1 {::namespace current}] \
        count [::nx::testing::setting count] verbose [::nx::testing::setting verbose]]
}

package provide nx::test 1.0

# xotcl::trace: filters and methods that print what a program does. See docs/serializer.md.

namespace eval ::xotcl::trace {
    namespace import -force ::xotcl::my ::xotcl::self
    namespace export Trace showCall showObj showStack showVars

    ::xotcl::Object create Trace -set traceStream stderr

    Trace proc puts line {::puts [my set traceStream] $line}

    Trace proc openTraceFile name {
        set channel [open $name w]
        # A character that the encoding lacks must not fail the traced call.
        if {[package vsatisfies [package provide Tcl] 9]} {chan configure $channel -profile replace}
        my closeTraceFile
        my set traceStream $channel
    }

    Trace proc closeTraceFile {} {
        set channel [my set traceStream]
        my set traceStream stderr
        if {$channel ni {stdout stderr}} {close $channel}
        return stderr
    }

    Trace proc add {type obj} {register add $type [::xotcl::core::resolve $obj]}
    Trace proc delete {type obj} {register delete $type [::xotcl::core::resolve $obj]}

    proc register {action type object} {
        $object [expr {[Trace isclass $object] ? "instfilter" : "filter"}] $action ${type}Filter
        return
    }

    Trace proc statCount key {my incr stat($key)}
    Trace proc statReset {} {my unset -nocomplain stat}

    Trace proc statReport {} {
        foreach class [lsort [::xotcl::Class info instances -closure]] {my statReportClass $class}
    }

    Trace proc statReportClass c {
        set class [::xotcl::core::resolve $c]
        my puts "\nClass $c: [references $class]"
        if {![my exists stat($class)]} return
        foreach method [lsort [$class info instprocs]] {
            my puts "\t$c->$method: [references $class->$method]"
        }
    }

    proc references key {
        expr {[Trace exists stat($key)] ? "[Trace set stat($key)] references" : "not used"}
    }

    # Prints with filters off, because the filters of this package may be on Trace itself.
    proc say line {unfiltered Trace puts $line}

    proc unfiltered args {
        set before [::xotcl::configure filter off]
        catch {uplevel 1 $args} result options
        ::xotcl::configure filter $before
        return -options $options $result
    }

    # The names that a body links with "instvar" and mentions nowhere else.
    proc unusedNames body {
        set pattern {\minstvar[ \t]+((?:[^\n;\]\\]|\\\n)*)}
        set rest [regsub -all $pattern $body {}]
        set unused {}
        foreach {-> words} [regexp -all -inline $pattern $body] {
            foreach word [regexp -all -inline {\{[^\{\}]*\}|[^\s\\\{\}]+} $words] {
                if {![regexp {^(?:\{\s*\S+\s+)?(\w+)\s*\}?$} $word -> name]} continue
                if {![regexp "\\m$name\\M" $rest]} {lappend unused $name}
            }
        }
        return $unused
    }

    proc describeVariable {object name} {
        if {[$object array exists $name]} {return ARRAY}
        if {[$object exists $name]} {return [$object set $name]}
        return UNKNOWN
    }

    proc describeVariables {object names} {
        if {[llength $names]} {
            foreach name $names {lappend parts "$name: [describeVariable $object $name]"}
            return [join $parts]
        }
        set text ""
        foreach name [lsort [$object info vars]] {
            append text "\n\t$name: "
            if {![$object array exists $name]} {
                append text [describeVariable $object $name]
                continue
            }
            foreach {key value} [lsort -stride 2 [$object array get $name]] {append text "$key=$value, "}
        }
        return $text
    }

    # The commands that came before the methods of the same names.
    foreach name {showCall showObj showStack showVars} {
        proc $name args [list say "Function <$name> is deprecated. Use method with same name instead."]
    }
    unset name
}

::xotcl::Object instproc traceFilter args {
    set method [::xotcl::self calledproc]
    set route "[::xotcl::self callingclass]->[::xotcl::self callingproc]>  [::xotcl::self]->$method"
    set shown $args
    if {$method in {proc instproc}} {set shown "[lrange $args 0 1] ..."}
    ::xotcl::trace::say "CALL $route $shown (next=[::xotcl::self next])"
    set result [::xotcl::next]
    ::xotcl::trace::say "EXIT $route ($result)"
    return $result
}

::xotcl::Object instproc statFilter args {
    set class [::xotcl::self callingclass]
    foreach key [list $class $class->[::xotcl::self callingproc]] {
        ::xotcl::trace::unfiltered ::xotcl::trace::Trace statCount $key
    }
    ::xotcl::next
}

::xotcl::Object instproc lintFilter args {
    lassign [::xotcl::my procsearch [::xotcl::self calledproc]] holder kind method
    if {$kind in {proc instproc}} {
        set option [expr {$kind eq "proc" ? "body" : "instbody"}]
        set body [::xotcl::trace::unfiltered $holder info $option $method]
        foreach name [::xotcl::trace::unusedNames $body] {
            ::xotcl::trace::say "$holder->$method: instvar $name is never used"
        }
    }
    ::xotcl::next
}

::xotcl::Object instproc showMsg msg {
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc] $msg"
}

::xotcl::Object instproc showVars args {
    set text [::xotcl::trace::unfiltered ::xotcl::trace::describeVariables [::xotcl::self] $args]
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc] $text"
}

::xotcl::Object instproc showClass {} {
    set mixins {}
    foreach entry [::xotcl::relation [::xotcl::self] object-mixin] {lappend mixins [lindex $entry 0]}
    set text "class [::xotcl::relation [::xotcl::self] class] mixins {$mixins}"
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc] $text"
}

::xotcl::Object instproc showCall {} {
    set level [string trimleft [::xotcl::self callinglevel] #]
    set text [if {$level > 0 && [::info level] > 1} {lrange [::info level $level] 1 end}]
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc] $text"
}

::xotcl::Object instproc showStack {{m 100}} {
    set text "Call Stack (level: command)"
    for {set up 0} {$up < $m && $up < [::info level]} {incr up} {
        if {[catch {uplevel $up ::xotcl::self} object]} {set object ""}
        append text [format "\n%5d:\t" -$up] [string trimleft "$object [::info level -$up]"]
    }
    ::xotcl::trace::say $text
}

::xotcl::Object instproc showTimeStart {{handle __h}} {
    upvar [::xotcl::self callinglevel] $handle start
    set start [clock microseconds]
    return
}

::xotcl::Object instproc showTimeEnd {{handle __h}} {
    upvar [::xotcl::self callinglevel] $handle start
    if {![::info exists start]} {error "no timer was started in \"$handle\"" {} {XOTCL TRACE TIMER}}
    set seconds [format %.2f [expr {([clock microseconds] - $start) / 1e6}]]
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc]:\
        elapsed ${seconds}secs"
}

namespace eval :: {namespace import -force ::xotcl::trace::*}

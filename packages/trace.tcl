# xotcl::trace: filters and methods that print what a program in XOTcl or NX does.
# See docs/serializer.md.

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
        if {[isNx $object]} {
            extendNx
            set relation [expr {[::nsf::is class $object] ? "filters" : "object filters"}]
        } else {
            set relation [expr {[Trace isclass $object] ? "instfilter" : "filter"}]
        }
        $object {*}$relation $action ${type}Filter
        return
    }

    proc hasNx {} {expr {[namespace which -command ::nsf::is] ne "" && [::nsf::is class ::nx::Object]}}
    proc isNx object {expr {[hasNx] && [::nsf::is object,type=::nx::Object $object]}}

    # Asks one of nsf's predefined methods, which no "info" of the program can hide.
    proc askNx {object method args} {unfiltered ::nsf::dispatch $object ::nsf::methods::$method {*}$args}

    Trace proc statCount key {my incr stat($key)}
    Trace proc statReset {} {my unset -nocomplain stat}

    Trace proc statReport {} {
        set classes [::xotcl::Class info instances -closure]
        foreach class [if {[hasNx]} {askNx ::nx::Class class::info::instances -closure}] {
            if {![regexp {^::(nx|nsf|xotcl)::} $class] || [my exists stat($class)]} {lappend classes $class}
        }
        foreach class [lsort $classes] {my statReportClass $class}
    }

    Trace proc statReportClass c {
        set class [::xotcl::core::resolve $c]
        my puts "\nClass $c: [references $class]"
        if {![my exists stat($class)]} return
        if {[isNx $class]} {
            set methods [askNx $class class::info::methods -callprotection all -type scripted -path]
        } else {
            set methods [$class info instprocs]
        }
        foreach method [lsort $methods] {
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

    # The names that a body links with the command "linker" and mentions nowhere else.
    proc unusedNames {body linker} {
        set pattern \\m$linker
        append pattern {[ \t]+((?:[^\n;\]\\]|\\\n)*)}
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

    proc lint {object method arguments} {
        if {[isNx $object]} {return [lintNx $object $method $arguments]}
        lassign [$object procsearch $method] holder kind method
        if {$kind ni {proc instproc}} return
        foreach name [unusedNames [$holder info [expr {$kind eq "proc" ? "body" : "instbody"}] $method] instvar] {
            say "$holder->$method: instvar $name is never used"
        }
    }

    proc lintNx {object method arguments} {
        set handle [askNx $object object::info::lookupmethod $method]
        # A filter sees only the first word of a submethod's name.
        while {$handle ne "" && [llength $arguments] && [::nsf::cmd::info submethods $handle] ne ""} {
            set arguments [lassign $arguments word]
            set handle [askNx $object object::info::lookupmethod [lappend method $word]]
        }
        if {$handle eq "" || [::nsf::cmd::info type $handle] ne "scripted"} return
        set holder [lindex [::nsf::cmd::info definition $handle] 0]
        foreach name [unusedNames [::nsf::cmd::info body $handle] {(?:instvar|var::import\s+(?:\[[^]]*\]|\S+))}] {
            say "$holder->$method: imported variable $name is never used"
        }
    }

    # {array pairs}, {scalar value}, or nothing.
    proc readVariable {object name} {
        if {[isNx $object]} {
            if {[::nsf::var::exists -array $object $name]} {return [list array [::nsf::var::get -array $object $name]]}
            if {[::nsf::var::exists $object $name]} {return [list scalar [::nsf::var::get $object $name]]}
        } else {
            if {[$object array exists $name]} {return [list array [$object array get $name]]}
            if {[$object exists $name]} {return [list scalar [$object set $name]]}
        }
    }

    proc describeVariable {object name} {
        lassign [readVariable $object $name] kind value
        switch -- $kind array {return ARRAY} scalar {return $value} default {return UNKNOWN}
    }

    proc describeVariables {object names} {
        if {[llength $names]} {
            foreach name $names {lappend parts "$name: [describeVariable $object $name]"}
            return [join $parts]
        }
        set text ""
        foreach name [lsort [if {[isNx $object]} {askNx $object object::info::vars} {$object info vars}]] {
            append text "\n\t$name: "
            lassign [readVariable $object $name] kind value
            if {$kind ne "array"} {
                append text $value
                continue
            }
            foreach {key element} [lsort -stride 2 $value] {append text "$key=$element, "}
        }
        return $text
    }

    # Defines a method for XOTcl, and keeps it for NX.
    proc define {name parameters body} {
        variable methods
        dict set methods $name [list $parameters $body]
        ::xotcl::Object instproc $name $parameters $body
    }

    # NX's root class gets only the filters, as protected methods. The others wait for "require method".
    proc extendNx {} {
        variable methods
        if {[askNx ::nx::Object class::info::method exists traceFilter]} return
        set words {
            {::xotcl::self next} {::nsf::current nextmethod} {::xotcl::self calledproc} {::nsf::current calledmethod}
            {::xotcl::self callingproc} {::nsf::current callingmethod} {::xotcl::self } {::nsf::current }
            ::xotcl::self ::nsf::self ::xotcl::next ::nsf::next
        }
        dict for {name definition} $methods {
            set definition [list $name [lindex $definition 0] [string map $words [lindex $definition 1]]]
            if {[string match *Filter $name]} {
                unfiltered ::nx::Object protected method {*}$definition
            } else {
                ::nsf::method::provide $name [list ::nsf::method::create {*}$definition]
            }
        }
    }

    # The arguments of a call, without the body of a method that it defines.
    proc shownArguments {object method arguments} {
        if {![isNx $object]} {
            if {$method in {proc instproc}} {return "[lrange $arguments 0 1] ..."}
        } elseif {[regexp {^((public|protected|private) )?(object )?method .* } [list $method {*}$arguments]]} {
            return "[lrange $arguments 0 end-1] ..."
        }
        return $arguments
    }

    # The commands that came before the methods of the same names.
    foreach name {showCall showObj showStack showVars} {
        proc $name args [list say "Function <$name> is deprecated. Use method with same name instead."]
    }
    unset name
}

::xotcl::trace::define traceFilter args {
    set method [::xotcl::self calledproc]
    set route "[::xotcl::self callingclass]->[::xotcl::self callingproc]>  [::xotcl::self]->$method"
    set shown [::xotcl::trace::shownArguments [::xotcl::self] $method $args]
    ::xotcl::trace::say "CALL $route $shown (next=[::xotcl::self next])"
    set result [::xotcl::next]
    ::xotcl::trace::say "EXIT $route ($result)"
    return $result
}

::xotcl::trace::define statFilter args {
    set class [::xotcl::self callingclass]
    foreach key [list $class $class->[::xotcl::self callingproc]] {
        ::xotcl::trace::unfiltered ::xotcl::trace::Trace statCount $key
    }
    ::xotcl::next
}

::xotcl::trace::define lintFilter args {
    ::xotcl::trace::unfiltered ::xotcl::trace::lint [::xotcl::self] [::xotcl::self calledproc] $args
    ::xotcl::next
}

::xotcl::trace::define showMsg msg {
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc] $msg"
}

::xotcl::trace::define showVars args {
    set text [::xotcl::trace::unfiltered ::xotcl::trace::describeVariables [::xotcl::self] $args]
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc] $text"
}

::xotcl::trace::define showClass {} {
    set mixins {}
    foreach entry [::xotcl::relation [::xotcl::self] object-mixin] {lappend mixins [lindex $entry 0]}
    set text "class [::xotcl::relation [::xotcl::self] class] mixins {$mixins}"
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc] $text"
}

::xotcl::trace::define showCall {} {
    set level [string trimleft [::xotcl::self callinglevel] #]
    set text [if {$level > 0 && [::info level] > 1} {lrange [::info level $level] 1 end}]
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc] $text"
}

::xotcl::trace::define showStack {{m 100}} {
    set text "Call Stack (level: command)"
    for {set up 0} {$up < $m && $up < [::info level]} {incr up} {
        if {[catch {uplevel $up ::xotcl::self} object]} {set object ""}
        append text [format "\n%5d:\t" -$up] [string trimleft "$object [::info level -$up]"]
    }
    ::xotcl::trace::say $text
}

::xotcl::trace::define showTimeStart {{handle __h}} {
    upvar [::xotcl::self callinglevel] $handle start
    set start [clock microseconds]
    return
}

::xotcl::trace::define showTimeEnd {{handle __h}} {
    upvar [::xotcl::self callinglevel] $handle start
    if {![::info exists start]} {error "no timer was started in \"$handle\"" {} {XOTCL TRACE TIMER}}
    set seconds [format %.2f [expr {([clock microseconds] - $start) / 1e6}]]
    ::xotcl::trace::say "[::xotcl::self] [::xotcl::self callingclass]->[::xotcl::self callingproc]:\
        elapsed ${seconds}secs"
}

if {[::xotcl::trace::hasNx]} ::xotcl::trace::extendNx

namespace eval :: {namespace import -force ::xotcl::trace::*}

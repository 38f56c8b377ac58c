# The methods of the Serializer, evaluated at its first use. See docs/serializer.md.

namespace eval ::xotcl::serializer {
    proc complete {} {}

    # The absolute names of what exportMethods, exportObjects and ignore were given, as keys.
    variable exportedMethods {} exportedObjects {} ignoredObjects {}

    # Programs extend these in order to change the language, so "all" always includes them.
    variable refinable {
        ::xotcl::nonposArgs ::xotcl::NonposArgs ::xotcl::parameterType ::xotcl::ParameterType
        ::xotcl::objectInfo ::xotcl::classInfo ::xotcl::InfoObject ::xotcl::serializer::Serializer
    }

    Serializer proc unknown {} {}
    Serializer instproc configure {} {}
    Serializer instparametercmd ignoreVarsRE
    Serializer instparametercmd map

    # A script of "all" ends with this, so that the other interpreter can serialize in its turn.
    proc inherit {methods objects ignored} {
        variable exportedMethods [dict merge $::xotcl::serializer::exportedMethods $methods]
        variable exportedObjects [dict merge $::xotcl::serializer::exportedObjects $objects]
        variable ignoredObjects [dict merge $::xotcl::serializer::ignoredObjects $ignored]
        return
    }

    # The words before the first option, and the options as a dictionary. As with "configure",
    # -ignore takes all words up to the next option.
    proc options words {
        set options {objects {} -ignore {} -ignoreVarsRE {} -map {}}
        set list objects
        for {set place 0} {$place < [llength $words]} {incr place} {
            set word [lindex $words $place]
            if {$word eq "-ignore"} {
                set list -ignore
            } elseif {$word in {-ignoreVarsRE -map}} {
                if {[incr place] == [llength $words]} {
                    error "value for \"$word\" missing" {} {XOTCL OPTION}
                }
                dict set options $word [lindex $words $place]
            } elseif {[string match -* $word] && ![::xotcl::Object isobject $word]} {
                error "bad option \"$word\": must be -ignore, -ignoreVarsRE or -map" {} {XOTCL OPTION}
            } else {
                dict lappend options $list $word
            }
        }
        return $options
    }

    # A proc would hide the caller's namespace, in which relative names are meant; a method of the
    # library does not.
    Serializer proc __script {flags options} {
        set ignored [list {*}[dict keys $::xotcl::serializer::ignoredObjects] {*}[dict get $options -ignore]]
        set script [::xotcl::core::describe {*}$flags -ignore $ignored \
            -ignoreVarsRE [dict get $options -ignoreVarsRE] -- [dict get $options objects]]
        if {[dict get $options -map] eq ""} {return $script}
        string map [dict get $options -map] $script
    }

    Serializer proc __absolute name {
        if {[::xotcl::Object isobject $name]} {::xotcl::core::resolve $name} {::xotcl::__qualify $name}
    }

    # What this language adds to the whole program, whichever Serializer writes that: objects, methods,
    # objects to ignore, and the scripts before and after. Settings wait until the objects are accepted.
    proc contribution {} {
        namespace upvar ::xotcl::serializer exportedMethods exportedMethods \
            exportedObjects exportedObjects ignoredObjects ignoredObjects refinable refinable
        set methods [list ::xotcl::Object {} __exitHandler {*}[concat {*}[dict keys $exportedMethods]]]
        foreach object $refinable {
            if {![::xotcl::Object isobject $object]} continue
            foreach method [::xotcl::core::methods $object -per-object] {
                lappend methods $object {} [lindex $method 0]
            }
            if {![::xotcl::Object isclass $object]} continue
            foreach method [::xotcl::core::methods $object] {
                if {[lindex $method 0] ni {ignoreVarsRE map}} {lappend methods $object inst [lindex $method 0]}
            }
        }
        set objects {}
        foreach object [dict keys $exportedObjects] {
            if {[::xotcl::Object isobject $object]} {lappend objects $object}
        }
        set before "::xotcl::serializer::complete\n"
        if {[::package provide xotcl::trace] ne ""} {append before "::package require xotcl::trace\n"}
        set after [list ::xotcl::configure softrecreate [::xotcl::configure softrecreate]]\n
        append after [list ::xotcl::serializer::inherit $exportedMethods $exportedObjects $ignoredObjects] \n
        list $objects $methods [dict keys $ignoredObjects] $before $after
    }

    Serializer proc all args {
        set options [options $args]
        set contributions [list [contribution]]
        if {[namespace which ::nx::serializer::contribution] ne ""} {
            lappend contributions [::nx::serializer::contribution]
        } elseif {[namespace which ::nsf::internal::settings] ne ""} {
            # The reader may lack nsf, unless the objects ask for it. A server's thread has it, but not NX.
            set commands [::nsf::internal::settings]
            if {[::package provide nx] ne ""} {set commands [linsert $commands 0 {::nsf::internal::install nx}]}
            set script [list if {[info commands ::nsf::internal::install] ne ""} [join $commands \n]]
            lappend contributions [list {} {} {} {} $script\n]
        }
        foreach contribution $contributions {
            lassign $contribution objects exported - first last
            dict lappend options objects {*}$objects
            lappend methods {*}$exported
            append before $first
            append after $last
        }
        string cat $before [::xotcl::my __script [list -all -methods $methods] $options] $after
    }

    Serializer proc deepSerialize args {::xotcl::my __script -deep [options $args]}

    Serializer proc methodSerialize {object name prefix} {
        if {$prefix ni {{} inst}} {error "bad prefix \"$prefix\": must be inst or empty" {} {XOTCL OPTION}}
        set side [expr {$prefix eq "" ? "-per-object" : ""}]
        set method [lsearch -inline -exact -index 0 [::xotcl::core::methods $object {*}$side] $name]
        lassign $method -> kind definition
        if {$kind ni {proc tclproc} || $prefix eq "inst" && ![::xotcl::Object isclass $object]} {
            error "$object has no ${prefix}proc '$name'" {} [list XOTCL LOOKUP METHOD $name]
        }
        if {[lrange $definition 2 3] eq {{} {}}} {set definition [lrange $definition 0 1]}
        list $object ${prefix}proc $name {*}$definition
    }

    Serializer proc exportMethods list {
        set added {}
        foreach {object kind name} $list {
            if {[llength $list] % 3 || ![regexp {^(inst)?(proc|forward|parametercmd)$} $kind -> prefix]} {
                error "expected triples of an object, one of proc, instproc, forward,\
                    instforward, parametercmd or instparametercmd, and a name, but got \"$list\"" {} {XOTCL OPTION}
            }
            dict set added [list [::xotcl::my __absolute $object] $prefix $name] 1
        }
        inherit $added {} {}
        return
    }

    Serializer proc exportObjects list {
        foreach object $list {dict set ::xotcl::serializer::exportedObjects [::xotcl::my __absolute $object] 1}
    }

    Serializer proc ignore args {
        foreach object $args {dict set ::xotcl::serializer::ignoredObjects [::xotcl::my __absolute $object] 1}
    }

    # What "Serializer all" wrote in XOTcl 1.6 re-creates the Serializer with the methods of that
    # version, which would lose data. Only its lists of exports are taken.
    Serializer proc cleanup args {::xotcl::my set __recreated 1}

    Serializer proc configure args {
        if {![::xotcl::my exists __recreated]} {return [::xotcl::next]}
        ::xotcl::my unset __recreated
        foreach place [lsearch -all -exact $args -array] {
            lassign [lrange $args $place+2 $place+3] name entries
            if {$name eq "exportObjects"} {::xotcl::my exportObjects [dict keys $entries]}
            if {$name ne "exportMethods"} continue
            foreach key [dict keys $entries] {
                if {$key ne "::xotcl::Object,instproc,contains"} {::xotcl::my exportMethods [split $key ,]}
            }
        }
        dict unset ::xotcl::serializer::exportedObjects [::xotcl::self]
        return 0
    }

    Serializer instproc ignore args {
        foreach object $args {::xotcl::my set skip([::xotcl::serializer::Serializer __absolute $object]) 1}
    }

    Serializer instproc __options objects {
        set options [dict create objects $objects -ignore [::xotcl::my array names skip]]
        foreach name {ignoreVarsRE map} {
            dict set options -$name [if {[::xotcl::my exists $name]} {::xotcl::my set $name}]
        }
        return $options
    }

    Serializer instproc serialize object {
        ::xotcl::serializer::Serializer __script {} [::xotcl::my __options [list $object]]
    }

    Serializer instproc deepSerialize args {
        ::xotcl::serializer::Serializer __script -deep [::xotcl::my __options $args]
    }

    if {[::xotcl::Object info instcommands serialize] eq ""} {
        ::xotcl::Object instproc serialize {} {::xotcl::serializer::Serializer deepSerialize [::xotcl::self]}
    }

    ::package provide xotcl::serializer 1.0
}

if {[namespace which ::Serializer] eq ""} {namespace eval :: {namespace import ::xotcl::serializer::Serializer}}

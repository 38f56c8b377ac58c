# What xodoc's pages list, and what a running program has, as sorted lists of the same statements.

namespace eval listed {
    proc text html {
        string map {&lt; < &gt; > &quot; \" &rarr; -> &amp; &} [string trim [regsub -all {<[^>]*>} $html ""]]
    }

    proc between {html open close} {
        set parts {}
        for {set at 0} {[set at [string first $open $html $at]] >= 0} {} {
            incr at [string length $open]
            lappend parts [string range $html $at [string first $close $html$close $at]-1]
        }
        return $parts
    }

    proc full name {return ::[string trimleft $name :]}

    # The rows of a table, each as a dictionary by the headings.
    proc rows html {
        set headings [between [lindex [between $html <thead> </thead>] 0] <th> </th>]
        lmap row [between $html "<tr><td><code id" "</tr>\n<tr><td><code id"] {
            set cells [lrange [between "<td><code$row" <td> </td>] 0 [llength $headings]-1]
            concat {*}[lmap heading $headings cell $cells {list $heading [text $cell]}]
        }
    }

    proc onPage html {
        set statements {}
        foreach section [between $html "<section id" </section>] {
            regexp {</small>(\S+) (.*)} [lindex [between $section <h2> </h2>] 0] - noun name
            set name [full [text $name]]
            if {![string match *>extended* $section]} {
                lappend statements [list $name is [expr {$noun eq "Object" ? "object" : "class"}]]
            }
            set facts [lindex [between $section </h2> <h3>] 0]
            foreach {- label value} [regexp -all -inline -line {^<tr><th>([^<]*)</th><td>(.*)</td>} $facts] {
                set names [lmap code [between [regsub -all { if <code>[^<]*</code>} $value ""] <code> </code>] {
                    full [text $code]
                }]
                if {[regexp -nocase {^(Superclasses|Heritage|(Inst|Object )?(mixins|filters))$} $label]} {
                    lappend statements [list $name [string tolower $label] $names]
                }
            }
            foreach part [between $section <h3> <h3>] {
                set heading [string tolower [lindex [split $part <] 0]]
                foreach row [if {[regexp {parameters|properties|variables} $heading]} {rows $part}] {
                    set row [dict merge {Default {} Accessor {}} $row]
                    lappend statements [list $name $heading {*}[lmap key {Name Default Accessor} {dict get $row $key}]]
                }
            }
            foreach head [between $section <h4> </h4>] {
                regexp {<code>(.*) <b>(.*)</b>(.*)} $head - kind method rest
                regsub -all {\mad_|abstract |require | -\w+} $kind "" kind
                lappend statements [list $name $kind [text $method] [string map {-checkalways ""} [text $rest]]]
            }
        }
        lsort [lmap statement $statements {lreplace $statement end end [squeezed [lindex $statement end]]}]
    }

    proc squeezed text {string trim [regsub -all {\s+} $text " "]}

    proc objects {} {
        concat {*}[lmap root {::xotcl::Object ::nx::Object} {
            if {[namespace which $root] eq ""} continue
            $root info instances -closure
        }]
    }

    proc signature {parameters returns} {
        squeezed "[lmap parameter $parameters {lrange $parameter 0 end}] [if {$returns ne ""} {list -> $returns}]"
    }

    proc relations {name labelled} {
        lmap {label names} $labelled {
            if {![llength $names]} continue
            list $name $label [lmap other $names {full [lindex $other 0]}]
        }
    }

    proc ofNx name {
        set isClass [nsf::is class $name]
        set statements [list [list $name is [expr {$isClass ? "class" : "object"}]]]
        if {$isClass} {
            lappend statements {*}[relations $name \
                [list superclasses [$name info superclasses] heritage [$name info heritage]]]
        }
        foreach side [list object {*}[if {$isClass} {list {}}]] {
            set info [list $name info {*}$side]
            foreach relation {mixins filters} {
                lappend statements {*}[relations $name [list [concat $side $relation] [{*}$info $relation]]]
            }
            set accessors {}
            foreach slot [{*}$info variables] {
                set variable [regsub {^__private\(.*,(.*)\)$} [$slot cget -name] {\1}]
                set accessor [$slot cget -accessor]
                if {$accessor eq "none"} {set accessor ""} {lappend accessors $variable}
                set heading [expr {[$slot cget -configurable] ? "properties" : "variables"}]
                set default [if {[nsf::var::exists $slot default]} {list [nsf::var::get $slot default]}]
                lappend statements [list $name [concat $side $heading] $variable $default $accessor]
            }
            foreach method [{*}$info methods -callprotection all -path] {
                set definition [{*}$info method definition $method]
                if {$method in $accessors || ![regexp {^\S+ (public|protected|private)} $definition]} continue
                set kind [lrange $definition 1 [llength $side]+2]
                set parameters [if {[{*}$info method type $method] eq "scripted" || $kind eq "public alias"} {
                    {*}$info method parameters $method
                }]
                lappend statements [list $name $kind $method [signature $parameters [{*}$info method returns $method]]]
            }
        }
        return $statements
    }

    proc xotclSignature {name side method} {
        set parameters [$name info ${side}nonposargs $method]
        foreach argument [$name info ${side}args $method] {
            set hasDefault [$name info ${side}default $method $argument ::listed::default]
            lappend parameters [list $argument {*}[if {$hasDefault} {list $::listed::default}]]
        }
        if {[package provide XOTcl] ne "2.4.0"} {return [signature $parameters ""]}
        set handle [if {$side ne ""} {string cat ::nsf::classes}]${name}::$method
        signature [nsf::cmd::info parameter $handle] [nsf::cmd::info returns $handle]
    }

    proc ofXotcl name {
        set isClass [::xotcl::Object isclass $name]
        set statements [list [list $name is [expr {$isClass ? "class" : "object"}]]]
        if {$isClass} {
            lappend statements {*}[relations $name \
                [list superclasses [$name info superclass] heritage [$name info heritage]]]
            foreach slot [$name info slots] {
                set default [if {[catch {$slot eval {set :default}} value] == 0} {list $value}]
                if {[package provide XOTcl] ne "2.4.0" && [$slot exists default]} {set default [list [$slot default]]}
                lappend statements [list $name parameters [namespace tail $slot] $default {}]
            }
        }
        foreach side [list {} {*}[if {$isClass} {list inst}]] {
            foreach relation {mixin filter} {
                lappend statements {*}[relations $name [list $side${relation}s [$name info $side$relation]]]
            }
            foreach method [$name info ${side}procs] {
                lappend statements [list $name ${side}proc $method [xotclSignature $name $side $method]]
            }
            foreach method [$name info ${side}forward] {
                if {$side ne "" && "${name}::slot::$method" in [$name info slots]} continue
                lappend statements [list $name ${side}forward $method {}]
            }
        }
        return $statements
    }

    # The objects that are not among the "earlier" ones, except those that the language makes by itself.
    proc inProgram earlier {
        lsort [concat {*}[lmap name [objects] {
            if {$name in $earlier || [regexp {::(slot|per-object-slot|__[^:]*)(::|$)} $name]} continue
            if {[namespace which ::nx::Object] eq "" || ![nsf::is object,type=::nx::Object $name]} {
                ofXotcl $name
            } elseif {[nsf::relation::get $name class] ne "::nx::EnsembleObject"} {
                ofNx $name
            } else continue
        }]]
    }
}

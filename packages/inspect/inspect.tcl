# Seeing inside a program in XOTcl or NX. docs/inspect.md and docs/mistakes.md are the manual.
#
# Nothing here sends a message, so no filter, mixin or overridden "info" notices it.

# With the drop-in for nsf loaded, XOTcl 1.7 is not needed, and would shut XOTcl 2.4 out.
if {[namespace which -command ::nsf::internal::facts] eq ""} {package require XOTcl 1.7-2.1}

namespace eval ::xotcl::inspect {
    # The others stay out of "namespace import": programs have a "check" and a "help" of their own.
    namespace export explain graph profile
    namespace ensemble create -subcommands {check explain graph help hints profile}
}

# The value of the option -format, the first of "formats" by default. It is taken off the front
# of the caller's "args", which must leave between "least" and "most" words.
proc ::xotcl::inspect::TakeFormat {formats least most usage} {
    upvar 1 args words
    set format [lindex $formats 0]
    if {[lindex $words 0] eq "-format"} {
        set words [lassign $words - format]
        if {$format ni $formats} {
            throw {XOTCL OPTION} "bad format \"$format\": must be one of [join $formats {, }]"
        }
    }
    if {[llength $words] < $least || [llength $words] > $most} {
        set command [namespace current]::[lindex $usage 0]
        throw {TCL WRONGARGS} \
            "wrong # args: should be \"$command ?-format [join $formats |]? [lrange $usage 1 end]\""
    }
    return $format
}

# Calls one of the library's probes, in the caller's scope.
proc ::xotcl::inspect::Probe {name args} {
    set home [expr {[namespace which -command ::nsf::internal::facts] eq "" ? "::xotcl::core" : "::nsf::internal"}]
    tailcall ${home}::$name {*}$args
}

proc ::xotcl::inspect::Fact {object key} {dict get [Probe facts $object] $key}

# The full name of an object that the caller's caller has named.
proc ::xotcl::inspect::Resolve name {dict get [uplevel 2 [list ::xotcl::inspect::Probe facts $name]] name}

# The objects that the caller's caller has named. A name may be a pattern for full names.
proc ::xotcl::inspect::Chosen {names {narrow {}}} {
    set chosen {}
    foreach name $names {
        if {[regexp {[*?\[]} $name] && [uplevel 2 [list ::namespace which -command $name]] eq ""} {
            set matching [lsearch -all -inline -glob [Probe objects] ::[string trimleft $name :]]
            lappend chosen {*}[if {$narrow eq ""} {set matching} {$narrow $matching}]
        } else {
            lappend chosen [dict get [uplevel 2 [list ::xotcl::inspect::Probe facts $name]] name]
        }
    }
    return $chosen
}

# A method or a registration as text. Its second part, such as "object method", needs no braces.
proc ::xotcl::inspect::Shown parts {
    lassign $parts holder words name
    list $holder {*}$words $name
}

proc ::xotcl::inspect::OneLine text {string trim [regsub -all {\s*[\n\r\t]\s*} $text " "]}

# Rows as aligned text. The first "numbers" columns are set flush right.
proc ::xotcl::inspect::Table {rows numbers} {
    set rows [lmap row $rows {lmap cell $row {OneLine $cell}}]
    set pattern {}
    for {set column 0} {$column < [llength [lindex $rows 0]]} {incr column} {
        set width 1
        foreach row $rows {set width [expr {max($width, [string length [lindex $row $column]])}]}
        lappend pattern %[expr {$column < $numbers ? $width : -$width}]s
    }
    join [lmap row $rows {string trimright [format [join $pattern "  "] {*}$row]}] \n
}

apply {{} {
    variable folder [file dirname [file normalize [info script]]]
    foreach part {lmap check comments explain dot graph help profile} {
        source -encoding utf-8 [file join $folder $part.tcl]
    }
} ::xotcl::inspect}

package provide xotcl::inspect 1.7.0

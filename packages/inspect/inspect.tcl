# Seeing inside an XOTcl program. docs/inspect.md is the manual.
#
# Nothing here sends a message, so no filter, mixin or overridden "info" notices it.

package require XOTcl 1.7-2.1

namespace eval ::xotcl::inspect {
    namespace export explain graph profile
    namespace ensemble create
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

# The answer of a built-in test, such as isclass, about a name.
proc ::xotcl::inspect::Is {test name} {
    ::xotcl::dispatch ::xotcl::Object ::xotcl::cmd::Object::is$test $name
}

# The registrations of one kind, as pairs of class and guard.
proc ::xotcl::inspect::Mixins {holder kind} {
    set info [dict get {mixin ::xotcl::cmd::ObjectInfo instmixin ::xotcl::cmd::ClassInfo} $kind]::$kind
    lmap class [$info $holder] {list $class [${info}guard $holder $class]}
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

apply {folder {
    foreach part {lmap explain dot graph profile} {source -encoding utf-8 [file join $folder $part.tcl]}
}} [file dirname [info script]]

package provide xotcl::inspect 1.7.0

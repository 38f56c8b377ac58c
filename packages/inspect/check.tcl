# Finding mistakes. The library reads the bodies; docs/mistakes.md is the manual.

proc ::xotcl::inspect::check args {
    set format [TakeFormat {table list} 0 Inf {check ?name ...?}]
    set objects [if {[llength $args]} {
        Chosen $args
    } else {
        Probe objects
    }]
    # Most of what a plain object does is its classes'.
    foreach object [if {[llength $args]} {set objects}] {
        if {[Fact $object kind] eq "object"} {lappend objects {*}[lrange [Fact $object classes] 0 end-1]}
    }
    set findings [Findings $objects]
    if {$format eq "list"} {return $findings}
    join [lmap finding $findings {FindingLine $finding}] \n
}

# In the order of their files and lines.
proc ::xotcl::inspect::Findings objects {
    set keyed [lmap finding [Probe check $objects] {
        dict with finding {}
        list $file [if {$file eq ""} {list $holder $method}] $line $finding
    }]
    set keyed [lsort -index 0 [lsort -index 1 [lsort -integer -index 2 $keyed]]]
    lmap entry $keyed {lindex $entry end}
}

proc ::xotcl::inspect::FindingLine finding {
    dict with finding {}
    if {$file eq ""} {return [OneLine "[list $holder $method], line $line: $message"]}
    set within [if {[dict exists $finding bodyline]} {string cat ", line $bodyline of its computed body"}]
    return "$file:$line: [OneLine "$message (in [list $holder $method]$within)"]"
}

proc ::xotcl::inspect::hints args {
    if {[llength $args] > 1} {
        throw {TCL WRONGARGS} "wrong # args: should be \"[namespace current]::hints ?boolean?\""
    }
    Probe hints {*}$args
}

# What the shells do for --check. Returns their exit status.
proc ::xotcl::inspect::checkFiles args {
    set named {}
    foreach path $args {
        if {![file isfile $path] || ![file readable $path]} {
            puts stderr "$path: no file that can be read"
            return 2
        }
        dict set named [file normalize $path] $path
    }
    set lines {}
    lassign {{} 0} ::argv ::argc
    dict for {file path} $named {lappend lines {*}[Load $file $path]}
    foreach finding [Findings [Probe objects]] {
        set file [dict get $finding file]
        if {[dict exists $named $file]} {
            dict set finding file [dict get $named $file]
        } elseif {$file ne "" && ![IsBeside $file [dict keys $named]]} {
            continue
        }
        lappend lines [FindingLine $finding]
    }
    foreach line $lines {puts $line}
    return [expr {[llength $lines] > 0}]
}

proc ::xotcl::inspect::IsBeside {file others} {
    foreach other $others {
        if {[string first [string trimright [file dirname $other] /]/ $file] == 0} {return 1}
    }
    return 0
}

# Sources a file, in which "exit" ends only that. Returns a list with the line for its error, if any.
proc ::xotcl::inspect::Load {file path} {
    # nxsh has imported NX's names, which a program in XOTcl 2.4 would import from there.
    if {[package provide nx] ne "" && [regexp -line {^[^#]*package\s+req\w*\s[^\n]*XOTcl} [FileText $file]]} {
        namespace eval :: {namespace forget ::nx::*}
    }
    rename ::exit ::xotcl::inspect::Exit
    proc ::exit args {throw {XOTCL CHECK EXIT} "exit while checking"}
    try {
        uplevel #0 [list source $file]
        return
    } trap {XOTCL CHECK EXIT} {} {
        return
    } on error {message options} {
        set places [regexp -all -inline {\(file "[^\n]*" line (\d+)\)} [dict get $options -errorinfo]]
        set line [lindex [list 1 {*}$places] end]
        if {[regexp -line {^    (did you mean .*)} [dict get $options -errorinfo] - hint]} {append message "; $hint"}
        return [list "$path:$line: the file stops loading here: [OneLine $message]"]
    } finally {
        catch {rename ::exit {}}
        rename ::xotcl::inspect::Exit ::exit
    }
}

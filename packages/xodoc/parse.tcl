# Splits a script into commands and words by Tcl's rules, without evaluating anything.
#
# A word is {value line literal source}. If it has substitutions, "literal" is 0 and its value is
# its text. "source" is the word as a script, with its lines intact. The first word of a command
# also has the "#" lines that stand directly above it.

proc ::xotcl::xodoc::Value word {lindex $word 0}
proc ::xotcl::xodoc::Line word {lindex $word 1}
proc ::xotcl::xodoc::IsLiteral word {expr {[lindex $word 2] eq "1"}}
proc ::xotcl::xodoc::CommentLines word {lindex $word 4}
proc ::xotcl::xodoc::Values words {lmap word $words {lindex $word 0}}

# The elements of a word. One that is computed is its own only element.
proc ::xotcl::xodoc::Elements word {
    if {![IsLiteral $word]} {return [list [Value $word]]}
    if {[catch {llength [Value $word]} message]} {Fail [Line $word] $message}
    lrange [Value $word] 0 end
}

proc ::xotcl::xodoc::ElementWords word {
    lmap element [Elements $word] {list $element [Line $word] [IsLiteral $word] $element}
}

# The commands of the script in a word.
proc ::xotcl::xodoc::Commands word {
    variable parsed
    lassign $word - line - source
    if {![IsLiteral $word]} return
    if {![dict exists $parsed $line $source]} {
        dict set parsed $line $source [parse::script $source $line]
    }
    dict get $parsed $line $source
}

# The procs here share the text, the position "at" in it, and the "line" of position "counted".
namespace eval ::xotcl::xodoc::parse {
    variable deepest 100
}

proc ::xotcl::xodoc::parse::script {source firstLine} {
    variable text $source at 0 line $firstLine counted 0
    try {Commands 0} finally {unset text}
}

# The line of the present position.
proc ::xotcl::xodoc::parse::Here {} {
    variable text; variable at; variable line; variable counted
    incr line [regexp -all \n [string range $text $counted $at-1]]
    set counted $at
    return $line
}

proc ::xotcl::xodoc::parse::Peek {} {
    variable text; variable at
    string index $text $at
}

# Moves past the next match of a pattern and returns it; or to the end, and returns "".
proc ::xotcl::xodoc::parse::Seek pattern {
    variable text; variable at
    if {![regexp -start $at -indices $pattern $text range]} {
        set at [string length $text]
        return
    }
    set at [expr {[lindex $range 1] + 1}]
    string range $text {*}$range
}

proc ::xotcl::xodoc::parse::SkipBlanks {} {
    variable text; variable at
    while {[regexp {^(?:[ \t\v\f\r]|\\\n)} [string range $text $at $at+1] blank]} {incr at [string length $blank]}
}

# "depth" counts the brackets that are open. Stops in front of the one that closes.
proc ::xotcl::xodoc::parse::Commands depth {
    variable text; variable at
    set commands {}
    set words {}
    set comment {}
    set beginsLine 1
    while 1 {
        SkipBlanks
        set next [Peek]
        if {$next eq "#" && ![llength $words]} {
            set start $at
            while {[Seek {\\.|\n}] ni {\n ""}} {}
            set source [string range $text $start $at-1]
            if {$beginsLine && !($start == 0 && [regexp {^#(!|\s*-\*-.*-\*-\W*$)} $source])} {
                lappend comment {*}[::xotcl::xodoc::TrimmedLines $source]
            }
            set beginsLine 1
        } elseif {![EndsCommand $next $depth]} {
            lappend words {*}[Word $depth]
        } else {
            if {[llength $words]} {lappend commands [lset words 0 4 $comment]}
            if {$next in {"" \]}} {return $commands}
            set words {}
            set comment {}
            set beginsLine [expr {$next eq "\n"}]
            incr at
        }
    }
}

proc ::xotcl::xodoc::parse::EndsCommand {character depth} {
    expr {$character in {"" \n ;} || ($depth && $character eq "\]")}
}

proc ::xotcl::xodoc::parse::EndsWord {position depth} {
    variable text
    expr {[EndsCommand [string index $text $position] $depth]
        || [regexp {^(?:[ \t\v\f\r]|\\\n)} [string range $text $position $position+1]]}
}

# Returns a list of words, since {*} may make any number of one.
proc ::xotcl::xodoc::parse::Word depth {
    variable text; variable at
    set line [Here]
    set expand [expr {[string range $text $at $at+2] eq "{*}" && ![EndsWord [expr {$at + 3}] $depth]}]
    if {$expand} {incr at 3}
    switch -- [Peek] {
        \{ {set word [Braced $line]; set closer brace}
        \" {set word [Quoted $line $depth]; set closer quote}
        default {set word [Bare $line $depth]}
    }
    if {![EndsWord $at $depth]} {::xotcl::xodoc::Fail [Here] "extra characters after close-$closer"}
    if {$expand} {::xotcl::xodoc::ElementWords $word} {list $word}
}

proc ::xotcl::xodoc::parse::Braced line {
    variable text; variable at
    set start [incr at]
    for {set open 1} {$open} {} {
        switch -- [Seek {\\.|[{}]}] {
            \{ {incr open}
            \} {incr open -1}
            "" {::xotcl::xodoc::Fail $line "missing close-brace for the brace that opens here"}
        }
    }
    set source [string range $text $start $at-2]
    # A backslash that ends a line, and the indent after it, become one space.
    list [regsub -all {(\\[^\n])|\\\n[ \t]*} [string map {\\\\ \\\\ \\\n " \\\n"} $source] {\1}] $line 1 $source
}

proc ::xotcl::xodoc::parse::Quoted {line depth} {
    variable text; variable at
    set start [incr at]
    set literal 1
    while {[set found [Seek {\\.|[$\["]}]] ne "\""} {
        if {$found eq ""} {::xotcl::xodoc::Fail $line "missing close-quote for the quote that opens here"}
        if {[Substitution $found $depth] ne ""} {set literal 0}
    }
    Unescaped [string range $text $start $at-2] $line $literal
}

proc ::xotcl::xodoc::parse::Bare {line depth} {
    variable text; variable at
    set start $at
    set substitutions {}
    while {[set found [Seek {\\.|[$\[\] \t\v\f\r\n;]}]] ne ""} {
        set before [expr {$at - [string length $found]}]
        if {[EndsWord $before $depth]} {
            set at $before
            break
        }
        set substitution [Substitution $found $depth]
        if {$substitution ne ""} {lappend substitutions $substitution}
    }
    set source [string range $text $start $at-1]
    # [list a b] is as good as {a b}.
    if {[llength $substitutions] == 1 && [regexp {^\[list\s.*\]$} $source]} {
        set commands [lindex $substitutions 0 1]
        set words [lrange [lindex $commands 0] 1 end]
        if {[llength $commands] == 1 && [lsearch -exact -index 2 $words 0] < 0} {
            set value [::xotcl::xodoc::Values $words]
            return [list $value $line 1 $value]
        }
    }
    Unescaped $source $line [expr {![llength $substitutions]}]
}

proc ::xotcl::xodoc::parse::Unescaped {source line literal} {
    set value [if {$literal} {subst -nocommands -novariables $source} {set source}]
    list $value $line $literal $value
}

# Moves past the substitution that "found" begins, if any. Returns "variable", {script commands} or "".
proc ::xotcl::xodoc::parse::Substitution {found depth} {
    variable text; variable at; variable deepest
    if {$found ni {$ \[}} return
    set line [Here]
    if {$depth >= $deepest} {::xotcl::xodoc::Fail $line "substitutions are nested more than $deepest deep"}
    if {$found eq "\["} {
        set commands [Commands [expr {$depth + 1}]]
        if {[Peek] eq ""} {::xotcl::xodoc::Fail $line "missing close-bracket for the bracket that opens here"}
        incr at
        return [list script $commands]
    }
    if {[Peek] eq "\{"} {
        if {[Seek \}] eq ""} {::xotcl::xodoc::Fail $line "missing close-brace for variable name"}
        return variable
    }
    set start $at
    while {[regexp {^(?:[A-Za-z0-9_]|::+)+} [string range $text $at $at+80] part]} {incr at [string length $part]}
    if {[Peek] eq "("} {
        while {[set found [Seek {\\.|[$\[)]}]] ne ")"} {
            if {$found eq ""} {::xotcl::xodoc::Fail $line "missing close-parenthesis for the array index that opens here"}
            Substitution $found [expr {$depth + 1}]
        }
    }
    if {$at > $start} {return variable}
}

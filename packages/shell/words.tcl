# Reads the words of unfinished input, and evaluates nothing.

# The innermost command at the end of a text: its finished words, and then the one being typed, as they are
# written. In a comment there is none. A brace that is still open is taken to begin a script.
proc ::xotcl::shell::LastCommand text {
    set outer {}
    lassign {{} "" 0} words word inQuotes
    # A token is an escape, a variable in braces, a run of ordinary characters, or one other character.
    set tokens [regexp -all -inline {\\.|\$\{[^\}]*\}?|[\w:-]+|.} $text]
    for {set i 0} {$i < [llength $tokens]} {incr i} {
        set token [lindex $tokens $i]
        set atStart [expr {$word in {"" "{*}"}}]
        if {$token eq "\["} {
            lappend outer [list $words $word $inQuotes]
            lassign {{} "" 0} words word inQuotes
        } elseif {$token eq "\"" && ($inQuotes || $atStart)} {
            set inQuotes [expr {!$inQuotes}]
            append word $token
        } elseif {$inQuotes} {
            append word $token
        } elseif {$token eq "\]" && [llength $outer]} {
            lassign [lindex $outer end] words word inQuotes
            set outer [lrange $outer 0 end-1]
            append word {[]}
        } elseif {$token eq "\{" && $atStart} {
            set last [ClosingBrace $tokens $i]
            if {$last < 0} {
                lassign {} outer words word
            } else {
                append word [join [lrange $tokens $i $last] ""]
                set i $last
            }
        } elseif {$token eq "#" && $word eq "" && ![llength $words]} {
            set i [lsearch -exact -start $i $tokens \n]
            if {$i < 0} return
        } elseif {$token in {; \n}} {
            lassign {} words word
        } elseif {$token in {" " \t \r "\\\n"}} {
            if {$word ne ""} {lappend words $word}
            set word ""
        } else {
            append word $token
        }
    }
    lappend words $word
}

proc ::xotcl::shell::ClosingBrace {tokens first} {
    for {set i $first} {$i < [llength $tokens]} {incr i} {
        switch -- [lindex $tokens $i] {
            \{ {incr depth}
            \} {if {![incr depth -1]} {return $i}}
        }
    }
    return -1
}

# The value of a finished word that is literal, or one global variable. Any other is an error.
proc ::xotcl::shell::Value word {
    if {[string match "{\\*}?*" $word]} {throw {XOTCL SHELL WORD} "$word is several words"}
    if {[regexp {^\{(.*)\}$} $word -> literal]} {return $literal}
    regexp {^"(.*)"$} $word -> word
    if {[regexp {^\$\{([^\}]*)\}$} $word -> name] || [regexp {^\$([\w:]+(?:\([^$\[\\]*\))?)$} $word -> name]} {
        return [Peek $name]
    }
    Literal $word
}

proc ::xotcl::shell::Literal text {
    if {[regexp {[$\[]} [regsub -all {\\.} $text ""]]} {throw {XOTCL SHELL WORD} "$text has a substitution"}
    subst -nocommands -novariables $text
}

proc ::xotcl::shell::Peek name {
    if {[IsTraced $name] || [IsTraced [regsub {\(.*} $name ""]]} {throw {XOTCL SHELL WORD} "$name has a trace"}
    set ::$name
}

# Whether reading a global variable, or listing its elements, would run a script.
proc ::xotcl::shell::IsTraced name {
    foreach trace [trace info variable ::$name] {
        if {"read" in [lindex $trace 0] || "array" in [lindex $trace 0]} {return 1}
    }
    return 0
}

# Text as part of a word that is bare or in quotes.
proc ::xotcl::shell::Quote text {
    string map {\n \\n \t \\t \r \\r \v \\v \f \\f \x1b \\033} [regsub -all {[][{}$"\\; ]} $text {\\&}]
}

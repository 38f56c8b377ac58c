# Prints the lines that "help" has for predefined methods: the first sentence of each one's row in the
# reference, behind its language, its receiver and its words. "make docs" keeps them in packages/inspect/.

set docs [file join [file dirname [file dirname [file normalize [info script]]]] docs]
set pages {
    xotcl reference-objects xotcl reference-classes xotcl reference-info xotcl2 languages nx nx-reference
}

# The tables whose rows name no receiver, by their heads: the receiver, and what goes before the text.
set heads {
    {`obj info ...`} {obj "returns "}
    {`class info ...`} {class "returns "}
    {Method to define} {obj "is sent "}
    Protection {obj "defines a method that can be called by "}
}

proc firstSentence cell {
    set text [string map {` "" \\| |} [regsub -all {\[([^\]]+)\]\([^)]*\)} $cell {\1}]]
    regexp {^.*?[^.]\.(?= [A-Z])} $text text
    return [string toupper [string trimright $text .] 0 0].
}

chan configure stdout -encoding utf-8 -translation lf
foreach {language page} $pages {
    set channel [open [file join $docs $page.md]]
    chan configure $channel -encoding utf-8
    set receiver ""
    foreach row [split [read $channel] \n] {
        if {[string match |--* $row]} continue
        if {![regexp {^\| (.*?[^\\]) \| (.*) \|$} $row - calls cell]} {
            set receiver ""
            continue
        }
        if {[dict exists $heads $calls]} {
            lassign [dict get $heads $calls] receiver opening
            continue
        }
        foreach {- call} [regexp -all -inline {`([^`]+)`} $calls] {
            set words [regsub -all { \?[^?]*\?} [string trimleft "$receiver [regsub {^:(?=\w)} $call {obj }]"] ""]
            if {[regexp {^(obj|object|class) (\w.*)} $words - kind rest]} {
                set text [firstSentence [expr {$receiver eq "" ? "" : $opening}]$cell]
                puts [list "$language [expr {$kind eq "class" ? "class" : "object"}] $rest" $text]
            }
        }
    }
    close $channel
}

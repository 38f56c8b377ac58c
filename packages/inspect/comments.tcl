# The text of "#" comments, for "help" and for xodoc.

# The text of a run of "#" lines, without markers, common indentation and rulers. An empty line parts
# paragraphs, and a ruler counts as one.
proc ::xotcl::inspect::CommentText lines {
    set texts {}
    set indents {}
    foreach line $lines {
        set text [string trimright [string map {\u00a0 " "} [regsub {^\s*#+} $line ""]]]
        # The right side of a box, and the rulers around a title.
        regsub {\s+#+$} $text "" text
        regsub {^\s*([-=*~_+])\1{2,}\s+(.*\S)\s+\1{3,}$} $text { \2} text
        if {[regexp {^\s*(?:[-=*~_+#/] ?){3,}$} $text]} {set text ""}
        while {[regexp {^( *)\t} $text tabbed blanks]} {
            set width [expr {[string length $blanks] / 8 * 8 + 8}]
            set text [string repeat " " $width][string range $text [string length $tabbed] end]
        }
        if {[regexp {^( *)\S} $text - blanks]} {lappend indents [string length $blanks]}
        lappend texts $text
    }
    if {![llength $indents]} return
    set indent [lindex [lsort -integer $indents] 0]
    set text [join [lmap text $texts {string range $text $indent end}] \n]
    regsub -all {\n{3,}} [string trim $text \n] \n\n
}

# Class diagrams in Graphviz's language, for "graph" and for xodoc.

namespace eval ::xotcl::inspect::dot {
    variable nodeStyles {
        class {}
        metaclass {, peripheries=2}
        object {, shape=ellipse}
        outside {, fillcolor="white", color="#888888", fontcolor="#555555"}
    }
    variable edgeStyles {
        superclass {arrowhead=empty}
        instmixin {style=dashed, arrowhead=vee}
        mixin {style=dotted, arrowhead=vee}
        mixins {style=dashed, arrowhead=vee}
        {object mixins} {style=dotted, arrowhead=vee}
        class {color="#888888", arrowhead=vee}
    }
}

# Graphviz reads both backslashes and HTML entities in a label, and puts it into XML.
proc ::xotcl::inspect::dot::Quote text {
    set text [string map {\\ \\\\ \" \\\" & &amp; \n \\n} $text]
    return \"[regsub -all {[\u0000-\u001f\ufffe\uffff]} $text \ufffd]\"
}

# "nodes" holds {id label style url groups} and "edges" {from to relation guard}. Each group is a list
# of lines that stand flush left below the label.
proc ::xotcl::inspect::dot::describe {nodes edges} {
    variable nodeStyles
    variable edgeStyles
    set lines {
        {rankdir=RL; nodesep=0.2;}
        {node [shape=box, style=filled, fillcolor="#eef3fb", fontname="Helvetica", fontsize=11, height=0.3];}
        {edge [fontname="Helvetica", fontsize=9];}
    }
    foreach node $nodes {
        lassign $node id label style url groups
        set label [Quote $label]
        set below ""
        foreach group $groups {
            if {[llength $group]} {append below { \l}}
            foreach line $group {append below [string range [Quote $line] 1 end-1] {\l}}
        }
        if {$below ne ""} {set label [string range $label 0 end-1]\\n$below\"}
        set link [if {$url ne ""} {string cat ", URL=" [Quote $url]}]
        lappend lines "[Quote $id] \[label=$label[dict get $nodeStyles $style]$link\];"
    }
    foreach edge $edges {
        lassign $edge from to relation guard
        set attributes [dict get $edgeStyles $relation]
        if {$relation ne "superclass"} {
            append attributes ", label=" [Quote $relation[if {$guard ne ""} {string cat "\nif " $guard}]]
        }
        lappend lines "[Quote $from] -> [Quote $to] \[$attributes\];"
    }
    return "digraph classes {\n    [join $lines "\n    "]\n}"
}

proc ::xotcl::inspect::dot::installed {} {expr {[auto_execok dot] ne ""}}

proc ::xotcl::inspect::dot::svg description {
    if {![installed]} {
        throw {XOTCL GRAPHVIZ MISSING} "SVG needs Graphviz's program \"dot\", which is not on the PATH"
    }
    try {
        set pipe [open |[list {*}[auto_execok dot] -q -Tsvg] r+]
        try {
            chan configure $pipe -encoding utf-8
            if {[package vsatisfies [package provide Tcl] 9]} {chan configure $pipe -profile replace}
            puts $pipe $description
            close $pipe write
            read -nonewline $pipe
        } finally {
            # Only the exit status counts: missing fonts are reported on stderr too.
            try {close $pipe} trap NONE {} {}
        }
    } on error message {
        throw {XOTCL GRAPHVIZ FAILED} "dot failed: $message"
    }
}

# Pieces of HTML. An argument called "html" is markup already; all others are text.

namespace eval ::xotcl::xodoc {
    variable style {
        :root { color-scheme: light dark; --rule: #8884; --shade: #8881; }
        body { font: 16px/1.5 system-ui, sans-serif; max-width: 56rem; margin: 0 auto; padding: 1rem 1.25rem 4rem; overflow-wrap: anywhere; }
        code, pre, tt { font: .92em ui-monospace, Menlo, Consolas, monospace; }
        pre { overflow-x: auto; }
        a { text-decoration: none; } a:hover { text-decoration: underline; }
        h1 { margin: .5rem 0; }
        h2 { margin: 2.5rem 0 .5rem; border-bottom: 1px solid var(--rule); }
        h3 { margin: 1.5rem 0 .25rem; font-size: 1.05rem; }
        h4 { margin: 1rem 0 .25rem; padding: .3rem .6rem; background: var(--shade); font-weight: normal; }
        p, ul, ol { margin: .4rem 0; }
        small { opacity: .7; font-weight: normal; font-size: .8rem; }
        h2 > small, h4 > small { float: right; margin: .3em 0 0 1em; }
        table { border-collapse: collapse; margin: .4rem 0; }
        th, td { text-align: left; vertical-align: baseline; padding: .15rem 1.25rem .15rem 0; }
        th, td:first-child { overflow-wrap: break-word; }
        .table { overflow-x: auto; overflow-wrap: normal; } .table td div { min-width: 14rem; }
        thead th { border-bottom: 1px solid var(--rule); }
        td table { margin: 0; } td td { padding-top: 0; } td p:first-child { margin-top: 0; } td p:last-child { margin-bottom: 0; }
        .method > :not(h4) { margin-left: 1.25rem; }
        .diagram { overflow: auto; max-height: 80vh; margin: 1rem 0; }
        :target > h2, :target > h4 { background: #fc03; }
    }
    # Comments may hold these as <@b>...</@b>. The value tells whether the tag is closed.
    variable markup {b 1 i 1 em 1 strong 1 tt 1 code 1 pre 1 ul 1 ol 1 li 0 p 0 br 0}
}

proc ::xotcl::xodoc::Escape text {
    regsub -all {[\u0000-\u0008\u000b\u000e-\u001f]} [string map {& &amp; < &lt; > &gt; \" &quot;} $text] \ufffd
}

proc ::xotcl::xodoc::Code text {return <code>[Escape $text]</code>}
proc ::xotcl::xodoc::Link {url html} {return "<a href=\"[Escape $url]\">$html</a>"}

# Different names give different anchors, which need no quoting anywhere.
proc ::xotcl::xodoc::Anchor args {
    join [lmap part $args {
        join [lmap character [split $part ""] {
            if {[string match {[A-Za-z0-9_:]} $character]} {set character} {format .%x. [scan $character %c]}
        }] ""
    }] -
}

# A comment's text without the quotes that may stand around it all.
proc ::xotcl::xodoc::Unquoted text {regsub {^"([^"]*)"$} [string trim $text] {\1}}

# A comment's text: an empty line begins a paragraph, and whatever it opens is closed.
proc ::xotcl::xodoc::Prose text {
    variable markup
    set text [regsub -all -line {[ \t]+$} [Unquoted $text] ""]
    if {$text eq ""} return
    set html <p>
    set open {}
    set done 0
    foreach range [regexp -all -inline -indices {<(?:/@|@/?)[A-Za-z]+>|\n\s*\n} $text] {
        set found [string range $text {*}$range]
        append html [Escape [string range $text $done [lindex $range 0]-1]]
        set done [expr {[lindex $range 1] + 1}]
        set tag [string tolower [string trim $found <@/>]]
        if {[string is space $found]} {
            append html [expr {"pre" in $open ? $found : "<p>"}]
        } elseif {![dict exists $markup $tag]} {
            append html [Escape $found]
        } elseif {![string match */* $found]} {
            append html <$tag>
            if {[dict get $markup $tag]} {lappend open $tag}
        } elseif {$tag in $open} {
            while {[lindex $open end] ne $tag} {append html </[lindex $open end]>; set open [lrange $open 0 end-1]}
            append html </$tag>
            set open [lrange $open 0 end-1]
        }
    }
    append html [Escape [string range $text $done end]]
    foreach tag [lreverse $open] {append html </$tag>}
    return <div>$html</div>
}

# The first sentence of the description's first paragraph, as plain text.
proc ::xotcl::xodoc::Summary properties {
    set text [regsub {(.)\n(?:\s*\n|<@(?:pre|ul)>).*} [Unquoted [Get $properties description]] {\1}]
    set text [regsub -all {\s+} [regsub -all {<(?:/@|@/?)[A-Za-z]+>} $text " "] " "]
    regexp {^.*?[.!?](?= [^[:lower:]])} $text text
    Escape $text
}

# Pairs of label and HTML, without the empty ones.
proc ::xotcl::xodoc::Facts pairs {
    set rows [lmap {label html} $pairs {
        if {$html eq ""} continue
        string cat "<tr><th>[Escape $label]</th><td>$html</td></tr>"
    }]
    if {[llength $rows]} {return "<table>\n[join $rows \n]\n</table>\n"}
}

# Rows of HTML under headings, without the empty columns.
proc ::xotcl::xodoc::Table {headings rows} {
    if {![llength $rows]} return
    set used {}
    for {set column 0} {$column < [llength $headings]} {incr column} {
        if {[lsearch -index $column -not -exact $rows ""] >= 0} {lappend used $column}
    }
    set html "<div class=\"table\"><table>\n<thead><tr>"
    foreach column $used {append html <th>[Escape [lindex $headings $column]]</th>}
    append html "</tr></thead>\n"
    foreach row $rows {append html <tr>[join [lmap column $used {string cat <td>[lindex $row $column]</td>}] ""]</tr>\n}
    append html </table></div>\n
}

proc ::xotcl::xodoc::Section {level heading html} {
    if {$html ne ""} {return "<h$level>[Escape $heading]</h$level>\n$html"}
}

proc ::xotcl::xodoc::Document {title html} {
    variable style
    join [list {<!DOCTYPE html>} <html> <head> {<meta charset="utf-8">} \
        {<meta name="viewport" content="width=device-width, initial-scale=1">} \
        <title>[Escape $title]</title> <style>[regsub -all -line {^ +} $style ""]</style> </head> \
        <body> $html </body> </html>] \n
}

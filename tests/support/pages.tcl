# Runs xodoc in the present directory, and reads its pages.

proc save {name bytes} {
    file mkdir [file dirname $name]
    set channel [open $name wb]
    try {puts -nonewline $channel $bytes} finally {close $channel}
    return $name
}

proc utf8 file {
    set channel [open $file rb]
    try {encoding convertfrom utf-8 [read $channel]} finally {close $channel}
}

# The HTML of each page. Unless a test asks for Graphviz, there is none.
proc pages args {
    file delete -force out
    if {![info exists ::withDot]} {set ::auto_execs(dot) ""}
    try {set ::report [::xotcl::xodoc::generate out {*}$args]} finally {unset -nocomplain ::auto_execs(dot)}
    concat {*}[lmap page [dict get $::report pages] {list [file tail $page] [utf8 $page]}]
}

proc page script {dict get [pages [save s.xotcl [encoding convertto utf-8 $script]]] s-xotcl.html}

# What a reader sees.
proc visible html {
    set text [regsub -all {<[^>]*>} [regsub -all {</?(a|code|b|em)\M[^>]*>|^.*<body>} $html ""] " "]
    string map {&rarr; -> &lt; < &gt; > &quot; \" &amp; &} [string trim [regsub -all {\s+} $text " "]]
}

proc section {html name} {
    set start [string first "<section id=\"$name\">" $html]
    if {$start >= 0} {visible [string range $html $start [string first </section> $html $start]-1]}
}

proc subjects html {lmap {- name} [regexp -all -inline {<section id="([^"]*)">} $html] {set name}}

proc refusal script {
    if {[catch {uplevel 1 $script} message options]} {list [dict get $options -errorcode] $message}
}

proc brokenLinks site {
    set broken {}
    dict for {name html} $site {
        foreach {- url} [regexp -all -inline {(?:href|src)="([^"]*)"} $html] {
            lassign [split [string map {&#45; -} $url] #] page anchor
            if {![dict exists $site $page]
                    || ($anchor ne "" && [string first "id=\"$anchor\"" [dict get $site $page]] < 0)} {
                lappend broken $url
            }
        }
    }
    return $broken
}

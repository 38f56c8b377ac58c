# Remarks: the ordinary "#" comments that describe a definition, and OpenACS's texts, which have the same tags.

# The "properties" and "arguments" that describe a definition. They come from its "text", or from the lines
# above it, or from those that begin its body.
proc ::xotcl::xodoc::Remark {scope {body {}} {text ""}} {
    variable usedRemarks
    if {[string trim $text] ne ""} {return [Tagged [Unindented $text]]}
    set lines [Get $scope comment]
    if {[Get $usedRemarks $lines] eq "body"} {
        dict unset usedRemarks $lines
        set lines {}
    }
    set text [::xotcl::inspect::CommentText $lines]
    if {$text ne ""} {
        dict set usedRemarks $lines above
        return [Tagged $text]
    }
    # Without a bare "#" at its top, a comment in a body is about the command below it. So is one above a method.
    if {![regexp {^\s*(#[ \t]*\n(?:[ \t]*#[^\n]*\n)+)([^\n]*)} [lindex $body 3] - comment below]
            || [regexp {^\s*:((public|protected|private|object) +)*(method|forward|alias) } $below]} return
    set lines [TrimmedLines $comment]
    dict set usedRemarks $lines body
    Tagged [::xotcl::inspect::CommentText $lines]
}

proc ::xotcl::xodoc::TrimmedLines text {lmap line [split [string trim $text] \n] {string trim $line}}

proc ::xotcl::xodoc::Unindented text {
    set lines [split $text \n]
    # A first line right behind the brace has no indentation of its own.
    set first [string trim [lindex $lines 0]]
    set rest [::xotcl::inspect::CommentText [lmap line [lrange $lines 1 end] {string cat "# " $line}]]
    if {$first eq ""} {return $rest}
    string cat $first \n [if {[string is space [lindex $lines 1]]} {string cat \n}] $rest
}

# A tag, such as "@return text", begins a line and reaches to the next tag or the end of its paragraph.
proc ::xotcl::xodoc::Tagged text {
    set description {}
    set tags {}
    set inTag 0
    foreach line [split $text \n] {
        if {[regexp {^\s*@([[:alpha:]][\w-]*)(?::?\s+(.*))?$} $line - tag rest]} {
            lappend tags $tag $rest
            set inTag 1
        } elseif {$inTag && $line ne ""} {
            lset tags end [string cat [lindex $tags end] \n [string trim $line]]
        } else {
            lappend description $line
            set inTag 0
        }
    }
    set remark {}
    if {[string trim [join $description]] ne ""} {dict set remark properties [list description [Blocks $description]]}
    foreach {tag text} $tags {
        if {$tag eq "param" && [regexp {^(\S+)\s+(.*)} $text - name text]} {
            dict lappend remark arguments $name $text
        } else {
            dict lappend remark properties $tag $text
        }
    }
    return $remark
}

# Lines as a comment's markup: the items of a list, and indented lines as they are.
proc ::xotcl::xodoc::Blocks lines {
    set text ""
    set block ""
    set previous ""
    foreach line $lines {
        set next $block
        if {$block eq "pre" && [regexp {^(\s\s|$)} $line]} {
            set next pre
        } elseif {[regsub {^\s*[-*] +} $line <@li> line]} {
            set next ul
        } elseif {[regexp {^\s\s} $line]} {
            if {$block eq "" && [regexp {(^|:)$} $previous]} {set next pre}
        } elseif {$line ne "" && ($block eq "pre" || $previous eq "")} {
            set next ""
        }
        if {$next ne $block} {
            if {$block ne ""} {set text "[string trimright $text]</@$block>\n\n"}
            if {$next ne ""} {set text "[string trimright $text]\n<@$next>"}
        }
        if {$line ne "" || $next ne "ul"} {append text $line \n}
        set block $next
        set previous $line
    }
    string trim $text
}

# The comment at the top describes the file, unless a definition has taken it or "@File" does the job.
proc ::xotcl::xodoc::DescribeFile source {
    variable model; variable usedRemarks; variable library
    if {[llength [dict get $model properties]]} return
    set text [Unindented $library]
    # What tells the system or an editor how to treat the file is no description.
    regsub {^#![^\n]*\n(?:(?:#[^\n]*\n)*#[^\n]*\\\n[ \t]*exec [^\n]*\n)?} $source "" source
    regsub {^#\s*-\*-[^\n]*-\*-[^\n\w]*\n} $source "" source
    if {$text eq "" && [regexp {^\s*((?:#[^\n]*(?:\n[ \t]*|$))+)} $source - comment]} {
        set lines [TrimmedLines $comment]
        if {![dict exists $usedRemarks $lines]} {set text [::xotcl::inspect::CommentText $lines]}
    }
    dict set model properties [Get [Tagged $text] properties]
}

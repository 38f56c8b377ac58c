# The "@" comments of a file, and how they join its definitions.

# A comment that is not understood is reported and left out, since a running program ignores it too.
proc ::xotcl::xodoc::Comment {words namespace} {
    variable model; variable procComments
    if {![llength $words]} return
    set line [Line [lindex $words 0]]
    lassign [Values $words] first second
    set last [lindex $words end]
    try {
        if {$first eq "@File" && [llength $words] == 2} {
            dict set model properties [concat [dict get $model properties] [Properties $last]]
        } elseif {$first eq "proc" && [llength $words] > 1} {
            set name [Qualify $second $namespace]
            dict set procComments [list "" $name] [MethodComment proc [lrange $words 2 end] $line]
        } elseif {[llength $words] < 2} {
            Fail $line "a comment needs a class and a name, or an object and a method"
        } else {
            SubjectComment $words $namespace $line
        }
    } trap {XOTCL XODOC SOURCE} message {
        Warn $line "comment left out: [regsub {^.*:\d+: } $message {}]"
    }
}

proc ::xotcl::xodoc::SubjectComment {words namespace line} {
    variable comments
    set words [lassign $words receiver method]
    set receiver [Resolve [Value $receiver] $namespace]
    set holder [Qualify $receiver $namespace]
    set method [Value $method]
    set flags {}
    if {$method eq "abstract" && [llength $words]} {
        set method [Value [lindex $words 0]]
        set words [lrange $words 1 end]
        dict set flags abstract 1
    }
    if {$method in {public protected private} && [llength $words]} {
        dict set flags protection $method
        set method [Value [lindex $words 0]]
        set words [lrange $words 1 end]
    }
    if {$method eq "object" && [Value [lindex $words 0]] eq "method"} {
        set method proc
        set words [lrange $words 1 end]
    } elseif {$method eq "method"} {
        set method [expr {[Kind $holder] eq "object" || "-per-object" in [Values $words] ? "proc" : "instproc"}]
        set words [lsearch -all -inline -not -regexp -index 0 $words {^-(per-object|protected)$}]
    }
    if {[regexp {^(inst)?(?:proc|forward|parametercmd)$} $method - side] && [llength $words]} {
        set comment [dict merge $flags [MethodComment $method [lrange $words 1 end] $line]]
        if {[IsNx $holder] && [string match *proc $method]} {
            set comment [dict merge $comment [NxKind $side [Get $flags protection] method $line]]
        }
        dict set comments $holder methods [list $side [Value [lindex $words 0]]] $comment
    } elseif {$method eq "parameter" && [llength $words] == 1} {
        dict set comments $holder parameters [Elements [lindex $words 0]]
    } else {
        if {$method eq "create" && [llength $words]} {set words [lassign $words method]; set method [Value $method]}
        CreationComment $receiver [Qualify $method $namespace] $words $namespace $line
    }
}

# @ Class name ?-option value ...? ?properties?
proc ::xotcl::xodoc::CreationComment {class name words namespace line} {
    variable comments
    lassign [Instance $class $words] kind language
    if {$language eq "nx" && [Kind $name] eq ""} {Learn [list language $name] nx}
    set comment [dict merge [Get $comments $name] \
        [dict create class $class kind [expr {$kind eq "" ? "object" : $kind}] line $line]]
    while {[llength $words] > 1} {
        set words [lassign $words flag]
        switch -- [Value $flag] {
            -superclass - -instmixin - -mixin {
                set relation [string range [Value $flag] 1 end]
                set words [lassign $words value]
                dict set comment $relation [lmap word [ElementWords $value] {Registration $relation $word $namespace}]
            }
            -parameter {
                set words [lassign $words value]
                dict set comment parameters [Elements $value]
            }
            default {if {[string match -* [Value $flag]]} {set words [lrange $words 1 end]}}
        }
    }
    if {[llength $words]} {
        dict set comment properties [concat [Get $comment properties] [Properties [lindex $words 0]]]
    }
    dict set comments $name $comment
    Learn [list commented $name] 1
}

# The words after a method's name: ?nonpositional? ?arguments? ?properties?
proc ::xotcl::xodoc::MethodComment {kind words line} {
    set comment [dict create kind $kind line $line]
    if {[llength $words] > 1 || ([llength $words] && ![string match *proc $kind])} {
        dict set comment properties [Properties [lindex $words end]]
        set words [lrange $words 0 end-1]
    } elseif {[lsearch -regexp [Values $words] {^\s*description\s}] == 0} {
        return [dict set comment properties [Properties [lindex $words 0]]]
    }
    if {[string match *proc $kind]} {dict set comment lists [lmap word $words {Elements $word}]}
    return $comment
}

# Pairs of name and text. A name may come up twice, so this is no dictionary.
proc ::xotcl::xodoc::Properties word {
    set text [Value $word]
    if {[IsLiteral $word] && [string is list $text] && [llength $text] % 2 == 0
            && [lsearch -not -regexp [dict keys $text] {^[^\n{}]{1,60}$}] < 0} {
        return [lrange $text 0 end]
    }
    Warn [Line $word] "these are not pairs of property and text, so all is taken as the description"
    list description $text
}

# The name in "-size:integer", "?size?" or "{size 10}".
proc ::xotcl::xodoc::BareName entry {
    if {[string is list $entry]} {set entry [lindex $entry 0]}
    regsub {:.*} [string trim $entry -?<>] ""
}

# A comment's list as pairs of name and text. It may also be a bare copy of the definition's list,
# whose names are "defined".
proc ::xotcl::xodoc::Described {entries defined} {
    set defined [lmap name $defined {BareName $name}]
    set copied 1
    foreach entry $entries {
        if {[BareName $entry] ni $defined || ([string is list $entry] && [llength $entry] > 2)} {set copied 0}
    }
    if {[llength $entries] % 2 == 0 && !($copied && [BareName [lindex $entries 0]] ne [BareName [lindex $entries 1]])} {
        return $entries
    }
    concat {*}[lmap entry $entries {list $entry ""}]
}

# The definition has the last word; a comment adds what it does not say, and replaces its remark.
proc ::xotcl::xodoc::MergeComments {} {
    variable model; variable comments; variable procComments
    dict for {name comment} $comments {
        set subject [Get $model subjects $name]
        # A comment stands in for a definition that no file has.
        set own [expr {[dict exists $comment line] && [Kind $name] eq ""}]
        set kind [if {$own} {dict get $comment kind} {Kind $name}]
        if {[Get $subject kind] eq ""} {dict set subject kind $kind}
        if {[Get $subject created] ne "1"} {dict set subject created $own}
        set subject [dict merge [dict remove $comment methods parameters] $subject]
        if {[llength [Get $comment properties]]} {dict set subject properties [dict get $comment properties]}
        dict for {key method} [Get $comment methods] {
            dict set subject methods $key [MergeMethod $method [Get $subject methods $key]]
            if {[lindex $key 0] eq "inst" && [dict get $subject kind] ne "metaclass"} {dict set subject kind class}
        }
        set defined [dict keys [Get $subject parameters]]
        foreach {entry text} [Described [Get $comment parameters] $defined] {
            set match [lsearch -exact [lmap known $defined {BareName $known}] [BareName $entry]]
            set parameter [if {$entry in $defined} {set entry} elseif {$match >= 0} {lindex $defined $match} {BareName $entry}]
            if {$text ne "" || ![dict exists $subject parameters $parameter]} {
                dict set subject parameters $parameter properties [list description $text]
            }
        }
        dict set model subjects $name $subject
    }
    dict for {key method} $procComments {dict set model procs $key [MergeMethod $method [Get $model procs $key]]}
}

proc ::xotcl::xodoc::MergeMethod {comment definition} {
    set arguments [concat {*}[lmap entries [Get $comment lists] {Described $entries [Get $definition formals]}]]
    set formals [lmap {entry text} $arguments {if {[string is list $entry]} {set entry} {list $entry}}]
    if {[llength [Get $comment properties]] || [string trim [join [dict values $arguments]]] ne ""} {
        set definition [dict remove $definition properties arguments]
    }
    dict merge [dict replace [dict remove $comment lists] arguments $arguments formals $formals] $definition
}

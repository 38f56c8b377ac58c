# What a live object can do, with the comments of its files and the lines of the manual.

proc ::xotcl::inspect::help args {
    if {![llength $args]} {
        throw {TCL WRONGARGS} "wrong # args: should be \"[namespace current]::help object ?method ...?\""
    }
    set words [lassign $args object]
    set object [Resolve $object]
    set sections [Sections $object]
    variable files {}
    try {
        if {[llength $words]} {
            set sections [Narrowed $object $sections $words]
        } else {
            lappend parts [Heading $object]
        }
        foreach section $sections {
            set is_brief [expr {![llength $words] && [lindex $section 1] ne $object}]
            lappend parts {*}[SectionText {*}$section $is_brief]
        }
        return [join $parts \n\n]
    } finally {
        unset files
    }
}

proc ::xotcl::inspect::following {object args} {Probe following [Resolve $object] {*}$args}

# One {title holder outline} for each holder: of a class's instances, and then of the object itself.
proc ::xotcl::inspect::Sections object {
    set sections {}
    set sides [if {[Fact $object kind] eq "object"} {
        list {} {} ""
    } else {
        list -instances "Its instances" ", " {} "The class itself" ", "
    }]
    foreach {flag whom comma} $sides {
        foreach entry [dict get [Probe outline {*}$flag $object] holders] {
            lassign $entry holder for_instances
            set is_mixin [expr {$holder ni [Fact $object [expr {$flag eq "" ? "classes" : "ancestry"}]]}]
            set origin [expr {!$for_instances ? "its own" : $is_mixin ? "from the mixin $holder" : "from $holder"}]
            set outline [Probe outline {*}[lrepeat $for_instances -instances] $holder]
            lappend sections [list [string toupper $whom$comma$origin 0 0] $holder $outline]
        }
    }
    return $sections
}

proc ::xotcl::inspect::Begins {name path} {expr {[string first "$path " "$name "] == 0}}

# The sections with only the methods and properties that the words name. Several may name one submethod.
proc ::xotcl::inspect::Narrowed {object sections words} {
    set names {}
    foreach section $sections {
        foreach member [Members [lindex $section 2]] {lappend names [dict get $member name]}
    }
    set paths {}
    foreach word $words {
        set longer [lmap path [lrange $paths end end] {string cat $path " " $word}]
        set known [lmap path [list {*}$longer $word] {
            if {![llength [lmap name $names {if {![Begins $name $path]} continue}]]} continue
            set path
        }]
        if {![llength $known]} {
            set meant [Probe nearest $word {*}[split [join $names]]]
            set hint [if {$meant ne ""} {string cat "; did you mean \"" $meant "\"?"}]
            throw [list XOTCL LOOKUP METHOD $word] "$object has no method or property \"$word\"$hint"
        }
        if {[lindex $known 0] ne $word} {set paths [lrange $paths 0 end-1]}
        lappend paths [lindex $known 0]
    }
    lmap section $sections {
        foreach key {properties methods} {
            set outline [lindex $section 2]
            lset section 2 [dict replace $outline $key [lmap member [dict get $outline $key] {
                if {1 ni [lmap path $paths {Begins [dict get $member name] $path}]} continue
                set member
            }]]
        }
        set section
    }
}

# The properties and the methods, without the accessors that a property stands for.
proc ::xotcl::inspect::Members outline {
    set properties [lmap property [dict get $outline properties] {
        if {[dict get $property predefined]} continue
        set property
    }]
    set declared [lmap property $properties {dict get $property name}]
    set methods [lmap method [dict get $outline methods] {
        dict with method {}
        if {$property ne "" && $name in $declared || $predefined && [string match __* $name]} continue
        set method
    }]
    list {*}$properties {*}$methods
}

proc ::xotcl::inspect::Heading object {
    set facts [Probe facts $object]
    set place [dict get [Probe outline $object] place]
    dict with facts {}
    set relatives [if {$kind eq "object"} {
        string cat ", an instance of " [lindex $classes 0]
    } elseif {[llength $superclasses]} {
        string cat ", a subclass of " [join $superclasses " and "]
    }]
    join [list "$kind $object$relatives" {*}[Indented 4 [PlaceText $place] [CommentAt $place]]] \n
}

proc ::xotcl::inspect::PlaceText place {join $place :}

# The lines of the texts that are not empty.
proc ::xotcl::inspect::Indented {width args} {
    lmap line [split [join [lsearch -all -inline -not -exact $args ""] \n] \n] {
        string trimright [string repeat " " $width]$line
    }
}

# A list with the text of a section, unless that is empty. A brief one only names what is predefined.
proc ::xotcl::inspect::SectionText {title holder outline is_brief} {
    set lines {}
    set names {}
    set language [Fact $holder language]
    # What shares its line with the holder, or with an earlier member, has no comment of its own.
    set commented [list [dict get $outline place]]
    foreach member [Members $outline] {
        dict with member {}
        if {$predefined && $is_brief} {
            dict set names [lindex [split $name] 0] {}
            continue
        }
        set text [if {$predefined} {
            ManualLine $language [Fact $holder kind] $name
        } elseif {$place ni $commented} {
            CommentAt $place [if {![dict exists $member entry]} {lindex [split $name] 0}]
        }]
        lappend commented $place
        lappend lines "  [OneLine [Declaration $member $language]]" {*}[Indented 6 [PlaceText $place] $text]
    }
    if {[dict size $names]} {
        set list [string trim [regsub -all {(.{1,76})(?: |$)} "predefined: [join [dict keys $names]]" \\1\n]]
        lappend lines {*}[Indented 2 $list]
    }
    if {[llength $lines]} {list [join [list $title: {*}$lines] \n]}
}

# Much as the program has written it.
proc ::xotcl::inspect::Declaration {member language} {
    dict with member {}
    if {[dict exists $member entry]} {
        # XOTcl 2.4 substitutes every default, without being asked.
        if {$language eq "xotcl2"} {lset entry 0 [regsub {[:,]substdefault$} [lindex $entry 0] ""]}
        set options [if {$accessor ne ""} {list -accessor $accessor}]
        if {![string match *variable $kind]} {set entry [list $entry]}
        return [list {*}$kind {*}$options {*}$entry]
    }
    if {$predefined} {
        return [string trim "[expr {$protection eq "public" ? "" : $protection}] $name $synopsis"]
    }
    set is_said [expr {$protection ne "public" || $language eq "nx"}]
    set rest [if {[string match *forward $kind]} {
        set target
    } elseif {$target ne ""} {
        list $target
    } elseif {$property eq ""} {
        list [OneLine $parameters]
    }]
    if {$returns ne ""} {lappend rest -returns $returns}
    return [list {*}[lrepeat $is_said $protection] {*}$kind $name {*}$rest]
}

# The comment right above a line. The file may have changed, so a method's name must still be there.
proc ::xotcl::inspect::CommentAt {place {name ""}} {
    variable files
    lassign $place file line
    if {$file eq ""} return
    if {![dict exists $files $file]} {dict set files $file [split [FileText $file] \n]}
    set lines [dict get $files $file]
    if {$name ne "" && [string first $name [join [lrange $lines $line-1 $line+2]]] < 0} return
    set first [incr line -1]
    # A backslash continues a comment.
    while {[regexp {^\s*#(?!!/)} [lindex $lines $first-1]] || [regexp {^\s*#.*\\$} [lindex $lines $first-2]]} {
        incr first -1
    }
    CommentText [lrange $lines $first $line-1]
}

# As UTF-8 if that is what it is, and else as Latin-1. A file that cannot be read is empty.
proc ::xotcl::inspect::FileText file {
    if {[catch {file isfile $file} is_plain] || !$is_plain || [catch {open $file rb} channel]} return
    try {
        set bytes [read $channel]
    } finally {
        close $channel
    }
    if {[catch {encoding convertfrom utf-8 $bytes} text]} {set text $bytes}
    string map {\r\n \n \r \n \ufeff ""} $text
}

# What the manual says of a predefined method. Of several rows, that for its holder's kind comes first.
proc ::xotcl::inspect::ManualLine {language kind name} {
    variable manual
    variable folder
    if {![info exists manual]} {set manual [FileText [file join $folder manual.txt]]}
    set words [lsearch -all -inline -not -regexp [split $name] {^(object|public|protected|private)$}]
    if {![llength $words]} {set words [split $name]}
    set receivers [expr {$kind eq "metaclass" ? {class object} : {object class}}]
    for {} {[llength $words]} {set words [lrange $words 0 end-1]} {
        foreach page [list $language {*}[if {$language eq "xotcl2"} {list xotcl nx}]] {
            foreach receiver $receivers {
                foreach {call text} $manual {
                    if {[Begins $call "$page $receiver [join $words]"]} {return $text}
                }
            }
        }
    }
}

# The index and the page of each file.
#
# A subject is found by a reference {page name}. The page is "" for what no file defines.

# Returns the HTML of each page by its file name.
proc ::xotcl::xodoc::Pages models {
    variable site [NamePages $models] homes {} users {}
    dict for {page model} $site {
        dict for {name subject} [dict get $model subjects] {
            if {[dict get $subject created] && ![dict exists $homes $name]} {dict set homes $name $page}
        }
    }
    dict for {page model} $site {
        dict for {name subject} [dict get $model subjects] {
            if {![dict get $subject created]} {dict lappend users [list [Reference $page $name] extension] [list $page $name]}
        }
    }
    foreach reference [Created [dict keys $site]] {
        foreach relation {superclass instmixin mixin class} {
            foreach target [Related $reference $relation] {dict lappend users [list $target $relation] $reference}
        }
    }
    try {
        dict merge [dict create index.html [IndexPage]] [dict map {page model} $site {FilePage $page}]
    } finally {unset site homes users}
}

# Gives each model a title and a page. Files of one name are told apart by their folders.
proc ::xotcl::xodoc::NamePages models {
    set taken {index.html}
    set site {}
    set tails [lmap path [dict keys $models] {file tail $path}]
    dict for {path model} $models {
        set tail [file tail $path]
        set stem [string range [regsub -all {[^A-Za-z0-9_-]} $tail -] 0 99]
        set page $stem.html
        for {set number 2} {[string tolower $page] in $taken} {incr number} {set page $stem-$number.html}
        lappend taken [string tolower $page]
        set title [if {[llength [lsearch -all -exact $tails $tail]] > 1} {set path} {set tail}]
        # Without a locale, Tcl takes the bytes of a file's name for Latin-1.
        if {[encoding system] eq "iso8859-1" && [regexp {^[\u0000-\u00ff]*$} $title] && [StrayByte $title] < 0} {
            set title [Convert utf-8 $title]
        }
        dict set site $page [dict replace $model title $title]
    }
    return $site
}

proc ::xotcl::xodoc::Of {reference args} {
    variable site
    Get $site [lindex $reference 0] subjects [lindex $reference 1] {*}$args
}

# What a name means on a page: the page's own definition if there is one, else the first.
proc ::xotcl::xodoc::Reference {page name} {
    variable homes
    list [if {[Of [list $page $name] created] eq "1"} {set page} {Get $homes $name}] $name
}

proc ::xotcl::xodoc::Created pages {
    variable site
    set references {}
    foreach page $pages {
        dict for {name subject} [dict get $site $page subjects] {
            if {[dict get $subject created]} {lappend references [list $page $name]}
        }
    }
    return $references
}

proc ::xotcl::xodoc::IsClass reference {expr {[Of $reference kind] in {class metaclass}}}

proc ::xotcl::xodoc::Related {reference relation} {
    set entries [Of $reference $relation]
    if {$relation eq "class" && $entries ne ""} {set entries [list [list $entries]]}
    if {$relation eq "superclass" && ![llength $entries]} {
        if {[IsClass $reference] && [Of $reference created] || [lindex $reference 1] eq "::xotcl::Class"} {
            set entries [if {[lindex $reference 1] ne "::xotcl::Object"} {list ::xotcl::Object}]
        }
    }
    lmap entry $entries {Reference [lindex $reference 0] [lindex $entry 0]}
}

# The ancestors in XOTcl's order: depth first from the last superclass, each in front when its own are done.
proc ::xotcl::xodoc::Heritage reference {
    set order {}
    set seen {}
    set pending [list [list visit $reference]]
    while {[llength $pending]} {
        lassign [lindex $pending end] step class
        set pending [lrange $pending 0 end-1]
        if {$step eq "done"} {
            lappend order $class
        } elseif {![dict exists $seen $class]} {
            dict set seen $class {}
            lappend pending [list done $class] {*}[lmap parent [Related $class superclass] {list visit $parent}]
        }
    }
    # The root comes last even if an unknown superclass hides the way to it.
    set root [list "" ::xotcl::Object]
    set order [lrange [lreverse $order] 1 end]
    if {[llength $order]} {list {*}[lsearch -all -inline -not -exact $order $root] $root}
}

proc ::xotcl::xodoc::Url {reference args} {return [lindex $reference 0]#[Anchor [lindex $reference 1] {*}$args]}

# Global names are shown without their colons.
proc ::xotcl::xodoc::Shown name {regsub {^::(?!.*::)} $name ""}

proc ::xotcl::xodoc::NameLink reference {
    set html [Code [Shown [lindex $reference 1]]]
    if {[lindex $reference 0] eq ""} {return $html} {Link [Url $reference] $html}
}

proc ::xotcl::xodoc::NameLinks references {join [lmap reference $references {NameLink $reference}] ", "}

proc ::xotcl::xodoc::IndexPage {} {
    variable site
    set files [lmap page [dict keys $site] {
        list [Link $page [Escape [dict get $site $page title]]] [Summary [dict get $site $page properties]]
    }]
    set all [lsort -dictionary -index 1 [Created [dict keys $site]]]
    set html "<h1>Index</h1>\n[Section 2 Files [Table {File Description} $files]]"
    foreach {heading wanted} {Classes 1 Objects 0} {
        set rows [lmap reference $all {
            if {[IsClass $reference] != $wanted} continue
            set page [lindex $reference 0]
            list [NameLink $reference] [NameLinks [Related $reference [expr {$wanted ? "superclass" : "class"}]]] \
                [Link $page [Escape [dict get $site $page title]]] [Summary [Of $reference properties]]
        }]
        append html [Section 2 $heading [Table [list Name [expr {$wanted ? "Superclasses" : "Class"}] File Description] $rows]]
    }
    Document Index $html[Section 2 Diagram [Diagram $all]]
}

proc ::xotcl::xodoc::FilePage page {
    variable site
    set model [dict get $site $page]
    set references [lmap name [dict keys [dict get $model subjects]] {list $page $name}]
    set facts {}
    foreach {label action} {Provides provide Requires require} {
        lappend facts $label [join [lmap name [dict keys [Get $model packages $action]] {Code $name}] ", "]
    }
    foreach {label wanted} {Classes 1 Objects 0} {
        lappend facts $label [NameLinks [lmap reference $references {
            if {[IsClass $reference] != $wanted} continue
            set reference
        }]]
    }
    set html "<nav>[Link index.html Index]</nav>\n<h1>[Escape [dict get $model title]]</h1>\n"
    append html [Description [dict get $model properties] $facts] [Diagram [Created [list $page]]]
    foreach reference $references {append html [SubjectSection $reference]}
    append html [Section 2 Procedures [join [lmap {key method} [dict get $model procs] {
        MethodSection [Anchor {} {*}$key] [Shown [lindex $key 1]] $method
    }] ""]]
    Document [dict get $model title] $html
}

# The description, then a table of the given facts and the other properties.
proc ::xotcl::xodoc::Description {properties facts} {
    set html ""
    foreach {name text} $properties {
        if {$name eq "description"} {
            append html [Prose $text] \n
        } else {
            lappend facts [string toupper $name 0 0] [Prose $text]
        }
    }
    append html [Facts $facts]
}

proc ::xotcl::xodoc::SubjectSection reference {
    set subject [Of $reference]
    set name [lindex $reference 1]
    set noun [dict get {class Class metaclass Meta-class object Object {} Object} [dict get $subject kind]]
    set place [if {[dict get $subject created]} {string cat "line " [dict get $subject line]} {string cat "extended here"}]
    set html "<section id=\"[Anchor $name]\">\n<h2><small>$place</small>$noun [Code [Shown $name]]</h2>\n"
    append html [Description [Get $subject properties] [SubjectFacts $reference]]
    append html [Section 3 Parameters [Table {Name Default Options Description} [lmap {parameter about} [Get $subject parameters] {
        list "<code id=\"[Anchor $name parameter $parameter]\">[Escape $parameter]</code>" \
            [if {[dict exists $about default]} {Code [list [dict get $about default]]}] \
            [Escape [join [Get $about options] ", "]] [Prose [Get $about description]]
    }]]]
    foreach {heading side} {{Methods of instances} inst {Own methods} {}} {
        append html [Section 3 $heading [join [lmap {key method} [Get $subject methods] {
            if {[lindex $key 0] ne $side} continue
            MethodSection [Anchor $name {*}$key] [lindex $key 1] $method
        }] ""]]
    }
    append html [Section 3 Inherited [Inherited $reference]] </section>\n
}

proc ::xotcl::xodoc::SubjectFacts reference {
    variable users
    lassign $reference page name
    set home [Reference $page $name]
    set facts {}
    if {$home ne $reference && [lindex $home 0] ne ""} {lappend facts "Defined in" [FileLink $home]}
    if {[Of $reference class] ne "::xotcl::Class"} {lappend facts Class [NameLinks [Related $reference class]]}
    lappend facts Superclasses [NameLinks [Related $reference superclass]] Heritage [NameLinks [Heritage $reference]]
    foreach {label relation} {Instmixins instmixin Mixins mixin Instfilters instfilter Filters filter} {
        lappend facts $label [join [lmap entry [Of $reference $relation] {
            lassign $entry target guard
            string cat [if {[string match *filter $relation]} {Code $target} {NameLink [Reference $page $target]}] \
                [if {$guard ne ""} {string cat " if " [Code $guard]}]
        }] ", "]
    }
    foreach {label relation} {Subclasses superclass {Instmixin of} instmixin {Mixin of} mixin Instances class} {
        lappend facts $label [NameLinks [Get $users [list $reference $relation]]]
    }
    lappend facts "Invariants of instances" [Conditions [Of $reference instinvar]] Invariants [Conditions [Of $reference invar]]
    lappend facts "Extended in" [join [lmap extension [Extensions $reference] {FileLink $extension}] ", "]
}

proc ::xotcl::xodoc::FileLink reference {
    variable site
    Link [Url $reference] [Escape [dict get $site [lindex $reference 0] title]]
}

# The places where other files add to a subject.
proc ::xotcl::xodoc::Extensions reference {
    variable users
    Get $users [list $reference extension]
}

proc ::xotcl::xodoc::Conditions conditions {join [lmap condition $conditions {Code $condition}] <br>}

# The parameters and methods that a class has from each ancestor, without those that it overrides.
proc ::xotcl::xodoc::Inherited reference {
    set seen {}
    set rows {}
    foreach class [list $reference {*}[Heritage $reference]] {
        set links {parameter {} inst {}}
        foreach part [list $class {*}[Extensions $class]] {
            set parameters [lmap name [dict keys [Of $part parameters]] {list parameter $name}]
            foreach key [concat $parameters [dict keys [Of $part methods] {inst *}]] {
                if {[dict exists $seen $key]} continue
                dict set seen $key {}
                dict lappend links [lindex $key 0] [Link [Url $part {*}$key] [Code [lindex $key 1]]]
            }
        }
        if {$class ne $reference && [llength [concat {*}[dict values $links]]]} {
            lappend rows [list [NameLink $class] {*}[lmap html [dict values $links] {join $html ", "}]]
        }
    }
    Table {From Parameters Methods} $rows
}

proc ::xotcl::xodoc::MethodSection {anchor name method} {
    set kind [dict get $method kind]
    foreach flag {abstract protected} {if {[dict exists $method $flag]} {set kind "$flag $kind"}}
    set formals [lmap formal [Get $method formals] {lrange $formal 0 end}]
    set html "<div class=\"method\" id=\"$anchor\">\n<h4><small>line [dict get $method line]</small>"
    append html "<code>$kind <b>[Escape $name]</b> [Escape $formals]</code></h4>\n"
    set arguments [lmap {argument text} [Get $method arguments] {
        if {[Unquoted $text] eq ""} continue
        string cat "<tr><td>[Code $argument]</td><td>[Prose $text]</td></tr>"
    }]
    set facts [list Arguments [if {[llength $arguments]} {string cat <table> [join $arguments \n] </table>}] \
        Calls [if {[Get $method target] ne "" && ![string match *parametercmd $kind]} {Code [dict get $method target]}] \
        Preconditions [Conditions [Get $method pre]] Postconditions [Conditions [Get $method post]]]
    append html [Description [Get $method properties] $facts] </div>\n
}

# The index and the page of each file.
#
# A subject is found by a reference {page name}. The page is "" for what no file defines.

# Returns the HTML of each page by its file name.
proc ::xotcl::xodoc::Pages models {
    variable site [NamePages $models] homes {} users {} orders {}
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
        foreach relation {superclass instmixin mixin class traits} {
            foreach target [Related $reference $relation] {dict lappend users [list $target $relation] $reference}
        }
    }
    try {
        dict merge [dict create index.html [IndexPage]] [dict map {page model} $site {FilePage $page}]
    } finally {unset site homes users orders}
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

# "xotcl", "xotcl2" or "nx".
proc ::xotcl::xodoc::Language reference {
    if {[lindex $reference 0] ne ""} {return [Of $reference language]}
    expr {[string match ::nx::* [lindex $reference 1]] ? "nx" : "xotcl"}
}

proc ::xotcl::xodoc::Related {reference relation} {
    variable predefinedClasses
    lassign $reference page name
    set entries [Of $reference $relation]
    if {$relation eq "class" && $entries ne ""} {set entries [list [list $entries]]}
    if {$relation eq "superclass" && ![llength $entries]} {
        set place [lsearch -exact $predefinedClasses $name]
        if {$place >= 0 && $place % 3 == 0} {
            set entries [lindex $predefinedClasses $place+2]
        } elseif {[IsClass $reference] && [Of $reference created]} {
            set entries [lindex [Root $reference] 1]
        }
    }
    lmap entry $entries {Reference $page [lindex $entry 0]}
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
        MethodSection [Anchor {} {*}$key] [Shown [lindex $key 1]] $method $page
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

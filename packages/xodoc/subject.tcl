# The section of a class or an object, in the words of its language.

namespace eval ::xotcl::xodoc {
    # The model and the code here have XOTcl's words.
    variable nxWords {
        instmixin mixins mixin {object mixins}
        Instmixins Mixins Mixins {Object mixins} Instfilters Filters Filters {Object filters}
        {Instmixin of} {Mixin of} {Mixin of} {Object mixin of} Parameters Properties
        {Methods of instances} Methods {Own methods} {Object methods}
    }
}

proc ::xotcl::xodoc::Word {reference word} {
    variable nxWords
    if {[Language $reference] eq "nx" && [dict exists $nxWords $word]} {dict get $nxWords $word} {set word}
}

proc ::xotcl::xodoc::SubjectSection reference {
    set subject [Of $reference]
    set name [lindex $reference 1]
    set noun [dict get {class Class metaclass Meta-class object Object {} Object} [dict get $subject kind]]
    if {[Get $subject class] eq "::nx::Trait"} {set noun Trait}
    set place [expr {[dict get $subject created] ? "line [dict get $subject line]" : "extended here"}]
    set html "<section id=\"[Anchor $name]\">\n<h2><small>$place</small>$noun [Code [Shown $name]]</h2>\n"
    append html [Description [Get $subject properties] [SubjectFacts $reference]]
    foreach {heading key isVariable} {
        Parameters parameters 0 Variables parameters 1
        {Object properties} ownparameters 0 {Object variables} ownparameters 1
    } {
        append html [Section 3 [Word $reference $heading] [ParameterTable $reference $key $isVariable]]
    }
    foreach {heading side} {{Methods of instances} inst {Own methods} {}} {
        append html [Section 3 [Word $reference $heading] [join [lmap {key method} [Get $subject methods] {
            if {[lindex $key 0] ne $side} continue
            MethodSection [Anchor $name {*}$key] [lindex $key 1] $method [lindex $reference 0]
        }] ""]]
    }
    append html [Section 3 Inherited [Inherited $reference]] </section>\n
}

proc ::xotcl::xodoc::ParameterTable {reference key isVariable} {
    Table {Name Default Options Accessor Description} [lmap {name about} [Of $reference $key] {
        if {([Get $about variable] eq "1") != $isVariable} continue
        set options [Get $about options]
        dict for {flag value} [Get $about settings] {
            lappend options [if {$flag eq "incremental"} {set flag} {string cat "$flag $value"}]
        }
        set anchor [Anchor [lindex $reference 1] [string range $key 0 end-1] $name]
        set default [if {[dict exists $about default]} {list [dict get $about default]} {Get $about computed}]
        list "<code id=\"$anchor\">[Escape $name]</code>" \
            [if {$default ne ""} {Code $default}] \
            [Escape [join $options ", "]] [Escape [Get $about accessor]] [Description [Get $about properties] {}]
    }]
}

proc ::xotcl::xodoc::SubjectFacts reference {
    variable users
    lassign $reference page name
    set home [Reference $page $name]
    set facts {}
    if {$home ne $reference && [lindex $home 0] ne ""} {lappend facts "Defined in" [FileLink $home]}
    if {[Of $reference class] ni {::xotcl::Class ::nx::Class}} {
        lappend facts Class [NameLinks [Related $reference class]]
    }
    lappend facts Superclasses [NameLinks [Related $reference superclass]]
    lappend facts Heritage [NameLinks [Heritage $reference]]
    lappend facts Traits [NameLinks [Related $reference traits]]
    foreach {label relation} {Instmixins instmixin Mixins mixin Instfilters instfilter Filters filter} {
        lappend facts [Word $reference $label] [join [lmap entry [Of $reference $relation] {
            lassign $entry target guard
            string cat [if {[string match *filter $relation]} {Code $target} {NameLink [Reference $page $target]}] \
                [if {$guard ne ""} {string cat " if " [Code $guard]}]
        }] ", "]
    }
    foreach {label relation} {
        Subclasses superclass {Instmixin of} instmixin {Mixin of} mixin {Trait of} traits Instances class
    } {
        lappend facts [Word $reference $label] [NameLinks [Get $users [list $reference $relation]]]
    }
    lappend facts "Invariants of instances" [Conditions [Of $reference instinvar]]
    lappend facts Invariants [Conditions [Of $reference invar]]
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
    foreach class [Precedence $reference] {
        set links {parameter {} variable {} inst {}}
        foreach part [list $class {*}[Extensions $class]] {
            set parameters [lmap name [dict keys [Of $part parameters]] {list parameter $name}]
            foreach key [concat $parameters [dict keys [Of $part methods] {inst *}]] {
                lassign $key column name
                set about [if {$column eq "inst"} {Of $part methods $key} {Of $part parameters $name}]
                if {[dict exists $seen $key] || [string match private* [Get $about kind][Get $about accessor]]} continue
                dict set seen $key {}
                if {[Get $about variable] eq "1"} {set column variable}
                dict lappend links $column [Link [Url $part {*}$key] [Code $name]]
            }
        }
        if {$class ne $reference && [llength [concat {*}[dict values $links]]]} {
            lappend rows [list [NameLink $class] {*}[lmap html [dict values $links] {join $html ", "}]]
        }
    }
    Table [list From [Word $reference Parameters] Variables Methods] $rows
}

proc ::xotcl::xodoc::MethodSection {anchor name method page} {
    set kind [dict get $method kind]
    foreach flag {abstract protected} {if {[dict exists $method $flag]} {set kind "$flag $kind"}}
    foreach flag {ad private debug deprecated} {if {[dict exists $method $flag]} {append kind " -$flag"}}
    if {[dict exists $method required]} {set kind "require $kind"}
    set formals [lmap formal [Get $method formals] {lrange $formal 0 end}]
    if {[dict exists $method checkalways]} {lappend formals -checkalways}
    set result [if {[Get $method returns] ne ""} {string cat " &rarr; " [Escape [dict get $method returns]]}]
    set html "<div class=\"method\" id=\"$anchor\">\n<h4><small>line [dict get $method line]</small>"
    append html "<code>$kind <b>[Escape $name]</b> [Escape $formals]$result</code></h4>\n"
    set arguments [lmap {argument text} [Get $method arguments] {
        if {[Unquoted $text] eq ""} continue
        string cat "<tr><td>[Code $argument]</td><td>[Prose $text]</td></tr>"
    }]
    set facts [list Arguments [if {[llength $arguments]} {string cat <table> [join $arguments \n] </table>}] \
        Calls [if {[Get $method target] ne "" && ![string match *parametercmd $kind]} {Code [Get $method target]}] \
        Trait [if {[dict exists $method trait]} {NameLink [Reference $page [dict get $method trait]]}] \
        Preconditions [Conditions [Get $method pre]] Postconditions [Conditions [Get $method post]]]
    append html [Description [Get $method properties] $facts] </div>\n
}

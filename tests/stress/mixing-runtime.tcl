# What the steps of mixing.tcl call, in the program's interpreter. Questions about objects send no
# message, so that no hook can answer them.

set isOrderly 0

proc ask {object question args} {::nsf::directdispatch $object ::nsf::methods::object::info::$question {*}$args}

proc languageOf object {
    if {![::nsf::object::exists $object]} return
    string trim [namespace qualifiers [lindex [ask $object precedence -intrinsic] end]] :
}

proc handleOf {class method} {
    foreach namespace {::xotcl::classes ::nsf::classes} {
        foreach ancestor [list $class ::A ::C] {
            if {[info commands $namespace${ancestor}::$method] ne ""} {return $namespace${ancestor}::$method}
        }
    }
}

proc inScopeOf {object script} {::nsf::directdispatch $object -frame object ::eval $script}

proc picky object {if {[string match *twin* $object]} {throw PICKY "not as $object"}}

proc counted {kind script} {
    set code [catch {uplevel 1 $script} result options]
    tally $kind [expr {$code == 0}]
    return -options $options $result
}

proc worded {holder inXOTcl inNX} {
    string map [list @holder ::$holder] [expr {[languageOf ::$holder] eq "nx" ? $inNX : $inXOTcl}]
}

proc either {holder inXOTcl inNX} {uplevel 1 [worded $holder $inXOTcl $inNX]}

# Relates the holder to the first of the partners that is of another language.
proc across {kind holder partners inXOTcl inNX} {
    set own [languageOf ::$holder]
    foreach partner $partners {
        if {$own eq "" || [languageOf ::$partner] in [list "" $own]} continue
        return [uplevel 1 [list counted $kind [string map [list @partner ::$partner] [worded $holder $inXOTcl $inNX]]]]
    }
}

proc treeOf object {
    if {![::nsf::object::exists $object]} return
    concat [list $object] {*}[lmap child [lsort [ask $object children]] {treeOf $child}]
}

proc isMixed root {expr {[llength [lsort -unique [lmap part [treeOf $root] {languageOf $part}]]] > 1}}

# Aliases are left out, since those without a target are not carried along.
proc definitions object {
    lmap side [expr {[::nsf::is class $object] ? "object class" : "object"}] {
        lsort [concat {*}[lmap type {scripted forwarder} {
            ::nsf::directdispatch $object ::nsf::methods::${side}::info::methods -callprotection all -type $type
        }]]
    }
}

# What a tree has in common with its copy, and with "relations" what it has in common with its image.
proc portrait {root {relations {}}} {
    lmap part [treeOf $root] {
        list [string range $part [string length $root] end] [languageOf $part] [::nsf::is class $part] \
            [expr {[::nsf::var::exists $part mark] ? [::nsf::var::get -notrace $part mark] : ""}] \
            [llength [::nsf::relation::get $part object-mixin]] [definitions $part] \
            {*}[lmap relation $relations {::nsf::relation::get $part $relation}]
    }
}

# Whether a step can be judged: then no hook may interfere.
proc becalmed wanted {
    if {!$wanted || !$::isOrderly} {return 0}
    drainFuel
    return 1
}

# A copy or a move to a free name is done whole or not at all.
proc transfer {way from to judged} {
    lassign [list ::$from ::$to] from to
    if {![::nsf::object::exists $from]} return
    set command [if {$way eq "rename"} {list rename $from $to} else {list $from $way $to}]
    set command [list counted $way[expr {[isMixed $from] ? " of a mixed tree" : ""}] $command]
    set isFree [expr {![::nsf::object::exists $to] && ![namespace exists $to] && ![string match ${from}::* $to]}]
    if {!$isFree || ![becalmed $judged]} {return [uplevel 1 $command]}
    set before [portrait $from]
    set failed [catch {{*}$command} message]
    set expected [expr {$failed ? [list $before {}] : [list [expr {$way eq "copy" ? $before : ""}] $before]}]
    set after [list [portrait $from] [portrait $to]]
    if {$after ne $expected} {complain "$way of $from to $to ($message) leaves\n  $after\n  and not\n  $expected"}
    if {$failed && ![string match {not as *} $message] && ![string match {can't put *} $message]
        && [namespace exists [namespace qualifiers $to]]} {
        complain "$way of $from to $to fails: $message"
    }
}

# The languages that cannot make a class with a property and a method, and use an instance.
proc brokenLanguages {} {
    set definitions {
        nx {::nx::Class create ::Probe {:property {p 1}; :public method p {} {set :p}}; ::nx::Object create ::plain}
        xotcl {::xotcl::Class create ::Probe -parameter {{p 1}}; ::xotcl::Object create ::plain}
    }
    lmap {language definition} $definitions {
        set failed [catch {uplevel #0 $definition; [::Probe create ::probe -p 2] p} result]
        foreach name {::probe ::Probe ::plain} {catch {$name destroy}}
        if {!$failed && $result eq "2"} continue
        list $language $result
    }
}

proc portraits roots {lmap root $roots {portrait $root {class object-mixin}}}

# An unedited script brings back what it describes, or fails and changes nothing; and it harms no language.
proc loadScript {script roots expected} {
    set before [portraits $roots]
    set failed [catch {uplevel #0 $script} message options]
    set after [portraits $roots]
    if {$failed} {set expected $before}
    if {$after ne $expected} {complain "the script ($message) leaves\n  $after\n  and not\n  $expected"}
    set broken [brokenLanguages]
    if {[llength $broken]} {complain "the script ($message) breaks $broken"}
    return -options $options $message
}

# A hook that destroys what is being rebuilt stops the script halfway, and so harms the program.
proc loadDespiteHooks script {
    if {[catch {uplevel #0 $script} message options]} {set ::isOrderly 0}
    return -options $options $message
}

proc roundTrip {language how where object judged} {
    if {![::nsf::object::exists [set object ::$object]]} return
    set judged [becalmed $judged]
    set everything [lmap name {::M ::A ::B ::C ::N ::a ::b ::c ::twin} {
        if {[::nsf::object::exists $name]} {set name} else continue
    }]
    # In another interpreter an object needs the classes too.
    set roots [expr {$how eq "all" || $where eq "elsewhere" ? $everything : [list $object]}]
    counted "$how by $language, $where" {
        set serializer [serializer $language]
        switch $how {
            all {set script [$serializer all]}
            deepSerialize {set script [$serializer deepSerialize {*}$roots]}
            serialize {
                if {$where eq "elsewhere"} {
                    set roots [list $object]
                    set script [$serializer deepSerialize {*}$everything]\n
                }
                serializer [languageOf $object]
                append script [$object serialize]
            }
        }
        set command [list loadDespiteHooks $script]
        if {$judged} {set command [list loadScript $script $roots [portraits $roots]]}
        if {$where eq "here"} {uplevel #0 $command} else {elsewhere $command}
    }
}

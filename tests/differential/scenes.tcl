# Random programs about one subject each: frames, methods as commands, defaults, copies, the scope
# of an object, and walks over all objects. Their steps use the procs in stage.tcl.

namespace eval scenes {
    variable subjects {frames commands defaults copies scope walks}
}

proc scenes::program number {
    seed $number
    [pick $::scenes::subjects]
}

proc scenes::times {count script} {
    set steps {}
    for {} {$count} {incr count -1} {lappend steps [uplevel 1 $script]}
    return $steps
}

proc scenes::frames {} {list setUpFrames {*}[times 60 nest]}

# A question, asked inside up to five layers of calls and changes of level. "view" has one entry
# for each frame in view: whether "self" there is the same for everyone.
proc scenes::nest {} {
    lassign {0 {} 1 {}} view layers receiverIsSure innermost
    for {set left [expr {1 + [below 5]}]} {$left} {incr left -1} {
        set layer [pick {method behindMixin inMixin behindFilter inFilter proc namespace apply eval forward up up}]
        if {$layer eq "up"} {
            if {[llength $view] == 1} continue
            set steps [expr {1 + [below [expr {[llength $view] - 1}]]}]
            set view [lrange $view 0 end-$steps]
            lappend layers $steps
            # Where the frame is no method's, or has called a forwarder, 1.6.8 answers for a stranger.
            set receiverIsSure [expr {$innermost eq "eval" || [lindex $view end]}]
            continue
        }
        lappend layers $layer
        set receiverIsSure 1
        switch $layer {
            proc - namespace - apply {lappend view 0}
            forward {lset view end 0}
            eval {lappend view 0}
            behindMixin - behindFilter {lappend view 1 1}
            default {lappend view 1}
        }
        if {$layer ni {proc namespace apply}} {set innermost $layer}
    }
    set questions [lmap option {
        callingobject callingproc callingclass callinglevel activelevel isnextcall calledproc
    } {list self $option}]
    lappend questions next {next --noArgs}
    if {$receiverIsSure} {lappend questions self {self proc} {self class} {my set label}}
    # An intercepted "instvar" or "upvar" of 1.6.8 links in the interceptor's frame.
    if {$receiverIsSure && [lsearch -regexp $layers Filter|behindMixin|namespace|eval|forward] < 0} {
        if {[llength $view] > 1} {lappend questions {linked instvar} {linked upvar}}
    }
    list nested $layers [pick $questions]
}

proc scenes::commands {} {
    set definitions {
        forwarder {forward m ::listener hear %self %proc}
        defaulting {forward m -default {none one} ::list %1}
        scoped {forward m -objscope ::set label}
        early {forward m -earlybinding ::list a}
        computed {forward m ::list {%::info level}}
        script {proc m args {list [catch self] $args}}
        accessor {parametercmd m}
    }
    set steps [list setUpCommands]
    foreach _ {1 2 3 4} {
        set kind [pick [list {*}[dict keys $definitions] alias child]]
        lappend steps {freshHolder} [switch $kind {
            alias {list quietly [list ::xotcl::alias holder m {*}[pick {::list {-objscope ::list}}]]}
            child {list Object holder::m -proc unknown args {list [self] $args}}
            default {list holder {*}[dict get $definitions $kind]}
        }]
        lappend steps {namespace eval ::importer {namespace import ::holder::m}}
        lappend steps {*}[times 10 {list from [pick {top proc method eval}] [list {*}[pick {
            ::holder::m ::importer::m ::viaAlias {::viaEnsemble m} {holder m} {inHolder m} {inEval m}
        }] {*}[some {1 2} 0 1]]}]
        lappend steps {*}[times 3 {list [pick {holder importer}] info [pick {procs forward parametercmd commands}]}]
    }
    return $steps
}

proc scenes::context {} {
    pick {
        {[self]} {[self class]} {[self proc]} {[self callingobject]} {[self callingproc]} {[self callinglevel]}
        {[namespace current]} {[info exists here]} {[[self class] set rate]} {[my info class]} {[callerOf]} 7
    }
}

proc scenes::defaults {} {
    set steps {setUpDefaults}
    foreach class {Upper Lower Extra} name {p q r} {
        set script [list format %s]
        append script " " [context]
        lappend steps [list quietly [oneOf {
            3 {list $class parameter [list [list $name [context]]]}
            2 {list $class slots [list Attribute $name -default [context]]}
            1 {list $class slots [list Attribute $name -default 1 -type [pick {integer alpha}]]}
            1 {list $class slots [list Attribute $name [pick {-initcmd -valuecmd}] $script]}
            1 {list $class slots [list Attribute $name -valuechangedcmd "note $script"]}
        }]]
    }
    if {[chance 0.5]} {lappend steps {Lower instmixin Extra}}
    foreach _ {1 2 3} {
        lappend steps [list from [pick {top proc method}] [list [pick {Upper Lower}] create ::made]]
        lappend steps {*}[times 6 {
            list from [pick {top method}] [list ::made {*}[pick {{} set}] [pick {p q r}] {*}[some {5 x} 0 1]]
        }]
    }
    return $steps
}

proc scenes::copies {} {
    set watched [some {
        set proc instproc configure noinit copy move destroy init create alloc invar instinvar check
        mixin filter forward instforward requireNamespace trace info instmixin parameterclass
    } 1 8]
    set steps [list [list setUpCopies [pick {mixin filter inheritance}] $watched]]
    set class [chance 0.3]
    lappend steps [list quietly [list [expr {$class ? "Kind" : "Item"}] create ::one]]
    set features {
        {one set v 1} {one array set a {k 1}} {one proc own x {list $x}} {one forward out ::list %self}
        {one parametercmd field} {one invar 1} {one mixin Plain} {Item create one::kid -set w 2}
        {one unset -nocomplain size} {one set size 9} {one requireNamespace}
        {one set t 0; one proc seen args {note [self]}; one trace add variable t write {::one seen}}
    }
    if {$class} {
        lappend features {one instproc m {{-f 1} x} {list $f}} {one instforward f ::list} {one instinvar 1} \
            {one instmixin Plain} {one superclass Plain} {Class Below -superclass one}
    }
    foreach feature [some $features 0 6] {lappend steps [list quietly $feature]}
    set from one
    foreach to {two three} {
        set way [pick {copy move rename}]
        lappend steps [expr {$way eq "rename" ? "rename $from ::$to" : "$from $way ::$to"}]
        lappend steps [list portrait $to] [list Object isobject $from]
        if {[chance 0.5]} {lappend steps [list $to set t 1]}
        set from $to
    }
    return $steps
}

proc scenes::scope {} {
    # An object of 1.6.8 that has no variable yet does not share those that "eval" makes.
    set steps [list {Object create thing -set s0 0}]
    set statements {
        {set s1 1} {incr s0} {lappend s2 a} {unset -nocomplain s1} {set s3(k) 1} {info exists s1}
        {lsort [info vars s?]} {::thing set s1 2} {::thing exists s2} {::thing eval {append s4 x}}
        {::apply {{} {upvar 1 s0 linked; incr linked}}} {::xotcl::self} {array names s3} {::xotcl::my incr s0}
    }
    foreach round {1 2 3 4} {
        set script [lmap one [some $statements 1 5] {string cat "::note \[$one\]"}]
        # In 1.6.8, an "eval" and its object part ways when the object gains a namespace.
        if {$round == 4 && [chance 0.5]} {
            lappend script [pick {{::thing requireNamespace} {::Object create ::thing::kid} {::thing forward m list}}]
        }
        lappend steps [list thing eval [join $script \n]]
        lappend steps {thing info vars} {thing set s0}
    }
    return $steps
}

proc scenes::walks {} {
    set questions {
        {info class} {info vars} {info procs} {info children} {info parent} {info precedence} {info methods}
        {info mixin} {info filter} {info forward} {info check} {info invar} {info commands} {info hasNamespace}
        class mixin filter {istype ::xotcl::Class} isclass {exists x} {procsearch destroy} {mixin add ::Plain}
    }
    set steps {{Class Plain} {Class Thing -parameter x} {Thing thing -x 1} {Object thing::kid}}
    lappend steps {*}[times 4 {list refusers [pick $questions]}]
    if {[chance 0.5]} {lappend steps destroyPlainObjects}
    lappend steps {Thing other} {other info class} {lsort [Thing info instances]}
    lappend steps {other mixin Plain} {Plain info mixinof ::other}
    lappend steps {*}[times 4 {list refusers [pick [lrange $questions 0 end-1]]}]
}

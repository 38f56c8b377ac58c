# What the steps of scenes.tcl need in the interpreter that runs them.

proc setUpFrames {} {
    set ::tag top
    foreach n {0 1 2 3 4} {
        Class ::Base$n
        Class ::Own$n -superclass ::Base$n
        Class ::Mix$n
        foreach name {method behindMixin inMixin behindFilter inFilter} {
            ::Base$n instproc $name args [list return "Base$n $name"]
        }
        foreach name {method behindMixin behindFilter} {::Own$n instproc $name script "set tag $n; eval \$script"}
        ::Mix$n instproc behindMixin script next
        ::Mix$n instproc inMixin script "set tag $n; eval \$script"
        ::Own$n instproc sieve args {if {[self calledproc] eq "inFilter"} {eval [lindex $args 0]} next}
        ::Own$n instforward pass eval
        ::Own$n create ::plain$n -set label plain$n
        ::Own$n create ::mixed$n -set label mixed$n -mixin ::Mix$n
        ::Own$n create ::filtered$n -set label filtered$n -filter sieve
        interp alias {} ::plainProc$n {} ::tagged $n
    }
}

proc tagged {tag script} {eval $script} ;# tclint-disable-line command-args

# Evaluates a question inside layers, the first of which is the outermost.
proc nested {layers script} {
    switch $script {
        {linked instvar} {set script {my instvar {label link}; set link}}
        {linked upvar} {set script {my upvar tag link; set link}}
    }
    set n [llength $layers]
    foreach layer [lreverse $layers] {
        incr n -1
        set script [list {*}[switch $layer {
            method {list ::plain$n method}
            behindMixin - inMixin {list ::mixed$n $layer}
            behindFilter - inFilter {list ::filtered$n $layer}
            proc {list ::plainProc$n}
            namespace {list namespace eval ::space$n}
            apply {list apply [list script "set tag $n; eval \$script"]}
            eval {list ::plain$n eval}
            forward {list ::plain$n pass}
            default {list uplevel $layer}
        }] $script]
    }
    uplevel #0 $script
}

proc from {place script} {
    if {![Object isobject ::driver]} {Object ::driver -set label driver -proc run script {set here 1; eval $script}}
    set ways {top eval proc {apply {script {set here 1; eval $script}}} method {::driver run} eval {::driver eval}}
    set command [list {*}[dict get $ways $place] $script]
    uplevel #0 $command
}

proc setUpCommands {} {
    Object ::listener -proc hear args {list $args [self callingobject] [self callingproc]}
    interp alias {} ::viaAlias {} ::holder::m
    namespace ensemble create -command ::viaEnsemble -map {m ::holder::m}
    proc ::inHolder args {namespace eval ::holder $args} ;# tclint-disable-line command-args
    proc ::inEval args {::holder eval $args}
    return
}

proc freshHolder {} {
    foreach name {::importer ::holder} {
        if {[Object isobject $name]} {$name destroy}
        Object create $name -set label $name -requireNamespace
    }
    namespace eval ::holder {namespace export m}
}

proc setUpDefaults {} {
    foreach class {Upper Lower Extra} {Class ::$class -set rate $class}
    Lower superclass Upper
    Object ::asker -proc who {} {list [self callingobject] [self callingproc]}
    proc ::callerOf {} {::asker who}
}

# Instances of Item, and classes of the kind Kind, note the messages in "watched".
proc setUpCopies {way watched} {
    set ::watched $watched
    set body {if {"%s" in $::watched} {noteCall %s $args}; next}
    Class ::Plain
    foreach {class base} {Item Object Kind Class} {
        Class ::Watcher$class -superclass $base
        Class ::$class -superclass $base -parameter {{size 3}}
        if {$way eq "filter"} {
            $class instproc spy args [format $body {[self calledproc]} {[self calledproc]}]
            $class instfilter spy
            continue
        }
        foreach name $watched {
            if {$base eq "Class" || [::probe procsearch $name] ne ""} {
                Watcher$class instproc $name args [format $body $name $name]
            }
        }
        $class [expr {$way eq "mixin" ? "instmixin" : "superclass"}] Watcher$class
    }
}

proc noteCall {method words} {note [uplevel 1 self] $method {*}$words}

proc portrait object {
    set kept $::watched
    set ::watched {}
    set facts [lmap name [$object info vars] {
        list $name [if {[$object array exists $name]} {$object array get $name} {$object set $name}] \
            [$object trace info variable $name]
    }]
    set options {class commands procs forward parametercmd mixin invar children hasNamespace}
    if {[$object isclass]} {lappend options instprocs instforward instinvar instmixin superclass subclass}
    foreach option $options {lappend facts [$object info $option]}
    set ::watched $kept
    return $facts
}

# The objects that cannot answer a question.
proc refusers question {
    if {![Object isclass ::Plain]} return
    lmap object [lsort [Object allinstances]] {
        if {$object eq "::Plain" || ![catch {$object {*}$question}]} continue
        set object
    }
}

# XOTcl 1.6.8 needs its slots, and the object that checks non-positional arguments.
proc destroyPlainObjects {} {
    foreach object [Object allinstances] {
        if {![Object isobject $object] || [$object isclass]} continue
        if {![regexp {::slot|::nonposArgs$} $object]} {$object destroy}
    }
}

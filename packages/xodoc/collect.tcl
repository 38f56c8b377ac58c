# Finds the objects, classes and methods that a file's commands would define.
#
# A file's model has the keys
#   subjects    name -> {kind class line created properties parameters methods superclass instmixin ...}
#   properties  of the file itself
#   packages    provide|require -> names
#   procs       the Tcl procs that have a comment, like a subject's methods
#   facts       what other files need to know: {kind NAME}, {commented NAME},
#               {import NAMESPACE PATTERN}, {answers CLASS METHOD}
# Comments are gathered apart, in "comments", since they outlast a re-creation.

namespace eval ::xotcl::xodoc {
    variable predefined {
        {kind ::xotcl::Object} class {kind ::xotcl::Class} metaclass {kind ::xotcl::Attribute} class
        {kind ::xotcl::Slot} class {kind ::xotcl::package} metaclass
    }
    variable relations {superclass instmixin mixin instfilter filter}
    variable classMethods [if {[package provide XOTcl] eq "2.4.0"} {
        ::xotcl::Class ::nsf::methods::object::info::lookupmethods
    } else {
        ::xotcl::cmd::ObjectInfo::methods ::xotcl::Class
    }]
}

proc ::xotcl::xodoc::Collect {text known} {
    variable predefined
    variable model {subjects {} properties {} packages {} procs {} facts {}} comments {} guesses {}
    variable facts [dict merge $known $predefined]
    Walk [list $text 1 1 $text] "" 0
    MergeComments
    return $model
}

proc ::xotcl::xodoc::Learn {fact value} {
    variable facts; variable model
    dict set facts $fact $value
    dict set model facts $fact $value
}

# "object", "class", "metaclass", or "" for what no file defines.
proc ::xotcl::xodoc::Kind name {
    variable facts
    Get $facts [list kind $name]
}

# The global namespace is "" here.
proc ::xotcl::xodoc::Qualify {name namespace} {
    regsub -all {:::+} [if {[string match ::* $name]} {set name} {string cat $namespace :: $name}] ::
}

# The full name that a name stands for. What no file defines stays as it is written.
proc ::xotcl::xodoc::Resolve {name namespace} {
    variable facts
    foreach scope [list $namespace ""] {
        set candidate [Qualify $name $scope]
        if {[Kind $candidate] ne "" || [dict exists $facts [list commented $candidate]]} {return $candidate}
        foreach import [dict keys $facts {import *}] {
            lassign $import - importer pattern
            set candidate [namespace qualifiers $pattern]::$name
            if {$importer eq $scope && [string match $pattern $candidate] && [Kind $candidate] ne ""} {return $candidate}
        }
    }
    foreach candidate [list ::xotcl::$name ::xotcl$name] {
        if {[Kind $candidate] ne ""} {return $candidate}
    }
    return $name
}

proc ::xotcl::xodoc::Walk {script namespace depth} {
    if {[incr depth] > 100} {Fail [Line $script] "scripts are nested more than 100 deep"}
    foreach words [Commands $script] {
        set words [lassign $words head]
        if {![IsLiteral $head]} continue
        switch -- [regsub {^::} [Value $head] ""] {
            @ - xotcl::@ {Comment $words $namespace}
            namespace {NamespaceCommand $words $namespace $depth}
            package {PackageCommand $words}
            if {foreach body [Branches $words] {Walk $body $namespace $depth}}
            try {if {[llength $words]} {Walk [lindex $words 0] $namespace $depth}}
            eval {if {[llength $words] == 1} {Walk [lindex $words 0] $namespace $depth}}
            catch {
                try {if {[llength $words]} {Walk [lindex $words 0] $namespace $depth}} trap {XOTCL XODOC} {} {}
            }
            xotcl::alias {AliasCommand $words $namespace}
            default {Message $head $words $namespace $depth}
        }
    }
}

# The bodies of an "if", except behind a plain 0, which is a way to write a comment.
proc ::xotcl::xodoc::Branches words {
    set bodies {}
    while {[llength $words]} {
        if {[Value [lindex $words 0]] in {elseif else}} {set words [lrange $words 1 end]}
        if {[llength $words] < 2} {return [concat $bodies $words]}
        set words [lassign $words condition body]
        if {[Value $body] eq "then" && [llength $words]} {set words [lassign $words body]}
        if {![string is false -strict [string trim [Value $condition]]]} {lappend bodies $body}
    }
    return $bodies
}

proc ::xotcl::xodoc::NamespaceCommand {words namespace depth} {
    lassign $words action name script
    if {[Value $action] eq "eval" && [llength $words] == 3 && [IsLiteral $name]} {
        Walk $script [regsub {::+$} [Qualify [Value $name] $namespace] ""] $depth
    } elseif {[Value $action] eq "import"} {
        foreach pattern [lsearch -all -inline [Values $words] *::*] {
            foreach scope [list $namespace ""] {Learn [list import $namespace [Qualify $pattern $scope]] 1}
        }
    }
}

proc ::xotcl::xodoc::PackageCommand words {
    variable model
    set name [lassign [Values $words] action]
    if {$action in {provide require} && [llength $name]} {dict set model packages $action [join $name] {}}
}

proc ::xotcl::xodoc::AliasCommand {words namespace} {
    lassign [lsearch -all -inline -not -regexp [Values $words] {^-(objscope|per-object|protected)$}] holder name target
    set holder [Resolve $holder $namespace]
    if {[Kind $holder] eq "" || $name eq ""} return
    if {$target eq ""} {set target $name; set name [namespace tail $name]}
    set side [if {[Kind $holder] ne "object" && "-per-object" ni [Values $words]} {string cat inst}]
    Define $holder $side $name [dict create kind ${side}alias line [Line [lindex $words 0]] target $target]
}

# Any other command may be a message.
proc ::xotcl::xodoc::Message {head words namespace depth} {
    variable guesses
    if {![llength $words] || ![IsLiteral [lindex $words 0]]} return
    set receiver [Resolve [Value $head] $namespace]
    set method [Value [lindex $words 0]]
    set kind [Kind $receiver]
    if {$method in {create alloc} && $kind ne "object" && [llength $words] > 1} {
        Create $receiver [lrange $words 1 end] $namespace $depth
    } elseif {$kind in {class metaclass} && ![Answers $receiver $method]} {
        Create $receiver $words $namespace $depth
    } elseif {$kind ne ""} {
        Send $receiver $words $namespace $depth
    } elseif {$method in {instproc proc abstract instforward} && [llength $words] > ($method eq "instforward" ? 1 : 3)} {
        # Only an object is sent these. If something unknown was asked to create it, that was its class.
        set receiver [Qualify $receiver $namespace]
        if {[dict exists $guesses $receiver]} {
            Subject $receiver [expr {$method eq "proc" ? "object" : "class"}] {*}[dict get $guesses $receiver]
        }
        Send $receiver $words $namespace $depth
    }
}

# Whether a class has a method of this name. If not, the name is that of a new instance.
proc ::xotcl::xodoc::Answers {class method} {
    variable facts; variable classMethods
    expr {$method in $classMethods || $method eq "serialize"
        || [dict exists $facts [list answers $class $method]] || [dict exists $facts [list answers * $method]]}
}

proc ::xotcl::xodoc::Create {class words namespace depth} {
    variable guesses
    set words [lassign $words word]
    if {![IsLiteral $word]} return
    set name [Qualify [Value $word] $namespace]
    set kind [InstanceKind $class $words]
    if {$kind eq ""} {
        dict set guesses $name [list $class [Line $word]]
        return
    }
    Subject $name $kind $class [Line $word]
    foreach group [DashGroups $words] {Send $name $group $namespace $depth}
}

# What a class makes. For one that no file defines, its name or the arguments may tell.
proc ::xotcl::xodoc::InstanceKind {class words} {
    if {[Kind $class] ne ""} {return [expr {[Kind $class] eq "metaclass" ? "class" : "object"}]}
    set signs {^-(superclass|parameter|slots|instproc|instmixin)$}
    if {[namespace tail $class] eq "Class" || [lsearch -regexp [Values $words] $signs] >= 0} {return class}
}

# Begins a subject afresh, as creating an object does.
proc ::xotcl::xodoc::Subject {name kind class line} {
    variable model
    dict set model subjects $name [dict create kind $kind class $class line $line created 1]
    Learn [list kind $name] $kind
}

# Changes a subject. One that this file did not create is listed as extended by it.
proc ::xotcl::xodoc::Set {name args} {
    variable model
    if {![dict exists $model subjects $name]} {
        dict set model subjects $name [dict create kind [Kind $name] created 0]
    }
    dict set model subjects $name {*}$args
}

# The messages among the arguments of "create" or "configure", each as a list of words.
proc ::xotcl::xodoc::DashGroups words {
    set groups {}
    foreach word $words {
        if {[regexp {^-[[:alpha:]]} [Value $word]] && [IsLiteral $word] && [string is list [Value $word]]} {
            set group [ElementWords $word]
            lset group 0 0 [string range [lindex $group 0 0] 1 end]
            lappend groups $group
        } elseif {[llength $groups]} {
            lset groups end end+1 $word
        }
    }
    return $groups
}

proc ::xotcl::xodoc::Send {receiver words namespace depth} {
    variable relations
    set words [lassign $words head]
    if {![llength $words]} return
    set method [Value $head]
    set side [if {[string match inst* $method]} {string cat inst}]
    set last [lindex $words end]
    switch -- $method {
        proc - instproc {Scripted $receiver $side $words {}}
        method {MethodMessage $receiver $words}
        abstract {
            if {[llength $words] != 3} return
            set side [if {[Value [lindex $words 0]] ne "proc" && [Kind $receiver] ne "object"} {string cat inst}]
            Define $receiver $side [Value [lindex $words 1]] \
                [dict create kind ${side}proc line [Line $head] formals [Formals $last] abstract 1]
        }
        forward - instforward - parametercmd - instparametercmd {
            set target [lassign [Values $words] name]
            Define $receiver $side $name [dict create kind $method line [Line $head] target $target]
        }
        parameter {foreach entry [ElementWords $last] {Parameter $receiver [Elements $entry]}}
        slots {Slots $receiver $last}
        invar - instinvar {Set $receiver $method [Elements $last]}
        class {Set $receiver class [Resolve [Value $last] $namespace]}
        contains {Walk $last $receiver $depth}
        configure {foreach group [DashGroups $words] {Send $receiver $group $namespace $depth}}
        default {if {$method in $relations} {Relate $receiver $method $words $namespace}}
    }
}

proc ::xotcl::xodoc::Define {holder side name method} {
    variable model
    Set $holder methods [list $side $name] $method
    if {$side eq ""} {
        Learn [list answers $holder $name] 1
    } elseif {[Kind $holder] eq "metaclass" || $holder eq "::xotcl::Object"} {
        Learn [list answers * $name] 1
    } elseif {[Kind $holder] ne "class"} {
        Set $holder kind class
    }
}

# A list of parameters, each checked to be a list itself.
proc ::xotcl::xodoc::Formals word {lmap entry [ElementWords $word] {Elements $entry}}

# The arguments of "proc": name ?nonpositional? parameters body ?pre post?
proc ::xotcl::xodoc::Scripted {holder side words method} {
    variable model
    set words [lassign $words name]
    if {[llength $words] ni {2 3 4 5} || ![IsLiteral $name]} return
    set formals {}
    if {[llength $words] % 2} {set formals [Formals [lindex $words 0]]; set words [lrange $words 1 end]}
    lassign $words parameters body pre post
    lappend formals {*}[Formals $parameters]
    if {![llength $formals] && [Value $body] eq ""} {
        if {[dict exists $model subjects $holder methods]} {dict unset model subjects $holder methods [list $side [Value $name]]}
        return
    }
    if {$pre ne ""} {dict set method pre [Elements $pre]; dict set method post [Elements $post]}
    Define $holder $side [Value $name] [dict replace $method kind ${side}proc line [Line $name] formals $formals]
}

proc ::xotcl::xodoc::MethodMessage {holder words} {
    set side [if {[Kind $holder] ne "object"} {string cat inst}]
    set method {}
    while {[Value [lindex $words 0]] in {-per-object -protected}} {
        set words [lassign $words flag]
        if {[Value $flag] eq "-protected"} {dict set method protected 1} {set side ""}
    }
    foreach {flag conditions} [lrange $words 3 end] {
        if {$conditions ne "" && [regexp {^-(pre|post)condition$} [Value $flag] - key]} {
            dict set method $key [Elements $conditions]
        }
    }
    Scripted $holder $side [lrange $words 0 2] $method
}

# An entry of "parameter": spec ?default?, or a name with options of the old kind.
proc ::xotcl::xodoc::Parameter {class entry} {
    if {![llength $entry]} return
    set rest [lassign $entry name]
    set parameter {}
    # A colon may also be part of the name, as in xml:lang.
    if {[regexp {^([^:]+):(.*,.*|required|optional|switch|integer|int|boolean|object|class|substdefault|convert)$} \
            $name - name options]} {
        dict set parameter options [split $options ,]
    }
    if {[llength $rest] == 1} {set rest [list -default [lindex $rest 0]]}
    AddParameter $class $name $parameter [lmap {flag value} $rest {list [string trimleft $flag -] $value}]
}

proc ::xotcl::xodoc::Slots {class script} {
    foreach words [Commands $script] {
        set words [lrange $words [expr {[Value [lindex $words 1]] eq "create" ? 2 : 1}] end]
        set name [lindex $words 0]
        set settings [lmap group [DashGroups $words] {Values $group}]
        if {[Value $name] eq "new"} {
            set name [lindex [lsearch -exact -inline -index 0 $settings name] 1]
        } elseif {[llength $words] && [IsLiteral $name] && ![Answers "" [Value $name]]} {
            set name [Value $name]
        } else continue
        if {$name ne ""} {AddParameter $class $name {} $settings}
    }
}

proc ::xotcl::xodoc::AddParameter {class name parameter settings} {
    foreach setting $settings {
        set values [lassign $setting option]
        if {$option eq "default"} {
            dict set parameter default [lindex $values 0]
        } elseif {$option ni {name proc forward}} {
            dict lappend parameter options [join $setting]
        }
    }
    Set $class parameters $name $parameter
    if {[Kind $class] eq "metaclass"} {Learn [list answers * $name] 1}
}

# A relation is kept as a list of {name guard}.
proc ::xotcl::xodoc::Relate {holder relation words namespace} {
    variable model
    set old [Get $model subjects $holder $relation]
    lassign [Values $words] action - position
    if {[llength $words] == 1 || $action in {assign set}} {
        set entries [lmap word [ElementWords [lindex $words end]] {Registration $relation $word $namespace}]
    } elseif {$action eq "add"} {
        if {![regexp {^(\d{1,9}|end)$} $position]} {set position 0}
        set entries [linsert $old [regsub {^0+(?=.)} $position ""] [Registration $relation [lindex $words 1] $namespace]]
    } elseif {$action eq "delete"} {
        set gone [lindex [Registration $relation [lindex $words end] $namespace] 0]
        set entries [lsearch -all -inline -not -exact -index 0 $old $gone]
    } else return
    Set $holder $relation $entries
    if {$relation eq "superclass" && [dict get $model subjects $holder created]} {
        set kind [expr {"metaclass" in [lmap entry $entries {Kind [lindex $entry 0]}] ? "metaclass" : "class"}]
        Set $holder kind $kind
        Learn [list kind $holder] $kind
    }
}

proc ::xotcl::xodoc::Registration {relation word namespace} {
    set name [Value $word]
    set guard ""
    if {[IsLiteral $word] && [string is list $name] && [lindex $name 1] eq "-guard"} {lassign $name name - guard}
    list [if {[string match *filter $relation]} {set name} {Resolve $name $namespace}] $guard
}

# Follows a file's commands to the objects that they create and the messages that they send.
#
# A "scope" is a dictionary: the "namespace", the object "self" of a body, the "depth" of scripts, whether
# the command is "conditional", and the "comment" lines above it.
# The "@" comments are gathered apart, in "comments", since they outlast a re-creation.

proc ::xotcl::xodoc::Collect {text known} {
    variable model {subjects {} properties {} packages {} procs {} facts {}} comments {} procComments {} guesses {}
    variable nxDefaults {protection protected accessor none} usedRemarks {} library ""
    Recall $known
    Walk [list $text 1 1 $text] {namespace "" self "" depth 0 conditional 0 comment {}}
    LearnTraits
    DescribeFile $text
    MergeComments
    foreach name [dict keys [dict get $model subjects]] {
        Set $name language [if {[IsNx $name]} {string cat nx} XotclVersion]
    }
    return $model
}

proc ::xotcl::xodoc::Walk {script scope} {
    dict incr scope depth
    if {[dict get $scope depth] > 100} {Fail [Line $script] "scripts are nested more than 100 deep"}
    foreach words [Commands $script] {
        dict set scope comment [CommentLines [lindex $words 0]]
        Command [lmap word $words {Expand $word $scope}] $scope
    }
}

proc ::xotcl::xodoc::Command {words scope} {
    variable library
    set words [lassign $words head]
    if {![IsLiteral $head]} return
    set namespace [dict get $scope namespace]
    set first [lindex $words 0]
    set command [regsub {^::} [Value $head] ""]
    switch -glob -- $command {
        @ - xotcl::@ {Comment $words $namespace}
        namespace {NamespaceCommand $words $scope}
        package {PackageCommand $words}
        if {foreach body [Branches $words] {Walk $body [dict replace $scope conditional 1]}}
        try {if {[llength $words]} {Walk $first $scope}}
        eval {if {[llength $words] == 1} {Walk $first $scope}}
        catch {try {if {[llength $words]} {Walk $first $scope}} trap {XOTCL XODOC} {} {}}
        set {AssignedCreation [lindex $words 1] $scope}
        proc - nsf::proc - ad_proc {Procedure $command $words $scope}
        ad_library {set library [Value $first]}
        xo::library {if {[Value $first] eq "doc"} {set library [Value [lindex $words 1]]}}
        xotcl::alias {AliasCommand $words $scope}
        nx::configure {NxConfigure {*}[lrange [Values $words] 0 1]}
        nsf::method::* - nsf::relation::set - nsf::mixin {NsfCommand $command $words $scope}
        default {Message $head $words $scope}
    }
}

# A word that is computed only from the current object or namespace is as good as written out.
proc ::xotcl::xodoc::Expand {word scope} {
    if {[IsLiteral $word]} {return $word}
    set pattern {\[\s*(?:(?:::)?(namespace)\s+current|:|(?:(?:::)?(?:nx|nsf|xotcl)::)?(?:self|current)(?:\s+object)?)\s*\]}
    if {[regexp {[][$\\]} [regsub -all $pattern [Value $word] ""]]} {return $word}
    set values {}
    foreach {call key} [regexp -all -inline $pattern [Value $word]] {
        if {$key eq "" && [dict get $scope self] eq ""} {return $word}
        lappend values $call [dict get $scope [expr {$key eq "" ? "self" : "namespace"}]]
    }
    set value [string map $values [Value $word]]
    list $value [Line $word] 1 $value
}

# The value in "set name [class create ...]".
proc ::xotcl::xodoc::AssignedCreation {word scope} {
    if {[IsLiteral $word] || ![regexp {^\[(\s*\S+\s+create\s.*)\]$} [Value $word] - script]} return
    # It may also be several substitutions in a row.
    try {set commands [Commands [list $script [Line $word] 1 $script]]} trap {XOTCL XODOC} {} return
    if {[llength $commands] == 1} {Command [lmap word [lindex $commands 0] {Expand $word $scope}] $scope}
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

proc ::xotcl::xodoc::NamespaceCommand {words scope} {
    lassign $words action name script
    set namespace [dict get $scope namespace]
    if {[Value $action] eq "eval" && [llength $words] == 3 && [IsLiteral $name]} {
        Walk $script [dict replace $scope self "" namespace [regsub {::+$} [Qualify [Value $name] $namespace] ""]]
    } elseif {[Value $action] eq "import"} {
        foreach pattern [lsearch -all -inline [Values $words] *::*] {Search import $namespace $pattern}
    } elseif {[Value $action] eq "path" && [llength $words] == 2} {
        # A computed path mostly adds written names to the present one.
        foreach other [regexp -all -inline {[\w:]+} [Value $name]] {Search path $namespace $other}
    }
}

proc ::xotcl::xodoc::PackageCommand words {
    variable model
    set name [lassign [Values $words] action]
    if {[string length $action] > 2 && [string first $action require] == 0} {set action require}
    if {$action ni {provide require} || ![llength $name]} return
    dict set model packages $action [join $name] {}
    lassign [lsearch -all -inline -not -exact $name -exact] package version
    if {$action ne "require"} return
    if {$package eq "XOTcl"} {Requires xotcl $version} elseif {[regexp {^nx(::|$)} $package]} {Requires nx $version}
}

# Takes the flags off the front of the caller's "words". Those in "valued" have a value, the others give 1.
proc ::xotcl::xodoc::TakeFlags {switches {valued {}}} {
    upvar 1 words words
    set flags {}
    while {[regexp {^-(.+)} [Value [lindex $words 0]] - flag] && [llength $words] > 1} {
        if {$flag ni $switches && $flag ni $valued} break
        dict set flags $flag [if {$flag in $valued} {Value [lindex $words 1]} {expr 1}]
        set words [lrange $words [expr {$flag in $valued ? 2 : 1}] end]
    }
    return $flags
}

# proc name parameters body, and the same with the flags of nsf::proc or the text of OpenACS's ad_proc.
proc ::xotcl::xodoc::Procedure {command words scope} {
    variable model
    set method [if {$command ne "proc"} {TakeFlags {ad checkalways debug deprecated public private warn}}]
    set words [lassign $words name parameters]
    set method [dict merge $method [TakeFlags {} returns]]
    if {[llength $words] ni [list 1 [expr {$command eq "ad_proc" ? 2 : 1}]] || ![IsLiteral $name]} return
    set remark [Remark $scope [lindex $words end] [Value [lindex $words end-1]]]
    if {$command eq "proc" && ![dict size $remark]} return
    set formals [Formals $parameters]
    dict set model procs [list "" [Qualify [Value $name] [dict get $scope namespace]]] \
        [dict merge $remark $method [dict create kind $command line [Line $name] formals $formals]]
}

# Any other command may be a message.
proc ::xotcl::xodoc::Message {head words scope} {
    variable guesses
    set namespace [dict get $scope namespace]
    set receiver [dict get $scope self]
    if {$receiver eq "" || ![regexp {^(?:my$|:(?!:)(.*))} [Value $head] - method]} {
        set receiver [Resolve [Value $head] $namespace]
    } elseif {$method ne ""} {
        set words [linsert $words 0 [lreplace $head 0 0 $method]]
    }
    if {![llength $words] || ![IsLiteral [lindex $words 0]]} return
    set method [Value [lindex $words 0]]
    set kind [Kind $receiver]
    if {$method in {create alloc} && $kind ne "object" && [llength $words] > 1} {
        Create $receiver [lrange $words 1 end] $scope
    } elseif {$kind in {class metaclass} && ![IsNx $receiver] && ![Answers $receiver $method]} {
        Create $receiver $words $scope
    } elseif {$kind ne ""} {
        Send $receiver $words $scope
    } else {
        lassign [DefinitionSign $words] language kind
        if {$language eq ""} return
        # Only an object is sent these. If something unknown was asked to create it, that was its class.
        set receiver [Qualify $receiver $namespace]
        Learn [list language $receiver] $language
        if {[dict exists $guesses $receiver]} {
            lassign [dict get $guesses $receiver] class line remark
            Subject $receiver $kind $class $language $line
            Set $receiver properties [Get $remark properties]
        }
        Send $receiver $words $scope
    }
}

# The language and the kind of a receiver that no file defines, if the message gives them away.
proc ::xotcl::xodoc::DefinitionSign words {
    set count [llength $words]
    set start [join [Values [lrange $words 0 2]]]
    if {[regexp {^(?:ad_)?(instproc|proc|abstract|instforward) } $start - method]} {
        if {$count > ($method eq "instforward" ? 1 : 3)} {list xotcl [expr {$method eq "proc" ? "object" : "class"}]}
    } elseif {[regexp {^(?:(?:public|protected|private) (object )?|(object ))(?:method|forward|alias)\M} $start - a b]} {
        if {$count > 3} {list nx [expr {"$a$b" eq "" ? "class" : "object"}]}
    }
}

proc ::xotcl::xodoc::Send {receiver words scope} {
    set method [Value [lindex $words 0]]
    if {$method in {copy move destroy}} {
        Relocate $receiver $method [lrange $words 1 end] $scope
    } elseif {$method eq "eval"} {
        if {[llength $words] == 2} {Walk [lindex $words 1] [dict replace $scope self $receiver]}
    } elseif {$method eq "contains" && [llength $words] > 1} {
        set words [lrange $words 1 end]
        set flags [TakeFlags {} {withnew object class}]
        if {[dict exists $flags object]} {set receiver [Qualify [dict get $flags object] [dict get $scope namespace]]}
        Walk [lindex $words end] [dict replace $scope namespace $receiver self ""]
    } elseif {[IsNx $receiver]} {
        NxMessage $receiver $words $scope
    } else {
        XotclMessage $receiver $words $scope
    }
}

proc ::xotcl::xodoc::Create {class words scope} {
    variable guesses
    set words [lassign $words word]
    if {![IsLiteral $word]} return
    set name [Qualify [Value $word] [dict get $scope namespace]]
    lassign [Instance $class $words] kind language
    set remark [Remark $scope [if {$language eq "nx"} {NxBody $words}]]
    if {$kind eq ""} {
        dict set guesses $name [list $class [Line $word] $remark]
        return
    }
    Subject $name $kind $class $language [Line $word]
    Set $name properties [Get $remark properties]
    Send $name [list [list configure [Line $word] 1] {*}$words] [dict replace $scope comment {}]
}

# The kind and the language of what a class makes. For one that no file defines, its name or the arguments may tell.
proc ::xotcl::xodoc::Instance {class words} {
    variable required
    if {[Kind $class] ne ""} {
        return [list [expr {[Kind $class] eq "metaclass" ? "class" : "object"}] [Fact language $class]]
    }
    set body [Value [lindex $words end]]
    set definer {(?n)(?:^|;)\s*:(?:(?:public|protected|private) +)?%s(?:method|property|variable|forward|alias) }
    if {[regexp [format $definer ""] $body] || "-superclasses" in [Values $words]} {return {class nx}}
    set signs {^-(superclass|parameter|slots|instproc|instmixin)$}
    set isClass [expr {[namespace tail $class] eq "Class" || [lsearch -regexp [Values $words] $signs] >= 0}]
    if {[regexp [format $definer "object +"] $body]} {return [list [expr {$isClass ? "class" : "object"}] nx]}
    if {$isClass} {list class [expr {[dict keys $required] eq "nx" ? "nx" : "xotcl"}]}
}

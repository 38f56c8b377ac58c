# The messages of XOTcl 1.7 and 2.4, and the definers that OpenACS adds to them.

namespace eval ::xotcl::xodoc {
    variable classMethods [if {[package provide XOTcl] eq "2.4.0"} {
        ::xotcl::Class ::nsf::methods::object::info::lookupmethods
    } else {
        ::xotcl::cmd::ObjectInfo::methods ::xotcl::Class
    }]
    lappend classMethods serialize dict residualargs __default_superclass __default_metaclass \
        ad_proc ad_instproc ad_forward ad_instforward ad_doc
}

# Whether a class has a method of this name. If not, the name is that of a new instance.
proc ::xotcl::xodoc::Answers {class method} {
    variable classMethods
    if {$method in $classMethods || [Fact answers $class $method] ne "" || [Fact answers * $method] ne ""} {return 1}
    # A meta-class that no file defines may have any method, and programs for 2.4 mostly write "create".
    expr {[Fact class $class] ne "" && [Kind [Fact class $class]] eq "" && [XotclVersion] eq "xotcl2"}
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

proc ::xotcl::xodoc::XotclMessage {receiver words scope} {
    set words [lassign $words head]
    if {![llength $words]} return
    set method [Value $head]
    set namespace [dict get $scope namespace]
    set side [if {[regexp {^(ad_)?inst} $method]} {string cat inst}]
    set last [lindex $words end]
    switch -- $method {
        proc - instproc - ad_proc - ad_instproc {XotclProc $receiver $side $method $words {} $scope}
        method {XotclMethod $receiver $words $scope}
        abstract {
            if {[llength $words] != 3} return
            set side [if {[Value [lindex $words 0]] ne "proc" && [Kind $receiver] ne "object"} {string cat inst}]
            Define $receiver $side [Value [lindex $words 1]] \
                [dict replace [Remark $scope] kind ${side}proc line [Line $head] formals [Formals $last] abstract 1]
        }
        forward - instforward - ad_forward - ad_instforward - parametercmd - instparametercmd {
            set flags [TakeFlags {debug deprecated private warn}]
            if {![IsLiteral [lindex $words 0]]} return
            set target [lassign [Values $words] name]
            set text ""
            if {[string match ad_* $method]} {set target [lassign $target text]}
            Define $receiver $side $name \
                [dict merge [Remark $scope {} $text] $flags [dict create kind $method line [Line $head] target $target]]
        }
        ad_doc {Set $receiver properties [Get [Remark $scope {} [Value $last]] properties]}
        parameter {foreach entry [ElementWords $last] {Parameter $receiver [Elements $entry]}}
        slots {Slots $receiver $last $scope}
        invar - instinvar {Set $receiver $method [Elements $last]}
        class {Set $receiver class [Resolve [Value $last] $namespace]}
        configure {
            foreach group [DashGroups $words] {
                # An option that takes one word may be followed by a script, or by arguments for "init".
                set start [join [Values [lrange $group 0 1]]]
                if {[regexp {^(parameter|slots|superclass) (?!(add|delete|assign|set)$)} $start]} {
                    set group [lrange $group 0 1]
                }
                Send $receiver $group $scope
            }
        }
        superclass - instmixin - mixin - instfilter - filter {Relate $receiver $method $words $namespace}
        instmixinguard - mixinguard - instfilterguard - filterguard {
            Relate $receiver [string range $method 0 end-5] [list guard {*}$words] $namespace
        }
    }
}

# In 1.7: name ?nonpositional? parameters body ?pre post?
# In 2.4: ?flags? name parameters ?-returns type? body ?pre post?, where OpenACS has its text before the body.
proc ::xotcl::xodoc::XotclProc {holder side kind words method scope} {
    if {[llength $words] > 3} {set method [dict merge $method [TakeFlags {debug deprecated private warn}]]}
    set words [lassign $words name parameters]
    if {[llength $words] > 2} {set method [dict merge $method [TakeFlags {} returns]]}
    set text ""
    if {[string match ad_* $kind]} {
        set text [Value [lindex $words 0]]
        set words [lrange $words 1 end]
    }
    if {[llength $words] ni {1 2 3 4} || ![IsLiteral $name]} return
    set formals [Formals $parameters]
    if {[llength $words] % 2 == 0} {
        set words [lassign $words parameters]
        lappend formals {*}[Formals $parameters]
    }
    lassign $words body pre post
    if {[dict exists $method returns] || [regexp {\$\{:\w} [Value $body]]} {Learn xotcl2 1}
    if {$pre ne ""} {dict set method pre [Elements $pre]; dict set method post [Elements $post]}
    set method [dict replace $method kind $kind line [Line $name] formals $formals]
    DefineScripted $holder $side [Value $name] [dict merge [Remark {} {} $text] $method] $body $scope
}

proc ::xotcl::xodoc::XotclMethod {holder words scope} {
    set method [TakeFlags {per-object protected}]
    set side [if {[Kind $holder] ne "object" && ![dict exists $method per-object]} {string cat inst}]
    set method [dict merge $method [Assertions [lrange $words 3 end]]]
    XotclProc $holder $side ${side}proc [lrange $words 0 2] $method $scope
}

# The options -precondition and -postcondition behind a body.
proc ::xotcl::xodoc::Assertions words {
    set method {}
    foreach {flag conditions} $words {
        if {$conditions ne "" && [regexp {^-(pre|post)condition$} [Value $flag] - key]} {
            dict set method $key [Elements $conditions]
        }
    }
    return $method
}

proc ::xotcl::xodoc::AliasCommand {words scope} {
    lassign [lsearch -all -inline -not -regexp [Values $words] {^-(objscope|per-object|protected)$}] holder name target
    set holder [Resolve $holder [dict get $scope namespace]]
    if {[Kind $holder] eq "" || $name eq ""} return
    if {$target eq ""} {set target $name; set name [namespace tail $name]}
    set side [if {[Kind $holder] ne "object" && "-per-object" ni [Values $words]} {string cat inst}]
    Define $holder $side $name \
        [dict replace [Remark $scope] kind ${side}alias line [Line [lindex $words 0]] target $target]
}

# An entry of "parameter": spec ?default?, or a name with options of the old kind.
proc ::xotcl::xodoc::Parameter {class entry} {
    if {![llength $entry]} return
    set rest [lassign $entry name]
    set parameter {}
    # In 1.7 a colon may also be part of the name, as in xml:lang.
    set types {.*,.*|required|optional|switch|integer|int|boolean|object|class|substdefault|convert}
    if {[XotclVersion] eq "xotcl2"} {set types {[^:].*}}
    if {[regexp "^(\[^:\]+):($types)\$" $name - name options]} {dict set parameter options [split $options ,]}
    if {[llength $rest] == 1} {set rest [list -default [lindex $rest 0]]}
    AddParameter $class $name $parameter [lmap {flag value} $rest {list [string trimleft $flag -] $value}]
}

proc ::xotcl::xodoc::Slots {class script scope} {
    foreach words [Commands $script] {
        set remark [Remark [dict replace $scope comment [CommentLines [lindex $words 0]]]]
        set isExplicit [expr {[Value [lindex $words 1]] eq "create"}]
        set words [lrange $words $isExplicit+1 end]
        set name [lindex $words 0]
        set settings [lmap group [DashGroups $words] {Values $group}]
        if {[Value $name] eq "new"} {
            set name [lindex [lsearch -exact -inline -index 0 $settings name] 1]
        } elseif {[llength $words] && [IsLiteral $name] && ($isExplicit || ![Answers "" [Value $name]])} {
            set name [Value $name]
        } else continue
        if {$name ne ""} {AddParameter $class $name $remark $settings}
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

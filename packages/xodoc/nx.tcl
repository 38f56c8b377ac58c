# The messages of NX, and the commands of nsf that define something.

proc ::xotcl::xodoc::NxMessage {receiver words scope} {
    if {[Value [lindex $words 0]] eq "configure"} {return [NxOptions $receiver [lrange $words 1 end] $scope]}
    # The words that come before a definer. "class" is nx::class-method's word for "object".
    set side [if {[Kind $receiver] ne "object"} {string cat inst}]
    set protection ""
    set action ""
    while {[llength $words]} {
        set words [lassign $words head]
        switch -- [Value $head] {
            public - protected - private {set protection [Value $head]}
            object - class {set side ""}
            require - delete {set action [Value $head]}
            default break
        }
    }
    if {![llength $words]} return
    set definer [Value $head]
    set name [Value [lindex $words end]]
    switch -- "$action $definer" {
        " method" - " forward" - " alias" {NxMethod $receiver $side $protection $definer $words $scope}
        " property" - " variable" {NxVariable $receiver $side $definer $words $scope}
        " mixins" - " filters" {
            if {$name eq "clear"} {set words [list set [list "" [Line $head] 1]]}
            set relation $side[string range $definer 0 end-1]
            if {[llength $words] > 1} {Relate $receiver $relation $words [dict get $scope namespace]}
        }
        "require method" {
            if {![IsLiteral [lindex $words end]]} return
            set method [NxKind $side [expr {$protection eq "" ? "public" : $protection}] method [Line $head]]
            Define $receiver $side $name [dict merge [Remark $scope] $method {required 1}]
        }
        "require trait" {RequireTrait $receiver $words [dict get $scope namespace]}
        "delete method" {Undefine $receiver $side [MethodPath $name]}
        "delete property" - "delete variable" {
            Undefine $receiver $side $name
            Unset $receiver [ParametersKey $side] $name
        }
    }
}

# The script among the arguments of "create" or "configure": a last word that is not the value of an option.
proc ::xotcl::xodoc::NxBody words {
    set last [lindex $words end]
    if {![llength $words] || [regexp {^-\w} [Value $last]]} return
    if {[regexp {^-\w} [Value [lindex $words end-1]]]} {
        # The option may be a switch.
        set definer {(?n)^\s*:(?:public|protected|private|object|method|property|variable) }
        if {![regexp $definer [Value $last]]} return
    }
    return $last
}

proc ::xotcl::xodoc::NxOptions {receiver words scope} {
    set namespace [dict get $scope namespace]
    set relations {-object-mixins mixin -object-filters filter}
    if {[Kind $receiver] ne "object"} {lappend relations -superclasses superclass -mixins instmixin -filters instfilter}
    foreach flag [lrange $words 0 end-1] value [lrange $words 1 end] {
        set flag [Value $flag]
        if {$flag eq "-class"} {Set $receiver class [Resolve [Value $value] $namespace]}
        if {![regexp {^-[a-z-]{4,}$} $flag]} continue
        set matches [dict values [dict filter $relations key $flag*]]
        if {[llength $matches] == 1} {Relate $receiver [lindex $matches 0] [list $value] $namespace}
    }
    set body [NxBody $words]
    if {$body ne ""} {Walk $body [dict replace $scope self $receiver]}
}

proc ::xotcl::xodoc::NxConfigure {{option ""} {value ""}} {
    variable nxDefaults
    if {$option eq "defaultAccessor" && $value in {none public protected private}} {
        dict set nxDefaults accessor $value
    } elseif {$option eq "defaultMethodCallProtection" && [string is boolean -strict $value]} {
        dict set nxDefaults protection [expr {$value ? "protected" : "public"}]
    }
}

proc ::xotcl::xodoc::NxKind {side protection definer line} {
    dict create kind [concat $protection [if {$side eq ""} {string cat object}] $definer] line $line
}

# The name of a submethod, with one space between its words.
proc ::xotcl::xodoc::MethodPath name {
    if {[string is list $name] && [llength $name] > 1} {join $name} {set name}
}

proc ::xotcl::xodoc::NxMethod {holder side protection definer words scope} {
    variable nxDefaults
    if {$protection eq ""} {set protection [dict get $nxDefaults protection]}
    set flags [TakeFlags {debug deprecated}]
    set words [lassign $words word]
    if {![IsLiteral $word]} return
    set name [MethodPath [Value $word]]
    set method [dict merge $flags [NxKind $side $protection $definer [Line $word]]]
    if {$definer eq "method"} {
        set words [lassign $words parameters]
        set method [dict merge $method [TakeFlags checkalways returns] [Assertions [lrange $words 1 end]]]
        if {![llength $words]} return
        DefineScripted $holder $side $name [dict replace $method formals [Formals $parameters]] [lindex $words 0] $scope
        return
    }
    set options {}
    foreach {option value} [TakeFlags {verbose earlybinding} {returns frame prefix default onerror}] {
        if {$option eq "returns"} {
            dict set method returns $value
        } else {
            lappend options -$option {*}[if {$option ni {verbose earlybinding}} {list $value}]
        }
    }
    dict set method target [list {*}$options {*}[Values $words]]
    Define $holder $side $name [dict merge [Remark $scope] $method]
}

# property ?option ...? parameter ?script?, or variable ?option ...? spec ?default?
proc ::xotcl::xodoc::NxVariable {holder side definer words scope} {
    variable nxDefaults
    set flags [TakeFlags {incremental nocomplain} {accessor class configurable trace initblock}]
    set isProperty [expr {$definer eq "property"}]
    if {![llength $words]} return
    set entry [if {$isProperty} {Elements [lindex $words 0]} {Values $words}]
    set isComputed [expr {![IsLiteral [lindex $words [expr {!$isProperty && [llength $words] > 1}]]]}]
    if {![IsLiteral [lindex $words 0]]} {
        # The type and the default may be computed, but not the name.
        set written [regsub {^\[list\s+(.*)\]$} [lindex $entry 0] {\1}]
        if {![regexp {^(\w+(?::\S*)?)(?:\s+(.+))?$} $written - spec default]} return
        set entry [list $spec {*}[if {$default ne ""} {list $default} {lrange $entry 1 end}]]
    }
    if {![regexp {^([^:]+)(?::(.*))?$} [lindex $entry 0] - name options]} return
    set options [split $options ,]
    set accessor [if {$isProperty} {dict get $nxDefaults accessor} {string cat none}]
    if {[dict exists $flags accessor]} {set accessor [dict get $flags accessor]}
    if {[dict exists $flags incremental]} {
        if {$accessor eq "none"} {set accessor public}
        if {[lsearch -regexp $options {^[01]\.\.}] < 0} {lappend options 1..n}
        set options [lmap option $options {regsub {^([01]\.\.)1$} $option {\1n}}]
    }
    if {[string is boolean -strict [Get $flags configurable]]} {set isProperty [dict get $flags configurable]}
    set parameter [dict replace [Remark $scope] options $options \
        variable [expr {!$isProperty || $accessor in {protected private} && $definer eq "property"}]]
    if {[llength $entry] > 1} {dict set parameter [expr {$isComputed ? "computed" : "default"}] [lindex $entry 1]}
    foreach flag {incremental class trace} {
        if {[dict exists $flags $flag]} {dict set parameter settings $flag [dict get $flags $flag]}
    }
    # A new declaration without an accessor leaves the former one.
    if {$accessor eq "none"} {set accessor [Part $holder [ParametersKey $side] $name accessor]}
    if {$accessor ne ""} {
        Undefine $holder $side $name
        dict set parameter accessor $accessor
    }
    Set $holder [ParametersKey $side] $name $parameter
}

proc ::xotcl::xodoc::LearnTraits {} {
    variable model
    dict for {name subject} [dict get $model subjects] {
        if {[Get $subject class] eq "::nx::Trait"} {Learn [list trait $name] $subject}
    }
}

# The class takes the trait's methods as public aliases, and its variables.
proc ::xotcl::xodoc::RequireTrait {class words namespace} {
    lassign [Values $words] trait names
    set trait [Resolve $trait $namespace]
    if {![string is list $names] || [llength $names] % 2} {set names {}}
    Set $class traits [list {*}[Part $class traits] [list $trait]]
    set subject [if {[Part $trait created] eq "1"} {Part $trait} {Fact trait $trait}]
    if {$subject eq "" && $trait eq "::nx::trait::callback"} {
        set subject {methods {{inst callback} {formals {name args}} {inst bindvar} {formals name}}}
    }
    dict for {key method} [Get $subject methods] {
        lassign $key side name
        if {$side eq ""} continue
        if {[dict exists $names $name]} {set name [dict get $names $name]}
        Define $class inst $name [dict merge [dict remove $method target required] \
            [NxKind inst public alias [Line [lindex $words 0]]] [dict create trait $trait]]
    }
    dict for {name parameter} [Get $subject parameters] {Set $class parameters $name $parameter}
}

# nsf::method::create and its kin, which work on objects of any language.
proc ::xotcl::xodoc::NsfCommand {command words scope} {
    set namespace [dict get $scope namespace]
    set words [lassign $words object]
    set holder [Resolve [Value $object] $namespace]
    if {[Kind $holder] eq ""} return
    set flags [TakeFlags {per-object checkalways inner-namespace} reg-object]
    set side [if {[Kind $holder] ne "object" && ![dict exists $flags per-object]} {string cat inst}]
    set last [lindex $words end]
    if {![llength $words] || ![IsLiteral [lindex $words 0]]} return
    lassign [Values $words] name property
    switch -- [set verb [namespace tail $command]] {
        create - alias - forward - setter {
            if {$verb eq "setter"} {set words [list [lreplace $last 0 0 [set name [lindex [split $name :] 0]]]]}
            set definer [string map {create method} $verb]
            NxMethod $holder $side public $definer $words $scope
            if {![IsNx $holder] && [Part $holder methods [list $side $name]] ne ""} {
                Set $holder methods [list $side $name] kind $side[string map {method proc setter parametercmd} $definer]
            }
        }
        delete {Undefine $holder $side $name}
        property {
            if {[llength $words] == 3} {MethodProperty $holder [list $side $name] $property [Value $last]}
        }
        assertion {
            set key [Get {object-invar invar class-invar instinvar} $name]
            if {$key ne "" && [llength $words] == 2} {Set $holder $key [Elements $last]}
        }
        set {
            set relation [Get {
                superclass superclass object-mixin mixin class-mixin instmixin object-filter filter
                class-filter instfilter
            } $name]
            if {$relation ne "" && [llength $words] == 2} {Relate $holder $relation [list $last] $namespace}
        }
        mixin {Relate $holder ${side}mixin [list add $last] $namespace}
    }
}

proc ::xotcl::xodoc::MethodProperty {holder key property value} {
    set kind [Part $holder methods $key kind]
    if {$kind eq ""} return
    if {$property eq "returns"} {return [Set $holder methods $key returns $value]}
    if {![string is boolean -strict $value]} return
    if {[regexp {^call-(protected|private)$} $property - property] && [IsNx $holder]} {
        Set $holder methods $key kind [lreplace $kind 0 0 [expr {$value ? $property : "public"}]]
    } elseif {$property in {protected private debug deprecated}} {
        if {$value} {Set $holder methods $key $property 1} {Unset $holder methods $key $property}
    }
}

# The places where NX and ::nsf run a program's scripts, and how a program in NX begins.

# With these methods, NX objects understand the steps that facilities.tcl words for XOTcl.
set stress::nx::vocabulary {
    {foreach name {set unset array trace incr append lappend} {::nx::Object public alias $name -frame object ::$name}}
    {foreach name {instvar exists volatile cleanup} {::nx::Object public alias $name ::nsf::methods::object::$name}}
    {::nx::Object public forward proc %self public object method}
    {::nx::Class public forward instproc %self public method}
    {::nx::Class public forward instforward %self public forward}
}

set stress::nx::checker {::nx::Slot method type=probe {name value} {list 1}}

# Puts the names of ::nsf and NX in the place of XOTcl's.
proc stress::nx::reworded step {
    return [string map {
        ::xotcl::classes ::nsf::classes ::xotcl::alias ::nsf::method::alias ::xotcl::cmd::Object ::nsf::methods::object
        ::xotcl::cmd::Class ::nsf::methods::class ::xotcl::* ::nx::* ::xotcl:: ::nsf:: -objscope {-frame object}
        {[self class]} {[current class]} {[self callingobject]} {[current callingobject]} {[my info} {[:info}
        {[A info instbody} {[A info method body} {[a info body} {[a info object method body}
    } $step]
}

proc stress::nx::body {} {
    return [oneOf {
        4 {string cat "[mischief]; next"}
        2 {string cat "next; [mischief]"}
        3 {string cat "catch {set :x 1}; [mischief]; next; catch {if {\[fuel\]} {[colonUse]}}; self"}
        2 {string cat "[idioms :]; [mischief]; next; [idioms :]"}
        1 mischief
    }]
}

proc stress::nx::methodParameters {} {
    return [oneOf {
        6 {list args}
        2 {pick {{{-p:probe 1} args} {{p:probe,convert 1} args} {-p:switch x:object,optional} {-p:probe,1..n args}}}
        1 {list [list -p:substdefault [condition]] args}
    }]
}

proc stress::nx::method {name} {
    lassign [place] holder scope
    set options [some {-debug -deprecated} 0 [chance 0.15]]
    set result [if {[chance 0.1]} {list -returns [pick {probe object}]}]
    return [list $holder [pick {public public public public protected private}] {*}$scope method {*}$options \
        $name [methodParameters] {*}$result [body]]
}

proc stress::nx::place {} {
    if {[chance 0.7]} {return [list [anyClass] {}]}
    return [list [anyObject] object]
}

proc stress::nx::slotMethod {} {
    return [list public object method value=[pick {set set get get default add unset}] args [body]]
}

proc stress::nx::property {} {
    lassign [place] holder scope
    set options [concat {*}[some {
        {-accessor public} {-accessor public} {-accessor private} -incremental {-trace set} {-trace get}
        {-trace default}
    } 0 2]]
    set specification [oneOf {
        3 anyProperty
        4 {list [anyProperty]:[pick {integer probe probe,convert object 0..n required}] {*}[some 1 0 1]}
        2 {list [anyProperty]:substdefault [condition]}
        1 {list p:[pick {alias,method=m alias,method=destroy,noarg initcmd {forward,method=%self n}}]}
    }]
    set script [oneOf {2 list 3 {list :[slotMethod]} 1 {list [mischief]}}]
    return [list $holder {*}$scope property {*}$options $specification {*}$script]
}

proc stress::nx::callback {} {
    return [oneOf {
        3 {list proc ::nsf::[pick {log deprecated debug::call debug::exit argument::unknown}] args [mischief]}
        1 {list ::nsf::object::unknown::add loader [list ::apply [list name [mischief]]]}
        1 {list ::nsf::exithandler set [mischief]}
        3 {list ::nx::Slot method type=probe args "[mischief]; lindex \$args 1"}
        3 {list ::nsf::proc {*}[some {-ad -debug -deprecated -checkalways} 0 2] ::helper [methodParameters] [mischief]}
    }]
}

proc stress::nx::hook {} {
    lassign [place] holder scope
    return [oneOf {
        10 {method [anyPath]}
        7 {method [pick {init init destroy destroy destroy unknown configure cget defaultmethod p {info class}}]}
        1 {method __object_configureparameter}
        2 {list {*}[pick {{M public} {A public object}}] method [pick {new __alloc __dealloc __recreate}] args [body]}
        3 {string cat [list $holder {*}$scope method f args [body]] "; " [list $holder {*}$scope filters add f]}
        2 {list $holder {*}$scope mixins add [list [anyClass] -guard [condition]]}
        2 {list $holder {*}$scope filters add [list f -guard [condition]]}
        8 property
        2 {list [anySlot] {*}[slotMethod]}
        5 callback
        3 {list [anyObject] eval [list trace add variable :[anyProperty] [some {read write unset} 1 3] "[mischief];#"]}
        2 {commandTrace [pick [list [anyObject] ::nsf::classes::[anyClass]::m]] [pick {delete rename}]}
        3 {list $holder public {*}$scope forward [anyPath] {*}[pick {{} {} {-frame object}}] {*}[forwarding]}
        1 {
            string cat [list ::nsf::method::assertion [anyClass] class-invar [list [condition]]] \
                "; ::nsf::method::assertion [anyObject] check all"
        }
        3 {list [anyObject] [pick {eval contains configure}] [mischief]}
    }]
}

# The classes and objects that the steps refer to. In a mixed program, C and its instances are XOTcl's.
proc stress::nx::world {} {
    set steps $::stress::nx::vocabulary
    lappend steps {::nx::Class create M -superclass ::nx::Class} {namespace eval ns {}}
    lappend steps {proc helper args next} {proc ::nsf::log args {}} $::stress::nx::checker
    foreach class {A B C} earlier {::nx::Object {A A ::nx::Object} {A B ::nx::Object}} {
        if {$class eq "C" && $::stress::xotclShare} {
            lappend steps {::xotcl::Class create C -parameter {{p 1}} -instproc m args next -instproc f args next}
        } else {
            lappend steps [list [pick {::nx::Class M}] create $class -superclass [pick $earlier]]
        }
    }
    lappend steps {A property -accessor public {p 1}} {A variable x 1}
    foreach path {f m {e m} {e e n}} {lappend steps [list A public method $path args next]}
    foreach object [concat {a b c} [some {a::kid ns::x A::kid} 0 2]] {
        lappend steps [list [pick {A B C}] create $object]
    }
    return $steps
}

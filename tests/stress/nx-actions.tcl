# Random steps in NX and with the ::nsf commands. The names and victims are those of actions.tcl.

namespace eval stress::nx {namespace path ::stress}

proc stress::nx::anyProperty {} {return [pick {p p x}]}

proc stress::nx::anyPath {} {
    return [oneOf {3 anyMethod 2 {list [pick {e e m}] {*}[some {m n e} 1 2]}}]
}

proc stress::nx::anySlot {} {
    return [oneOf {
        4 {string cat :: [anyClass] ::slot:: [anyProperty]}
        2 {string cat :: [anyObject] ::per-object-slot:: [anyProperty]}
        2 {string cat :: [anyClass] [pick {::slot ::slot::__e ::slot::__e::e}]}
        1 {string cat :: [anyObject] [pick {::e ::per-object-slot}]}
    }]
}

proc stress::nx::anyHandle {} {
    return [oneOf {
        4 {string cat ::nsf::classes:: [pick $::stress::classes] :: [anyMethod]}
        2 {string cat :: [anyObject] :: [anyMethod]}
        1 {list "::nsf::classes::A::e [anyMethod]"}
        2 {string cat ::nsf::methods::object:: [pick {destroy cleanup configure cget instvar noinit volatile uplevel}]}
        1 {string cat ::nsf::methods::class:: [pick {alloc create dealloc new recreate info::instances}]}
    }]
}

# What a definition or a relation is sent to: a class, or an object with the word "object".
proc stress::nx::holder {} {
    if {[chance 0.65]} {return [list [victimClass] {}]}
    return [list [victim] object]
}

proc stress::nx::destruction {} {
    return [oneOf {
        8 {::stress::destruction}
        3 {string cat "[anySlot] [pick {destroy destroy {move fresh} {copy fresh} {configure -class ::nx::Object}}]"}
        2 {string cat "[pick [list ::nx::Class ::nx::Object [victimClass]]] create [victim] " [list [mischief]]}
        1 {string cat "[victim] [pick {copy {move fresh}}]"}
        1 {
            set source [pick [list "[victim] serialize" "\$serializer deepSerialize [victim]" {$serializer all}]]
            string cat "set serializer \[serializer nx\]; eval \[$source\]"
        }
        1 {string cat "::nsf::object::alloc [anyClass] [victim] " [list [mischief]]}
        1 {string cat "[victimClass] ::nsf::methods::class::dealloc [victim]"}
        1 {if {[chance 0.3]} upheaval else {string cat "rename [anySlot] {}"}}
    }]
}

proc stress::nx::upheaval {} {
    return [oneOf {
        1 {list ::nsf::finalize {*}[some -keepvars 0 1]}
        2 {namespaceDeletion [pick {::nsf ::nx ::nsf::classes ::nsf::methods ::nsf::procs ::nx::Object::slot}]}
        2 {list rename ::nsf::[pick {next self current colon log methods::object::configure relation::set}] {}}
        3 {list ::nx::[pick {Slot VariableSlot MetaSlot EnsembleObject RelationSlot Object::slot::__info}] destroy}
    }]
}

proc stress::nx::relation {} {
    lassign [holder] target scope
    return [oneOf {
        3 {string cat "[victim] configure -class [anyClass]"}
        3 {string cat "[victimClass] configure -superclasses {[some {A B C M ::nx::Object ::nx::Class} 1 2]}"}
        5 {string cat "$target $scope mixins [pick {add add set delete}] [anyClass]"}
        3 {string cat "$target $scope filters [pick {add add set delete}] [pick {f f n}]"}
        1 {string cat "$target $scope [pick {mixins filters}] clear"}
        1 {string cat "[anySlot] object mixins add [anyClass]"}
        2 {string cat "::nsf::relation::set [victim] [pick {class superclass object-mixin class-mixin}] [anyClass]"}
        2 {
            set property [pick {keepcallerself perobjectdispatch initialized slotcontainer hasperobjectslots}]
            string cat "::nsf::object::property [pick [list [victim] [anySlot] a::kid]] $property [below 2]"
        }
    }]
}

proc stress::nx::redefinition {} {
    lassign [holder] target scope
    set name [pick [list [list [anyPath]] [anyMethod] [anyProperty] init destroy {[current method]}]]
    set flag [pick {call-protected call-private redefine-protected debug deprecated}]
    return [oneOf {
        3 {string cat "$target delete $scope method $name"}
        3 {string cat "$target [pick {public public protected private}] $scope method $name args next"}
        2 {string cat "$target delete $scope [pick {property variable}] [anyProperty]"}
        2 {string cat "$target public $scope alias $name [pick [list [anyHandle] ::helper ::[anyObject]]]"}
        1 {string cat "$target public $scope alias $name -frame [pick {object method}] [pick {::eval ::set}]"}
        2 {string cat "::nsf::method::property $target $name [pick [list "$flag 1" "$flag 0" {returns object}]]"}
        1 {string cat "::nsf::method::setter $target [anyProperty]"}
        1 {string cat "$target require $scope method [pick {volatile autoname exists}]"}
        1 {string cat "rename [anyHandle] [pick [list {{}} helper [anyObject]::m]]"}
        1 {string cat "rename [pick {helper ::nsf::procs::helper}] {}"}
        2 {string cat "[anySlot] configure [pick {{-default 1} {-type integer} {-domain a} {-multiplicity 1..n}}]"}
        1 {string cat "::nsf::var::unset [anySlot] [pick {name domain default manager}]"}
        1 {string cat "::nsf::parameter::cache::[pick {class object}]invalidate [victim]"}
        1 {list ::nsf::configure [pick {checkarguments checkresults keepcmds softrecreate filter}] [below 2]}
    }]
}

proc stress::nx::colonUse {} {
    return [pick {
        {set :x 1} {set :x} {unset :x} {incr :x} {lappend :p 1} {info exists :x} {list ${:x} ${:p}} {set :arr(k) 1}
        {array unset :arr} {upvar 0 :x y; set y 1} {upvar 1 y :x} {upvar #0 global :p} {foreach :x {1 2} {:m}}
        {apply {{} {set :x 2; :n}}} {set name p; unset :$name} {catch {:m} :x} {:require namespace}
    }]
}

proc stress::nx::variables {} {
    return [oneOf {
        4 colonUse
        3 {string cat "[victim] eval " [list "[colonUse]; [mischief]; [colonUse]"]}
        4 {string cat "[victim] [anyProperty] [pick {get {set 1} {set word} unset exists {add 1} {delete 1}}]"}
        3 {string cat "[victim] [pick {{cget -p} {configure -p 1} {configure -x 2 -p word} configure {cget -class}}]"}
        2 {string cat "::nsf::var::[pick {set get exists unset import}] [victim] [pick {x p arr(k)}]"}
        1 {string cat "::nsf::var::set [pick {-notrace -array}] [victim] [pick {x arr}] {k 1}"}
    }]
}

proc stress::nx::question {} {
    return [oneOf {
        3 {pick {precedence children vars {instances -closure} heritage {mixinof -closure} slots variables}}
        3 {list lookup {*}[pick {{methods -path} slots variables filters mixins {syntax configure} {parameters new}}]}
        3 {list {*}[some object 0 1] method [pick {definition syntax origin submethods definitionhandle}] [anyPath]}
        1 {list variable [pick {definition parameter name}] [anySlot]}
    }]
}

proc stress::nx::call {} {
    set arguments [pick {{} {} 1 {-p 1}}]
    return [oneOf {
        12 {string cat "[victim] [anyPath] $arguments"}
        4 {string cat "[pick {: : {: -local } {: -intrinsic } {: -system }}][anyPath] $arguments"}
        2 {string cat "[victim] [anyHandle] [pick [list {} [anyObject]]]"}
        1 {string cat "[victim] [pick {nosuch {} {kid m} e {e nosuch}}]"}
        4 {
            set how [pick [list new "new -childof [victim]" "create [anyObject]" "create [anyObject]"]]
            string cat "[anyClass] $how [pick [list {} {-p 1} {-x 1 -p word} [list [mischief]]]]"
        }
        3 {string cat "[victim] info [question]"}
        1 {string cat "::nsf::dispatch [victim] [some {-intrinsic -system} 0 1] [anyMethod]"}
        1 {string cat "::nsf::directdispatch [victim] -frame [pick {method object}] ::eval " [list [mischief]]}
        2 {pick {helper {helper -p 1} {::nsf::is probe 1} {::nsf::parseargs {-p:probe x:object} {-p 1 a}}}}
        2 {string cat "start [pick {co1 co2}] [list [call]]"}
        2 {pick {co1 co2 {rename co1 {}} {rename co2 {}}}}
    }]
}

proc stress::nx::control {} {
    return [oneOf {
        5 {pick {next next {next {}} {next {-p 1}} ::nsf::xotclnext}}
        5 {list yield}
        3 {list current [pick {methodpath nextmethod args callinglevel activelevel callingmethod filterreg level}]}
        1 {string cat "tailcall [pick [list : [victim]]] [anyPath]"}
        2 {string cat "[pick {:uplevel {:uplevel 2} {uplevel 1} :eval}] [list [action]]"}
        1 {list :upvar x y}
    }]
}

proc stress::nx::action {} {
    set shallow [expr {$::stress::depth < 2}]
    return [oneOf [list 7 destruction 4 relation 4 redefinition 5 variables 8 call \
        [expr {$::stress::depth ? 6 : 0}] control $shallow hook [expr {$shallow * $::stress::facilityWeight}] facility]]
}

# Random steps for the stress test. Each is a script that may fail, and may be run from a hook.

namespace eval stress {
    variable classes {A B C M} objects {a b c a::kid ns::x A::kid} methods {m n f}
}

proc stress::anyClass {} {
    if {[chance 0.03]} {pick {Object Class Attribute}} else {pick $::stress::classes}
}

proc stress::anyObject {} {
    oneOf {
        12 {pick {a b c}}
        4 {pick $::stress::objects}
        5 anyClass
    }
}

# Inside a hook, the likeliest victim is whatever is running.
proc stress::victim {} {
    if {!$::stress::depth} {return [anyObject]}
    oneOf {
        10 anyObject
        8 {string cat {[self]}}
        2 {string cat {[self class]}}
        2 {string cat {[my info class]}}
        1 {pick {{[self callingobject]} {[my info parent]}}}
    }
}

proc stress::victimClass {} {
    if {$::stress::depth && [chance 0.35]} {pick {{[self class]} {[my info class]}}} else anyClass
}

proc stress::anyMethod {} {pick $::stress::methods}

proc stress::destruction {} {
    set victim [victim]
    oneOf {
        8 {string cat "$victim destroy"}
        4 {string cat "rename $victim {}"}
        2 {string cat "rename $victim [anyObject]"}
        2 {string cat "$victim [pick {move copy}] [anyObject]"}
        2 {namespaceDeletion [pick [list $victim $victim ns ::xotcl::classes::[pick $::stress::classes]]]}
        1 {string cat "overwrite $victim"}
        2 {string cat "[victimClass] [pick {dealloc instdestroy}] $victim"}
        4 {string cat "[pick [list Class M Object [victimClass] [victimClass]]] create $victim"}
        1 {string cat "$victim [pick {cleanup volatile noinit requireNamespace}]"}
        1 {string cat "[victimClass] [pick {recreate alloc}] $victim"}
        1 {string cat "::xotcl::configure [pick {softrecreate softrecreate filter}] [below 2]"}
        1 {if {[chance 0.3]} upheaval else {string cat "namespace eval [pick [list ns $victim]] {}"}}
    }
}

proc stress::namespaceDeletion word {string cat "namespace delete \[deletable $word\]"}

proc stress::upheaval {} {
    oneOf {
        4 {if {$::stress::tracesExecution} call else {list deleteInterp}}
        2 {list ::xotcl::finalize}
        2 {namespaceDeletion [pick {::xotcl ::xotcl::classes ::xotcl::cmd ::}]}
        3 {list rename [pick {::xotcl::my ::xotcl::self ::xotcl::next ::xotcl::cmd::Object::set ::incr}] {}}
        3 {list ::xotcl::[pick {classInfo objectInfo nonposArgs parameterType Object::slot Slot}] destroy}
    }
}

proc stress::relation {} {
    oneOf {
        3 {string cat "[victim] class [anyClass]"}
        3 {string cat "[victimClass] superclass {[some {A B C M Object Class} 1 2]}"}
        4 {string cat "[victim] mixin {[some $::stress::classes 0 2]}"}
        3 {string cat "[victimClass] instmixin {[some $::stress::classes 0 2]}"}
        2 {string cat "[victim] filter {[some {f f n} 0 1]}"}
        2 {string cat "[victimClass] instfilter {[some {f f n} 0 1]}"}
        1 {string cat "::xotcl::relation [victim] [pick {class mixin instmixin superclass}] [anyClass]"}
        1 {string cat "[victim] check [pick {all all {}}]"}
    }
}

proc stress::redefinition {} {
    set name [pick [list [anyMethod] [anyMethod] init destroy set [expr {$::stress::depth ? {[self proc]} : "m"}]]]
    oneOf {
        3 {string cat "[victimClass] instproc $name {} {}"}
        2 {string cat "[victim] proc $name {} {}"}
        2 {string cat "[victimClass] instproc $name args next"}
        1 {string cat "[victim] parametercmd $name"}
        2 {string cat "rename [pick {{} ::xotcl::classes::}][anyClass]::[anyMethod] [pick [list {{}} helper [anyObject]::m]]"}
        1 {string cat "proc [pick {{} ::xotcl::classes::}][anyClass]::[anyMethod] args next"}
        1 {string cat "::xotcl::alias [victim] [anyMethod] [pick [list ::helper ::[anyObject] {-objscope ::eval} ::set]]"}
        1 {string cat "::xotcl::methodproperty [victim] [anyMethod] [pick {static protected}] 1"}
        1 {string cat "rename helper {}"}
    }
}

proc stress::variables {} {
    set name [pick {x x p arr(k) arr}]
    oneOf {
        3 {string cat "[victim] set $name 1"}
        3 {string cat "[victim] [pick {set exists unset incr lappend}] $name"}
        2 {string cat "[victim] instvar x; [pick {{set x 2} {unset x} {info exists x}}]"}
        2 {pick {{my set x 3} {my set x} {my exists x} {my instvar x p} {incr x} {set x} {upvar 1 x y; set y 1}}}
        1 {string cat "[victim] [pick {{array unset arr} {autoname x} {subst {$x}} {unset __defaults}}]"}
        1 {string cat "upvar #0 \[[victim] eval {myvar x}\] link; set link 1"}
    }
}

proc stress::call {} {
    oneOf {
        14 {string cat "[victim] [anyMethod] [pick {{} {} 1 {-p 1}}]"}
        1 {string cat "[victim] nosuch"}
        2 {string cat "[victim] [pick {p {p 1} {configure -p 2 -m} {kid m} {}}]"}
        4 {string cat "[anyClass] [pick [list new {new -volatile} "new -childof [victim]" "create [anyObject]" "create [anyObject]"]] [pick {{} {} {-p 1} -m}]"}
        2 {string cat "[victim] info [pick {precedence methods {filter -order} {mixin -order} vars children class {instances -closure} {methods -incontext} slots}]"}
        1 {string cat "[victim] [pick {procsearch filtersearch}] [anyMethod]"}
        1 {string cat "::xotcl::dispatch [victim] [pick {m ::helper ::xotcl::cmd::Object::destroy}]"}
        2 {string cat "start [pick {co1 co2}] [list [call]]"}
        2 {pick {co1 co2 {rename co1 {}} {rename co2 {}}}}
    }
}

# What only makes sense while a method runs.
proc stress::control {} {
    oneOf {
        6 {list next}
        5 {list yield}
        1 {string cat "if {\[firstYieldto\]} {yieldto [anyObject] [anyMethod]}"}
        1 {string cat "tailcall [pick [list my [victim]]] [pick {m n destroy}]"}
        3 {list self {*}[pick {{} class proc next args callingobject callingclass callinglevel activelevel calledclass filterreg}]}
        1 {string cat "[pick {{my uplevel} {uplevel 1} {uplevel #0}}] [list [action]]"}
    }
}

proc stress::action {} {
    oneOf [list 8 destruction 4 relation 3 redefinition 3 variables 7 call \
        [expr {$::stress::depth ? 7 : 0}] control [expr {$::stress::depth < 2 ? 1 : 0}] hook \
        [expr {$::stress::depth < 2 ? $::stress::facilityWeight : 0}] facility]
}

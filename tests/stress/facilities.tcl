# Steps that reach the object system through Tcl's own facilities, or disturb it with them.

# Non-positional parameters are locals that Tcl's compiler does not make by itself.
proc stress::parameters {} {
    set flags [lmap name [some {p q r s t u v w y z} 1 10] {list -$name 1}]
    return [pick [list args [list {*}$flags args]]]
}

# What the steps below refer to, so that they seldom fail for want of it.
proc stress::facilitySetUp {} {
    return [list \
        [list A instproc n [parameters] [body]] [list a proc m [parameters] [body]] {a array set arr {k 1}} \
        [newEnsemble ::ens] [newAlias ::other] [list start co1 [coroutineLoop]]]
}

proc stress::methodCommand {} {
    return [oneOf {
        8 {pick {::xotcl::classes::A::m ::xotcl::classes::A::n ::a::m}}
        3 {string cat ::xotcl::classes:: [pick $::stress::classes] :: [anyMethod]}
        2 {string cat :: [anyObject] :: [anyMethod]}
    }]
}

# Makes a command the method of some object or class, and calls it.
proc stress::asMethod {command} {
    lassign [pick {{a {}} {b {}} {A inst} {B inst}}] holder inst
    set name [anyMethod]
    set definition [oneOf {
        3 {list ::xotcl::alias $holder $name {*}[some -objscope 0 1] $command}
        2 {list $holder ${inst}forward $name {*}[some {-objscope -earlybinding} 0 1] $command}
    }]
    return "$definition; [pick [list [string tolower $holder] other]] $name [subcommand]"
}

# Most of these abbreviate a subcommand of "ens", "string", "info", "dict" or "array".
proc stress::subcommand {} {
    return [pick {me me {me 1} met method d ev {se x 1} nosuch {} {len abc} len {ex x} lev {cr a b} {si arr} si}]
}

proc stress::newEnsemble {name} {
    set map [list method [list ::[anyObject] [anyMethod]] destroy [list ::[anyObject] destroy] \
        evaluate [list ::[anyObject] eval [mischief]] set [list ::[anyObject] [pick {set array}]] \
        level [pick [list ::xotcl::next ::xotcl::self ::xotcl::my [methodCommand]]]]
    return [list namespace ensemble create -command $name -map $map]
}

# Tcl itself can crash after an abbreviated subcommand, until it has invoked another command.
proc stress::ensembleCall {} {
    return [list try "ens [subcommand]" finally pid]
}

proc stress::ensemble {} {
    return [oneOf {
        3 {newEnsemble [pick [list ::ens [methodCommand]]]}
        1 {list namespace eval [anyObject] {namespace export *; namespace ensemble create -command ::ens}}
        1 {list namespace ensemble configure ::ens -unknown [list ::[anyObject] [anyMethod]]}
        4 {asMethod [pick {::ens ::ens ::string ::info ::dict ::array}]}
        4 {ensembleCall}
        2 {string cat "[victim] [anyMethod] " [subcommand]}
        3 {string cat "[pick [list [victim] other {ens se}]] [pick {array array info}] " [pick {{si arr} {ex arr} si}]}
    }]
}

proc stress::newAlias {name} {
    set target [oneOf {
        6 {pick {::a ::b}}
        4 {list ::[anyObject] {*}[some {m n destroy set info} 0 1]}
        2 {pick {::xotcl::next ::xotcl::self ::xotcl::my {::xotcl::my m}}}
        2 {list ::ens {*}[some {me ev} 0 1]}
        1 {list [methodCommand]}
    }]
    return [list interp alias {} $name {} {*}$target]
}

proc stress::interpAlias {} {
    return [oneOf {
        4 {newAlias [pick [list ::other [methodCommand]]]}
        2 {asMethod ::other}
        4 {string cat "other " [pick [list {} m [subcommand]]]}
        1 {list interp alias {} ::other {}}
    }]
}

proc stress::coroutineLoop {} {
    return [list while {[fuel]} "yield; [mischief]"]
}

proc stress::coroutineMethod {} {
    set loop [coroutineLoop]
    return [oneOf {
        3 {list start [string trimleft [methodCommand] :] $loop}
        2 {list start [pick {co1 co2}] [list [anyObject] eval $loop]}
        1 {list start [pick {co1 co2}] "[anyObject] instvar x; $loop; set x 1"}
        2 {asMethod [pick {::co1 ::co2}]}
        1 {
            # Tcl itself frees a coroutine twice that has an execution trace, and goes with its namespace.
            if {$::stress::tracesExecution} {asMethod ::co1} else {list rename [pick {co1 co2}] [methodCommand]}
        }
    }]
}

proc stress::tracing {} {
    set traced [pick [list [methodCommand] [methodCommand] [anyObject] ::xotcl::self ::helper ::ens]]
    return [oneOf {
        3 {
            if {$::stress::tracesExecution} {
                list trace add execution $traced [some {enter leave enterstep leavestep} 1 2] "[mischief];#"
            } else {
                commandTrace $traced [some {delete rename} 1 2]
            }
        }
        1 {list untrace [pick {command execution}] $traced}
        2 {string cat "[victim] instvar x; " [list trace add variable x [some {read write unset} 1 2] "[mischief];#"]}
        1 {pick {{info frame 0} {info frame -1} {info level 0} {info errorstack}}}
    }]
}

proc stress::hiding {} {
    set name [pick {a a b c A B M my self next helper co1 ens set}]
    return [oneOf {
        3 {list hide $name}
        3 {list expose $name {*}[some {b renamed} 0 1]}
        3 {list invokeHidden $name {*}[pick {m destroy {info class} {create c} {copy b} {move c} {eval self}}]}
        1 {string cat [list hide $name] "; catch [list [action]]; " [list expose $name]}
    }]
}

# A limit or a cancellation ends with the step in which it was set.
proc stress::interruption {} {
    set stop [oneOf {
        4 {list limitCommands [below 12]}
        1 {list limitTime}
        3 {list cancel {*}[some -unwind 0 1]}
    }]
    return "$stop; [oneOf {2 call 2 destruction 1 action}]"
}

# Limits on an interpreter that the program's own has made.
proc stress::innerLimit {} {
    return [oneOf {
        3 {
            string cat "catch {interp create inner}; " \
                [list interp limit inner commands -value [below 3] -command [mischief]] "; inner eval {list; list}"
        }
        1 {list interp delete inner}
    }]
}

proc stress::recompiledBetweenCalls {} {
    set object [pick {a b}]
    set steps [list [list $object proc n [parameters] [body]]]
    if {[chance 0.5]} {
        lappend steps [list rename ::${object}::n ::c::n]
        set object c
    }
    lappend steps "$object n" [list renameAndBack ::incr] \
        [list {*}[pick {convertLiterals {::tcl::unsupported::disassemble proc} {}}] ::${object}::n] "$object n"
    return [join [lmap step $steps {list catch $step}] "; "]
}

proc stress::recompilation {} {
    set compiled [pick {::set ::incr ::if ::catch ::my ::self ::xotcl::my ::xotcl::self}]
    set scope [pick [list :: ns [anyObject]]]
    set body [pick {{[A info instbody m]} {[A info instbody n]} {[a info body m]}}]
    return [oneOf {
        3 {list renameAndBack $compiled}
        2 {list namespace eval $scope [list namespace {*}[pick {{import -force} import forget}] ::xotcl::*]}
        1 {list namespace eval $scope [list namespace path [some {::ns ::xotcl ::a} 0 2]]}
        1 {list proc [pick [list ns [anyObject]]]::[pick {self my next}] args [mischief]}
        1 {list ::tcl::unsupported::disassemble proc [methodCommand]}
        4 recompiledBetweenCalls
        1 {list rename [methodCommand] [methodCommand]}
        2 {list convertLiterals [methodCommand]}
        2 {string cat [pick {llength eval {string length} ::tcl::unsupported::representation}] " " $body}
        1 {string cat "[victim] proc [anyMethod] args $body"}
        1 {string cat "proc ::helper args $body"}
    }]
}

proc stress::plainCall {} {
    set method [methodCommand]
    return [oneOf {
        3 {list $method {*}[some 1 0 1]}
        1 {list ::xotcl::cmd::[pick {{Object::set} Object::destroy Object::instvar Class::create}] x}
        3 {list importInto [pick [list ::ns ::[anyObject] ::xotcl::classes::[pick $::stress::classes]]] $method}
        1 {list importInto ::ns ::[pick {a b A}]}
        2 {pick {ns::m ns::n {ns::a m} {ns::b destroy} {ns::A create c} {rename ns::m {}}}}
        3 {list {*}[pick {{uplevel 1} {uplevel 2} {uplevel #0} {my uplevel} {my eval} {namespace eval ns}}] next}
        1 {list apply {{} {uplevel 1 {next 1}}}}
    }]
}

proc stress::typedSlot {} {
    set type [pick [list integer boolean ::[anyClass] [list ::[anyObject] [anyMethod]]]]
    return [oneOf {
        3 {list [anyClass] slots [list Attribute [pick {p x}] -type $type {*}[pick {{} {-multivalued 1} {-default 1}}]]}
        1 {list [anyClass] parameter [pick {p:integer {{p:boolean 1} x:object}}]}
        3 {string cat "[victim] [pick {p x {set p} {p add}}] [pick {1 word ::a}]"}
        4 {string cat "[victim] [pick {copy move}] [pick [list [anyObject] fresh]]"}
        1 {string cat "[anyClass]::slot::[pick {p x}] [pick {destroy {copy fresh} {move fresh} {type boolean}}]"}
        1 {string cat "fresh [pick {{p 1} {p word} {create c -p word} destroy}]"}
        1 {string cat "eval \[\[serializer xotcl\] [pick [list all "deepSerialize [victim]"]]\]"}
    }]
}

# In Tcl 8 these are errors.
proc stress::newVariableKind {} {
    return "[victim] eval {[pick [list [constant x] [constant p] {array default set arr 1}]]}"
}

# Tcl itself writes to a freed variable if a write trace unsets what "const" has just set.
proc stress::constant {name} {
    return "if {\[lsearch -index 0 \[trace info variable $name\] *write*\] < 0} {const $name 1}"
}

proc stress::facility {} {
    return [oneOf {
        5 ensemble 3 interpAlias 3 coroutineMethod 3 tracing 2 hiding 2 interruption 1 innerLimit
        4 recompilation 3 plainCall 3 typedSlot 1 newVariableKind
    }]
}

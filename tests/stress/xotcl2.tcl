# Random steps in XOTcl 2.4: those of XOTcl 1.7 in its words, and some that only it has.

namespace eval stress::xotcl2 {namespace path ::stress}

proc stress::xotcl2::reworded {step} {
    return [string map {
        ::xotcl::classes ::nsf::classes ::xotcl::cmd::Object ::nsf::methods::object
        ::xotcl::cmd::Class ::nsf::methods::class ::xotcl::cmd ::nsf::methods ::xotcl::relation ::nsf::relation::set
        ::xotcl::dispatch ::nsf::dispatch ::xotcl::finalize ::nsf::finalize
        ::xotcl::methodproperty ::nsf::method::property { static 1} { redefine-protected 1}
        { protected 1} { call-protected 1}
        {::xotcl::nonposArgs proc probe} {::nx::Slot method type=probe}
        {::xotcl::parameterType proc} {::nx::Slot method}
        {instproc objectparameter} {instproc __object_configureparameter} :relation :alias
        -initcmd {-trace default -default} -valuecmd {-trace get -default} -valuechangedcmd {-trace set -default}
    } $step]
}

proc stress::xotcl2::peculiarity {} {
    return [oneOf {
        3 {string cat "[victim] eval " [list "[nx::colonUse]; [mischief]"]}
        2 {string cat "my [pick {-local -intrinsic -system}] [anyMethod]"}
        2 {string cat "[victim] [pick {{dict set x k 1} {dict get x} {array set arr {k 1}} {append x 1} configure}]"}
        2 {string cat "[victim] [pick {mixin filter instmixin instfilter}] [pick {add delete}] [pick {A B C f}]"}
        2 {string cat "[nx::anySlot] [pick {{default 2} {set name q} {domain a} {unset domain} init destroy}]"}
        2 {list [nx::anySlot] {*}[nx::slotMethod]}
        2 {list [anyClass] parameter [some {p {x 1} p:probe {p:substdefault [self]} p:required x:object} 0 2]}
        1 {list [anyClass] slots [list Attribute create [nx::anyProperty] -proc value=set args [body]]}
        2 {string cat "[victim] info [pick {parameter slots instprocs {instforward -definition m} {default m x y}}]"}
    }]
}

proc stress::xotcl2::step {kind} {
    if {$kind in {action hook} && [chance 0.15]} {return [reworded [peculiarity]]}
    return [reworded [::stress::$kind]]
}

# All classes and objects are XOTcl's, except N and its instance.
proc stress::xotcl2::world {} {
    return [list {*}$::stress::nx::vocabulary {proc ::nsf::log args {}} {*}[::stress::world] \
        $::stress::nx::checker {A parameter {{p 1}}} \
        {::nx::Class create N {:property -accessor public {x 1}; :public method m args next}} \
        [pick {{N create b} {A instmixin N} {a class N}}]]
}

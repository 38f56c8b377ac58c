# Object and Class, assembled from the primitives.
#
# This is evaluated at every load. Method bodies run in ::xotcl, where "trace", "package" and
# "interp" are not Tcl's. No embedded script uses "lmap", "try" or "throw": programs from before
# Tcl 8.6 have commands of their own by those names.

::apply {{} {
    foreach command [info commands ::xotcl::cmd::Object::*] {alias ::xotcl::Object $command}
    foreach command [info commands ::xotcl::cmd::Class::*] {alias ::xotcl::Class $command}
    foreach name {append array eval incr lappend subst trace unset} {
        alias ::xotcl::Object $name -objscope ::$name
    }

    Class create ::xotcl::InfoObject
    InfoObject create ::xotcl::objectInfo
    InfoObject create ::xotcl::classInfo
    foreach command [info commands ::xotcl::cmd::ObjectInfo::*] {
        alias ::xotcl::objectInfo $command
        alias ::xotcl::classInfo $command
    }
    foreach command [info commands ::xotcl::cmd::ClassInfo::*] {alias ::xotcl::classInfo $command}
} ::xotcl}

::xotcl::Object instproc init args {}
::xotcl::Object instproc self {} {::xotcl::self}
::xotcl::Object instproc defaultmethod {} {::xotcl::self}

::xotcl::Object instproc hasclass cl {expr {[my ismixin $cl] || [my istype $cl]}}

::xotcl::Object proc __exitHandler {} {
    ;
}
::xotcl::Object proc setExitHandler body {::xotcl::Object proc __exitHandler {} $body}
::xotcl::Object proc unsetExitHandler {} {::xotcl::Object proc __exitHandler {} {;}}
::xotcl::Object proc getExitHandler {} {
    if {[::xotcl::Object info procs __exitHandler] ne ""} {::xotcl::Object info body __exitHandler}
}

::xotcl::Class instproc allinstances {} {my info instances -closure}
::xotcl::Class instproc parameter arglist {core::parameter [self] $arglist}
::xotcl::Class proc __unknown name {}

::xotcl::Class create ::xotcl::NonposArgs
::xotcl::alias ::xotcl::NonposArgs ::xotcl::core::required
::xotcl::alias ::xotcl::NonposArgs ::xotcl::core::boolean
::xotcl::alias ::xotcl::NonposArgs switch ::xotcl::core::boolean
::xotcl::NonposArgs create ::xotcl::nonposArgs

::xotcl::Class create ::xotcl::ParameterType
::xotcl::ParameterType create ::xotcl::parameterType

proc ::xotcl::myproc args {linsert $args 0 [self]}

proc ::xotcl::myvar varName {
    my requireNamespace
    return [self]::$varName
}

namespace eval ::xotcl {namespace export Object Class self next my @ myproc myvar Attribute}

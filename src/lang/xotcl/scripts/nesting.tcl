# Trees of objects: building, copying and moving them.

::xotcl::Object instproc contains {{-withnew:boolean true} -object {-class ::xotcl::Object} cmds} {
    if {![info exists object]} {set object [self]}
    if {![my isobject $object]} {
        set object [[core::resolve $class] create $object]
        $object requireNamespace
    }
    if {!$withnew} {return [namespace eval [core::resolve $object] $cmds]}
    core::contain $object $cmds
    return
}

# An instmixin of Class that makes "new" create children of one object.
::xotcl::Class create ::xotcl::ScopedNew -superclass ::xotcl::Class
::xotcl::ScopedNew instparametercmd inobject
::xotcl::ScopedNew instparametercmd withclass
::xotcl::ScopedNew set __defaults(withclass) ::xotcl::Object

::xotcl::ScopedNew instproc init {} {
    my instproc new args {
        # The innermost "contains" has added the last of these mixins.
        foreach mixin [::xotcl::my info precedence] {
            if {[$mixin istype ::xotcl::ScopedNew]} {set scope $mixin}
        }
        set parent [$scope inobject]
        if {![::xotcl::my isobject $parent]} {[$scope withclass] create $parent}
        if {[lindex $args 0] eq "-childof"} {::xotcl::next} {::xotcl::next -childof $parent {*}$args}
    }
}

::xotcl::Object instproc copy newName {core::copy [self] $newName}
::xotcl::Object instproc move newName {if {$newName eq "" || [core::move [self] $newName]} {my destroy}}

# "copy" makes a handler only if a program has refined this class, or would see its messages.
::xotcl::Class create ::xotcl::Object::CopyHandler -parameter {{targetList ""} {dest ""} objLength}

::xotcl::Object::CopyHandler instproc copy {obj dest} {
    set obj [::xotcl::core::resolve $obj]
    ::xotcl::my set objLength [string length $obj]
    ::xotcl::my set dest $dest
    ::xotcl::setinstvar [::xotcl::self] targetList {}
    ::xotcl::my makeTargetList $obj
    ::xotcl::my copyTargets
}

::xotcl::Object::CopyHandler instproc makeTargetList t {
    ::xotcl::my lappend targetList $t
    foreach part [::xotcl::core::parts $t] {::xotcl::my makeTargetList $part}
}

::xotcl::Object::CopyHandler instproc copyTargets {} {::xotcl::core::copyTargets [::xotcl::self]}

::xotcl::Object::CopyHandler instproc getDest origin {
    set tail [string range $origin [::xotcl::my set objLength] end]
    return ::[string trimleft [::xotcl::my set dest] :]$tail
}

::xotcl::Object::CopyHandler instproc copyNSVarsAndCmds {orig dest} {
    ::xotcl::namespace_copyvars $orig $dest
    ::xotcl::namespace_copycmds $orig $dest
}

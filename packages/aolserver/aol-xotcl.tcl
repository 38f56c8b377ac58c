# XOTcl for AOLserver 4.5. Copy this file into the server's shared Tcl library, modules/tcl.
#
# The server makes each thread's interpreter from a script, the blueprint, which knows only
# namespaces, variables and procs. This file adds the objects and classes to it.

package require XOTcl
package require xotcl::serializer
namespace import -force ::xotcl::*
ns_log notice "XOTcl [package present XOTcl] loaded"

# The server's own version says "namespace" where the ensemble may have a subcommand of that name,
# as ::oo::InfoObject of Tcl 8.6 has. The blueprint would end there, before the objects.
proc _ns_getensemble command {
    if {![namespace ensemble exists $command]} return
    set options [namespace ensemble configure $command]
    set create [list ::namespace ensemble create -command $command {*}[dict remove $options -namespace]]
    return [list ::namespace eval [dict get $options -namespace] $create]\n
}

# The server calls this at the end of its start-up and after each ns_eval.
proc _ns_savenamespaces {} {
    set definitions ""
    set imports ""
    _ns_getnamespaces namespaces
    foreach namespace $namespaces {
        # Loading the library builds these.
        if {[regexp {^::(xotcl|nsf)(::|$)} $namespace]} continue

        # The Serializer fills an object's namespace, but an import from it needs it sooner.
        if {[::xotcl::Object isobject $namespace]} {
            append definitions [list namespace eval $namespace {}] \n
            continue
        }
        lassign [_ns_getscript $namespace] definition import
        append definitions [list namespace eval $namespace $definition] \n
        if {$import ne ""} {append imports [list namespace eval $namespace $import] \n}
    }

    # The imports come twice: objects may need imported commands, and may be imported themselves.
    set objects [::xotcl::serializer::Serializer all]
    ns_ictl save [join [list [_ns_getpackages] $definitions $imports $objects $imports] \n]
}

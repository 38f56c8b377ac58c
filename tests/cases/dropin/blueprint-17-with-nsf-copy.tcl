# Once ::nsf is there, NaviServer copies ::xotcl::* as plain procs; XOTcl 1.7 must survive that.
# tclint-disable command-args
set start {package require XOTcl 1.7; package require nsf}
eval $start
proc namespaces top {concat [list $top] {*}[lmap child [namespace children $top] {namespaces $child}]}
set blueprint ""
foreach space [namespaces ::xotcl] {
    if {[nsf::object::exists $space]} continue
    set script ""
    foreach name [info procs ${space}::*] {
        if {[namespace origin $name] ne $name} continue
        set formals [lmap formal [info args $name] {
            if {[info default $name $formal default]} {list $formal $default} {set formal}
        }]
        append script [list proc [namespace tail $name] $formals [info body $name]] \n
    }
    append blueprint [list namespace eval $space $script] \n
}
interp create thread
thread eval $start
puts [catch {thread eval $blueprint} message]:$message
puts [catch {thread eval {xotcl::Class create C -parameter {{x 1}}; [C create c] x}} message]:$message

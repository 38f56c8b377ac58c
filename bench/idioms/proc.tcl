# The floor: what Tcl itself takes for the calls and statements that an idiom cannot do without.

proc constant {} {return 1}
proc first {a b c} {return $a}
proc passing {a b c} {first $b $a $c}
proc flagged {low a} {return $a}
proc passingFlags {low a} {flagged $low $a}
proc calling {} {constant}
proc computed {} {
    set name constant
    $name
}
proc reading {x} {return $x}
proc evaluating {} {eval {set ::x}}
proc running {script} {uplevel 1 $script}
proc fetching {name} {
    upvar 1 $name value
    return $value
}
proc inLevel {} {
    set local 1
    running {set local}
}
proc byLink {} {
    set local 1
    fetching local
}
set x 1

foreach {script expected names} {
    constant 1 {own_method class_method current_method returns ensemble ensemble_inherited forward_self unknown}
    {reading 1} 1 {
        my_write my_exists my_incr my_element my_accessor instvar_three colon_read colon_write colon_computed
        colon_exists colon_array typed_object typed_string typed_list dispatch
    }
    {first 1 2 3} 1 {switches rest_args typed_positional nsf_proc nsf_proc_ad}
    calling 1 {self_call protected_call private_call colon_call}
    computed 1 {my_computed colon_computed_call}
    {passing 1 2 3} 2 next_args
    {passingFlags 1 2} 2 next_flags
    evaluating 1 eval
    inLevel 1 uplevel
    byLink 1 upvar
    {::tcl::mathfunc::bool 1} 1 {
        outside_set outside_exists accessor_set cget isobject isclass info_vars info_superclass info_has_mixin
        info_children info_heritage is_object is_integer object_exists var_set direct_dispatch by_handle
    }
} {
    foreach name $names {callRow $name $script $expected}
}

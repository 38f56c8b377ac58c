# The idioms that XOTcl 2 and NX have in common.

bodyRow colon_read {return ${:x}} 1
bodyRow colon_write {set :y ${:x}; incr :count 0} 0
bodyRow colon_computed {set name x; set :$name} 1
bodyRow colon_exists {info exists :missing} 0
bodyRow colon_array {set :table(a)} 1
bodyRow colon_call {:constant} 1
bodyRow colon_call_args {:first 1 2 3} 2
bodyRow colon_computed_call {set name constant; :$name} 1
bodyRow typed_positional {return $a} 1 {a:integer b:boolean} {1 true}
bodyRow typed_object {return $a} ::o {a:object,type=::Subject} ::o
bodyRow typed_string {return $a} abc {a:alpha} abc
bodyRow typed_list {return $a} {1 2 3} {a:integer,1..n} {{1 2 3}}

if {$dialect ne "nx"} return

nsf::proc optional {{-low 10} -high -all:switch a} {return $a}
nsf::proc -ad -debug=0 documented {-id:required {-mode edit} -admin:boolean -note} {return $id}
proc parsing args {
    nsf::parseargs {{-low 10} -high a} $args
    return $a
}
callRow nsf_proc {optional -high 3 1} 1
callRow nsf_proc_ad {documented -id 1 -admin} 1
callRow parseargs {parsing -high 3 1} 1
callRow is_object {nsf::is object ::o} 1
callRow is_integer {nsf::is integer 12} 1
callRow object_exists {nsf::object::exists ::missing} 0
callRow var_set {nsf::var::set ::o x} 1
callRow dispatch {nsf::dispatch ::o constant} 1
callRow direct_dispatch {nsf::directdispatch ::o -frame object ::set x} 1
callRow by_handle {o ::nsf::methods::object::info::hastype ::Base} 1

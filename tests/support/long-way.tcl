# Runs random statements in methods, once with all shortcuts and once without, and compares.

# Returns the script's result in an interpreter that takes no shortcut.
proc freshWithoutShortcuts script {withEnvironment {XOTCL_NO_SHORTCUTS 1} {fresh $script}}

proc anyOf choices {lindex $choices [expr {int(rand() * [llength $choices])}]}

# Fills in a template: each <word> is one of the choices for that word.
proc instantiate {template choices} {
    while {[regexp -indices {<([a-z]+)>} $template whole key]} {
        set choice [anyOf [dict get $choices [string range $template {*}$key]]]
        set template [string replace $template {*}$whole $choice]
    }
    return $template
}

# The command "run BODY" of "setUp" calls a method with that body. Returns the first body that gives
# two outcomes, or tells if too few of them succeed for the comparison to mean much.
proc compareWays {setUp choices {programs 60}} {
    set succeeded 0
    expr {srand(1)}
    for {set program 0} {$program < $programs} {incr program} {
        set bodies [lmap _ [lrepeat 60 {}] {instantiate <body> $choices}]
        set script $setUp\n[list lmap body $bodies {
            set ::log {}
            list [catch {run $body} result] $result $::log [state]
        }]
        foreach body $bodies quick [fresh $script] slow [freshWithoutShortcuts $script] {
            # Tcl 9.0.1 words this by whether the empty value has ever been used as a list.
            if {[info patchlevel] eq "9.0.1"} {
                lassign [lmap one [list $quick $slow] {string map {{but got a list} {but got ""}} $one}] quick slow
            }
            if {$quick ne $slow} {return "$body\n  with shortcuts: $quick\n  without: $slow"}
            incr succeeded [expr {[lindex $quick 0] == 0}]
        }
    }
    if {$succeeded < 20 * $programs} {return "only $succeeded bodies succeeded"}
}

# For XOTcl: what a method asks about its object and its call, and flags with options.
proc compareQuestions {} {
    compareWays {
        Class create Base -instproc ask {x} {return base}
        Class create C -superclass Base
        Class create Spy
        foreach name {info istype isobject ask} {Spy instproc $name args {lappend ::log [self proc]; next}}
        C create o -set a 1
        C create o::part
        proc run {body} {
            lassign $body place body
            C instproc ask {x} {return plain}
            C instproc watch args {next}
            C instproc $place [expr {$place eq "watch" ? "args" : "x"}] "set v a; set c Base; $body"
            o outer $place
        }
        C instproc outer {place} {
            if {$place eq "watch"} {my filter watch}
            try {my ask 1} finally {my filter {}}
        }
        proc state {} {}
        set report {lmap name [lsort [info locals]] {list $name [set $name]}}
    } {
        body {
            {ask {list [<question>] [<question>]}} {ask {<question>}} {ask {<change>; <question>}}
            {watch {self <option>}}
            {ask {C instproc typed {<flag> <positional>} $::report; my typed <words>}}
        }
        question {{self <option>} {my info <query>} {my <test> <name>} {uplevel 0 {self <option>}}}
        option {
            proc args callinglevel activelevel callingobject callingclass callingproc calledclass isnextcall calledproc
            filterreg next {proc $v}
        }
        query {
            class parent children {children p*} vars {vars $v} precedence {precedence -intrinsic} procs {class $v $v}
        }
        test {istype ismixin isobject isclass ismetaclass procsearch}
        name {Base {$c} Spy ::o Missing ask {} {C C}}
        change {
            {my mixin Spy} {my mixin {}} {my mixin {}} {my set b 1}
            {catch {::xotcl::nonposArgs proc boolean args {lappend ::log boolean}}}
            {catch {::xotcl::nonposArgs proc boolean {} {}}}
        }
        flag {-f:<type> {{-f:<type> 1}} {{-f:<type> word}} {-f:required,<type> -g:switch}}
        positional {{} x {{x 1}} args}
        type {required boolean switch integer object}
        words {{} 1 {-f 1} {-f word} {-f ::o 2} -f {-g -f 0} {-g -g -f 0}}
    } 25
}

# For XOTcl. "send" has the ways to begin a message to the object itself. The array behind the link is never
# unset, since Tcl 9.0.4 would then read freed memory.
proc compareVariableMethods send {
    compareWays {
        Class create C -parameter {{a 1} b}
        C create o
        o array set t {k 1}
        o array set kept {k 1}
        Class create Spy
        foreach name {set incr lappend append unset exists array a} {
            Spy instproc $name args {lappend ::log [self proc]; next}
        }
        C instproc leave {name} {return -code break}
        proc note args {lappend ::log [lindex $args end]}
        proc run body {
            C instproc test {} "set n a; set key k; set v 2; $body"
            o test
        }
        proc state {} {o info vars}
    } [dict merge [list send $send] {
        body {
            <call> <call> <call> {list <value> [<call>] [<call>]} {<call>; <call>} <watch> {<watch>; <call>}
            {foreach i {1 2} {<call>}} {foreach i {1 2} {lappend r [list $i [<call>]]}; set r}
            {for {set i 0} {$i < 2} {incr i; <call>} {catch {<call>}}}
            {foreach i {1 2} {set r [list $i [<send>set <name> [<send>leave $n]]]}}
        }
        call {
            {<send>set <name>} {<send>set <name> <value>} {<send>set <name> <value>} {<send>set <name> [<call>]}
            {<send>incr <name>} {<send>incr <name> <value>} {<send>lappend <name> <value>}
            {<send>append <name> <value>} {<send>lappend <name> <value> <value>} {<send>unset <name>}
            {<send>exists <name>} {<send>array <question> <name>} {<send>array <question> t}
            {<send>array names <name> k*}
            {<send>a} {<send>b <value>} {<send>a $v} {<send>set $n $v extra} {o incr <name>} {self class}
        }
        name {a b c {$n} t t(k) {t($key)} t(new) a(k) -nocomplain ::global linked}
        value {1 {$v} -5 word {{x y}} {"\{"} {{}} 9223372036854775807 0x10 1.5 {[self]}}
        question {exists names size get statistics na}
        watch {
            {o trace add variable <name> <operation> ::note} {o trace remove variable <name> <operation> ::note}
            {o mixin ::Spy} {o mixin {}} {o mixin {}} {o requireNamespace} {o eval {upvar 0 kept(k) linked}}
            {o trace add variable kept <operation> ::note}
            {o eval {unset -nocomplain a b c t; set t(k) 1; set a 1}}
        }
        operation {read write unset array}
    }]
}

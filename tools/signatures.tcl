# Keeps the signatures in the reference equal to the declarations of the loaded XOTcl.
#
#   signatures.tcl ?-check? PAGE...
#
# An entry is a table row that begins with a call in backquotes, such as `object set`. The rest of
# that cell is rewritten. Whatever has no entry, and each entry for nothing, is listed on stdout,
# and makes the status 1. With -check no page changes, and a stale signature is listed too.

package require XOTcl

# A list of parameters in the notation of Tcl's manual.
proc usage parameters {
    join [lmap parameter $parameters {
        set options [split [join [lassign [split [lindex $parameter 0] :] name] :] ,]
        if {$name eq "args"} {
            string cat "?arg ...?"
        } elseif {[string match -* $name]} {
            expr {"switch" in $options ? "?$name?" : "?$name value?"}
        } else {
            expr {"optional" in $options || [llength $parameter] > 1 ? "?$name?" : $name}
        }
    }]
}

# The call and its parameters for all that is public. The calls that need no entry, as they only
# refine an inherited method, are also put into "refinements".
proc declarations refinementsName {
    upvar 1 $refinementsName refinements
    set native [::xotcl::core::signatures]
    set calls {}
    set refinements {}
    foreach command [info commands ::xotcl::*] {
        if {[dict exists $native $command]} {
            dict set calls $command [dict get $native $command]
        } elseif {[info procs $command] ne ""} {
            dict set calls $command [lmap name [info args $command] {
                if {[info default $command $name value]} {list $name $value} {set name}
            }]
        }
    }
    foreach {receiver family} {object ObjectInfo class ClassInfo} {
        dict for {command parameters} [dict filter $native key ::xotcl::cmd::${family}::*] {
            dict set calls "$receiver info [namespace tail $command]" $parameters
        }
    }
    foreach object [::xotcl::core::objects] {
        # Slots are described with their attributes, and the Serializer has a page of its own.
        if {[string match *::slot* $object] || [string match ::xotcl::serializer::* $object]} continue
        dict set calls $object {}
        if {[$object istype ::xotcl::InfoObject]} continue
        foreach method [$object info commands] {
            if {![$object isobject ${object}::$method]} {dict set calls "$object $method" [$object info params $method]}
        }
        if {![$object isclass]} continue
        set instance [string tolower [namespace tail $object] 0 0]
        foreach method [$object info instcommands] {
            dict set calls "$instance $method" [$object info instparams $method]
            foreach ancestor [$object info heritage] {
                if {$ancestor ne "::xotcl::Object" && [$ancestor info instcommands $method] ne ""} {
                    lappend refinements "$instance $method"
                }
            }
        }
    }
    return $calls
}

# The longest declared call that the words begin with. A receiver alone counts only if it stands alone.
proc callOf {words calls} {
    for {set last 2} {$last >= 0} {incr last -1} {
        set call [join [lrange $words 0 $last]]
        if {![dict exists $calls $call]} continue
        set partial [expr {[::xotcl::Object isobject $call] || [string match "* info" $call]}]
        if {!$partial || ![llength [lrange $words $last+1 end]] || [lindex $words $last+1] eq "option"} {return $call}
    }
}

proc withFile {file mode variable script} {
    upvar 1 $variable channel
    set channel [open $file $mode]
    chan configure $channel -encoding utf-8
    try {uplevel 1 $script} finally {close $channel}
}

set check [expr {[lindex $argv 0] eq "-check"}]
set calls [declarations refinements]
set receivers [lmap call [dict keys $calls] {lindex [split $call] 0}]
set missing [dict remove $calls {*}$refinements]
set faults {}

foreach page [lrange $argv $check end] {
    set old [withFile $page r channel {read -nonewline $channel}]
    set new [join [lmap line [split $old \n] {
        if {[regexp {^\| `([^`]+)` \|(.*)\|$} $line - shown text] && [lindex [split $shown] 0] in $receivers} {
            set call [callOf [split $shown] $calls]
            if {$call ne ""} {
                dict unset missing $call
                set signature [string trim "$call [usage [dict get $calls $call]]"]
                set line "| `$signature` |$text|"
                if {$check && $shown ne $signature} {lappend faults "$page: stale, run \"make docs\": $shown"}
                if {[string is space $text]} {lappend faults "$page: no text for $call"}
                foreach {- flag} [regexp -all -inline {\?(-[\w-]+)} $signature] {
                    if {[string first `$flag $text] < 0} {lappend faults "$page: the text of $call lacks `$flag`"}
                }
            } elseif {[llength [split $shown]] > 1} {
                lappend faults "$page: there is no such thing as $shown"
            }
        }
        set line
    }] \n]
    if {!$check && $new ne $old} {withFile $page w channel {puts $channel $new}}
}

foreach call [lsort [dict keys $missing]] {lappend faults "the reference needs a row: | `$call` | ... |"}
foreach fault $faults {puts $fault}
exit [expr {[llength $faults] > 0}]

# The scripted methods and objects that every version of XOTcl has alike.

::xotcl::Object instproc abstract {methtype methname arglist} {
    if {$methtype ni {proc instproc method}} {
        error "invalid method type '$methtype', \
            must be either 'proc', 'instproc' or 'method'." {} {XOTCL OPTION}
    }
    set complaint [list ::error "Abstract method $methname $arglist called" {} {XOTCL ABSTRACT}]
    my $methtype $methname $arglist [list ::if {![::xotcl::self isnextcall]} $complaint ::xotcl::next]
}

::xotcl::Object instproc extractConfigureArg {al name {cutTheArg 0}} {
    upvar 1 $al words
    set first [lsearch -exact $words $name]
    if {$first < 0} return
    set next [lsearch -start [expr {$first + 1}] -glob $words -*]
    set last [expr {($next < 0 ? [llength $words] : $next) - 1}]
    set values [lrange $words $first+1 $last]
    if {$cutTheArg != 0} {set words [lreplace $words $first $last]}
    return $values
}

::xotcl::Object create ::xotcl::@
::xotcl::@ proc unknown args {}

# Autoloading of objects.
::xotcl::Object create ::xotcl::config

::xotcl::config proc load {obj file} {
    uplevel #0 [list source $file]
}

# Evaluates a script in the caller, with the open file in its variable "channel".
proc ::xotcl::core::withFile {name mode script} {
    upvar 1 channel channel
    set channel [open $name $mode]
    # Tcl 9 would refuse a file in another encoding.
    if {[dict exists [fconfigure $channel] -profile]} {fconfigure $channel -profile tcl8}
    catch {uplevel 1 $script} result options
    close $channel
    return -options $options $result
}

::xotcl::config proc mkindex {meta dir args} {
    lassign {0 0} objects methods
    set index "# Tcl autoload index file, version 2.0\n"
    foreach file [lsort [glob -nocomplain -tails -directory $dir -- {*}[expr {[llength $args] ? $args : "*.xotcl"}]]] {
        foreach line [split [core::withFile [file join $dir $file] r {read $channel}] \n] {
            if {[regexp {^\s*([\w:]\S*)\s+((?:inst)?proc)\s+(\S+)} $line -> holder kind method]} {
                set name "$holder $kind $method"
                set loader source
                incr methods
            } elseif {[regexp {^\s*(\S+)\s+(?:create\s+)?([\w:][^\s;]*)} $line -> creator name]
                    && $creator in $meta && [::xotcl::Class procsearch $name] eq ""} {
                set loader [list ::xotcl::config load $name]
                incr objects
            } else continue
            append index "[list set auto_index($name)] \[list $loader \[file join \$dir [list $file]\]\]\n"
        }
    }
    core::withFile [file join $dir tclIndex] w {puts -nonewline $channel $index}
    return "$objects objects, $methods methods"
}

::xotcl::Object create ::xotcl::rcs
::xotcl::rcs proc date string {lrange $string 1 end-1}
::xotcl::rcs proc version string {lindex $string 2}

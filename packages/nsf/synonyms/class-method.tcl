# nx::class-method: "C class method ..." for "C object method ...".

source -encoding utf-8 [file join [file dirname [info script]] synonyms.tcl]
::nx::synonyms::define ::nx::Class class class-method

# The modifiers know only NX's own words.
apply {{} {
    foreach modifier {public protected private} {
        ::nx::Class public method $modifier args {
            if {[lindex $args 0] eq "class"} {
                if {[lindex $args 1] ni {alias forward method}} {return [:uplevel [list [::nsf::self] {*}$args]]}
                ::nx::synonyms::warn class-method [::nsf::self] {*}[lrange $args 1 end]
                lset args 0 object
            }
            ::nsf::next $args
        }
    }
}}

package provide nx::class-method 1.0

# What programs do all day, one idiom per row. A dialect's file defines the class Subject and its
# instance "o", and has a row for each idiom that the language has.

set bodies 0

# Times a call of a method of "o" that has this body.
proc bodyRow {name body expected {parameters {}} {arguments {}} {turns 20000}} {
    defineMethod [set method idiom[incr ::bodies]] $parameters $body
    callRow $name [list o $method {*}$arguments] $expected $turns
}

source [file join [file dirname [info script]] $dialect.tcl]

if {[package provide nsf] ne ""} {
    source [file join [file dirname [info script]] nsf.tcl]
}

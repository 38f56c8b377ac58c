# Errors that a program catches. A dialect's file defines the object "o".

source [file join [file dirname [info script]] $dialect.tcl]

foreach {name call} {
    caught_error {o failing}
    caught_nested {o calling}
    caught_return {o refusing}
    caught_method {o faliing}
    caught_arguments {o failing 1}
    caught_flag {o flagged -levle 1 2}
} {
    callRow $name [list catch $call] 1 2000
}

# Random tests of a parser against a naive model.

# "trial" returns a description of a random case, the outcome and what the model expects.
proc property {name description model} {
    foreach number [seeds 4] {
        check $name-$number $description [string cat [support random] $model "\nseed $number\n" {
            proc outcome script {if {[catch {uplevel 1 $script} result]} {list error} {list ok $result}}
            proc words {choices most} {lmap _ [lrepeat [below [expr {$most + 1}]] {}] {pick $choices}}
            for {set round 0} {$round < 500} {incr round} {
                lassign [trial] case actual expected
                if {$actual ne $expected} {return "$case gives {$actual}, not {$expected}"}
            }
        }] {}
    }
}

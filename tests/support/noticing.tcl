# A test that keeps what the library prints on stderr in the list "notices".
proc noticing {name description script expected} {
    check $name $description "proc puts {channel line} {lappend ::notices \$line}\n$script" $expected
}

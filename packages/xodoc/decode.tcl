# From a file, however an editor saved it, to text whose lines end in "\n".

# "encoding" is for a file that does not show its own; "" means UTF-8, or else Windows-1252.
proc ::xotcl::xodoc::ReadSource {file encoding} {
    try {
        set channel [Open $file rb]
        try {set bytes [read $channel]} finally {close $channel}
    } on error {message options} {
        set code [dict get $options -errorcode]
        Fail 0 "cannot read it: [if {[lindex $code 0] eq "POSIX"} {lindex $code 2} {set message}]"
    }
    set text [string map {\r\n \n \r \n} [Decode $bytes $encoding]]
    # Files that were joined have a byte-order mark in the middle, and "source" stops at Ctrl-Z.
    set text [regsub -all -line {^\ufeff+} [lindex [split $text \x1a] 0] ""]
    set null [string first \0 $text]
    if {$null >= 0} {Fail [LineAt $text $null] "a null character: this is not a text file"}
    return $text
}

proc ::xotcl::xodoc::LineAt {text position} {expr {1 + [regexp -all \n [string range $text 0 $position-1]]}}

# The option that keeps Tcl 9 from refusing text that an encoding has no place for. Tcl 8 never does.
proc ::xotcl::xodoc::Profile name {
    if {[package vsatisfies [package provide Tcl] 9]} {list -profile $name}
}

proc ::xotcl::xodoc::Convert {encoding bytes} {encoding convertfrom {*}[Profile tcl8] $encoding $bytes}

proc ::xotcl::xodoc::Decode {bytes encoding} {
    # Without a mark, a wide encoding shows in the first character, which in Tcl is ASCII.
    switch -regexp -- [binary encode hex [string range $bytes 0 3]] {
        ^(fffe|..00)0000 {return [DecodeWide $bytes iu 4]}
        ^0000(feff|00..) {return [DecodeWide $bytes Iu 4]}
        ^(fffe|..00) {return [DecodeWide $bytes su 2]}
        ^(feff|00..) {return [DecodeWide $bytes Su 2]}
        ^efbbbf {set encoding utf-8}
    }
    if {$encoding ni {"" utf-8}} {return [Convert $encoding $bytes]}
    set stray [StrayByte $bytes]
    if {$stray < 0} {return [Convert utf-8 $bytes]}
    if {$encoding eq "utf-8"} {Fail [LineAt $bytes $stray] "a byte that is not UTF-8"}
    Warn [LineAt $bytes $stray] "not UTF-8, so read as Latin-1 (Windows-1252); -encoding names another"
    Convert cp1252 $bytes
}

# The position of the first byte that is not part of a UTF-8 character, or -1.
proc ::xotcl::xodoc::StrayByte bytes {
    foreach range [regexp -all -inline -indices {[\u0080-\u00ff]+} $bytes] {
        if {![regexp {^(?:[\u00c2-\u00df][\u0080-\u00bf]|[\u00e0-\u00ef][\u0080-\u00bf]{2}|[\u00f0-\u00f4][\u0080-\u00bf]{3})+$} \
                [string range $bytes {*}$range]]} {
            return [lindex $range 0]
        }
    }
    return -1
}

# UTF-16 or UTF-32. Tcl 8.6 has only the first, and only in the machine's byte order.
proc ::xotcl::xodoc::DecodeWide {bytes format width} {
    binary scan $bytes $format* codes
    set units {}
    foreach code $codes {
        if {$code > 0x10ffff} {
            lappend units 0xfffd
        } elseif {$code > 0xffff} {
            lappend units [expr {0xd7c0 + ($code >> 10)}] [expr {0xdc00 + ($code & 0x3ff)}]
        } else {
            lappend units $code
        }
    }
    set text [Convert unicode [binary format t* $units]]
    if {[string length $bytes] % $width} {
        Fail [LineAt $text [string length $text]] "the file ends in the middle of a UTF-[expr {8 * $width}] character"
    }
    return $text
}

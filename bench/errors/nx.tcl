nx::Class create Subject {
    :public method failing {} {error failed}
    :public method calling {} {:failing}
    :public method refusing {} {return -code error refused}
    :public method flagged {-level a} {return $a}
}
Subject create o

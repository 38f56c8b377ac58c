Class create Subject
Subject instproc failing {} {error failed}
Subject instproc calling {} {my failing}
Subject instproc refusing {} {return -code error refused}
Subject instproc flagged {-level a} {return $a}
Subject create o

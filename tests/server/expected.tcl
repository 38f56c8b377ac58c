# The right answers to the questions of shop.tcl, worked out without XOTcl.

namespace eval expected {
    # The revision is that of the last "revise", or 0.
    proc survey revision {
        set answers {
            variable        EUR
            meta-class      {Item in items}
            abstract        1
            precedence      {::shop::Gift ::shop::Bulk ::shop::Book ::shop::Item ::shop::Priced ::xotcl::Object}
            defaults        {1 30}
            value-type      {1 40}
            class-type      {1 0}
            multivalued     {new red}
            initcmd         item-40
            valuechangedcmd 2
            object-initcmd  item-900
            mixin-guard     {40 950}
            object-mixin    1180
            filter-guard    {950 1}
            object-filter   <open>
            forwarders      {11.80 SALE}
            arguments       {{plain 1 2} 1}
            assertions      {1 500}
            children        ::shop::window::atlas
            text            "a \{ \[b\] \$c \"d\" \\ \u20ac\n-e"
            array           {{boxing day} closed monday 9-17}
            variable-trace  1
            exported        {Item 1999}
            global-import   ::xotcl::Class
            serializer      40
            invariants      {}
        }
        dict set answers revision [expr {$revision ? 1000 + $revision : "none"}]
    }

    proc order number {
        set count [expr {$number % 20}]
        set items [expr {$number * $count - ($count >= 10 ? 5 * $count : 0)}]
        list [expr {$items + 700 + $number % 7 + 350}] 3 0
    }

    # A line for each answer of a survey that is wrong or missing.
    proc faults {survey revision} {
        set faults {}
        dict for {question right} [survey $revision] {
            if {![dict exists $survey $question]} {
                lappend faults "$question: no answer"
            } elseif {[dict get $survey $question] ne $right} {
                lappend faults "$question: [list [dict get $survey $question]], not [list $right]"
            }
        }
        return $faults
    }
}

# An application that a server reads once, at start-up, and that must then work in every thread.
# expected.tcl has the right answers.

namespace eval ::shop {
    namespace import ::xotcl::*
    namespace export Item
    variable currency EUR

    proc cents amount {format %d.%02d [expr {$amount / 100}] [expr {$amount % 100}]}
    proc fails script {catch {uplevel 1 $script}}

    namespace eval text {
        namespace export shout
        namespace ensemble create
        proc shout words {string toupper $words}
    }

    Class Model -superclass Class -parameter {{table none}}
    Model instproc describe {} {return "[namespace tail [self]] in [my table]"}

    Model Priced
    Priced abstract instproc price {}

    Model Item -superclass Priced -table items -slots {
        Attribute cost -type integer -default 100
        Attribute count -type integer -default 1
        Attribute tags -multivalued true -default {}
        Attribute label -initcmd {string cat item- [my cost]}
        Attribute stock -valuechangedcmd {$obj incr changes}
    }
    Item instproc price {} {expr {[my cost] * [my count]}}
    Item instforward formatted ::shop::cents {%my price}
    Item instproc wrap {{-paper plain} -ribbon:switch -layers:required,even} {} {list $paper $ribbon $layers}

    Model Book -superclass Item -parameter {{postage 30}}
    Book instproc price {} {expr {[next] + [my postage]}}

    Class Bulk
    Bulk instproc price {} {expr {[next] - 5 * [my count]}}
    Item instmixin add {::shop::Bulk -guard {[my count] >= 10}}

    Class Gift
    Gift instproc price {} {expr {[next] + 250}}

    Class Order -parameter {{audited 0}} -slots {
        Attribute featured -type ::shop::Item
    }
    Order instproc audit args {
        my incr audited
        next
    }
    Order instfilter {{audit -guard {[self calledproc] eq "add"}}}
    Order instproc add {class args} {$class new -childof [self] {*}$args}
    Order instproc total {} {
        set total 0
        foreach item [my info children] {incr total [$item price]}
        return $total
    }

    Class Till -parameter {{balance 0}}
    Till instinvar {{[my set balance] >= 0}}
    Till instproc take amount {my incr balance [expr {-$amount}]} {{$amount > 0}} {}

    Till till -balance 500
    till check all

    Order window
    Book window::atlas -cost 900 -tags {maps large} -mixin Gift
    window featured ::shop::window::atlas

    Object sign
    sign set motto "a \{ \[b\] \$c \"d\" \\ \u20ac\n-e"
    sign array set hours {monday 9-17 {boxing day} closed}
    sign proc text {} {return open}
    sign proc brackets args {
        if {[self calledproc] eq "text"} {return <[next]>}
        next
    }
    sign filter brackets
    sign forward loud ::shop::text shout
    sign set visitors 0
    sign trace add variable visitors write {::apply {args {::shop::sign set visited yes}}}

    # Additions to XOTcl's own objects travel only if the Serializer is told of them.
    Object instproc kind {} {namespace tail [my info class]}
    ::xotcl::nonposArgs proc even {name value} {
        if {$value % 2} {error "$name is odd"}
    }
    Object create ::xotcl::shopSettings -set opened 1999
    ::Serializer exportMethods {::xotcl::Object instproc kind ::xotcl::nonposArgs proc even}
    ::Serializer exportObjects ::xotcl::shopSettings

    # Uses each definition above, and leaves all as it was.
    proc survey {} {
        variable currency
        set item [Item new -volatile -cost 40 -set changes 0]
        set order [Order new -volatile]
        set found(variable) $currency
        set found(meta-class) [Item describe]
        set found(abstract) [fails {[Priced new -volatile] price}]
        set found(precedence) [window::atlas info precedence]
        set found(defaults) [list [$item count] [window::atlas postage]]
        set found(value-type) [list [fails {$item cost many}] [$item cost]]
        set found(class-type) [list [fails {$order featured ::shop::sign}] [fails {$order featured $item}]]
        $item tags add new
        $item tags add red end
        set found(multivalued) [$item tags]
        set found(initcmd) [$item label]
        $item stock 1
        $item stock 2
        set found(valuechangedcmd) [$item set changes]
        set found(object-initcmd) [window::atlas label]
        set found(mixin-guard) [list [$item price] [[$order add Item -count 10] price]]
        set found(object-mixin) [[window featured] price]
        set found(filter-guard) [list [$order total] [$order audited]]
        set found(object-filter) [sign text]
        set found(forwarders) [list [window::atlas formatted] [sign loud sale]]
        set found(arguments) [list [$item wrap -ribbon -layers 2] [fails {$item wrap -layers 3}]]
        set found(assertions) [list [fails {till take -1}] [till balance]]
        set found(children) [window info children]
        set found(text) [sign set motto]
        set found(array) [lsort -stride 2 [sign array get hours]]
        sign set visitors 0
        set found(variable-trace) [sign exists visited]
        sign unset -nocomplain visited
        set found(exported) [list [$item kind] [::xotcl::shopSettings set opened]]
        set found(global-import) [uplevel #0 {namespace origin Class}]
        set found(serializer) [copied $item]
        set found(revision) [expr {[Object isclass ::shop::Voucher] ? [::shop::voucher price] : "none"}]
        if {[namespace exists ::stall]} {array set found [::stall::survey]}
        set found(invariants) [::xotcl::core::inconsistencies]
        lsort -stride 2 [array get found]
    }

    proc copied item {
        eval [::Serializer deepSerialize $item -map [list $item ::shop::twin]]
        try {twin price} finally {twin destroy}
    }

    # Makes and destroys some objects. Returns the bill, and the number of objects left behind.
    proc order number {
        set before [llength [Object allinstances]]
        set order [Order new]
        $order add Item -cost $number -count [expr {$number % 20}]
        $order add Book -cost 700 -postage [expr {$number % 7}]
        [$order add Item] mixin add Gift
        set bill [list [$order total] [$order audited]]
        $order destroy
        lappend bill [expr {[llength [Object allinstances]] - $before}]
    }

    # What ns_eval runs: a new class and object the first time, and new definitions of them later.
    proc revise revision {
        Model ::shop::Voucher -superclass ::shop::Item
        ::shop::Voucher instproc price {} "expr {\[next\] + $revision}"
        ::shop::Voucher create ::shop::voucher -cost 1000
        if {[namespace exists ::stall]} {::stall::revise $revision}
        return
    }
}

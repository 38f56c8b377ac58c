# Adds NX and nsf::proc to shop.tcl, which is in XOTcl 1.7. expected.tcl has the right answers.
# tclint-disable command-args

package require nx

namespace eval ::stall {
    namespace import ::nx::Class

    nsf::proc tax {{-rate:integer 20} amount:integer} {expr {$amount * $rate / 100}}

    Class create Taxed {:public method price {} {set net [next]; expr {$net + [::stall::tax $net]}}}
    Class create Crate {
        :property -accessor public {size:integer 12}
        :public method "label short" {} {return crate-${:size}}
    }
    Crate create crate -size 6
    ::shop::Item create import -cost 200 -mixin ::stall::Taxed
    ::shop::Item create crate::sample -cost 30

    # In a copy of this class's namespace, "proc" would be this method.
    ::xotcl::Class create Counting
    Counting instproc proc args {my incr defined; next}
    foreach name {first second third fourth} {Counting instproc $name {{-times 1}} {} {return $times}}

    proc survey {} {
        set crate [Crate new]
        set counting [Counting new -volatile -set defined 0]
        $counting proc own {} {return own}
        set found(nx-object) [list [crate size get] [crate label short] [crate::sample price]]
        set found(nx-class) [list [$crate size get] [::shop::fails {$crate size set many}]]
        set found(nx-mixin) [import price]
        set found(nx-import) [namespace origin Class]
        set found(nsf-proc) [list [tax -rate 10 50] [::shop::fails {tax many}]]
        set found(method-named-proc) [list [$counting set defined] [$counting third -times 3]]
        set found(packages) [lmap name {XOTcl nsf nx} {package provide $name}]
        set found(global-serializer) [namespace origin ::Serializer]
        set found(nx-revision) [expr {[nsf::is object ::stall::pallet] ? [pallet size get] : "none"}]
        $crate destroy
        array get found
    }

    proc revise revision {Crate create ::stall::pallet -size [expr {1000 + $revision}]}
}

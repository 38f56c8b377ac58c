# Objects of NX and XOTcl 2.4 with all that a script must carry. They are all within ::shop.

nx::Object create ::shop

nx::Class create ::shop::Model -superclasses nx::Class {
    :property -accessor public {table none}
    :public method stamp {} {return "[namespace tail [self]] in ${:table}"}
}
nx::Class create ::shop::Gift {:public method price {} {expr {[next] + 250}}}
nx::Class create ::shop::Bulk {:public method price {} {expr {[next] - 5}}}

::shop::Model create ::shop::Item -table items {
    :property -accessor public {cost:integer 100}
    :property -incremental {tags:0..n {}}
    :property {count:integer 1}
    :property -trace set stock {
        :public object method value=set {obj var value} {$obj eval {incr :changes}}
    }
    :variable -accessor private secret 3
    :object property -accessor public {currency EUR}
    :method init {} {set ::constructed 1}
    :public method price {} {expr {${:cost} * ${:count}}}
    :public method wrap {{-paper plain} -ribbon:switch layers:integer} {return $paper$ribbon$layers}
    :public method strict n:double -checkalways -returns integer {return $n}
    :public method -deprecated old {} {return old}
    :protected method inner {} {return inner}
    :private method hidden {} {return hidden}
    :public method reveal {} {list [: -local hidden] [: -local secret get]}
    :public method "label long text" {} {list [current methodpath] [namespace current]}
    :public method "label short" {} {return short}
    :public object method "about name" {} {list [self] [namespace current]}
    :public alias put -frame object ::set
    :public forward doubled ::tcl::mathop::* 2 {%:price}
    :public forward sub -prefix is_ %self %1
    :public method is_cheap {} {expr {${:cost} < 50}}
    :method audit args {
        if {[current calledmethod] eq "wrap"} {return <[next]>}
        next
    }
    :filters add audit
    :mixins add {::shop::Bulk -guard {${:count} >= 10}}
}
nsf::method::setter ::shop::Item weight:integer

::shop::Item create ::shop::item -cost 40 -object-mixins ::shop::Gift {
    set :changes 0
    set :text "a \{ \[b\] \$c \"d\" \\ \u20ac\r\n-e \0 \\\n\x1a"
    set {:a name; [exit]} 1
    array set :hours {monday 9-17 {boxing day} closed}
    array set :empty {}
    :public object method greet {} {return hello}
    nx::Object create [self]::part {set :name wheel}
}

xotcl::Class create ::shop::Account -parameter {{balance 10} owner}
::shop::Account instproc deposit {-note amount:integer} {incr :balance $amount}
::shop::Account instforward push -objscope lappend log
::shop::Account proc kind {} {return account}
xotcl::Class create ::shop::Savings -superclass ::shop::Account -slots {
    xotcl::Attribute create rate -type integer -default 2
}
::shop::Savings instproc deposit {-note amount:integer} {expr {[next] + [my rate]}}
::shop::Savings create ::shop::savings -owner ::shop
::shop::savings trace add variable owner write {::apply {args {set ::written 1}}}
unset ::constructed
nsf::proc -ad ::shop::cents {-round:boolean amount:integer} {list $round_p $amount}

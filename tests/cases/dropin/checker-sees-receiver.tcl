# One level above a value checker is the object whose method is being called, not the sender of the message.
# tclint-disable command-args
package require nx
nx::Slot method type=affordable {name value} {
    set account [uplevel 1 ::nx::self]
    if {$value > [$account cget -limit]} {error "$name $value is over the limit of $account"}
}
nx::Class create Account {
    :property limit
    :public method pay {amount:affordable} {return "[self] paid $amount"}
    :public method ask {other amount} {$other pay $amount}
}
Account create small -limit 10
Account create large -limit 1000
foreach call {{small ask large 500} {large ask small 500} {small pay 5} {small pay 50}} {
    catch $call result
    puts "$call: $result"
}

# Objects with what only Tcl 9 has. serializer-format-2.tcl was made from them.

Object create rates
rates eval {
    set plain 1
    const limit "10 \{"
    array set table {vat 20}
    array default set table {no rate}
    array default set empty 0
}
Class create Unit -requireNamespace
namespace eval Unit {const base metre}

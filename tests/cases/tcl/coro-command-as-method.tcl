# A coroutine, or another command without objProc, can be a method.
package require XOTcl; namespace import ::xotcl::*
Object o -requireNamespace
coroutine ::o::gen apply {{} {while 1 {yield [incr i]}}}
::xotcl::alias o step ::o::gen
o forward early -earlybinding ::o::gen
foreach call {o::gen {o gen} {o step} {o early}} { catch {{*}$call} m; puts $m }

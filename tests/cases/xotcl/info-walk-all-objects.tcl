# Every object that allinstances lists answers the ordinary questions, as a browser would ask them.
package require XOTcl; namespace import ::xotcl::*
Class Note; Note n
foreach question {
  {info class} {info vars} {info procs} {info children} {info parent} {info precedence} class mixin filter
} {
  set refused {}
  foreach o [lsort [Object allinstances]] {
    if {[catch {$o {*}$question}]} { lappend refused $o }
  }
  puts "$question: {$refused}"
}

# A list of tasks in NX: typed properties, an ensemble of methods, and a mixin that keeps a log.
package require nx

nx::Class create Task {
    :property title:required
    :property {hours:integer 1}
    :variable done no

    :public method finish {} {set :done yes}
    :public method remaining {} {expr {${:done} ? 0 : ${:hours}}}
}

nx::Class create Plan {
    :variable tasks {}

    :public method "task add" {title {-hours:integer 1}} {
        dict set :tasks $title [Task new -childof [self] -title $title -hours $hours]
        return
    }
    :public method "task finish" title {[dict get ${:tasks} $title] finish}
    :public method remaining {} {
        return [tcl::mathop::+ {*}[lmap task [dict values ${:tasks}] {$task remaining}]]
    }
}

# A mixin's methods run before the object's own; "next" passes the call on.
nx::Class create Reporting {
    :public method "task finish" title {
        next
        puts "  finished '$title'; hours left: [:remaining]"
    }
}

Plan create move {
    :task add pack -hours 6
    :task add drive -hours 2
    :task add "hand in the keys"
}
puts "The move takes [move remaining] hours."

puts "With Reporting mixed in:"
move object mixins add Reporting
move task finish pack
move task finish drive

puts "Types are checked:"
catch {move task add unpack -hours many} message
puts "  $message"

move destroy
puts "The tasks went with their plan: [llength [Task info instances]] are left."

# nx::volatile: the option -volatile, which sends the message of that name.

package require nx

::nx::ObjectParameterSlot create ::nx::Object::slot::volatile -noarg true
::nx::Object::slot::volatile public object method value=get {object name} {
    ::nsf::object::property $object volatile
}

package provide nx::volatile 1.0

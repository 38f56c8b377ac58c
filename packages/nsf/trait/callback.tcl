# nx::trait::callback: commands and variable names of an object, for "after", "fileevent" and Tk.

package require nx::trait

::nx::Trait create ::nx::trait::callback {
    :public method callback {name args} {list [::nsf::self] $name {*}$args}

    :public method bindvar name {
        :require namespace
        return [::nsf::self]::$name
    }
}

package provide nx::trait::callback 1.0

# nx::pp: Tcl and NX source as highlighted HTML. See docs/nx-packages.md.

package require nx

namespace eval ::nx::highlight {
    variable styleSheet [join {
        {<style type='text/css'>}
        {pre.nx {color: #1f2328; padding-left: 0.75em;}}
        {table.nx {border-collapse: collapse;}}
        {.nx-linenr {color: #6e7781; border-right: 1px solid #d0d7de; padding-right: 0.5em;}}
        {.nx-keyword {color: #a0206f;}}
        {.nx-string {color: #1a7f37;}}
        {.nx-comment {color: #59636e; font-style: italic;}}
        {.nx-variable {color: #953800;}}
        {.nx-placeholder {color: #953800; font-style: italic;}}
        {</style>}
    } \n]

    variable keywords {
        after append apply array binary break catch cd chan clock close concat continue coroutine dict
        else elseif encoding eof error eval exec exit expr fblocked fconfigure fcopy file fileevent flush
        for foreach format gets glob global if incr info interp join lappend lassign lindex linsert list
        llength lmap load lrange lrepeat lreplace lreverse lsearch lset lsort namespace open package pid
        proc puts read regexp regsub rename return scan seek set socket source split string subst switch
        tailcall tell throw trace try unknown unset update uplevel upvar variable vwait while yield

        Class Object alias cget class configure create current destroy filters forward init method mixins
        my new next object private property protected public require self superclass superclasses
    }

    # Each token is one of these: an escape, a comment, a string, a variable, a word or a character.
    variable token {(?x)
        \\.
        | \#(?:[^\\\n]|\\.)*\n?
        | "(?:[^\\"]|\\.)*"
        | \$(?:\{[^\}]*\}|[\w:]+)
        | [^][\s{};"$\\\#][^][\s{};$\\]*
        | \s+
        | .
    }

    proc kind text {
        variable keywords
        switch -regexp -- $text {
            {^#} {return comment}
            {^".} {return string}
            {^\$.} {return variable}
            {^/\w.*/$} - {^\?.+\?$} {return placeholder}
        }
        if {[regsub {^(?:(?:::)?nx::|:)} $text {}] in $keywords} {return keyword}
    }

    proc html source {
        variable token
        set html ""
        foreach text [regexp -all -inline $token $source] {
            set quoted [string map {& &amp; < &lt; > &gt;} $text]
            set kind [kind $text]
            if {$kind ne ""} {set quoted "<span class='nx-$kind'>$quoted</span>"}
            append html $quoted
        }
        return $html
    }
}

::nx::Object create ::nx::pp {
    :public object method numbers block {
        set numbers ""
        foreach line [split $block \n] {append numbers [format %3d\n [incr number]]}
        return $numbers
    }

    :public object method render {{-linenumbers:boolean false} -noCSSClasses:switch block} {
        set html "<pre class='nx'>[::nx::highlight::html $block]</pre>"
        if {$linenumbers} {
            set html "<table class='nx'><tr><td class='nx-linenr'><pre>[:numbers $block]</pre></td><td\
                class='nx-body'>$html</td></tr></table>"
        }
        return $::nx::highlight::styleSheet\n$html
    }
}

package provide nx::pp 1.0

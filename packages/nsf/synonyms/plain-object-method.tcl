# nx::plain-object-method: "o method ..." for "o object method ...", on objects that are no classes.

source -encoding utf-8 [file join [file dirname [info script]] synonyms.tcl]
::nx::synonyms::define ::nx::Object {} plain-object-method

package provide nx::plain-object-method 1.0

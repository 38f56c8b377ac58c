# The faults of nsf that show in the text of a program. The quotations are from the rows of docs/languages.md.
#
# Each has two regular expressions: one for the step and, on a second line, its outcome; and one for the whole
# program up to there.

set faults [regsub -all -line {^\s*#.*} {
    # "most predefined methods are scripts", and a traced slot has one in its parameter.
    {[:,]initcmd.*::nsf::(directdispatch|var::)} {}
    {(syntax|parameters?|args) .*(create|new|configure)} -trace
    {syntax \S*a0} {a0 .*::nsf::current}
    {create o3 \{noteFrame -1|describe.*Abstract method} {}
    {C3 (create )?o3 [-a]} {noteFrame -1}
    {C3 o3} activelevel
    {( move|rename o\d) o} {destroy [^\n]*up(var|level)}
    {^o0 object variable[^\n]*\n.*\{trace} {}
    {^lsort \[o0 info methods -incontext} {guard[^\n]*info level}
    {^o0 object filters (methods|guard).*\{guard} {}
    {\{initialize ::nsf::__#} {}
    # "a checker or a slot may be asked more or less often".
    {-trace .*(\} \{(get|small) |small,convert)} {}
    {\{own } {-trace get}
    {\{(small|judge) } {convert,1..n|-x 1 -x 2}
    {^o0 object (property|variable)[^\n]*\n.*\{get } {}
    {^C\d parameter[^\n]*\n.*\{small } {}
    {\{set \S+ \w \S+\} \{set } {-trace \{?(get )?set}
    # "nsf logs some warnings that are absent here".
    {\{log Notice\} \{handler} {}
    # "after an error, a change can be half done".
    {^o\d object property .*\nerror|\{return\}\n2} {}
    # "some sound calls are refused".
    {dispatch .*\nerror .*unable to dispatch} unknown
    {catch \{\w+ delete (object )?(property|variable)} {-accessor private}
    # "nsf loses a result".
    {apparently disappeared|namespace "o\d" not found|cget -object-\w+\nok \{.*:mixinreg|\nok .*Guard error} {}
    {(destroy|rename|namespace delete).*\nok \{?done .*\{hook ::\w+::} {}
    {info methods|lookupmethods} {alias [^\n]*::typed.*nsf::proc[^\n]*::typed}
    {dealloc.*\nok done} {}
    {[am][034].*\nok \{?1} {returns (alpha|alnum|ascii|control|digit|double|false|graph|lower|[ptuwx]|space)}
    {parseargs.* args\} \{\s*[^\s\}]} {}
    {(definition|syntax|args|parameter) (::)?(space::)?typed} {nsf::proc -(checkalways|de\w+ )}
    {\{-x -x\}|:switch (::|[-Co])\w+\}} {}
    {-trace \{?(default|get set)} {-array o0 s|o0 s\(a\)}
    {definition \S*a[01].*nsf::proc|procsearch k0|describe.*\{m5 \{\}\}} {}
    {a0|a\*|lookup ?methods} {rename \S+ \{\}|a0 [^\n]*::typed.*nsf::proc|a0 [^\n]*::m3.*(method|proc) m3}
    {cget -default} {object property[^\n]*-configurable false}
    # "copy, move and the Serializer lose".
    { copy| move|erialize} {-de(precated|bug)|de(precated|bug) 1|-array o0 s \{\}|-default \{|trace add}
    { copy| move|erialize} {-onerror|configure -accessor|-accessor.*method::setter}
    {^eval \[o0 serialize\]\nok ::o0::(e|per-object-slot::\w)::} {}
    { copy| move} {upvar #?0|p here|nsf::proc ::o0|redefine-protected|class-only 1|setter [^\n]*:|s\(a\) here}
    { copy| move} {method \{e.*method e |alias [^\n]*::typed}
    erialize {method::setter|assertion|-precondition|alias (\S+ )*a0 |-trace|-guard|(callerself|dispatch) 1}
    erialize {namespace import|nsf::proc ::o0}
    {erialize -(target|objmap)} {forward a0 [^\n]*(list|%)}
    {catch restore\nok 1} {}
    {^restore\n} {Serializer all|(mixin|-superclass C2).*deepSerialize C0}
    restoreElsewhere restoreElsewhere.*restoreElsewhere
    # "-trace default replaces a value that configure has been given".
    {^(o0 configure|C1 create o0) -} {-trace \{?default}
    {\{default \S+ :} {}
    {\{default } {-trace \{?default.*o0 \w (set )?\d}
    # "a child that is called through its parent loses a message for an inherited ensemble".
    {k0 info class\nok \{\}} {}
    {k0 info class} {method \{info}
    {o0 k0 destroy} {destroy [^\n]*next}
    # "former methods and options can stay in use".
    {^rename ::nsf::classes} {o0 m0}
    {\me\M} {delete (object )?method \{e( c)?\}}
    {MetaSlot create ::Judge} {-class ::Judge}
    {^C1 create o0} {(parameter|Attribute).*VariableSlot mixins set}
    # "behind a filter, -local, -system and -intrinsic are forgotten".
    {-system :?m\d} {filter[^\n]* \{*f\d}
    {-local m0\}} {filter \{*f0.*private|private.*filter \{*f0}
    # "an alias for next acts for its sender, but behind a filter does nothing".
    {^o0 [am]0} {filter \{*f.*a0 ::nsf::next|a0 ::nsf::next.*filter \{*f}
    # "a filter ends when that is defined again".
    {^catch \{C0 [^\n]* f0 } {filter[^\n]* \{*f0}
    # "behind a filter, a missing method can be no error, and a result may go unchecked".
    {^o0 ::o1\n|^o0 a0\nok ::o0} {filter \{*f0}
    {^(o0 configure|C0 o3) -} {class-filter \{*f0}
    {forward a0 -returns} {filter \{?f}
    {filter \{?f} {forward a0 -returns}
    # "a submethod's next can fail if no further ensemble has it".
    {\nerror \{no such submethod\} .} {}
    # "in a submethod with a flag, or a parameter that has got no word, next with arguments reaches nothing".
    {method \{e[^\n]*(-x|optional|\{a 1\})[^\n]*next \{} {}
    # "in a submethod, current callingclass and the like count next as a caller".
    {^o0 (eval \{:.*)?e } {method \{e.*(nextmethod|(calling|active|:up)level).*\n.*(method|forward|alias) \{e}
    {^o0 (eval \{:.*)?e } {(method|forward|alias) \{e.*\n.*method \{e.*(nextmethod|(calling|active|:up)level)}
    # "info lookup methods -type alias leaves out a class's aliases for commands in C".
    {lookup ?methods[^\n]*-type alias|-type alias[^\n]*-closure} {}
    {-path a0} {alias [^\n]*a0 ::o}
    # "current calledclass names a private method that will not run", and the rest of that row.
    {\.f\d } {calledclass.*private|private.*calledclass}
    {^o0 (eval \{:.*)?e } {method e .*method \{e[^\n]*nextmethod|method \{e[^\n]*nextmethod.*method e }
    {activemixin|destroy|o0 a0} {activemixin.*mixins? |mixins? .*activemixin}
    {\{f0 } {activemixin.*mixins? |mixins? .*activemixin}
    {o0 k0 m0} {filter \{*f.*isnextcall|isnextcall.*filter \{*f}
    {directdispatch.*(nextmethod|self next)} {}
    {o1 ::o0::m0} nextmethod
    {f0 args[^\n]*eval[^\n]*(nextmethod|self next)} {}
    # "procsearch can name another method than the one that runs".
    {procsearch.* alias\}} {}
    # "behind a filter or a mixin, uplevel, upvar and info default can count its frames too".
    {up(level|var) [12] |default m0} {filter \{*f}
    {filter \{*f} {up(level|var) [12] |default m0}
    {(directdispatch|o0 eval).*(up(var|level)|instvar)} {mixin|filter}
    {^o0 a0} {filter \{*f.*a0 \S*::instvar|a0 \S*::instvar.*filter \{*f}
    {^o0 a0} {a0 \S*::instvar.*a0 \S*::m3|a0 \S*::m3.*a0 \S*::instvar}
    # "with keepcallerself or perobjectdispatch, current and info frame mix up the two objects".
    {o0 (k0|a0) m0|:k0 m0} {(noteFrame|frame|methodpath|uplevel).*(keepcallerself|perobjectdispatch) 1}
    -path {perobjectdispatch 1}
    {^o0 m4} {definitionnamespace.*:eval :m0}
    {::space.*o0 m0} {definitionnamespace.*objectsystem|objectsystem.*definitionnamespace}
    # "a slot's accessor goes on checking its first type, and a slot can show substdefault without a default".
    {slot::\w configure -type} {}
    {^o0 \w (set|add)} {:int\M.*configure -arg}
    {lookup [^\n]*\nok (\{\}|.*(/arg \.|:virtual))} {-substdefault|:substdefault( \}| ?\n)|-incremental \w:switch}
    {\nok .*substdefault} {-substdefault|:substdefault( \}| ?\n)|unset -nocomplain :default}
    # "properties are accepted and ignored if the program has made the class's child slot itself".
    {create C\d::slot::\w.*\{missing} {}
    # "whether XOTcl's accessor heeds a refined slot depends on how that was made".
    {^C\d parameter} {VariableSlot mixins set(?!.*mixins clear)}
    { copy|erialize} {(parameter|Attribute).*slot::\w (object mixins|public object method value=)}
    # "an alias for a procedure ignores -debug and -deprecated".
    {alias -de\w+ a0 .*::(m3|near|plain)|alias (-de\w+ )?a0 -returns} {}
    {property \S+ (-per-object )?a0 de} {alias [^\n]*a0 [^\n]*::(m\d|near|plain)}
    # "nsf::proc -deprecated drops a list of plain parameters", and the rest of that row.
    {nsf::proc -deprecated \S+ \{([ \w]|\{\w \w\})*\} \{} {}
    {syntax [^\n]*\nok \{/a/ \}} {}
    # "a setter that is called by its command name is refused until it has had a message".
    {a0 p( 1)?\nok} {(setter|parametercmd) .*a0 [^\n]*::eval|a0 [^\n]*::eval.*(setter|parametercmd) }
    # "a forwarder with -frame object shows its target %self as ::%self, and one with several %@ can misplace them".
    {forward .*a0 .*(-frame object|-objscope) \{?%|a0.*%@.*%@} {}
    # "a method that is defined again keeps its old assertions", and the rest of that row.
    {^(?!::nsf::method::create [^\n]*-precondition)[^\n]*(method|proc|create)[^\n]* m0 } {-precondition}
    {instproc m0 } {instproc m0 [^\n]*\} \{\{[^\n]*\n.*\n}
    {^rename \S*m0} {m0[^\n]*returns}
    {m0 \{\} \{\}} {redefine-protected 1}
    # "a hook such as init is not sent unless first the root class and then another has defined it".
    {^(K0 make )?t0\nok ::t0$} { (bare|begin) args}
} {}]

# This also compiles the expressions, before the process is forked.
foreach pattern $faults {regexp -- $pattern {}}

proc meetsFault {script outcome} {
    foreach {step program} $::faults {
        if {[regexp -- $step $script\n$outcome] && [regexp -- $program $::program]} {return 1}
    }
    return 0
}

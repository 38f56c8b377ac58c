//! What a body may do to objects when it runs: the variables that it sets, the methods that it defines
//! and the mixins that it adds. In doubt, it may.

use super::names::{Names, is_name_part};
use super::script::{Certainty, Script, array_of, is, is_among, is_self};
use crate::model::constructor;
use crate::tcl::parse::{self, Word};
use crate::tcl::{after_colon, split_name, tail_of};

/// What bodies do to one receiver.
#[derive(Default)]
pub struct Effects {
    /// Also those that they only test for, which somebody else may set.
    pub variables: Names,
    /// Also those that they only look for.
    pub methods: Names,
    /// The tails of mixins, superclasses and new classes.
    pub classes: Names,
    /// The messages that they send it.
    pub messages: Names,
}

impl Effects {
    pub fn take_in(&mut self, other: Effects, with_computed: bool) {
        self.variables.take_in(other.variables, with_computed);
        self.methods.take_in(other.methods, with_computed);
        self.classes.take_in(other.classes, with_computed);
        self.messages.take_in(other.messages, false);
    }
}

const SETTERS: &[&str] = &["set", "append", "lappend", "incr", "exists", "vwait", "myvar"];
const DEFINERS: &[&str] =
    &["proc", "method", "forward", "alias", "procsearch", "procs", "methods", "commands"];
const DECLARERS: &[&str] =
    &["property", "variable", "parameter", "parametercmd", "setter", "Attribute"];
const RELATIONS: &[&str] = &["mixin", "mixins", "superclass", "superclasses", "trait"];
const RELATION_VERBS: &[&str] = &["add", "set", "assign", "end", "delete", "get", "clear"];
/// Between the current object and a keyword, these leave it the receiver.
const QUALIFIERS: &[&str] =
    &["object", "public", "protected", "private", "require", "info", "lookup", "configure"];
/// Tcl's commands whose subcommands are called like methods.
const ENSEMBLES: &[&str] =
    &["array", "dict", "info", "file", "namespace", "string", "interp", "trace"];
/// The namespaces of the commands that have the object as their first argument.
const PRIMITIVES: &[&str] = &["nsf::var", "nsf::method", "xotcl"];
/// A longer word is a script or a text, and no list of names.
const LONGEST_LIST: usize = 200;

/// The last part of a word such as `::nsf::var::set`, `:set`, `-object-mixins` or `ad_instproc`.
fn keyword(word: &[u8]) -> &[u8] {
    const LONGEST: usize = 40;
    let word = if word.len() < LONGEST { word } else { b"" };
    let tail = word.rsplit(|byte| b":-".contains(byte)).next().unwrap_or_default();
    let tail = tail.strip_prefix(b"ad_").unwrap_or(tail);
    tail.strip_prefix(b"inst").filter(|rest| *rest != b"var").unwrap_or(tail)
}

/// The variables of the `instvar` messages to the current object, with their local names.
pub fn links<'t>(script: &Script<'t>) -> Vec<[&'t [u8]; 2]> {
    let linked = script.commands.iter().flat_map(|command| match &command.words[..] {
        _ if command.certainty == Certainty::Unknown => &[][..],
        [first, names @ ..] if is(first, ":instvar") => names,
        [first, second, names @ ..] if is_self(first) && is(second, "instvar") => names,
        _ => &[],
    });
    let pair = |word: &Word<'t>| {
        let names = parse::elements(word.literal?);
        Some([array_of(names.first()?), *names.last()?])
    };
    linked.filter_map(pair).collect()
}

/// The variable that the command does nothing but read, if that is one of the current object.
pub fn variable_read<'w, 't>(
    words: &'w [Word<'t>],
    has_colon: bool,
) -> Option<(&'w Word<'t>, &'t [u8])> {
    let written = |word: &Word<'t>| word.literal.unwrap_or(word.source);
    match words {
        [set, name] if has_colon && (is(set, "set") || is(set, "::set")) => {
            Some((name, after_colon(written(name))?))
        }
        [set, name] if has_colon && is(set, ":set") => Some((name, written(name))),
        [receiver, set, name] if is_self(receiver) && is(set, "set") => Some((name, written(name))),
        _ => None,
    }
}

/// Where the effects of one body go.
#[constructor(pub new(own, others))]
pub struct Observer<'e> {
    own: &'e mut Effects,
    /// For objects that may be any.
    others: &'e mut Effects,
    /// The same from words that may be no message at all. Only their literal names count.
    possible: Effects,
}

#[derive(Clone, Copy, PartialEq)]
enum Receiver {
    Own,
    Other,
    Possible,
}

impl Receiver {
    fn of(is_own: bool, is_message: bool) -> Receiver {
        match (is_own, is_message) {
            (true, _) => Receiver::Own,
            (_, true) => Receiver::Other,
            _ => Receiver::Possible,
        }
    }
}

/// Whether the word is computed, or a name that hardly anything but an object has.
fn looks_like_object(word: &Word) -> bool {
    let is_special =
        |name: &[u8]| tail_of(name) != name || name.first().is_some_and(u8::is_ascii_uppercase);
    word.literal.is_none_or(is_special) || is_self(word)
}

/// For a command such as `::nsf::var::set`, the keyword of the message that it amounts to.
fn primitive(command: &[u8]) -> Option<&[u8]> {
    let (namespace, tail) = split_name(command.strip_prefix(b"::").unwrap_or(command))?;
    match tail {
        _ if !is_among(namespace, PRIMITIVES) => None,
        b"setinstvar" => Some(b"set"),
        b"create" => Some(b"method"),
        _ => is_among(tail, &["set", "exists", "import", "alias", "forward", "setter"])
            .then_some(tail),
    }
}

impl Observer<'_> {
    fn of(&mut self, receiver: Receiver) -> &mut Effects {
        match receiver {
            Receiver::Own => self.own,
            Receiver::Other => self.others,
            Receiver::Possible => &mut self.possible,
        }
    }

    /// `:name` as an argument, and `$object::name`, may be set by any command.
    fn argument(&mut self, word: &Word, receiver: Receiver, may_compute: bool) {
        let text = word.source.strip_prefix(b"\"").unwrap_or(word.source);
        match word.literal {
            Some(list) if list.len() < LONGEST_LIST => {
                for name in list.split(u8::is_ascii_whitespace) {
                    match after_colon(name) {
                        Some(name) => self.of(receiver).variables.insert(array_of(name)),
                        None if tail_of(name) != name && receiver != Receiver::Possible => {
                            self.others.variables.insert(array_of(tail_of(name)))
                        }
                        None => {}
                    }
                }
            }
            Some(_) => {}
            None => match after_colon(text) {
                Some(name) if may_compute => self.of(receiver).variables.add_written(name),
                _ if text.iter().rposition(|&byte| byte == b':')
                    > text.iter().rposition(|&byte| byte == b']') =>
                {
                    let is_own = text.starts_with(b"[self]::") || text.starts_with(b"[current]::");
                    let name = tail_of(array_of(text));
                    let effects = self.of(if is_own { Receiver::Own } else { Receiver::Possible });
                    effects.variables.add_written(name);
                    effects.methods.add_written(name);
                }
                _ => {}
            },
        }
    }

    /// The keyword may stand anywhere, as it does behind `eval`, in `list` or among options.
    fn message(&mut self, keyword: &[u8], arguments: &[Word], receiver: Receiver) {
        let is_flag = |word: &&Word| word.source.starts_with(b"-");
        let mut named = arguments.iter().filter(|word| !is_flag(word));
        let (is_own, effects) = (receiver == Receiver::Own, self.of(receiver));
        match keyword {
            b"instvar" | b"import" if !is_own => {
                arguments.iter().for_each(|word| effects.variables.add(word))
            }
            b"instvar" | b"import" => {
                let computed =
                    arguments.iter().filter(|word| word.literal.is_none() || keyword == b"import");
                computed.for_each(|word| effects.variables.add(word))
            }
            b"array" | b"dict" => {
                arguments.get(1).into_iter().for_each(|word| effects.variables.add(word))
            }
            b"trace" => arguments.iter().take(3).for_each(|word| effects.variables.add(word)),
            b"eval" if is_own && arguments.iter().any(|word| word.literal.is_none()) => {
                effects.variables.compute_any();
                effects.methods.compute_any();
            }
            b"eval" | b"contains" => {
                let names =
                    arguments.iter().flat_map(|word| word.source.split(|byte| !is_name_part(byte)));
                let known =
                    if keyword == b"eval" { &mut effects.variables } else { &mut effects.methods };
                names.for_each(|name| known.insert(name));
            }
            b"class" if arguments.len() == 1 && (is_own || arguments[0].literal.is_some()) => {
                effects.classes.add_classes(&arguments[0])
            }
            b"set" if arguments.len() < 2 => {}
            _ if is_among(keyword, SETTERS) => {
                named.next().into_iter().for_each(|word| effects.variables.add(word))
            }
            _ if is_among(keyword, RELATIONS) => {
                let is_verb =
                    |word: &&Word| word.literal.is_some_and(|word| is_among(word, RELATION_VERBS));
                named
                    .find(|word| !is_verb(word))
                    .into_iter()
                    .for_each(|word| effects.classes.add_classes(word));
            }
            _ => {}
        }
        let mut named = arguments.iter().filter(|word| !is_flag(word));
        if is_among(keyword, DECLARERS) {
            for word in named.take(4) {
                effects.variables.add(word);
                effects.methods.add(word);
            }
        } else if is_among(keyword, DEFINERS) {
            named.next().into_iter().for_each(|word| effects.methods.add(word));
        } else if keyword == b"create" {
            named
                .next()
                .and_then(|word| word.literal)
                .into_iter()
                .for_each(|name| self.others.methods.insert(tail_of(name)));
        }
    }

    /// Looks for messages among the words. `is_here` unless they may run for another object.
    fn messages(&mut self, words: &[Word], is_here: bool) {
        let mut is_own = false;
        for (place, word) in words.iter().enumerate() {
            let (name, arguments) = (word.literal.unwrap_or_default(), &words[place + 1..]);
            let has_colon = after_colon(name).is_some_and(|name| !name.is_empty());
            is_own |= is_here && (has_colon && place < 2 || is_among(tail_of(name), &["myvar"]));
            if is_own {
                self.own.messages.insert(after_colon(name).unwrap_or(name));
            }
            let of_nx_var = (place == 1 && words[0].source.ends_with(b"nx::var")).then_some(name);
            if let (Some(keyword), [object, rest @ ..]) = (primitive(name).or(of_nx_var), arguments)
            {
                self.message(keyword, rest, Receiver::of(is_here && is_self(object), true));
            } else if place > 0 || is_own || has_colon || tail_of(name) == b"Attribute" {
                let is_near = place <= 3 || name.starts_with(b"-");
                let is_message = has_colon || is_near && looks_like_object(&words[0]);
                self.message(keyword(name), arguments, Receiver::of(is_own, is_message));
            }
            is_own = is_here && is_self(word) || is_own && is_among(keyword(name), QUALIFIERS);
        }
    }

    fn command(&mut self, words: &[Word], is_here: bool) {
        let head = words[0].literal.unwrap_or_default();
        let sets = is_among(head, SETTERS) || is_among(head, &["array", "dict"]);
        let is_question = is_among(tail_of(head), &["info", "unset"]);
        for word in &words[1..] {
            self.argument(word, Receiver::of(is_here, sets), !is_question);
        }
        match words {
            [_, eval, object, script @ ..]
                if head == b"namespace" && is(eval, "eval") && is_self(object) =>
            {
                self.message(b"eval", script, Receiver::of(is_here, true))
            }
            _ if !is_among(head, ENSEMBLES) => self.messages(words, is_here),
            _ => {}
        }
    }

    /// `passes_locals` tells whether a command may set its caller's variables.
    pub fn observe(&mut self, script: &Script, passes_locals: &dyn Fn(&[u8]) -> bool) {
        for command in script.commands.iter().filter(|it| variable_read(&it.words, true).is_none())
        {
            self.command(&command.words, command.certainty > Certainty::Unknown);
        }
        self.others.take_in(std::mem::take(&mut self.possible), false);
        self.linked_variables(script, passes_locals);
    }

    /// One that `instvar` links is set if its local name is any command's argument, or is never read.
    fn linked_variables(&mut self, script: &Script, passes_locals: &dyn Fn(&[u8]) -> bool) {
        let links = links(script);
        if links.is_empty() {
            return;
        }
        let mut written = Names::default();
        for words in script.commands.iter().map(|command| &command.words) {
            let is_pair = |[name, _]: &[&[u8]; 2]| name.as_ptr() == words[0].source.as_ptr();
            let is_link = links.iter().any(is_pair)
                || words.iter().take(2).any(|word| is(word, "instvar") || is(word, ":instvar"));
            let is_read = words.len() == 2 && is(&words[0], "set");
            let targets = words[1..]
                .iter()
                .filter(|word| !is_link && !is_read && word.source.len() < LONGEST_LIST);
            for word in targets {
                let names = word.literal.map_or(vec![word.source], |list| {
                    list.split(u8::is_ascii_whitespace).collect()
                });
                names.into_iter().for_each(|name| written.add_written(name));
            }
        }
        let head = |words: &[Word<'_>]| words[0].literal.is_some_and(passes_locals);
        let is_exposed = script.commands.iter().any(|command| head(&command.words));
        for [name, local] in links {
            if written.has(local) || !script.reads.iter().any(|(read, _)| *read == local) {
                self.own.variables.insert(name);
            } else if is_exposed {
                self.own.variables.compute(name);
            }
        }
    }
}

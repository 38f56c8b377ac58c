//! What a body may do to objects when it runs: the variables that it sets, the methods that it defines
//! and the mixins that it adds. In doubt, it may.

use super::script::{Certainty, Script, array_of, is, is_among, is_self};
use crate::model::constructor;
use crate::tcl::parse::{self, Word};
use crate::tcl::{after_colon, tail_of};
use rustc_hash::FxHashSet;

/// Names, some of which are computed.
#[derive(Default)]
pub struct Names {
    known: FxHashSet<Box<[u8]>>,
    /// What the computed ones begin with.
    beginnings: FxHashSet<Box<[u8]>>,
}

pub fn is_name_part(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii()
}

impl Names {
    pub fn insert(&mut self, name: &[u8]) {
        if !self.has(name) {
            self.known.insert(name.into());
        }
    }

    /// `text` is a word as it is written, or its end.
    fn add_written(&mut self, text: &[u8]) {
        let text = text.strip_prefix(b"\"").or(text.strip_prefix(b"{*}")).unwrap_or(text);
        match text.iter().position(|byte| b"$[(:\"".contains(byte)) {
            Some(end) if b"$[".contains(&text[end]) => {
                _ = self.beginnings.insert(text[..end].into())
            }
            end => self.insert(&text[..end.unwrap_or(text.len())]),
        }
    }

    /// A literal word may be a list of names, each with its options and its default.
    fn add(&mut self, word: &Word) {
        let Some(list) = word.literal else { return self.add_written(word.source) };
        self.insert(list);
        let firsts = parse::elements(list)
            .into_iter()
            .flat_map(|entry| parse::elements(entry).into_iter().next());
        firsts.for_each(|name| self.add_written(name));
    }

    pub fn has(&self, name: &[u8]) -> bool {
        self.known.contains(name)
    }

    pub fn may_compute(&self, name: &[u8]) -> bool {
        (0..=name.len()).any(|end| self.beginnings.contains(&name[..end]))
    }

    pub fn computes_any(&self) -> bool {
        self.beginnings.contains(&b""[..])
    }

    pub fn compute_any(&mut self) {
        self.beginnings.insert(Box::default());
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.known.iter().map(|name| &**name)
    }

    pub fn take_in(&mut self, other: Names, with_computed: bool) {
        self.known.extend(other.known);
        self.beginnings.extend(other.beginnings.into_iter().filter(|_| with_computed));
    }
}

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

const SETTERS: &[&str] =
    &["set", "append", "lappend", "incr", "exists", "vwait", "myvar", "variable"];
const DEFINERS: &[&str] =
    &["proc", "method", "forward", "alias", "procsearch", "procs", "methods", "commands"];
const DECLARERS: &[&str] =
    &["property", "variable", "parameter", "parametercmd", "setter", "Attribute"];
const RELATIONS: &[&str] = &["mixin", "mixins", "superclass", "superclasses", "trait"];
const RELATION_VERBS: &[&str] = &["add", "set", "assign", "end", "delete", "get", "clear"];

/// The last part of a word such as `::nsf::var::set`, `:set`, `-object-mixins` or `ad_instproc`.
fn keyword(word: &[u8]) -> &[u8] {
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
            Some(list) if list.len() < 200 => {
                for name in list.split(u8::is_ascii_whitespace) {
                    match after_colon(name) {
                        Some(name) => self.of(receiver).variables.insert(array_of(name)),
                        None if tail_of(name) != name => {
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
            b"eval" => {
                let names =
                    arguments.iter().flat_map(|word| word.source.split(|byte| !is_name_part(byte)));
                names.for_each(|name| effects.variables.insert(name));
            }
            b"class" if arguments.len() == 1 && (is_own || arguments[0].literal.is_some()) => {
                effects.classes.add_class(&arguments[0])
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
                    .for_each(|word| effects.classes.add_class(word));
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

    fn command(&mut self, words: &[Word], certainty: Certainty) {
        let is_here = certainty > Certainty::Unknown;
        if variable_read(words, true).is_some() {
            return;
        }
        let head = words[0].literal.unwrap_or_default();
        let is_question = is_among(tail_of(head), &["info", "unset"]);
        let receiver = |is_own, is_message| match (is_own, is_message) {
            (true, _) => Receiver::Own,
            (_, true) => Receiver::Other,
            _ => Receiver::Possible,
        };
        let sets = is_among(head, SETTERS) || is_among(head, &["array", "dict"]);
        words[1..]
            .iter()
            .for_each(|word| self.argument(word, receiver(is_here, sets), !is_question));
        let is_tcl = is_among(
            head,
            &["array", "dict", "info", "file", "namespace", "string", "interp", "trace"],
        );
        let mut is_own = false;
        for (place, word) in words.iter().enumerate().filter(|_| !is_tcl) {
            let Some(name) = word.literal.filter(|name| name.len() < 40) else {
                is_own = is_here && is_self(word);
                continue;
            };
            let is_colon = after_colon(name).is_some_and(|name| !name.is_empty());
            is_own |= is_here && is_colon && place < 2;
            if is_own {
                self.own.messages.insert(after_colon(name).unwrap_or(name));
            }
            let arguments = &words[place + 1..];
            // The primitives, such as `::nsf::var::set`, have the object as their first argument.
            let is_primitive =
                name.windows(5).any(|run| run == b"var::" || run == b"hod::" || run == b"tcl::")
                    || place == 1 && tail_of(head) == b"var";
            match (is_primitive, arguments) {
                (true, [object, rest @ ..]) => {
                    let keyword = match keyword(name) {
                        b"setinstvar" => b"set",
                        b"create" => &b"method"[..],
                        other => other,
                    };
                    self.message(keyword, rest, receiver(is_here && is_self(object), true))
                }
                _ if place > 0
                    || is_colon
                    || is_among(tail_of(name), &["myvar", "Attribute", "variable"]) =>
                {
                    // Within three words of a receiver that is computed, or a name that only an object would have.
                    let is_object = words[0].literal.is_none_or(|name| {
                        tail_of(name) != name
                            || name.first().is_some_and(u8::is_ascii_uppercase)
                            || is_self(&words[0])
                    });
                    let is_message =
                        is_object && (place <= 3 || name.starts_with(b"-")) || is_colon;
                    self.message(keyword(name), arguments, receiver(is_own, is_message))
                }
                _ => {}
            }
            is_own = is_here && is_self(word)
                || is_own
                    && is_among(
                        keyword(name),
                        &[
                            "object",
                            "public",
                            "protected",
                            "private",
                            "require",
                            "info",
                            "lookup",
                            "configure",
                        ],
                    );
        }
    }

    /// `passes_locals` tells whether a command may set its caller's variables.
    pub fn observe(&mut self, script: &Script, passes_locals: &dyn Fn(&[u8]) -> bool) {
        script.commands.iter().for_each(|command| self.command(&command.words, command.certainty));
        let Effects { variables, methods, classes, .. } = std::mem::take(&mut self.possible);
        self.others.variables.take_in(variables, false);
        self.others.methods.take_in(methods, false);
        self.others.classes.take_in(classes, false);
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
            let targets =
                words[1..].iter().filter(|word| !is_link && !is_read && word.source.len() < 200);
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
                self.own.variables.beginnings.insert(name.into());
            }
        }
    }
}

impl Names {
    fn add_class(&mut self, word: &Word) {
        let Some(list) = word.literal else { return self.compute_any() };
        let names = parse::elements(list).into_iter().flat_map(parse::elements);
        names.for_each(|name| self.insert(tail_of(name)));
    }
}

//! The commands that a body may run, however deeply they are nested in it.

use crate::tcl::parse::{self, Substitution, Word};
use crate::tcl::{after_colon, split_element, tail_of};

/// How sure it is that text runs as a part of the method.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Certainty {
    /// It may be data, or run for another object.
    Unknown,
    /// It reads like a script, and is the argument of a command that Tcl does not have.
    Probable,
    Sure,
}

pub struct Command<'t> {
    pub words: Vec<Word<'t>>,
    pub certainty: Certainty,
}

#[derive(Default)]
pub struct Script<'t> {
    pub commands: Vec<Command<'t>>,
    /// The names after `$`, without the keys of elements.
    pub reads: Vec<(&'t [u8], Certainty)>,
}

/// What a command is, by its name.
#[derive(PartialEq)]
pub enum Known {
    Nothing,
    /// One that takes no script for its caller's frame, unless [`script_words`] says so.
    TclOrClass,
    Other,
}

pub type Lookup<'l> = &'l dyn Fn(&[u8]) -> Known;

const DEEPEST: usize = 100;

/// Behind a word that ends in one of these, a script is for another object or a later time.
const SCRIPTS_FOR_OTHERS: [&str; 8] =
    ["create", "new", "eval", "method", "proc", "contains", "slots", "configure"];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Data,
    Script,
    Expression,
    Template,
    /// The patterns and bodies of `switch`.
    Cases,
    /// Behind `if 0`, which is a way to write a comment.
    Unused,
}

pub fn is(word: &Word, text: &str) -> bool {
    word.literal == Some(text.as_bytes())
}

pub fn is_among(word: &[u8], texts: &[&str]) -> bool {
    texts.iter().any(|text| text.as_bytes() == word)
}

/// A variable's name without the key of an element.
pub fn array_of(name: &[u8]) -> &[u8] {
    split_element(name).map_or(name, |(array, _)| array)
}

/// What `self` or `current` is asked for, if the word is that call and nothing else.
pub fn question_to_self<'t>(word: &Word<'t>) -> Option<&'t [u8]> {
    let call = word.source.strip_prefix(b"[")?.strip_suffix(b"]").filter(|call| call.len() < 40)?;
    let (command, question) = match parse::elements(call)[..] {
        [command] => (command, &b"object"[..]),
        [command, question] => (command, question),
        _ => return None,
    };
    is_among(tail_of(command), &["self", "current"]).then_some(question)
}

/// Whether the word stands for the current object, as a receiver or an argument.
pub fn is_self(word: &Word) -> bool {
    word.literal.is_some_and(|name| name == b":" || tail_of(name) == b"my")
        || question_to_self(word) == Some(b"object")
}

fn roles_in_if(words: &[Word], roles: &mut [Role]) {
    let (mut expected, mut is_off) = (Role::Expression, false);
    for (place, (word, role)) in words.iter().zip(roles).enumerate().skip(1) {
        match word.literal {
            Some(b"then") => {}
            Some(b"elseif") => expected = Role::Expression,
            Some(b"else") => expected = Role::Script,
            condition if expected == Role::Expression && place + 1 < words.len() => {
                is_off = condition.is_some_and(|text| is_among(text.trim_ascii(), &["0", "false"]));
                (*role, expected) = (Role::Expression, Role::Script);
            }
            _ => *role = if std::mem::take(&mut is_off) { Role::Unused } else { Role::Script },
        }
    }
}

fn roles_in_switch(words: &[Word], roles: &mut [Role]) {
    let mut subject = 1;
    while let Some(option @ [b'-', ..]) = words.get(subject).and_then(|word| word.literal) {
        subject += if option.ends_with(b"var") { 2 } else { 1 };
        if option == b"--" {
            break;
        }
    }
    match roles.get_mut(subject + 1..) {
        Some([cases]) => *cases = Role::Cases,
        Some(pairs) => pairs.iter_mut().skip(1).step_by(2).for_each(|body| *body = Role::Script),
        None => {}
    }
}

/// What Tcl's own commands do with their words.
fn script_words(words: &[Word]) -> Vec<Role> {
    let (mut roles, last) = (vec![Role::Data; words.len()], words.len() - 1);
    let Some(name) = words[0].literal.filter(|_| last > 0) else { return roles };
    let any = |texts| words[1].literal.is_some_and(|word| is_among(word, texts));
    match (name.strip_prefix(b"::").unwrap_or(name), &mut roles[1..]) {
        (b"if", _) => roles_in_if(words, &mut roles),
        (b"switch", _) => roles_in_switch(words, &mut roles),
        (b"while", [test, body]) => (*test, *body) = (Role::Expression, Role::Script),
        (b"for", all @ [_, _, _, _]) => {
            all.copy_from_slice(&[Role::Script, Role::Expression, Role::Script, Role::Script])
        }
        (b"foreach" | b"lmap", [_, _, .., body])
        | (b"catch" | b"time", [body, ..])
        | (b"eval", [body]) => *body = Role::Script,
        (b"dict", [_, _, .., body]) if any(&["for", "map", "with", "update"]) => {
            *body = Role::Script
        }
        (b"dict", [_, _, _, _, body]) if any(&["filter"]) && is(&words[3], "script") => {
            *body = Role::Script
        }
        (b"array", [_, _, _, body]) if any(&["for"]) => *body = Role::Script,
        (b"expr", all) => all.fill(Role::Expression),
        (b"subst", [template]) => *template = Role::Template,
        (b"subst", [_, template]) if any(&["-nobackslashes"]) => *template = Role::Template,
        (b"try", _) => {
            let mut place = 1;
            while place <= last {
                roles[place] = Role::Script;
                place += if words.get(place + 1).is_some_and(|word| is(word, "finally")) {
                    2
                } else {
                    4
                };
            }
        }
        _ => {}
    }
    roles
}

struct Reader<'t, 'l> {
    script: Script<'t>,
    known: Lookup<'l>,
    depth: usize,
}

impl<'t> Reader<'t, '_> {
    fn substitute(&mut self, all: &[Substitution<'t>], certainty: Certainty) {
        for substitution in all {
            match *substitution {
                Substitution::Variable(name) => self.script.reads.push((array_of(name), certainty)),
                Substitution::Script(text) => self.read(parse::commands(text), certainty),
            }
        }
    }

    fn may_run_scripts(&self, words: &[Word]) -> bool {
        let is_for_others =
            |word: &[u8]| SCRIPTS_FOR_OTHERS.iter().any(|end| word.ends_with(end.as_bytes()));
        words[0].literal.is_none_or(|name| (self.known)(name) != Known::TclOrClass)
            && !words.iter().take(4).filter_map(|word| word.literal).any(is_for_others)
    }

    /// Prose, HTML and SQL have lines that begin with no command.
    fn reads_like_script(&self, commands: &[Vec<Word>]) -> bool {
        let is_command = |name: &[u8]| {
            after_colon(name).is_some()
                || tail_of(name) != name
                || (self.known)(name) != Known::Nothing
        };
        commands.iter().all(|words| words[0].literal.is_none_or(is_command))
    }

    fn read(&mut self, commands: Vec<Vec<Word<'t>>>, certainty: Certainty) {
        if self.depth == DEEPEST {
            return;
        }
        self.depth += 1;
        for words in commands {
            for (word, role) in words.iter().zip(script_words(&words)) {
                self.substitute(&word.substitutions, certainty);
                let Some(text) = word.literal else {
                    // Such as a callback: "[self] set done 1".
                    if let [b'"', text @ .., b'"'] = word.source
                        && matches!(text, [b'[' | b'$', ..])
                        && certainty > Certainty::Unknown
                    {
                        self.read(parse::commands(text), Certainty::Unknown);
                    }
                    continue;
                };
                match role {
                    Role::Script if text != b"-" => self.read(parse::commands(text), certainty),
                    Role::Expression | Role::Template => {
                        let all = parse::substitutions_in(text, role == Role::Expression);
                        self.substitute(&all, certainty)
                    }
                    Role::Cases => {
                        let bodies = parse::elements(text).into_iter().skip(1).step_by(2);
                        bodies.for_each(|body| self.read(parse::commands(body), certainty))
                    }
                    Role::Data if text.len() < word.source.len() => {
                        let inner = parse::commands(text);
                        let is_probable = certainty > Certainty::Unknown
                            && word.source[0] == b'{'
                            && text.iter().any(|byte| b"\n$[".contains(byte))
                            && self.may_run_scripts(&words)
                            && self.reads_like_script(&inner);
                        self.read(
                            inner,
                            if is_probable { Certainty::Probable } else { Certainty::Unknown },
                        )
                    }
                    _ => {}
                }
            }
            self.script.commands.push(Command { words, certainty });
        }
        self.depth -= 1;
    }
}

impl<'t> Script<'t> {
    pub fn read(body: &'t [u8], known: Lookup, certainty: Certainty) -> Script<'t> {
        let mut reader = Reader { script: Script::default(), known, depth: 0 };
        if parse::is_safe_to_parse(body) {
            reader.read(parse::commands(body), certainty);
        }
        reader.script
    }
}

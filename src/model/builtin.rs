//! Built-ins: their declarations, and a call of one.

use super::{Object, Role, World};
use crate::params::{Args, Context, Param, Signature, Type, switch_value};
use crate::tcl::{Interp, Nr, Obj, Res};
use std::cell::OnceCell;
use std::rc::Rc;

/// The function behind a built-in. The `…Nr` kinds schedule work, so scripts under them can yield.
#[derive(Clone, Copy)]
pub enum Run {
    Method(fn(&Rc<Object>, &Args) -> Res<Obj>),
    MethodNr(for<'c> fn(Nr<'c>, Rc<Object>, &Args<'c>) -> Res),
    Command(fn(&Rc<World>, &Args) -> Res<Obj>),
    CommandNr(for<'c> fn(Nr<'c>, &Rc<World>, &Args<'c>) -> Res),
    /// A command, such as an `info` option, whose first word, which is not in the signature, names an object.
    Query(fn(&Rc<Object>, &Args) -> Res<Obj>),
    /// A command or a method whose signature is in the typed notation.
    Typed(fn(&Given) -> Res<Obj>),
    TypedNr(Function),
    Declared(Function),
}

pub type Function = for<'c> fn(Nr<'c>, &Given<'c, '_>) -> Res;

/// Where a built-in gets the object that it works on.
#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    None,
    OfMessage,
    /// Its first word, which is not in the signature, names it.
    FirstWord,
}

/// The declaration of a built-in. It feeds argument parsing, errors and introspection.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    /// In the notation of method parameters.
    pub signature: &'static str,
    pub run: Run,
    /// XOTcl 1.6's wording for wrong arguments, where it has the built-in.
    pub usage: Option<&'static str>,
    pub classes_only: bool,
    pub receiver: Receiver,
    pub role: Role,
    /// Tells whether a message, with its receiver, is meant for the method that this one hides.
    pub declines: Option<Declines>,
    /// If it counts as a proc: the body that introspection shows.
    pub script: Option<&'static str>,
}

pub type Declines = fn(&Rc<Object>, &[Obj]) -> bool;

impl Builtin {
    pub const fn new(name: &'static str, signature: &'static str, run: Run) -> Builtin {
        Builtin {
            name,
            signature,
            run,
            usage: None,
            classes_only: false,
            receiver: match run {
                Run::Method(_) | Run::MethodNr(_) => Receiver::OfMessage,
                Run::Query(_) => Receiver::FirstWord,
                _ => Receiver::None,
            },
            role: Role::Other,
            declines: None,
            script: None,
        }
    }

    /// For `method!` and its kin.
    pub const fn declared(
        name: &'static str,
        signature: &'static str,
        receiver: Receiver,
        run: Function,
    ) -> Builtin {
        Builtin { receiver, ..Builtin::new(name, signature, Run::Declared(run)) }
    }

    pub const fn usage(self, usage: &'static str) -> Builtin {
        Builtin { usage: Some(usage), ..self }
    }

    pub const fn role(self, role: Role) -> Builtin {
        Builtin { role, ..self }
    }

    pub const fn scripted(self, body: &'static str) -> Builtin {
        Builtin { script: Some(body), ..self }
    }

    pub fn is_method(&self) -> bool {
        self.receiver == Receiver::OfMessage
    }

    pub const fn for_objects(self) -> Builtin {
        Builtin { receiver: Receiver::OfMessage, ..self }
    }

    pub const fn for_classes(self) -> Builtin {
        Builtin { classes_only: true, ..self }
    }
}

/// A built-in in one interpreter.
pub struct Native {
    pub builtin: &'static Builtin,
    pub world: Rc<World>,
    /// The namespace of its command.
    pub family: &'static str,
    /// Whether its signature is in the typed notation.
    pub typed: bool,
    signature: OnceCell<Signature>,
}

impl Native {
    pub fn new(
        world: &Rc<World>,
        family: &'static str,
        builtin: &'static Builtin,
        typed: bool,
    ) -> Native {
        let is_declared = matches!(builtin.run, Run::Declared(_));
        assert!(
            is_declared || typed == matches!(builtin.run, Run::Typed(_) | Run::TypedNr(_)),
            "{}",
            builtin.name
        );
        Native { builtin, family, typed, world: world.clone(), signature: OnceCell::new() }
    }

    #[inline]
    pub fn signature(&self) -> &Signature {
        self.signature.get_or_init(|| match self.typed {
            true => Signature::declared(self.world.interp, self.builtin.signature),
            false => parse_declaration(self.world.interp, self.builtin.signature),
        })
    }
}

fn parse_declaration(interp: Interp, declaration: &str) -> Signature {
    let entries = Obj::new(declaration).elements(interp);
    entries
        .and_then(|entries| Signature::parse(interp, &entries, Context::Method, &|_| false))
        .expect("built-ins are declared correctly")
}

/// The most parameters that such a built-in can have.
pub const MOST_PARAMETERS: usize = 12;

/// Arguments by the place of their parameter. A built-in checks their types as it takes them.
pub type Given<'c, 'n> = Invocation<'c, 'n>;

pub struct Invocation<'c, 'n> {
    pub native: &'n Native,
    pub receiver: Option<&'n Rc<Object>>,
    /// The name under which it was called: several words for a submethod.
    pub path: &'c [Obj],
    pub words: &'c [Obj],
    pub places: [u32; MOST_PARAMETERS],
}

impl<'c, 'n> Invocation<'c, 'n> {
    #[inline]
    pub fn world(&self) -> &'n Rc<World> {
        &self.native.world
    }

    #[inline]
    pub fn interp(&self) -> Interp {
        self.native.world.interp
    }

    /// The receiver of a built-in method.
    #[inline]
    pub fn this(&self) -> &'n Rc<Object> {
        self.receiver.expect("a method has a receiver")
    }

    pub fn param(&self, parameter: usize) -> &'n Param {
        &self.native.signature().params[parameter]
    }

    /// A required argument.
    #[inline]
    pub fn get(&self, parameter: usize) -> &'c Obj {
        &self.words[self.places[parameter] as usize]
    }

    #[inline]
    pub fn optional(&self, parameter: usize) -> Option<&'c Obj> {
        self.words.get(self.places[parameter] as usize)
    }

    /// An argument that counts as absent if it is empty.
    pub fn filled(&self, parameter: usize) -> Option<&'c Obj> {
        self.optional(parameter).filter(|word| !word.is_empty())
    }

    /// What `args` took.
    #[inline]
    pub fn rest(&self, parameter: usize) -> &'c [Obj] {
        self.words.get(self.places[parameter] as usize..).unwrap_or_default()
    }

    /// The value after an `=` has been checked by the time the built-in runs.
    #[inline]
    pub fn switch(&self, parameter: usize) -> bool {
        self.optional(parameter).is_some_and(|word| {
            switch_value(word).is_none_or(|value| value.try_bool() == Some(true))
        })
    }

    pub fn boolean(&self, parameter: usize) -> Res<Option<bool>> {
        self.optional(parameter).map(|word| word.to_bool(self.interp())).transpose()
    }

    /// The word that was chosen for a parameter with `oneof=`, or the empty string.
    #[inline]
    pub fn choice(&self, parameter: usize) -> Res<&'static str> {
        self.optional(parameter).map_or(Ok(""), |word| self.choose(parameter, word))
    }

    fn choose(&self, parameter: usize, word: &Obj) -> Res<&'static str> {
        match &self.param(parameter).detail().kind {
            Type::Choice(words) => self.interp().choose(words[0], word, &words[1..]),
            _ => Ok(""),
        }
    }

    /// The empty result of a built-in that is run for its effect.
    pub fn done(&self) -> Res<Obj> {
        Ok(self.interp().empty())
    }

    pub fn answer(&self, truth: bool) -> Res<Obj> {
        Ok(self.interp().boolean(truth))
    }
}

//! The kinds of method, as data.

use super::{Object, Slot, World};
use crate::params::{Args, Context, Param, Signature};
use crate::tcl::{Command, Interp, Nr, Obj, Proc, Res};
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

/// The built-ins whose messages the system can skip when nothing overrides them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Other,
    /// A method that takes any arguments and has an empty body.
    Nothing,
    /// An accessor without constraints.
    Accessor,
    Alloc,
    Check,
    Cleanup,
    Configure,
    Create,
    Dealloc,
    Destroy,
    Exists,
    Info,
    InstDestroy,
    InstParameterCmd,
    InstProc,
    Instvar,
    ObjectParameter,
    Proc,
    Recreate,
    SearchDefaults,
    Set,
    /// An `info` option.
    Query,
}

/// The function behind a built-in. The `…Nr` kinds schedule work, so scripts under them can yield.
#[derive(Clone, Copy)]
pub enum Run {
    Method(fn(&Rc<Object>, &Args) -> Res<Obj>),
    MethodNr(for<'c> fn(Nr<'c>, Rc<Object>, &Args<'c>) -> Res),
    Command(fn(&Rc<World>, &Args) -> Res<Obj>),
    CommandNr(for<'c> fn(Nr<'c>, &Rc<World>, &Args<'c>) -> Res),
    /// An `info` option: a command whose first word, which is not in the signature, names an object.
    Query(fn(&Rc<Object>, &Args) -> Res<Obj>),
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
    pub role: Role,
}

impl Builtin {
    pub const fn new(name: &'static str, signature: &'static str, run: Run) -> Builtin {
        Builtin { name, signature, run, usage: None, classes_only: false, role: Role::Other }
    }

    pub const fn usage(self, usage: &'static str) -> Builtin {
        Builtin { usage: Some(usage), ..self }
    }

    pub const fn role(self, role: Role) -> Builtin {
        Builtin { role, ..self }
    }

    pub fn is_method(&self) -> bool {
        matches!(self.run, Run::Method(_) | Run::MethodNr(_))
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
    signature: OnceCell<Signature>,
}

impl Native {
    pub fn new(world: &Rc<World>, family: &'static str, builtin: &'static Builtin) -> Native {
        Native { builtin, family, world: world.clone(), signature: OnceCell::new() }
    }

    #[inline]
    pub fn signature(&self) -> &Signature {
        self.signature.get_or_init(|| parse_declaration(self.world.interp, self.builtin.signature))
    }
}

fn parse_declaration(interp: Interp, declaration: &str) -> Signature {
    let entries = Obj::new(declaration).elements(interp);
    entries
        .and_then(|entries| Signature::parse(interp, &entries, Context::Method, &|_| false))
        .expect("built-ins are declared correctly")
}

#[derive(Clone, Default)]
pub struct Conditions {
    pub pre: Option<Obj>,
    pub post: Option<Obj>,
}

pub struct Scripted {
    pub procedure: Proc,
    /// `None` if Tcl binds the arguments itself.
    pub signature: Option<Signature>,
    /// The parameters as they were written.
    pub parameters: Obj,
    pub conditions: Conditions,
    pub does_nothing: bool,
    /// Whether it is part of the library, whose frames do not count for resolving names.
    pub predefined: bool,
}

#[derive(Clone)]
pub struct Accessor {
    pub variable: Obj,
    /// The variable's constraints, if it has any.
    pub parameter: Option<Rc<Param>>,
}

pub struct Forward {
    /// The command, then its arguments, before substitution.
    pub template: Box<[Obj]>,
    pub default: Option<Obj>,
    pub method_prefix: Option<Obj>,
    pub objscope: bool,
    pub verbose: bool,
    /// The command that `-earlybinding` found.
    pub bound: Option<Command>,
}

pub struct Alias {
    pub target: Slot<Command>,
    /// Looked up once the target is gone.
    pub name: Obj,
    pub objscope: bool,
}

pub enum Body {
    Scripted(Scripted),
    Native(Rc<Native>),
    Accessor(Accessor),
    Forward(Rc<Forward>),
    Alias(Rc<Alias>),
    /// A command that plain Tcl, or the creation of a child object, put among the methods.
    Foreign(Command),
}

pub struct Method {
    pub body: Body,
    pub protected: Cell<bool>,
    /// The `static` property: it cannot be replaced or deleted.
    pub fixed: Cell<bool>,
    /// Tells filter registrations that the method exists. A redefinition inherits it.
    pub(super) lifeline: Slot<Rc<Cell<bool>>>,
}

impl Method {
    pub fn new(body: Body) -> Rc<Method> {
        Rc::new(Method {
            body,
            protected: Cell::new(false),
            fixed: Cell::new(false),
            lifeline: Slot::default(),
        })
    }

    /// The method behind a command that we made.
    pub fn behind(command: &Command) -> Option<Rc<Method>> {
        command.handler::<Method>().or_else(|| command.proc_owner::<Method>())
    }

    /// The method that any command stands for in a table of methods.
    pub fn of(command: Command) -> Rc<Method> {
        Method::behind(&command).unwrap_or_else(|| Method::new(Body::Foreign(command)))
    }

    pub fn scripted(&self) -> Option<&Scripted> {
        match &self.body {
            Body::Scripted(scripted) => Some(scripted),
            _ => None,
        }
    }

    pub fn role(&self) -> Role {
        match &self.body {
            Body::Native(native) => native.builtin.role,
            Body::Scripted(scripted) if scripted.does_nothing => Role::Nothing,
            Body::Accessor(Accessor { parameter: None, .. }) => Role::Accessor,
            _ => Role::Other,
        }
    }

    /// The word for this kind of method: the method that defines it, without `inst`.
    pub fn kind(&self) -> &'static str {
        match &self.body {
            Body::Scripted(_) => "proc",
            Body::Foreign(command) if Proc::of(&command.clone().origin()).is_some() => "proc",
            Body::Accessor(_) => "parametercmd",
            Body::Forward(_) => "forward",
            _ => "cmd",
        }
    }

    pub(super) fn lifeline(&self) -> Rc<Cell<bool>> {
        let lifeline = self.lifeline.get().unwrap_or_else(|| Rc::new(Cell::new(true)));
        self.lifeline.set(Some(lifeline.clone()));
        lifeline
    }

    /// To be called when its command is deleted.
    pub fn retire(&self) {
        self.lifeline.peek(|lifeline| lifeline.set(false));
    }
}

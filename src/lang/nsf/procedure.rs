//! `nsf::proc`: a command that binds arguments in the typed notation, in front of a real proc under
//! `::nsf::procs` that has one positional argument for each parameter.

mod deferred;

pub use deferred::defer;

use super::notation;
use super::notes::{report_call, report_deprecated, returning, watch_result};
use super::syntax::complain;
use crate::dispatch::arguments::filled;
use crate::dispatch::bind::{Binding, Callee};
use crate::dispatch::stack;
use crate::lang::common::no_such_command;
use crate::model::{Builtin, Method, Notes, Slot, World, command};
use crate::params::{LateSignature, Param, Signature, Type};
use crate::tcl::{
    self, Command, Handler, Interp, Namespace, Nr, Obj, Proc, ProcOwner, Res, split_name, text,
};
use smallvec::SmallVec;
use std::cell::Cell;
use std::rc::Rc;

pub const COMMANDS: &[Builtin] = &[command!(
    "proc",
    "-ad:switch -checkalways:switch -debug:switch -deprecated:switch procName arguments -returns \
     body",
    |world, ad, checkalways, debug, deprecated, name, arguments, returns, body| {
        let flags = Flags([ad, checkalways, debug, deprecated]);
        define(world, (flags, filled(returns)), name, [arguments, body])
    }
)];

const INNER_PROCS: &str = "::nsf::procs";

/// What nsf puts in front of a body whose parameters can be without a value.
const PROLOGUE: &str = "::nsf::__unset_unknown_args\n";

#[crate::model::constructor(new(world, signature, parameters, flags))]
pub struct Procedure {
    world: Rc<World>,
    pub signature: Rc<LateSignature>,
    /// As they were written.
    pub parameters: Obj,
    pub flags: Cell<Flags>,
    /// The constraint on the result.
    notes: Slot<Rc<Notes>>,
    inner: Slot<Rc<InnerProc>>,
}

/// The real proc. It runs in the namespace of the command in front of it.
struct InnerProc {
    procedure: Proc,
    name: Obj,
    command: Slot<Command>,
}

impl ProcOwner for InnerProc {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        nr.holding(this, |nr, this| this.procedure.enter_as_proc(nr, words, &[]))
    }

    fn deleted(&self) {
        self.command.take();
    }
}

/// Where the real procs of the commands in `home` are.
fn inner_namespace(interp: Interp, home: &Namespace) -> Res<Namespace> {
    interp.require_namespace(&text![INNER_PROCS, if home.is_global() { b"" } else { home.name() }])
}

impl InnerProc {
    /// One that is no command yet.
    fn new(
        interp: Interp,
        home: &Namespace,
        tail: &[u8],
        [formals, body]: [&Obj; 2],
    ) -> Res<Rc<InnerProc>> {
        let (name, formals) = (text![INNER_PROCS, home.qualify(tail)], formals.disposable());
        let procedure = Proc::new(interp, home.clone(), (&name, &formals, body), None, (None, 0))?;
        Ok(Rc::new(InnerProc { procedure, name, command: Slot::default() }))
    }

    fn create(
        interp: Interp,
        home: &Namespace,
        tail: &[u8],
        text: [&Obj; 2],
    ) -> Res<Rc<InnerProc>> {
        let inner = InnerProc::new(interp, home, tail, text)?;
        let namespace = inner_namespace(interp, home)?;
        inner.procedure.install(interp, &namespace, tail, inner.clone())?;
        inner.command.set(namespace.command(tail));
        Ok(inner)
    }

    fn delete(&self, interp: Interp) {
        self.command.get().inspect(|command| command.delete(interp));
    }
}

/// The words for the real proc, while they are put together.
struct Arguments {
    words: SmallVec<[Obj; 12]>,
    /// The places of the parameters without a value, for which a word stands in.
    absent: SmallVec<[usize; 12]>,
}

impl Arguments {
    /// Stands in for the parameters before `place` that have been passed over.
    #[inline]
    fn skip_to(&mut self, place: usize, no_value: &Obj) {
        while self.words.len() < place {
            self.absent.push(self.words.len());
            self.words.push(no_value.clone());
        }
    }

    #[inline]
    fn take(&mut self, place: usize, value: &Obj, no_value: &Obj) {
        self.skip_to(place, no_value);
        self.words.push(value.clone());
    }

    /// Runs `procedure` with these, in the place of those in `words`.
    #[inline]
    fn pass<'c>(&self, nr: Nr<'c>, procedure: &'c Proc, words: &[Obj]) -> Res {
        nr.holding_words([&words[..1], &self.words], |nr, held| {
            procedure.enter_as_proc(nr, held.words(), &self.absent)
        })
    }
}

impl Procedure {
    /// One that lacks its real proc.
    fn of(world: &Rc<World>, parts: &Parts) -> Rc<Procedure> {
        let (signature, parameters) = (parts.signature.clone(), parts.parameters.clone());
        let procedure = Procedure::new(world.clone(), signature, parameters, parts.flags.into());
        parts.returns.as_ref().inspect(|constraint| procedure.set_returns(constraint));
        Rc::new(procedure)
    }

    #[inline]
    fn bind(&self, words: &[Obj], arguments: &mut Arguments) -> Res {
        let (interp, signature): (_, &Signature) = (self.world.interp, &self.signature);
        let (name, words) = words.split_at(1);
        let mut binding = Binding::new(signature, words);
        if !binding.suffices(&self.world) {
            let reject = |why| complain(interp, (None, name), &signature.params, words, why);
            binding.complete(&self.world, Callee { receiver: None, reject: &reject })?;
        }
        let no_value = &super::state(&self.world).no_value;
        binding.for_each(interp, |place, value| arguments.take(place, value, no_value));
        arguments.skip_to(signature.params.len(), no_value);
        // The proc has an `args` of its own.
        if signature.takes_rest() {
            let rest = arguments.words.pop().map(|rest| rest.elements(interp)).transpose()?;
            arguments.words.extend(rest.into_iter().flatten());
        }
        Ok(())
    }

    /// Gets or sets the property `debug` or `deprecated`.
    pub fn flag(&self, property: &str, value: Option<bool>) -> Option<bool> {
        let Flags(mut all) = self.flags.get();
        let place = Flags::WORDS.iter().position(|word| word[1..] == *property)?;
        all[place] = value.unwrap_or(all[place]);
        self.flags.set(Flags(all));
        Some(all[place])
    }

    pub fn returns(&self) -> Option<Obj> {
        self.notes.get()?.returns.clone()
    }

    /// An empty constraint is none.
    pub fn set_returns(&self, constraint: &Obj) {
        self.notes.set(filled(Some(constraint)).map(returning));
    }

    pub fn body(&self) -> Obj {
        self.inner.get().map_or_else(|| Obj::new(""), |inner| inner.procedure.body())
    }

    fn body_with_prologue(&self) -> Obj {
        let may_be_unset =
            |param: &Param| !param.required && param.default.is_none() && !param.rest;
        let has_prologue = self.signature.params.iter().any(may_be_unset);
        text![if has_prologue { PROLOGUE } else { "" }, self.body()]
    }

    /// The plain proc that a script has put in the place of the real one, with its name.
    pub fn substitute(&self) -> Option<(Obj, Proc)> {
        let inner = self.inner.get().filter(|inner| !inner.command.is_set())?;
        Some((inner.name.clone(), Proc::of(&self.world.interp.find_command(&inner.name)?)?))
    }

    pub fn formals(&self) -> Obj {
        let of_proc = self.inner.get().map(|inner| inner.procedure.formals_list());
        of_proc.unwrap_or_else(|| self.signature.formals())
    }

    /// The parameters as they must be written to mean the same in `namespace`, or anywhere. A
    /// relative class belongs to the namespace that has defined the procedure.
    pub fn parameters_for(&self, namespace: Option<&Namespace>) -> Obj {
        let has_class = |text: &[u8]| text.windows(5).any(|run| run == b"type=");
        let entries = self.parameters.with_text(has_class).then(|| self.parameters.try_elements());
        let Some(entries) = entries.flatten() else { return self.parameters.clone() };
        let pinned = entries.iter().zip(&self.signature.params).map(|(entry, param)| {
            notation::with_class(entry, param, namespace).unwrap_or_else(|| entry.clone())
        });
        let pinned: Vec<_> = pinned.collect();
        if pinned == entries { self.parameters.clone() } else { Obj::list(&pinned) }
    }

    /// The command that would make it again.
    pub fn definition(&self, name: Obj) -> Obj {
        let parameters = Obj::list(&self.parameters.try_elements().unwrap_or_default());
        let words = self.flags.get().words().chain([name, parameters]);
        let returns = self.returns().into_iter().flat_map(|spec| [Obj::new("-returns"), spec]);
        [Obj::new("::nsf::proc")]
            .into_iter()
            .chain(words)
            .chain(returns)
            .chain([self.body()])
            .collect()
    }
}

impl Handler for Procedure {
    const IS_DEFERRABLE: bool = true;

    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        let mut arguments = Arguments { words: SmallVec::new(), absent: SmallVec::new() };
        this.bind(words, &mut arguments)?;
        let Flags([_, _, debug, deprecated]) = this.flags.get();
        if debug {
            let ended = this.inner.get().map_or(words[0].clone(), |one| one.name.clone());
            report_call(nr, &this.world, [nr.interp.empty(), words[0].clone(), ended], &words[1..]);
        }
        if deprecated {
            report_deprecated(&this.world, "proc", [words[0].clone(), nr.interp.empty()]);
        }
        let inner = this.inner.get().ok_or_else(|| nr.interp.deleted_command())?;
        if let Some(notes) = this.notes.get() {
            watch_result(nr, &this.world, (notes, None), || inner.procedure.home().clone());
        }
        if inner.command.is_set() {
            return nr.holding(inner, |nr, inner| arguments.pass(nr, &inner.procedure, words));
        }
        nr.holding(replacement(nr.interp, &inner.name)?, |nr, other| {
            arguments.pass(nr, other, words)
        })
    }

    fn deleted(this: Rc<Self>) {
        this.inner.take().inspect(|inner| inner.delete(this.world.interp));
    }
}

/// What a script has put in the place of the real proc.
#[cold]
fn replacement(interp: Interp, name: &Obj) -> Res<Proc> {
    let command = interp.find_command(name).ok_or_else(|| no_such_command(interp, name))?;
    Proc::of(&command)
        .ok_or_else(|| interp.fail("LOOKUP COMMAND", text!["command '", name, "' is not a proc"]))
}

/// The switches of `nsf::proc`.
#[derive(Clone, Copy, Default)]
pub struct Flags([bool; 4]);

impl Flags {
    const WORDS: [&str; 4] = ["-ad", "-checkalways", "-debug", "-deprecated"];

    pub fn parse(list: &Obj) -> Option<Flags> {
        let mut flags = Flags::default();
        for word in list.try_elements()? {
            flags.0[Flags::WORDS.iter().position(|known| word.is(known))?] = true;
        }
        Some(flags)
    }

    pub fn checks_always(self) -> bool {
        self.0[1]
    }

    /// What the flags do to a signature.
    pub fn amendment(self) -> fn(&mut Signature, Interp) {
        if self.0[0] { follow_openacs } else { |_, _| () }
    }

    pub fn words(self) -> impl Iterator<Item = Obj> {
        Flags::WORDS.into_iter().zip(self.0).filter(|(_, on)| *on).map(|(word, _)| Obj::new(word))
    }
}

/// Makes each `-f:boolean` a switch whose variable is `f_p`.
fn follow_openacs(signature: &mut Signature, interp: Interp) {
    for param in signature.params.iter_mut().filter(|param| param.flag.is_some()) {
        if param.detail().kind == Type::Boolean && !param.detail().many {
            (param.name, param.switch, param.required) = (text![param.name, "_p"], true, false);
            param.default.get_or_insert_with(|| interp.boolean(false));
            param.detail_mut().always_true = true;
        }
    }
}

/// The outermost namespace that would have to be made for `absolute` to exist.
fn first_missing(interp: Interp, absolute: &[u8]) -> Option<Obj> {
    let name = text![absolute, "::"];
    if interp.find_namespace(&name).is_some() {
        return None;
    }
    split_name(absolute).and_then(|(outer, _)| first_missing(interp, outer)).or(Some(name))
}

/// The switches, and the constraint on the result.
type Options<'o> = (Flags, Option<&'o Obj>);

fn define(world: &Rc<World>, options: Options, name: &Obj, [parameters, body]: [&Obj; 2]) -> Res {
    let (interp, (Flags([_, _, debug, deprecated]), returns)) = (world.interp, options);
    if notation::is_plain(parameters) && !debug && !deprecated && returns.is_none() {
        return interp.command(&["::proc"], [name, parameters, body]).map(drop);
    }
    let current = stack::sending_namespace(interp);
    let Some((outer, tail)) = split_name(name.bytes()) else {
        return create(world, [&current, &current], name, options, [parameters, body]);
    };
    // Unlike `proc`, it makes the namespace; OpenACS relies on that.
    let outer = if name.is_absolute() { Obj::new(outer) } else { current.qualify(outer) };
    let made = first_missing(interp, outer.bytes());
    let home = interp.require_namespace(&text![outer, "::"])?;
    create(world, [&current, &home], &Obj::new(tail), options, [parameters, body]).inspect_err(
        |_| {
            if let Some(made) = made.and_then(|name| interp.find_namespace(&name)) {
                interp.preserving_result(|| made.delete());
            }
        },
    )
}

fn create(
    world: &Rc<World>,
    [definer, home]: [&Namespace; 2],
    tail: &Obj,
    (flags, returns): Options,
    [parameters, body]: [&Obj; 2],
) -> Res {
    let mut signature = notation::signature(world, definer, false, parameters)?;
    flags.amendment()(&mut signature, world.interp);
    let formals = signature.formals();
    let signature = LateSignature::new(flags.checks_always(), || signature);
    let ([tail, parameters, body], returns) =
        ([tail, parameters, body].map(Obj::clone), returns.cloned());
    install(world, home, &Parts { tail, flags, returns, signature, parameters, formals, body })
}

/// What an `nsf::proc` is made of.
pub struct Parts {
    pub tail: Obj,
    pub flags: Flags,
    pub returns: Option<Obj>,
    pub signature: Rc<LateSignature>,
    pub parameters: Obj,
    /// The signature's.
    pub formals: Obj,
    pub body: Obj,
}

pub fn install(world: &Rc<World>, home: &Namespace, parts: &Parts) -> Res {
    let (interp, tail, procedure) = (world.interp, parts.tail.bytes(), Procedure::of(world, parts));
    // The command that this one replaces takes its own real proc with it.
    let command = home.create_command(interp, tail, procedure.clone())?;
    let inner = InnerProc::create(interp, home, tail, [&parts.formals, &parts.body])
        .inspect_err(|_| interp.preserving_result(|| command.delete(interp)))?;
    procedure.inner.set(Some(inner));
    Ok(())
}

/// The real proc follows a `rename`, which is then left to Tcl.
pub fn on_rename(interp: Interp, command: &Command, new_name: &Obj) -> Option<Res> {
    let procedure =
        command.handler::<Procedure>().filter(|_| !new_name.is_empty() && !command.is_deleted())?;
    let old = procedure.inner.get().filter(|old| old.command.is_set())?;
    let absolute = crate::lifecycle::qualify(&procedure.world, new_name);
    let (outer, tail) = split_name(absolute.bytes())?;
    if interp.find_command(&absolute).is_some() || tail.is_empty() {
        return None;
    }
    let shadow = text![INNER_PROCS, absolute];
    if interp.find_command(&shadow).is_some() {
        let message = text!["can't rename to \"", shadow, "\": command already exists"];
        return Some(Err(
            interp.fail_with(&Obj::new("TCL OPERATION RENAME TARGET_EXISTS"), &message)
        ));
    }
    let moved = interp.require_namespace(&text![outer, "::"]).and_then(|home| {
        InnerProc::create(
            interp,
            &home,
            tail,
            [&old.procedure.formals_list(), &old.procedure.body()],
        )
    });
    match moved {
        Ok(moved) => procedure.inner.set(Some(moved)),
        Err(code) => return Some(Err(code)),
    }
    old.delete(interp);
    None
}

/// As in nsf, Tcl's `info body` shows the body of an `nsf::proc`, and `info procs` lists no method.
pub(super) fn extend_info(interp: Interp) {
    tcl::intercept(interp, "::tcl::info::procs", |interp, words, original| {
        let is_method = |name: &Obj| {
            let method =
                interp.find_command(&name.disposable()).and_then(|one| Method::behind(&one));
            method.as_ref().and_then(|one| one.scripted()?.procedure.lexicon()).is_some()
        };
        let names = original(words).and_then(|()| interp.result().elements(interp));
        let procs = names.map(|all| all.into_iter().filter(|name| !is_method(name)).collect());
        Some(procs.map(|procs| interp.set_result(&procs)))
    });
    tcl::intercept(interp, "::tcl::info::body", |interp, words, _| {
        let [_, name] = words else { return None };
        let mut command = interp.find_command(name)?.origin();
        if let Some(inner) = command.proc_owner::<InnerProc>() {
            command = interp.find_command(&Obj::new(&inner.name.bytes()[INNER_PROCS.len()..]))?;
        }
        let procedure = command.handler::<Procedure>()?;
        let substitute = procedure.substitute().map(|(_, substitute)| substitute.body());
        interp.set_result(&substitute.unwrap_or_else(|| procedure.body_with_prologue()));
        Some(Ok(()))
    });
}

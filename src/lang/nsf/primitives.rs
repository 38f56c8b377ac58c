//! The commands that send messages: the colon, `my`, `next`, `dispatch` and `directdispatch`.

use super::current_shortcut;
use super::unanswered::send_to_handle;
use super::wording::outside_method;
use crate::dispatch::arguments::{Answer, Argument};
use crate::dispatch::stack::{self, Call};
use crate::dispatch::{
    self, Kind, Mode, colon, plain_name, quick, run_native, script, send_inside, send_to_method,
};
use crate::lang::common::no_such_command;
use crate::model::{
    Body, Builtin, Flag, Invocation, Link, Method, Native, Object, Origin, Side, command,
    command_nr,
};
use crate::tcl::{Command, Compiler, Handler, Interp, Nr, Obj, Plan, Proc, Res, after_colon, text};
use std::rc::Rc;

pub const COMMANDS: &[Builtin] = &[
    command_nr!(
        "directdispatch",
        "object:object -frame:oneof=frame command args",
        |nr, call: &Invocation, object, frame, _, args| {
            direct_dispatch(nr, object, frame, message_in(call, args))
        }
    ),
    command_nr!(
        "dispatch",
        "object:object -intrinsic:switch -system:switch command args",
        |nr, call: &Invocation, object: Argument, intrinsic, system, _, args| {
            if intrinsic && system {
                let message = "flags '-intrinsic' and '-system' are mutual exclusive";
                return Err(nr.interp.fail("OPTION", message));
            }
            let start = Start::of(nr, [intrinsic, false, system])?;
            dispatch_command(nr, object.object()?, start, message_in(call, args))
        }
    ),
    command_nr!(
        "my",
        "-intrinsic:switch -local:switch -system:switch methodName args",
        |nr, call: &Invocation, intrinsic, local, system, _, args| {
            my(nr, [intrinsic, local, system], message_in(call, args))
        }
    ),
    command_nr!("next", "arguments:optional", |nr, _, arguments| match arguments {
        Some(list) => send_next(nr, Some(&list.few_elements(nr.interp)?)),
        None => send_next(nr, None),
    }),
    command!("self", "", |interp: Interp| current_object(interp)?.name().clone()),
    command_nr!("xotclnext", "args", |nr, _, args| xotcl_next(nr, args)),
];

/// The message that ends a call: `args`, and the name before them.
#[inline]
fn message_in<'c>(call: &Invocation<'c, '_>, args: &[Obj]) -> &'c [Obj] {
    &call.words[call.words.len() - args.len() - 1..]
}

/// Where the search for a method begins.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    First,
    /// Behind the mixins.
    Intrinsic,
    /// In the class or object that holds the sender's method.
    Local,
    /// In the root classes.
    System,
}

impl Start {
    fn of(nr: Nr, [intrinsic, local, system]: [bool; 3]) -> Res<Start> {
        Ok(match (intrinsic, local, system) {
            (false, false, false) => Start::First,
            (true, false, false) => Start::Intrinsic,
            (false, true, false) => Start::Local,
            (false, false, true) => Start::System,
            _ => {
                let message = "flags '-intrinsic', '-local' and '-system' are mutual exclusive";
                return Err(nr.interp.fail("OPTION", message));
            }
        })
    }
}

/// A message that may reach protected methods. `local` is the class for [`Start::Local`].
#[inline]
fn send_from<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    words: &'c [Obj],
    start: Start,
    local: Option<&Rc<Object>>,
) -> Res {
    if start == Start::First {
        let chain = object.chain(&words[0]);
        return send_inside(nr, object, chain, words, Mode::Inside);
    }
    let mode = if start == Start::Local { Mode::Local } else { Mode::Inside };
    send_pinned(nr, object, words, (start, mode), local)
}

/// Like [`send_from`], for a message that may not begin with the first method.
fn send_pinned<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    words: &'c [Obj],
    (start, mode): (Start, Mode),
    local: Option<&Rc<Object>>,
) -> Res {
    let name = &words[0];
    if name.is_absolute() {
        return send_to_handle(nr, object, words);
    }
    let is_local = |link: &Link| link.class.as_ref().map(Rc::as_ptr) == local.map(Rc::as_ptr);
    let fits = |link: &&Link| match start {
        Start::Local => is_local(link),
        _ if link.method.private.get() => false,
        Start::System => link.class.as_ref().is_some_and(|class| class.is(Flag::Root)),
        _ => !matches!(link.origin, Origin::Mixin),
    };
    let build = || {
        let candidates = object.candidates(name.bytes());
        // A method that was reached by its handle may belong to no class of the object.
        let outside = || {
            let method =
                local.filter(|_| start == Start::Local)?.method(Side::Instances, name.bytes())?;
            Some(Link { method, class: local.cloned(), guard: None, origin: Origin::Class })
        };
        let first = candidates.iter().find(fits).cloned().or_else(outside)?;
        Some(object.pin(name.bytes(), first, &candidates))
    };
    let choice = match local.filter(|_| start == Start::Local) {
        Some(class) => {
            let place = object.shape().order.iter().position(|other| Rc::ptr_eq(other, class));
            place.map(|place| place + 4)
        }
        None => Some(start as usize),
    };
    let chain = match choice {
        Some(choice) => object.pinned_chain(name, choice, build),
        None => build(),
    };
    match chain {
        Some(chain) => send_inside(nr, object, chain, words, mode),
        // The usual method runs, past mixins, or the object's private one. Private submethods are
        // for code that belongs to no class, unless they are the object's.
        None if start == Start::Local => {
            let chain = object.chain(name);
            let private = object.private_chain(name.bytes()).filter(|_| chain.filters == 0);
            let chain = private.unwrap_or(chain);
            if chain.targets().first().is_some_and(Link::is_mixin) {
                return send_pinned(nr, object, words, (Start::Intrinsic, Mode::Inside), None);
            }
            let is_own = chain.targets().first().is_some_and(|first| first.class.is_none());
            let mode = if is_own || local.is_none() { Mode::Local } else { Mode::Inside };
            send_inside(nr, object, chain, words, mode)
        }
        None => {
            send_inside(nr, object.clone(), object.pin_filters(name.bytes()), words, Mode::Inside)
        }
    }
}

pub fn send_to_system<'c>(nr: Nr<'c>, object: Rc<Object>, words: &'c [Obj]) -> Res {
    nr.boundary()?;
    send_from(nr, object, words, Start::System, None)
}

/// Stands for `:` and every `:name`.
pub struct ColonCommand;

impl Handler for ColonCommand {
    #[inline]
    fn call<'c>(_: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        let [word, arguments @ ..] = words else { unreachable!("a command has a name") };
        let name = after_colon(word.bytes()).filter(|name| !name.is_empty());
        nr.with_stack(|nr, stack| {
            let Some(call) = colon::sender(stack) else {
                return call_ordinary(nr, word, arguments);
            };
            if name.is_none() {
                return bare_colon(nr, call, arguments);
            }
            let object = Rc::clone(&call.record.object);
            let chain = object.flag_chain(word);
            if chain.has_unguarded {
                return dispatch::send_inside_inlined(nr, object, chain, words, Mode::Inside);
            }
            let plain = dispatch::words(&plain_name(word), arguments);
            nr.holding(plain, |nr, plain| send_from(nr, object, plain, Start::First, None))
        })
    }
}

impl Compiler for ColonCommand {
    type Owner = Method;

    fn compile(
        &self,
        sender: &Method,
        words: &[Obj],
        _: &mut dyn FnMut(&[u8]) -> u32,
    ) -> Option<Plan> {
        let (name, arguments) = words.split_first()?;
        quick::to_self(sender, after_colon(name.bytes())?, arguments).map(Plan::expression)
    }
}

impl Compiler for Native {
    type Owner = Method;

    fn compile(&self, _: &Method, words: &[Obj], _: &mut dyn FnMut(&[u8]) -> u32) -> Option<Plan> {
        let (_, arguments) = words.split_first()?;
        match arguments {
            [_, ..] if self.builtin.name != "current" => None,
            [option] => quick::about_call(arguments).or_else(|| current_shortcut(option)),
            _ => quick::about_call(arguments),
        }
        .map(Plan::expression)
    }
}

/// Tcl has cached the colon in a name that is now used outside a method.
#[cold]
fn call_ordinary<'c>(nr: Nr<'c>, word: &Obj, arguments: &'c [Obj]) -> Res {
    if after_colon(word.bytes()).is_none() {
        return nr.with_stack(|nr, stack| match stack::enclosing(stack) {
            Some(call) => bare_colon(nr, call, arguments),
            None => Err(outside_method(nr.interp, word)),
        });
    }
    let fresh = Obj::new(word.bytes());
    let command = nr.interp.find_command(&fresh).map(Command::origin);
    if command.and_then(|command| command.handler::<ColonCommand>()).is_some() {
        return Err(outside_method(nr.interp, &fresh));
    }
    nr.holding(dispatch::words(&fresh, arguments), |nr, words| nr.invoke(words))
}

#[inline(never)]
fn bare_colon<'c>(nr: Nr<'c>, call: Call<'c>, mut words: &'c [Obj]) -> Res {
    let mut flags = [false; 3];
    if words.is_empty() {
        return call.record.object.name().clone().give(nr.interp);
    }
    while let [word, rest @ ..] = words
        && word.may_start_with_dash()
        && let Some(place) =
            ["-intrinsic", "-local", "-system", "--"].iter().position(|flag| word.is(flag))
    {
        words = rest;
        let Some(flag) = flags.get_mut(place) else { break };
        *flag = true;
    }
    if words.is_empty() {
        let usage = "required argument 'methodName' is missing, should be:\n        \
                     : ?-intrinsic? ?-local? ?-system? /methodName/ ?/arg .../?";
        return Err(nr.interp.wrong_args(usage));
    }
    send_to_self(nr, call, flags, words)
}

#[inline]
fn send_to_self<'c>(nr: Nr<'c>, call: Call<'c>, flags: [bool; 3], words: &'c [Obj]) -> Res {
    // A script under `eval` has no class for `-local`.
    let is_script = |link: &&Link| matches!(&link.method.body, Body::Alias(alias) if alias.framed || alias.objscope);
    let local =
        call.record.link().filter(|link| !is_script(link)).and_then(|link| link.class.as_ref());
    send_from(nr, Rc::clone(&call.record.object), words, Start::of(nr, flags)?, local)
}

fn my<'c>(nr: Nr<'c>, flags: [bool; 3], words: &'c [Obj]) -> Res {
    nr.with_stack(|nr, stack| {
        let outside = || outside_method(nr.interp, &Obj::new("::nsf::my"));
        let call = stack::enclosing(stack).ok_or_else(outside)?;
        send_to_self(nr, call, flags, words)
    })
}

fn dispatch_command<'c>(nr: Nr<'c>, object: Rc<Object>, start: Start, words: &'c [Obj]) -> Res {
    let [name, arguments @ ..] = words else { unreachable!("the signature requires a name") };
    // As in nsf, a flag that `dispatch` does not have is blamed on the method behind it.
    if let [method, ..] = arguments
        && name.is("-local")
    {
        return Err(dispatch::no_such_method(&object, method));
    }
    if after_colon(name.bytes()).is_some_and(|plain| !plain.is_empty()) {
        let plain = dispatch::words(&plain_name(name), arguments);
        return nr.holding(plain, |nr, plain| dispatch_command(nr, object, start, plain));
    }
    let chain = object.chain(name);
    // The right to call the object's private method is not passed on by a filter or a mixin.
    let intercepts = |link: &Link| {
        link.is_filter() || start == Start::First && matches!(link.origin, Origin::Mixin)
    };
    if start != Start::System
        && let Some(private) = object.private_chain(name.bytes())
        && !chain.links.first().is_some_and(intercepts)
    {
        return send_inside(nr, object, private, words, Mode::System);
    }
    // `unknown` is asked only behind a filter.
    let mode = if chain.filters > 0 || name.is_absolute() { Mode::System } else { Mode::Unknown };
    match start {
        Start::First => send_inside(nr, object, chain, words, mode),
        _ => send_pinned(nr, object, words, (start, mode), None),
    }
}

fn direct_dispatch<'c>(nr: Nr<'c>, object: Rc<Object>, frame: &str, words: &'c [Obj]) -> Res {
    let [name, arguments @ ..] = words else { unreachable!("the signature requires a name") };
    let refuse = |message| Err(nr.interp.fail("LOOKUP COMMAND", message));
    if !name.bytes().starts_with(b":") {
        return refuse(text!["method name '", name, "' must be fully qualified"]);
    }
    let Some(command) = nr.interp.find_command(name).map(Command::origin) else {
        return Err(no_such_command(nr.interp, name));
    };
    let brings_frame = Proc::of(&command).is_some()
        || Method::behind(&command).is_some()
        || command.handler::<Object>().is_some();
    match (frame, command.handler::<Native>()) {
        ("object" | "method", _) if brings_frame => {
            refuse(text!["cannot use -frame object|method in dispatch for command '", name, "'"])
        }
        ("object", _) => match quick::in_scope(&object, &command, arguments) {
            Some(value) => value.give(nr.interp),
            None => script::enter_object(nr, &object, words).and_then(|()| nr.invoke(words)),
        },
        ("method", _) => {
            script::enter(nr, &object, words);
            nr.invoke(words)
        }
        (_, Some(native)) => run_native(nr, &native, Some(&object), words),
        _ if brings_frame => send_to_method(nr, object, Method::of(command), words),
        _ => nr.invoke(words),
    }
}

/// The object whose method, or a lambda in that, has called the running command.
#[inline]
pub fn current_object(interp: Interp) -> Res<Rc<Object>> {
    let object =
        interp.with_stack(|stack| Some(Rc::clone(&stack::enclosing(stack)?.record.object)));
    object.ok_or_else(|| outside_method(interp, &Obj::new("command")))
}

/// Passes the running message on: with its own arguments, unless there are others.
#[inline]
fn send_next<'c>(nr: Nr<'c>, arguments: Option<&[Obj]>) -> Res {
    nr.with_stack(|nr, stack| {
        let call = stack::visible(stack)
            .ok_or_else(|| nr.interp.fail("CONTEXT", "next: can't find self"))?;
        let root = if call.record.kind == Kind::Submethod { call.root() } else { call };
        let (whole, own) = (root.frame.words(), call.frame.words());
        match arguments {
            Some(arguments) if !own.is_empty() => {
                let path = &whole[..=whole.len() - own.len()];
                nr.holding_words([path, arguments], |nr, held| {
                    dispatch::next(nr, root, held.words())
                })
            }
            _ => dispatch::next(nr, root, whole),
        }
    })
}

#[inline]
pub fn xotcl_next(nr: Nr, arguments: &[Obj]) -> Res {
    match arguments {
        [] => send_next(nr, None),
        [only] if only.may_start_with_dash() && only.is("--noArgs") => send_next(nr, Some(&[])),
        arguments => send_next(nr, Some(arguments)),
    }
}

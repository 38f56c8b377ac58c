//! Running one link, whatever kind of method it holds.

use super::record::{Step, log_call};
use super::{
    Mark, Mode, Record, assertions, constrain, forward, profile, scripted, send, stack, variables,
};
use crate::model::{Accessor, Alias, Body, Chain, Method, Native, Object, Role, Run, Side};
use crate::params::{Args, Mismatch};
use crate::tcl::{Code, Command, Extension, FrameData, Interp, Nr, Obj, Proc, Res, text};
use std::rc::Rc;

/// Whether a call needs nothing but its method.
#[inline(always)]
pub(super) fn is_unhindered(object: &Object) -> bool {
    !(object.is_observed() | object.world.stack_floor.is_reached())
}

#[inline(always)]
pub(super) fn invoke<'c>(nr: Nr<'c>, step: Step, words: &'c [Obj]) -> Res {
    if !is_unhindered(&step.object) {
        observe(nr, &step, words)?;
    }
    let method = step.link().method.clone();
    run(nr, step, &method, words)
}

#[inline(never)]
fn observe<'c>(nr: Nr<'c>, step: &Step, words: &'c [Obj]) -> Res {
    if step.object.world.stack_floor.is_reached() {
        return Err(nr.interp.too_deep());
    }
    profile::watch(nr, step, words);
    if step.object.has_checks() { assertions::watch(nr, step, words) } else { Ok(()) }
}

/// Runs `method` on `object` as if it were its only one.
pub fn invoke_single<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    method: Rc<Method>,
    words: &'c [Obj],
) -> Res {
    let marks = Mark::Standalone as u16;
    invoke(
        nr,
        Step { object, chain: Chain::single(&words[0], method), previous: None, index: 0, marks },
        words,
    )
}

/// Runs `method`, which is that of `step`.
#[inline(always)]
pub(super) fn run<'c>(nr: Nr<'c>, step: Step, method: &Method, words: &'c [Obj]) -> Res {
    let first = step.previous.is_none().then_some(step.index);
    match &method.body {
        Body::Scripted(body) => scripted::run(nr, step, body, words),
        Body::Accessor(accessor) => {
            run_accessor(nr, (step.object, step.chain, first), accessor, words)
        }
        Body::Native(native) if native.builtin.role == Role::Query => {
            run_option(nr, step.spilled(), native, words)
        }
        Body::Native(native) => run_built_in(nr, (step.object, step.chain, first), native, words),
        Body::Forward(forward) => forward::run(nr, step.spilled(), forward, words),
        body => run_delegating(nr, step.spilled(), body, words),
    }
}

/// Built-ins have no record: `self` remains that of the sender. They keep the receiver, the chain,
/// and their place in it if the message started there.
type Recordless = (Rc<Object>, Rc<Chain>, Option<u32>);

#[inline(always)]
fn finish_recordless((object, chain, first): Recordless, result: Res) -> Res {
    if let (Err(Code::ERROR), Some(index)) = (result, first) {
        log_call(&object, &chain, index);
    }
    result
}

#[inline(always)]
fn run_accessor(nr: Nr, call: Recordless, accessor: &Accessor, words: &[Obj]) -> Res {
    let result = access(&call.0, accessor, &words[1..]).map(|value| nr.interp.set_result(&value));
    finish_recordless(call, result)
}

#[inline(always)]
fn run_built_in<'c>(nr: Nr<'c>, call: Recordless, native: &Native, words: &'c [Obj]) -> Res {
    nr.around(
        call,
        |(object, ..)| run_native(nr, native, Some(object), words),
        |call, _, result| finish_recordless(call, result),
    )
}

/// An option of `info` hides the method of that name, such as `class`, on the object that offers
/// it. A call that names no object to ask about is meant for that method.
#[inline(never)]
fn run_option<'c>(nr: Nr<'c>, mut step: Step, native: &Native, words: &'c [Obj]) -> Res {
    let asks_about = |word: &Obj| {
        let is_option =
            || words[0].is("info") && step.object.method(Side::Own, word.bytes()).is_some();
        word.bytes().starts_with(b"::") || native.world.find(word).is_some() && !is_option()
    };
    let (own, first) = (step.index, step.previous.is_none().then_some(step.index));
    // The library asks only through `info`: this is a slot that sets a relation.
    let from_library = || {
        let sender = stack::current(nr.interp).and_then(|(_, record)| record.link());
        sender.is_some_and(|link| link.method.is_stock() && link.method.scripted().is_some())
    };
    if !words.get(1).is_some_and(asks_about) || from_library() {
        step.index += 1;
        if send::select(&mut step, words)? {
            return invoke(nr, step, words);
        }
        step.index = own;
    }
    run_built_in(nr, (step.object, step.chain, first), native, words)
}

#[inline(never)]
fn run_delegating<'c>(nr: Nr<'c>, step: Step, body: &Body, words: &'c [Obj]) -> Res {
    match body {
        Body::Alias(alias) => {
            let target = resolve_alias(nr.interp, alias)?;
            run_command(nr, step, target, alias.objscope, words)
        }
        Body::Foreign(command) => {
            let origin = command.clone().origin();
            let stays_with_holder = |method: Rc<Method>| match &method.body {
                Body::Alias(alias) => alias.objscope,
                body => matches!(body, Body::Forward(_)),
            };
            // An import is a call by name, which does not change whom a forwarder works on.
            if Method::behind(&origin).is_some_and(stays_with_holder) {
                nr.enter_ghost(step.begin(), words);
                return origin.call(nr, words);
            }
            run_command(nr, step, origin, false, words)
        }
        _ => unreachable!("the other kinds have code of their own"),
    }
}

/// Opens the record of a call, which ends when all that is scheduled from now on is done.
#[inline]
fn begin<'c>(nr: Nr<'c>, step: Step) -> &'c Record {
    nr.hold_then(step.begin(), |record, _, result| Extension::finish(record, result))
}

#[inline(never)]
fn access(object: &Rc<Object>, accessor: &Accessor, arguments: &[Obj]) -> Res<Obj> {
    match (arguments, &accessor.parameter) {
        ([], _) => variables::get(object, &accessor.variable),
        ([value], None) => variables::set(object, &accessor.variable, value),
        ([value], Some(parameter)) => {
            variables::set(object, &accessor.variable, &constrain(&object.world, parameter, value)?)
        }
        _ => Err(object.world.interp.usage(object.name(), "parameter ?value?")),
    }
}

/// An alias follows its target through `rename`, and falls back to the original name.
pub(super) fn resolve_alias(interp: Interp, alias: &Alias) -> Res<Command> {
    if let Some(target) = alias.target.get().filter(Command::is_exposed) {
        return Ok(target);
    }
    alias.target.set(None);
    match interp.find_command(&alias.name) {
        Some(target) => Ok(target.origin()),
        None => Err(interp.fail(
            "LOOKUP COMMAND",
            text!["the target '", alias.name, "' of the alias no longer exists"],
        )),
    }
}

/// Runs any Tcl command as a method.
fn run_command<'c>(
    nr: Nr<'c>,
    mut step: Step,
    command: Command,
    objscope: bool,
    words: &'c [Obj],
) -> Res {
    if let Some(object) = command.handler::<Object>() {
        nr.boundary()?;
        return send::send_words(nr, object, &words[1..], Mode::Script);
    }
    if let Some(native) = command.handler::<Native>().filter(|_| !objscope) {
        return run_native(nr, &native, Some(&step.object), words);
    }
    if let Some(method) =
        Method::behind(&command).filter(|method| !matches!(method.body, Body::Foreign(_)))
    {
        if method.scripted().is_none() {
            nr.boundary()?;
            return invoke_single(nr, step.object, method, words);
        }
        let record = begin(nr, step);
        let body = nr.hold(method).scripted().expect("it is scripted");
        return scripted::run_borrowed(nr, &record.object.world, Some(record), body, words);
    }
    if let Some(procedure) = Proc::of(&command) {
        let record = begin(nr, step);
        return nr.hold(procedure).enter_under(nr, record, words, words.len()).map(drop);
    }
    step.marks |= Mark::Scope as u16;
    if objscope {
        let record = begin(nr, step);
        nr.enter_scope(record.object.scope()?, Some(record), words);
    } else {
        nr.enter_ghost(step.begin(), words);
    }
    command.call(nr, words)
}

/// Runs a built-in, as a method of `receiver` or as a command. `words` begins with its name.
#[inline(never)]
pub fn run_native<'c>(
    nr: Nr<'c>,
    native: &Native,
    receiver: Option<&Rc<Object>>,
    words: &'c [Obj],
) -> Res {
    let (builtin, interp) = (native.builtin, nr.interp);
    let value = match (builtin.run, receiver) {
        (Run::Method(run), Some(object)) => {
            run(object, &native.bind(receiver, &words[0], &words[1..])?)
        }
        (Run::MethodNr(run), Some(object)) => {
            return run(nr, object.clone(), &native.bind(receiver, &words[0], &words[1..])?);
        }
        (Run::Method(_) | Run::MethodNr(_), None) => Err(wrong_receiver(native, None)),
        (Run::Command(run), _) => run(&native.world, &native.bind(None, &words[0], &words[1..])?),
        (Run::CommandNr(run), _) => {
            return run(nr, &native.world, &native.bind(None, &words[0], &words[1..])?);
        }
        (Run::Query(run), _) => {
            let Some(name) = words.get(1) else {
                return Err(interp.wrong_args(text![
                    "wrong # args for method '",
                    words[0],
                    "': valid arguments obj ",
                    builtin.signature
                ]));
            };
            let subject = native.world.require(name)?;
            run(&subject, &native.bind(Some(&subject), &words[0], &words[2..])?)
        }
    };
    interp.set_result(&value?);
    Ok(())
}

#[cold]
fn wrong_receiver(native: &Native, receiver: Option<&Rc<Object>>) -> Code {
    let name = native.builtin.name;
    native.world.interp.fail(
        "RECEIVER",
        match receiver {
            Some(object) => text![
                "method '",
                name,
                "' should be called on a class, but ",
                object.name(),
                " is not one"
            ],
            None => text![
                "'",
                name,
                "' is a method: use it through ::xotcl::alias or ::xotcl::dispatch"
            ],
        },
    )
}

#[cold]
fn reject(
    native: &Native,
    subject: Option<&Rc<Object>>,
    name: &Obj,
    arguments: &[Obj],
    why: Mismatch,
) -> Code {
    let interp = native.world.interp;
    match native.builtin.usage {
        Some(usage) => interp.usage(subject.map_or(name, |subject| subject.name()), usage),
        None => native.signature().reject(interp, name, arguments, why, false),
    }
}

impl Native {
    /// Runs an `info` option on an object that is already at hand.
    #[inline]
    pub fn query(&self, subject: &Rc<Object>, option: &Obj, arguments: &[Obj]) -> Option<Res<Obj>> {
        let Run::Query(run) = self.builtin.run else { return None };
        Some(self.bind(Some(subject), option, arguments).and_then(|bound| run(subject, &bound)))
    }

    #[inline(always)]
    fn bind<'c>(
        &self,
        subject: Option<&Rc<Object>>,
        name: &Obj,
        arguments: &'c [Obj],
    ) -> Res<Args<'c>> {
        if self.builtin.classes_only && subject.is_some_and(|subject| !subject.is_class()) {
            return Err(wrong_receiver(self, subject));
        }
        self.signature()
            .bind_native(arguments)
            .map_err(|why| reject(self, subject, name, arguments, why))
    }
}

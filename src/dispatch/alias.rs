//! Methods that stand for a command: aliases, and what plain Tcl has put among the methods.

use super::admit::Admitted;
use super::arguments::Answer;
use super::builtin::run_native;
use super::command::Shareable;
use super::finish::Recordless;
use super::path::plain_name;
use super::record::{Kind, Record};
use super::run::{holding_record, with_ghost, with_level};
use super::scripted::run_borrowed;
use super::send::send_to_method;
use super::{quick, submethod};
use crate::model::{Alias, Body, Level, Method, Named, Native, Object, StandIns};
use crate::tcl::{Activation, Command, Interp, Nr, Obj, Proc, Res, text};
use std::rc::Rc;

#[inline(never)]
pub(super) fn run_alias<'c>(nr: Nr<'c>, call: Admitted, alias: &Alias, words: &'c [Obj]) -> Res {
    let target = alias_target(nr.interp, alias, &words[0])?;
    match target.handler::<Object>() {
        Some(object) => submethod::delegate(nr, call, object, words),
        None => run_command(nr, call.spilled(), target, Some(alias), words),
    }
}

#[inline(never)]
pub(super) fn run_foreign<'c>(
    nr: Nr<'c>,
    call: Admitted,
    command: &Command,
    words: &'c [Obj],
) -> Res {
    let origin = command.clone().origin();
    if let Some(object) = origin.handler::<Object>() {
        return submethod::delegate(nr, call, object, words);
    }
    let stays_with_holder = |method: Rc<Method>| match &method.body {
        Body::Alias(alias) => alias.objscope,
        body => matches!(body, Body::Forward(_)),
    };
    // An import is a call by name, which does not change whom a forwarder works on.
    if Method::behind(&origin).is_some_and(stays_with_holder) {
        return with_ghost(nr, call, (Kind::Method, words), |nr, _| origin.call(nr, words));
    }
    run_command(nr, call, origin, None, words)
}

/// An alias follows its target through `rename`, and falls back to the original name.
#[inline]
pub fn alias_target(interp: Interp, alias: &Alias, called: &Obj) -> Res<Command> {
    match alias.steady_target() {
        Some(target) => Ok(target),
        None => moved_target(interp, alias, called),
    }
}

#[cold]
fn moved_target(interp: Interp, alias: &Alias, called: &Obj) -> Res<Command> {
    if let Some(named) = &alias.by_name {
        return find_again(interp, alias, named, called);
    }
    alias.target.set(None);
    interp.find_command(&alias.name).map(Command::origin).ok_or_else(|| {
        interp.fail(
            "LOOKUP COMMAND",
            text!["the target '", alias.name, "' of the alias no longer exists"],
        )
    })
}

/// What a command finally stands for: not an import, nor another alias that goes by name.
pub fn final_target(command: Command) -> Option<Command> {
    let command = command.origin();
    let method = Method::behind(&command);
    let Some(method @ Method { body: Body::Alias(alias), .. }) = method.as_deref() else {
        return Some(command);
    };
    if alias.by_name.is_none() {
        return Some(command);
    }
    // A target that has been defined again is followed, unless it could lead round in a circle.
    let is_alias = |one: Rc<Method>| matches!(one.body, Body::Alias(_));
    alias.steady_target().or_else(|| {
        let named = method.holder()?.world.interp.find_command(&alias.name)?.origin();
        Some(named).filter(|named| !Method::behind(named).is_some_and(is_alias))
    })
}

#[cold]
fn find_again(interp: Interp, alias: &Alias, named: &Named, called: &Obj) -> Res<Command> {
    // A command in C is followed through `rename`, so that a wrapper does not take its place.
    let is_in_c = |target: &Command| {
        !target.is_proc()
            && Method::behind(target).is_none()
            && target.handler::<Object>().is_none()
    };
    if let Some(target) = alias.target.get().filter(|target| target.is_exposed() && is_in_c(target))
    {
        named.epoch.set(target.epoch());
        return Ok(target);
    }
    if let Some(shown) = alias.disowned(interp) {
        return Err(interp
            .fail("LOOKUP COMMAND", text!["could not obtain alias definition for ", shown, "."]));
    }
    let name = alias.redirection(interp).unwrap_or_else(|| alias.name.clone());
    let target = interp.find_command(&name).and_then(final_target).ok_or_else(|| {
        let message = text![
            "target \"",
            named.written,
            "\" of alias ",
            plain_name(called),
            " apparently disappeared"
        ];
        interp.fail("LOOKUP COMMAND", message)
    })?;
    named.epoch.set(target.epoch());
    alias.target.set(Some(target.clone()));
    Ok(target)
}

/// Runs a command that is no object as a method.
#[inline(never)]
fn run_command<'c>(
    nr: Nr<'c>,
    call: Admitted,
    command: Command,
    alias: Option<&Alias>,
    words: &'c [Obj],
) -> Res {
    if alias.is_some_and(|alias| alias.is_for_variables)
        && let Some(value) = quick::in_scope(&call.object, &command, &words[1..])
    {
        return value.give(nr.interp);
    }
    if !command.is_proc()
        && !command.has_traces()
        && command.handler::<Native>().is_none()
        && command.handler::<Method>().is_none()
    {
        return call_in_frames(nr, call, &command, alias, words);
    }
    run_method_or_proc(nr, call, command, alias, words)
}

#[inline(never)]
fn run_method_or_proc<'c>(
    nr: Nr<'c>,
    call: Admitted,
    command: Command,
    alias: Option<&Alias>,
    words: &'c [Obj],
) -> Res {
    let (objscope, framed) = frames_of(alias);
    let needs_no_frame = |native: &Rc<Native>| !objscope && (!framed || native.builtin.is_method());
    if let Some(native) = command.handler::<Native>().filter(needs_no_frame) {
        return run_native(nr, &native, Some(&call.object), words);
    }
    if let Some(method) =
        Method::behind(&command).filter(|method| !matches!(method.body, Body::Foreign(_)))
    {
        if method.scripted().is_none() {
            nr.boundary()?;
            return send_to_method(nr, call.object, method, words);
        }
        return holding_record(nr, call, Kind::Method, |nr, record| {
            nr.holding(method, |nr, method| {
                let body = method.scripted().expect("it is scripted");
                run_borrowed(nr, &record.object.world, Some(record), body, words)
            })
        });
    }
    // A proc that has replaced a command such as `incr` runs above the frame that the command had.
    if command.is_proc()
        && !(objscope || framed)
        && let Some(procedure) = proc_for(&call.object, &command, alias)
    {
        return holding_record(nr, call, Kind::Method, |nr, record| {
            nr.holding(procedure, |nr, procedure| {
                let all = (words, words.len());
                procedure.as_method(|| procedure.enter_under(nr, Some(record), all, |_| ()))?;
                // Only a call that has begun settles what the colon means in the body.
                alias.inspect(|alias| alias.procedure.set(Some(procedure.clone())));
                Ok(())
            })
        });
    }
    call_in_frames(nr, call, &command, alias, words)
}

/// Whether the command runs in the object's scope, and whether in a frame like a method's.
fn frames_of(alias: Option<&Alias>) -> (bool, bool) {
    alias.map_or((false, false), |alias| (alias.objscope, alias.framed))
}

#[inline]
fn call_in_frames<'c>(
    nr: Nr<'c>,
    call: Admitted,
    command: &Command,
    alias: Option<&Alias>,
    words: &'c [Obj],
) -> Res {
    let (objscope, framed) = frames_of(alias);
    let start = || {
        if command.is_proc() {
            nr.boundary()?;
        }
        command.call(nr, words)
    };
    if objscope {
        enter_object(nr, call, alias.is_some_and(|alias| alias.level == Level::Counted), words)?;
    } else if framed {
        with_level(nr, call, (Kind::Method, words), |_, _| ());
    } else if runs_within_sender(&call, command, alias) {
        return nr.around(
            Recordless::new(call),
            |_| start(),
            |call, _, result| call.finish(result),
        );
    } else {
        with_ghost(nr, call, (Kind::Command, words), |_, _| ());
    }
    start()
}

/// Opens the record of a call, and the scope of its object. The call may be a level of its own.
#[inline]
fn enter_object<'c>(nr: Nr<'c>, call: Admitted, is_level: bool, words: &'c [Obj]) -> Res {
    // Qualified names would find a variable that was only looked for.
    call.object.world.last_resolved.take();
    let scope = match call.object.scope() {
        Ok(scope) => scope,
        Err(code) => return call.begin(Kind::Command).finish(Err(code)),
    };
    let call = || (call.begin(Kind::Command), words);
    match is_level {
        true => nr.with_scope::<true, _, _>(scope, call(), |_, _| Ok(()), Record::finish),
        false => nr.with_scope::<false, _, _>(scope, call(), |_, _| Ok(()), Record::finish),
    }
}

/// A method from the C interface needs its call in any language.
fn runs_within_sender(call: &Admitted, command: &Command, alias: Option<&Alias>) -> bool {
    let by_rule = || call.chain.rules.interception.stand_ins == StandIns::CallDirectly;
    alias.map_or_else(by_rule, |alias| alias.level == Level::Counted)
        && command.handler::<Shareable>().is_none()
}

/// The plain proc behind a command, speaking the language of `receiver`.
#[inline(never)]
fn proc_for(receiver: &Object, command: &Command, alias: Option<&Alias>) -> Option<Rc<Proc>> {
    let lexicon = receiver.with_language(|language| language.lexicon.clone());
    let is_current = |known: &Rc<Proc>| {
        known.is_behind(command)
            && known.lexicon().map(Rc::as_ptr) == lexicon.as_ref().map(Rc::as_ptr)
    };
    let known = alias.and_then(|alias| alias.procedure.take()).filter(is_current);
    known.or_else(|| Some(Rc::new(Proc::of(command)?.with_lexicon(lexicon))))
}

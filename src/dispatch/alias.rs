//! Methods that stand for a command: aliases, and what plain Tcl has put among the methods.

use super::admit::Admitted;
use super::arguments::Answer;
use super::builtin::run_native;
use super::command::Shareable;
use super::finish::Recordless;
use super::path::plain_name;
use super::record::Kind;
use super::run::{holding_record, with_ghost};
use super::scripted::run_borrowed;
use super::send::send_to_method;
use super::{quick, submethod};
use crate::model::{Alias, Body, Level, Method, Named, Native, Object, StandIns};
use crate::tcl::{Command, Interp, Nr, Obj, Proc, Res, Scope, text};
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
    let (objscope, framed) = alias.map_or((false, false), |alias| (alias.objscope, alias.framed));
    if objscope && let Some(value) = quick::in_scope(&call.object, &command, &words[1..]) {
        return value.give(nr.interp);
    }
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
    let is_proc = command.is_proc();
    if is_proc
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
    if objscope {
        holding_record(nr, call, Kind::Command, |nr, record| {
            // Qualified names would find a variable that was only looked for.
            record.object.world.last_resolved.take();
            record.object.scope().map(|scope| {
                match alias.is_some_and(|alias| alias.level == Level::Counted) {
                    true => nr.enter_two_levels(scope, record, words),
                    false => nr.enter_scope_under(scope, record, words),
                }
            })
        })?;
    } else if framed {
        holding_record(nr, call, Kind::Method, |nr, record| {
            nr.enter_scope_under(Scope::Locals(nr.interp.current_namespace()), record, words)
        });
    } else if runs_within_sender(&call, &command, alias) {
        let call = Recordless::new(call);
        nr.then(move |_, result| call.finish(result));
    } else {
        with_ghost(nr, call, (Kind::Command, words), |_, _| ());
    }
    if is_proc {
        nr.boundary()?;
    }
    command.call(nr, words)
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

//! The way of a message through its steps, from each place where one begins: a sender, `next`, and
//! the want of a method.

use super::admit::{Admitted, Verdict, admit, guard_holds};
use super::finish::{is_unobserved, observe};
use super::record::{Kind, Standing, Turn, fell_through};
use super::resolve::{self, Mode, Resolved};
use super::run::run;
use super::scripted::run_scripted;
use super::stack::Call;
use crate::model::{Chain, Link, MessageNames, Method, Object, Role, Skip};
use crate::tcl::{Code, Nr, Obj, Res, text};
use std::rc::Rc;

/// A message: the method's name, then the arguments. Small ones fit into a callback.
pub type Words = smallvec::SmallVec<[Obj; 3]>;

pub fn words(name: &Obj, arguments: &[Obj]) -> Words {
    let mut words = Words::with_capacity(arguments.len() + 1);
    words.push(name.clone());
    words.extend(arguments.iter().cloned());
    words
}

/// Starting a method takes some 8 kB of code. Only the commands that send most messages have a copy
/// of their own, through this and [`send_inside_inlined`]. Without any word, the message is
/// [`Role::Default`].
#[inline(always)]
pub fn send_inlined<'c>(nr: Nr<'c>, object: Rc<Object>, words: &'c [Obj], mode: Mode) -> Res {
    let Some(name) = words.first() else { return send_default(nr, object) };
    let chain = object.chain(name);
    // Most chains have settled, as they were built, that their first link runs.
    match chain.direct.clone() {
        Some(method) if is_unobserved(&object) => {
            run(nr, Admitted::first(object, chain), &method, words)
        }
        _ => send_stepwise(nr, object, chain, words, mode),
    }
}

#[inline(never)]
pub fn send<'c>(nr: Nr<'c>, object: Rc<Object>, words: &'c [Obj], mode: Mode) -> Res {
    let Some(name) = words.first() else { return send_default(nr, object) };
    let chain = object.chain(name);
    send_along(nr, object, chain, words, mode)
}

#[inline]
pub fn send_along<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    chain: Rc<Chain>,
    words: &'c [Obj],
    mode: Mode,
) -> Res {
    match chain.direct.is_some() && is_unobserved(&object) {
        true => observe_and_run(nr, Admitted::first(object, chain), words),
        false => send_stepwise(nr, object, chain, words, mode),
    }
}

/// Like [`send_along`], for a sender who may call protected methods.
#[inline(never)]
pub fn send_inside<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    chain: Rc<Chain>,
    words: &'c [Obj],
    mode: Mode,
) -> Res {
    send_inside_inlined(nr, object, chain, words, mode)
}

#[inline]
pub fn send_inside_inlined<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    chain: Rc<Chain>,
    words: &'c [Obj],
    mode: Mode,
) -> Res {
    if !chain.direct_inside || !is_unobserved(&object) {
        return send_stepwise(nr, object, chain, words, mode);
    }
    let (method, standing) = (chain.links[0].method.clone(), mode.standing());
    run(nr, Admitted { standing, ..Admitted::first(object, chain) }, &method, words)
}

#[inline(never)]
fn send_stepwise<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    chain: Rc<Chain>,
    words: &'c [Obj],
    mode: Mode,
) -> Res {
    let message = resolve::message(object, chain, mode);
    let standing = message.standing;
    let call = match admit(message, words)? {
        Verdict::Admitted(call) => call,
        Verdict::Unanswered(object) => return send_unknown(nr, object, words, standing),
    };
    if call.turn == Turn::FirstFilter {
        let object = call.object.clone();
        // The error needs the name even if the filter destroys the object.
        object.name();
        nr.then(move |nr, result| match result == fell_through() {
            true => send_unknown(nr, object, words, standing),
            false => result,
        });
    }
    observe_and_run(nr, call, words)
}

#[inline(never)]
pub(super) fn observe_and_run<'c>(nr: Nr<'c>, call: Admitted, words: &'c [Obj]) -> Res {
    if !is_unobserved(&call.object) | call.chain.has_notes {
        observe(nr, &call, words)?;
    }
    let method = call.link().method.clone();
    run(nr, call, &method, words)
}

/// Runs `method` on `object` as if it were its only one.
pub fn send_to_method<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    method: Rc<Method>,
    words: &'c [Obj],
) -> Res {
    let chain = object.single_chain(&words[0], method);
    observe_and_run(nr, Admitted::first(object, chain), words)
}

#[inline(never)]
fn send_default(nr: Nr, object: Rc<Object>) -> Res {
    let name = object.message_name(Role::Default);
    let chain = object.chain(&name);
    // The root's method gives the name too.
    if chain.targets().is_empty() || object.may_skip_along(Skip::Library(Role::Other), &chain) {
        nr.interp.set_result(object.name());
        return Ok(());
    }
    nr.holding([name], |nr, words| send_along(nr, object, chain, words, Mode::System))
}

/// A message of the system, which counts as a command of its own.
#[inline(never)]
pub fn message<'c>(nr: Nr<'c>, object: &Rc<Object>, words: &'c [Obj], mode: Mode) -> Res {
    nr.boundary()?;
    let (object, chain) = (object.clone(), object.chain(&words[0]));
    if mode == Mode::Script && chain.direct.is_none() {
        return send_stepwise(nr, object, chain, words, mode);
    }
    send_inside(nr, object, chain, words, mode)
}

/// Like [`message`], for one that the object's language names.
pub fn send_step<'a>(
    nr: Nr,
    object: &Rc<Object>,
    step: Role,
    arguments: impl IntoIterator<Item = &'a Obj>,
    mode: Mode,
) -> Res {
    let mut words = Words::new();
    words.push(object.message_name(step));
    arguments.into_iter().for_each(|word| words.push(word.clone()));
    nr.holding(words, |nr, words| message(nr, object, words, mode))
}

/// Sends a message of the system and waits for its result. The method cannot yield.
pub fn call(object: &Rc<Object>, words: &[Obj]) -> Res<Obj> {
    let interp = object.world.interp;
    interp.run(|nr| message(nr, object, words, Mode::System))?;
    Ok(interp.result())
}

#[inline(never)]
fn send_unknown<'c>(nr: Nr<'c>, object: Rc<Object>, failed: &'c [Obj], standing: Standing) -> Res {
    if standing == Standing::LastResort {
        let is_unknown = failed[0] == object.message_name(Role::Unknown);
        return Err(no_such_method(
            &object,
            failed.get(usize::from(is_unknown)).unwrap_or(&failed[0]),
        ));
    }
    if let MessageNames::WithHandles(unanswered) = object.rules().interception.names {
        return unanswered(nr, object, failed);
    }
    nr.holding_words([&[object.message_name(Role::Unknown)], failed], |nr, held| {
        message(nr, &object, held.words(), Mode::Unknown)
    })
}

#[cold]
pub fn no_such_method(object: &Rc<Object>, method: &Obj) -> Code {
    let message = text![object.name(), ": unable to dispatch method '", method, "'"];
    let code = object.world.interp.fail_lookup(&["XOTCL", "LOOKUP", "METHOD"], method, message);
    object.hint_at_method(code, method)
}

/// Runs the method that `call` shadows. `words` begins with the message's name.
#[inline]
pub fn next<'c>(nr: Nr<'c>, call: Call<'c>, words: &'c [Obj]) -> Res {
    let Some(message) = resolve::continuation(call) else { return Ok(()) };
    // A scripted method with nothing to decide first ends the wait itself, which saves a callback.
    let link = message.chain.links.get(message.from as usize);
    if let Some(link) = link.filter(|link| link.guard.is_none() && !link.is_filter())
        && let Some(body) = link.method.clone().scripted()
        && !call.record.is_waiting()
        && message.standing != Standing::Outsider
        && !message.chain.has_notes
        && is_unobserved(&message.object)
    {
        call.record.set_waiting(true);
        return run_scripted(nr, Admitted::continuation(message), body, words);
    }
    let Resolved { object, chain, from, previous, standing } = message;
    next_stepwise(nr, call, Resolved { object, chain, from, previous, standing }, words)
}

#[inline(never)]
fn next_stepwise<'c>(nr: Nr<'c>, call: Call<'c>, message: Resolved, words: &'c [Obj]) -> Res {
    let record = call.record;
    if !record.is_waiting() {
        record.set_waiting(true);
        nr.then(move |_, result| {
            record.set_waiting(false);
            result
        });
    }
    let object = match admit(message, words)? {
        Verdict::Admitted(call) => return observe_and_run(nr, call, words),
        Verdict::Unanswered(object) => object,
    };
    nr.interp.reset_result();
    if record.is_filter() {
        // The filters return first, if their sender has provided for that.
        let first = call.first().record;
        match first.turn.get() {
            Turn::FirstFilter | Turn::FellThrough => first.turn.set(Turn::FellThrough),
            _ => return send_unknown(nr, object, words, first.standing),
        }
    }
    Ok(())
}

/// The method that [`next`] would run. For a mixin's guard, it is the
/// guarded method.
pub fn successor(call: Call) -> Res<Option<Link>> {
    let record = call.record;
    if record.kind == Kind::Guard {
        let link = record.chain.links.get(record.index as usize + usize::from(record.is_filter()));
        return Ok(link.cloned());
    }
    successors(call).next().transpose()
}

/// The links behind that of a call, without those that their guards keep from running.
pub fn successors(call: Call) -> impl Iterator<Item = Res<Link>> {
    resolve::continuation(call).into_iter().flat_map(
        move |Resolved { object, chain, from, .. }| {
            (from as usize..chain.links.len()).filter_map(move |index| {
                let link = &chain.links[index];
                let applies = if link.is_filter() {
                    Ok(true)
                } else {
                    guard_holds(&object, &chain, index, call.frame.words())
                };
                applies.map(|applies| applies.then(|| link.clone())).transpose()
            })
        },
    )
}

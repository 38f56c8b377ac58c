//! Running a forwarder.

use super::admit::Admitted;
use super::finish::Recordless;
use super::record::Kind;
use super::resolve::Mode;
use super::run::{with_ghost, with_level};
use super::send::send;
use super::{script, template};
use crate::model::{Forward, Level, Object, World};
use crate::tcl::{Code, Command, HeldWords, Nr, Obj, Res};
use std::rc::Rc;

#[inline(never)]
pub(super) fn run_forwarder<'c>(
    nr: Nr<'c>,
    call: Admitted,
    forward: &Forward,
    words: &'c [Obj],
) -> Res {
    let shortcut = forward.shortcut_for(&call.object).filter(|_| !call.object.is_observed());
    if let Some(outcome) =
        shortcut.and_then(|shortcut| shortcut(&call.object, forward, &words[1..], false))
    {
        return Recordless::new(call).finish(outcome.map(|value| nr.interp.set_result(&value)));
    }
    if forward.style.level == Level::Hidden {
        return with_ghost(nr, call, (Kind::Method, words), |nr, record| {
            forward_for(nr, &record.object, forward, words)
        });
    }
    with_level(nr, call, (Kind::Method, words), |nr, record| {
        forward_for(nr, &record.object, forward, words)
    })
}

/// Runs a forwarder with `object` as its `%self` and its scope.
#[inline(never)]
pub fn forward_for(nr: Nr, object: &Rc<Object>, forward: &Forward, words: &[Obj]) -> Res {
    let expanded;
    let pieces = match template::is_literal(forward) {
        true => [&forward.template, &words[1..]],
        false => {
            expanded = match template::expand(object, forward, words) {
                Ok(expanded) => expanded,
                Err(code) => return template::report(object, forward, words, code),
            };
            [&expanded[..], &[]]
        }
    };
    nr.holding_words(
        pieces,
        #[inline]
        |nr, held| call_target(nr, object, forward, held),
    )
}

#[inline]
fn call_target<'c>(nr: Nr<'c>, object: &Rc<Object>, forward: &Forward, held: &'c HeldWords) -> Res {
    let (interp, command) = (nr.interp, held.words());
    if forward.verbose {
        (forward.style.log)(&object.world, command);
    }
    if let Some(handler) = forward.on_error.clone() {
        let world = object.world.clone();
        nr.then(move |_, result| match result {
            Err(Code::ERROR) => handle_error(&world, &handler, command),
            other => other,
        });
    }
    if forward.objscope && forward.style.level == Level::Counted {
        script::enter_object(nr, object, &[])?;
    } else if forward.objscope {
        nr.enter_scope(object.scope()?, &[]);
    }
    if let Some(bound) = forward.bound.as_ref().filter(|bound| Command::is_exposed(bound)) {
        nr.boundary()?;
        return bound.call(nr, command);
    }
    // A command that exists needs no trip through Tcl's evaluator.
    let is_direct = |target: &Command| !target.is_traced(interp) && !object.is_observed();
    let Some(target) = interp.find_command(&command[0]).filter(is_direct) else {
        return nr.invoke(command);
    };
    held.log_on_error();
    nr.boundary()?;
    match target.handler::<Object>() {
        Some(object) => {
            // A built-in may leave the result as it finds it, which a substitution has set.
            interp.reset_result();
            send(nr, object, &command[1..], Mode::Script)
        }
        None => target.call(nr, command),
    }
}

/// Hands the error of the target to the forwarder's handler. The library's would only raise it again.
#[cold]
fn handle_error(world: &World, handler: &Obj, command: &[Obj]) -> Res {
    let (interp, message) = (world.interp, world.interp.result());
    let words = handler.try_elements().unwrap_or_default();
    let is_library = matches!(&words[..], [object, method]
        if world.find(object).is_some_and(|object| object.chain(method).stock));
    if words.is_empty() || is_library || interp.is_interrupted() {
        return Err(Code::ERROR);
    }
    interp.invoke(&[&words[..], &[Obj::list(command), message]].concat()).map(drop)
}

//! What becomes of a message that no method answers by its name: it may be a handle.

use super::info::Found;
use super::warn;
use crate::dispatch::{
    Mode, message, no_such_method, run_native, send_inside, send_to_method, typed,
};
use crate::model::{Link, Message, Method, Native, Object, Origin, Side};
use crate::tcl::{Nr, Obj, Res, after_colon, text};
use std::rc::Rc;

pub fn answer<'c>(nr: Nr<'c>, object: Rc<Object>, failed: &'c [Obj]) -> Res {
    let name = &failed[0];
    if name.bytes().starts_with(b"::") {
        return send_to_handle(nr, object, failed);
    }
    if after_colon(name.bytes()).is_some() {
        let why = "' must not start with a colon";
        return Err(nr
            .interp
            .fail("LOOKUP METHOD", text![object.name(), ": method name '", name, why]));
    }
    if let Some(link) = object
        .chain(name)
        .targets()
        .first()
        .filter(|link| link.method.protected.get() && link.guard.is_none())
    {
        let holder = link.class.as_ref().unwrap_or(&object).name();
        warn(
            &object.world,
            text![
                "'",
                object.name(),
                " ",
                name,
                "' fails since method ",
                holder,
                ".",
                name,
                " is protected"
            ],
        );
    }
    send_unknown(nr, object, failed)
}

pub(super) fn send_unknown<'c>(nr: Nr<'c>, object: Rc<Object>, failed: &'c [Obj]) -> Res {
    let name = typed::plain_name(&failed[0]);
    let Some(unknown) = object.understands(Message::Unknown) else {
        return Err(no_such_method(&object, &name));
    };
    nr.holding_words([&[unknown, name], &failed[1..]], |nr, held| {
        message(nr, &object, held.words(), Mode::Unknown)
    })
}

/// Runs the very method that the first word names. `next` goes on behind it, if it is one of the object's.
pub(super) fn send_to_handle<'c>(nr: Nr<'c>, object: Rc<Object>, words: &'c [Obj]) -> Res {
    let Some(command) = nr.interp.find_command(&words[0]).map(|command| command.origin()) else {
        return match Found::by_handle(&object.world, &words[0]).filter(|found| found.path.len() > 1)
        {
            Some(_) => {
                let words = [&words[0].elements(nr.interp)?, &words[1..]].concat();
                nr.holding(words, |nr, words| send_to_handle(nr, object, words))
            }
            None => send_unknown(nr, object, words),
        };
    };
    if let Some(native) = command.handler::<Native>() {
        return run_native(nr, &native, Some(&object), words);
    }
    if command.handler::<Object>().is_some() {
        return send_unknown(nr, object, words);
    }
    let (name, method) = (command.tail(), Method::of(command));
    let candidates = object.candidates(name.bytes());
    let known = candidates.iter().find(|link| Rc::ptr_eq(&link.method, &method)).cloned();
    let foreign = || {
        let holder = method.holder()?;
        let is_for_instances = holder
            .method(Side::Instances, name.bytes())
            .is_some_and(|other| Rc::ptr_eq(&other, &method));
        Some(Link {
            method: method.clone(),
            class: is_for_instances.then_some(holder),
            guard: None,
            origin: Origin::Class,
        })
    };
    match known.or_else(foreign) {
        Some(link) => {
            let chain = object.pin(name.bytes(), link, &candidates);
            send_inside(nr, object, chain, words, Mode::Inside)
        }
        None => send_to_method(nr, object, method, words),
    }
}

//! What becomes of a message that no method answers by its name: it may be a handle.

use super::info::Found;
use super::warn;
use crate::dispatch::{
    Mode, message, no_such_method, plain_name, run_native, send_inside, send_to_method,
};
use crate::model::{Link, Method, Native, Object, Origin, Role, Side};
use crate::tcl::{Nr, Obj, Res, after_colon, text};
use std::rc::Rc;

pub fn answer<'c>(nr: Nr<'c>, object: Rc<Object>, failed: &'c [Obj]) -> Res {
    let name = &failed[0];
    if name.is_absolute() {
        return send_to_handle(nr, object, failed);
    }
    if after_colon(name.bytes()).is_some() {
        let why = text![": method name '", name, "' must not start with a colon"];
        return Err(nr.interp.fail("LOOKUP METHOD", text![object.name(), why]));
    }
    if let [link, ..] = object.chain(name).targets()
        && link.method.protected.get()
        && link.guard.is_none()
    {
        let method = text![link.class.as_ref().unwrap_or(&object).name(), ".", name];
        let why = text!["fails since method ", method, " is protected"];
        warn(&object.world, text!["'", object.name(), " ", name, "' ", why]);
    }
    send_unknown(nr, object, failed)
}

fn send_unknown<'c>(nr: Nr<'c>, object: Rc<Object>, failed: &'c [Obj]) -> Res {
    let [name, arguments @ ..] = failed else { unreachable!("a message has a name") };
    let name = plain_name(name);
    // Filters see the message even if no method has that name.
    let unknown = object.message_name(Role::Unknown);
    if unknown.is_empty() || object.chain(&unknown).links.is_empty() {
        return Err(no_such_method(&object, &name));
    }
    nr.holding_words([&[unknown, name], arguments], |nr, held| {
        message(nr, &object, held.words(), Mode::Unknown)
    })
}

/// Runs the very method that the first word names. `next` goes on behind it, if it is one of the object's.
pub(super) fn send_to_handle<'c>(nr: Nr<'c>, object: Rc<Object>, words: &'c [Obj]) -> Res {
    let [handle, arguments @ ..] = words else { unreachable!("a message has a name") };
    let Some(command) = nr.interp.find_command(handle).map(|command| command.origin()) else {
        if Found::by_handle(&object.world, handle).is_none_or(|found| found.path.len() <= 1) {
            return send_unknown(nr, object, words);
        }
        let words = [&handle.elements(nr.interp)?, arguments].concat();
        return nr.holding(words, |nr, words| send_to_handle(nr, object, words));
    };
    if let Some(native) = command.handler::<Native>() {
        return run_native(nr, &native, Some(&object), words);
    }
    if command.handler::<Object>().is_some() {
        return send_unknown(nr, object, words);
    }
    let method = Method::of(command.clone());
    let is_it = |other: &Rc<Method>| Rc::ptr_eq(other, &method);
    let known = || {
        let name = command.tail();
        let candidates = object.candidates(name.bytes());
        let link = candidates.iter().find(|link| is_it(&link.method))?;
        Some(object.pin(name.bytes(), link.clone(), &candidates))
    };
    let foreign = || {
        let (holder, name) = (method.holder()?, command.tail());
        let class = holder.method(Side::Instances, name.bytes()).filter(is_it).map(|_| holder);
        let link = Link { method: method.clone(), class, guard: None, origin: Origin::Class };
        Some(object.pin(name.bytes(), link, &object.candidates(name.bytes())))
    };
    let chain = match object.pinned_chain(handle, 0, known) {
        // The handle has come to mean another method.
        Some(chain) if !is_it(&chain.targets()[0].method) => known(),
        chain => chain,
    };
    match chain.or_else(foreign) {
        Some(chain) => send_inside(nr, object, chain, words, Mode::Inside),
        None => send_to_method(nr, object, method, words),
    }
}

//! From a message to the link that handles it: filters, guards, `next` and `unknown`.

use super::guards::guard_holds;
use super::invoke::{invoke, is_unhindered, run};
use super::record::Step;
use super::{Mark, Record, scripted, stack};
use crate::model::{Chain, Link, Object, Origin};
use crate::tcl::{Code, Frame, Nr, Obj, Res, text};
use std::rc::Rc;

/// A message: the method's name, then the arguments. Small ones fit into a callback.
pub type Words = smallvec::SmallVec<[Obj; 3]>;

pub fn words(name: &Obj, arguments: &[Obj]) -> Words {
    let mut words = Words::with_capacity(arguments.len() + 1);
    words.push(name.clone());
    words.extend(arguments.iter().cloned());
    words
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// From a script, to which protected methods are unknown.
    Script,
    System,
    /// From the system, unseen by filters.
    PastFilters,
    Unknown,
}

#[inline(always)]
pub fn send<'c>(nr: Nr<'c>, object: Rc<Object>, words: &'c [Obj], mode: Mode) -> Res {
    let chain = object.chain(&words[0]);
    send_along(nr, object, chain, words, mode)
}

#[inline(always)]
pub fn send_along<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    chain: Rc<Chain>,
    words: &'c [Obj],
    mode: Mode,
) -> Res {
    match chain.direct.clone() {
        Some(method) if is_unhindered(&object) => {
            run(nr, Step { object, chain, previous: None, index: 0, marks: 0 }, &method, words)
        }
        _ => send_indirectly(nr, object, chain, words, mode),
    }
}

/// Like [`send`]; without any word, the message is `defaultmethod`.
#[inline(always)]
pub fn send_words<'c>(nr: Nr<'c>, object: Rc<Object>, words: &'c [Obj], mode: Mode) -> Res {
    if words.is_empty() { send_default(nr, object) } else { send(nr, object, words, mode) }
}

#[inline(never)]
fn send_default(nr: Nr, object: Rc<Object>) -> Res {
    let name = &object.world.names.defaultmethod;
    if object.chain(name).targets().is_empty() {
        nr.interp.set_result(object.name());
        return Ok(());
    }
    let words = std::slice::from_ref(nr.hold(name.clone()));
    send(nr, object, words, Mode::System)
}

/// A message of the system, which counts as a command of its own.
#[inline(never)]
pub fn message<'c>(nr: Nr<'c>, object: &Rc<Object>, words: &'c [Obj], mode: Mode) -> Res {
    nr.boundary()?;
    send(nr, object.clone(), words, mode)
}

/// Sends a message of the system and waits for its result. The method cannot yield.
pub fn call(object: &Rc<Object>, words: &[Obj]) -> Res<Obj> {
    let interp = object.world.interp;
    interp.run(|nr| message(nr, object, words, Mode::System))?;
    Ok(interp.result())
}

/// Whether the message comes from the object itself.
fn is_from_self(object: &Rc<Object>, test: impl Fn(&Record) -> bool) -> bool {
    stack::current(object.world.interp)
        .is_some_and(|(_, record)| Rc::ptr_eq(&record.object, object) && test(record))
}

fn filters_apply(object: &Rc<Object>) -> bool {
    let world = &object.world;
    let from_filter =
        || object.running_filters.get() > 0 && is_from_self(object, Record::is_running_filter);
    world.filters_on.get() && world.guards.get() == 0 && !from_filter()
}

#[inline(never)]
fn send_indirectly<'c>(
    nr: Nr<'c>,
    object: Rc<Object>,
    chain: Rc<Chain>,
    words: &'c [Obj],
    mode: Mode,
) -> Res {
    let filtered = chain.filters > 0 && mode != Mode::PastFilters && filters_apply(&object);
    let start = if filtered { 0 } else { chain.filters };
    let mut step = Step { object, chain, previous: None, index: start as u32, marks: 0 };
    if mode == Mode::Unknown {
        step.marks |= Mark::Unknown as u16;
    }
    if mode == Mode::Script && step.chain.has_protected && !is_from_self(&step.object, |_| true) {
        step.marks |= Mark::Refused as u16;
    }
    if !select(&mut step, words)? {
        return send_unknown(nr, step.object, words, mode == Mode::Unknown);
    }
    if step.link().is_filter()
        && (!step.chain.has_unguarded || step.marks & Mark::Refused as u16 != 0)
    {
        step.marks |= Mark::AwaitsUnknown as u16;
        let object = step.object.clone();
        nr.then(move |nr, result| {
            match object.world.fell_through.replace(false) && result.is_ok() {
                true => send_unknown(nr, object, words, mode == Mode::Unknown),
                false => result,
            }
        });
    }
    invoke(nr, step, words)
}

#[inline(never)]
fn send_unknown<'c>(nr: Nr<'c>, object: Rc<Object>, failed: &'c [Obj], was_unknown: bool) -> Res {
    if was_unknown {
        return Err(no_such_method(&object, failed.get(1).unwrap_or(&failed[0])));
    }
    message(nr, &object, nr.hold(words(&object.world.names.unknown, failed)), Mode::Unknown)
}

#[cold]
pub fn no_such_method(object: &Object, name: &Obj) -> Code {
    let code =
        Obj::list(&[Obj::new("XOTCL"), Obj::new("LOOKUP"), Obj::new("METHOD"), name.clone()]);
    let message = text![object.name(), ": unable to dispatch method '", name, "'"];
    object.world.interp.fail_with(&code, &message)
}

/// Advances to the first link that applies, and tells whether there is one.
#[inline(always)]
pub(super) fn select(step: &mut Step, words: &[Obj]) -> Res<bool> {
    while let Some(link) = step.chain.links.get(step.index as usize) {
        let filter = link.is_filter();
        if !(filter && step.object.running_filters.get() > 0 && is_running(&step.object, link))
            && (link.guard.is_none()
                || guard_holds(&step.object, &step.chain, step.index as usize, words)?)
        {
            if filter {
                step.marks |= Mark::Filter as u16;
                return Ok(true);
            }
            let refused = step.marks & Mark::Refused as u16 != 0 && link.method.protected.get();
            step.marks &= !(Mark::Refused as u16);
            return Ok(!refused);
        }
        step.index += 1;
    }
    Ok(false)
}

/// A filter does not intercept the messages that it causes itself.
#[inline(never)]
fn is_running(object: &Rc<Object>, filter: &Link) -> bool {
    let same = |record: &Record| {
        record.is_running_filter()
            && Rc::ptr_eq(&record.object, object)
            && record.link().is_some_and(|link| link.same_place(filter))
    };
    stack::all(object.world.interp).any(|(_, record)| same(record))
}

/// The place after the running method in the chain that holds now.
#[inline(always)]
pub(super) fn step_after(frame: Frame, record: &Record) -> Option<Step> {
    if record.is(Mark::Standalone) {
        return None;
    }
    let (object, name) = (Rc::clone(&record.object), frame.words().first()?);
    let chain = if record.chain.bare { object.bare_chain(name) } else { object.chain(name) };
    let index = if Rc::ptr_eq(&chain, &record.chain) {
        record.index + 1
    } else {
        relocate(record, &chain) as u32
    };
    let marks = if record.is(Mark::Refused) { Mark::Refused as u16 } else { 0 };
    Some(Step { object, chain, previous: Some(frame), index, marks })
}

/// Finds the way on after the object's methods or relations have changed during the call.
#[cold]
fn relocate(record: &Record, chain: &Chain) -> usize {
    let (links, old) = (&chain.links, &record.chain.links[record.index as usize..]);
    let find = |wanted| links.iter().position(|link| link.same_place(wanted));
    if let Some(place) = find(&old[0]) {
        return place + 1;
    }
    let first_class = links.partition_point(|link| !matches!(link.origin, Origin::Class));
    let first_own =
        links.partition_point(|link| link.is_filter() || matches!(link.origin, Origin::Mixin));
    let surviving =
        || old[1..].iter().filter(|link| link.is_filter() == old[0].is_filter()).find_map(find);
    let shape = record.object.shape();
    let rank = |class: &Rc<Object>| shape.order.iter().position(|other| Rc::ptr_eq(class, other));
    match (&old[0].origin, old[0].class.as_ref().and_then(rank)) {
        (Origin::Filter { .. }, _) => surviving().unwrap_or(chain.filters),
        (Origin::Own, _) => first_class,
        // Only the method is gone, not its class.
        (_, Some(own)) => {
            let later = |link: &Link| {
                link.class
                    .as_ref()
                    .map_or(own < shape.mixins().len(), |class| rank(class) > Some(own))
            };
            chain.filters + chain.targets().iter().take_while(|link| !later(link)).count()
        }
        (Origin::Mixin, None) => surviving().unwrap_or(first_own).min(first_own),
        (Origin::Class, None) => surviving().unwrap_or(links.len()),
    }
}

/// Runs the method that the call in `frame` shadows. `words` begins with the message's name.
#[inline]
pub fn next<'c>(nr: Nr<'c>, frame: Frame, record: &'c Record, words: &'c [Obj]) -> Res {
    let Some(mut step) = step_after(frame, record) else { return Ok(()) };
    // A scripted method with nothing to decide first ends the wait itself, which saves a callback.
    let link = step.chain.links.get(step.index as usize);
    if let Some(link) = link.filter(|link| link.guard.is_none() && !link.is_filter())
        && let Some(body) = link.method.clone().scripted()
        && !record.is(Mark::InNext)
        && !record.is(Mark::Refused)
        && is_unhindered(&step.object)
    {
        record.set_waiting(true);
        step.marks |= Mark::Awaited as u16;
        return scripted::run(nr, step, body, words);
    }
    next_in_general(nr, record, step.spilled(), words)
}

#[inline(never)]
fn next_in_general<'c>(nr: Nr<'c>, record: &'c Record, mut step: Step, words: &'c [Obj]) -> Res {
    if !record.is(Mark::InNext) {
        record.set_waiting(true);
        nr.then(move |_, result| {
            record.set_waiting(false);
            result
        });
    }
    if select(&mut step, words)? {
        return invoke(nr, step, words);
    }
    nr.interp.reset_result();
    if record.is(Mark::Filter) {
        let first = record.first();
        if !first.is(Mark::AwaitsUnknown) {
            return send_unknown(nr, step.object, words, first.is(Mark::Unknown));
        }
        first.mark(Mark::FellThrough, true);
    }
    Ok(())
}

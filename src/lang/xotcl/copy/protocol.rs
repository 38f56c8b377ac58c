//! Which of the messages of a copy are sent.

use crate::dispatch::call;
use crate::lifecycle::Relation;
use crate::model::{Link, Object, Role};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// A program's own `info`, `check` or `filter` may have nothing to do with the built-in that it
/// hides. It counts as a refinement if it can pass the message on.
fn refines(link: &Link) -> bool {
    let has_next = |body: Obj| body.bytes().windows(4).any(|word| word == b"next");
    link.method.is_stock()
        || link.method.scripted().is_some_and(|one| has_next(one.procedure.body()))
}

/// Whether a program would see the message, and mean the built-in by it.
pub(super) fn is_noticed(object: &Rc<Object>, method: &str) -> bool {
    // In another language the name means something else.
    if !object.rules().life.copying.by_messages {
        return false;
    }
    let chain = object.chain_by_text(method);
    // These are overridden for their effect, also without `next`.
    let is_for_effect = || matches!(method, "set" | "proc" | "instproc" | "copy" | "assign");
    // Without parameters, it cannot be meant for them.
    let fits = || {
        let first = chain.targets().first().and_then(|link| link.method.scripted());
        first.is_none_or(|first| first.signature.is_some() || !first.parameters.is_empty())
    };
    !chain.stock
        && chain.targets().iter().any(|link| link.method.is_stock())
        && (is_for_effect() && fits() || chain.targets().iter().all(refines))
}

/// The answer of `info`, if the question would be noticed.
pub fn ask(object: &Rc<Object>, question: &[&str]) -> Res<Option<Obj>> {
    ask_about(object, question, &[])
}

pub(super) fn ask_about(
    object: &Rc<Object>,
    question: &[&str],
    subject: &[Obj],
) -> Res<Option<Obj>> {
    if object.runs(Role::Info) || !is_noticed(object, "info") {
        return Ok(None);
    }
    call(object, &Obj::command(&[&["info"], question].concat(), subject)).map(Some)
}

/// Sends the message if it would be noticed, and else has `effect` stand in for it.
pub(super) fn tell(
    object: &Rc<Object>,
    method: &str,
    arguments: &[Obj],
    effect: impl FnOnce() -> Res,
) -> Res {
    object.require_alive()?;
    match is_noticed(object, method) {
        true => call(object, &Obj::command(&[method], arguments)).map(drop),
        false => effect(),
    }
}

/// Whether a program has refined the slot that the method of a relation forwards to.
fn has_refined_slot(object: &Rc<Object>, method: &str) -> bool {
    let chain = object.chain_by_text(method);
    let first = chain.targets().first().filter(|_| chain.stock);
    let slot = first.and_then(|link| object.world.find(link.method.forward()?.template.first()?));
    slot.is_some_and(|slot| is_noticed(&slot, "assign"))
}

pub(super) fn relate(
    object: &Rc<Object>,
    relation: Relation,
    method: &str,
    entries: &[Obj],
) -> Res {
    let value = [Obj::list(entries)];
    tell(object, method, &value, || match entries {
        [] if relation.get(object)?.is_empty() => Ok(()),
        _ if has_refined_slot(object, method) => {
            call(object, &Obj::command(&[method], &value)).map(drop)
        }
        _ => relation.set(object, &value[0]).map(drop),
    })
}

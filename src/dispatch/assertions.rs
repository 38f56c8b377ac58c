//! Pre-conditions, post-conditions and invariants.

use super::record::Step;
use super::{stack, variables};
use crate::model::{Active, Body, Check, Object, Side, State};
use crate::tcl::{Nr, Obj, Res, text};
use std::rc::Rc;

/// These stay usable on an object that breaks its invariants, so that a program can mend it.
const EXEMPT: [&str; 6] = ["check", "info", "invar", "instinvar", "proc", "instproc"];

/// Checks what must hold before the call, and schedules the checks for after it.
pub(super) fn watch<'c>(nr: Nr<'c>, step: &Step, words: &'c [Obj]) -> Res {
    if step.object.is(State::Asserting) || EXEMPT.iter().any(|name| words[0].is(name)) {
        return Ok(());
    }
    let object = Active::new(step.object.clone());
    let scripted = step.link().method.scripted();
    // What a built-in breaks is blamed on the method that called it.
    let built_in = matches!(step.link().method.body, Body::Native(_) | Body::Accessor(_));
    let name = match (scripted, stack::current(nr.interp)) {
        (None, Some((frame, record))) => record.method_name(frame.words()),
        (None, None) if built_in => nr.interp.empty(),
        _ => step.chain.name_at(step.index),
    };
    let conditions = scripted.map(|scripted| scripted.conditions.clone());
    if let Some(conditions) = conditions.as_ref().filter(|_| object.checks(Check::Pre)) {
        check(&object, &name, conditions.pre.clone())?;
    }
    nr.then(move |nr, result| {
        result?;
        if !object.is(State::Doomed) && (conditions.is_none() || object.checks(Check::Post)) {
            let value = nr.interp.result();
            check(&object, &name, conditions.and_then(|conditions| conditions.post))?;
            nr.interp.set_result(&value);
        }
        Ok(())
    });
    Ok(())
}

/// Evaluates `conditions`, then the invariants that are turned on.
fn check(object: &Rc<Object>, method: &Obj, conditions: Option<Obj>) -> Res {
    let mut lists: Vec<Obj> = conditions.into_iter().collect();
    lists.extend(object.invariants(Side::Own).filter(|_| object.checks(Check::Invar)));
    if object.checks(Check::InstInvar) {
        lists.extend(
            object.shape().intrinsic().iter().filter_map(|class| class.invariants(Side::Instances)),
        );
    }
    if lists.is_empty() {
        return Ok(());
    }
    object.mark(State::Asserting, true);
    let verdict = variables::on_behalf(object, &[], || {
        lists.iter().try_for_each(|list| evaluate(object, method, list))
    });
    object.mark(State::Asserting, false);
    verdict
}

fn evaluate(object: &Object, method: &Obj, conditions: &Obj) -> Res {
    let interp = object.world.interp;
    for condition in conditions.elements(interp)? {
        if condition.bytes().trim_ascii_start().starts_with(b"#") {
            continue;
        }
        let place = || text!["{", condition, "} in proc '", method, "'"];
        match interp.condition(&condition) {
            Ok(true) => {}
            Ok(false) => {
                return Err(interp.fail("ASSERTION", text!["Assertion failed check: ", place()]));
            }
            Err(_) => {
                return Err(interp.reword_error(&text![
                    "Error in Assertion: ",
                    place(),
                    "\n\n",
                    interp.result()
                ]));
            }
        }
    }
    Ok(())
}

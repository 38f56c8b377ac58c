//! Pre-conditions, post-conditions and invariants.

use super::admit::Admitted;
use super::record::fell_through;
use super::whereabouts::name_asserting;
use super::{stack, variables};
use crate::model::{Active, Body, Check, Flag, Life, Object, Side, fill};
use crate::tcl::{Nr, Obj, Res};
use std::rc::Rc;

/// Methods that assertions leave alone, so that a program can mend a broken object.
const UNASSERTED: [&str; 6] = ["check", "info", "invar", "instinvar", "proc", "instproc"];

/// Checks what must hold before the call, and schedules the checks for after it.
pub(super) fn watch<'c>(nr: Nr<'c>, call: &Admitted, words: &'c [Obj]) -> Res {
    if call.object.is(Flag::Unasserted) || UNASSERTED.iter().any(|name| words[0].is(name)) {
        return Ok(());
    }
    let object = Active::new(call.object.clone());
    let scripted = call.link().method.scripted();
    let (holder, side) = call.link().holder(&object);
    if scripted.is_some() && !(call.chain.rules.interception.is_asserted)(holder, side) {
        return Ok(());
    }
    let built_in = matches!(call.link().method.body, Body::Native(_) | Body::Accessor(_));
    let blames_sender = scripted.is_none() && call.chain.rules.wording.assertions_blame_sender;
    let name_of_sender = || {
        let sender = nr.interp.with_stack(|stack| Some(stack::current(stack)?.method_name()));
        sender.or_else(|| built_in.then(|| nr.interp.empty()))
    };
    let name = blames_sender.then(name_of_sender).flatten();
    let name = name.unwrap_or_else(|| call.chain.name_at(call.index));
    let conditions = scripted.map(|scripted| scripted.conditions.clone());
    if let Some(conditions) = conditions.as_ref().filter(|_| object.checks(Check::Pre)) {
        check(&object, &name, conditions.pre.clone())
            .inspect_err(|_| name_asserting(&object, &call.chain, call.index))?;
    }
    let (chain, index) = (call.chain.clone(), call.index);
    nr.then(move |nr, result| {
        if result != fell_through() {
            result?;
        }
        if object.life() < Life::Doomed && (conditions.is_none() || object.checks(Check::Post)) {
            let value = nr.interp.result();
            check(&object, &name, conditions.and_then(|conditions| conditions.post))
                .inspect_err(|_| name_asserting(&object, &chain, index))?;
            nr.interp.set_result(&value);
        }
        result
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
    object.without_checks(|| {
        variables::on_behalf(object, &[], || {
            lists.iter().try_for_each(|list| evaluate(object, method, list))
        })
    })
}

fn evaluate(object: &Object, method: &Obj, conditions: &Obj) -> Res {
    let interp = object.world.interp;
    for condition in conditions.elements(interp)? {
        if condition.bytes().trim_ascii_start().starts_with(b"#") {
            continue;
        }
        let fault = object.rules().wording.faults.assertion_error;
        let blame = |_| interp.reword_error(&fill(fault, &[&condition, method, &interp.result()]));
        if !interp.condition(&condition).map_err(blame)? {
            return Err(object.fail(
                "ASSERTION",
                |say| say.assertion_failed,
                &[&condition, method],
            ));
        }
    }
    Ok(())
}

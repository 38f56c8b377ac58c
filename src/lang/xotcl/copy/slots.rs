//! Pointing copied slots, and what their domains have from them, away from the originals.

use super::protocol::ask;
use crate::dispatch::variables;
use crate::lang::xotcl::slots::{domain_of, holder, set_up_script, setting, tell};
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::model::{Body, Forward, Method, Object, Pair, Renaming, Side};
use crate::tcl::{Res, text};
use std::rc::Rc;

pub fn retarget(pairs: &[Pair], renaming: &Renaming) -> Res {
    for (original, _) in pairs.iter().filter(|(original, _)| original.is_class()) {
        ask(original, &["slots"])?;
    }
    for (original, slot) in pairs.iter().skip(1).filter(|(_, copy)| copy.home().tail() == b"slot") {
        if slot.is_a("::xotcl::Slot") {
            retarget_slot(original, slot, renaming)?;
        }
    }
    Ok(())
}

fn retarget_slot(original: &Rc<Object>, slot: &Rc<Object>, renaming: &Renaming) -> Res {
    let name = domain_of(slot.name());
    tell(slot, &["domain"], &[&name])?;
    if let Some(manager) = renaming.apply(&setting(original, "manager")?) {
        tell(slot, &["manager"], &[&manager])?;
    }
    let ((domain, side), name) =
        (holder(slot, &name)?, variables::get(slot, &vocabulary(&slot.world).name)?);
    if let Some(accessor) = domain.method(side, name.bytes()).filter(|method| !method.fixed.get())
        && let Body::Forward(forward) = &accessor.body
        && let Some(manager) = renaming.apply(&forward.template[0])
    {
        let mut forward = Forward::clone(forward);
        forward.template[0] = manager;
        let method = Method::new(Body::Forward(Rc::new(forward)));
        method.protected.set(accessor.protected.get());
        domain.define(side, &name, method)?;
    }
    if side == Side::Instances && slot.is_a("::xotcl::Attribute") {
        let entry = text!["__initcmds(", name, ")"];
        if variables::is_set(&domain, entry.bytes()) {
            variables::set(&domain, &entry, &set_up_script(slot, &name)?)?;
        }
        domain.invalidate_parameters();
    }
    Ok(())
}

//! Copying methods.

use super::protocol::{ask, ask_about, is_noticed, tell};
use crate::dispatch::{call, define};
use crate::lang::common::terms::{FORWARD_FLAGS, braced, forward_words};
use crate::lang::xotcl::notation;
use crate::model::{Alias, Body, Definition, Named, Object, Script, Side};
use crate::sort;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// Copies all methods of one side, but not the children.
pub fn copy_methods(original: &Object, copy: &Rc<Object>, side: Side) -> Res {
    if original.table(side).is_none() {
        return Ok(());
    }
    copy.require_table(side)?;
    // As in XOTcl 1.6.8, where it shows in the order of the copy's lists, forwarders come last.
    let mut methods = original.methods(side);
    sort::by_number(&mut methods, |(_, method)| matches!(method.body, Body::Forward(_)).into());
    for (name, method) in methods {
        match method.definition() {
            Definition::Child(_) => continue,
            Definition::Script(script) => copy_script(copy, side, &name, script),
            Definition::Alias(alias) => {
                define(copy, side, &name, Definition::Alias(unrecorded(&alias)))
            }
            definition => define(copy, side, &name, definition),
        }?;
        method.pass_properties_to(copy, side, &name);
    }
    Ok(())
}

/// nsf's record of an alias belongs to the original, and goes with it.
fn unrecorded(alias: &Rc<Alias>) -> Rc<Alias> {
    let Some(Named { epoch, written, .. }) = &alias.by_name else { return alias.clone() };
    let named = Named { epoch: epoch.clone(), entry: None, written: written.clone() };
    Rc::new(Alias::of_name(alias.name.clone(), alias.target.get(), alias.frame(), named))
}

fn copy_script(copy: &Rc<Object>, side: Side, name: &Obj, script: Script) -> Res {
    let Script { parameters, body, conditions, signature, lexicon, .. } = &script;
    // `proc` would take what was written in NX for XOTcl.
    let is_foreign =
        lexicon.is_some() || signature.as_ref().is_some_and(|known| !notation::is_own(known));
    let kind = ["proc", "instproc"][side as usize];
    copy.require_alive()?;
    if is_foreign || !is_noticed(copy, kind) {
        let script = Script { home: copy.home(), ..script };
        return define(copy, side, name, Definition::Script(script));
    }
    let mut words = vec![Obj::new(kind), name.clone(), parameters.clone(), body.clone()];
    if !conditions.is_empty() {
        words.extend([&conditions.pre, &conditions.post].map(|list| braced(list.clone())));
    }
    call(copy, &words).map(drop)
}

/// Defines the forwarders, which have been copied with the methods, again for those who watch.
pub(super) fn announce_forwarders(original: &Rc<Object>, copy: &Rc<Object>, side: Side) -> Res {
    let kind = ["forward", "instforward"][side as usize];
    if ask(original, &[kind])?.is_none() && !is_noticed(copy, kind) {
        return Ok(());
    }
    for (name, method) in original.methods(side) {
        let Body::Forward(forward) = &method.body else { continue };
        ask_about(original, &[kind, "-definition"], std::slice::from_ref(&name))?;
        if !method.fixed.get() && !forward.is_extended() {
            tell(
                copy,
                kind,
                &[vec![name.clone()], forward_words(forward, FORWARD_FLAGS)].concat(),
                || Ok(()),
            )?;
            method.pass_properties_to(copy, side, &name);
        }
    }
    Ok(())
}

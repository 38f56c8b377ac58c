//! Copying methods.

use super::protocol::{ask, ask_about, is_noticed, tell};
use crate::dispatch::{Shareable, alias_body, compile_copy};
use crate::lang::xotcl::notation;
use crate::model::{Alias, Body, Method, Named, Object, Scripted, Side, braced};
use crate::tcl::{Command, Interp, Obj, Proc, Res};
use std::rc::Rc;

/// Copies all methods of one side, but not the children.
pub fn copy_methods(original: &Object, copy: &Rc<Object>, side: Side) -> Res {
    if original.table(side).is_none() {
        return Ok(());
    }
    let (interp, table) = (copy.world.interp, copy.require_table(side)?);
    // As in XOTcl 1.6.8, where it shows in the order of the copy's lists, forwarders come last.
    let mut methods = original.methods(side);
    methods.sort_by_key(|(_, method)| matches!(method.body, Body::Forward(_)));
    for (name, method) in methods {
        let define = |body| copy.define(side, &name, Method::new(body));
        match &method.body {
            Body::Scripted(scripted) => copy_scripted(copy, side, &name, scripted)?,
            Body::Foreign(command)
                if command.handler::<Object>().is_some() || command.is_deleted() =>
            {
                continue;
            }
            Body::Foreign(command) if copy_proc(interp, command, &table.qualify(name.bytes()))? => {
            }
            Body::Foreign(command) => match command.handler::<Shareable>() {
                Some(shared) => drop(table.create_command(interp, name.bytes(), shared)?),
                None => define(alias_body(command.clone(), false))?,
            },
            Body::Native(native) => define(Body::Native(native.clone()))?,
            Body::Accessor(accessor) => define(Body::Accessor(accessor.clone()))?,
            Body::Forward(forward) => define(Body::Forward(forward.clone()))?,
            Body::Alias(alias) => define(Body::Alias(unrecorded(alias)))?,
        }
        copy_properties(&method, copy, side, &name);
    }
    Ok(())
}

/// nsf's record of an alias belongs to the original, and goes with it.
fn unrecorded(alias: &Rc<Alias>) -> Rc<Alias> {
    let Some(Named { epoch, written, .. }) = &alias.by_name else { return alias.clone() };
    let named = Named { epoch: epoch.clone(), entry: None, written: written.clone() };
    Rc::new(Alias::of_name(alias.name.clone(), alias.target.get(), alias.frame(), named))
}

fn copy_properties(method: &Method, copy: &Object, side: Side, name: &Obj) {
    if (method.protected.get()
        || method.fixed.get()
        || method.private.get()
        || method.notes.is_set())
        && let Some(duplicate) = copy.method(side, name.bytes())
    {
        duplicate.take_properties_of(method);
        copy.keep_properties(side, &duplicate);
    }
}

fn copy_scripted(copy: &Rc<Object>, side: Side, name: &Obj, scripted: &Scripted) -> Res {
    let Scripted { parameters, conditions, procedure, signature, .. } = scripted;
    let define = || {
        let body =
            compile_copy(copy.world.interp, scripted, (copy.home(), name), signature.clone());
        copy.define(side, name, Method::new(body?))
    };
    // `proc` would take what was written in NX for XOTcl.
    if procedure.lexicon().is_some()
        || signature.as_ref().is_some_and(|known| !notation::is_own(known))
    {
        return define();
    }
    let mut words = vec![name.clone(), parameters.clone(), procedure.body()];
    if conditions.pre.is_some() || conditions.post.is_some() {
        words.extend([&conditions.pre, &conditions.post].map(|list| braced(list.clone())));
    }
    tell(copy, ["proc", "instproc"][side as usize], &words, define)
}

/// Copies a plain Tcl proc, and tells whether the command is one.
pub fn copy_proc(interp: Interp, command: &Command, name: &Obj) -> Res<bool> {
    let Some(procedure) = Proc::of(command) else { return Ok(false) };
    interp
        .invoke(&[Obj::new("::proc"), name.clone(), procedure.formals_list(), procedure.body()])
        .map(|_| true)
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
            tell(copy, kind, &[vec![name.clone()], forward.definition(true)].concat(), || Ok(()))?;
            copy_properties(&method, copy, side, &name);
        }
    }
    Ok(())
}

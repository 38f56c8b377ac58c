//! How NX and XOTcl 2.4 copy and move objects. No message is sent to the copies.

use super::definition::{Site, forwarding};
use super::info::Found;
use super::methods::namespace_for_new;
use super::syntax::NOTATION;
use super::{existing_object_state, notation, object_state, slots};
use crate::dispatch::{Shareable, alias_body, call, compile_copy, variables};
use crate::lifecycle::{self, Copies, Twins};
use crate::model::{
    Body, Check, Copying, Flag, Forward, Message, Method, Object, Pair, Renaming, Scripted, Side,
};
use crate::params::LateSignature;
use crate::tcl::{Command, Namespace, Obj, Proc, Res, Var, text};
use std::rc::Rc;

pub static COPYING: Copying = Copying {
    parts: |original| Ok(original.children()),
    blank: lifecycle::bare_copy,
    fill,
    complete,
};

/// Returns the name of the copy, which is generated unless it is given.
pub fn copy(source: &Rc<Object>, name: Option<&Obj>) -> Res<Obj> {
    let world = &source.world;
    let generate = || {
        namespace_for_new(world).map(|namespace| lifecycle::generate_name(world, namespace).name)
    };
    // nsf uses a name up for each copy, and programs see that in the names that follow.
    generate()?;
    let name = name.cloned().map_or_else(generate, Ok)?;
    let Some(renaming) = lifecycle::renaming(source, &name, false)? else {
        return Ok(world.interp.empty());
    };
    lifecycle::copy_tree(source, &renaming).map(|()| renaming.to)
}

/// The subclasses of the originals pass to the copies.
pub fn move_to(source: &Rc<Object>, name: &Obj) -> Res<Obj> {
    let interp = source.world.interp;
    if !name.is_empty() {
        let Some(renaming) = lifecycle::renaming(source, name, true)? else {
            return Ok(interp.empty());
        };
        let make = || match source.chain_by_text("copy").targets() {
            [] => copy(source, Some(name)),
            _ => call(source, &[Obj::new("copy"), name.clone()]),
        };
        Copies::attempt(source, |copies| {
            copies.making(&source.world, &renaming.to, make).map(drop)
        })?;
        let twins = Twins::after_move(source, &renaming);
        for subclass in
            twins.originals().iter().flat_map(|original| twins.outside_subclasses(original))
        {
            subclass.set_superclasses(twins.superclasses(&subclass));
        }
    }
    source.require_alive()?;
    call(source, &[source.message_name(Message::Destroy)]).map(|_| interp.empty())
}

fn fill((original, copy): &Pair, _: &Renaming) -> Res {
    if original.table(Side::Own).is_some() {
        copy.require_table(Side::Own)?;
    }
    if original.is_class() && copy.is_class() && !original.is(Flag::Root) {
        let mut superclasses = original.superclasses();
        superclasses.retain(|class| !class.descends_from(copy));
        copy.set_superclasses(superclasses);
    }
    lifecycle::copy_into_object(&variables::listed(original), copy)
}

fn complete(pairs: &[Pair], renaming: &Renaming) -> Res {
    let transfer = Transfer { renaming, homes: [pairs[0].0.home(), pairs[0].1.home()] };
    for (original, copy) in pairs {
        if let Some(known) = existing_object_state(original) {
            object_state(copy).is_slot_container.set(known.is_slot_container.get());
            object_state(copy).has_own_slots.set(known.has_own_slots.get());
        }
    }
    let own = || pairs.iter().filter(|(original, _)| COPYING.serves(original));
    own().try_for_each(|(original, copy)| transfer.contents(original, copy))?;
    pairs.iter().try_for_each(|(original, copy)| transfer.aim_at_copies(original, copy))?;
    own().try_for_each(|(original, copy)| transfer.interceptors(original, copy))
}

/// The name of the command that a forwarder or an alias calls.
fn target_name(method: &Method) -> Option<&Obj> {
    match &method.body {
        Body::Forward(forward) => forward.template.first(),
        Body::Alias(alias) => Some(&alias.name),
        _ => None,
    }
}

fn sides(original: &Object, copy: &Object) -> impl Iterator<Item = Side> + use<> {
    original.sides().zip(copy.sides()).map(|(side, _)| side)
}

struct Transfer<'t> {
    renaming: &'t Renaming,
    /// The namespaces that hold the outermost original and its copy.
    homes: [Namespace; 2],
}

impl Transfer<'_> {
    fn renamed(&self, name: &Obj) -> Obj {
        self.renaming.apply(name).unwrap_or_else(|| name.clone())
    }

    fn contents(&self, original: &Rc<Object>, copy: &Rc<Object>) -> Res {
        original.require_alive().and(copy.require_alive())?;
        self.rehome_slot(original, copy)?;
        for (name, var) in variables::listed(original) {
            self.traces(original, copy, &name, &var)?;
        }
        for side in sides(original, copy) {
            original
                .invariants(side)
                .into_iter()
                .for_each(|list| copy.facet(side).invariants.set(Some(list)));
            for (name, method) in original.methods(side) {
                self.method(&method, Site::new(copy, side, &name))?;
            }
        }
        Ok(())
    }

    fn rehome_slot(&self, original: &Object, copy: &Rc<Object>) -> Res {
        let parent = original.world.find(&Obj::new(original.home().name()));
        if !parent.is_some_and(|parent| slots::is_container(&parent)) {
            return Ok(());
        }
        for setting in ["domain", "manager"] {
            let name =
                slots::setting(original, setting).and_then(|name| self.renaming.apply(&name));
            name.map(|name| variables::set(copy, &Obj::new(setting), &name)).transpose()?;
        }
        Ok(())
    }

    fn traces(&self, original: &Rc<Object>, copy: &Rc<Object>, name: &Obj, var: &Var) -> Res {
        for (key, element) in var.elements().map(|elements| elements.all()).unwrap_or_default() {
            if element.is_traced() {
                self.traces(original, copy, &text![name, "(", key, ")"], &element)?;
            }
        }
        for [operations, command] in variables::script_traces(original, name, var)? {
            let calls_slot = |words: &[Obj]| words[1].bytes().starts_with(b"__trace_");
            variables::add_trace(
                copy,
                name,
                &[operations, self.renaming.retarget(&command, calls_slot)],
            )?;
        }
        Ok(())
    }

    fn home(&self, old: &Namespace, holder: &Object) -> Res<Namespace> {
        match self.renaming.apply(&Obj::new(old.name())) {
            Some(name) => holder.world.interp.require_namespace(&name),
            None => Ok(if *old == self.homes[0] { &self.homes[1] } else { old }.clone()),
        }
    }

    /// A body keeps its language, and typed parameters are read anew in their new home.
    fn scripted(&self, original: &Scripted, site: &Site) -> Res<Body> {
        let (world, home) =
            (&site.holder.world, self.home(original.procedure.home(), &site.holder)?);
        let signature = match &original.signature {
            Some(old) if *old.notation == NOTATION => {
                let new = notation::signature(world, &home, false, &original.parameters)?;
                Some(LateSignature::of(new.checked_always(old.checks_always)))
            }
            other => other.clone(),
        };
        compile_copy(world.interp, original, (home, &site.name), signature)
    }

    fn method(&self, original: &Rc<Method>, site: Site) -> Res {
        let (world, interp) = (&site.holder.world, site.holder.world.interp);
        let method = match &original.body {
            Body::Scripted(scripted) => Method::new(self.scripted(scripted, &site)?),
            Body::Native(native) => Method::new(Body::Native(native.clone())),
            Body::Accessor(accessor) => Method::new(Body::Accessor(accessor.clone())),
            Body::Forward(forward) => {
                let mut forward = Forward::clone(forward);
                forward.template[0] = self.renamed(&forward.template[0]);
                forward.on_error =
                    forward.on_error.map(|handler| self.renaming.retarget(&handler, |_| false));
                match forward.is_extended() {
                    true => forwarding(world, forward),
                    false => Method::new(Body::Forward(Rc::new(forward))),
                }
            }
            Body::Alias(alias) => {
                // Only what is there can be aliased: the methods of a later child are not yet.
                let found = |name: Obj| Some((interp.find_command(&name)?, name));
                let target = found(self.renamed(&alias.name)).or_else(|| found(alias.name.clone()));
                match (target, &alias.by_name) {
                    (Some((_, name)), Some(_)) => site.alias(&name, alias.frame())?,
                    (None, Some(_)) => return Ok(()),
                    (Some((command, name)), None) if name != alias.name => {
                        Method::new(alias_body(command, alias.objscope))
                    }
                    (_, None) => Method::new(Body::Alias(alias.clone())),
                }
            }
            Body::Foreign(command) => return self.plain_command(original, command, site),
        };
        method.take_properties_of(original);
        site.install(method).map(drop)
    }

    fn plain_command(&self, original: &Method, command: &Command, site: Site) -> Res {
        let Site { holder, side, name } = &site;
        let interp = holder.world.interp;
        if command.is_deleted() || command.handler::<Object>().is_some() {
            return Ok(());
        }
        if let Some(procedure) = Proc::of(command) {
            holder.require_table(*side)?;
            let (formals, body) = (procedure.formals_list(), procedure.body());
            interp.invoke(&[Obj::new("::proc"), site.handle(), formals, body])?;
        } else if let Some(shared) = command.handler::<Shareable>() {
            holder.require_table(*side)?.create_command(interp, name.bytes(), shared)?;
        } else {
            holder.define(*side, name, Method::new(alias_body(command.clone(), false)))?;
        }
        if let Some(found) =
            Found::of(holder, *side, name).filter(|_| Method::behind(command).is_some())
        {
            found.method.take_properties_of(original);
            found.changed();
        }
        Ok(())
    }

    /// Mends the forwarders and aliases of a copy that still call one of the originals: those that
    /// came before their targets, and those of a language that does not redirect them.
    fn aim_at_copies(&self, original: &Rc<Object>, copy: &Rc<Object>) -> Res {
        for side in sides(original, copy) {
            for (name, method) in original.methods(side) {
                let Some(old) = target_name(&method) else { continue };
                let is_there = |new: Obj| copy.world.interp.find_command(&new).is_some();
                if self.renaming.apply(old).is_some_and(is_there)
                    && let Some(twin) = copy.method(side, name.bytes())
                    && target_name(&twin) == Some(old)
                {
                    twin.fixed.set(false);
                    self.method(&method, Site::new(copy, side, &name))?;
                }
            }
        }
        Ok(())
    }

    /// These come last: they must find their methods, and must not see the copying.
    fn interceptors(&self, original: &Rc<Object>, copy: &Rc<Object>) -> Res {
        copy.require_alive()?;
        for side in sides(original, copy) {
            copy.set_mixins(side, original.mixin_list(side));
            copy.adopt_filters(side, original.filters(side));
        }
        copy.set_checks(
            Check::ALL.into_iter().map(|(check, _)| check).filter(|check| original.checks(*check)),
        );
        if copy.is_class() {
            copy.invalidate_parameters();
        }
        Ok(())
    }
}

//! How NX and XOTcl 2.4 copy and move objects. No message is sent to the copies.

use super::definition::{Site, with_style};
use super::objects::namespace_for_new;
use super::syntax::NOTATION;
use super::{existing_object_state, notation, object_state, slots};
use crate::dispatch::{alias_body, call, replay, variables};
use crate::lifecycle::{self, Copies, MovedClasses};
use crate::model::{
    Alias, Copying, Definition, Flag, Forward, Method, Object, Pair, Renaming, Role, Script, Side,
    World,
};
use crate::params::LateSignature;
use crate::tcl::{Namespace, Obj, Res, Var};
use std::rc::Rc;

pub static COPYING: Copying = Copying {
    by_messages: false,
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
        let moved = MovedClasses::after_move(source, &renaming);
        for subclass in moved.originals().flat_map(|original| moved.outside_subclasses(original)) {
            subclass.set_superclasses(moved.superclasses(&subclass));
        }
    }
    source.require_alive()?;
    call(source, &[source.message_name(Role::Destroy)]).map(|_| interp.empty())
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
    let own = || pairs.iter().filter(|(original, _)| !original.rules().life.copying.by_messages);
    own().try_for_each(|(original, copy)| transfer.contents(original, copy))?;
    pairs.iter().try_for_each(|(original, copy)| transfer.retarget_methods(original, copy))?;
    own().try_for_each(|(original, copy)| transfer.interceptors(original, copy))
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
        self.retarget_slot(original, copy)?;
        for (name, var) in variables::listed(original) {
            self.traces(original, copy, &name, &var)?;
        }
        for side in sides(original, copy) {
            if let Some(list) = original.invariants(side) {
                copy.facet(side).invariants.set(Some(list));
            }
            for (name, method) in original.methods(side) {
                self.method(&method, Site::new(copy, side, &name))?;
            }
        }
        Ok(())
    }

    fn retarget_slot(&self, original: &Object, copy: &Rc<Object>) -> Res {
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
        for (name, element) in var.traced_elements(name) {
            self.traces(original, copy, &name, &element)?;
        }
        for [operations, command] in variables::script_traces(original, name, var)? {
            let command =
                self.renaming.retarget(&command, |words| words[1].bytes().starts_with(b"__trace_"));
            variables::add_trace(copy, name, &[operations, command])?;
        }
        Ok(())
    }

    /// Typed parameters are read anew in their new home.
    fn script(&self, world: &World, script: Script) -> Res<Script> {
        let home = match self.renaming.apply(&Obj::new(script.home.name())) {
            Some(name) => world.interp.require_namespace(&name)?,
            None if script.home == self.homes[0] => self.homes[1].clone(),
            None => script.home.clone(),
        };
        let signature = match script.signature {
            Some(old) if *old.notation == NOTATION => {
                let new = notation::signature(world, &home, false, &script.parameters)?;
                Some(LateSignature::new(old.checks_always, || new))
            }
            other => other,
        };
        Ok(Script { home, signature, ..script })
    }

    fn forwarder(&self, world: &World, mut forward: Forward) -> Definition {
        forward.template[0] = self.renamed(&forward.template[0]);
        forward.on_error =
            forward.on_error.map(|handler| self.renaming.retarget(&handler, |_| false));
        Definition::Forward(match forward.is_extended() {
            true => with_style(world, forward),
            false => Rc::new(forward),
        })
    }

    /// Only what is there can be aliased: the methods of a later child are not yet.
    fn alias(&self, site: &Site, alias: Rc<Alias>) -> Res<Option<Definition>> {
        let found = |name: Obj| Some((site.holder.world.interp.find_command(&name)?, name));
        let target = found(self.renamed(&alias.name)).or_else(|| found(alias.name.clone()));
        Ok(match (target, &alias.by_name) {
            (Some((_, name)), Some(_)) => Some(site.alias(&name, alias.frame())?.definition()),
            (None, Some(_)) => None,
            (Some((command, name)), None) if name != alias.name => {
                Some(alias_body(command, alias.objscope).definition())
            }
            (_, None) => Some(Definition::Alias(alias)),
        })
    }

    fn method(&self, original: &Method, site: Site) -> Res {
        let (world, Site { holder, side, name }) = (&site.holder.world, &site);
        let definition = match original.definition() {
            Definition::Script(script) => Some(Definition::Script(self.script(world, script)?)),
            Definition::Forward(forward) => Some(self.forwarder(world, Forward::clone(&forward))),
            Definition::Alias(alias) => self.alias(&site, alias)?,
            Definition::Child(_) => None,
            other => Some(other),
        };
        let Some(definition) = definition else { return Ok(()) };
        replay((holder, *side, name), definition, |method| site.install(method).map(drop))?;
        original.pass_properties_to(holder, *side, name);
        Ok(())
    }

    /// Mends the forwarders and aliases of a copy that still call one of the originals: those that
    /// came before their targets, and those of a language that does not redirect them.
    fn retarget_methods(&self, original: &Rc<Object>, copy: &Rc<Object>) -> Res {
        for side in sides(original, copy) {
            for (name, method) in original.methods(side) {
                let Some(old) = method.target_name() else { continue };
                let is_there = |new: Obj| copy.world.interp.find_command(&new).is_some();
                if self.renaming.apply(old).is_some_and(is_there)
                    && let Some(duplicate) = copy.method(side, name.bytes())
                    && duplicate.target_name() == Some(old)
                {
                    duplicate.fixed.set(false);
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
        copy.set_checks(|check, _| original.checks(check));
        if copy.is_class() {
            copy.invalidate_parameters();
        }
        Ok(())
    }
}

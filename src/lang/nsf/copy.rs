//! How NX and XOTcl 2.4 copy and move objects. The only message to the copies is the `init` of slots.

use super::definition::{Site, with_style};
use super::objects::namespace_for_new;
use super::syntax::NOTATION;
use super::{existing_object_state, notation, object_state, slots, state};
use crate::dispatch::{alias_body, call, replay, variables};
use crate::lifecycle::{self, Copies, MovedClasses, Place};
use crate::model::{
    Alias, Copying, Definition, Flag, Forward, Method, MethodKind, Object, Pair, Progress,
    Renaming, Role, Script, Side, World,
};
use crate::params::LateSignature;
use crate::tcl::{Namespace, Obj, Res, Var};
use std::rc::Rc;

pub static COPYING: Copying = Copying {
    by_messages: false,
    parts: |original| Ok(original.children()),
    blank,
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
        let outer = state(&source.world).moving.get();
        state(&source.world).moving.set(Some(renaming.from.clone()));
        let outcome = Copies::attempt(source, |copies| {
            copies.making(&source.world, &renaming.to, make).map(drop)
        });
        state(&source.world).moving.set(outer);
        outcome?;
        let moved = MovedClasses::after_move(source, &renaming);
        for subclass in moved.originals().flat_map(|original| moved.outside_subclasses(original)) {
            subclass.set_superclasses(moved.superclasses(&subclass));
        }
    }
    source.require_alive()?;
    interp.reset_result();
    call(source, &[source.message_name(Role::Destroy)])
}

/// As in nsf, a copy does not count as initialized.
fn blank(original: &Rc<Object>, name: &Obj) -> Res<Rc<Object>> {
    original.require_alive()?;
    let class = original.class().expect("a living object has a class");
    lifecycle::allocate(&class, &Place::of(&class, name)?)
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
    let (outermost, its_copy) = &pairs[0];
    let keeps_targets = !outermost.rules().life.copying.by_messages
        && state(&outermost.world).moving.get().as_ref() != Some(&renaming.from);
    let homes = [outermost.home(), its_copy.home()];
    let transfer = Transfer { world: &outermost.world, renaming, homes, keeps_targets };
    for (original, copy) in pairs {
        if let Some(known) = existing_object_state(original) {
            object_state(copy).is_slot_container.set(known.is_slot_container.get());
            object_state(copy).has_own_slots.set(known.has_own_slots.get());
        }
    }
    let own = || pairs.iter().filter(|(original, _)| !original.rules().life.copying.by_messages);
    own().try_for_each(|(original, copy)| transfer.contents(original, copy))?;
    pairs.iter().try_for_each(|(original, copy)| transfer.retarget_methods(original, copy))?;
    own().try_for_each(|(original, copy)| transfer.interceptors(original, copy))?;
    own()
        .filter(|(original, _)| transfer.has_new_domain(original))
        .try_for_each(|(_, copy)| resend_init(copy))
}

/// The predefined `init` would only repeat what has been copied, unless the slot has `value=`
/// methods that its accessor does not yet call.
fn resend_init(slot: &Rc<Object>) -> Res {
    slot.note(Progress::Initialized);
    let init = slot.message_name(Role::Init);
    let is_stock = || slot.chain(&init).targets().iter().all(|link| link.method.is_stock());
    let is_bypassed = || {
        let accessor = slots::domain(slot)
            .zip(slots::setting(slot, "name"))
            .and_then(|((domain, side), name)| domain.method(side, name.bytes()));
        accessor.is_some_and(|accessor| accessor.kind() == MethodKind::Accessor)
    };
    let is_refined =
        || slot.methods(Side::Own).iter().any(|(name, _)| name.bytes().starts_with(b"value="));
    match slot.is_dead() || is_stock() && !(is_refined() && is_bypassed()) {
        true => Ok(()),
        false => call(slot, &[init]).map(drop),
    }
}

fn is_contained(object: &Object) -> bool {
    let parent = object.world.find_once(object.home().name());
    parent.is_some_and(|parent| slots::is_container(&parent))
}

fn sides(original: &Object, copy: &Object) -> impl Iterator<Item = Side> + use<> {
    original.sides().zip(copy.sides()).map(|(side, _)| side)
}

struct Transfer<'t> {
    world: &'t World,
    renaming: &'t Renaming,
    /// The namespaces that hold the outermost original and its copy.
    homes: [Namespace; 2],
    /// Whether the copies go on calling the originals, as in nsf. After `move` there would be none.
    keeps_targets: bool,
}

impl Transfer<'_> {
    /// The copy that takes the place of this target of a call. Slots and ensembles always have one.
    fn new_target(&self, name: &Obj) -> Option<Obj> {
        let is_bound =
            |target: Rc<Object>| target.delegation().is_ensemble || is_contained(&target);
        let renamed = self.renaming.apply(name)?;
        (!self.keeps_targets || self.world.find(name).is_some_and(is_bound)).then_some(renamed)
    }

    fn renamed(&self, name: &Obj) -> Obj {
        self.new_target(name).unwrap_or_else(|| name.clone())
    }

    /// The callback for a copy of `owner`.
    fn callback(&self, command: &Obj, owner: Option<&Object>) -> Obj {
        let is_owner = |target: &Obj| owner.is_some_and(|owner| owner.name() == target);
        let calls_slot =
            |words: &[Obj]| owner.is_some() && words[1].bytes().starts_with(b"__trace_");
        let is_redirected = |target: Obj| is_owner(&target) || self.new_target(&target).is_some();
        let names_owner =
            || command.try_elements().is_some_and(|words| words.len() > 2 && calls_slot(&words));
        match command.first_element().is_some_and(is_redirected) || names_owner() {
            true => self.renaming.retarget(command, calls_slot),
            false => command.clone(),
        }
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

    /// Whether it is a slot that is copied with the holder of its container.
    fn has_new_domain(&self, original: &Object) -> bool {
        let is_moved = |domain: Obj| self.renaming.apply(&domain).is_some();
        slots::setting(original, "domain").is_some_and(is_moved) && is_contained(original)
    }

    fn retarget_slot(&self, original: &Object, copy: &Rc<Object>) -> Res {
        if !self.has_new_domain(original) {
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
            let command = self.callback(&command, Some(original));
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
        forward.on_error = forward.on_error.map(|handler| self.callback(&handler, None));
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
                if self.new_target(old).is_some_and(is_there)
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

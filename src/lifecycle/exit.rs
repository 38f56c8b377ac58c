//! The end of an object system: at `exit`, `finalize`, or the deletion of its interpreter.

use super::destroy::{delete_watched_command, free, send_destructors};
use crate::dispatch::call;
use crate::model::{Flag, Object, ObjectSet, Phase, Role, System, Teardown, World};
use crate::sort;
use crate::tcl::{Command, InterpData, text};
use std::rc::Rc;

impl InterpData for World {
    /// The memory goes with the process, or with the interpreter if the thread deletes it.
    fn exiting(self: &Rc<Self>) {
        if self.phase.get() == Phase::Running {
            run_destructors(self, &self.systems());
        }
    }

    fn deleting(self: &Rc<Self>) {
        finalize(self);
        self.phase.set(Phase::Dismantling);
        dismantle(self, &self.systems());
        self.forget_caches();
    }

    /// An object reads its name from its command when it first needs it.
    fn hiding(&self) {
        self.has_hidden.set(true);
        let commands = self.interp.global_namespace().commands();
        for object in commands.iter().filter_map(Command::handler::<Object>) {
            object.name();
        }
    }
}

/// Runs the exit handler and all destructors, and frees every object.
pub fn finalize(world: &Rc<World>) {
    end(world, &world.systems());
}

/// A system cannot work without its roots, so they stay, nameless, until both have been deleted.
pub(super) fn root_deleted(root: &Rc<Object>) {
    let system = &root.as_class().system;
    if [&system.root, &system.meta]
        .iter()
        .all(|class| class.get().is_some_and(|class| class.is(Flag::Nameless)))
    {
        end(&root.world, std::slice::from_ref(system));
    }
}

/// The same for some systems only.
pub fn end(world: &Rc<World>, systems: &[Rc<System>]) {
    if world.phase.get() == Phase::Running {
        world.interp.preserving_result(|| {
            run_destructors(world, systems);
            world.phase.set(Phase::Dismantling);
            dismantle(world, systems);
        });
        world.phase.set(Phase::Running);
    }
}

/// Objects, then classes, then meta-classes, each in order of creation.
fn in_order(systems: &[Rc<System>]) -> Vec<Rc<Object>> {
    let mut objects: Vec<_> = systems.iter().flat_map(|system| system.members()).collect();
    let metaclasses =
        systems.iter().filter_map(|system| system.meta.get()).flat_map(|meta| meta.descendants());
    let metaclasses: ObjectSet = metaclasses.collect();
    sort::by_number(&mut objects, |one| one.serial.into());
    sort::by_number(&mut objects, |one| {
        if one.is_class() { metaclasses.contains(one).into() } else { -1 }
    });
    objects
}

/// Objects before classes, each in the order of their language.
fn order_of_destructors(systems: &[Rc<System>]) -> Vec<Rc<Object>> {
    let (by_class, by_age): (Vec<_>, Vec<_>) = systems
        .iter()
        .cloned()
        .partition(|system| system.language.rules.life.teardown == Teardown::UsersFirst);
    let roots = by_class.iter().filter_map(|system| system.root.get());
    let classes = roots.flat_map(|root| root.descendants_by_precedence().into_iter().rev());
    let mut objects = in_order(&by_age);
    objects.extend(classes.flat_map(|class| class.as_class().instances.list()));
    sort::by_number(&mut objects, |object| object.is_class().into());
    objects
}

fn run_destructors(world: &World, systems: &[Rc<System>]) {
    let interp = world.interp;
    if systems.len() == world.systems.borrow().len() {
        (world.hooks.exit)(world);
    }
    for system in systems.iter().filter(|system| !system.ending.replace(true)) {
        if let Some(root) = system.root.get()
            && let Some(handler) = root.understands(Role::Exit)
            && call(&root, &[handler]).is_err()
            && !interp.is_interrupted()
        {
            interp.warn(&text!["error in the exit handler: ", interp.result()]);
        }
    }
    world.phase.set(Phase::Destructors);
    order_of_destructors(systems).iter().for_each(send_destructors);
}

fn dismantle(world: &World, systems: &[Rc<System>]) {
    let mut objects = in_order(systems);
    // With the newest first, children and subclasses go before what they would be handed to.
    let classes = objects.partition_point(|object| !object.is_class());
    objects[..classes].reverse();
    objects[classes..].reverse();
    for object in objects.iter().filter(|object| !object.is(Flag::Root)) {
        delete_watched_command(object);
        free(object);
    }
    for system in systems {
        [system.meta.take(), system.root.take()].iter().flatten().for_each(free);
    }
    world.systems.borrow_mut().retain(|system| system.root.is_set());
}

//! Allocation, creation and re-creation. A message that nothing overrides or intercepts is not
//! sent: its built-in course is taken directly.

use super::destroy::{destroy_children, protect_root};
use super::{Place, find_object, qualify};
use crate::dispatch::{Mode, send_step, variables};
use crate::model::{
    ClassData, Flag, Language, Life, Method, Object, ObjectName, Phase, Progress, Role, Setup,
    Side, System, World,
};
use crate::tcl::{Command, Nr, Obj, Res, split_name, text};
use std::iter::once;
use std::rc::Rc;

/// Gives a fresh record its command and the namespaces that go with the name.
#[inline]
fn give_command(object: &Rc<Object>, place: &Place) -> Res {
    let (interp, namespace) = (object.world.interp, &place.namespace);
    if !namespace.is_global() && !namespace.is_owned() {
        let parent = namespace
            .parent()
            .and_then(|outer| outer.command(namespace.tail())?.handler::<Object>());
        if let Some(parent) =
            parent.filter(|parent| parent.table(Side::Own).is_none() && !parent.is(Flag::Nameless))
        {
            parent.adopt_table(Side::Own, namespace)?;
        }
    }
    object.set_command(namespace.create_command(interp, place.tail(), object.clone())?);
    if let Some(own) = namespace.child(place.tail()).filter(|own| own.is_alive() && !own.is_owned())
    {
        object.adopt_table(Side::Own, &own)?;
        object.extra().has_older_table.set(true);
    }
    if object.is_class() {
        object.know_name(&place.name);
        // Without it the class still works, and the first `instproc` reports the reason.
        object.require_table(Side::Instances).ok();
    }
    Ok(())
}

/// Makes a bare instance. Whatever command has the name is deleted first.
pub fn allocate(class: &Rc<Object>, place: &Place) -> Res<Rc<Object>> {
    let (world, interp) = (&class.world, class.world.interp);
    let is_object = |old: &Command| Object::behind(old.clone()).is_some();
    let must_stay = |old| !class.rules().naming.replaces_commands && !is_object(old);
    if place.resident.as_ref().is_some_and(must_stay) {
        return Err(class.fail("NAME", |say| say.name_taken, &[&place.name]));
    }
    // A proc is left to be replaced, which hands its imports on.
    let resident = place.resident.as_ref().filter(|old| !old.is_untraced_proc());
    if let Some(old) = resident {
        old.handler::<Object>().map_or(Ok(()), |old| protect_root(&old))?;
        if Method::behind(old).is_some_and(|method| method.fixed.get()) {
            return Err(class.fail("METHOD STATIC", |say| say.name_taken, &[&place.name]));
        }
        old.delete(interp);
    }
    class.require_alive()?;
    let taken = || place.namespace.command(place.tail()).is_some();
    if world.phase.get() == Phase::Dismantling || resident.is_some() && taken() {
        return Err(interp
            .fail("DELETED", text!["can't create '", place.name, "' while it is being deleted"]));
    }
    let (shape, system) = (class.instance_shape(), &class.as_class().system);
    let object = Object::new(world, shape.makes_classes.then(|| ClassData::new(system.clone())));
    give_command(&object, place)?;
    object.set_class(Some(class));
    object.assume_shape(shape);
    if object.is_class() {
        object.set_superclasses(object.default_class(false).into_iter().collect());
        object.extra().location.set(world.place_of_definition());
    }
    Ok(object)
}

/// An instance that is complete as it is allocated.
pub fn new_object(class: &Rc<Object>, name: impl AsRef<[u8]>) -> Res<Rc<Object>> {
    let object = allocate(class, &Place::of(class, &Obj::new(name))?)?;
    object.note(Progress::Initialized);
    Ok(object)
}

/// Makes the two root classes of a new object system.
pub fn create_system(world: &Rc<World>, language: Rc<Language>, root: &Obj, meta: &Obj) -> Res {
    let refuse =
        |why: Obj| world.interp.fail("NAME", text!["can't create an object system: ", why]);
    let taken = |name: &Obj| refuse(text!["the name '", name, "' is taken"]);
    let place = |given: &Obj| {
        let name = qualify(world, given);
        let (parent, tail) = split_name(name.bytes()).unwrap_or_default();
        let namespace = world.interp.find_namespace(&text![parent, "::"]);
        match namespace.filter(|_| !tail.is_empty() && !tail.ends_with(b":")) {
            Some(namespace) if namespace.command(tail).is_some() => Err(taken(&name)),
            Some(namespace) => Ok(Place::within(namespace, tail)),
            None => Err(refuse(text!["'", name, "' is no name in an existing namespace"])),
        }
    };
    let places = [place(root)?, place(meta)?];
    if places[0].name == places[1].name || world.phase.get() == Phase::Dismantling {
        return Err(taken(&places[1].name));
    }
    let parameter_class =
        ObjectName::new(text![places[1].name, "::", language.rules.naming.parameter_class]);
    let system = Rc::new(System::new(language, parameter_class));
    let [root, meta] = [(); 2].map(|()| Object::new(world, Some(ClassData::new(system.clone()))));
    system.root.set(Some(root.clone()));
    system.meta.set(Some(meta.clone()));
    meta.set_superclasses(vec![root.clone()]);
    world.systems.borrow_mut().push(system);
    for (class, place) in [root, meta.clone()].iter().zip(&places) {
        class.mark(Flag::Root, true);
        class.set_class(Some(&meta));
        give_command(class, place)?;
    }
    Ok(())
}

#[inline]
pub fn create<'c>(nr: Nr<'c>, class: Rc<Object>, name: &Obj, arguments: &'c [Obj]) -> Res {
    let place = Place::of(&class, name)?;
    let is_alike =
        |old: &Rc<Object>| old.is_class() == class.is_metaclass() && old.shares_system(&class);
    match place.occupant().filter(|old| is_alike(old) && !old.is(Flag::Nameless)) {
        Some(_) if class.skips(Role::Recreate) => recreate(nr, class, &place.name, arguments),
        Some(_) => {
            send_step(nr, &class, Role::Recreate, once(&place.name).chain(arguments), Mode::System)
        }
        None => create_at(nr, class, place, arguments, false),
    }
}

/// Creates an instance where there is none to re-create.
#[inline]
pub fn create_at<'c>(
    nr: Nr<'c>,
    class: Rc<Object>,
    place: Place,
    arguments: &'c [Obj],
    keep_name: bool,
) -> Res {
    if !class.skips(Role::Alloc) {
        return create_by_message(nr, class, place.name, arguments);
    }
    let object = allocate(&class, &place)?;
    if keep_name {
        object.know_name(&place.name);
    }
    (class.as_class().system.language.rules.life.initialize)(nr, object, place.name, arguments)
}

#[inline(never)]
fn create_by_message<'c>(nr: Nr<'c>, class: Rc<Object>, name: Obj, arguments: &'c [Obj]) -> Res {
    let world = class.world.clone();
    nr.then(move |nr, result| {
        result?;
        let (interp, name) = (nr.interp, nr.interp.result());
        let missing = || interp.fail("ALLOC", text!["couldn't find result of alloc: '", name, "'"]);
        initialize_again(nr, find_object(&world, &name).ok_or_else(missing)?, arguments)
    });
    let passed = if class.rules().life.alloc_gets_arguments { arguments } else { &[] };
    send_step(nr, &class, Role::Alloc, once(&name).chain(passed), Mode::System)
}

/// Sets up an object that scripts have already had in hand.
fn initialize_again<'c>(nr: Nr<'c>, object: Rc<Object>, arguments: &'c [Obj]) -> Res {
    object.note(Progress::Emptied);
    let name = object.name().clone();
    (object.rules().life.initialize)(nr, object, name, arguments)
}

/// Makes the existing object `name` a fresh instance of `class`.
pub fn recreate<'c>(nr: Nr<'c>, class: Rc<Object>, name: &Obj, arguments: &'c [Obj]) -> Res {
    let object = find_object(&class.world, name)
        .filter(|object| !object.is(Flag::Nameless) && object.life() < Life::Freeing)
        .ok_or_else(|| class.fail("LOOKUP OBJECT", |say| say.nothing_to_recreate, &[name]))?;
    if object.is(Flag::Root) {
        return Err(object.fail("ROOT", |say| say.root[1], &[object.name()]));
    }
    if !object.shares_system(&class) {
        let place = Place::of(&class, object.name())?;
        return create_at(nr, class, place, arguments, false);
    }
    super::relate::change_class(&object, &class)?;
    object.revive();
    object.note(Progress::CleanupSent);
    object.name();
    let cleaned = object.clone();
    nr.then(move |nr, result| {
        result.inspect_err(|_| object.note(Progress::Emptied))?;
        initialize_again(nr, object, arguments)
    });
    match cleaned.skips(Role::Cleanup) {
        true => cleanup(&cleaned),
        false => send_step(nr, &cleaned, Role::Cleanup, [], Mode::System),
    }
}

/// Takes an object back to the state after `alloc`.
pub fn cleanup(object: &Rc<Object>) -> Res {
    protect_root(object)?;
    let interp = object.world.interp;
    let soft = object.setup() == Setup::Cleaning && object.world.soft_recreate.get();
    destroy_children(object);
    variables::start_afresh(object);
    for side in [Side::Own, Side::Instances] {
        object.commands(side).iter().for_each(|command| command.delete(interp));
    }
    if object.is_dead() {
        return Ok(());
    }
    if let Some(attachment) = object.existing_extra().and_then(|extra| extra.foreign.get()) {
        attachment.cleaned_up();
    }
    object.forget_settings();
    if object.is_class() {
        if !soft {
            object.release_dependents();
        }
        object.set_superclasses(object.default_class(false).into_iter().collect());
        object.invalidate_parameters();
    }
    Ok(())
}

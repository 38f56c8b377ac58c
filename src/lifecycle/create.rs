//! Allocation, creation and re-creation. A message that nothing overrides or intercepts is not
//! sent: its built-in course is taken directly.

use super::destroy::{destroy_children, protect_root};
use super::{Place, configure, defaults, find_object, qualify};
use crate::dispatch::{self, Mode, Words, message, variables, words};
use crate::model::{
    ClassData, Landmark, Method, Object, Phase, Role, Rules, Side, Slot, State, System, World,
};
use crate::tcl::{Nr, Obj, Res, split_name, step, text};
use std::rc::Rc;

/// Gives a fresh record its command and the namespaces that go with the name.
#[inline]
fn settle(object: &Rc<Object>, place: &Place) -> Res {
    let (interp, namespace) = (object.world.interp, &place.namespace);
    if !namespace.is_global() && !namespace.is_owned() {
        let parent = namespace
            .parent()
            .and_then(|outer| outer.command(namespace.tail())?.handler::<Object>());
        if let Some(parent) =
            parent.filter(|parent| parent.table(Side::Own).is_none() && !parent.is(State::Nameless))
        {
            parent.adopt_table(Side::Own, namespace)?;
        }
    }
    object.set_command(namespace.create_command(interp, place.tail(), object.clone())?);
    if let Some(own) = namespace.child(place.tail()).filter(|own| own.is_alive() && !own.is_owned())
    {
        object.adopt_table(Side::Own, &own)?;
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
    // A proc is left to be replaced, which hands its imports on.
    let resident = place.resident.as_ref().filter(|old| !old.is_untraced_proc());
    if let Some(old) = resident {
        old.handler::<Object>().map_or(Ok(()), |old| protect_root(&old))?;
        if Method::behind(old).is_some_and(|method| method.fixed.get()) {
            let message =
                text!["can't create '", place.name, "': it would replace a static method"];
            return Err(interp.fail("METHOD STATIC", message));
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
    settle(&object, place)?;
    object.set_class(Some(class));
    object.assume_shape(shape);
    if object.is_class() {
        object.set_superclasses(system.root.get().into_iter().collect());
    }
    Ok(object)
}

/// Makes the two root classes of a new object system.
pub fn create_system(world: &Rc<World>, root: &Obj, meta: &Obj) -> Res {
    let interp = world.interp;
    let place = |given: &Obj| {
        let name = qualify(world, given);
        let (parent, tail) = split_name(name.bytes()).unwrap_or_default();
        let namespace = interp
            .find_namespace(&text![parent, "::"])
            .filter(|_| !tail.is_empty() && !tail.ends_with(b":"));
        match namespace {
            Some(namespace) if namespace.command(tail).is_none() => {
                Ok(Place::within(namespace, tail))
            }
            Some(_) => Err(interp.fail(
                "NAME",
                text!["can't create an object system: the name '", name, "' is taken"],
            )),
            None => Err(interp.fail(
                "NAME",
                text![
                    "can't create an object system: '",
                    name,
                    "' is no name in an existing namespace"
                ],
            )),
        }
    };
    let places = [place(root)?, place(meta)?];
    if places[0].name == places[1].name || world.phase.get() == Phase::Dismantling {
        return Err(interp.fail(
            "NAME",
            text!["can't create an object system: the name '", places[1].name, "' is taken"],
        ));
    }
    let parameter_class = Landmark::new(text![places[1].name, "::Parameter"]);
    let system = Rc::new(System {
        rules: if world.phase.get() == Phase::Loading { Rules::CLASSIC } else { Rules::DIALECT },
        root: Slot::default(),
        meta: Slot::default(),
        parameter_class,
        ending: false.into(),
    });
    let [root, meta] = [(); 2].map(|()| Object::new(world, Some(ClassData::new(system.clone()))));
    system.root.set(Some(root.clone()));
    system.meta.set(Some(meta.clone()));
    meta.set_superclasses(vec![root.clone()]);
    world.systems.borrow_mut().push(system);
    for (class, place) in [root, meta.clone()].iter().zip(&places) {
        class.mark(State::Root, true);
        class.set_class(Some(&meta));
        settle(class, place)?;
    }
    Ok(())
}

#[inline]
pub fn create<'c>(nr: Nr<'c>, class: Rc<Object>, name: &Obj, arguments: &'c [Obj]) -> Res {
    let place = Place::of(&class, name)?;
    match place
        .occupant()
        .filter(|old| old.is_class() == class.is_metaclass() && !old.is(State::Nameless))
    {
        Some(_) if class.leaves_to_system(&class.world.names.recreate, Role::Recreate) => {
            recreate(nr, class, &place.name, arguments)
        }
        Some(_) => message(
            nr,
            &class,
            nr.hold(hook_words(&class.world.names.recreate, &place.name, arguments)),
            Mode::System,
        ),
        None => create_at(nr, class, place, arguments, false),
    }
}

fn hook_words(hook: &Obj, name: &Obj, arguments: &[Obj]) -> Words {
    [hook, name].into_iter().chain(arguments).cloned().collect()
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
    if !class.leaves_to_system(&class.world.names.alloc, Role::Alloc) {
        return create_by_message(nr, class, place.name, arguments);
    }
    let object = allocate(&class, &place)?;
    if keep_name {
        object.know_name(&place.name);
    }
    initialize(nr, object, place.name, arguments)
}

#[inline(never)]
fn create_by_message<'c>(nr: Nr<'c>, class: Rc<Object>, name: Obj, arguments: &'c [Obj]) -> Res {
    let (interp, world) = (nr.interp, class.world.clone());
    nr.then(move |nr, result| {
        result?;
        let name = interp.result();
        let object = find_object(&world, &name);
        let object = object.ok_or_else(|| {
            interp.fail("ALLOC", text!["couldn't find result of alloc: '", name, "'"])
        })?;
        initialize(nr, object.clone(), object.name().clone(), arguments)
    });
    message(
        nr,
        &class,
        nr.hold(hook_words(&class.world.names.alloc, &name, arguments)),
        Mode::System,
    )
}

/// Applies the defaults and the arguments, and runs `init`. The result is `name`.
#[inline]
fn initialize<'c>(nr: Nr<'c>, object: Rc<Object>, name: Obj, arguments: &'c [Obj]) -> Res {
    object.mark(State::Initialized, false);
    defaults::search_defaults(&object)?;
    if !object.is(State::Dead) && !configure::assign_plainly(&object, arguments)? {
        object.know_name(&name);
        return nr.spawn(configure_and_init(object, name, arguments));
    }
    run_init(nr, object, name, &[])
}

async fn configure_and_init(object: Rc<Object>, name: Obj, arguments: &[Obj]) -> Res {
    let (interp, configure_name) = (object.world.interp, &object.world.names.configure);
    let message_words = words(configure_name, arguments);
    object.mark(State::Creating, true);
    let outcome = step(interp, |nr| match object.chain(configure_name).targets() {
        [] => configure(nr, object.clone(), arguments),
        _ => message(nr, &object, &message_words, Mode::System),
    })
    .await;
    object.mark(State::Creating, false);
    outcome?;
    let leading =
        interp.result().try_int().and_then(|count| arguments.get(..usize::try_from(count).ok()?));
    step(interp, |nr| run_init(nr, object.clone(), name, leading.unwrap_or(arguments))).await
}

#[inline]
fn run_init<'c>(nr: Nr<'c>, object: Rc<Object>, name: Obj, arguments: &[Obj]) -> Res {
    let init = &object.world.names.init;
    let skip = object.is(State::Initialized) || object.is(State::Doomed) || object.is(State::Dead);
    object.mark(State::Initialized, true);
    if skip || !object.is_observed() && object.leaves_to_system(init, Role::Nothing) {
        nr.interp.set_result(&name);
        return Ok(());
    }
    object.know_name(&name);
    let message_words = nr.hold_then((name, [init.clone()]), |(name, _), nr, result| {
        result.map(|()| nr.interp.set_result(&name))
    });
    match arguments {
        [] => message(nr, &object, &message_words.1, Mode::System),
        _ => message(nr, &object, nr.hold(words(init, arguments)), Mode::System),
    }
}

/// Makes the existing object `name` a fresh instance of `class`.
pub fn recreate<'c>(nr: Nr<'c>, class: Rc<Object>, name: &Obj, arguments: &'c [Obj]) -> Res {
    let interp = nr.interp;
    let object = find_object(&class.world, name)
        .filter(|object| !object.is(State::Nameless) && !object.is(State::Freeing));
    let object = object.ok_or_else(|| {
        interp.fail("LOOKUP OBJECT", text!["can't recreate not existing obj ", name])
    })?;
    protect_root(&object)?;
    if !object.system().is_some_and(|system| Rc::ptr_eq(&system, &class.as_class().system)) {
        let place = Place::of(&class, object.name())?;
        return create_at(nr, class, place, arguments, false);
    }
    super::relate::change_class(&object, &class)?;
    for state in [State::Doomed, State::DestroySent, State::DeallocSent] {
        object.mark(state, false);
    }
    object.mark(State::Recreating, true);
    let (cleaned, names) = (object.clone(), &class.world.names);
    nr.then(move |nr, result| {
        object.mark(State::Recreating, false);
        result?;
        initialize(nr, object.clone(), object.name().clone(), arguments)
    });
    cleaned.name();
    match cleaned.leaves_to_system(&names.cleanup, Role::Cleanup) {
        true => cleanup(&cleaned),
        false => dispatch::message(
            nr,
            &cleaned,
            std::slice::from_ref(nr.hold(names.cleanup.clone())),
            Mode::System,
        ),
    }
}

/// Takes an object back to the state after `alloc`.
pub fn cleanup(object: &Rc<Object>) -> Res {
    protect_root(object)?;
    let interp = object.world.interp;
    let soft = object.is(State::Recreating) && object.world.soft_recreate.get();
    destroy_children(object);
    variables::unset_all(object);
    for side in [Side::Own, Side::Instances] {
        object.commands(side).iter().for_each(|command| command.delete(interp));
    }
    if object.is(State::Dead) {
        return Ok(());
    }
    if let Some(attachment) = object.existing_extra().and_then(|extra| extra.foreign.get()) {
        attachment.cleaned_up();
    }
    object.set_checks([]);
    object.clear_facet(Side::Own);
    if let Some(class) = object.class_data() {
        object.clear_facet(Side::Instances);
        class.parameter_class.set(None);
        if !soft {
            object.release_dependents();
        }
        object.set_superclasses(class.system.root.get().into_iter().collect());
        super::invalidate_parameters(object);
    }
    Ok(())
}

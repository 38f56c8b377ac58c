//! Destruction. It is explicit when `destroy` is sent, and implicit when Tcl deletes the command.
//! Either way the object is first doomed, and freed when no call on it is in progress.

use super::{exit, find_object};
use crate::dispatch::{Mode, message, send_words, stack, variables, words};
use crate::model::{Active, Object, Phase, Role, Side, State};
use crate::tcl::{Code, Command, Handler, Interp, Namespace, Nr, Obj, Res, text};
use std::rc::Rc;

/// Deeper children are destroyed by a loop, as the native stack is finite.
const DEEPEST_RECURSION: u32 = 32;

impl Handler for Object {
    #[inline(always)]
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        send_words(nr, this, &words[1..], Mode::Script)
    }

    fn deleted(this: Rc<Self>) {
        if !this.is(State::Dead)
            && let Some(command) = this.command()
        {
            command.holding_name(this.world.interp, || {
                command.delete_imports(this.world.interp);
                destroy_implicitly(&this);
            });
        }
        this.take_command();
    }
}

/// `rename` of an object is `move`.
pub fn on_rename(interp: Interp, command: &Command, new_name: &Obj) -> Option<Res> {
    let object = command.handler::<Object>()?;
    if new_name.is_empty() {
        command.announce_deletion();
        return None;
    }
    let words = [Obj::new("move"), new_name.clone()];
    Some(
        protect_root(&object)
            .and_then(|()| interp.run(|nr| message(nr, &object, &words, Mode::System))),
    )
}

pub(super) fn protect_root(object: &Object) -> Res {
    match object.is(State::Root) {
        true => Err(object.world.interp.fail(
            "ROOT",
            text![object.name(), " is a root class: it cannot be destroyed, moved or re-created"],
        )),
        false => Ok(()),
    }
}

/// The built-in `destroy`.
#[inline]
pub fn destroy(nr: Nr, object: Rc<Object>) -> Res {
    let Some(class) = object.class().filter(|_| !object.is(State::DeallocSent)) else {
        return Ok(());
    };
    let names = &object.world.names;
    if class.leaves_to_system(&names.instdestroy, Role::InstDestroy) || is_misnamed(&object) {
        return hand_to_dealloc(nr, &class, object);
    }
    message(
        nr,
        &class,
        nr.hold(words(&names.instdestroy, std::slice::from_ref(object.name()))),
        Mode::System,
    )
}

/// After `interp hide`, a message with the object's name would lead to nothing, or to another.
fn is_misnamed(object: &Object) -> bool {
    let name = object.name();
    object.command().is_some_and(|command| !command.is_exposed() || command.full_name() != *name)
}

fn find_victim(class: &Object, name: &Obj) -> Res<Rc<Object>> {
    let missing = || {
        class
            .world
            .interp
            .fail("LOOKUP OBJECT", text!["Can't destroy object ", name, " that does not exist."])
    };
    find_object(&class.world, name).ok_or_else(missing)
}

/// The built-in `instdestroy`.
pub fn instdestroy(nr: Nr, class: &Rc<Object>, name: &Obj) -> Res {
    let object = find_victim(class, name)?;
    if object.is(State::DeallocSent) { Ok(()) } else { hand_to_dealloc(nr, class, object) }
}

#[inline]
fn hand_to_dealloc(nr: Nr, class: &Rc<Object>, object: Rc<Object>) -> Res {
    let name = &class.world.names.dealloc;
    if class.leaves_to_system(name, Role::Dealloc) || is_misnamed(&object) {
        return release(&object);
    }
    object.mark(State::DestroySent, true);
    object.mark(State::DeallocSent, true);
    let words = nr.hold(words(name, std::slice::from_ref(object.name())));
    nr.then(move |_, result| {
        // An override has kept the object alive.
        if !object.is(State::Doomed) && !object.is(State::Nameless) {
            object.mark(State::DestroySent, false);
            object.mark(State::DeallocSent, false);
        }
        result
    });
    message(nr, class, words, Mode::PastFilters)
}

/// The built-in `dealloc`.
pub fn dealloc(nr: Nr, class: &Rc<Object>, name: &Obj) -> Res {
    let object = find_victim(class, name)?;
    if object.is(State::Root) {
        return release(&object);
    }
    let destroy = &class.world.names.destroy;
    let done = object.is(State::DestroySent)
        || object.is(State::Doomed)
        || stack::is_handling(&object, "destroy");
    if done || object.leaves_to_system(destroy, Role::Destroy) {
        return release(&object);
    }
    object.mark(State::DestroySent, true);
    object.mark(State::DeallocSent, true);
    object.name();
    let object = nr.hold_then(object, |object, nr, result| {
        nr.interp.preserving_result(|| release(&object))?;
        result.map(|()| nr.interp.reset_result())
    });
    message(nr, object, std::slice::from_ref(nr.hold(destroy.clone())), Mode::System)
}

/// Dooms an object whose destructors have run.
#[inline]
fn release(object: &Rc<Object>) -> Res {
    if object.is(State::Root) {
        return if object.world.phase.get() == Phase::LastRites {
            Ok(())
        } else {
            protect_root(object)
        };
    }
    doom(object);
    Ok(())
}

fn is_spared(object: &Object) -> bool {
    object.world.phase.get() == Phase::LastRites && !object.is(State::Nameless)
}

#[inline]
fn doom(object: &Rc<Object>) {
    object.mark(State::Doomed, true);
    object.mark(State::DeallocSent, true);
    if !object.is_active() {
        reclaim(object);
    } else if !is_spared(object) {
        destroy_children(object);
    }
}

/// Sends `destroy`, then `dealloc` if that has not led to it. Nothing can refuse, so errors are
/// only reported.
pub(super) fn farewell(object: &Rc<Object>) {
    let (world, interp) = (&object.world, object.world.interp);
    let attempt = |what: &str, send: &dyn Fn() -> Res| {
        let complain =
            || interp.warn(&text![object.name(), ": error in ", what, ": ", interp.result()]);
        let run = || (send() == Err(Code::ERROR) && !interp.is_interrupted()).then(complain);
        interp.despite_unwinding(|| interp.preserving_result(run));
    };
    let Some(class) = object.class().filter(|_| world.phase.get() != Phase::Dismantling) else {
        return;
    };
    let names = &world.names;
    if object.is(State::Doomed)
        || object.leaves_to_system(&names.destroy, Role::Destroy)
            && class.leaves_to_system(&names.instdestroy, Role::InstDestroy)
            && class.leaves_to_system(&names.dealloc, Role::Dealloc)
    {
        return;
    }
    let active = Active::new(object.clone());
    let destroying = object.is(State::DestroySent) || stack::is_handling(object, "destroy");
    if !destroying && !object.chain(&names.destroy).targets().is_empty() {
        object.mark(State::DestroySent, true);
        let words = std::slice::from_ref(&names.destroy);
        attempt("destroy", &|| interp.run(|nr| message(nr, object, words, Mode::System)));
    }
    if let Some(class) =
        active.class().filter(|_| !object.is(State::DeallocSent) && !object.is(State::Root))
    {
        attempt("dealloc", &|| interp.run(|nr| hand_to_dealloc(nr, &class, object.clone())));
    }
}

fn destroy_implicitly(object: &Rc<Object>) {
    object.name();
    object.mark(State::Nameless, true);
    if object.is(State::Root) {
        return exit::root_deleted(object);
    }
    if !object.is(State::Freeing) {
        farewell(object);
        doom(object);
    }
    // Calls in progress keep the contents, but the name is free for others.
    if !object.is(State::Dead) && object.existing_extra().is_some() {
        let tables = [Side::Own, Side::Instances]
            .into_iter()
            .filter_map(|side| object.table(side)?.retire());
        object.extra().retired.set(Some(tables.collect()));
    }
}

pub(super) fn destroy_children(object: &Object) {
    let children = object.children();
    if children.is_empty() || object.is(State::Sheltered) {
        return;
    }
    let (interp, nesting) = (object.world.interp, &object.world.nesting);
    if nesting.get() >= DEEPEST_RECURSION {
        return destroy_in_a_loop(interp, children);
    }
    nesting.set(nesting.get() + 1);
    interp.preserving_result(|| {
        children
            .into_iter()
            .filter_map(|child| child.command())
            .for_each(|command| command.delete(interp))
    });
    nesting.set(nesting.get() - 1);
}

/// Runs the destructors from the top down, and frees the objects from the bottom up.
fn destroy_in_a_loop(interp: Interp, mut pending: Vec<Rc<Object>>) {
    let mut done = Vec::new();
    while let Some(object) = pending.pop() {
        object.mark(State::Sheltered, true);
        done.push(Active::new(object.clone()));
        farewell(&object);
        object.mark(State::Doomed, true);
        pending.extend(object.children());
    }
    while let Some(object) = done.pop() {
        let command = object.command();
        object.mark(State::Sheltered, false);
        drop(object);
        command.inspect(|command| command.delete(interp));
    }
}

/// Frees a doomed object on which no call is in progress.
#[inline]
pub fn reclaim(object: &Rc<Object>) {
    if object.is(State::Freeing) || is_spared(object) {
        return;
    }
    let inert = object.existing_extra().is_none()
        && object.with_vars(|vars| Some(vars.is_inert())).unwrap_or(true);
    let interp = object.world.interp;
    match object.command().filter(|command| inert && !command.has_traces_or_imports()) {
        Some(command) => {
            object.mark(State::Freeing, true);
            object.sever();
            object.drop_vars();
            command.delete(interp);
        }
        None => interp.despite_unwinding(|| {
            interp.preserving_result(|| {
                if delete_watched_command(object) {
                    return;
                }
                destroy_children(object);
                // A child's destructor may have re-created the object, or left a call suspended.
                if object.is(State::Doomed) && !object.is_active() {
                    free(object);
                }
            })
        }),
    }
}

/// Delete traces must find the object whole. If there can be any, the command goes first, and its
/// deletion frees the object. Tells whether that is so.
pub(super) fn delete_watched_command(object: &Object) -> bool {
    let watched =
        |command: &Command| command.has_traces_or_imports() && !object.is(State::Nameless);
    let Some(command) = object.command().filter(watched) else { return false };
    command.delete(object.world.interp);
    true
}

/// Takes an object apart, whatever is still running on it.
pub(super) fn free(object: &Rc<Object>) {
    if object.is(State::Freeing) {
        return;
    }
    let interp = object.world.interp;
    object.name();
    object.mark(State::Freeing, true);
    object.mark(State::DeallocSent, true);
    if let Some(volatile) = object.existing_extra().and_then(|extra| extra.volatile.take()) {
        volatile.cancel(interp);
    }
    // Unset traces may still call the object.
    variables::unset_all(object);
    destroy_children(object);
    object.sever();
    object.drop_vars();
    let (own, instances) = (object.take_table(Side::Own), object.take_table(Side::Instances));
    let outer = instances.as_ref().and_then(Namespace::parent);
    for table in [own, instances].into_iter().flatten() {
        // Tcl would wait for the frames in the namespace, and filters would outlive their class.
        table.commands().iter().for_each(|command| command.delete(interp));
        table.delete();
    }
    prune(outer);
    if let Some(extra) = object.existing_extra() {
        extra.retired.set(None);
        extra.foreign.set(None);
    }
    object.command().inspect(|command| command.delete(interp));
}

/// Deletes the namespaces under `::xotcl::classes` that only led to a class that is gone.
fn prune(mut outer: Option<Namespace>) {
    while let Some(namespace) =
        outer.filter(|outer| outer.is_vacant() && outer.name().starts_with(b"::xotcl::classes::"))
    {
        outer = namespace.parent();
        namespace.delete();
    }
}

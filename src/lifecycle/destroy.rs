//! Destruction. It is explicit when `destroy` is sent, and implicit when Tcl deletes the command.
//! Either way the object is first doomed, and freed when no call on it is in progress.

use super::find_object;
use crate::dispatch::{Mode, send_step, stack, variables};
use crate::model::{
    Active, Dependents, Flag, Life, Object, Phase, Role, Side, Teardown, is_inside,
};
use crate::sort;
use crate::tcl::{Code, Command, Interp, Namespace, Nr, Obj, Res, Scheduler, text};
use std::rc::Rc;

/// Deeper children are destroyed by a loop, as the native stack is finite.
const DEEPEST_RECURSION: u32 = 32;

pub fn protect_root(object: &Object) -> Res {
    match object.is(Flag::Root) {
        true => Err(object.fail("ROOT", |say| say.root[0], &[object.name()])),
        false => Ok(()),
    }
}

/// The built-in `destroy`.
#[inline]
pub fn destroy(nr: Nr, object: Rc<Object>) -> Res {
    let Some(class) = object.class().filter(|_| object.life() < Life::DeallocSent) else {
        return Ok(());
    };
    if does_without(&class, Role::Release, &object) {
        return hand_to_dealloc(nr, &class, object);
    }
    send_step(nr, &class, Role::Release, [object.name()], Mode::System)
}

/// Whether the class is not sent that message, which names the object.
#[inline]
fn does_without(class: &Rc<Object>, role: Role, object: &Rc<Object>) -> bool {
    // In a namespace that is being deleted, the built-in would not find it.
    let is_lost = || {
        class.chain(&class.message_name(role)).is_builtin(role)
            && class.world.find(object.name()).as_ref() != Some(object)
    };
    class.skips(role) || is_misnamed(object) || is_lost()
}

/// After `interp hide`, a message with the object's name would lead to nothing, or to another.
fn is_misnamed(object: &Object) -> bool {
    let name = object.name();
    object.command().is_some_and(|command| !command.is_exposed() || command.full_name() != *name)
}

fn find_to_destroy(class: &Object, name: &Obj) -> Res<Rc<Object>> {
    find_object(&class.world, name)
        .ok_or_else(|| class.fail("LOOKUP OBJECT", |say| say.nothing_to_destroy, &[name]))
}

/// The built-in `instdestroy`.
pub fn instdestroy(nr: Nr, class: &Rc<Object>, name: &Obj) -> Res {
    let object = find_to_destroy(class, name)?;
    if object.life() >= Life::DeallocSent { Ok(()) } else { hand_to_dealloc(nr, class, object) }
}

#[inline]
fn hand_to_dealloc(nr: Nr, class: &Rc<Object>, object: Rc<Object>) -> Res {
    if does_without(class, Role::Dealloc, &object) {
        return release(&object);
    }
    object.advance(Life::DeallocSent);
    let name = object.name().clone();
    nr.then(move |_, result| {
        object.survive_dealloc();
        result
    });
    send_step(nr, class, Role::Dealloc, [&name], Mode::PastFilters)
}

/// Whether the object has had its `destroy`, from the system or from a script.
fn is_being_destroyed(object: &Rc<Object>, destroy: &Obj) -> bool {
    object.life() >= Life::DestroySent || stack::is_handling(object, destroy)
}

/// The built-in `dealloc`.
pub fn dealloc(nr: Nr, class: &Rc<Object>, name: &Obj) -> Res {
    let object = find_to_destroy(class, name)?;
    if object.is(Flag::Root) {
        return release(&object);
    }
    let destroy = object.message_name(Role::Destroy);
    if is_being_destroyed(&object, &destroy) || object.skips(Role::Destroy) {
        return release(&object);
    }
    object.advance(Life::DeallocSent);
    object.name();
    let receiver = object.clone();
    nr.then(move |nr, mut result| {
        if result == Err(Code::ERROR)
            && object.rules().life.dealloc_warns
            && warn(&object, "destroy")
        {
            result = Ok(());
        }
        nr.interp.preserving_result(|| release(&object))?;
        result.map(|()| nr.interp.reset_result())
    });
    send_step(nr, &receiver, Role::Destroy, [], Mode::System)
}

/// Dooms an object whose destructors have run.
#[inline]
fn release(object: &Rc<Object>) -> Res {
    if object.is(Flag::Root) {
        let is_ending = object.world.phase.get() == Phase::Destructors;
        return if is_ending { Ok(()) } else { protect_root(object) };
    }
    doom(object);
    Ok(())
}

/// At the end of a system, objects stay usable until the last destructor has returned.
fn waits_for_destructors(object: &Object) -> bool {
    object.world.phase.get() == Phase::Destructors && !object.is(Flag::Nameless)
}

#[inline]
pub(super) fn doom(object: &Rc<Object>) {
    object.advance(Life::Doomed);
    if object.is_class() && object.rules().life.dependents == Dependents::Spared {
        keep_for_calls(object);
    }
    if !object.is_active() {
        reclaim(object);
    } else if !waits_for_destructors(object) {
        match object.rules().life.dependents == Dependents::Spared
            && object.children().iter().any(|child| child.is_active())
        {
            true => destroy_idle_children(object),
            false => destroy_children(object),
        }
    }
}

/// Hands the class to the chain of its outermost running method, which then only calls still hold.
fn keep_for_calls(class: &Rc<Object>) {
    let runs_method =
        |call: &stack::Call| !call.record.is_filter() && call.record.class() == Some(class);
    let world = &class.world;
    let chain = world.interp.with_stack(|stack| {
        Some(stack::all(stack).filter(runs_method).last()?.record.chain.clone())
    });
    if let Some(chain) = chain.filter(|_| world.phase.get() == Phase::Running) {
        chain.doomed.borrow_mut().push(Active::new(class.clone()));
        class.invalidate_dependents();
        world.forget_chains();
    }
}

/// The active ones are doomed, and keep their names.
fn destroy_idle_children(object: &Object) {
    for child in object.children() {
        if child.is_active() {
            send_destructors(&child);
            child.advance(Life::Doomed);
        } else {
            object.world.interp.preserving_result(|| child.delete_command());
        }
    }
}

/// Reports the error of a step, unless that is an interruption, which has to go on.
fn warn(object: &Object, step: &str) -> bool {
    let interp = object.world.interp;
    let is_reported = !interp.is_interrupted();
    if is_reported {
        interp.warn(&text![object.name(), ": error in ", step, ": ", interp.result()]);
    }
    is_reported
}

/// Takes a step of destruction that nothing can refuse, so that an error is only reported.
pub(super) fn insist<'o>(
    object: &Object,
    step: &str,
    send: impl for<'c> FnOnce(Scheduler<'c, 'o>) -> Res,
) {
    let interp = object.world.interp;
    let run = || {
        if interp.run(send) == Err(Code::ERROR) {
            warn(object, step);
        }
    };
    interp.despite_unwinding(|| interp.preserving_result(run));
}

/// Sends `destroy`, then `dealloc` if that has not led to it.
pub(super) fn send_destructors(object: &Rc<Object>) {
    let world = &object.world;
    let Some(class) = object.class().filter(|_| world.phase.get() != Phase::Dismantling) else {
        return;
    };
    if object.life() >= Life::Doomed
        || object.skips(Role::Destroy) && class.skips(Role::Release) && class.skips(Role::Dealloc)
    {
        return;
    }
    let active = Active::new(object.clone());
    if object.understands(Role::Destroy).is_some_and(|name| !is_being_destroyed(object, &name)) {
        object.advance(Life::DestroySent);
        insist(object, "destroy", |nr| send_step(nr, object, Role::Destroy, [], Mode::System));
    }
    if let Some(class) =
        active.class().filter(|_| object.life() < Life::DeallocSent && !object.is(Flag::Root))
    {
        insist(object, "dealloc", |nr| hand_to_dealloc(nr, &class, object.clone()));
    }
}

pub(super) fn destroy_children(object: &Object) {
    let mut children = object.children();
    if children.is_empty() || object.is(Flag::LeavesChildren) {
        return;
    }
    if object.rules().life.teardown == Teardown::UsersFirst {
        sort::by_number(&mut children, |child| child.is_class().into());
    }
    let (interp, nesting) = (object.world.interp, &object.world.nesting);
    if nesting.get() >= DEEPEST_RECURSION {
        return destroy_in_a_loop(interp, children);
    }
    nesting.set(nesting.get() + 1);
    interp.preserving_result(|| children.into_iter().for_each(|child| child.delete_command()));
    nesting.set(nesting.get() - 1);
}

/// Runs the destructors from the top down, and frees the objects from the bottom up.
fn destroy_in_a_loop(interp: Interp, mut pending: Vec<Rc<Object>>) {
    let mut done = Vec::new();
    while let Some(object) = pending.pop() {
        object.mark(Flag::LeavesChildren, true);
        done.push(Active::new(object.clone()));
        send_destructors(&object);
        object.advance(Life::Doomed);
        pending.extend(object.children());
    }
    while let Some(object) = done.pop() {
        let command = object.command();
        object.mark(Flag::LeavesChildren, false);
        drop(object);
        command.inspect(|command| command.delete(interp));
    }
}

/// Whether no script can run when its variables are unset.
#[inline]
fn has_inert_variables(object: &Object) -> bool {
    object.with_vars(|vars| Some(vars.is_inert())).unwrap_or(true)
}

/// Frees a doomed object on which no call is in progress.
#[inline]
pub fn reclaim(object: &Rc<Object>) {
    if object.life() >= Life::Freeing || waits_for_destructors(object) {
        return;
    }
    let inert = object.existing_extra().is_none() && has_inert_variables(object);
    let interp = object.world.interp;
    match object.command().filter(|command| inert && !command.has_traces_or_imports()) {
        Some(command) => {
            object.advance(Life::Freeing);
            object.cut_relations();
            object.drop_vars();
            command.delete(interp);
        }
        None => interp.despite_unwinding(|| {
            interp.preserving_result(|| {
                if delete_watched_command(object) {
                    return;
                }
                // The end of a call from a child's destructor must not free the object.
                object.as_if_active(|| destroy_children(object));
                // A child's destructor may have re-created the object, or left a call suspended.
                if object.life() == Life::Doomed && !object.is_active() {
                    free(object);
                }
            })
        }),
    }
}

/// Delete traces must find the object whole. If there can be any, the command goes first, and its
/// deletion frees the object. Tells whether that is so.
pub(super) fn delete_watched_command(object: &Object) -> bool {
    let watched = |command: &Command| command.has_traces_or_imports() && !object.is(Flag::Nameless);
    let Some(command) = object.command().filter(watched) else { return false };
    command.delete(object.world.interp);
    true
}

/// Takes an object apart, whatever is still running on it.
pub(super) fn free(object: &Rc<Object>) {
    if object.life() >= Life::Freeing {
        return;
    }
    let (interp, rules) = (object.world.interp, object.rules());
    object.name();
    object.advance(Life::Freeing);
    if let Some(volatile) = object.existing_extra().and_then(|extra| extra.volatile.take()) {
        volatile.cancel(interp);
    }
    if rules.life.teardown == Teardown::UsersFirst && object.world.phase.get() == Phase::Dismantling
    {
        destroy_children(object);
        object.commands(Side::Own).iter().for_each(|command| command.delete(interp));
        object.cut_relations();
    }
    object.discard_deferred_vars();
    // Unset traces may still call the object.
    if object.is_active() || object.table(Side::Own).is_some() || !has_inert_variables(object) {
        variables::unset_all(object);
    }
    destroy_children(object);
    object.cut_relations();
    object.drop_vars();
    let (own, instances) = (object.take_table(Side::Own), object.take_table(Side::Instances));
    let outer = instances.as_ref().and_then(Namespace::parent);
    let borrows = rules.naming.borrows_namespaces
        && object.existing_extra().is_some_and(|extra| extra.has_older_table.get());
    for (table, stays) in [(own, borrows), (instances, false)] {
        let Some(table) = table else { continue };
        // Tcl would wait for the frames in the namespace, and filters would outlive their class.
        table.commands().iter().for_each(|command| command.delete(interp));
        if stays { table.disown() } else { table.delete() }
    }
    prune(outer, rules.naming.instance_methods);
    if let Some(extra) = object.existing_extra() {
        extra.retired.set(None);
        extra.foreign.set(None);
    }
    object.delete_command();
}

/// Deletes the namespaces below `base` that only led to a class that is gone.
fn prune(mut outer: Option<Namespace>, base: &str) {
    while let Some(namespace) =
        outer.filter(|outer| outer.is_vacant() && is_inside(outer.name(), base))
    {
        outer = namespace.parent();
        namespace.delete();
    }
}

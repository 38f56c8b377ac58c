//! Built-ins in `::xotcl::core` on which the scripted methods of the library rest.

use super::commands::subject;
use super::done;
use crate::dispatch::{Mark, Record, not_boolean, required_missing, stack};
use crate::lifecycle;
use crate::model::{Builtin, Object, Role, Run, Side, World};
use crate::params::Args;
use crate::tcl::{Nr, Obj, Res, Scope};
use std::rc::Rc;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("boolean", "name value:optional", Run::Command(check_boolean)).role(Role::Check),
    Builtin::new("contain", "obj script", Run::CommandNr(contain)),
    Builtin::new("copy", "-move:switch obj name", Run::Command(copy)),
    Builtin::new("required", "name value:optional", Run::Command(check_required)).role(Role::Check),
    Builtin::new(
        "resolve",
        "obj",
        Run::Command(|world, args| Ok(subject(world, args.get(0))?.name().clone())),
    ),
    Builtin::new("searchDefaults", "obj", Run::Command(search_defaults)).role(Role::SearchDefaults),
];

fn check_required(world: &Rc<World>, args: &Args) -> Res<Obj> {
    args.optional(1)
        .map_or_else(|| Err(required_missing(world.interp, args.get(0))), |_| done(world))
}

fn check_boolean(world: &Rc<World>, args: &Args) -> Res<Obj> {
    match args.optional(1).filter(|value| value.try_bool().is_none()) {
        Some(value) => Err(not_boolean(world.interp, args.get(0), value)),
        None => done(world),
    }
}

fn search_defaults(world: &Rc<World>, args: &Args) -> Res<Obj> {
    lifecycle::apply_defaults(&subject(world, args.get(0))?)?;
    done(world)
}

/// Evaluates a script in an object's namespace, where `new` creates children of that object.
fn contain<'c>(nr: Nr<'c>, world: &Rc<World>, args: &Args<'c>) -> Res {
    let container = subject(world, args.get(0))?;
    let namespace = container.require_table(Side::Own)?;
    let current = stack::current(nr.interp);
    let record = nr.hold_then(
        Record::standalone(current.map_or(&container, |(_, record)| &record.object)),
        |record, nr, result| {
            let containers = &record.object.world.containers;
            containers.set(containers.get() - 1);
            result.inspect_err(|&code| nr.interp.log_body(code, "\"contains\" body"))
        },
    );
    world.containers.set(world.containers.get() + 1);
    record.mark(Mark::Container, true);
    nr.enter_scope(
        Scope::Namespace(namespace),
        Some(record),
        current.map_or(&[], |(frame, _)| frame.words()),
    );
    nr.eval(args.get(1))
}

/// Returns the names of the original and the copy for each slot among the objects.
fn copy(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let pairs = lifecycle::copy_tree(&subject(world, args.get(1))?, args.get(2), args.switch(0))?;
    let is_slot = |object: &Rc<Object>| object.home().tail() == b"slot";
    Ok(pairs
        .iter()
        .skip(1)
        .filter(|(_, copy)| is_slot(copy))
        .flat_map(|(original, copy)| [original.name().clone(), copy.name().clone()])
        .collect())
}

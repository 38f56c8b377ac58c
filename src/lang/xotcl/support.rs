//! Built-ins in `::xotcl::core` on which the scripted methods of the library rest.

use super::checkers::{not_boolean, required_missing};
use super::vocabulary::vocabulary;
use super::{done, setup, subject};
use crate::model::{Builtin, Role, Run, Side, World};
use crate::params::Args;
use crate::tcl::{Nr, Obj, Res, Scope};
use std::rc::Rc;

pub const RESOLVE: Builtin = Builtin::new(
    "resolve",
    "obj",
    Run::Command(|world, args| Ok(subject(world, args.get(0))?.name().clone())),
);

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("boolean", "name value:optional", Run::Command(check_boolean)).role(Role::Check),
    Builtin::new("contain", "obj script", Run::CommandNr(contain)),
    Builtin::new("required", "name value:optional", Run::Command(check_required)).role(Role::Check),
    RESOLVE,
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
    setup::apply_defaults(&subject(world, args.get(0))?)?;
    done(world)
}

/// Evaluates a script in an object's namespace, where `new` creates children of that object.
fn contain<'c>(nr: Nr<'c>, world: &Rc<World>, args: &Args<'c>) -> Res {
    let namespace = subject(world, args.get(0))?.require_table(Side::Own)?;
    vocabulary(world).containers.update(|open| open + 1);
    nr.holding_then(
        world.clone(),
        // `new` knows the frame by this very word.
        |nr, world| {
            nr.enter_scope(
                Scope::Namespace(namespace),
                std::slice::from_ref(&vocabulary(world).contains),
            )
        },
        |world, nr, result| {
            vocabulary(&world).containers.update(|open| open - 1);
            result.inspect_err(|&code| nr.interp.log_body(code, "\"contains\" body"))
        },
    );
    nr.eval(args.get(1))
}

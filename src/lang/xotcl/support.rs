//! Built-ins in `::xotcl::core` on which the scripted methods of the library rest.

use super::checkers::{not_boolean, required_missing};
use super::setup;
use super::vocabulary::vocabulary;
use crate::lifecycle::require_object;
use crate::model::{Builtin, Role, Side, World, command, command_nr};
use crate::tcl::{Interp, Nr, Obj, Res, Scope};
use std::rc::Rc;
use std::slice::from_ref;

pub const RESOLVE: Builtin =
    command!("resolve", "obj", |world, obj| require_object(world, obj)?.name().clone());

pub const BUILTINS: &[Builtin] = &[
    command!("boolean", "name value:optional", check_boolean).role(Role::Check),
    command_nr!("contain", "obj script", contain),
    command!("required", "name value:optional", check_required).role(Role::Check),
    RESOLVE,
    command!("searchDefaults", "obj", |world, obj| setup::apply_defaults(&require_object(
        world, obj
    )?))
    .role(Role::SearchDefaults),
];

fn check_required(interp: Interp, name: &Obj, value: Option<&Obj>) -> Res {
    value.map(drop).ok_or_else(|| required_missing(interp, name))
}

fn check_boolean(interp: Interp, name: &Obj, value: Option<&Obj>) -> Res {
    let refused = value.filter(|value| value.try_bool().is_none());
    refused.map_or(Ok(()), |value| Err(not_boolean(interp, name, value)))
}

/// Evaluates a script in an object's namespace, where `new` creates children of that object.
fn contain<'c>(nr: Nr<'c>, world: &Rc<World>, obj: &Obj, script: &Obj) -> Res {
    let table = require_object(world, obj)?.require_table(Side::Own)?;
    let has_slots = table.tail() == b"slot";
    let scope = Scope::Namespace(table);
    vocabulary(world).containers.update(|open| open + 1);
    nr.holding_then(
        world.clone(),
        // `new` knows the frame by this very word.
        |nr, world| nr.enter_scope(scope, from_ref(&vocabulary(world).contains)),
        |world, nr, result| {
            vocabulary(&world).containers.update(|open| open - 1);
            result.inspect_err(|&code| nr.interp.log_body(code, "\"contains\" body"))
        },
    );
    nr.eval_definitions(script, has_slots)
}

//! Built-ins that show the system to the tools and the tests.

mod check;
mod following;
mod members;
mod outline;
mod probes;
mod recipient;

pub use probes::PROBES;

use crate::lang::common::side_of;
use crate::lifecycle::require_object;
use crate::model::{Builtin, Method, World, command};
use crate::serializer::definition;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// Those that only `::xotcl::core` has.
pub const BUILTINS: &[Builtin] = &[
    command!("methods", "obj -per-object:switch", methods),
    command!("variables", "obj", variables),
];

fn dictionary(fields: impl IntoIterator<Item = (&'static str, Obj)>) -> Obj {
    fields.into_iter().flat_map(|(key, value)| [Obj::new(key), value]).collect()
}

/// One `{name kind definition protected static predefined}` for each method that the object holds.
fn methods(world: &World, name: &Obj, per_object: bool) -> Res<Obj> {
    let (interp, object) = (world.interp, require_object(world, name)?);
    let describe = |(name, method): (Obj, Rc<Method>)| {
        let (kind, definition) = definition(&method, &interp.empty());
        let flags = [method.protected.get(), method.fixed.get(), method.is_predefined()];
        [name, Obj::new(kind), Obj::list(&definition)]
            .into_iter()
            .chain(flags.map(|flag| interp.boolean(flag)))
            .collect()
    };
    Ok(object.methods(side_of(&object, per_object)).into_iter().map(describe).collect())
}

/// One `{name kind value traced}` for each variable that is set or traced, read without running
/// traces. `kind` is `scalar`, `array` or `unset`; `traced` lists the names, elements too, that have traces.
fn variables(world: &World, name: &Obj) -> Res<Obj> {
    let all = require_object(world, name)?.all_vars();
    let described = all.into_iter().filter_map(|(name, var)| {
        let var = var.target().filter(|var| var.is_set() || var.is_traced())?;
        let elements = var.traced_elements(&name).into_iter().map(|(name, _)| name);
        let traced = var.is_traced().then(|| name.clone()).into_iter().chain(elements).collect();
        let (kind, value) = match var.value() {
            Some(value) => ("scalar", value),
            None if var.is_array() => ("array", var.pairs()),
            None => ("unset", world.interp.empty()),
        };
        Some(Obj::list(&[name, Obj::new(kind), value, traced]))
    });
    Ok(described.collect())
}

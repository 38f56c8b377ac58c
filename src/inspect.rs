//! Built-ins in `::xotcl::core` that show the system to the inspector, the tracer and tests.

use crate::dispatch::profile;
use crate::model::{Builtin, Link, Method, Origin, Run, World};
use crate::params::Args;
use crate::serializer::definition;
use crate::tcl::{Obj, Res, text};
use crate::xotcl::{side_of, subject};
use std::rc::Rc;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("chain", "obj method", Run::Command(chain)),
    Builtin::new(
        "inconsistencies",
        "",
        Run::Command(|world, _| Ok(Obj::list(&world.inconsistencies()))),
    ),
    Builtin::new("methods", "obj -per-object:switch", Run::Command(methods)),
    Builtin::new("objects", "", Run::Command(objects)),
    Builtin::new(
        "startprofile",
        "",
        Run::Command(|world, _| Ok(world.interp.boolean(profile::start(world)))),
    ),
    Builtin::new("stopprofile", "", Run::Command(|world, _| Ok(profile::stop(world)))),
    Builtin::new("variables", "obj", Run::Command(variables)),
];

/// The names of all objects of all systems, in order of creation.
fn objects(world: &Rc<World>, _: &Args) -> Res<Obj> {
    let mut objects = world.all_objects();
    objects.sort_by_key(|object| object.serial);
    Ok(objects
        .iter()
        .filter(|object| object.is_listed())
        .map(|object| object.transient_name())
        .collect())
}

/// One `{role holder kind name guard registration}` for each link of the chain. Only filters have
/// a registration, in the form of `self filterreg`.
fn chain(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (object, empty) = (subject(world, args.get(0))?, world.interp.empty());
    let describe = |link: &Link| {
        let role = match link.origin {
            Origin::Filter { .. } => "filter",
            Origin::Mixin => "mixin",
            Origin::Own => "object",
            Origin::Class => "class",
        };
        let method = link.describe(&object, args.get(1)).try_elements().unwrap_or_default();
        let rest = [link.guard.clone(), link.registration()]
            .map(|field| field.unwrap_or_else(|| empty.clone()));
        [Obj::new(role)].into_iter().chain(method).chain(rest).collect()
    };
    Ok(object.chain(args.get(1)).links.iter().map(describe).collect())
}

/// One `{name kind definition protected static predefined}` for each method that the object holds.
fn methods(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (interp, object) = (world.interp, subject(world, args.get(0))?);
    let describe = |(name, method): (Obj, Rc<Method>)| {
        let (kind, definition) = definition(&method, &interp.empty());
        let flags = [method.protected.get(), method.fixed.get(), method.is_predefined()];
        [name, Obj::new(kind), Obj::list(&definition)]
            .into_iter()
            .chain(flags.map(|flag| interp.boolean(flag)))
            .collect()
    };
    Ok(object.methods(side_of(&object, args.switch(1))).into_iter().map(describe).collect())
}

/// One `{name kind value traced}` for each variable that is set or traced, read without running
/// traces. `kind` is `scalar`, `array` or `unset`; `traced` lists the names, elements too, that have traces.
fn variables(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let all = subject(world, args.get(0))?.with_vars(|vars| Some(vars.all())).unwrap_or_default();
    let described = all.into_iter().filter_map(|(name, var)| {
        let var = var.target().filter(|var| var.is_set() || var.is_traced())?;
        let elements = var.elements().map(|elements| elements.all());
        let traced_elements = elements
            .iter()
            .flatten()
            .filter(|(_, element)| element.is_traced())
            .map(|(key, _)| text![name, "(", key, ")"]);
        let traced =
            var.is_traced().then(|| name.clone()).into_iter().chain(traced_elements).collect();
        let (kind, value) = match (var.value(), var.elements()) {
            (Some(value), _) => ("scalar", value),
            (_, Some(elements)) => {
                ("array", elements.values().into_iter().flat_map(<[Obj; 2]>::from).collect())
            }
            _ => ("unset", world.interp.empty()),
        };
        Some(Obj::list(&[name, Obj::new(kind), value, traced]))
    });
    Ok(described.collect())
}

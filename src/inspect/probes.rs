//! What the package `xotcl::inspect` asks. It finds these in `::xotcl::core` or in `::nsf::internal`,
//! so it needs no particular language.

use super::outline::{language_of, outline, property_of, term, term_for};
use super::{check::check, dictionary, following::following};
use crate::dispatch::{plain_name, profile};
use crate::lifecycle::{Relation, require_object};
use crate::model::{Builtin, Link, Method, Object, Origin, Side, World, command};
use crate::params::{Nearest, join};
use crate::query::names;
use crate::sort;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

pub const PROBES: &[Builtin] = &[
    command!("chain", "obj method", chain),
    command!("check", "objects", check),
    command!("facts", "obj", facts),
    command!("filtering", "", |world| world.filters_on.get()),
    command!("following", "obj args", following),
    command!("hints", "on:optional", |world, on| {
        on.map(|on| on.to_bool(world.interp)).transpose()?.inspect(|&on| world.gives_hints.set(on));
        world.gives_hints.get()
    }),
    command!("inconsistencies", "", |world| Obj::list(&world.inconsistencies())),
    command!("nearest", "word args", |_, word, names| Nearest::among(word.bytes(), names)),
    command!("objects", "", objects),
    command!("outline", "-instances:switch obj", |world, instances, obj| outline(
        world, obj, instances
    )),
    command!("startprofile", "", |world| profile::start(world, running_method)),
    command!("stopprofile", "", |world| profile::stop(world)),
];

/// The holder, kind and name of `method`, which is that of the link or one of its submethods.
fn describe(link: &Link, object: &Object, method: &Method, path: &[Obj]) -> [Obj; 3] {
    let (holder, side) = link.holder(object);
    let name = link.filter_name().cloned().unwrap_or_else(|| join(path, " "));
    [holder.name().clone(), term_for(method, holder, side), name]
}

/// The method of the link that a message leads to, and how many words name it. An ensemble may have none.
fn reached(link: &Link, words: &[Obj]) -> Option<(Rc<Method>, usize)> {
    let (mut method, mut length) = (link.method.clone(), 1);
    while let Some(ensemble) = method.ensemble().filter(|_| !link.is_filter()) {
        method = ensemble.method(Side::Own, words.get(length)?.bytes())?;
        length += 1;
    }
    Some((method, length))
}

/// The name of a call in a profile.
fn running_method(link: &Link, object: &Object, words: &[Obj]) -> Option<Obj> {
    let (method, length) = reached(link, words)?;
    let mut path = words[..length].to_vec();
    if object.with_language(|language| language.lexicon.is_some()) {
        path[0] = plain_name(&path[0]);
    }
    Some(Obj::list(&describe(link, object, &method, &path)))
}

/// The names of all objects of all systems, in order of creation.
fn objects(world: &World) -> Obj {
    let mut objects = world.all_objects();
    sort::by_number(&mut objects, |object| object.serial.into());
    let listed = objects.iter().filter(|object| object.is_listed());
    listed.map(|object| object.transient_name()).collect()
}

/// A name with spaces is a path if its first word is an ensemble.
fn path_of(object: &Rc<Object>, name: &Obj) -> Vec<Obj> {
    let is_ensemble = |word: &Obj| {
        object.chain(word).targets().iter().any(|link| link.method.ensemble().is_some())
    };
    let path = name.try_elements().filter(|path| path.len() > 1 && is_ensemble(&path[0]));
    path.unwrap_or_else(|| vec![name.clone()])
}

/// One `{role holder kind name guard protected registration property}` for each link of the chain. Only
/// filters have a registration, and only accessors a property. Private methods, and ensembles that lack the submethod, do not run:
/// they have the roles `private` and `ensemble`.
fn chain(world: &World, name: &Obj, message: &Obj) -> Res<Obj> {
    let (object, interp) = (require_object(world, name)?, world.interp);
    let path = path_of(&object, message);
    let entry = |link: &Link| {
        let found = reached(link, &path);
        let role = match (&link.origin, &found) {
            (_, None) => "ensemble",
            (Origin::Filter { .. }, _) => "filter",
            (_, Some((method, _))) if method.private.get() => "private",
            (Origin::Mixin, _) => "mixin",
            (Origin::Own, _) => "object",
            (Origin::Class, _) => "class",
        };
        let (method, length) = found.unwrap_or_else(|| (link.method.clone(), 1));
        let rest = [
            link.guard.clone(),
            Some(interp.boolean(method.protected.get())),
            registration(link, &object),
            property_of(
                &method,
                link.class.as_ref().map_or((&object, Side::Own), |class| (class, Side::Instances)),
                &path[0],
            ),
        ];
        [Obj::new(role)]
            .into_iter()
            .chain(describe(link, &object, &method, &path[..length]))
            .chain(rest.map(|field| field.unwrap_or_else(|| interp.empty())))
            .collect::<Obj>()
    };
    let mut private = object.candidates(path[0].bytes());
    private.retain(|link| link.method.private.get());
    Ok(object.chain(&path[0]).links.iter().chain(&private).map(entry).collect())
}

fn registration(link: &Link, receiver: &Rc<Object>) -> Option<Obj> {
    let (registrar, side, name) = link.registration(receiver)?;
    let relation = term(&registrar, side, ["filter", "filters"]);
    Some(Obj::list(&[registrar.name().clone(), relation, name.clone()]))
}

/// A dictionary of an object's relations. Each kind of mixins is its term, then `{class guard}` for each.
fn facts(world: &World, name: &Obj) -> Res<Obj> {
    let (object, interp) = (require_object(world, name)?, world.interp);
    let mixins = |side| {
        let entries = Relation::Mixin(side).registrations(&object).into_iter();
        let entries = entries
            .map(|(name, guard)| Obj::list(&[name, guard.unwrap_or_else(|| interp.empty())]));
        Obj::list(&[term(&object, side, ["mixin", "mixins"]), entries.collect()])
    };
    let (kind, superclasses, ancestry) = match object.is_class() {
        true if object.is_metaclass() => ("metaclass", object.superclasses(), object.linearize()),
        true => ("class", object.superclasses(), object.linearize()),
        false => ("object", Vec::new(), Vec::new()),
    };
    let facts = [
        ("name", object.name().clone()),
        ("kind", Obj::new(kind)),
        ("language", Obj::new(language_of(&object))),
        ("classes", names(object.shape().intrinsic().to_vec())),
        ("superclasses", names(superclasses)),
        ("ancestry", names(ancestry)),
        ("mixin", mixins(Side::Own)),
        ("instmixin", mixins(Side::Instances)),
    ];
    Ok(dictionary(facts))
}

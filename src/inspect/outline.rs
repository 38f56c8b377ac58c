//! What `help` and `graph` show of an object.

use super::dictionary;
use super::members::{self, Property, speaks_nx, synopsis, with_signature};
use super::recipient::{Recipient, info_provider};
use crate::dispatch::variables::peek;
use crate::lang::common::terms::kind_word;
use crate::lang::nsf::slots::is_configurable;
use crate::lifecycle::require_object;
use crate::model::{Body, Method, Object, Role, Side, Source, World};
use crate::params::Signature;
use crate::query::Holder;
use crate::tcl::{Obj, Res, text};

/// The words that define something, such as `instproc` or `object method`.
pub fn term(holder: &Object, side: Side, [in_xotcl, in_nx]: [&str; 2]) -> Obj {
    match speaks_nx(holder) {
        true => text![if side == Side::Own { "object " } else { "" }, in_nx],
        false => text![side.prefix(), in_xotcl],
    }
}

pub fn language_of(object: &Object) -> &'static str {
    match (speaks_nx(object), object.with_language(|language| language.lexicon.is_some())) {
        (true, _) => "nx",
        (_, true) => "xotcl2",
        _ => "xotcl",
    }
}

pub fn term_for(method: &Method, holder: &Object, side: Side) -> Obj {
    let in_nx = match method.body {
        Body::Forward(_) => "forward",
        Body::Alias(_) => "alias",
        _ => "method",
    };
    term(holder, side, [kind_word(method), in_nx])
}

/// The property whose accessor the method is.
pub fn property_of(method: &Method, holder @ (object, _): Holder, name: &Obj) -> Option<Obj> {
    let slot = method.forward().and_then(|forward| object.world.find(forward.template.first()?));
    match (&method.body, slot) {
        (Body::Accessor(accessor), _) => Some(accessor.variable.clone()),
        (_, Some(slot)) => {
            let mut all = members::properties(holder).into_iter();
            all.any(|property| property.slot == slot && property.name == *name)
                .then(|| name.clone())
        }
        _ => None,
    }
}

fn place(source: Option<Source>) -> Obj {
    source.into_iter().flat_map(|it| [Obj::new(&it.file), Obj::int(it.line.into())]).collect()
}

fn describe_method(holder @ (object, side): Holder, name: Obj, method: &Method) -> Obj {
    let interp = object.world.interp;
    let protection = ["public", "protected", "private"]
        [usize::from(method.protected.get()) + usize::from(method.private.get())];
    let written = method.scripted().map(|scripted| scripted.parameters.clone());
    let parameters = written.or_else(|| with_signature(method, Signature::entries));
    let usage = with_signature(method, |signature| synopsis(&signature.params));
    let target = match &method.body {
        Body::Forward(forward) => Some(Obj::list(&forward.template)),
        _ => method.target_name().cloned(),
    };
    let or_empty = |value: Option<Obj>| value.unwrap_or_else(|| interp.empty());
    dictionary([
        ("kind", term_for(method, object, side)),
        ("protection", Obj::new(protection)),
        ("parameters", or_empty(parameters)),
        ("synopsis", or_empty(usage)),
        ("returns", or_empty(method.notes.get().and_then(|notes| notes.returns.clone()))),
        ("target", or_empty(target)),
        ("property", or_empty(property_of(method, holder, &name))),
        ("predefined", interp.boolean(method.is_stock())),
        ("place", place(method.source((object, side), &name))),
        ("name", name),
    ])
}

fn describe_property(holder @ (object, side): Holder, property: Property) -> Obj {
    let in_nx = if is_configurable(&property.slot) { "property" } else { "variable" };
    let accessor =
        peek(&property.slot, "accessor").filter(|kind| speaks_nx(object) && !kind.is("none"));
    dictionary([
        (
            "kind",
            if speaks_nx(object) { term(object, side, ["", in_nx]) } else { Obj::new("parameter") },
        ),
        ("accessor", accessor.unwrap_or_else(|| object.world.interp.empty())),
        ("predefined", object.world.interp.boolean(property.is_predefined())),
        ("place", place(property.source(holder))),
        ("entry", property.entry),
        ("name", property.name),
    ])
}

/// What an object holds for itself, or a class for its instances.
pub fn outline(world: &World, name: &Obj, for_instances: bool) -> Res<Obj> {
    let object = require_object(world, name)?;
    let holder =
        (&object, if for_instances && object.is_class() { Side::Instances } else { Side::Own });
    let mut methods = members::methods(holder);
    if methods.iter().any(|(name, method)| name.is("info") && method.role() == Role::Info) {
        let options = info_provider(world, object.is_metaclass())
            .map(|it| it.methods(Side::Own))
            .unwrap_or_default();
        methods.extend(options.into_iter().map(|(name, option)| (text!["info ", name], option)));
    }
    let methods = methods.into_iter().map(|(name, method)| describe_method(holder, name, &method));
    let properties =
        members::properties(holder).into_iter().map(|one| describe_property(holder, one));

    let holders = Recipient::of(holder);
    let holders = holders.holders().map(|(one, side)| {
        Obj::list(&[one.name().clone(), world.interp.boolean(side == Side::Instances)])
    });
    Ok(dictionary([
        ("methods", methods.collect()),
        ("properties", properties.collect()),
        ("holders", holders.collect()),
        ("place", place(object.source())),
    ]))
}

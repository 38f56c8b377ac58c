//! What `help`, `graph` and a prompt's completion show of an object.

use super::dictionary;
use super::members::{self, Property, speaks_nx, synopsis, with_signature};
use super::recipient::{OptionTaker, Recipient, slot_behind};
use crate::dispatch::variables::peek;
use crate::lang::common::terms::kind_word;
use crate::lang::nsf::slots::is_configurable;
use crate::lifecycle::require_object;
use crate::model::{Body, Method, Object, Role, Side, Source, World};
use crate::params::{Signature, flags_of, sorted};
use crate::query::Holder;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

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
    let methods = members::methods(holder)
        .into_iter()
        .map(|(name, method)| describe_method(holder, name, &method));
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

fn options_of(recipient: &Recipient) -> Vec<Obj> {
    let mut flags = flags_of(&recipient.options().params);
    if !speaks_nx(recipient.class()) {
        flags.extend(
            recipient
                .methods_below(&[])
                .iter()
                .filter(|(_, method)| is_offered(method))
                .map(|(name, _)| text!["-", name]),
        );
        flags.retain(|flag| !flag.bytes().starts_with(b"-__"));
    }
    flags
}

fn is_offered(method: &Rc<Method>) -> bool {
    !method.protected.get() && !method.private.get()
}

/// The names that may come next in a message to the object.
pub fn following(world: &World, name: &Obj, words: &[Obj]) -> Res<Obj> {
    let object = require_object(world, name)?;
    let (recipient, path) =
        (Recipient::of((&object, Side::Own)), words.iter().map(Obj::bytes).collect::<Vec<_>>());
    let mut methods = recipient.methods_below(&path);
    let reached =
        path.first().into_iter().flat_map(|name| recipient.links(name)).find_map(|link| {
            let mut paths = (1..=words.len())
                .filter_map(|length| Some((link.method.at_path(&words[1..length])?, length)));
            paths
                .find(|(method, _)| method.ensemble().is_none())
                .filter(|(method, _)| is_offered(method))
        });
    let mut names = Vec::new();
    if let Some((method, length)) = reached {
        let is_first = length == words.len();
        let taker = words
            .first()
            .into_iter()
            .flat_map(|name| recipient.links(name.bytes()))
            .find_map(|link| OptionTaker::of(&link.method));
        match (taker, slot_behind(&method, &object)) {
            (Some(OptionTaker::Create), _) if is_first => {}
            (Some(OptionTaker::Create | OptionTaker::New), _) if object.is_class() => {
                names = options_of(&Recipient::of((&object, Side::Instances)))
            }
            (Some(_), _) => names = options_of(&recipient),
            (_, Some(slot)) if is_first => {
                let all = Recipient::of((&slot, Side::Own)).methods_below(&[]);
                names
                    .extend(all.iter().filter_map(|(name, _)| {
                        name.bytes().strip_prefix(b"value=").map(Obj::new)
                    }));
            }
            _ if is_first && method.role() == Role::Info => methods
                .extend(recipient.info_provider().iter().flat_map(|it| it.methods(Side::Own))),
            _ if is_first && method.object().is_some() => methods.extend(
                method
                    .object()
                    .iter()
                    .flat_map(|it| Recipient::of((it, Side::Own)).methods_below(&[])),
            ),
            _ => {}
        }
        names.extend(
            with_signature(&method, |signature| flags_of(&signature.params)).unwrap_or_default(),
        );
    }
    let methods = crate::query::unique_by(methods, |(name, _)| name.clone()).into_iter();
    names.extend(
        methods
            .filter(|(name, method)| is_offered(method) && !name.bytes().starts_with(b"__"))
            .map(|(name, _)| name),
    );
    Ok(Obj::list(&sorted(names.into_iter())))
}

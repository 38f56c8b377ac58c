//! The words that may come next in a message, for a prompt's completion.

use super::members::{speaks_nx, with_signature};
use super::recipient::{OptionTaker, Recipient, slot_behind};
use crate::lifecycle::require_object;
use crate::model::{Method, Object, Role, Side, World};
use crate::params::{flags_of, sorted};
use crate::query::unique_by;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

/// The names of those methods that are public, and not the system's.
fn offered(methods: Vec<(Obj, Rc<Method>)>) -> Vec<Obj> {
    let is_offered = |(name, method): &(Obj, Rc<Method>)| {
        !method.protected.get() && !name.bytes().starts_with(b"__")
    };
    let visible = unique_by(methods, |(name, _)| name.clone());
    visible.into_iter().filter(is_offered).map(|(name, _)| name).collect()
}

fn methods_of(object: &Rc<Object>) -> Vec<Obj> {
    offered(Recipient::of((object, Side::Own)).methods_below(&[]))
}

/// In XOTcl, each method is an option too.
fn options_of(recipient: &Recipient) -> Vec<Obj> {
    let mut flags = flags_of(&recipient.options().params);
    if !speaks_nx(recipient.class()) {
        flags.extend(offered(recipient.methods_below(&[])).iter().map(|name| text!["-", name]));
    }
    flags
}

/// The choices for the first argument of a method that passes the message on.
fn first_arguments(recipient: &Recipient, method: &Method) -> Vec<Obj> {
    if let Some(slot) = slot_behind(method, recipient.class()) {
        let operation = |name: Obj| name.bytes().strip_prefix(b"value=").map(Obj::new);
        return methods_of(&slot).into_iter().filter_map(operation).collect();
    }
    match method.role() {
        Role::Info => recipient.info_provider().map(|it| offered(it.methods(Side::Own))),
        _ => method.object().as_ref().map(methods_of),
    }
    .unwrap_or_default()
}

pub fn following(world: &World, name: &Obj, words: &[Obj]) -> Res<Obj> {
    let object = require_object(world, name)?;
    let (recipient, path) =
        (Recipient::of((&object, Side::Own)), Vec::from_iter(words.iter().map(Obj::bytes)));
    let mut names = offered(recipient.methods_below(&path));
    let links = path.first().map(|name| recipient.links(name)).unwrap_or_default();
    let reached = links.iter().find_map(|link| {
        let mut paths =
            (1..=words.len()).filter_map(|end| Some((link.method.at_path(&words[1..end])?, end)));
        paths.find(|(method, _)| method.ensemble().is_none())
    });
    if let Some((method, end)) = reached {
        let is_first = end == words.len();
        names.extend(match links.iter().find_map(|link| OptionTaker::of(&link.method)) {
            Some(OptionTaker::Create) if is_first => Vec::new(),
            Some(OptionTaker::Create | OptionTaker::New) if object.is_class() => {
                options_of(&Recipient::of((&object, Side::Instances)))
            }
            Some(_) => options_of(&recipient),
            None if is_first => first_arguments(&recipient, &method),
            None => Vec::new(),
        });
        names.extend(with_signature(&method, |it| flags_of(&it.params)).unwrap_or_default());
    }
    Ok(Obj::list(&sorted(names.into_iter())))
}

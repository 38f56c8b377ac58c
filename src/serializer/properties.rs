//! A method's protection and notes as statements, and back.

use super::format::{Keyword, Statement, is_among, malformed};
use crate::lang::nsf::annotate;
use crate::model::{Method, Object};
use crate::tcl::{Interp, Obj, Res, text};

const NOTES: [&str; 7] = [
    "call-protected",
    "call-private",
    "redefine-protected",
    "debug",
    "deprecated",
    "class-only",
    "returns",
];

/// The method's properties that are set, as `::nsf::method::property` names them.
pub fn notes(method: &Method, interp: Interp) -> impl Iterator<Item = (&'static str, Obj)> + use<> {
    let notes = method.notes.get();
    let noted = notes.as_ref().map(|notes| [notes.debug, notes.deprecated, notes.class_only]);
    let flags = [method.protected.get(), method.private.get(), method.fixed.get()];
    let flags = flags.into_iter().chain(noted.unwrap_or_default());
    let values = flags.map(move |is_on| is_on.then(|| interp.boolean(true)));
    let values = values.chain([notes.and_then(|notes| notes.returns.clone())]);
    NOTES.into_iter().zip(values).filter_map(|(name, value)| Some((name, value?)))
}

pub fn is_known(&Statement { keyword, fields, .. }: &Statement) -> bool {
    is_among(&fields[1], if keyword == Keyword::Note { &NOTES } else { &["protected", "static"] })
}

pub fn set(method: &Method, &Statement { fields, .. }: &Statement) {
    match fields[1].bytes() {
        b"protected" | b"call-protected" => method.protected.set(true),
        b"call-private" => method.private.set(true),
        b"static" | b"redefine-protected" => method.fixed.set(true),
        b"debug" => annotate(method, |notes| notes.debug = true),
        b"deprecated" => annotate(method, |notes| notes.deprecated = true),
        b"class-only" => annotate(method, |notes| notes.class_only = true),
        _ => annotate(method, |notes| notes.returns = Some(fields[2].clone())),
    }
}

pub fn apply(holder: &Object, statement: &Statement) -> Res {
    let (side, name) = (statement.side, &statement.fields[0]);
    let missing = || malformed(holder.world.interp, text![holder.name(), " has no method ", name]);
    let method = holder.method(side, name.bytes()).ok_or_else(missing)?;
    set(&method, statement);
    holder.keep_properties(side, &method);
    Ok(())
}

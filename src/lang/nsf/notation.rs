//! Reading parameter definitions in the place where they stand.

use super::reader::{Reader, split_spec};
use super::warn;
use crate::model::{Object, World};
use crate::params::{Checker, Label, LateSignature, Param, Signature, Type};
use crate::tcl::{Interp, Namespace, Obj, Res, text};
use std::rc::Rc;

pub fn defines(world: &World, slot: &Obj, checker: &Obj) -> bool {
    world.find(slot).is_some_and(|slot| slot.responds_to(checker))
}

pub fn absolute(home: &Namespace, name: &[u8]) -> Obj {
    if name.starts_with(b"::") { Obj::new(name) } else { home.qualify(name) }
}

/// Shows `read` the reader of definitions in `home`, against which the name after `type=` resolves.
pub fn in_namespace<T>(
    world: &World,
    home: &Namespace,
    of_objects: bool,
    read: impl FnOnce(&Reader) -> T,
) -> T {
    read(&Reader {
        interp: world.interp,
        of_objects,
        qualify: &|name| absolute(home, name),
        defines: &|slot, checker| defines(world, slot, checker),
    })
}

/// The entry that defines `param` with its class qualified, if `reader` would find another class.
pub fn with_class(entry: &Obj, param: &Param, reader: Option<&Namespace>) -> Option<Obj> {
    let (class, mut words) = (param.detail().class.as_ref()?, entry.try_elements()?);
    let (name, options) = split_spec(words.first()?.bytes());
    let is_meant = |given: &[u8]| {
        given.starts_with(b"::") || reader.is_some_and(|reader| reader.qualify(given) == *class)
    };
    let pinned = text!["type=", class];
    let options = options.split(|&byte| byte == b',').map(|option| {
        if option.strip_prefix(b"type=").is_none_or(is_meant) { option } else { pinned.bytes() }
    });
    let spec = text![name, ":", options.collect::<Vec<_>>().join(&b',').as_slice()];
    (std::mem::replace(&mut words[0], spec) != words[0]).then(|| Obj::list(&words))
}

/// The parameter of an accessor of `holder`.
pub fn param(holder: &Object, spec: &Obj) -> Res<Param> {
    in_namespace(&holder.world, &holder.home(), false, |reader| reader.param(spec))
}

/// The checker that a parameter names, if that does not exist.
fn missing_checker<'p>(world: &World, param: &'p Param) -> Option<&'p Checker> {
    let Type::Custom(checker) = &param.detail().kind else { return None };
    (!defines(world, &checker.holder, &checker.method)).then_some(checker)
}

pub fn signature(world: &World, home: &Namespace, of_objects: bool, list: &Obj) -> Res<Signature> {
    let signature = in_namespace(world, home, of_objects, |reader| reader.signature(list))?;
    signature.params.iter().for_each(|param| warn_of_missing_checker(world, param));
    Ok(signature)
}

pub(super) fn warn_of_missing_checker(world: &World, param: &Param) {
    if let Some(Checker { holder, method }) = missing_checker(world, param) {
        warn(world, text!["Could not find value checker ", method, " defined on ", holder]);
    }
}

/// Whether the meaning of a definition may depend on the methods that a slot has just now.
pub fn may_name_slot(definition: &[u8]) -> bool {
    definition.windows(5).any(|run| run == b"slot=")
}

/// Reads a list without asking any object, and without a warning.
pub fn signature_alone(interp: Interp, home: &Namespace, list: &Obj) -> Res<Signature> {
    let qualify = &|name: &[u8]| absolute(home, name);
    Reader { qualify, ..Reader::literal(interp, false) }.signature(&list.disposable())
}

/// Puts off reading a list that [`signature_alone`] has accepted, unless it matters when that is
/// done. `amend` gets the signature then.
pub fn late_signature(
    world: &World,
    home: &Namespace,
    (list, checks_always): (&Obj, bool),
    amend: fn(&mut Signature, Interp),
) -> Res<Rc<LateSignature>> {
    let (interp, home, list) = (world.interp, home.clone(), list.clone());
    if list.with_text(may_name_slot) {
        let mut signature = in_namespace(world, &home, false, |reader| reader.signature(&list))?;
        amend(&mut signature, interp);
        return Ok(LateSignature::new(checks_always, || signature));
    }
    Ok(LateSignature::new(checks_always, move || {
        let mut signature = signature_alone(interp, &home, &list).expect("it has been accepted");
        amend(&mut signature, interp);
        signature
    }))
}

/// Whether Tcl's `proc` takes the list just as we do. It reports what is wrong with one that is no list.
pub fn is_plain(list: &Obj) -> bool {
    let is_plain_entry = |entry: &Obj| {
        entry.first_element().is_none_or(|spec| {
            !spec.bytes().starts_with(b"-") && split_spec(spec.bytes()).0 == spec.bytes()
        })
    };
    Signature::is_surely_plain(list)
        || list.try_elements().is_none_or(|entries| entries.iter().all(is_plain_entry))
}

/// A constraint on a single value. Its checker must exist.
pub fn constraint(
    world: &World,
    home: &Namespace,
    of_objects: bool,
    name: &Obj,
    options: &Obj,
    label: Label,
) -> Res<Param> {
    let interp = world.interp;
    let invalid = |reason: Option<Obj>| {
        let reason = reason.map_or_else(|| interp.empty(), |reason| text![": ", reason]);
        let message = text!["invalid value constraints \"", options, "\"", reason];
        interp.fail_with(&Obj::new("NSF VALUE CONSTRAINT"), &message)
    };
    match in_namespace(world, home, of_objects, |reader| reader.constraint(name, options, label)) {
        Ok(param) if missing_checker(world, &param).is_none() => Ok(param),
        Ok(param) => {
            warn_of_missing_checker(world, &param);
            Err(invalid(None))
        }
        Err(_) => {
            Err(invalid(Some(interp.result()).filter(|why| !why.bytes().ends_with(b"unknown"))))
        }
    }
}

//! The methods of `MetaSlot` with which programs take a property's definition apart.

use super::spec::{self, Settings};
use super::{PARAMETER_SLOT, VARIABLE_SLOT};
use crate::model::Given;
use crate::params::split_spec;
use crate::tcl::{Obj, Res};

/// The name, the options as they were written, the class of slot that they ask for, and the
/// arguments of its `create`.
pub(super) fn parse_spec(given: &Given) -> Res<Obj> {
    let (interp, written) = (given.interp(), given.get(3));
    let target = given.filled(2).and_then(|name| given.world().find(name));
    let home = target.map_or_else(|| interp.global_namespace(), |target| target.home());
    let settings = Settings::parse(written, &home);
    let names_class = settings.get("type").is_some_and(|kind| kind.bytes().starts_with(b"::"));
    let class = match settings.get("disposition") {
        Some(_) => PARAMETER_SLOT,
        None if names_class || settings.get("arg").is_some() => VARIABLE_SLOT,
        None => "",
    };
    let further = given.optional(1).map(|flags| flags.elements(interp)).transpose()?;
    Ok(Obj::list(&[
        settings.name.clone(),
        Obj::new(split_spec(written.bytes()).1),
        given.filled(0).cloned().unwrap_or_else(|| Obj::new(class)),
        settings.flags().chain(further.into_iter().flatten()).collect(),
    ]))
}

/// What `::nsf::is` needs to check a value of a slot with these arguments of `create`.
pub(super) fn value_check(given: &Given) -> Res<Obj> {
    let flags = given.get(0).elements(given.interp())?;
    let get = |name: &str| {
        let names_it = |pair: &&[Obj]| pair[0].bytes().strip_prefix(b"-") == Some(name.as_bytes());
        flags
            .chunks_exact(2)
            .rfind(names_it)
            .map(|pair| pair[1].clone())
            .filter(|_| name != "convert")
    };
    Ok(spec::constraint_text(given.this(), &get))
}

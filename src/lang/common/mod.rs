//! What several languages do alike.

pub mod levels;
pub mod methods;

use crate::dispatch::words;
use crate::model::{Object, Side, World};
use crate::tcl::{Code, Interp, Obj, Res, text};

pub const OWN: bool = true;
pub const INSTANCES: bool = false;

/// The side that a built-in works on, which says so in its generic argument.
pub const fn side<const OWN: bool>() -> Side {
    if OWN { Side::Own } else { Side::Instances }
}

pub fn side_of(object: &Object, per_object: bool) -> Side {
    if object.is_class() && !per_object { Side::Instances } else { Side::Own }
}

#[cold]
pub fn no_such_command(interp: Interp, name: &Obj) -> Code {
    interp.fail("LOOKUP COMMAND", text!["cannot lookup command '", name, "'"])
}

/// Tcl's `interp`, which also loads `language` into each interpreter that it creates.
pub fn interp_command(world: &World, language: &'static str, arguments: &[Obj]) -> Res<Obj> {
    let result = world.interp.invoke(&words(&Obj::new("::interp"), arguments))?;
    if matches!(arguments, [subcommand, ..] if subcommand.bytes().starts_with(b"cr")) {
        world.interp.in_child(&result, |child| (world.hooks.load)(child, language))?;
    }
    Ok(result)
}

//! The other commands in `::xotcl`.

use crate::dispatch::words;
use crate::lang::common::side_of;
use crate::lang::nsf::{self, definition::Site};
use crate::model::{Builtin, Side, World, command};
use crate::tcl::{Namespace, Obj, Res, text};
use std::rc::Rc;

const COMMANDS: &[Builtin] = &[
    command!(
        "alias",
        "obj:object methodName -per-object:switch -objscope:switch target",
        |_, obj, method_name, per_object, objscope, target| {
            let site = Site::new(&obj, side_of(&obj, per_object), method_name);
            site.define(site.alias(target, if objscope { "object" } else { "" })?)
        }
    ),
    command!("myproc", "args", |world, args| {
        Obj::list(&words(nsf::current_object(world.interp)?.name(), args))
    })
    .usage("?arg ...?"),
    command!("myvar", "varName", |world, var_name| {
        let object = nsf::current_object(world.interp)?;
        object.require_table(Side::Own).map(|_| text![object.name(), "::", var_name])
    })
    .usage("varName"),
];

/// Each with its name below `::nsf`.
const SHARED: [(&str, &str); 5] = [
    ("configure", "configure"),
    ("finalize", "finalize"),
    ("interp", "interp"),
    ("is", "is"),
    ("relation", "relation::set"),
];

pub fn install(world: &Rc<World>, namespace: &Namespace) -> Res {
    for (name, origin) in SHARED {
        let native = nsf::native(world, "::nsf::", origin)?;
        namespace.create_command(world.interp, name.as_bytes(), native)?;
    }
    nsf::create_commands(world, "::xotcl", &[COMMANDS])
}

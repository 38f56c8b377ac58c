//! Slots: objects that manage an attribute or a relation of other objects. Their methods in
//! `scripts/slots.tcl` are what programs refine, and leave the work to these built-ins.

mod definition;
mod entries;
mod settings;
mod shorthand;
mod types;

pub use definition::set_up_script;
pub use settings::{domain_of, holder, setting, tell};

use crate::dispatch::stack;
use crate::model::{Builtin, Object, Run, World};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// A command that works on the object whose method calls it, which may have lost its name.
macro_rules! of_self {
    ($work:path) => {
        Run::Command(|world, args| $work(&current_object(world)?, args))
    };
}

fn current_object(world: &World) -> Res<Rc<Object>> {
    let missing = || world.interp.fail("CONTEXT", Obj::new("self: no current object"));
    stack::with_current(world.interp, |record| Rc::clone(&record.object)).ok_or_else(missing)
}

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("attach", "name domain manager", of_self!(definition::attach)),
    Builtin::new("declare", "domain name", of_self!(definition::declare)),
    Builtin::new("optimize", "", of_self!(definition::optimize)),
    Builtin::new("retract", "", of_self!(definition::retract)),
    Builtin::new("refuse", "method", of_self!(definition::refuse)),
    Builtin::new("refuseAdd", "owner prop", of_self!(entries::refuse_add)),
    Builtin::new("withGuards", "prop entries", Run::Query(entries::with_guards)),
    Builtin::new("typeScript", "", of_self!(types::script)),
    Builtin::new("domainOf", "slot", Run::Command(|_, args| Ok(domain_of(args.get(0))))),
    Builtin::new("guard", "slot var type class multivalued", of_self!(types::guard)),
    Builtin::new("parameter", "class definitions", Run::Command(shorthand::parameter)),
    Builtin::new("rememberValue", "var", of_self!(types::remember_value)),
    Builtin::new("clearValue", "obj var", Run::Command(types::clear_value)),
    Builtin::new("entryFor", "value nocomplain", Run::Command(entries::entry_for)),
    Builtin::new(
        "without",
        "entries value nocomplain obj prop guarded:optional",
        Run::Command(entries::without),
    ),
];

//! Slots: objects that manage an attribute or a relation of other objects. Their methods in
//! `scripts/slots.tcl` are what programs refine, and leave the work to these built-ins.

mod definition;
mod entries;
mod settings;
mod shorthand;
mod types;

pub use definition::set_up_script;
pub use settings::{domain_of, holder, setting, tell};

use crate::model::{Builtin, command, query};

pub const BUILTINS: &[Builtin] = &[
    command!("attach", "name domain manager", definition::attach),
    command!("declare", "domain name", definition::declare),
    command!("optimize", "", definition::optimize),
    command!("retract", "", definition::retract),
    command!("refuse", "method", definition::refuse),
    command!("refuseAdd", "owner prop", entries::refuse_add),
    query!("withGuards", "prop entries", entries::with_guards),
    command!("typeScript", "", types::script),
    command!("domainOf", "slot", |_, slot| domain_of(slot)),
    command!("guard", "slot var type class multivalued", types::guard),
    command!("parameter", "class definitions", shorthand::parameter),
    command!("rememberValue", "var", types::remember_value),
    command!("clearValue", "obj var", types::clear_value),
    command!("entryFor", "value nocomplain", entries::entry_for),
    command!("without", "entries value nocomplain obj prop guarded:optional", entries::without),
];

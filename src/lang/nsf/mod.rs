//! The commands of `::nsf`, with which NX, XOTcl 2.4 and a program's own object systems are built.

pub mod blueprint;
mod commands;
pub mod configure;
pub mod convention;
pub mod copy;
mod current;
pub mod definition;
mod development;
mod frames;
mod hooks;
pub mod info;
mod levels;
mod methods;
pub mod notation;
mod notes;
pub mod objects;
mod parameters;
pub mod plan;
mod primitives;
pub mod procedure;
pub mod properties;
pub mod reader;
mod rules;
pub mod slots;
mod state;
pub mod syntax;
pub mod systems;
mod unanswered;
pub mod variables;
mod wording;

pub use commands::NAME;
pub use current::current_shortcut;
pub use definition::FORWARDING;
pub use hooks::{load_class, log, run_exit_handler, warn, warn_of_unused_arguments};
pub use notes::{Heading, annotate};
pub use primitives::{current_object, send_to_system, xotcl_next};
pub use procedure::on_rename;
pub use rules::RULES;
pub use state::{existing_object_state, is_loaded, object_state, state};
pub use wording::outside_method;

use crate::dispatch::colon::Colon;
use crate::lang::common::{self, no_such_command};
use crate::model::{Builtin, Native, World};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

/// The version of nsf that the drop-in stands for.
pub const VERSION: &str = "2.4.0";

const FAMILIES: &[(&str, &[&[Builtin]])] = &[
    (
        "::nsf",
        &[
            commands::COMMANDS,
            primitives::COMMANDS,
            current::COMMANDS,
            development::COMMANDS,
            parameters::COMMANDS,
            procedure::COMMANDS,
        ],
    ),
    ("::nsf::cmd", &[info::CMD]),
    ("::nsf::method", &[definition::COMMANDS, properties::COMMANDS]),
    ("::nsf::method::forward", &[properties::OF_FORWARDERS]),
    ("::nsf::methods::class", &[methods::OF_CLASSES]),
    ("::nsf::methods::class::info", &[info::OF_CLASSES]),
    ("::nsf::methods::object", &[methods::OF_OBJECTS]),
    ("::nsf::methods::object::info", &[info::OF_OBJECTS]),
    ("::nsf::object", &[objects::COMMANDS]),
    ("::nsf::objectsystem", &[commands::OF_SYSTEMS]),
    ("::nsf::parameter", &[parameters::QUERIES]),
    ("::nsf::parameter::cache", &[parameters::CACHE]),
    ("::nsf::relation", &[objects::RELATIONS]),
    ("::nsf::var", &[variables::COMMANDS]),
];

pub fn create_commands(world: &Rc<World>, family: &'static str, all: &[&'static [Builtin]]) -> Res {
    common::create_commands(world, &convention::CONVENTION, &[family], all)
}

pub fn install(world: &Rc<World>) -> Res {
    let interp = world.interp;
    let namespace = interp.require_namespace(&Obj::new("::nsf"))?;
    let colon = namespace.create_command(interp, b"colon", Rc::new(primitives::ColonCommand))?;
    colon.compile_with::<primitives::ColonCommand>();
    world.state_or_init(|| state::State::new(colon));
    FAMILIES.iter().try_for_each(|(family, tables)| create_commands(world, family, tables))?;
    interp.resolve_colons::<Colon>();
    procedure::extend_info(interp);
    frames::extend_info(interp);
    interp.eval_once(include_str!("library.tcl"))
}

/// The built-in that has the command `prefix` followed by `name`.
pub fn native(world: &World, prefix: &str, name: &str) -> Res<Rc<Native>> {
    let name = text![prefix, name];
    let native = world.interp.find_command(&name).and_then(|command| command.handler());
    native.ok_or_else(|| no_such_command(world.interp, &name))
}

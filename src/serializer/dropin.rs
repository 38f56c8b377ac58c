//! The commands behind nsf's Serializer, whose methods are in `dropin.tcl`.

use super::describe::{Writer, whole_program};
use super::format::Keyword;
use super::languages::{self, is_of_library};
use super::mapping::Mapping;
use super::portable;
use super::restore::{prepare_for_commands, restore};
use super::selection::{ObjectSet, Selection, is_typed, lies_within};
use crate::lang::nsf::command;
use crate::lang::nsf::procedure::Procedure;
use crate::model::{Builtin, Given, Object, World};
use crate::tcl::{Command, Namespace, Obj, Proc, Res};

pub const METHODS: &str = include_str!("dropin.tcl");

pub const COMMANDS: &[Builtin] = &[
    command("image", "objects methods ignore ignoreVarsRE before after", image),
    command("restore", "format statements demands:optional", |given| {
        restore(given.world(), given.get(0), given.get(1), given.optional(2))
    }),
    command("preflight", "outline demands", |given| {
        prepare_for_commands(given.world(), given.get(0), given.get(1))
    }),
    command("usesXOTcl", "", |given| given.answer(languages::uses_xotcl(given.world()))),
    command("withdraw", "", languages::withdraw_xotcl),
    command("script", "deep objects ignore ignoreVarsRE map objmap", script),
];

/// A script for some objects, in the commands that nsf has too if those can make them.
fn script(given: &Given) -> Res<Obj> {
    let world = given.world();
    let wanted = ObjectSet::required(world, given.get(1))?;
    let ignored = ObjectSet::existing(world, given.optional(2))?;
    let mut selection = Selection::new(wanted.members(), ObjectSet::default(), ignored);
    if given.boolean(0)? == Some(true) {
        selection.add_children();
    }
    let mapping = Mapping::new(world, given.get(4), given.get(5))?;
    if let Some(script) = portable::script(world, &selection.chosen, &mapping, given.get(3))? {
        return Ok(script);
    }
    selection.predefined = languages::predefined(world)?;
    let mut writer = Writer::new(world, "::nsf::internal::restore", &selection);
    (writer.mapping, writer.version) = (mapping, super::format::DEMANDING);
    writer.ignored_variables = given.optional(3).cloned();
    writer.chosen_objects()?;
    writer.inner_procedures();
    writer.finish(languages::REQUIRE_NX.as_bytes(), b"")
}

/// Whether a server, which copies procs and imports before our script runs, cannot import it.
fn comes_with_script(world: &World, command: &Command) -> bool {
    command.handler::<Object>().is_some()
        || command.handler::<Procedure>().is_some()
        || command.namespace().is_some_and(|home| is_of_library(world, &home))
}

/// Whether it is a command of nsf's languages, or one that they have made.
pub(super) fn comes_with_nsf(_: &World, command: &Command) -> bool {
    command.handler::<Object>().is_some_and(|object| is_typed(&object))
        || command.handler::<Procedure>().is_some()
        || command.namespace().is_some_and(|home| lies_within(&home, &["nsf", "nx"]))
}

/// The program's `nsf::proc`s, and its imports of what `comes_late`. Returns the script for the
/// plain procs that have taken the place of real ones, which a server does not copy.
pub(super) fn commands(writer: &mut Writer, comes_late: fn(&World, &Command) -> bool) -> Vec<u8> {
    let inner = |namespace: &Namespace| {
        let mut children = namespace.children();
        children.retain(|child| !lies_within(child, &["nsf"]));
        children
    };
    let (mut pending, mut found) = (vec![writer.interp.global_namespace()], Vec::new());
    while let Some(namespace) = pending.pop() {
        pending.extend(inner(&namespace));
        let is_plain = !namespace.is_owned() && !is_of_library(writer.world, &namespace);
        for command in namespace.commands() {
            let origin = command.clone().origin();
            let is_wanted = match origin == command {
                true => command.handler::<Procedure>().is_some(),
                false => is_plain && comes_late(writer.world, &origin),
            };
            found.extend(
                is_wanted.then(|| (command.full_name(), command.handler::<Procedure>(), origin)),
            );
        }
    }
    found.sort_unstable_by(|(one, ..), (other, ..)| one.bytes().cmp(other.bytes()));
    for (name, procedure, origin) in &found {
        match procedure {
            Some(procedure) => writer.procedure(name, procedure),
            None => writer.own(Keyword::NsfImport, &[name, &origin.full_name()]),
        }
    }
    let substitutes = found.iter().filter_map(|(_, procedure, _)| procedure.as_ref()?.substitute());
    let definition = |(name, substitute): (Obj, Proc)| {
        let words = [Obj::new("::proc"), name, substitute.formals_list(), substitute.body()];
        [Obj::list(&words).bytes(), b"\n"].concat()
    };
    substitutes.flat_map(definition).collect()
}

/// The whole program in the Serializer's format, between two scripts.
fn image(given: &Given) -> Res<Obj> {
    let world = given.world();
    let wanted = ObjectSet::existing(world, given.optional(0))?;
    let (selection, exports) = whole_program(world, wanted, given.optional(1), given.optional(2))?;
    let mut writer = Writer::new(world, "::nsf::internal::restore", &selection);
    writer.ignored_variables = given.optional(3).cloned();
    writer.version = super::format::TYPED;
    writer.program(exports)?;
    let substitutes = commands(&mut writer, comes_with_script);
    writer.finish(given.get(4).bytes(), &[&substitutes, given.get(5).bytes()].concat())
}

//! The commands behind the Serializers of XOTcl 1.7 and of nsf.

use super::describe::{Writer, whole_program};
use super::format::{DEMANDING, Keyword, OLDEST, TYPED};
use super::languages::{self, is_of_library};
use super::mapping::Mapping;
use super::restore::{prepare_for_commands, restore};
use super::selection::{Selection, existing, in_dependency_order, is_typed, lies_within, required};
use super::{blueprint, exports, portable};
use crate::lang::nsf::{self, procedure::Procedure};
use crate::model::{Builtin, Object, ObjectSet, Side, World, command};
use crate::sort;
use crate::tcl::{Command, Namespace, Obj, Proc, Res};
use std::rc::Rc;

const IN_NSF: &str = "::nsf::internal::restore";
const RESTORE: Builtin = command!("restore", "format statements demands:optional", restore);
const HELD: Builtin = command!("held", "key", blueprint::held);

/// In `::xotcl::core`.
pub const BUILTINS: &[Builtin] = &[
    command!(
        "describe",
        "-all:switch -deep:switch -methods -ignore -ignoreVarsRE objects",
        describe
    ),
    RESTORE,
    HELD,
];

/// In `::nsf::internal`.
pub const COMMANDS: &[Builtin] = &[
    command!("image", "objects methods ignore ignoreVarsRE before after", image),
    RESTORE,
    HELD,
    command!("preflight", "outline demands", prepare_for_commands),
    command!("usesXOTcl", "", languages::uses_xotcl),
    command!("withdraw", "", languages::withdraw_xotcl),
    command!("script", "deep objects ignore ignoreVarsRE map objmap", script),
];

/// The script that rebuilds the objects. `-deep` adds their children, and `-all` the whole program.
fn describe(
    world: &World,
    all: bool,
    deep: bool,
    methods: Option<&Obj>,
    ignore: Option<&Obj>,
    ignored_variables: Option<&Obj>,
    objects: &Obj,
) -> Res<Obj> {
    let wanted = required(world, objects)?;
    let (mut selection, exports) = if all {
        whole_program(world, wanted, methods, ignore)?
    } else {
        let ignored = existing(world, ignore)?;
        (Selection::new(wanted, languages::predefined(world)?, ignored), Vec::new())
    };
    if deep {
        selection.add_children();
    }
    let mut writer =
        Writer::new(world, "::xotcl::serializer::restore", OLDEST, &selection, ignored_variables);
    if all { writer.program(exports) } else { writer.chosen_objects() }?;
    let mut substitutes = Vec::new();
    if nsf::is_loaded(world) && all {
        substitutes = commands(&mut writer, comes_with_nsf);
    } else if nsf::is_loaded(world) {
        inner_procedures(&mut writer);
    }
    let needs_nx = writer.needs_nx || writer.version >= TYPED;
    writer.finish(if needs_nx { languages::REQUIRE_NX } else { "" }.as_bytes(), &substitutes)
}

/// A script for some objects, in the commands that nsf has too if those can make them.
fn script(
    world: &World,
    deep: &Obj,
    objects: &Obj,
    ignore: &Obj,
    ignored_variables: &Obj,
    map: &Obj,
    objmap: &Obj,
) -> Res<Obj> {
    let wanted = required(world, objects)?;
    let ignored = existing(world, Some(ignore))?;
    let mut selection = Selection::new(wanted, ObjectSet::default(), ignored);
    if deep.to_bool(world.interp)? {
        selection.add_children();
    }
    let mapping = Mapping::new(world, map, objmap)?;
    if let Some(script) = portable::script(world, &selection.chosen, &mapping, ignored_variables)? {
        return Ok(script);
    }
    selection.predefined = languages::predefined(world)?;
    let exports = exports::around(world, &selection.chosen, &mapping)?;
    let mut writer = Writer::new(world, IN_NSF, DEMANDING, &selection, Some(ignored_variables));
    writer.mapping = mapping;
    writer.chosen_objects()?;
    inner_procedures(&mut writer);
    writer.finish(languages::REQUIRE_NX.as_bytes(), &exports)
}

/// The whole program in the Serializer's format, between two scripts.
fn image(
    world: &World,
    objects: &Obj,
    methods: &Obj,
    ignore: &Obj,
    ignored_variables: &Obj,
    before: &Obj,
    after: &Obj,
) -> Res<Obj> {
    let wanted = existing(world, Some(objects))?;
    let (selection, exports) = whole_program(world, wanted, Some(methods), Some(ignore))?;
    let mut writer = Writer::new(world, IN_NSF, TYPED, &selection, Some(ignored_variables));
    writer.program(exports)?;
    let substitutes = commands(&mut writer, comes_with_script);
    let patterns = exports::around(world, &selection.chosen, &Mapping::default())?;
    writer.finish(before.bytes(), &[&substitutes, &patterns, after.bytes()].concat())
}

/// Whether a server, which copies procs and imports before our script runs, cannot import it.
fn comes_with_script(world: &World, command: &Command) -> bool {
    command.handler::<Object>().is_some()
        || command.handler::<Procedure>().is_some()
        || command.namespace().is_some_and(|home| is_of_library(world, &home))
}

/// Whether it is a command of nsf's languages, or one that they have made.
fn comes_with_nsf(_: &World, command: &Command) -> bool {
    command.handler::<Object>().is_some_and(|object| is_typed(&object))
        || command.handler::<Procedure>().is_some()
        || command.namespace().is_some_and(|home| lies_within(&home, &["nsf", "nx"]))
}

/// The program's `nsf::proc`s, and its imports of what `comes_late`. Returns the script for the
/// plain procs that have taken the place of real ones, which a server does not copy.
fn commands(writer: &mut Writer, comes_late: fn(&World, &Command) -> bool) -> Vec<u8> {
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
            found.extend(is_wanted.then_some(command));
        }
    }
    let substitutes = write_commands(writer, found).into_iter().filter_map(|one| one.substitute());
    let definition = |(name, substitute): (Obj, Proc)| {
        let words =
            Obj::command(&["::proc"], [&name, &substitute.formals_list(), &substitute.body()]);
        [Obj::list(&words).bytes(), b"\n"].concat()
    };
    substitutes.flat_map(definition).collect()
}

/// The `nsf::proc`s in the namespaces of the chosen objects.
fn inner_procedures(writer: &mut Writer) {
    let objects = in_dependency_order(&writer.selection.chosen);
    let commands = objects.iter().flat_map(|object| object.commands(Side::Own));
    write_commands(writer, commands.filter(|one| one.handler::<Procedure>().is_some()).collect());
}

/// Writes `nsf::proc`s and imports in the order of their names, and returns the former.
fn write_commands(writer: &mut Writer, commands: Vec<Command>) -> Vec<Rc<Procedure>> {
    let mut named: Vec<_> = commands.into_iter().map(|one| (one.full_name(), one)).collect();
    sort::by_text(&mut named, |(name, _)| name.bytes());
    for (name, command) in &named {
        match command.handler::<Procedure>() {
            Some(one) => {
                let returns = one.returns().map(|constraint| [Obj::new("-returns"), constraint]);
                if returns.is_some() {
                    writer.version = DEMANDING;
                }
                let flags = one.flags.get().words().chain(returns.into_iter().flatten()).collect();
                let (parameters, formals) =
                    (one.parameters_for(command.namespace().as_ref()), one.formals());
                writer.own(Keyword::NsfProc, &[name, &flags, &parameters, &formals, &one.body()])
            }
            None => writer.own(Keyword::NsfImport, &[name, &command.clone().origin().full_name()]),
        }
    }
    named.iter().filter_map(|(_, command)| command.handler()).collect()
}

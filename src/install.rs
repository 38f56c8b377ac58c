//! Filling an interpreter: the commands of all built-ins, the root classes, and the scripts that
//! build on them. The scripts are embedded, since servers load the extension into their threads
//! with no package index and no script file to find.

mod predefined_order;

use crate::lang::common::create_commands;
use crate::lang::xotcl::{
    self, PRIMITIVES, Primitive, commands, copy, info, methods, slots, support,
};
use crate::lang::{nsf, nx, xotcl2};
use crate::model::{Builtin, World, command};
use crate::tcl::{Obj, Res, text};
use crate::{inspect, lifecycle, serializer};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Scripts that are evaluated when they are first needed.
const ON_DEMAND: &[(&str, &str)] =
    &[("serializer", serializer::METHODS), ("trace", include_str!("../packages/trace.tcl"))];

const EMBEDDED: Builtin = command!("embedded", "name", embedded);

/// What XOTcl 2.4 has of `::xotcl::core`, for the script packages that serve every XOTcl.
const FOR_PACKAGES: &[Builtin] = &[EMBEDDED, support::RESOLVE];

/// Namespaces with their built-ins. A second namespace is where XOTcl 1.6 has the same commands.
static FAMILIES: [(&[&str], &[&[Builtin]]); 6] = [
    (&["::xotcl"], &[commands::COMMANDS, copy::COMMANDS]),
    (&["::xotcl::cmd::Object", "::xotcl::Object::instcmd"], methods::OF_OBJECTS),
    (&["::xotcl::cmd::Class", "::xotcl::Class::instcmd"], methods::OF_CLASSES),
    (&["::xotcl::cmd::ObjectInfo"], &[info::OBJECT_METHOD_OPTIONS, info::OBJECT_OPTIONS]),
    (&["::xotcl::cmd::ClassInfo"], &[info::CLASS_METHOD_OPTIONS, info::CLASS_OPTIONS]),
    (&["::xotcl::core"], CORE),
];

const CORE: &[&[Builtin]] = &[
    support::BUILTINS,
    copy::BUILTINS,
    slots::BUILTINS,
    serializer::BUILTINS,
    inspect::BUILTINS,
    inspect::PROBES,
    &[EMBEDDED, command!("signatures", "", |_| signatures())],
];

/// Creates the commands of all built-ins, and the language on top of them.
pub fn install(world: &Rc<World>) -> Res {
    let interp = world.interp;
    for (namespaces, tables) in FAMILIES {
        create_commands(world, &xotcl::CONVENTION, namespaces, tables)?;
    }
    let namespace = interp.require_outermost(b"xotcl")?;
    for (primitive, name, _) in PRIMITIVES {
        namespace
            .create_command(interp, name.as_bytes(), Rc::new(primitive))?
            .compile_with::<Primitive>();
    }
    let [root, meta] = ["::xotcl::Object", "::xotcl::Class"].map(Obj::new);
    lifecycle::create_system(world, world.fallback_language.clone(), &root, &meta)?;
    interp.name_user_folders("::xotcl", ".xotcl")?;
    xotcl::SCRIPTS
        .iter()
        .chain([&serializer::FACADE])
        .try_for_each(|script| interp.eval_once(script))?;
    predefined_order::arrange(world, predefined_order::OF_XOTCL);
    prepare_mixed_blueprint(world)
}

fn prepare_mixed_blueprint(world: &World) -> Res {
    let has_both = world.has_installed(xotcl::NAME) && nsf::is_loaded(world);
    if has_both { nsf::blueprint::admit_classic(world.interp) } else { Ok(()) }
}

const OF_THE_DROP_IN: &[Builtin] = &[
    command!("install", "language:oneof=language|nx|XOTcl|serializer", install_language),
    command!("serializer", "", install_serializer),
];

/// Creates the commands of `::nsf`. The package index asks one of them for the languages.
pub fn install_nsf(world: &Rc<World>) -> Res {
    nsf::install(world)?;
    create_commands(world, &xotcl::CONVENTION, &["::nsf::internal"], &[inspect::PROBES])?;
    nsf::create_commands(world, "::nsf::internal", &[serializer::COMMANDS, OF_THE_DROP_IN])?;
    prepare_mixed_blueprint(world)
}

/// Refuses to load an XOTcl where its `rival` is.
pub fn require_one_xotcl(world: &World, rival: &str) -> Res {
    let message = || text!["can't load a second XOTcl: this interpreter has ", rival];
    if world.has_installed(rival) { Err(world.interp.fail("VERSION", message())) } else { Ok(()) }
}

fn require_free_roots(world: &World) -> Res {
    let is_taken = |name: &&str| world.interp.find_command(&Obj::new(name)).is_some();
    match [xotcl2::OBJECT, xotcl2::CLASS].into_iter().find(is_taken) {
        Some(name) if !world.has_installed(xotcl2::NAME) => {
            Err(world.interp.fail("NAME", text!["can't load XOTcl: the name ", name, " is taken"]))
        }
        _ => Ok(()),
    }
}

/// Notes the objects that `install` makes, which the Serializer takes to be in every interpreter.
fn install_part(world: &World, name: &'static str, install: impl FnOnce() -> Res) -> Res {
    world.install_once(name, || {
        let earlier: FxHashSet<_> = world.all_objects().iter().map(|one| one.serial).collect();
        install()?;
        let objects = world.all_objects().into_iter().filter(|one| !earlier.contains(&one.serial));
        nsf::state(world).library.borrow_mut().extend(objects.map(|one| Rc::downgrade(&one)));
        Ok(())
    })
}

/// Installs nsf's Serializer, and XOTcl 2.4 unless there is an XOTcl. Tells whether that has come too.
fn install_serializer(world: &Rc<World>) -> Res<bool> {
    let interp = world.interp;
    let has_classic = world.has_installed(xotcl::NAME);
    let brings_xotcl = !has_classic && !world.has_installed(xotcl2::NAME);
    let language = if has_classic { "nx" } else { "XOTcl" };
    interp.invoke(&["::nsf::internal::install", language].map(Obj::new))?;
    install_part(world, "serializer", || interp.eval_once(serializer::NSF_METHODS))?;
    Ok(brings_xotcl)
}

fn install_language(world: &Rc<World>, language: &'static str) -> Res<Obj> {
    if language == "serializer" {
        require_one_xotcl(world, xotcl::NAME)?;
        return install_serializer(world).map(|_| world.interp.empty());
    }
    if language == "XOTcl" {
        require_one_xotcl(world, xotcl::NAME)?;
        require_free_roots(world)?;
        world.interp.invoke(&["::nsf::internal::install", "nx"].map(Obj::new))?;
        install_part(world, xotcl2::NAME, || {
            create_commands(world, &xotcl::CONVENTION, &["::xotcl::core"], &[FOR_PACKAGES])?;
            xotcl2::install(world)
                .map(|()| predefined_order::arrange(world, predefined_order::OF_XOTCL_2))
        })?;
    } else {
        install_part(world, language, || {
            nx::install(world).map(|()| predefined_order::arrange(world, predefined_order::OF_NX))
        })?;
    }
    world.interp.invoke(&["::package", "provide", language, nsf::VERSION].map(Obj::new))
}

/// Evaluates one of [`ON_DEMAND`] as part of the library, unseen by the program's filters.
fn embedded(world: &Rc<World>, wanted: &Obj) -> Res {
    let interp = world.interp;
    let (_, script) = ON_DEMAND
        .iter()
        .find(|(name, _)| wanted.is(name))
        .ok_or_else(|| interp.fail("LOOKUP SCRIPT", text!["no embedded script '", wanted, "'"]))?;
    world.as_library(|| interp.eval_once(script))
}

/// The name and signature of every built-in command.
fn signatures() -> Obj {
    let primitives = PRIMITIVES
        .iter()
        .map(|(_, name, signature)| [text!["::xotcl::", name], Obj::new(signature)]);
    let builtins = FAMILIES.iter().flat_map(|(namespaces, tables)| {
        let builtins = tables.iter().copied().flatten();
        builtins.map(|one| [text![namespaces[0], "::", one.name], Obj::new(one.signature)])
    });
    primitives.chain(builtins).flatten().collect()
}

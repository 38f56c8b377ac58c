//! Built-ins in `::xotcl::core` behind `copy`, `move` and `Object::CopyHandler`, and the commands
//! that copy the contents of namespaces.

use super::protocol::is_noticed;
use super::{methods, relocate, transfer, variables};
use crate::dispatch::call;
use crate::lang::xotcl::CLASSIC;
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::lifecycle::{self, Copies, find_object, renaming, require_object};
use crate::model::{Builtin, Definition, Object, Role, Side, World, command, is_inside};
use crate::tcl::{Namespace, Obj, Res, text};
use std::rc::Rc;

pub const BUILTINS: &[Builtin] = &[
    command!("copy", "obj name", copy),
    command!("copyTargets", "handler", copy_targets),
    command!("move", "obj name", move_out),
    command!("parts", "obj", parts),
];

pub const COMMANDS: &[Builtin] = &[
    command!("namespace_copycmds", "from to", copy_commands).usage("fromNs toNs"),
    command!("namespace_copyvars", "from to", copy_variables).usage("fromNs toNs"),
];

const HANDLER_METHODS: [&str; 5] =
    ["copy", "makeTargetList", "copyTargets", "getDest", "copyNSVarsAndCmds"];

/// The class of copy handlers, if a program has refined it or watches its instances.
fn refined_handler(world: &World) -> Option<Rc<Object>> {
    let class = vocabulary(world).copy_handler.find(world).filter(|class| class.is_class())?;
    let shape = class.instance_shape();
    let chains = HANDLER_METHODS.map(|name| shape.chain(name.as_bytes()));
    // A handler that has lost its methods, as by being created again, can copy nothing.
    (chains.iter().all(|chain| !chain.targets().is_empty())
        && !chains.iter().all(|chain| chain.stock))
    .then_some(class)
}

fn copy(world: &World, source: &Obj, name: &Obj) -> Res {
    let source = require_object(world, source)?;
    let Some(renaming) = renaming(&source, name, false)? else { return Ok(()) };
    let Some(class) = refined_handler(world) else {
        return lifecycle::copy_tree(&source, &renaming);
    };
    let handler = world.require(&call(&class, &["new", "-volatile"].map(Obj::new))?)?;
    call(&handler, &[Obj::new("copy"), source.name().clone(), name.clone()]).map(drop)
}

/// All of `move` but the destruction. Tells whether that is due.
fn move_out(world: &World, object: &Obj, name: &Obj) -> Res<bool> {
    let source = require_object(world, object)?;
    let Some(renaming) = renaming(&source, name, true)? else { return Ok(false) };
    Copies::attempt(&source, |copies| {
        copies.making(world, &renaming.to, || match is_noticed(&source, "copy") {
            true => call(&source, &[Obj::new("copy"), name.clone()]).map(drop),
            false => copy(world, object, name),
        })?;
        relocate::relocate(&source, &renaming)
    })?;
    Ok(true)
}

fn parts(world: &World, original: &Obj) -> Res<Obj> {
    let original = require_object(world, original)?;
    let parts = (original.rules().life.copying.parts)(&original)?;
    Ok(parts.iter().map(|part| part.name().clone()).collect())
}

/// Copies the objects in a handler's `targetList`, leaving their names and contents to the handler.
fn copy_targets(world: &World, handler: &Obj) -> Res {
    let handler = require_object(world, handler)?;
    let variable = |name: &str| call(&handler, &[handler.message_name(Role::Set), Obj::new(name)]);
    let contents = |original: &Rc<Object>, copy: &Rc<Object>, side| {
        let holder = if side == Side::Own { "" } else { CLASSIC.naming.instance_methods };
        let names = [original, copy].map(|object| text![holder, object.name()]);
        call(&handler, &Obj::command(&["copyNSVarsAndCmds"], &names)).map(drop)
    };
    let targets = variable("targetList")?.elements(world.interp)?;
    let Some(source) = targets.first().map(|first| require_object(world, first)).transpose()?
    else {
        return Ok(());
    };
    Copies::attempt(&source, |copies| {
        let mut outermost = None;
        for target in targets {
            let (original, name) =
                (require_object(world, &target)?, call(&handler, &[Obj::new("getDest"), target])?);
            let Some(own) = renaming(&original, &name, false)? else { continue };
            let (pair, outermost) = (copies.add(original, &own.to)?, outermost.get_or_insert(own));
            let copying = pair.0.rules().life.copying;
            match copying.by_messages {
                true => transfer::fill_with(&pair, outermost, &contents)?,
                false => (copying.fill)(&pair, outermost)?,
            }
        }
        outermost.map_or(Ok(()), |renaming| copies.complete(&renaming))
    })
}

/// The object whose methods are in the namespace `name`, or would be if it had any.
fn holder(world: &World, name: &Obj) -> Option<(Rc<Object>, Side)> {
    let base = CLASSIC.naming.instance_methods;
    let class = is_inside(name, base).then(|| &name.bytes()[base.len()..]);
    match class.and_then(|class| world.find(&Obj::new(class))).filter(|class| class.is_class()) {
        Some(class) => Some((class, Side::Instances)),
        None => Some((find_object(world, name)?, Side::Own)),
    }
}

/// The objects that two namespaces belong to, if both belong to the same side of one.
fn holders(world: &World, from: &Obj, to: &Obj) -> Option<(Rc<Object>, Rc<Object>, Side)> {
    let ((from, side), (to, other)) = holder(world, from).zip(holder(world, to))?;
    (side == other).then_some((from, to, side))
}

/// The namespace of an object, which gets one if need be, or a plain one.
fn namespace_of(world: &World, name: &Obj) -> Res<Namespace> {
    if let Some(object) = find_object(world, name) {
        return object.require_table(Side::Own);
    }
    let missing =
        || world.interp.fail("LOOKUP NAMESPACE", text!["namespace '", name, "' does not exist"]);
    world.interp.find_namespace(&lifecycle::qualify(world, name)).ok_or_else(missing)
}

fn copy_commands(world: &World, from: &Obj, to: &Obj) -> Res {
    if let Some((from, to, side)) = holders(world, from, to) {
        return methods::copy_methods(&from, &to, side);
    }
    let (from, to) = (namespace_of(world, from)?, namespace_of(world, to)?);
    for command in from.commands() {
        if let Definition::Proc { formals, body } = Definition::of_command(&command) {
            let name = to.qualify(command.tail().bytes());
            world.interp.command(&["::proc"], [&name, &formals, &body])?;
        }
    }
    Ok(())
}

fn copy_variables(world: &World, from: &Obj, to: &Obj) -> Res {
    if let Some((from, to, Side::Own)) = holders(world, from, to) {
        return variables::copy_variables(&from, &to);
    }
    let (interp, from, to) = (world.interp, namespace_of(world, from)?, namespace_of(world, to)?);
    let all = from.vars().map(|vars| vars.all()).unwrap_or_default();
    lifecycle::copy_into_namespace(interp, &all, &to)
}

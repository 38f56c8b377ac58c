//! Built-ins in `::xotcl::core` behind `copy`, `move` and `Object::CopyHandler`, and the commands
//! that copy the contents of namespaces.

use super::{COPYING, methods, relocate, transfer, variables};
use crate::dispatch::call;
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::lang::xotcl::{CLASSIC, done, subject};
use crate::lifecycle::{self, Copies, find_object, renaming};
use crate::model::{Builtin, Object, Run, Side, World};
use crate::params::Args;
use crate::tcl::{Namespace, Obj, Res, text};
use std::rc::Rc;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("copy", "obj name", Run::Command(copy)),
    Builtin::new("copyTargets", "handler", Run::Command(copy_targets)),
    Builtin::new("move", "obj name", Run::Command(move_out)),
    Builtin::new("parts", "obj", Run::Command(parts)),
];

pub const COMMANDS: &[Builtin] = &[
    Builtin::new("namespace_copycmds", "from to", Run::Command(copy_commands)).usage("fromNs toNs"),
    Builtin::new("namespace_copyvars", "from to", Run::Command(copy_variables))
        .usage("fromNs toNs"),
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

fn copy(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let source = subject(world, args.get(0))?;
    let Some(renaming) = renaming(&source, args.get(1), false)? else { return done(world) };
    match refined_handler(world) {
        Some(class) => {
            let handler = world.require(&call(&class, &["new", "-volatile"].map(Obj::new))?)?;
            call(&handler, &[Obj::new("copy"), source.name().clone(), args.get(1).clone()])?;
        }
        None => lifecycle::copy_tree(&source, &renaming)?,
    }
    done(world)
}

/// All of `move` but the destruction. Tells whether that is due.
fn move_out(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (source, name) = (subject(world, args.get(0))?, args.get(1));
    let Some(renaming) = renaming(&source, name, true)? else {
        return Ok(world.interp.boolean(false));
    };
    Copies::attempt(&source, |copies| {
        copies.making(world, &renaming.to, || match transfer::refines_copy(&source) {
            true => call(&source, &[Obj::new("copy"), name.clone()]),
            false => copy(world, args),
        })?;
        relocate::relocate(&source, &renaming)
    })?;
    Ok(world.interp.boolean(true))
}

fn parts(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let original = subject(world, args.get(0))?;
    Ok((original.rules().life.copying.parts)(&original)?
        .iter()
        .map(|part| part.name().clone())
        .collect())
}

/// Copies the objects in a handler's `targetList`, leaving their names and contents to the handler.
fn copy_targets(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let handler = subject(world, args.get(0))?;
    let variable = |name: &str| call(&handler, &[vocabulary(world).set.clone(), Obj::new(name)]);
    let contents = |original: &Rc<Object>, copy: &Rc<Object>, side| {
        let holder = if side == Side::Own { "" } else { CLASSIC.naming.instance_methods };
        let names = [original, copy].map(|object| text![holder, object.name()]);
        call(&handler, &[&[Obj::new("copyNSVarsAndCmds")], &names[..]].concat()).map(drop)
    };
    let targets = variable("targetList")?.elements(world.interp)?;
    let Some(source) = targets.first().map(|first| subject(world, first)).transpose()? else {
        return done(world);
    };
    Copies::attempt(&source, |copies| {
        let mut outermost = None;
        for target in targets {
            let (original, name) =
                (subject(world, &target)?, call(&handler, &[Obj::new("getDest"), target])?);
            let Some(own) = renaming(&original, &name, false)? else { continue };
            let (pair, outermost) = (copies.add(original, &own.to)?, outermost.get_or_insert(own));
            match COPYING.serves(&pair.0) {
                true => transfer::fill_with(&pair, outermost, &contents)?,
                false => (pair.0.rules().life.copying.fill)(&pair, outermost)?,
            }
        }
        outermost.map_or(Ok(()), |renaming| copies.complete(&renaming))
    })?;
    done(world)
}

/// The object whose methods are in the namespace `name`, or would be if it had any.
fn holder(world: &World, name: &Obj) -> Option<(Rc<Object>, Side)> {
    let class = name
        .bytes()
        .strip_prefix(CLASSIC.naming.instance_methods.as_bytes())
        .filter(|rest| rest.starts_with(b"::"));
    match class.and_then(|class| world.find(&Obj::new(class))).filter(|class| class.is_class()) {
        Some(class) => Some((class, Side::Instances)),
        None => Some((find_object(world, name)?, Side::Own)),
    }
}

/// The objects that two namespaces belong to, if both belong to the same side of one.
fn holders(world: &World, args: &Args) -> Option<(Rc<Object>, Rc<Object>, Side)> {
    let ((from, side), (to, other)) = holder(world, args.get(0)).zip(holder(world, args.get(1)))?;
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

fn copy_commands(world: &Rc<World>, args: &Args) -> Res<Obj> {
    if let Some((from, to, side)) = holders(world, args) {
        return methods::copy_methods(&from, &to, side).and_then(|()| done(world));
    }
    let (from, to) = (namespace_of(world, args.get(0))?, namespace_of(world, args.get(1))?);
    for command in from.commands() {
        methods::copy_proc(world.interp, &command, &to.qualify(command.tail().bytes()))?;
    }
    done(world)
}

fn copy_variables(world: &Rc<World>, args: &Args) -> Res<Obj> {
    if let Some((from, to, Side::Own)) = holders(world, args) {
        return variables::copy_variables(&from, &to).and_then(|()| done(world));
    }
    let (interp, from, to) =
        (world.interp, namespace_of(world, args.get(0))?, namespace_of(world, args.get(1))?);
    let all = from.vars().map(|vars| vars.all()).unwrap_or_default();
    lifecycle::copy_into_namespace(interp, &all, &to).and_then(|()| done(world))
}

//! Built-ins in `::xotcl::core` behind `copy`, `move` and `Object::CopyHandler`, and the commands
//! that copy the contents of namespaces.

use super::{methods, relocate, slots, transfer, variables};
use crate::dispatch::call;
use crate::lifecycle::Renaming;
use crate::lifecycle::{self, find_object};
use crate::model::{Builtin, Object, Run, Side, World};
use crate::params::Args;
use crate::tcl::{Namespace, Obj, Res, text};
use crate::xotcl::vocabulary::vocabulary;
use crate::xotcl::{CLASSIC, done, subject};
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

/// In XOTcl 1.6 the new name is never relative to the caller's namespace.
fn renaming(source: &Rc<Object>, name: &Obj, moving: bool) -> Res<Option<Renaming>> {
    let absolute = if name.bytes().starts_with(b"::") { name.clone() } else { text!["::", name] };
    Renaming::new(source, &absolute, moving)
}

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
        None => slots::rehome(&transfer::copy_tree(&source, &renaming)?, &renaming)?,
    }
    done(world)
}

/// All of `move` but the destruction. Tells whether that is due.
fn move_out(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (source, name) = (subject(world, args.get(0))?, args.get(1));
    let Some(renaming) = renaming(&source, name, true)? else {
        return Ok(world.interp.boolean(false));
    };
    match transfer::refines_copy(&source) {
        true => call(&source, &[Obj::new("copy"), name.clone()])?,
        false => copy(world, args)?,
    };
    relocate::relocate(&source, &renaming)?;
    Ok(world.interp.boolean(true))
}

fn parts(world: &Rc<World>, args: &Args) -> Res<Obj> {
    Ok(transfer::parts(&subject(world, args.get(0))?)?
        .iter()
        .map(|part| part.name().clone())
        .collect())
}

/// Copies the objects in a handler's `targetList`, leaving their names and contents to the handler.
fn copy_targets(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let handler = subject(world, args.get(0))?;
    let variable = |name: &str| call(&handler, &[vocabulary(world).set.clone(), Obj::new(name)]);
    let contents = |original: &Rc<Object>, copy: &Rc<Object>, side| {
        let holder = if side == Side::Own { "" } else { CLASSIC.instance_methods };
        let names = [original, copy].map(|object| text![holder, object.name()]);
        call(&handler, &[&[Obj::new("copyNSVarsAndCmds")], &names[..]].concat()).map(drop)
    };
    let (mut pairs, mut outermost) = (Vec::new(), None);
    for target in variable("targetList")?.elements(world.interp)? {
        let (original, name) =
            (subject(world, &target)?, call(&handler, &[Obj::new("getDest"), target])?);
        let Some(own) = renaming(&original, &name, false)? else { continue };
        let name = own.apply(original.name()).unwrap_or(name);
        let copy =
            transfer::copy_object(&original, &name, outermost.get_or_insert(own), &contents)?;
        pairs.push((original, copy));
    }
    outermost.map_or(Ok(()), |renaming| slots::rehome(&pairs, &renaming))?;
    done(world)
}

/// The object whose methods are in the namespace `name`, or would be if it had any.
fn holder(world: &World, name: &Obj) -> Option<(Rc<Object>, Side)> {
    let class = name
        .bytes()
        .strip_prefix(CLASSIC.instance_methods.as_bytes())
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
    for (name, var) in from.vars().map(|vars| vars.all()).unwrap_or_default() {
        let target = to.qualify(name.bytes());
        var.value().map(|value| interp.set_var(&target, &value)).transpose()?;
        if let Some(elements) = var.elements().map(|elements| elements.values()) {
            interp.invoke(&[
                Obj::new("::tcl::array::set"),
                target,
                elements.into_iter().flat_map(<[Obj; 2]>::from).collect(),
            ])?;
        }
    }
    done(world)
}

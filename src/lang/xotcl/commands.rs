//! The commands in `::xotcl`.

use super::methods::{get_or_set, require_simple_name};
use super::{NAME, dialect};
use crate::dispatch::{self, Mode, Record, alias_body, send_to_method};
use crate::lang::common::{interp_command, no_such_command, side_of};
use crate::lifecycle::{self, Relation, require_object};
use crate::model::{Builtin, Invocation, Method, World, command, command_nr};
use crate::tcl::{Code, Interp, Nr, Obj, Res, tail_of, text};
use std::rc::Rc;

pub const COMMANDS: &[Builtin] = &[
    command!("__qualify", "name", lifecycle::qualify),
    command!(
        "alias",
        "obj name -objscope:switch -per-object:switch -protected:switch cmd:optional",
        alias
    ),
    command!("configure", "option value:optional", configure)
        .usage("::xotcl::configure filter|softrecreate ?on|off?"),
    command!("createobjectsystem", "root meta", |world, root, meta| {
        lifecycle::create_system(world, dialect(), root, meta)
    }),
    command!("deprecated", "old new:optional", |world, old, new| world
        .interp
        .warn(&Obj::new(deprecation(old.bytes(), new.map(Obj::bytes))))),
    command_nr!("dispatch", "obj -objscope:switch cmd args", dispatch),
    command!("finalize", "args", |world, _| lifecycle::finalize(world)),
    // Bodies that XOTcl 1.6 has stored begin with these two; we do their work on entry.
    command!("initProcNS", "", |_| ()),
    command!("interpretNonpositionalArgs", "arguments", |_, _| ()),
    command!("interp", "subcommand args", |call: &Invocation, _, _| {
        interp_command(call.world(), NAME, call.words)
    })
    .usage("name ?args?"),
    command!("methodproperty", "obj name -per-object:switch property value:optional", property),
    command!("relation", "obj kind value:optional", relation),
    command!("setinstvar", "obj var value:optional", |world, obj, var, value| {
        get_or_set(&require_object(world, obj)?, var, value)
    })
    .usage("::xotcl::setinstvar obj var ?value?"),
    command!("setrelation", "obj kind value args", |world, obj, kind, value, _| {
        let object = require_object(world, obj)?;
        Relation::parse(world, kind)?.set(&object, value)
    })
    .usage("::xotcl::setrelation obj reltype classes"),
    command!("trace", "what", dump_stack).usage("stack|callstack"),
];

fn alias_of(interp: Interp, name: &Obj, objscope: bool) -> Res<Rc<Method>> {
    let target = interp.find_command(name).ok_or_else(|| no_such_command(interp, name))?;
    Ok(Method::new(alias_body(target, objscope)))
}

/// Without `cmd`, the name is that of the command, and its tail that of the method.
fn alias(
    world: &World,
    obj: &Obj,
    name: &Obj,
    objscope: bool,
    per_object: bool,
    protected: bool,
    cmd: Option<&Obj>,
) -> Res {
    let (object, target) = (require_object(world, obj)?, cmd.unwrap_or(name));
    let name = if cmd.is_some() { name.clone() } else { Obj::new(tail_of(name.bytes())) };
    require_simple_name(&object, &name)?;
    let method = alias_of(world.interp, target, objscope)?;
    method.protected.set(protected);
    object.define(side_of(&object, per_object), &name, method)
}

fn dispatch<'c>(
    nr: Nr<'c>,
    call: &Invocation<'c, '_>,
    obj: &Obj,
    objscope: bool,
    cmd: &Obj,
    args: &[Obj],
) -> Res {
    let object = require_object(call.world(), obj)?;
    if cmd.is_absolute() {
        let method = alias_of(nr.interp, cmd, objscope)?;
        let words = dispatch::words(&Obj::new(tail_of(cmd.bytes())), args);
        return nr.holding(words, |nr, words| send_to_method(nr, object, method, words));
    }
    dispatch::send(nr, object, &call.words[call.words.len() - args.len() - 1..], Mode::System)
}

fn property(
    world: &World,
    obj: &Obj,
    name: &Obj,
    per_object: bool,
    property: &Obj,
    value: Option<&Obj>,
) -> Res<bool> {
    let (interp, object) = (world.interp, require_object(world, obj)?);
    let side = side_of(&object, per_object);
    let missing = || {
        interp.fail("LOOKUP METHOD", text![object.name(), " does not define a method '", name, "'"])
    };
    let method = object.method(side, name.bytes()).ok_or_else(missing)?;
    let property = match property.bytes() {
        b"protected" => &method.protected,
        b"static" => &method.fixed,
        _ => return Err(bad_word(interp, "property", property, "protected or static")),
    };
    if let Some(value) = value {
        property.set(value.to_bool(interp)?);
        object.keep_properties(side, &method);
    }
    Ok(property.get())
}

fn bad_word(interp: Interp, noun: &str, word: &Obj, choices: &str) -> Code {
    interp.fail("OPTION", text!["bad ", noun, " \"", word, "\": must be ", choices])
}

fn relation(world: &World, obj: &Obj, kind: &Obj, value: Option<&Obj>) -> Res<Option<Obj>> {
    let (object, relation) = (require_object(world, obj)?, Relation::parse(world, kind)?);
    match value {
        Some(value) => relation.set(&object, value).map(|_| None),
        None => relation.get(&object).map(Some),
    }
}

/// Returns the setting as it was.
fn configure(world: &World, option: &Obj, value: Option<&Obj>) -> Res<bool> {
    let setting = match option.bytes() {
        start @ [_, ..] if b"filter".starts_with(start) => &world.filters_on,
        start @ [_, ..] if b"softrecreate".starts_with(start) => &world.soft_recreate,
        _ => return Err(bad_word(world.interp, "option", option, "filter or softrecreate")),
    };
    Ok(setting.replace(value.map_or(Ok(setting.get()), |value| value.to_bool(world.interp))?))
}

pub fn deprecation(old: &[u8], new: Option<&[u8]>) -> Vec<u8> {
    let advice = new.map_or_else(Vec::new, |new| [b"** Use <", new, b"> instead.\n"].concat());
    [b"**\n**\n** The command/method <", old, b"> is deprecated.\n", &advice, b"**"].concat()
}

fn dump_stack(interp: Interp, what: &Obj) -> Res {
    let calls_only = what.is("callstack");
    if !calls_only && !what.is("stack") {
        return Err(bad_word(interp, "option", what, "stack or callstack"));
    }
    interp.warn(&Obj::new(if calls_only { "XOTCL CALLSTACK:" } else { "TCL STACK:" }));
    interp.with_stack(|stack| {
        for frame in stack.top.downwards() {
            let object = match frame.record::<Record>() {
                Some(record) => text![record.object.name(), " "],
                None if calls_only => continue,
                None => interp.empty(),
            };
            let level = frame.visible().level().to_string();
            interp.warn(&text!["    #", level, " ", object, Obj::list(frame.words())]);
        }
    });
    Ok(())
}

//! The commands in `::xotcl`.

use super::methods::{get_or_set, require_simple_name};
use super::{dialect, done, side_of, subject};
use crate::dispatch::{self, Mode, Record, alias_body, send_to_method};
use crate::lifecycle::{self, Relation};
use crate::model::{Builtin, Method, Run, World};
use crate::params::Args;
use crate::tcl::{Command, Nr, Obj, Res, split_name, text};
use std::rc::Rc;

const ALIAS: &str = "obj name -objscope:switch -per-object:switch -protected:switch cmd:optional";

pub const COMMANDS: &[Builtin] = &[
    Builtin::new(
        "__qualify",
        "name",
        Run::Command(|world, args| Ok(lifecycle::qualify(world, args.get(0)))),
    ),
    Builtin::new("alias", ALIAS, Run::Command(alias)),
    Builtin::new("configure", "option value:optional", Run::Command(configure))
        .usage("::xotcl::configure filter|softrecreate ?on|off?"),
    Builtin::new(
        "createobjectsystem",
        "root meta",
        Run::Command(|world, args| {
            lifecycle::create_system(world, dialect(), args.get(0), args.get(1))
                .and_then(|()| done(world))
        }),
    ),
    Builtin::new("deprecated", "old new:optional", Run::Command(deprecated)),
    Builtin::new("dispatch", "obj -objscope:switch cmd args", Run::CommandNr(dispatch)),
    Builtin::new("finalize", "args", Run::Command(finalize)),
    // Bodies that XOTcl 1.6 has stored begin with these two; we do their work on entry.
    Builtin::new("initProcNS", "", Run::Command(|world, _| done(world))),
    Builtin::new("interpretNonpositionalArgs", "arguments", Run::Command(|world, _| done(world))),
    Builtin::new("interp", "subcommand args", Run::Command(interp)).usage("name ?args?"),
    Builtin::new(
        "methodproperty",
        "obj name -per-object:switch property value:optional",
        Run::Command(method_property),
    ),
    Builtin::new("relation", "obj kind value:optional", Run::Command(relation)),
    Builtin::new(
        "setinstvar",
        "obj var value:optional",
        Run::Command(|world, args| {
            get_or_set(&subject(world, args.get(0))?, args.get(1), args.optional(2))
        }),
    )
    .usage("::xotcl::setinstvar obj var ?value?"),
    Builtin::new("setrelation", "obj kind value args", Run::Command(set_relation))
        .usage("::xotcl::setrelation obj reltype classes"),
    Builtin::new("trace", "what", Run::Command(dump_stack)).usage("stack|callstack"),
];

fn find_command(world: &World, name: &Obj) -> Res<Command> {
    let missing =
        || world.interp.fail("LOOKUP COMMAND", text!["cannot lookup command '", name, "'"]);
    world.interp.find_command(name).ok_or_else(missing)
}

fn tail(name: &Obj) -> Obj {
    split_name(name.bytes()).map_or_else(|| name.clone(), |(_, tail)| Obj::new(tail))
}

fn alias(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let object = subject(world, args.get(0))?;
    let (name, target) = match args.optional(5) {
        Some(target) => (args.get(1).clone(), target),
        None => (tail(args.get(1)), args.get(1)),
    };
    require_simple_name(&object, &name)?;
    let method = Method::new(alias_body(find_command(world, target)?, args.switch(2)));
    method.protected.set(args.switch(4));
    object.define(side_of(&object, args.switch(3)), &name, method)?;
    done(world)
}

fn dispatch<'c>(nr: Nr<'c>, world: &Rc<World>, args: &Args<'c>) -> Res {
    let (object, name, all) = (subject(world, args.get(0))?, args.get(2), args.all());
    if name.bytes().starts_with(b"::") {
        let method = Method::new(alias_body(find_command(world, name)?, args.switch(1)));
        return send_to_method(
            nr,
            object,
            method,
            nr.hold(dispatch::words(&tail(name), args.rest())),
        );
    }
    dispatch::send(nr, object, &all[all.len() - args.rest().len() - 1..], Mode::System)
}

fn method_property(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (interp, object, name) = (world.interp, subject(world, args.get(0))?, args.get(1));
    let side = side_of(&object, args.switch(2));
    let missing = || {
        interp.fail("LOOKUP METHOD", text![object.name(), " does not define a method '", name, "'"])
    };
    let method = object.method(side, name.bytes()).ok_or_else(missing)?;
    let property = match args.get(3).bytes() {
        b"protected" => &method.protected,
        b"static" => &method.fixed,
        _ => {
            return Err(interp.fail(
                "OPTION",
                text!["bad property \"", args.get(3), "\": must be protected or static"],
            ));
        }
    };
    if let Some(value) = args.optional(4) {
        property.set(value.to_bool(interp)?);
        object.keep_properties(side, &method);
    }
    Ok(interp.boolean(property.get()))
}

fn relation(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (object, relation) = (subject(world, args.get(0))?, Relation::parse(world, args.get(1))?);
    match args.optional(2) {
        Some(value) => relation.set(&object, value).and_then(|_| done(world)),
        None => relation.get(&object),
    }
}

fn set_relation(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let object = subject(world, args.get(0))?;
    Relation::parse(world, args.get(1))?.set(&object, args.get(2))?.map_or_else(|| done(world), Ok)
}

fn configure(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (interp, option) = (world.interp, args.get(0));
    let abbreviates =
        |name: &str| !option.is_empty() && name.as_bytes().starts_with(option.bytes());
    let setting = [("filter", &world.filters_on), ("softrecreate", &world.soft_recreate)]
        .into_iter()
        .find(|(name, _)| abbreviates(name));
    let (_, setting) = setting.ok_or_else(|| {
        interp.fail("OPTION", text!["bad option \"", option, "\": must be filter or softrecreate"])
    })?;
    let old = interp.boolean(setting.get());
    if let Some(value) = args.optional(1) {
        setting.set(value.to_bool(interp)?);
    }
    Ok(old)
}

fn deprecated(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let advice =
        args.optional(1).map_or_else(|| Obj::new(""), |new| text!["** Use <", new, "> instead.\n"]);
    world.interp.warn(&text![
        "**\n**\n** The command/method <",
        args.get(0),
        "> is deprecated.\n",
        advice,
        "**"
    ]);
    done(world)
}

fn finalize(world: &Rc<World>, _: &Args) -> Res<Obj> {
    lifecycle::finalize(world);
    done(world)
}

/// Tcl's `interp`, which also loads us into each interpreter that it creates.
fn interp(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let result = world.interp.invoke(&dispatch::words(&Obj::new("::interp"), args.all()))?;
    if args.get(0).bytes().starts_with(b"cr") {
        world.interp.in_child(&result, |child| (world.hooks.load)(child, super::NAME))?;
    }
    Ok(result)
}

fn dump_stack(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (interp, calls_only) = (world.interp, args.get(0).is("callstack"));
    if !calls_only && !args.get(0).is("stack") {
        return Err(interp.fail(
            "OPTION",
            text!["bad option \"", args.get(0), "\": must be stack or callstack"],
        ));
    }
    interp.warn(&Obj::new(if calls_only { "XOTCL CALLSTACK:" } else { "TCL STACK:" }));
    interp.with_stack(|stack| {
        for frame in stack.top.downwards() {
            let object = frame.record().map(|record: &Record| text![record.object.name(), " "]);
            if object.is_some() || !calls_only {
                let (level, object) =
                    (frame.visible().level(), object.unwrap_or_else(|| interp.empty()));
                interp.warn(&text![
                    "    #",
                    level.to_string(),
                    " ",
                    object,
                    Obj::list(frame.words())
                ]);
            }
        }
    });
    done(world)
}

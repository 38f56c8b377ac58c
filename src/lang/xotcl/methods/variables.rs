//! The methods that work on variables and levels.

use crate::dispatch::{stack, variables};
use crate::lang::xotcl::done;
use crate::lifecycle;
use crate::model::{Builtin, Object, Role, Run};
use crate::params::Args;
use crate::tcl::{FrameRef, Interp, Nr, Obj, Res, Stack};
use std::rc::Rc;

const UPLEVEL_USAGE: &str = "?level? command ?arg ...?";
const UPVAR_USAGE: &str = "?level? otherVar localVar ?otherVar localVar ...?";
const AUTONAME_USAGE: &str = "autoname [-instance | -reset] name";

pub const AUTONAME: Builtin =
    Builtin::new("autoname", "-instance:switch -reset:switch name", Run::Method(autoname))
        .usage(AUTONAME_USAGE);

pub const METHODS: &[Builtin] = &[
    AUTONAME,
    Builtin::new("exists", "var", Run::Method(exists)).usage("exists var").role(Role::Exists),
    Builtin::new("instvar", "var args", Run::Method(instvar))
        .usage("instvar ?vars?")
        .role(Role::Instvar),
    Builtin::new("set", "var value:optional", Run::Method(set))
        .usage("set var ?value?")
        .role(Role::Set),
    Builtin::new("uplevel", "levelOrCommand args", Run::MethodNr(uplevel)).usage(UPLEVEL_USAGE),
    Builtin::new("upvar", "levelOrOtherVar var args", Run::Method(upvar)).usage(UPVAR_USAGE),
    Builtin::new("vwait", "var", Run::MethodNr(vwait)).usage("vwait varname"),
];

pub fn get_or_set(object: &Rc<Object>, name: &Obj, value: Option<&Obj>) -> Res<Obj> {
    match value {
        Some(value) => variables::set(object, name, value),
        None => variables::get(object, name),
    }
}

fn set(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    get_or_set(object, args.get(0), args.optional(1))
}

fn exists(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    Ok(object.world.interp.boolean(variables::exists(object, args.get(0))?))
}

fn instvar(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    variables::link_all(object, args.all()).and_then(|()| done(&object.world))
}

/// The frame that `level` denotes for the sender, or the `default` if the word is no level.
/// Also tells how many words that took.
fn target_frame<'f>(
    interp: Interp,
    stack: Stack<'f>,
    level: Option<&Obj>,
    default: fn(Stack<'f>) -> Option<FrameRef<'f>>,
) -> Res<(FrameRef<'f>, usize)> {
    let named = level
        .map(|level| stack::sending_frame(stack).at_level_word(interp, level))
        .transpose()?
        .flatten();
    let frame = named.map(|frame| (frame, 1)).or_else(|| Some((default(stack)?, 0)));
    frame.ok_or_else(|| {
        interp.fail_with(&Obj::new("TCL LOOKUP LEVEL 1"), &Obj::new("bad level \"1\""))
    })
}

fn uplevel<'c>(nr: Nr<'c>, _: Rc<Object>, args: &Args<'c>) -> Res {
    nr.interp.require_exposed(c"uplevel")?;
    let words = args.all();
    let taken = nr.with_stack(|nr, stack| {
        let level = words.first().filter(|_| words.len() > 1);
        let (frame, taken) = target_frame(nr.interp, stack, level, stack::calling_frame)?;
        nr.enter_level(frame);
        Ok(taken)
    })?;
    nr.then(|nr, result| result.inspect_err(|&code| nr.interp.log_body(code, "\"uplevel\" body")));
    nr.eval(&Obj::concat(&words[taken..]))
}

fn upvar(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let (interp, words) = (object.world.interp, args.all());
    interp.require_exposed(c"upvar")?;
    let given = words.first().filter(|_| words.len() % 2 == 1);
    interp.with_stack(|stack| {
        let (frame, taken) = target_frame(interp, stack, given, stack::linking_frame)?;
        if (words.len() - taken) % 2 == 1 {
            return Err(interp.usage(object.name(), UPVAR_USAGE));
        }
        stack::link_pairs(interp, frame, &words[taken..])
    })?;
    done(&object.world)
}

fn vwait<'c>(nr: Nr<'c>, object: Rc<Object>, args: &Args<'c>) -> Res {
    variables::wait_for(nr, &object, args.get(0))
}

fn autoname(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    lifecycle::autoname(object, args.get(2), args.switch(0), args.switch(1))
}

//! What `self` tells about the running call.

use crate::dispatch::stack::{self, Call};
use crate::dispatch::{Kind, successor};
use crate::model::{Link, Object, Origin};
use crate::tcl::{Obj, Res, Stack, text};
use std::rc::Rc;

fn name_of(class: Option<&Rc<Object>>) -> Option<Obj> {
    class.map(|class| class.name().clone())
}

fn level_of(stack: Stack, call: Option<Call>) -> Obj {
    match call.filter(|_| stack::counts_levels(stack)) {
        Some(call) => text!["#", call.frame.visible().level().to_string()],
        None => Obj::int(1),
    }
}

/// The nearest call below, leaving out filters and mixins that wait for their `next`.
fn activator<'f>(stack: Stack<'f>, of: Call<'f>) -> Option<Call<'f>> {
    let intercepts = |link: &Link| link.is_filter() || matches!(link.origin, Origin::Mixin);
    let mut below = stack::all(stack).skip_while(|other| other.frame != of.frame).skip(1);
    below
        .find(|call| !(call.record.is_waiting() && call.record.link().is_some_and(intercepts)))
        .filter(|call| !call.record.is_scope())
}

pub(super) fn answer<'f>(stack: Stack<'f>, current: Call<'f>, option: &Obj) -> Res<Obj> {
    let interp = current.record.object.world.interp;
    // These two go with `self` itself, and the others with `next`.
    let call @ Call { frame, record } = match option.bytes() {
        b"proc" | b"class" => current,
        _ => stack::continued(stack).unwrap_or(current),
    };
    let sender = || stack::sender(stack);
    // The filter on whose behalf the current code runs.
    let filter = || {
        let outside =
            || interp.fail("SELF", text!["self ", option, " called from outside of a filter"]);
        stack::all(stack).find(|call| call.record.is_running_filter()).ok_or_else(outside)
    };
    let answer = match option.bytes() {
        b"proc" => Some(call.method_name()),
        b"class" if record.kind == Kind::Default => name_of(record.object.class().as_ref()),
        b"class" => name_of(record.class()),
        b"args" => frame.words().get(1..).map(Obj::list),
        b"next" => successor(call)?,
        b"isnextcall" => Some(interp.boolean(record.is_from_next())),
        b"calledproc" => filter()?.frame.words().first().cloned(),
        b"calledclass" => {
            let target =
                record.chain.targets().iter().find(|link| !matches!(link.origin, Origin::Mixin));
            name_of(target.and_then(|link| link.class.as_ref()))
        }
        b"filterreg" => {
            let record = filter()?.record;
            record.link().and_then(|link| link.registration(&record.object)).map(
                |(registrar, side, name)| {
                    Obj::list(&[
                        registrar.name().clone(),
                        text![side.prefix(), "filter"],
                        name.clone(),
                    ])
                },
            )
        }
        b"callingproc" => sender().map(Call::method_name),
        b"callingclass" => sender().and_then(|call| name_of(call.record.class())),
        b"callingobject" => sender().map(|call| call.record.object.name().clone()),
        b"callinglevel" => Some(level_of(stack, sender())),
        b"activelevel" => Some(level_of(stack, activator(stack, call))),
        _ => return Err(interp.fail("SELF", text!["unknown option '", option, "' for self"])),
    };
    Ok(answer.unwrap_or_else(|| interp.empty()))
}

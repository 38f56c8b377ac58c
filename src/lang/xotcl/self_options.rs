//! What `self` tells about the running call.

use crate::dispatch::stack::{self, Call};
use crate::dispatch::{Kind, Record, quick};
use crate::lang::common::terms::describe_next;
use crate::model::Link;
use crate::tcl::{Obj, Res, Shortcut, Stack, text};

const OPTIONS: &str = "proc class args next isnextcall calledproc calledclass filterreg callingproc \
                       callingclass callingobject callinglevel activelevel";

fn level_of(stack: Stack, call: Option<Call>) -> Obj {
    match call.filter(|_| stack::counts_levels(stack)) {
        Some(call) => text!["#", call.frame.visible().level().to_string()],
        None => Obj::int(1),
    }
}

/// The nearest call below, leaving out filters and mixins that wait for their `next`.
fn activator<'f>(stack: Stack<'f>, of: Call<'f>) -> Option<Call<'f>> {
    let intercepts = |link: &Link| link.is_filter() || link.is_mixin();
    let mut below = stack::all(stack).skip_while(|other| other.frame != of.frame).skip(1);
    below
        .find(|call| !(call.record.is_waiting() && call.record.link().is_some_and(intercepts)))
        .filter(|call| !call.record.is_scope())
}

/// Where a filter is registered: `::object filter name` or `::Class instfilter name`.
fn registration(record: &Record) -> Option<Obj> {
    let (registrar, side, name) = record.link()?.registration(&record.object)?;
    Some(Obj::list(&[registrar.name().clone(), text![side.prefix(), "filter"], name.clone()]))
}

/// The shortcut for an option, unless that may run the guards.
pub(super) fn shortcut(option: &Obj) -> Option<Shortcut> {
    OPTIONS.split(' ').find(|known| option.is(known) && *known != "next")?;
    let (needs_filter, option) =
        (option.is("calledproc") || option.is("filterreg"), option.clone());
    Some(quick::about_stack(needs_filter, move |stack, call| answer(stack, call, &option)))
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
        b"class" if record.kind == Kind::Default => {
            record.object.class().map(|it| it.name().clone())
        }
        b"class" => record.class_name(),
        b"args" => frame.words().get(1..).map(Obj::list),
        b"next" => describe_next(call)?,
        b"isnextcall" => Some(interp.boolean(record.is_from_next())),
        b"calledproc" => filter()?.frame.words().first().cloned(),
        b"calledclass" => record.called_class(),
        b"filterreg" => registration(filter()?.record),
        b"callingproc" => sender().map(Call::method_name),
        b"callingclass" => sender().and_then(|call| call.record.class_name()),
        b"callingobject" => sender().map(|call| call.record.object.name().clone()),
        b"callinglevel" => Some(level_of(stack, sender())),
        b"activelevel" => Some(level_of(stack, activator(stack, call))),
        _ => {
            let code = interp.fail("SELF", text!["unknown option '", option, "' for self"]);
            return Err(interp.hint_among(code, option, &OPTIONS.split(' ').collect::<Vec<_>>()));
        }
    };
    Ok(answer.unwrap_or_else(|| interp.empty()))
}

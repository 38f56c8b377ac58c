//! What `current` tells about the running call.

use super::info::handle;
use super::levels;
use super::wording::outside_method;
use crate::dispatch::stack::{self, Call};
use crate::dispatch::{Kind, Record, plain_name, quick, successors};
use crate::model::{Builtin, Link, Origin, Side, command};
use crate::tcl::{FrameRef, Interp, Obj, Res, Shortcut, Stack, split_name, text};

pub const COMMANDS: &[Builtin] = &[command!(
    "current",
    "option:optional,oneof=currentoption|activelevel|activemixin|args|calledclass|calledmethod|\
     calledproc|callingclass|callinglevel|callingmethod|callingobject|callingproc|class|filterreg|\
     isnextcall|level|methodpath|method|nextmethod|object|proc",
    |interp: Interp, option| interp.with_stack(|stack| current(interp, stack, option))
)];

/// The shortcut for an option that is written in full.
pub fn current_shortcut(option: &Obj) -> Option<Shortcut> {
    const OF_FILTERS: [&str; 3] = ["calledmethod", "calledproc", "filterreg"];
    const OF_ALL: [&str; 13] = [
        "object",
        "method",
        "proc",
        "methodpath",
        "args",
        "level",
        "callinglevel",
        "callingobject",
        "callingclass",
        "callingmethod",
        "callingproc",
        "calledclass",
        "isnextcall",
    ];
    let option = OF_ALL.into_iter().chain(OF_FILTERS).find(|known| option.is(known))?;
    Some(quick::about_stack(OF_FILTERS.contains(&option), move |stack, call| {
        let interp = call.record.object.world.interp;
        Ok(current(interp, stack, option)?.unwrap_or_else(|| interp.empty()))
    }))
}

fn level(frame: FrameRef) -> Obj {
    text!["#", frame.level().to_string()]
}

/// A name without its colon; for a handle, its last part.
pub(super) fn bare_name(word: &Obj) -> Obj {
    let tail = word.is_absolute().then(|| split_name(word.bytes())).flatten();
    tail.map_or_else(|| plain_name(word), |(_, tail)| Obj::new(tail))
}

fn path_of(call: Call) -> Obj {
    call.path().iter().map(bare_name).collect()
}

/// For the scope that a forwarder has opened, that forwarder; for a default, the method that has led to it.
fn named(call: Call<'_>) -> Call<'_> {
    if call.record.kind == Kind::Default {
        let callers = call.frame.outwards().skip(1);
        return callers.filter_map(Call::at).find(|it| it.record.link().is_some()).unwrap_or(call);
    }
    let is_scope = call.frame.borrows_variables() && call.frame.words().is_empty();
    let forwards =
        |other: &Call| other.record.link().is_some_and(|it| it.method.forward().is_some());
    call.frame.caller().filter(|_| is_scope).and_then(Call::at).filter(forwards).unwrap_or(call)
}

/// The class that holds the method. A creation script counts as one of the object's class.
pub(super) fn class_of(call: Call) -> Option<Obj> {
    let Call { frame, record } = named(call);
    match record.kind == Kind::Script && frame.words().is_empty() && !frame.borrows_variables() {
        true => record.object.class().map(|class| class.name().clone()),
        false => record.class_name(),
    }
}

fn current(interp: Interp, stack: Stack, option: &str) -> Res<Option<Obj>> {
    let Some(call @ Call { frame, record }) = stack::enclosing(stack) else {
        return match option {
            // So that `uplevel [current callinglevel]` works in any proc.
            "callinglevel" => Ok(Some(Obj::int(1))),
            "level" => Ok(None),
            _ => Err(outside_method(interp, &Obj::new("command"))),
        };
    };
    // The filter on whose behalf the current code runs.
    let filter = || {
        let outside = || interp.fail("SELF", "called from outside of a filter");
        stack::all(stack).find(|call| call.record.is_running_filter()).ok_or_else(outside)
    };
    Ok(match option {
        "" | "object" => Some(record.object.name().clone()),
        "method" | "proc" => Some(bare_name(&named(call).method_name())),
        "methodpath" => Some(path_of(call)),
        "class" => class_of(call),
        "args" => frame
            .words()
            .get(1..)
            .filter(|_| frame.has_procedure() || record.kind == Kind::Guard)
            .map(Obj::list),
        "level" => Some(Obj::int(stack.in_view.level())),
        "callinglevel" => Some(levels::calling_frame(stack).map_or_else(|| Obj::int(1), level)),
        "activelevel" => Some(levels::active_frame(stack).map_or_else(|| Obj::int(1), level)),
        "callingobject" => levels::sender(stack).map(|call| call.record.object.name().clone()),
        "callingclass" => levels::sender(stack).and_then(class_of),
        "callingmethod" | "callingproc" => levels::sender(stack)
            .map(|call| Obj::concat(&call.path().iter().map(bare_name).collect::<Vec<_>>())),
        "calledmethod" | "calledproc" => filter()?.frame.words().first().map(plain_name),
        "calledclass" => match record.link().map(|link| &link.origin) {
            _ if record.kind == Kind::Submethod => None,
            Some(Origin::Filter { .. } | Origin::Mixin) => record.called_class(),
            _ => class_of(call),
        },
        "filterreg" => registration(filter()?.record),
        "isnextcall" => Some(interp.boolean(record.is_from_next())),
        "activemixin" => active_mixin(call),
        _ => next_method(call)?,
    })
}

/// Where a filter is registered: `::object object filter name` or `::Class filter name`.
fn registration(record: &Record) -> Option<Obj> {
    let (registrar, side, name) = record.link()?.registration(&record.object)?;
    let own = (side == Side::Own).then(|| Obj::new("object"));
    let words = [registrar.name().clone()].into_iter().chain(own);
    Some(words.chain([Obj::new("filter"), name.clone()]).collect())
}

/// As in nsf: none for the method that the last mixin has passed the message to, and the object's
/// first for any other method that is no mixin's.
fn active_mixin(Call { frame, record }: Call) -> Option<Obj> {
    let is_of_mixin = |record: &Record| record.link().is_some_and(Link::is_mixin);
    if is_of_mixin(record) {
        return record.class_name();
    }
    let sender = frame.caller().and_then(FrameRef::record);
    let follows_mixin = record.is_from_next() && sender.is_some_and(is_of_mixin);
    record.object.shape().mixins().first().filter(|_| !follows_mixin).map(|one| one.name().clone())
}

/// The handle of the method that `next` would run.
fn next_method(call: Call) -> Res<Option<Obj>> {
    let (object, mut path) = (&call.record.object, call.path());
    if call.record.is_filter() || call.record.kind == Kind::Guard {
        path = call.frame.words().iter().take(1).map(bare_name).collect();
    }
    for link in successors(call.root()) {
        let link = link?;
        let (holder, side) = link.holder(object);
        match &link.origin {
            Origin::Filter { name, .. } => {
                return Ok(Some(handle(holder, side, std::slice::from_ref(name))));
            }
            _ if link.method.ensemble().is_none() => {
                return Ok(Some(handle(holder, side, &[bare_name(&path[0])])));
            }
            _ if link.method.at_path(&path[1..]).is_some() => {
                // From a mixin's submethod, nsf names none.
                let is_mixin = call.record.link().is_some_and(Link::is_mixin);
                return Ok((!is_mixin || path.len() == 1).then(|| handle(holder, side, &path)));
            }
            _ => {}
        }
    }
    Ok(None)
}

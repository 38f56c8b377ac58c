//! Which call and which level a method has been called from, and `uplevel` and `upvar` on top of that.

use crate::dispatch::stack::{self, Call};
use crate::dispatch::{Kind, Record};
use crate::lang::common::levels;
use crate::model::{Link, Object, Origin};
use crate::tcl::{Code, FrameRef, Nr, Obj, Res, Stack, text};

fn passes_on(frame: &FrameRef) -> bool {
    frame.record().is_some_and(Record::is_waiting)
}

/// The innermost call in view that has a level and does not just pass its message on.
fn working(stack: Stack<'_>) -> Option<Call<'_>> {
    stack::in_view(stack).find(|call| !call.record.is_waiting() && !call.frame.is_ghost())
}

/// The frames that `call` was made from, outwards, without those that pass a message on.
fn callers(call: Call<'_>) -> impl Iterator<Item = FrameRef<'_>> {
    std::iter::successors(call.root().frame.caller(), |frame| frame.caller())
        .filter(|frame| !passes_on(frame))
}

/// The nearest procedure or method that has led to the working call; without one, its direct caller.
pub(super) fn calling_frame(stack: Stack<'_>) -> Option<FrameRef<'_>> {
    let call = working(stack)?;
    callers(call)
        .find(|frame| frame.has_locals() || frame.record::<Record>().is_some())
        .or_else(|| callers(call).next())
}

/// The nearest method that has led to the working call, leaving out the filters and mixins that
/// wait for it; without one, the global level.
pub(super) fn active_frame(stack: Stack<'_>) -> Option<FrameRef<'_>> {
    let is_intrinsic = |link: &Link| matches!(link.origin, Origin::Own | Origin::Class);
    let is_active =
        |record: &Record| !record.is_waiting() || record.link().is_some_and(is_intrinsic);
    std::iter::successors(working(stack)?.root().frame.caller(), |frame| frame.caller())
        .find(|frame| frame.caller().is_none() || frame.record().is_some_and(is_active))
}

/// The call that has sent the message which `call` handles. That can be a forwarder. A plain proc or
/// a lambda is none.
pub(super) fn sender(call: Call<'_>) -> Option<Call<'_>> {
    let frame = call.root().frame;
    let is_method = |Call { frame, record }: &Call| match frame.is_ghost() {
        true => record.kind == Kind::Method,
        false => record.kind != Kind::Default && !record.is_waiting(),
    };
    let found =
        stack::in_view(Stack { top: frame.below()?, in_view: frame.caller()? }).find(is_method)?;
    found
        .frames_up_to(frame.caller()?)
        .all(|frame| frame.record::<Record>().is_some())
        .then_some(found)
}

fn default_level(stack: Stack<'_>) -> Option<FrameRef<'_>> {
    calling_frame(stack).or(stack::sending_frame(stack).caller())
}

fn misused(object: &Object, usage: &str) -> Code {
    let message = text!["wrong # args: should be \"", object.name(), " ", usage, "\""];
    object.world.interp.wrong_args(message)
}

pub(super) fn uplevel(nr: Nr, object: &Object, words: &[Obj]) -> Res {
    if words.is_empty() {
        nr.interp.require_exposed(c"uplevel")?;
        return Err(misused(object, "uplevel ?level? command ?arg ...?"));
    }
    levels::uplevel(nr, words, default_level)
}

pub(super) fn upvar(object: &Object, words: &[Obj]) -> Res {
    let usage = || misused(object, "upvar ?level? otherVar localVar ?otherVar localVar ...?");
    levels::upvar(object.world.interp, words, default_level, usage)
}

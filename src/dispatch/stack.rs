//! Finding method calls on Tcl's stack. Which one counts under `uplevel` is a rule of the object
//! system that the innermost call belongs to: see [`FrameRule`].

use super::record::{Activity, Kind, Record};
use crate::model::{FrameRule, Object};
use crate::tcl::{FrameRef, Interp, Namespace, Obj, Stack};
use std::rc::Rc;

/// A frame with its record.
#[derive(Clone, Copy)]
pub struct Call<'f> {
    pub frame: FrameRef<'f>,
    pub record: &'f Record,
}

impl<'f> Call<'f> {
    #[inline]
    pub fn at(frame: FrameRef<'f>) -> Option<Call<'f>> {
        Some(Call { frame, record: frame.record()? })
    }

    pub fn method_name(self) -> Obj {
        self.record.method_name(self.frame.words())
    }

    /// The call that the message started with.
    pub(super) fn first(self) -> Call<'f> {
        let earlier = |call: &Call<'f>| Call::at(call.frame.find(call.record.previous?)?);
        std::iter::successors(Some(self), earlier).last().unwrap_or(self)
    }

    /// The levels that lie between the call and `inner`, with that one.
    pub fn frames_up_to(self, inner: FrameRef<'f>) -> impl Iterator<Item = FrameRef<'f>> {
        inner.outwards().take_while(move |frame| *frame != self.frame.visible())
    }

    fn can_send(&self) -> bool {
        !self.record.is_scope() || self.record.activity.get() == Activity::Forwarding
    }

    /// Whether it is a method, and has the variables of `frame` as its own.
    fn runs_in(&self, frame: FrameRef) -> bool {
        self.frame.visible() == frame && self.record.kind == Kind::Method
    }
}

/// Every call in progress in this coroutine, innermost first.
pub fn all(stack: Stack<'_>) -> impl Iterator<Item = Call<'_>> {
    stack.top.downwards().filter_map(Call::at)
}

/// The calls that do not just wait for their `next`, innermost first.
fn working(stack: Stack<'_>) -> impl Iterator<Item = Call<'_>> {
    all(stack).filter(|call| !call.record.is_waiting())
}

/// The calls that `uplevel` has not put out of view, innermost first.
pub fn in_view(stack: Stack<'_>) -> impl Iterator<Item = Call<'_>> {
    let (mut wanted, mut skipping) = (Some(stack.in_view), false);
    stack.top.downwards().filter_map(move |frame| {
        if Some(frame) == wanted {
            (wanted, skipping) = (frame.caller(), false);
        } else if !frame.is_ghost() || frame.caller() != wanted || skipping {
            skipping = true;
            return None;
        }
        Call::at(frame)
    })
}

/// The nearest call in view, whatever the rule.
#[inline]
pub fn visible(stack: Stack<'_>) -> Option<Call<'_>> {
    running(stack).or_else(|| in_view(stack).next())
}

/// Like [`visible`], unless a plain proc or `namespace eval` lies between. A lambda may.
#[inline]
pub fn enclosing(stack: Stack<'_>) -> Option<Call<'_>> {
    running(stack).or_else(|| search_enclosing(stack))
}

#[inline(never)]
fn search_enclosing(stack: Stack<'_>) -> Option<Call<'_>> {
    let call = in_view(stack).next()?;
    call.frames_up_to(stack.in_view).all(FrameRef::is_lambda).then_some(call)
}

/// The innermost call, if its object system lets it count whatever is in view.
fn overriding_view(stack: Stack<'_>) -> Option<Call<'_>> {
    all(stack)
        .next()
        .filter(|call| call.record.chain.rules.interception.frames == FrameRule::Innermost)
}

/// The call whose body is running right now. Both rules agree on it.
#[inline]
fn running(stack: Stack<'_>) -> Option<Call<'_>> {
    Call::at(stack.top).filter(|_| stack.top == stack.in_view)
}

/// At the global level, as in a callback during `vwait`, the outermost call answers.
fn nearest_in_view(stack: Stack<'_>) -> Option<Call<'_>> {
    in_view(stack).next().or_else(|| all(stack).last())
}

/// The call that `self` and `my` refer to. Plain procs see that of their caller.
#[inline]
pub fn current(stack: Stack<'_>) -> Option<Call<'_>> {
    running(stack).or_else(|| search_current(stack))
}

#[inline(never)]
fn search_current(stack: Stack<'_>) -> Option<Call<'_>> {
    let under_uplevel = stack.top.visible() != stack.in_view;
    overriding_view(stack)
        .filter(|call| {
            !under_uplevel || call.record.kind != Kind::Method || call.runs_in(stack.in_view)
        })
        .or_else(|| nearest_in_view(stack))
}

/// Asks something of the record of the [`current`] call.
pub fn with_current<T>(interp: Interp, ask: impl FnOnce(&Record) -> T) -> Option<T> {
    interp.with_stack(|stack| current(stack).map(|call| ask(call.record)))
}

/// The call that `next` continues.
#[inline]
pub fn continued(stack: Stack<'_>) -> Option<Call<'_>> {
    running(stack).or_else(|| search_continued(stack))
}

#[inline(never)]
fn search_continued(stack: Stack<'_>) -> Option<Call<'_>> {
    overriding_view(stack).and_then(|_| working(stack).next()).or_else(|| nearest_in_view(stack))
}

#[inline]
fn is_waiting(frame: FrameRef) -> bool {
    frame.record().is_some_and(Record::is_waiting)
}

/// The first frame from `frame` outwards that does not just pass a message on with `next`.
fn past_interceptors(mut frame: FrameRef) -> FrameRef {
    while let Some(caller) = frame.caller().filter(|_| is_waiting(frame)) {
        frame = caller;
    }
    frame
}

/// The frame from which the message to the running built-in was sent.
#[inline]
pub fn sending_frame(stack: Stack<'_>) -> FrameRef<'_> {
    if is_waiting(stack.in_view) { frame_behind(stack) } else { stack.in_view }
}

/// A waiting frame has passed the message on, unless a later call has merely brought it into view.
#[inline(never)]
fn frame_behind(stack: Stack<'_>) -> FrameRef<'_> {
    match overriding_view(stack) {
        Some(innermost) if !innermost.record.is_waiting() => stack.in_view,
        _ => past_interceptors(stack.in_view),
    }
}

/// Runs `work` with the variables of the [`sending_frame`] in view.
pub fn at_sender<T>(interp: Interp, work: impl FnOnce() -> T) -> T {
    interp.with_stack(|stack| interp.at_level(sending_frame(stack), work))
}

/// The namespace against which the running built-in resolves names: that of the user's code.
#[inline]
pub fn sending_namespace(interp: Interp) -> Namespace {
    interp.with_stack(|stack| users_frame(stack).namespace())
}

/// The object that `name` denotes for the user's code.
#[inline]
pub fn find_for_sender(interp: Interp, name: &Obj) -> Option<Rc<Object>> {
    Object::behind(match name.is_absolute() {
        true => interp.find_command(name)?,
        false => interp.find_command_from(name, &sending_namespace(interp))?,
    })
}

/// The nearest frame in view that neither passes a message on nor is one of the library's methods.
#[inline]
pub fn users_frame(stack: Stack<'_>) -> FrameRef<'_> {
    let in_library = |frame: FrameRef| {
        frame.record().and_then(Record::link).is_some_and(|link| link.method.is_predefined())
    };
    let mut frame = past_interceptors(stack.in_view);
    while let Some(caller) = frame.caller().filter(|_| in_library(frame)) {
        frame = past_interceptors(caller);
    }
    frame
}

/// The call that sent the message now being handled.
pub fn sender(stack: Stack<'_>) -> Option<Call<'_>> {
    if overriding_view(stack).is_none() {
        return in_view(stack)
            .filter(|call| !call.record.is_waiting())
            .skip(1)
            .find(Call::can_send);
    }
    let mut calls = working(stack);
    let Call { frame, record } = calls.next().filter(|call| !call.record.is_scope())?;
    // A guard stands in for a method that would run one level further in.
    let level = frame.visible().level() + i64::from(record.kind == Kind::Guard);
    calls.filter(Call::can_send).find(|other| other.frame.visible().level() < level)
}

/// Whether the frame in view is that of a method, so that levels count from that method's sender.
/// Elsewhere they count as for Tcl's `uplevel`.
pub fn counts_levels(stack: Stack) -> bool {
    overriding_view(stack).is_none_or(|call| call.runs_in(stack.in_view))
}

/// The level that `my uplevel` reaches by default.
pub fn calling_frame(stack: Stack<'_>) -> Option<FrameRef<'_>> {
    if let Some(sender) = sender(stack) {
        return Some(sender.frame.visible());
    }
    let method = in_view(stack).find(|call| !call.record.is_waiting());
    method.map_or_else(|| sending_frame(stack), |call| call.frame).caller().map(past_interceptors)
}

/// The level that `my upvar` reaches by default. In a plain proc, that is the proc's caller.
pub fn linking_frame(stack: Stack<'_>) -> Option<FrameRef<'_>> {
    let from = sending_frame(stack);
    match overriding_view(stack).and_then(|_| working(stack).next()) {
        Some(call) if !call.runs_in(from) || call.frame.is_ghost() && sender(stack).is_none() => {
            from.caller()
        }
        _ => calling_frame(stack),
    }
}

/// Whether `object` is handling a message of this name.
pub fn is_handling(object: &Rc<Object>, name: &Obj) -> bool {
    let handles = |call: Call| {
        Rc::ptr_eq(&call.record.object, object) && call.frame.words().first() == Some(name)
    };
    object.is_active() && object.world.interp.with_stack(|stack| all(stack).any(handles))
}

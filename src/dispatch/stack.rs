//! Finding method calls on Tcl's stack. Which one counts under `uplevel` is a rule of the object
//! system that the innermost call belongs to: see [`FrameRule`].

use super::{Mark, Record};
use crate::model::{FrameRule, Method, Object};
use crate::tcl::{Frame, Interp, Namespace};
use std::rc::Rc;

/// A frame with its record.
pub type Call<'f> = (Frame, &'f Record);

/// Every call in progress in this coroutine, innermost first.
pub fn all<'f>(interp: Interp) -> impl Iterator<Item = Call<'f>> {
    std::iter::successors(Some(interp.top_frame()), |frame| frame.below())
        .filter_map(|frame| Some((frame, frame.record()?)))
}

/// The calls that do not just wait for their `next`, innermost first.
fn working<'f>(interp: Interp) -> impl Iterator<Item = Call<'f>> {
    all(interp).filter(|(_, record)| !record.is(Mark::InNext))
}

/// The calls that `uplevel` has not put out of view, innermost first.
fn in_view<'f>(interp: Interp) -> impl Iterator<Item = Call<'f>> {
    let (mut wanted, mut skipping) = (Some(interp.frame()), false);
    std::iter::successors(Some(interp.top_frame()), |frame| frame.below()).filter_map(
        move |frame| {
            if Some(frame) == wanted {
                (wanted, skipping) = (frame.caller(), false);
            } else if !frame.is_ghost() || frame.caller() != wanted || skipping {
                skipping = true;
                return None;
            }
            Some((frame, frame.record()?))
        },
    )
}

/// The innermost call, if its object system lets it count whatever is in view.
fn ruling<'f>(interp: Interp) -> Option<Call<'f>> {
    all(interp).next().filter(|(_, record)| record.object.frame_rule() == FrameRule::Innermost)
}

/// The call whose body is running right now. Both rules agree on it.
#[inline(always)]
fn undisputed<'f>(interp: Interp) -> Option<Call<'f>> {
    let frame = interp.frame();
    Some((frame, frame.record().filter(|_| frame == interp.top_frame())?))
}

/// At the global level, as in a callback during `vwait`, the outermost call answers.
fn nearest_in_view<'f>(interp: Interp) -> Option<Call<'f>> {
    in_view(interp).next().or_else(|| all(interp).last())
}

/// The call that `self` and `my` refer to. Plain procs see that of their caller.
#[inline]
pub fn current<'f>(interp: Interp) -> Option<Call<'f>> {
    undisputed(interp).or_else(|| search_current(interp))
}

#[inline(never)]
fn search_current<'f>(interp: Interp) -> Option<Call<'f>> {
    let under_uplevel = interp.top_frame().visible() != interp.frame();
    ruling(interp)
        .filter(|(frame, record)| {
            !under_uplevel || !record.is_method() || frame.visible() == interp.frame()
        })
        .or_else(|| nearest_in_view(interp))
}

/// The call that `next` continues.
#[inline]
pub fn continued<'f>(interp: Interp) -> Option<Call<'f>> {
    undisputed(interp).or_else(|| search_continued(interp))
}

#[inline(never)]
fn search_continued<'f>(interp: Interp) -> Option<Call<'f>> {
    ruling(interp).and_then(|_| working(interp).next()).or_else(|| nearest_in_view(interp))
}

fn is_waiting(frame: Frame) -> bool {
    frame.record().is_some_and(|record| record.is(Mark::InNext))
}

/// The first frame from `frame` outwards that does not just pass a message on with `next`.
fn past_interceptors(mut frame: Frame) -> Frame {
    while let Some(caller) = frame.caller().filter(|_| is_waiting(frame)) {
        frame = caller;
    }
    frame
}

/// The frame from which the message to the running built-in was sent.
#[inline]
pub fn sending_frame(interp: Interp) -> Frame {
    let frame = interp.frame();
    if is_waiting(frame) { frame_behind(interp, frame) } else { frame }
}

/// A waiting frame has passed the message on, unless a later call has merely brought it into view.
#[inline(never)]
fn frame_behind(interp: Interp, waiting: Frame) -> Frame {
    match ruling(interp) {
        Some((_, innermost)) if !innermost.is(Mark::InNext) => waiting,
        _ => past_interceptors(waiting),
    }
}

/// The namespace against which the running built-in resolves names: that of the user's code.
#[inline]
pub fn sending_namespace(interp: Interp) -> Namespace {
    let in_library = |frame: Frame| {
        let link = frame.record().and_then(Record::link);
        link.and_then(|link| Method::scripted(&link.method))
            .is_some_and(|scripted| scripted.predefined)
    };
    let mut frame = past_interceptors(interp.frame());
    while let Some(caller) = frame.caller().filter(|_| in_library(frame)) {
        frame = past_interceptors(caller);
    }
    frame.namespace()
}

/// The call that sent the message now being handled.
pub fn sender<'f>(interp: Interp) -> Option<Call<'f>> {
    let can_send = |(_, record): &Call| !record.is(Mark::Scope) || record.is(Mark::Forwarding);
    if ruling(interp).is_none() {
        let calls = in_view(interp).filter(|(_, record)| !record.is(Mark::InNext));
        return calls.skip(1).find(can_send);
    }
    let mut calls = working(interp);
    let (frame, record) = calls.next().filter(|(_, record)| !record.is(Mark::Scope))?;
    // A guard stands in for a method that would run one level further in.
    let level = frame.visible().level() + i64::from(record.is_guard());
    calls.filter(can_send).find(|(other, _)| other.visible().level() < level)
}

/// Whether the frame in view is that of a method, so that levels count from that method's sender.
/// Elsewhere they count as for Tcl's `uplevel`.
pub fn counts_levels(interp: Interp) -> bool {
    ruling(interp)
        .is_none_or(|(frame, record)| frame.visible() == interp.frame() && record.is_method())
}

/// The level that `my uplevel` reaches by default.
pub fn calling_frame(interp: Interp) -> Option<Frame> {
    if let Some((frame, _)) = sender(interp) {
        return Some(frame.visible());
    }
    let method = in_view(interp).find(|(_, record)| !record.is(Mark::InNext));
    method.map_or_else(|| sending_frame(interp), |(frame, _)| frame).caller().map(past_interceptors)
}

/// The level that `my upvar` reaches by default. In a plain proc, that is the proc's caller.
pub fn linking_frame(interp: Interp) -> Option<Frame> {
    let from = sending_frame(interp);
    let runs_there = |(frame, record): Call| frame.visible() == from && record.is_method();
    match ruling(interp).and_then(|_| working(interp).next()) {
        Some(call) if !runs_there(call) || call.0.is_ghost() && sender(interp).is_none() => {
            from.caller()
        }
        _ => calling_frame(interp),
    }
}

/// Whether `object` is handling a message of this name.
pub fn is_handling(object: &Rc<Object>, name: &str) -> bool {
    let handles = |(frame, record): Call| {
        Rc::ptr_eq(&record.object, object)
            && frame.words().first().is_some_and(|word| word.is(name))
    };
    object.is_active() && all(object.world.interp).any(handles)
}

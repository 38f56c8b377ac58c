//! Finding method calls on Tcl's stack.

use super::{Mark, Record};
use crate::model::{Method, Object};
use crate::tcl::{Frame, Interp, Namespace};
use std::rc::Rc;

/// A frame with its record.
pub type Call<'f> = (Frame, &'f Record);

/// Every call in progress in this coroutine, innermost first.
pub fn all<'f>(interp: Interp) -> impl Iterator<Item = Call<'f>> {
    std::iter::successors(Some(interp.top_frame()), |frame| frame.below())
        .filter_map(|frame| Some((frame, frame.record()?)))
}

/// The calls that `uplevel` has not put out of view, innermost first.
pub fn in_view<'f>(interp: Interp) -> impl Iterator<Item = Call<'f>> {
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

/// The call that `self`, `my` and `next` refer to. Plain procs see that of their caller.
#[inline]
pub fn current<'f>(interp: Interp) -> Option<Call<'f>> {
    let frame = interp.frame();
    match frame.record() {
        Some(record) if frame == interp.top_frame() => Some((frame, record)),
        _ => search(interp),
    }
}

#[inline(never)]
fn search<'f>(interp: Interp) -> Option<Call<'f>> {
    // At the global level, as in a callback during `vwait`, XOTcl 1.6 answers for the outermost call.
    in_view(interp).next().or_else(|| all(interp).last())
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
    past_interceptors(interp.frame())
}

/// The namespace against which the running built-in resolves names: that of the user's code.
#[inline]
pub fn sending_namespace(interp: Interp) -> Namespace {
    let in_library = |frame: Frame| {
        let link = frame.record().and_then(Record::link);
        link.and_then(|link| Method::scripted(&link.method))
            .is_some_and(|scripted| scripted.predefined)
    };
    let mut frame = sending_frame(interp);
    while let Some(caller) = frame.caller().filter(|_| in_library(frame)) {
        frame = past_interceptors(caller);
    }
    frame.namespace()
}

/// The call that sent the message now being handled.
pub fn sender<'f>(interp: Interp) -> Option<Call<'f>> {
    let mut calls = in_view(interp).filter(|(_, record)| !record.is(Mark::InNext));
    calls.next()?;
    calls.find(|(_, record)| !record.is(Mark::Scope))
}

/// The level that `my uplevel` and `my upvar` reach by default.
pub fn calling_frame(interp: Interp) -> Option<Frame> {
    if let Some((frame, _)) = sender(interp) {
        return Some(frame.visible());
    }
    let method = in_view(interp).find(|(_, record)| !record.is(Mark::InNext));
    method.map_or_else(|| sending_frame(interp), |(frame, _)| frame).caller().map(past_interceptors)
}

/// Whether `object` is handling a message of this name.
pub fn is_handling(object: &Rc<Object>, name: &str) -> bool {
    let handles = |(frame, record): Call| {
        Rc::ptr_eq(&record.object, object)
            && frame.words().first().is_some_and(|word| word.is(name))
    };
    object.is_active() && all(object.world.interp).any(handles)
}

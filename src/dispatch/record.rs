//! The record of a running method. It lives in the callback that ends the call, and the call's
//! frame points to it: there is no second stack for coroutines to put out of step.

use crate::model::{Active, Chain, Link, Object, Origin};
use crate::tcl::{Code, Extension, Frame, FrameData, Obj, Portal, Proc, Res, text};
use std::cell::Cell;
use std::rc::Rc;

#[derive(Clone, Copy)]
#[repr(u16)]
pub enum Mark {
    /// It waits for its `next`.
    InNext = 1,
    /// It runs as a filter, or is the guard of one.
    Filter = 1 << 1,
    /// No message led to it, so `next` finds nothing.
    Standalone = 1 << 2,
    /// It only provides a scope, and is nobody's caller.
    Scope = 1 << 3,
    /// The message is `unknown`, sent for want of another method.
    Unknown = 1 << 5,
    /// The method behind the filters is protected from the sender.
    Refused = 1 << 6,
    /// If the filters find no method, `unknown` is sent when they have returned.
    AwaitsUnknown = 1 << 7,
    FellThrough = 1 << 8,
    /// Its end is also the end of the `next` that led to it.
    Awaited = 1 << 9,
    /// It computes a default, for which `self class` is the class of the object.
    Default = 1 << 10,
    /// It has called a forwarder by its command name, which makes even a scope a caller.
    Forwarding = 1 << 11,
}

pub struct Record {
    pub object: Active,
    pub chain: Rc<Chain>,
    /// The frame whose `next` led here.
    pub previous: Option<Frame>,
    pub index: u32,
    marks: Cell<u16>,
}

impl FrameData for Extension {
    type Record = Record;
    type Shortcut = super::shortcuts::Idiom;

    #[inline]
    fn receiver(record: &Record) -> &Obj {
        record.object.name()
    }

    #[inline]
    fn portal(record: &Record) -> &Portal {
        &record.object.world.portal
    }

    fn procedure(record: &Record) -> Option<&Proc> {
        Some(&record.link()?.method.scripted()?.procedure)
    }

    #[inline(always)]
    fn finish(record: Record, result: Res) -> Res {
        if result.is_err() || record.marks.get() & (Mark::Filter as u16 | Mark::Awaited as u16) != 0
        {
            return record.finish_slowly(result);
        }
        result
    }
}

/// A link that is about to run.
pub(super) struct Step {
    pub object: Rc<Object>,
    pub chain: Rc<Chain>,
    pub previous: Option<Frame>,
    pub index: u32,
    pub marks: u16,
}

impl Step {
    #[inline]
    pub fn link(&self) -> &Link {
        &self.chain.links[self.index as usize]
    }

    /// The same step, to be passed to a function that is not inlined. Passing the original would
    /// keep it out of registers on all other paths too.
    #[inline(always)]
    pub fn spilled(self) -> Step {
        let Step { object, chain, previous, index, marks } = self;
        Step { object, chain, previous, index, marks }
    }

    /// Opens the record of the call, which must reach [`FrameData::finish`].
    #[inline(always)]
    pub fn begin(self) -> Record {
        if self.marks & Mark::Filter as u16 != 0 {
            count_filter(&self.object, true);
        }
        self.into_record()
    }

    #[inline]
    pub fn into_record(self) -> Record {
        let Step { object, chain, previous, index, marks } = self;
        Record { object: Active::new(object), chain, previous, index, marks: Cell::new(marks) }
    }
}

impl From<Step> for Record {
    #[inline(always)]
    fn from(step: Step) -> Record {
        step.begin()
    }
}

impl Record {
    /// For scripts that the system evaluates on behalf of an object.
    pub fn standalone(object: &Rc<Object>) -> Record {
        let (chain, marks) =
            (object.world.no_chain.clone(), Mark::Standalone as u16 | Mark::Scope as u16);
        Step { object: object.clone(), chain, previous: None, index: 0, marks }.into_record()
    }

    #[inline]
    pub fn is(&self, mark: Mark) -> bool {
        self.marks.get() & mark as u16 != 0
    }

    #[inline]
    pub fn mark(&self, mark: Mark, on: bool) {
        self.marks.set(self.marks.get() & !(mark as u16) | if on { mark as u16 } else { 0 });
    }

    #[inline]
    pub fn link(&self) -> Option<&Link> {
        self.chain.links.get(self.index as usize)
    }

    /// Notes that the call begins or ceases to wait for its `next`.
    #[inline]
    pub(super) fn set_waiting(&self, waiting: bool) {
        self.mark(Mark::InNext, waiting);
        if self.is(Mark::Filter) {
            count_filter(&self.object, !waiting);
        }
    }

    #[inline(never)]
    fn finish_slowly(self, result: Res) -> Res {
        match self.previous.and_then(Frame::record) {
            Some(previous) if self.is(Mark::Awaited) => previous.set_waiting(false),
            None if result == Err(Code::ERROR) => log_call(&self.object, &self.chain, self.index),
            _ => {}
        }
        if self.is(Mark::Filter) {
            count_filter(&self.object, false);
        }
        if self.is(Mark::AwaitsUnknown) {
            let (world, fell_through) = (self.object.world.clone(), self.is(Mark::FellThrough));
            drop(self);
            world.fell_through.set(fell_through);
        }
        result
    }

    #[inline]
    pub fn is_running_filter(&self) -> bool {
        self.is(Mark::Filter) && !self.is(Mark::InNext)
    }

    /// Whether it is the record of a guard, whose link has not begun to run.
    pub fn is_guard(&self) -> bool {
        self.is(Mark::Standalone) && self.link().is_some_and(|link| link.guard.is_some())
    }

    /// Whether a scripted method or a forwarder runs under it.
    pub fn is_method(&self) -> bool {
        !self.is(Mark::Scope) && !self.is_guard()
    }

    /// The record that the message started with.
    pub fn first(&self) -> &Record {
        std::iter::successors(Some(self), |record| record.previous?.record()).last().unwrap_or(self)
    }

    /// The class that holds the running method.
    pub fn class(&self) -> Option<&Rc<Object>> {
        self.link()?.class.as_ref()
    }

    /// The name of the running method, which for a filter is not that of the message.
    pub fn method_name(&self, words: &[Obj]) -> Obj {
        match self.link().map(|link| &link.origin) {
            Some(Origin::Filter { name, .. }) => name.clone(),
            _ => words.first().cloned().unwrap_or_else(|| self.object.world.interp.empty()),
        }
    }
}

/// Counts a filter in or out of those running on an object.
#[inline]
fn count_filter(object: &Object, running: bool) {
    let count = object.running_filters.get();
    if count != u16::MAX {
        object.running_filters.set(if running { count + 1 } else { count - 1 });
    }
}

/// Adds the line `::object ::Class->method` to `errorInfo`.
#[cold]
pub(super) fn log_call(object: &Object, chain: &Chain, index: u32) {
    let class = chain.links[index as usize]
        .class
        .as_ref()
        .map_or_else(|| Obj::new(""), |class| text![" ", class.name()]);
    object.world.interp.add_error_info(&text![
        "\n    ",
        object.name(),
        class,
        "->",
        chain.name_at(index)
    ]);
}

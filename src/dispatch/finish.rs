//! The last step of a message. A call's record ends here; with it goes its hold on the object, which
//! is then freed if it was destroyed meanwhile.

use super::admit::Admitted;
use super::record::{Kind, Record, Turn, count_filter, fell_through};
use super::{assertions, profile, whereabouts};
use crate::model::{Chain, Method, Object};
use crate::tcl::{Activation, Code, Interp, Nr, Obj, Proc, Res, ShortcutArray, Vars, text};
use std::rc::Rc;

/// Whether a call needs nothing but its method.
#[inline]
pub(super) fn is_unobserved(object: &Object) -> bool {
    !(object.is_observed() | object.world.stack_floor.is_reached())
}

/// Arranges what the profiler, notes and assertions do at the end of a call that is about to begin.
#[inline(never)]
pub(super) fn observe<'c>(nr: Nr<'c>, call: &Admitted, words: &'c [Obj]) -> Res {
    if call.object.world.stack_floor.is_reached() {
        return Err(nr.interp.too_deep());
    }
    profile::watch(nr, call, words);
    heed_notes(nr, call, &call.link().method, words)?;
    if call.object.has_checks() { assertions::watch(nr, call, words) } else { Ok(()) }
}

/// `method` is that of `call`, or one of its submethods.
#[inline]
pub(super) fn heed_notes<'c>(
    nr: Nr<'c>,
    call: &Admitted,
    method: &Method,
    words: &'c [Obj],
) -> Res {
    let Some(notes) = method.notes.get() else { return Ok(()) };
    (notes.watch)(nr, notes.clone(), &call.object, call.link().class.as_ref(), words)
}

impl Activation for Record {
    #[inline]
    fn shortcut_array(&self) -> &ShortcutArray {
        &self.object.world.shortcut_array
    }

    #[inline]
    fn with_fields(&self, link: impl FnOnce(Vars)) {
        self.object.with_writable_vars(
            #[inline]
            |vars| {
                link(vars);
                Some(())
            },
        );
    }

    fn procedure(&self) -> Option<&Proc> {
        Some(&self.link()?.method.scripted()?.procedure)
    }

    fn failed(interp: Interp, line: Option<usize>) {
        whereabouts::name_running(interp, line);
    }

    fn refused(&self, words: &[Obj]) {
        whereabouts::name_refused(self, words);
    }

    #[inline]
    fn finish(self, result: Res) -> Res {
        if result.is_err() || self.turn.get() != Turn::Target {
            finish_slowly(self, result)
        } else {
            result
        }
    }
}

#[inline(never)]
fn finish_slowly(record: Record, result: Res) -> Res {
    match (record.previous, record.turn.get()) {
        (Some(previous), Turn::Continuation) => record.object.world.interp.with_stack(|stack| {
            if let Some(waiting) =
                stack.top.find(previous).and_then(|frame| frame.record::<Record>())
            {
                waiting.set_waiting(false);
            }
        }),
        (None, _) if result == Err(Code::ERROR) => {
            log_call(&record.object, &record.chain, record.index)
        }
        _ => {}
    }
    if result == Err(Code::ERROR) && record.kind == Kind::Method {
        whereabouts::name_bodiless(&record.object, &record.chain, record.index);
    }
    if record.is_filter() {
        count_filter(&record.object, false);
    }
    if record.turn.get() == Turn::FellThrough { result.and(fell_through()) } else { result }
}

/// A call of a built-in. It has no record, so `self` remains that of the sender.
pub(super) struct Recordless {
    pub object: Rc<Object>,
    chain: Rc<Chain>,
    /// Its place in the chain, if the message started there.
    first: Option<u32>,
}

impl Recordless {
    #[inline]
    pub fn new(call: Admitted) -> Recordless {
        Recordless {
            first: call.previous.is_none().then_some(call.index),
            object: call.object,
            chain: call.chain,
        }
    }

    #[inline]
    pub fn finish(self, result: Res) -> Res {
        if result == Err(Code::ERROR) {
            self.log();
        }
        result
    }

    #[cold]
    #[inline(never)]
    fn log(self) {
        if let Some(index) = self.first {
            log_call(&self.object, &self.chain, index);
            whereabouts::name_bodiless(&self.object, &self.chain, index);
        }
    }
}

/// Adds the line `::object ::Class->method` to `errorInfo`.
#[cold]
fn log_call(object: &Object, chain: &Chain, index: u32) {
    let link = &chain.links[index as usize];
    if (chain.rules.wording.logs_call)(&link.method) {
        let class = link.class.as_ref().map_or_else(|| Obj::new(""), |own| text![" ", own.name()]);
        let line = text!["\n    ", object.name(), class, "->", chain.name_at(index)];
        object.world.interp.add_error_info(&line);
    }
}

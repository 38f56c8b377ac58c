//! Where the colon counts: in the frame of a call whose language has it, and in lambdas there.

use super::record::{Kind, Record};
use super::stack::Call;
use crate::tcl::{FrameRef, Lexicon, Obj, Resolver, Stack, Var};
use std::rc::Rc;

impl Record {
    /// A body keeps the language that it was written in, whatever its receiver's.
    #[inline]
    pub fn lexicon(&self) -> Option<Rc<Lexicon>> {
        self.with_lexicon(|lexicon| lexicon.cloned())
    }

    #[inline]
    fn with_lexicon<T>(&self, look: impl FnOnce(Option<&Rc<Lexicon>>) -> T) -> T {
        match self.link().and_then(|link| link.method.scripted()) {
            Some(method) if self.kind == Kind::Method => look(method.procedure.lexicon()),
            _ => self.object.with_language(|language| look(language.lexicon.as_ref())),
        }
    }
}

#[inline]
fn past_lambdas(mut frame: FrameRef) -> Option<FrameRef> {
    while frame.is_lambda() {
        frame = frame.caller()?;
    }
    Some(frame)
}

/// The call that `:name` sends a message for, if its language has the colon.
#[inline]
pub fn sender(stack: Stack<'_>) -> Option<Call<'_>> {
    let forwarder = || {
        let is_open = stack.top.is_ghost() && stack.top.caller() == Some(stack.in_view);
        Call::at(stack.top).filter(|call| is_open && call.record.kind == Kind::Method)
    };
    forwarder().or_else(|| Call::at(past_lambdas(stack.in_view)?))
}

pub struct Colon;

impl Resolver for Colon {
    fn lexicon(stack: Stack) -> Option<Rc<Lexicon>> {
        sender(stack)?.record.lexicon()
    }

    fn variable(stack: Stack, name: &[u8]) -> Option<Var> {
        variable_of(sender(stack)?.record, name)
    }

    fn callers_variable(stack: Stack, name: &[u8]) -> Option<Var> {
        variable_of(super::stack::visible(stack)?.record, name)
    }
}

#[inline]
fn variable_of(record: &Record, name: &[u8]) -> Option<Var> {
    record.with_lexicon(|lexicon| lexicon.map(drop))?;
    let object = &record.object;
    let create = || object.with_writable_vars(|vars| vars.require(&Obj::new(name)));
    let var = object.var(name).or_else(create)?;
    // Letting go of the one before removes it if it was only looked for.
    object.world.last_resolved.set(Some(var.clone()));
    Some(var)
}

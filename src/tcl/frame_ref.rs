//! Frames as the layers above see them: bound to a time for which they stay on Tcl's stack.

use super::{Frame, Interp, Namespace, Nr, Obj, Res, Var};
use std::marker::PhantomData;

/// A frame that stays on the stack for `'f`, as do all below it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FrameRef<'f>(Frame, PhantomData<&'f ()>);

/// The identity of a frame, for keeping. Only [`FrameRef::find`] leads back to the frame.
#[derive(Clone, Copy)]
pub struct FrameId(Frame);

/// Tcl's stack at one moment.
#[derive(Clone, Copy)]
pub struct Stack<'f> {
    /// The frame pushed last.
    pub top: FrameRef<'f>,
    /// The frame whose variables are in view, which is another under `uplevel` and ghosts.
    pub in_view: FrameRef<'f>,
}

impl<'f> FrameRef<'f> {
    #[inline]
    pub(super) fn raw(self) -> *mut super::sys::CallFrame {
        self.0.raw()
    }

    /// # Safety
    /// The frame is not popped during `'f`.
    #[inline(always)]
    pub(super) unsafe fn new(frame: Frame) -> FrameRef<'f> {
        FrameRef(frame, PhantomData)
    }

    /// The record that the frame was entered with, if it was with one of this type.
    #[inline(always)]
    pub fn record<R: 'static>(self) -> Option<&'f R> {
        // SAFETY: a record outlives its frame.
        unsafe { self.0.record() }
    }

    /// The command that the frame runs, without the object's name.
    #[inline]
    pub fn words(self) -> &'f [Obj] {
        // SAFETY: the caller of a frame keeps its words.
        unsafe { self.0.words() }
    }

    /// The frame below on the stack.
    #[inline]
    pub fn below(self) -> Option<FrameRef<'f>> {
        self.0.below().map(|frame| FrameRef(frame, self.1))
    }

    /// This frame and all below it.
    #[inline]
    pub fn downwards(self) -> impl Iterator<Item = FrameRef<'f>> {
        std::iter::successors(Some(self), |frame| frame.below())
    }

    /// The frame whose variables were in view when this one was pushed.
    #[inline]
    pub fn caller(self) -> Option<FrameRef<'f>> {
        self.0.caller().map(|frame| FrameRef(frame, self.1))
    }

    /// A ghost holds a record but is no level: its caller's variables stay in view.
    #[inline]
    pub fn is_ghost(self) -> bool {
        self.0.is_ghost()
    }

    /// The frame whose variables are in view while this one runs.
    pub fn visible(self) -> FrameRef<'f> {
        FrameRef(self.0.visible(), self.1)
    }

    pub fn has_locals(self) -> bool {
        self.0.has_locals()
    }

    pub fn is_lambda(self) -> bool {
        self.0.is_lambda()
    }

    pub fn level(self) -> i64 {
        self.0.level()
    }

    pub fn namespace(self) -> Namespace {
        self.0.namespace()
    }

    #[inline]
    pub fn id(self) -> FrameId {
        FrameId(self.0)
    }

    /// The frame with that identity, if it is this one or below.
    #[inline(always)]
    pub fn find(mut self, id: FrameId) -> Option<FrameRef<'f>> {
        while self.0 != id.0 {
            self = self.below()?;
        }
        Some(self)
    }

    /// The frame that `word` denotes for `uplevel` in this one, or `None` if the word is no level.
    pub fn at_level_word(self, interp: Interp, word: &Obj) -> Res<Option<FrameRef<'f>>> {
        let frame = interp.at_level(self, || interp.parse_level(word))?;
        Ok(frame.map(|frame| FrameRef(frame, self.1)))
    }

    /// See [`Var::link_local`].
    #[inline]
    pub fn link_local(self, place: u32, var: Var) -> bool {
        var.link_local(self.0, place)
    }
}

impl Interp {
    /// Shows `look` the stack. Whatever it calls can pop only frames that it has pushed.
    #[inline(always)]
    pub fn with_stack<T>(self, look: impl for<'f> FnOnce(Stack<'f>) -> T) -> T {
        look(self.stack())
    }

    #[inline(always)]
    fn stack<'f>(self) -> Stack<'f> {
        Stack {
            top: FrameRef(self.top_frame(), PhantomData),
            in_view: FrameRef(self.frame(), PhantomData),
        }
    }

    /// As `namespace current`.
    #[inline]
    pub fn current_namespace(self) -> Namespace {
        self.frame().namespace()
    }

    /// Runs `work` with the variables of `frame` in view.
    pub fn at_level<T>(self, frame: FrameRef, work: impl FnOnce() -> T) -> T {
        let before = self.view(frame.0);
        let outcome = work();
        self.view(before);
        outcome
    }
}

impl<'c> Nr<'c> {
    /// Shows `schedule` the stack, whose frames outlast all that it schedules.
    #[inline(always)]
    pub fn with_stack<T>(
        self,
        schedule: impl for<'d> FnOnce(super::nre::Scheduler<'d, 'c>, Stack<'d>) -> T,
    ) -> T {
        schedule(self, self.interp.stack())
    }

    /// The stack, whose frames outlast all that is scheduled from now on. Like the scheduling
    /// itself, this belongs to the body of a command or callback, not inside a frame that it opens
    /// with [`Interp::in_scope`].
    #[inline(always)]
    pub fn stack(self) -> Stack<'c> {
        self.interp.stack()
    }

    /// Brings the variables of `frame` into view for what is scheduled from now on.
    pub fn enter_level(self, frame: FrameRef<'c>) {
        let before = self.interp.view(frame.0);
        self.then(move |nr, result| {
            nr.interp.view(before);
            result
        });
    }
}

//! Call frames. Ours carry a record of the caller's choice as their client data.

use super::sys::{self, CallFrame, private};
use super::{Code, Interp, Namespace, Nr, Obj, Res, Scheduler};
use std::any::TypeId;
use std::ffi::c_int;
use std::marker::PhantomData;
use std::ptr::{self, NonNull};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Our bits in `isProcCallFrame`, clear of those of Tcl and other extensions.
const HAS_RECORD: c_int = 0x100_0000;
pub(super) const GHOST: c_int = 0x200_0000;
pub(super) const BORROWS_TABLE: c_int = 0x400_0000;

/// A frame has no room to say what type its record has, so all have that of the first.
#[inline]
fn is_record_type<R: 'static>() -> bool {
    static FIRST: OnceLock<TypeId> = OnceLock::new();
    /// A function that is known to return [`FIRST`]. Addresses are cheaper to compare.
    static WITNESS: AtomicUsize = AtomicUsize::new(0);

    #[cold]
    fn examine(type_id: fn() -> TypeId) -> bool {
        let same = *FIRST.get_or_init(type_id) == type_id();
        if same {
            WITNESS.store(type_id as usize, Ordering::Relaxed);
        }
        same
    }

    let type_id: fn() -> TypeId = TypeId::of::<R>;
    WITNESS.load(Ordering::Relaxed) == type_id as usize || examine(type_id)
}

/// A frame that stays on the stack for `'f`, as do all below it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FrameRef<'f>(NonNull<CallFrame>, PhantomData<&'f ()>);

/// A frame whose end this layer minds itself. The layers above get one only in a closure.
pub(super) type Frame = FrameRef<'static>;

/// The identity of a frame, for keeping. Only [`FrameRef::find`] leads back to the frame.
#[derive(Clone, Copy)]
pub struct FrameId(NonNull<CallFrame>);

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
    pub(super) fn raw(self) -> *mut CallFrame {
        self.0.as_ptr()
    }

    #[inline]
    fn get(&self) -> &CallFrame {
        // SAFETY: the frame is on the stack; callers only copy fields out.
        unsafe { self.0.as_ref() }
    }

    /// A frame below this one, or null.
    #[inline]
    fn older(self, raw: *mut CallFrame) -> Option<FrameRef<'f>> {
        NonNull::new(raw).map(|raw| FrameRef(raw, self.1))
    }

    /// The record that the frame was entered with, if it was with one of this type.
    #[inline]
    pub fn record<R: 'static>(self) -> Option<&'f R> {
        let frame = self.get();
        // SAFETY: the bit is set only together with a record of that type, which outlives the frame.
        (frame.isProcCallFrame & HAS_RECORD != 0 && is_record_type::<R>())
            .then(|| unsafe { &*frame.clientData.cast() })
    }

    /// The command that the frame runs, without the object's name.
    #[inline]
    pub fn words(self) -> &'f [Obj] {
        // SAFETY: the caller of the frame keeps its words.
        unsafe { Obj::slice(self.get().objv, self.get().objc) }
    }

    /// The frame below on the stack.
    #[inline]
    pub fn below(self) -> Option<FrameRef<'f>> {
        self.older(self.get().callerPtr)
    }

    /// This frame and all below it. A coroutine's stack ends in the global frame.
    #[inline]
    pub fn downwards(self) -> impl Iterator<Item = FrameRef<'f>> {
        std::iter::successors(Some(self), |frame| frame.below())
    }

    /// This frame and its callers, as `uplevel` counts them.
    #[inline]
    pub fn outwards(self) -> impl Iterator<Item = FrameRef<'f>> {
        std::iter::successors(Some(self), |frame| frame.caller())
    }

    /// The frame whose variables were in view when this one was pushed.
    #[inline]
    pub fn caller(self) -> Option<FrameRef<'f>> {
        self.older(self.get().callerVarPtr)
    }

    /// A ghost holds a record but is no level: its caller's variables stay in view.
    #[inline]
    pub fn is_ghost(self) -> bool {
        self.get().isProcCallFrame & GHOST != 0
    }

    /// The frame whose variables are in view while this one runs.
    pub fn visible(self) -> FrameRef<'f> {
        self.caller().filter(|_| self.is_ghost()).unwrap_or(self)
    }

    pub fn has_locals(self) -> bool {
        self.get().isProcCallFrame & sys::FRAME_IS_PROC != 0
    }

    /// Whether its variables are those of a namespace or an object.
    pub fn borrows_variables(self) -> bool {
        !self.has_locals() || self.get().isProcCallFrame & BORROWS_TABLE != 0
    }

    /// Whether `apply` has pushed it.
    pub fn is_lambda(self) -> bool {
        self.get().isProcCallFrame & sys::FRAME_IS_LAMBDA != 0
    }

    pub fn level(self) -> i64 {
        self.get().level as _
    }

    pub fn namespace(self) -> Namespace {
        // SAFETY: a frame keeps its namespace alive.
        unsafe { Namespace::retain(self.get().nsPtr) }
    }

    #[inline]
    pub fn id(self) -> FrameId {
        FrameId(self.0)
    }

    /// The frame with that identity, if it is this one or below.
    #[inline]
    pub fn find(mut self, id: FrameId) -> Option<FrameRef<'f>> {
        while self.0 != id.0 {
            self = self.below()?;
        }
        Some(self)
    }

    /// The frame that `word` denotes for `uplevel` in this one, or `None` if the word is no level.
    pub fn at_level_word(self, interp: Interp, word: &Obj) -> Res<Option<FrameRef<'f>>> {
        if !word.bytes().first().is_some_and(|first| *first == b'#' || first.is_ascii_digit()) {
            return Ok(None);
        }
        let (before, mut frame) = (interp.view(self), ptr::null_mut());
        // SAFETY: both are live; Tcl fills `frame` unless it fails.
        let found = unsafe { private!(tclObjGetFrame(interp.raw(), word.raw(), &mut frame)) };
        interp.view(before);
        if found == -1 { Err(Code::ERROR) } else { Ok(self.older(frame)) }
    }

    #[inline]
    pub(super) fn set_words(self, words: &[Obj]) {
        // SAFETY: the frame is ours; our callers keep the words until it is popped.
        unsafe {
            let frame = self.raw();
            (*frame).objc = words.len() as sys::Size;
            (*frame).objv = words.as_ptr().cast();
        }
    }

    #[inline(always)]
    pub(super) fn set_record<R: 'static>(self, record: &R) {
        assert!(is_record_type::<R>(), "frames carry one type of record");
        // SAFETY: the frame is ours; our callers keep the record until it is popped.
        unsafe {
            (*self.raw()).isProcCallFrame |= HAS_RECORD;
            (*self.raw()).clientData = ptr::from_ref(record).cast_mut().cast();
        }
    }
}

impl Interp {
    /// The frame whose variables are in view.
    #[inline]
    pub(super) fn frame(self) -> Frame {
        // SAFETY: there is always the root frame.
        FrameRef(unsafe { NonNull::new_unchecked((*self.inner()).varFramePtr) }, PhantomData)
    }

    /// The frame pushed last, which differs from [`Interp::frame`] under `uplevel` and ghosts.
    #[inline]
    pub(super) fn top_frame(self) -> Frame {
        // SAFETY: there is always the root frame.
        FrameRef(unsafe { NonNull::new_unchecked((*self.inner()).framePtr) }, PhantomData)
    }

    /// Brings the variables of `frame` into view, and returns the frame that had its own there.
    pub(super) fn view(self, frame: FrameRef) -> Frame {
        let before = self.frame();
        // SAFETY: `frame` is on the stack, as for `uplevel`.
        unsafe { (*self.inner()).varFramePtr = frame.raw() };
        before
    }

    /// Shows `look` the stack. Whatever it calls can pop only frames that it has pushed.
    #[inline]
    pub fn with_stack<T>(self, look: impl for<'f> FnOnce(Stack<'f>) -> T) -> T {
        look(Stack { top: self.top_frame(), in_view: self.frame() })
    }

    /// As `namespace current`.
    #[inline]
    pub fn current_namespace(self) -> Namespace {
        self.frame().namespace()
    }

    /// Runs `work` with the variables of `frame` in view.
    pub fn at_level<T>(self, frame: FrameRef, work: impl FnOnce() -> T) -> T {
        let _restore = scopeguard::guard(self.view(frame), |before| _ = self.view(before));
        self.to_the_end(work)
    }
}

impl<'c> Nr<'c> {
    /// Shows `schedule` the stack, whose frames outlast all that it schedules.
    #[inline]
    pub fn with_stack<T>(
        self,
        schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, Stack<'d>) -> T,
    ) -> T {
        schedule(self, Stack { top: self.interp.top_frame(), in_view: self.interp.frame() })
    }

    /// Brings the variables of `frame` into view for what is scheduled from now on.
    pub fn enter_level(self, frame: FrameRef<'c>) {
        let before = self.interp.view(frame);
        self.then(move |nr, result| {
            nr.interp.view(before);
            result
        });
    }
}

//! Call frames. Ours carry a record of the caller's choice as their client data.

use super::engine::pop_ghost;
use super::sys::{self, CallFrame, private};
use super::{Code, Interp, Namespace, Nr, Obj, Res};
use std::any::TypeId;
use std::ffi::c_int;
use std::ptr::{self, NonNull};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Our bits in `isProcCallFrame`, clear of those of Tcl and nsf.
const HAS_RECORD: c_int = 0x100_0000;
const GHOST: c_int = 0x200_0000;

/// A frame has no room to say what type its record has, so all have that of the first.
#[inline(always)]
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

/// A frame on the stack, used only while the call that pushed it is in progress. Outside this
/// layer, [`super::FrameRef`] sees to that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Frame(NonNull<CallFrame>);

impl Frame {
    #[inline]
    pub(super) fn raw(self) -> *mut CallFrame {
        self.0.as_ptr()
    }

    #[inline]
    fn get(&self) -> &CallFrame {
        // SAFETY: the frame is on the stack; callers only copy fields out.
        unsafe { self.0.as_ref() }
    }

    /// # Safety
    /// The frame is not popped during `'f`.
    #[inline(always)]
    pub(super) unsafe fn record<'f, R: 'static>(self) -> Option<&'f R> {
        let frame = self.get();
        // SAFETY: the bit is set only together with a record of that type, which outlives the frame.
        (frame.isProcCallFrame & HAS_RECORD != 0 && is_record_type::<R>())
            .then(|| unsafe { &*frame.clientData.cast() })
    }

    /// # Safety
    /// The frame is not popped during `'f`.
    #[inline]
    pub(super) unsafe fn words<'f>(self) -> &'f [Obj] {
        // SAFETY: the caller of the frame keeps its words.
        unsafe { Obj::slice(self.get().objv, self.get().objc) }
    }

    /// The frame below on the stack.
    #[inline]
    pub fn below(self) -> Option<Frame> {
        NonNull::new(self.get().callerPtr).map(Frame)
    }

    /// The frame whose variables were in view when this one was pushed.
    #[inline]
    pub fn caller(self) -> Option<Frame> {
        NonNull::new(self.get().callerVarPtr).map(Frame)
    }

    /// A ghost holds a record but is no level: its caller's variables stay in view.
    #[inline]
    pub fn is_ghost(self) -> bool {
        self.get().isProcCallFrame & GHOST != 0
    }

    /// The frame whose variables are in view while this one runs.
    pub fn visible(self) -> Frame {
        self.caller().filter(|_| self.is_ghost()).unwrap_or(self)
    }

    pub fn has_locals(self) -> bool {
        self.get().isProcCallFrame & sys::FRAME_IS_PROC != 0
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
        Frame(unsafe { NonNull::new_unchecked((*self.inner()).varFramePtr) })
    }

    /// The frame pushed last, which differs from [`Interp::frame`] under `uplevel` and ghosts.
    #[inline]
    pub(super) fn top_frame(self) -> Frame {
        // SAFETY: there is always the root frame.
        Frame(unsafe { NonNull::new_unchecked((*self.inner()).framePtr) })
    }

    pub(super) fn view(self, frame: Frame) -> Frame {
        let before = self.frame();
        // SAFETY: `frame` is on the stack, as for `uplevel`.
        unsafe { (*self.inner()).varFramePtr = frame.raw() };
        before
    }

    /// The frame that `word` denotes for `uplevel`, or `None` if the word is no level.
    pub(super) fn parse_level(self, word: &Obj) -> Res<Option<Frame>> {
        if !word.bytes().first().is_some_and(|first| *first == b'#' || first.is_ascii_digit()) {
            return Ok(None);
        }
        let mut frame = ptr::null_mut();
        // SAFETY: both are live; Tcl fills `frame` unless it fails.
        match unsafe { private!(tclObjGetFrame(self.raw(), word.raw(), &mut frame)) } {
            -1 => Err(Code::ERROR),
            _ => Ok(NonNull::new(frame).map(Frame)),
        }
    }

    #[inline(always)]
    fn push_ghost<R: 'static>(self, record: &R, words: &[Obj]) -> Ghost {
        // SAFETY: the global namespace is never freed, and `Ghost` pops the frame.
        let frame = unsafe {
            let global = (*self.inner()).globalNsPtr;
            let frame = self.push_frame(global, GHOST);
            // Counted as a user, the ghost would have to finish a `namespace delete ::`.
            (*global).activationCount -= 1;
            frame
        };
        frame.set_words(words);
        frame.set_record(record);
        self.view(frame.visible());
        Ghost(self, frame)
    }

    /// Runs `work` as the call that `record` describes, without a level of its own.
    pub fn with_ghost<R: 'static, T>(
        self,
        record: &R,
        words: &[Obj],
        work: impl FnOnce() -> T,
    ) -> T {
        let _ghost = self.push_ghost(record, words);
        work()
    }
}

struct Ghost(Interp, Frame);

impl Drop for Ghost {
    #[inline]
    fn drop(&mut self) {
        self.0.forget_rewriting();
        // SAFETY: the ghost is the top frame again.
        unsafe { pop_ghost(self.0, self.1) }
    }
}

impl<'c> Nr<'c> {
    /// Like [`Nr::holding_then`], with a ghost that carries `record`.
    #[inline(always)]
    pub fn with_ghost<R: 'static, T>(
        self,
        (record, words): (R, &'c [Obj]),
        schedule: impl for<'d> FnOnce(super::nre::Scheduler<'d, 'c>, &'d R) -> T,
        finish: impl FnOnce(R, Res) -> Res + 'c,
    ) -> T {
        schedule(self, self.enter_ghost(record, words, finish))
    }

    /// Like [`Interp::with_ghost`], for what is scheduled from now on. Then `finish`, which must
    /// capture nothing, gets the record.
    #[inline(always)]
    pub fn enter_ghost<R: 'static>(
        self,
        record: R,
        words: &'c [Obj],
        finish: impl FnOnce(R, Res) -> Res + 'c,
    ) -> &'c R {
        let record = self.hold_then(record, move |record, nr, result| {
            drop(Ghost(nr.interp, nr.interp.top_frame()));
            finish(record, result)
        });
        std::mem::forget(self.interp.push_ghost(record, words));
        record
    }
}

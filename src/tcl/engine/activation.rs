//! Entering and leaving a procedure's frame.

use super::QuickCall;
use super::callbacks::Callback;
use super::frames::pop_procedure;
use crate::tcl::frame::Frame;
use crate::tcl::procedure::Logger;
use crate::tcl::shortcut::Opening;
use crate::tcl::sys::{self, ClientData, Tcl_Interp, private};
use crate::tcl::{
    Code, FrameRef, Interp, Nr, Obj, Proc, Res, ShortcutArray, Vars, catch_panic, text,
};
use std::ffi::c_int;

/// What a procedure is entered with.
pub trait Activation: Sized + 'static {
    fn shortcut_array(&self) -> &ShortcutArray;
    /// Shows `link` the instance variables, if there can be any.
    fn with_fields(&self, link: impl FnOnce(Vars));
    /// The procedure that was entered.
    fn procedure(&self) -> Option<&Proc>;
    /// An error leaves the body whose frame is on top, from that line of it or by `return`.
    fn failed(interp: Interp, line: Option<usize>);
    /// An error has kept the body from getting a frame.
    fn refused(&self, words: &[Obj]);
    /// Ends the call, whose frame has been popped.
    fn finish(self, result: Res) -> Res;
}

/// A frame whose body is scheduled but has not begun. It is only ever lent to a closure.
pub struct Entered<'p> {
    frame: Frame,
    /// Those of the frame's bytecode, though the procedure may be compiled anew meanwhile.
    places: &'p [u32],
    opening: Option<Opening>,
}

impl Proc {
    /// `TclNRInterpProc`: pushes a frame and schedules the body. Tcl binds the first `bound` words,
    /// of which the first is the name; `info level` shows them all.
    ///
    /// `leave` takes the place of the callback with which Tcl would leave the procedure, and must keep
    /// that alive. The place for its data comes with the frame.
    #[inline(always)]
    fn push(
        &self,
        interp: Interp,
        (words, bound): (&[Obj], usize),
        leave: Callback,
    ) -> Res<(Frame, *mut ClientData)> {
        let namespace = self.home().usable(interp);
        // SAFETY: the bytecode is current, as `TclPushProcCallFrame` ensures, and compiling forgets
        // the quick call. `leave` pops the frame.
        unsafe {
            let code = self.prepare(interp, namespace, &words[0])?;
            let (frame, data) = match &*self.quick_call.get() {
                Some(quick_call) if quick_call.suits(interp, bound - 1) => {
                    quick_call.start(interp, (self.raw(), code), &words[1..bound], leave)
                }
                _ => self.start_by_tcl(interp, code, &words[..bound], leave)?,
            };
            frame.set_words(words);
            Ok((frame, data))
        }
    }

    /// # Safety
    /// `code` is the current bytecode.
    #[inline(never)]
    unsafe fn start_by_tcl(
        &self,
        interp: Interp,
        code: *mut sys::ByteCode,
        words: &[Obj],
        leave: Callback,
    ) -> Res<(Frame, *mut ClientData)> {
        // SAFETY: Tcl pushes the callback that leaves and the one that starts the bytecode, as was
        // checked at load. It also counts a reference to the procedure, which we give back.
        unsafe {
            let frame = interp.push_frame((*code).nsPtr, sys::FRAME_IS_PROC);
            (*frame.raw()).procPtr = self.raw();
            frame.set_words(words);
            let (name, log) = (words[0].raw(), Some(self.log));
            Code::check(private!(tclNRInterpProcCore(interp.raw(), name, 1, log)))?;
            *self.quick_call.get() = QuickCall::of(self.raw(), code);
            let node = (*interp.top_callback()).nextPtr;
            (*self.raw()).refCount -= 1;
            (*node).procPtr = Some(leave);
            Ok((frame, (&raw mut (*node).data).cast()))
        }
    }

    /// Like [`Proc::push`], for a procedure that the caller keeps until the work is done. `leave`
    /// gets a [`Logger`].
    #[inline]
    fn push_borrowed(&self, interp: Interp, words: (&[Obj], usize), leave: Callback) -> Res<Frame> {
        let (frame, data) = self.push(interp, words, leave)?;
        // SAFETY: the callback has room for a function.
        unsafe { data.cast::<Logger>().write(self.log) };
        Ok(frame)
    }

    #[inline]
    fn entered(&self, frame: Frame) -> Entered<'_> {
        // SAFETY: the procedure keeps all places that it ever had.
        Entered { frame, places: unsafe { &*self.places.get() }, opening: self.opening.get() }
    }

    /// Gives a frame that has just been pushed its record, and links its shortcut array and its fields.
    #[inline(always)]
    fn attach_record(&self, frame: Frame, record: &impl Activation) {
        frame.set_record(record);
        // SAFETY: the place was found for this bytecode, and the local is still unset.
        unsafe {
            let locals = (*frame.raw()).compiledLocals;
            if let Some(place) = self.shortcut_array.get() {
                record.shortcut_array().link(locals.add(place as usize));
            }
            if !(&*self.fields.get()).is_empty() {
                self.link_fields(frame, record);
            }
        }
    }

    #[inline(never)]
    fn link_fields(&self, frame: Frame, record: &impl Activation) {
        // SAFETY: only compiling changes the fields, and linking runs no script.
        let fields = unsafe { &*self.fields.get() };
        record.with_fields(|vars| fields.iter().for_each(|field| field.link(vars, frame)));
    }

    /// Runs a procedure that is no method. Tcl binds all the words, and the formal arguments at the
    /// places `absent` then lose their values.
    #[inline]
    pub fn enter_as_proc<'c>(&'c self, nr: Nr<'c>, words: &'c [Obj], absent: &[usize]) -> Res {
        nr.interp.forget_rewriting();
        let frame = self.push_borrowed(nr.interp, (words, words.len()), leave::<Logger>)?;
        // SAFETY: the place is checked, and an argument begins as a plain scalar.
        unsafe {
            for &place in absent.iter().filter(|&&place| place < (*self.raw()).numArgs as usize) {
                let local = (*frame.raw()).compiledLocals.add(place);
                *(&raw mut (*local).value.objPtr).cast::<Option<Obj>>() = None;
            }
        }
        Ok(())
    }

    /// Runs the procedure under a record that the caller keeps, or without one.
    #[inline]
    pub fn enter_under<'c>(
        &'c self,
        nr: Nr<'c>,
        record: Option<&'c impl Activation>,
        (words, bound): (&'c [Obj], usize),
        start: impl FnOnce(&Entered),
    ) -> Res {
        self.push_under(nr.interp, record, words, bound).map(|entered| start(&entered))
    }

    fn push_under<R: Activation>(
        &self,
        interp: Interp,
        record: Option<&R>,
        words: &[Obj],
        bound: usize,
    ) -> Res<Entered<'_>> {
        let Some(record) = record else {
            let twin = self.twin(interp)?;
            let frame = twin.push_borrowed(interp, (words, bound), leave::<Logger>)?;
            // Only now: the error for wrong arguments names the proc as an ensemble has it.
            interp.forget_rewriting();
            return Ok(twin.entered(frame));
        };
        interp.forget_rewriting();
        let pushed = self.push_borrowed(interp, (words, bound), leave::<Under<R>>);
        let frame = pushed.inspect_err(|_| record.refused(words))?;
        self.attach_record(frame, record);
        Ok(self.entered(frame))
    }

    /// Runs the procedure of `record`, which is handed to [`Activation::finish`] at the end.
    ///
    /// The record lives in the callback that leaves the procedure, and keeps that alive.
    #[inline(always)]
    pub fn enter<'c, R: Activation>(
        &self,
        nr: Nr<'c>,
        record: impl FnOnce() -> R,
        (words, bound): (&'c [Obj], usize),
        start: impl FnOnce(&Entered),
    ) -> Res {
        const { assert!(size_of::<R>() <= size_of::<[ClientData; 4]>()) };
        nr.interp.forget_rewriting();
        let (frame, data) = match self.push(nr.interp, (words, bound), leave::<R>) {
            Ok(pushed) => pushed,
            Err(code) => return refuse(record(), words, code),
        };
        // SAFETY: the record fits, and stays in place until the callback runs.
        unsafe {
            let place = data.cast::<R>();
            place.write(record());
            self.attach_record(frame, &*place);
        }
        start(&self.entered(frame));
        Ok(())
    }
}

#[cold]
fn refuse(record: impl Activation, words: &[Obj], code: Code) -> Res {
    record.refused(words);
    record.finish(Err(code)).and(Err(code))
}

/// What the callback that leaves a procedure holds.
trait Ending: Sized {
    fn logger(&self) -> Option<Logger>;

    fn failed(_: Interp, _line: Option<usize>) {}

    fn end(self, result: Res) -> Res {
        result
    }
}

/// For a frame whose record the caller keeps.
#[repr(transparent)]
struct Under<R>(Logger, std::marker::PhantomData<R>);

impl<R: Activation> Ending for Under<R> {
    fn logger(&self) -> Option<Logger> {
        Some(self.0)
    }

    fn failed(interp: Interp, line: Option<usize>) {
        <R as Activation>::failed(interp, line);
    }
}

impl Ending for Logger {
    fn logger(&self) -> Option<Logger> {
        Some(*self)
    }
}

impl<R: Activation> Ending for R {
    fn logger(&self) -> Option<Logger> {
        Some(self.procedure()?.log)
    }

    fn failed(interp: Interp, line: Option<usize>) {
        <R as Activation>::failed(interp, line);
    }

    #[inline]
    fn end(self, result: Res) -> Res {
        self.finish(result)
    }
}

/// Tcl's `InterpProcNR2`, followed by the end of the record, if there is one.
unsafe extern "C" fn leave<E: Ending>(
    data: *mut ClientData,
    interp: *mut Tcl_Interp,
    code: c_int,
) -> c_int {
    // SAFETY: whoever pushed the frame stored an `E`, and the frame is on top.
    unsafe {
        let (interp, ending) = (Interp::from_raw(interp), data.cast::<E>());
        catch_panic(interp, || {
            let code = if code == sys::TCL_OK { code } else { translate(interp, &*ending, code) };
            pop_procedure(interp);
            ending.read().end(Code::check(code))
        })
    }
}

/// The part of `InterpProcNR2` that deals with an exceptional code of the body.
///
/// # Safety
/// The procedure's frame is on top.
#[inline(never)]
unsafe fn translate<E: Ending>(interp: Interp, ending: &E, code: c_int) -> c_int {
    // SAFETY: the caller's promise.
    unsafe {
        match code {
            sys::TCL_RETURN => {
                let code = private!(tclUpdateReturnInfo(interp.inner()));
                if code == sys::TCL_ERROR {
                    E::failed(interp, None);
                }
                return code;
            }
            sys::TCL_BREAK | sys::TCL_CONTINUE => {
                let command = if code == sys::TCL_BREAK { "break" } else { "continue" };
                interp.fail_with(
                    &Obj::new("TCL RESULT UNEXPECTED"),
                    &text!["invoked \"", command, "\" outside of a loop"],
                );
            }
            sys::TCL_ERROR => {}
            _ => return code,
        }
        let line =
            (code == sys::TCL_ERROR && interp.has_logged_command()).then(|| interp.error_line());
        if let Some(log) = ending.logger() {
            log(interp.raw(), interp.top_frame().words()[0].raw());
        }
        E::failed(interp, line);
        sys::TCL_ERROR
    }
}

impl Entered<'_> {
    /// Sets one of the inputs given to [`Proc::new`].
    #[inline]
    pub fn set(&self, input: usize, value: &Obj) {
        // SAFETY: without flags the local is a plain scalar.
        unsafe {
            let local = self.local(input);
            if (*local).flags == 0 {
                *(&raw mut (*local).value.objPtr).cast::<Option<Obj>>() = Some(value.clone());
            }
        }
    }

    /// Whether the input has a value, from [`Entered::set`] or as a formal argument.
    pub fn is_set(&self, input: usize) -> bool {
        // SAFETY: the local is in the frame.
        unsafe { !(*self.local(input)).value.objPtr.is_null() }
    }

    #[inline]
    fn local(&self, input: usize) -> *mut sys::Var {
        // SAFETY: the place was found for this bytecode.
        unsafe { (*self.frame.raw()).compiledLocals.add(self.places[input] as usize) }
    }

    /// Tries the shortcut that the body begins with, if any. All inputs must have been set.
    #[inline]
    pub fn open(&self, interp: Interp) {
        // SAFETY: it was found in the frame's bytecode.
        self.opening.inspect(|opening| unsafe { opening.attempt(self.frame, interp) });
    }

    pub fn frame(&self) -> FrameRef<'_> {
        self.frame
    }
}

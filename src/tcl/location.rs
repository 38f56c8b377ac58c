//! Where in a file a definition stands, and for `info frame` a command to begin at.

use super::interp::swallow_panic;
use super::running::Running;
use super::sys::{self, CmdFrame, Size, look_up, private, public};
use super::{Code, Interp, Nr, Obj, Res};
use std::rc::Rc;

/// How many running commands, and how many frames, may lie between a definition and its text.
const DEEPEST: usize = 6;

/// Finding a command takes time in proportion to the length of its script. In a longer one than
/// this, only definitions with a body are looked for.
const MOST_COMMANDS: Size = 4096;

pub struct Location {
    pub file: Obj,
    /// Where the defining command begins.
    pub line: u32,
    /// Where the body begins, if that is written out in the command.
    pub body_line: Option<u32>,
}

impl Location {
    /// The place of the running command, or of the one that has called the library's procedure or the
    /// list that it is in. If procedures have passed `body` on, it is that of the command which has
    /// it as a literal word.
    pub fn of_definition(interp: Interp, body: Option<&Obj>) -> Option<Rc<Location>> {
        let is_passed_on = || {
            let words =
                interp.top_frame().downwards().take(DEEPEST).flat_map(|frame| frame.words());
            body.is_some_and(|body| words.into_iter().any(|word| word.same(body)))
        };
        let (longest, mut innermost) =
            (if body.is_some() { Size::MAX } else { MOST_COMMANDS }, None);
        // SAFETY: the frames of running commands form a list, and outlast this function.
        unsafe {
            for frame in sys::nodes((*interp.inner()).cmdFramePtr, |it| (*it).nextPtr).take(DEEPEST)
            {
                let Some(command) = Running::of(interp, frame, longest, DEEPEST) else {
                    if is_only_passing(&*frame) { continue } else { break }
                };
                let body_line = body.and_then(|body| command.line_of_literal(body.bytes()));
                let found = Location { line: command.first_line()?, file: command.file, body_line };
                if body_line.is_some() || innermost.is_none() && !is_passed_on() {
                    return Some(Rc::new(found));
                }
                innermost.get_or_insert(found);
            }
        }
        innermost.map(Rc::new)
    }

    /// What `proc` has noted.
    pub(super) fn of_procedure(interp: Interp, procedure: *mut sys::Proc) -> Option<Location> {
        // SAFETY: the table maps procedures to frames with a file and one line.
        unsafe {
            let frame = look_up::<CmdFrame>((*interp.inner()).linePBodyPtr, procedure.cast())?;
            let line = u32::try_from(*(*frame).line).ok()?;
            Some(Location {
                file: Obj::retain((*frame).data.eval.path),
                line,
                body_line: Some(line),
            })
        }
    }

    /// The frame of a command in the file, with one word on the line at `line`. It borrows both.
    fn frame(&self, line: *mut Size) -> CmdFrame {
        // SAFETY: the structure consists of numbers and pointers.
        let empty = unsafe { std::mem::zeroed() };
        let mut frame =
            CmdFrame { type_: sys::TCL_LOCATION_SOURCE, level: -1, line, nline: 1, ..empty };
        frame.data.eval.path = self.file.raw();
        frame
    }

    /// # Safety
    /// `procedure` is live and has no location yet.
    pub(super) unsafe fn assign_to(&self, interp: Interp, procedure: *mut sys::Proc) {
        // SAFETY: the steps are those of `proc`; Tcl frees the frame with the procedure.
        unsafe {
            let table = (*interp.inner()).linePBodyPtr;
            let Some((create, first)) = (*table).createProc.zip(self.body_line) else { return };
            let line = public!(tcl_Alloc(size_of::<Size>() as _)).cast::<Size>();
            line.write(first as Size);
            let frame = public!(tcl_Alloc(size_of::<CmdFrame>() as _)).cast::<CmdFrame>();
            frame.write(self.frame(line));
            std::mem::forget(self.file.clone());
            (*create(table, procedure.cast(), &mut 0)).clientData = frame.cast();
        }
    }
}

impl Nr<'_> {
    /// Like [`Nr::eval`], for a script that may define methods, which then know their lines. Unless it
    /// `surely` does, one that is compiled already keeps those that it has: equal scripts are one value.
    #[inline]
    pub fn eval_definitions(self, script: &Obj, surely: bool) -> Res {
        let may_define =
            || !script.has_type(c"bytecode") && !script.is_list() && script.bytes().contains(&b'{');
        if surely || may_define() { self.eval_in_place(script) } else { self.eval(script) }
    }

    #[inline(never)]
    fn eval_in_place(self, script: &Obj) -> Res {
        let location =
            (!script.is_list()).then(|| Location::of_definition(self.interp, Some(script)));
        let location = location.flatten();
        let Some((location, line)) = location.as_ref().and_then(|it| Some((it, it.body_line?)))
        else {
            return self.eval(script);
        };
        self.boundary()?;
        let mut line = line as Size;
        let invoker = location.frame(&mut line);
        // SAFETY: the script is held until it is done. Tcl reads the frame only while it compiles.
        Code::check(self.holding(script.clone(), |_, script| unsafe {
            private!(tclNREvalObjEx(self.interp.raw(), script.raw(), 0, &invoker, 0))
        }))
    }
}

impl Interp {
    /// Runs `work` under an empty command if none is running. Without one, `info frame` crashes in
    /// a coroutine that is resumed directly, as one that serves as a method is.
    pub(super) fn under_some_command(self, work: impl FnOnce()) {
        // SAFETY: the interpreter is live.
        if unsafe { (*self.inner()).cmdFramePtr.is_null() } {
            self.under_empty_command(|| swallow_panic(work));
        } else {
            swallow_panic(work);
        }
    }

    /// Runs `work` under a command that is in no file, so that no body is looked for in its text.
    pub fn under_empty_command<T>(self, work: impl FnOnce() -> T) -> T {
        let text = Obj::new("");
        // SAFETY: the frame is like that of a list which Tcl evaluates, and outlives its use.
        unsafe {
            let top = &raw mut (*self.inner()).cmdFramePtr;
            let mut frame = CmdFrame {
                type_: sys::TCL_LOCATION_EVAL,
                level: (*top).as_ref().map_or(1, |outer| outer.level + 1),
                nextPtr: *top,
                cmdObj: text.raw(),
                ..std::mem::zeroed()
            };
            let _restore = scopeguard::guard(top.replace(&raw mut frame), |outer| *top = outer);
            self.to_the_end(work)
        }
    }
}

/// Whether a command that is in no file is a list, or part of a procedure.
///
/// # Safety
/// The command is running.
unsafe fn is_only_passing(frame: &CmdFrame) -> bool {
    // SAFETY: the caller's promise; the type tells which fields are set.
    unsafe {
        match frame.type_ {
            sys::TCL_LOCATION_EVAL => Obj::try_retain(frame.cmdObj).is_some_and(|it| it.is_list()),
            sys::TCL_LOCATION_BC => {
                let procedure = (*frame.data.tebc.codePtr.cast::<sys::ByteCode>()).procPtr;
                !procedure.is_null()
                    && (*frame.framePtr).isProcCallFrame & sys::FRAME_IS_LAMBDA == 0
            }
            _ => false,
        }
    }
}

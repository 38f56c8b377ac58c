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
    /// The place of the running command, or, if procedures have passed `body` on, of the one that has
    /// it as a literal word. Without a body, it is that of the innermost command in a file.
    pub fn of_definition(interp: Interp, body: Option<&Obj>) -> Option<Rc<Location>> {
        let is_passed_on = |body: &Obj| {
            let mut frames = interp.top_frame().downwards().take(DEEPEST);
            frames.any(|frame| frame.words().iter().any(|word| word.same(body)))
        };
        // SAFETY: the frames of running commands form a list.
        let frames = unsafe {
            let all = sys::nodes((*interp.inner()).cmdFramePtr, |frame| (*frame).nextPtr);
            all.take(DEEPEST).take_while(|&frame| !is_empty_command(&*frame))
        };
        let longest = if body.is_some() { Size::MAX } else { MOST_COMMANDS };
        // SAFETY: as above. The commands run for longer than this function does.
        let mut found =
            frames.map(|at| unsafe { Running::of(interp, at, longest, DEEPEST) }).map(|command| {
                let command = command?;
                let body_line = body.and_then(|body| command.line_of_literal(body.bytes()));
                Some(Location { line: command.first_line()?, file: command.file, body_line })
            });
        let Some(body) = body else { return found.flatten().next().map(Rc::new) };
        let (innermost, has_body) = (found.next()?, |one: &Location| one.body_line.is_some());
        let is_further_out = !innermost.as_ref().is_some_and(has_body) && is_passed_on(body);
        is_further_out.then(|| found.flatten().find(has_body)).flatten().or(innermost).map(Rc::new)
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
    /// Like [`Nr::eval`], for a script that may define methods, which then know their lines. One that
    /// is compiled already keeps those that it has, unless it is `for_class`: equal scripts are one value.
    #[inline]
    pub fn eval_definitions(self, script: &Obj, for_class: bool) -> Res {
        let is_new = || !script.has_type(c"bytecode") && !script.is_list();
        if for_class || is_new() { self.eval_in_place(script) } else { self.eval(script) }
    }

    #[inline(never)]
    fn eval_in_place(self, script: &Obj) -> Res {
        let may_define = !script.is_list() && script.bytes().contains(&b'{');
        let location = may_define.then(|| Location::of_definition(self.interp, Some(script)));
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

/// Whether it is that of [`Interp::under_empty_command`].
fn is_empty_command(frame: &CmdFrame) -> bool {
    // SAFETY: the field is null or a live value.
    frame.type_ == sys::TCL_LOCATION_EVAL
        && unsafe { frame.cmdObj.as_ref() }
            .is_some_and(|text| !text.bytes.is_null() && text.length == 0)
}

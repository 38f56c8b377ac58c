//! What `info frame` needs: where in a file a procedure's body stands, and a command to begin at.

use super::interp::swallow_panic;
use super::sys::{self, CmdFrame, Size, look_up, private, public};
use super::{Interp, Obj};
use std::ffi::c_int;

pub(super) struct Location {
    file: Obj,
    line: Size,
}

impl Location {
    /// The place of `body`, if it is a literal word of the running command, and that is in a file.
    pub(super) fn of_word(interp: Interp, body: &Obj) -> Option<Location> {
        // SAFETY: as in `proc`. A copy of a frame of bytecode gets a reference to the file's name
        // when it is resolved, and the text and lines of a running command stay in place.
        unsafe {
            let mut frame = *(*interp.inner()).cmdFramePtr.as_ref()?;
            let file = match frame.type_ {
                sys::TCL_LOCATION_SOURCE => Obj::retain(frame.data.eval.path),
                sys::TCL_LOCATION_BC if is_from_file(interp, &frame) => {
                    private!(tclGetSrcInfoForPc(&mut frame));
                    let resolved = frame.type_ == sys::TCL_LOCATION_SOURCE;
                    resolved.then(|| (&raw const frame.data.eval.path).cast::<Obj>().read())?
                }
                _ => return None,
            };
            if frame.line.is_null() || frame.cmd.is_null() {
                return None;
            }
            let text = std::slice::from_raw_parts(frame.cmd.cast(), frame.len as usize);
            let lines = std::slice::from_raw_parts(frame.line, frame.nline as usize);
            // Tcl gives a computed word no line. Mostly that is the body, and parsing would be in vain.
            if lines.last()? < &0 && !contains(text, body.bytes()) {
                return None;
            }
            let line = *lines.get(find_word(text, lines.len(), body.bytes())?)?;
            (line >= 0).then_some(Location { file, line })
        }
    }

    /// What was given to [`Location::assign_to`].
    pub(super) fn of_procedure(interp: Interp, procedure: *mut sys::Proc) -> Option<Location> {
        // SAFETY: the table maps procedures to frames with a file and one line.
        unsafe {
            let frame = look_up::<CmdFrame>((*interp.inner()).linePBodyPtr, procedure.cast())?;
            Some(Location { file: Obj::retain((*frame).data.eval.path), line: *(*frame).line })
        }
    }

    /// # Safety
    /// `procedure` is live and has no location yet.
    pub(super) unsafe fn assign_to(self, interp: Interp, procedure: *mut sys::Proc) {
        // SAFETY: the steps are those of `proc`; Tcl frees the frame with the procedure.
        unsafe {
            let table = (*interp.inner()).linePBodyPtr;
            let Some(create) = (*table).createProc else { return };
            let line = public!(tcl_Alloc(size_of::<Size>() as _)).cast::<Size>();
            line.write(self.line);
            let frame = public!(tcl_Alloc(size_of::<CmdFrame>() as _)).cast::<CmdFrame>();
            let type_ = sys::TCL_LOCATION_SOURCE;
            frame.write(CmdFrame { type_, level: -1, line, nline: 1, ..std::mem::zeroed() });
            (&raw mut (*frame).data.eval.path).cast::<Obj>().write(self.file);
            (*create(table, procedure.cast(), &mut 0)).clientData = frame.cast();
        }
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

/// Asked first, since resolving a frame takes time in proportion to the size of its script.
///
/// # Safety
/// `frame` runs bytecode.
unsafe fn is_from_file(interp: Interp, frame: &CmdFrame) -> bool {
    // SAFETY: the caller's promise; the table maps bytecode to the lines of its commands.
    unsafe {
        let lines = look_up::<sys::ExtCmdLoc>((*interp.inner()).lineBCPtr, frame.data.tebc.codePtr);
        !frame.data.tebc.pc.is_null()
            && lines.is_some_and(|lines| (*lines).type_ == sys::TCL_LOCATION_SOURCE)
    }
}

/// `part` is mostly the longer one, which ends the search at once.
fn contains(text: &[u8], part: &[u8]) -> bool {
    let Some(first) = part.first() else { return true };
    text.windows(part.len()).any(|window| window[0] == *first && window == part)
}

/// The place of the last word that is `wanted` literally, in a command of `count` words.
fn find_word(command: &[u8], count: usize, wanted: &[u8]) -> Option<usize> {
    let unclosed = command.trim_ascii_end().strip_suffix(b"}");
    if unclosed.and_then(|text| text.strip_suffix(wanted)).is_some_and(|text| text.ends_with(b"{"))
    {
        return count.checked_sub(1);
    }
    // SAFETY: the tokens point into `command`, and a word's parts follow it.
    unsafe {
        let mut parse = std::mem::MaybeUninit::<sys::Tcl_Parse>::uninit();
        let (parse, text, length) =
            (parse.as_mut_ptr(), command.as_ptr(), sys::size(command.len()));
        if public!(tcl_ParseCommand(std::ptr::null_mut(), text.cast(), length, 0, parse)) != 0 {
            return None;
        }
        let (mut word, mut found) = ((*parse).tokenPtr, None);
        for place in 0..(*parse).numWords as usize {
            let parts = std::slice::from_raw_parts(word.add(1), (*word).numComponents as usize);
            if spell(parts, wanted) {
                found = Some(place);
            }
            word = word.add(1 + parts.len());
        }
        let same_words = (*parse).numWords as usize == count;
        public!(tcl_FreeParse(parse));
        found.filter(|_| same_words)
    }
}

/// Whether the parts of a word give `wanted` without any variable or command.
///
/// # Safety
/// The text that the tokens point into is live.
unsafe fn spell(parts: &[sys::Tcl_Token], wanted: &[u8]) -> bool {
    let rest = parts.iter().try_fold(wanted, |rest, part| {
        let mut character = [0u8; 8];
        // SAFETY: the caller's promise; a backslash sequence gives at most one character.
        rest.strip_prefix(unsafe {
            match part.type_ as c_int {
                sys::TCL_TOKEN_TEXT => {
                    std::slice::from_raw_parts(part.start.cast(), part.size as _)
                }
                sys::TCL_TOKEN_BS => {
                    let place = character.as_mut_ptr().cast();
                    let length = public!(tcl_UtfBackslash(part.start, std::ptr::null_mut(), place));
                    &character[..length as usize]
                }
                _ => return None,
            }
        })
    });
    rest.is_some_and(<[u8]>::is_empty)
}

//! Where in its file a running command stands, and each of its literal words.

use super::sys::{self, CmdFrame, Size, look_up, private, public};
use super::{Interp, Obj};
use std::ffi::c_int;

pub(super) struct Running<'c> {
    pub file: Obj,
    text: &'c [u8],
    /// One for each word; negative for a computed one.
    lines: &'c [Size],
    /// What turns those into the lines of the file.
    shift: Size,
}

impl<'c> Running<'c> {
    /// `None` if it is in no file, or in a script of more than `longest` commands.
    ///
    /// Tcl forgets the file of a script's remaining commands when it has to compile them anew, as after
    /// `package require nx`. Such a script is looked for in up to `depth` commands further out.
    ///
    /// # Safety
    /// `frame` is null or that of a command which runs for `'c`.
    pub unsafe fn of(
        interp: Interp,
        frame: *mut CmdFrame,
        longest: Size,
        depth: usize,
    ) -> Option<Running<'c>> {
        // SAFETY: as in `proc`. A copy of a frame of bytecode gets a reference to the file's name
        // when it is resolved, and the text and lines of a running command stay in place.
        unsafe {
            let mut frame = *frame.as_ref()?;
            let (file, shift) = match frame.type_ {
                sys::TCL_LOCATION_SOURCE => (Obj::retain(frame.data.eval.path), 0),
                sys::TCL_LOCATION_BC if !frame.data.tebc.pc.is_null() => {
                    let code = frame.data.tebc.codePtr;
                    let table = look_up::<sys::ExtCmdLoc>((*interp.inner()).lineBCPtr, code)?;
                    let code = &*code.cast::<sys::ByteCode>();
                    ((*table).nuloc <= longest).then_some(())?;
                    let outer = match (*table).type_ {
                        sys::TCL_LOCATION_SOURCE => None,
                        _ if !code.procPtr.is_null() => return None,
                        _ => {
                            let outer =
                                Running::of(interp, frame.nextPtr, longest, depth.checked_sub(1)?)?;
                            let script = std::slice::from_raw_parts(
                                code.source.cast(),
                                code.numSrcBytes as _,
                            );
                            Some((
                                outer.line_of_script(script)? as Size - (*table).start,
                                outer.file,
                            ))
                        }
                    };
                    private!(tclGetSrcInfoForPc(&mut frame));
                    match (frame.type_, outer) {
                        (sys::TCL_LOCATION_SOURCE, _) => {
                            ((&raw const frame.data.eval.path).cast::<Obj>().read(), 0)
                        }
                        (_, outer) => outer.map(|(shift, file)| (file, shift))?,
                    }
                }
                _ => return None,
            };
            (!frame.line.is_null() && !frame.cmd.is_null()).then(|| Running {
                text: std::slice::from_raw_parts(frame.cmd.cast(), frame.len as usize),
                lines: std::slice::from_raw_parts(frame.line, frame.nline as usize),
                file,
                shift,
            })
        }
    }

    fn line_of(&self, word: usize) -> Option<u32> {
        u32::try_from(self.lines.get(word).filter(|&&line| line >= 0)? + self.shift).ok()
    }

    pub fn first_line(&self) -> Option<u32> {
        (0..self.lines.len()).find_map(|word| self.line_of(word))
    }

    /// The line of the last word that is `wanted` literally.
    pub fn line_of_literal(&self, wanted: &[u8]) -> Option<u32> {
        // Mostly a computed word is the one that is wanted, and parsing would be in vain.
        (self.lines.last() >= Some(&0) || contains(self.text, wanted)).then_some(())?;
        self.line_of(find_word(self.text, self.lines.len(), wanted)?)
    }

    /// The line of a script that the command is running: the command itself, or one of its words. This
    /// is asked for each definition in a long script, so the end of the last word must do as proof.
    fn line_of_script(&self, script: &[u8]) -> Option<u32> {
        const PROOF: usize = 64;
        let end = &script[script.len().saturating_sub(PROOF)..];
        let is_last = |text: &[u8]| text.len() > script.len() && text.ends_with(end);
        if self.text.len() == script.len() && self.text.ends_with(end) {
            self.first_line()
        } else if self.text.trim_ascii_end().strip_suffix(b"}").is_some_and(is_last) {
            self.line_of(self.lines.len() - 1)
        } else {
            self.line_of_literal(script)
        }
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

//! Which line of its file a place in a procedure's body has.
//!
//! Counting line ends is not enough: in braces, one behind a backslash has become a space. Only
//! Tcl's compiler still knows of those.

use super::sys::{self, look_up};
use super::{Interp, Proc};

/// Offsets in a body with their lines, in order. The first is that of its beginning.
#[derive(Clone)]
pub struct Lines(Vec<(u32, u32)>);

fn line_ends(text: &[u8]) -> u32 {
    text.iter().filter(|&&byte| byte == b'\n').count() as u32
}

impl Lines {
    /// For a body that has lost no line end.
    pub fn from(first: u32) -> Lines {
        Lines(vec![(0, first)])
    }

    pub fn at(&self, body: &[u8], offset: usize) -> u32 {
        let later = self.0.partition_point(|&(known, _)| known as usize <= offset);
        let (known, line) = self.0[later - 1];
        line + line_ends(body.get(known as usize..offset).unwrap_or_default())
    }

    /// The line in the file for that of the body, counted from 1.
    pub fn of_line(&self, body: &[u8], line: usize) -> u32 {
        let earlier = body.split_inclusive(|&byte| byte == b'\n').take(line.saturating_sub(1));
        let rest = &body[earlier.map(<[u8]>::len).sum::<usize>()..];
        self.at(body, body.len() - rest.trim_ascii_start().len())
    }
}

impl Proc {
    /// `None` unless the body stands literally in a file.
    pub fn lines(&self, interp: Interp) -> Option<Lines> {
        let mut lines = Lines::from(self.located(interp)?.body_line?);
        let Some(code) = self.bytecode(interp) else { return Some(lines) };
        // SAFETY: the table maps bytecode to the lines of its commands, and no script runs here.
        unsafe {
            let Some(table) = look_up::<sys::ExtCmdLoc>((*interp.inner()).lineBCPtr, code.cast())
                .filter(|&table| (*table).type_ == sys::TCL_LOCATION_SOURCE && (*table).nuloc > 0)
            else {
                return Some(lines);
            };
            let body = std::slice::from_raw_parts((*code).source.cast(), (*code).numSrcBytes as _);
            let (mut last, mut counted) = lines.0[0];
            // A loop's condition is compiled after its body, and is passed over.
            for command in std::slice::from_raw_parts((*table).loc, (*table).nuloc as usize) {
                let (offset, line) = (command.srcOffset as u32, command.line.as_ref());
                let line = line.and_then(|&line| u32::try_from(line).ok());
                let Some((line, between)) = line.zip(body.get(last as usize..offset as usize))
                else {
                    continue;
                };
                (last, counted) = (offset, counted + line_ends(between));
                if line > counted {
                    lines.0.push((offset, line));
                    counted = line;
                }
            }
        }
        Some(lines)
    }
}

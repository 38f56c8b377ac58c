//! The statements of a server's blueprint, in parts. Tcl copies each word that it evaluates, and a
//! thread would keep the memory of one long word.

use super::format::malformed;
use crate::model::World;
use crate::tcl::{ListParts, Obj, Res, text};
use std::cell::Cell;

/// A part ends with the first object that takes it beyond this.
pub const PART_LENGTH: usize = 32 * 1024;

/// How many parts have come, and their text.
#[derive(Default)]
struct Gathered(Cell<(i64, ListParts)>);

/// Takes the part of that number. Without a text, the number is that of all parts, which it returns as one.
pub fn statements(world: &World, number: &Obj, part: Option<&Obj>) -> Res<Obj> {
    let interp = world.interp;
    interp.with_associated(c"XOTcl statements", |Gathered(gathered)| {
        // What an earlier script has left behind ends at the next beginning.
        let (count, mut parts) =
            Some(gathered.take()).filter(|_| !number.is("0")).unwrap_or_default();
        if number.try_int() != Some(count) {
            return Err(malformed(interp, text!["part ", count.to_string(), " is missing"]));
        }
        let Some(part) = part else { return parts.finish(interp) };
        parts.add(part.bytes());
        gathered.set((count + 1, parts));
        Ok(interp.empty())
    })
}

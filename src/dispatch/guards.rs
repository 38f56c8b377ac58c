//! Guards of mixins and filters.
//!
//! A guard sees the sender's variables, and `self` answers as in the guarded method. Within a
//! guard no filter runs and all mixins apply. A mixin's guard that fails counts as false.

use super::record::Step;
use super::{Mark, Record};
use crate::model::{Chain, Object};
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

fn evaluate(record: &Record, guard: &Obj, words: &[Obj]) -> Res<bool> {
    let (world, interp) = (&record.object.world, record.object.world.interp);
    if world.guards.get() != 0 {
        return Ok(true);
    }
    world.guards.set(1);
    let verdict = interp.with_ghost(record, words, || interp.condition(guard));
    world.guards.set(0);
    match verdict {
        Err(_) if record.is(Mark::Filter) => {
            Err(interp.reword_error(&text!["Guard Error: '", guard, "'\n\n", interp.result()]))
        }
        Err(_) if !interp.is_interrupted() => {
            interp.reset_result();
            Ok(false)
        }
        verdict => verdict,
    }
}

/// Whether the link at `index` of `chain` would be let through by its guard now.
#[inline(never)]
pub fn guard_holds(
    object: &Rc<Object>,
    chain: &Rc<Chain>,
    index: usize,
    words: &[Obj],
) -> Res<bool> {
    let link = &chain.links[index];
    let Some(guard) = &link.guard else { return Ok(true) };
    let marks = Mark::Standalone as u16 | if link.is_filter() { Mark::Filter as u16 } else { 0 };
    let (object, chain, index) = (object.clone(), chain.clone(), index as u32);
    evaluate(&Step { object, chain, previous: None, index, marks }.into_record(), guard, words)
}

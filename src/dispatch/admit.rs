//! The second step of a message: finding the first link that filters, guards and protection let run.
//!
//! Within a guard `self` answers as in the guarded method, no filter runs and all mixins apply.

use super::record::{Kind, Record, Standing, Turn, count_filter};
use super::resolve::Resolved;
use super::stack;
use crate::model::{Active, Chain, Guards, Link, Object, Protection, constructor, fill};
use crate::tcl::{FrameId, Obj, Res};
use std::rc::Rc;

/// The link that is to run: the `first`, if the chain leaves nothing to decide.
#[constructor(pub first(object, chain))]
pub(super) struct Admitted {
    pub object: Rc<Object>,
    pub chain: Rc<Chain>,
    pub previous: Option<FrameId>,
    pub index: u32,
    pub standing: Standing,
    pub turn: Turn,
}

pub(super) enum Verdict {
    Admitted(Admitted),
    /// No method of this receiver is left.
    Unanswered(Rc<Object>),
}

impl Admitted {
    /// The first candidate, which is a scripted method without a guard, as the `next` of a call.
    #[inline(always)]
    pub fn continuation(
        Resolved { object, chain, from, previous, standing }: Resolved,
    ) -> Admitted {
        Admitted { object, chain, previous, index: from, standing, turn: Turn::Continuation }
    }

    #[inline]
    pub fn link(&self) -> &Link {
        &self.chain.links[self.index as usize]
    }

    /// The same value, to be passed to a function that is not inlined. Passing the original would
    /// keep it out of registers on all other paths too.
    #[inline(always)]
    pub fn spilled(self) -> Admitted {
        let Admitted { object, chain, previous, index, standing, turn } = self;
        Admitted { object, chain, previous, index, standing, turn }
    }

    /// Opens the record of the call, which must reach `finish`.
    #[inline(always)]
    pub fn begin(self, kind: Kind) -> Record {
        if self.turn >= Turn::Filter {
            count_filter(&self.object, true);
        }
        self.into_record(kind)
    }

    #[inline(always)]
    fn into_record(self, kind: Kind) -> Record {
        let Admitted { object, chain, previous, index, standing, turn } = self;
        Record::new(Active::new(object), chain, previous, index, kind, standing, turn.into())
    }
}

#[inline(always)]
pub(super) fn admit(message: Resolved, words: &[Obj]) -> Res<Verdict> {
    let Resolved { object, chain, from, previous, mut standing } = message;
    let Some(index) = first_applicable(&object, &chain, from as usize, words)? else {
        return Ok(Verdict::Unanswered(object));
    };
    let link = &chain.links[index];
    if standing == Standing::Outsider
        && (from as usize) < chain.filters
        && chain.rules.interception.protection == Protection::WithinMethods
    {
        standing = Standing::Trusted;
    }
    let turn = match link.is_filter() {
        true if previous.is_none() && (!chain.has_unguarded || standing == Standing::Outsider) => {
            Turn::FirstFilter
        }
        true => Turn::Filter,
        false if standing != Standing::Outsider => Turn::Target,
        false if link.method.protected.get() => return Ok(Verdict::Unanswered(object)),
        // Protection ends at the first method: its `next` reaches the others.
        false => {
            standing = Standing::Trusted;
            Turn::Target
        }
    };
    Ok(Verdict::Admitted(Admitted { object, chain, previous, index: index as u32, standing, turn }))
}

/// The first link from `index` on that applies. One that declines runs only if no other does.
#[inline(always)]
fn first_applicable(
    object: &Rc<Object>,
    chain: &Rc<Chain>,
    mut index: usize,
    words: &[Obj],
) -> Res<Option<usize>> {
    let mut declining = None;
    while let Some(link) = chain.links.get(index) {
        if !(link.is_filter() && object.running_filters.get() > 0 && is_running(object, link))
            && (link.guard.is_none() || guard_holds(object, chain, index, words)?)
        {
            if !link.method.declines().is_some_and(|declines| declines(object, words)) {
                return Ok(Some(index));
            }
            declining = Some(index);
        }
        index += 1;
    }
    Ok(declining)
}

/// A filter does not intercept the messages that it causes itself.
#[inline(never)]
fn is_running(object: &Rc<Object>, filter: &Link) -> bool {
    let same = |record: &Record| {
        record.is_running_filter()
            && Rc::ptr_eq(&record.object, object)
            && record.link().is_some_and(|link| link.same_place(filter))
    };
    object.world.interp.with_stack(|stack| stack::all(stack).any(|call| same(call.record)))
}

/// Whether the link at `index` of `chain` would be let through by its guard now.
#[inline(never)]
pub fn guard_holds(
    object: &Rc<Object>,
    chain: &Rc<Chain>,
    index: usize,
    words: &[Obj],
) -> Res<bool> {
    let (link, world, interp) = (&chain.links[index], &object.world, object.world.interp);
    let Some(guard) = link.guard.as_ref().filter(|_| world.guards.get() == 0) else {
        return Ok(true);
    };
    // An error needs the name even if the guard destroys the object.
    object.name();
    let turn = if link.is_filter() { Turn::Filter } else { Turn::Target };
    let candidate =
        Admitted { index: index as u32, turn, ..Admitted::first(object.clone(), chain.clone()) };
    let record = candidate.into_record(Kind::Guard);
    world.guards.set(1);
    let (guards, condition) = (chain.rules.interception.guards, || interp.condition(guard));
    let verdict = match guards {
        Guards::InObject => {
            object.scope().and_then(|scope| interp.in_scope_under(scope, &record, words, condition))
        }
        Guards::InSender => interp.with_ghost(&record, words, condition),
    };
    world.guards.set(0);
    match verdict {
        Err(_) if link.is_filter() || guards == Guards::InObject => {
            let template = chain.rules.wording.faults.guard_error;
            Err(interp.reword_error(&fill(template, &[guard, &interp.result()])))
        }
        Err(_) if !interp.is_interrupted() => {
            interp.reset_result();
            Ok(false)
        }
        verdict => verdict,
    }
}

//! The first step of a message: its receiver, name and sender give a chain, and a place in it.

use super::record::{Kind, Record, Standing};
use super::stack::{self, Call};
use crate::model::{Chain, Link, Object, Origin, Protection, Reach};
use crate::tcl::{FrameId, Obj, after_colon};
use std::rc::Rc;

/// Who sends a message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// A script, to which protected methods are unknown.
    Script,
    System,
    /// The system, unseen by filters.
    PastFilters,
    /// The system, with no `unknown` to fall back on.
    Unknown,
    /// The receiver itself, or one who acts for it.
    Inside,
    /// The same, after `-local`.
    Local,
}

impl Mode {
    /// What such a message may reach, unless protection has a say.
    #[inline(always)]
    pub(super) fn standing(self) -> Standing {
        match self {
            Mode::Unknown => Standing::LastResort,
            Mode::Inside => Standing::Insider,
            Mode::Local => Standing::Local,
            _ => Standing::Trusted,
        }
    }
}

/// A message with its chain. The links from `from` on are the candidates.
pub(super) struct Resolved {
    pub object: Rc<Object>,
    pub chain: Rc<Chain>,
    pub from: u32,
    /// The frame whose `next` this is.
    pub previous: Option<FrameId>,
    pub standing: Standing,
}

/// Whether the message comes from the object itself.
fn is_from_self(object: &Rc<Object>, test: impl Fn(&Record) -> bool) -> bool {
    let is_own = |record: &Record| Rc::ptr_eq(&record.object, object) && test(record);
    stack::with_current(object.world.interp, is_own) == Some(true)
}

/// Whether the sender may call the object's protected methods.
pub(super) fn is_from_inside(object: &Rc<Object>) -> bool {
    if object.rules().interception.protection == Protection::WhileSelf {
        return is_from_self(object, |_| true);
    }
    object.world.interp.with_stack(|stack| {
        stack::enclosing(stack).is_some_and(|call| Rc::ptr_eq(&call.record.object, object))
    })
}

fn filters_apply(object: &Rc<Object>) -> bool {
    let world = &object.world;
    let from_filter =
        || object.running_filters.get() > 0 && is_from_self(object, Record::is_running_filter);
    world.filters_on.get() && world.guards.get() == 0 && !from_filter()
}

/// A new message, whose chain [`Object::chain`] has found.
#[inline(always)]
pub(super) fn message(object: Rc<Object>, chain: Rc<Chain>, mode: Mode) -> Resolved {
    let filtered = chain.filters > 0 && mode != Mode::PastFilters && filters_apply(&object);
    let standing = match mode {
        Mode::Script if chain.has_protected && !is_from_inside(&object) => Standing::Outsider,
        _ => mode.standing(),
    };
    let from = if filtered { 0 } else { chain.filters as u32 };
    Resolved { object, chain, from, previous: None, standing }
}

/// The `next` of a call: the place after its method in the chain that holds now.
#[inline(always)]
pub(super) fn continuation(Call { frame, record }: Call) -> Option<Resolved> {
    if record.kind == Kind::Guard || record.chain.reach == Reach::Given {
        return None;
    }
    let (object, name) = (Rc::clone(&record.object), frame.words().first()?);
    let chain = match record.chain.reach {
        Reach::Everywhere => object.chain(name),
        Reach::Bare => object.bare_chain(name),
        _ => unpinned(record),
    };
    let (chain, from) = match Rc::ptr_eq(&chain, &record.chain) {
        true => (chain, record.index + 1),
        false => search_continuation(record, name, chain),
    };
    Some(Resolved { object, chain, from, previous: Some(frame.id()), standing: record.standing })
}

/// `next` leaves a pinned chain behind its filters, if the method is one of the object's.
#[inline(never)]
fn unpinned(record: &Record) -> Rc<Chain> {
    let has_place = |link: &&Link| match &link.class {
        _ if link.is_filter() => false,
        Some(class) => record.object.shape().place(class).is_some(),
        None => link.method.holder().as_ref() == Some(&*record.object),
    };
    match record.link().filter(has_place) {
        Some(_) => record.object.chain_by_text(record.chain.name_at(record.index)),
        None => record.chain.clone(),
    }
}

/// The message was `:name` or a handle, or its chain has changed.
#[inline(never)]
fn search_continuation(record: &Record, name: &Obj, mut chain: Rc<Chain>) -> (Rc<Chain>, u32) {
    if chain.targets().is_empty() && !chain.rules.interception.names.are_literal() {
        if after_colon(name.bytes()).is_some() {
            chain = record.object.flag_chain(name);
        } else if name.is_absolute() && !record.is_filter() {
            chain = record.object.chain_by_text(record.chain.name_at(record.index));
        }
    }
    let from = match Rc::ptr_eq(&chain, &record.chain) {
        true => record.index + 1,
        false => relocate(record, &chain) as u32,
    };
    (chain, from)
}

/// Finds the way on after the object's methods or relations have changed during the call.
#[cold]
fn relocate(record: &Record, chain: &Chain) -> usize {
    let (links, old) = (&chain.links, &record.chain.links[record.index as usize..]);
    let find = |wanted: &Link| links.iter().position(|link| link.same_place(wanted));
    if let Some(place) = find(&old[0]) {
        return place + 1;
    }
    let first_class = links.partition_point(|link| !matches!(link.origin, Origin::Class));
    let first_own = links.partition_point(|link| link.is_filter() || link.is_mixin());
    let surviving =
        || old[1..].iter().filter(|link| link.is_filter() == old[0].is_filter()).find_map(find);
    let shape = record.object.shape();
    let rank = |class: &Rc<Object>| shape.place(class);
    match (&old[0].origin, old[0].class.as_ref().and_then(rank)) {
        (Origin::Filter { .. }, _) => surviving().unwrap_or(chain.filters),
        (Origin::Own, _) => first_class,
        // Only the method is gone, not its class.
        (_, Some(own)) => {
            let later = |link: &Link| {
                link.class
                    .as_ref()
                    .map_or(own < shape.mixins().len(), |class| rank(class) > Some(own))
            };
            chain.filters + chain.targets().iter().take_while(|link| !later(link)).count()
        }
        (Origin::Mixin, None) => surviving().unwrap_or(first_own).min(first_own),
        (Origin::Class, None) => surviving().unwrap_or(links.len()),
    }
}

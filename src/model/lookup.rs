//! Finding the chain of a message, through a cache.

use super::{Chain, Link, Message, Object, Origin, Reach, Shape, Side, Slot};
use crate::tcl::Obj;
use std::cell::Cell;
use std::rc::Rc;

#[derive(Default)]
#[repr(align(32))]
struct Entry {
    shape: Cell<u64>,
    own: Cell<u64>,
    /// Holding the value keeps its address from being reused, and its string from changing.
    name: Slot<Obj>,
    chain: Slot<Rc<Chain>>,
}

/// Marks the stamp of an entry that has had to leave its usual place.
const DISPLACED: u64 = 1 << 63;

impl Entry {
    #[inline(always)]
    fn get(&self, shape: &Shape, own: u64, name: &Obj) -> Option<Rc<Chain>> {
        self.get_stamped(shape.stamp.get(), own, name)
    }

    #[inline(always)]
    fn get_stamped(&self, stamp: u64, own: u64, name: &Obj) -> Option<Rc<Chain>> {
        let hit = self.name.peek(|kept| kept.same(name))?
            && self.shape.get() == stamp
            && self.own.get() == own;
        hit.then(|| self.chain.get())?
    }

    /// An entry moves only once, or an idle one could keep evicting two busy ones in turn.
    fn move_to(&self, other: &Entry) {
        if self.name.is_set() && self.shape.get() & DISPLACED == 0 {
            let _old = (other.name.take(), other.chain.take());
            other.shape.set(self.shape.get() | DISPLACED);
            other.own.set(self.own.get());
            other.name.set(self.name.take());
            other.chain.set(self.chain.take());
        }
    }

    fn set(&self, shape: &Shape, own: u64, name: &Obj, chain: &Rc<Chain>) {
        // A shape that is out of date has no stamp to tell it from others.
        if shape.is_current() {
            let _old = (self.name.take(), self.chain.take());
            self.shape.set(shape.stamp.get());
            self.own.set(own);
            self.name.set(Some(name.clone()));
            self.chain.set(Some(chain.clone()));
        }
    }
}

const CACHE_ENTRIES: usize = 1024;

/// Maps a shape, the state of an object's own methods and the address of a name to a chain.
pub(super) struct ChainCache(Box<[Entry; CACHE_ENTRIES]>);

impl ChainCache {
    pub(super) fn new() -> ChainCache {
        ChainCache(Box::new(std::array::from_fn(|_| Entry::default())))
    }

    /// The usual place, and a spare one that keeps two busy names from evicting each other.
    #[inline(always)]
    fn entries(&self, shape: &Shape, own: u64, name: &Obj) -> [&Entry; 2] {
        // The shape's address is at hand sooner than its stamp.
        let receiver = (std::ptr::from_ref(shape) as u64).wrapping_add(own);
        let key = (name.raw() as u64).wrapping_add(receiver << 20);
        let place =
            (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CACHE_ENTRIES.ilog2())) as usize;
        [&self.0[place], &self.0[place ^ 1]]
    }

    /// The chain that is kept for the key, or else what `build` gives.
    #[inline(always)]
    fn get_or_build(
        &self,
        (shape, own, name): (&Shape, u64, &Obj),
        build: impl FnOnce() -> Option<Rc<Chain>>,
    ) -> Option<Rc<Chain>> {
        let [entry, spare] = self.entries(shape, own, name);
        let displaced = || spare.get_stamped(shape.stamp.get() | DISPLACED, own, name);
        entry.get(shape, own, name).or_else(displaced).or_else(|| {
            let chain = build()?;
            entry.move_to(spare);
            entry.set(shape, own, name, &chain);
            Some(chain)
        })
    }

    pub(super) fn clear(&self) {
        for entry in self.0.iter() {
            drop((entry.name.take(), entry.chain.take()));
        }
    }
}

impl Object {
    #[inline(always)]
    fn own_stamp(&self) -> u64 {
        self.existing_extra().map_or(0, |extra| extra.stamp.get())
    }

    /// The chain for the message `name`.
    #[inline(always)]
    pub fn chain(self: &Rc<Self>, name: &Obj) -> Rc<Chain> {
        let (cache, own) = (&self.world.chains, self.own_stamp());
        let cached = self.shape.peek(
            #[inline(always)]
            |shape| cache.entries(shape, own, name)[0].get(shape, own, name),
        );
        cached.flatten().unwrap_or_else(|| self.resolve(name))
    }

    /// Like [`Object::chain`], for a name that is not at hand as a value.
    pub fn chain_by_text(self: &Rc<Self>, name: &str) -> Rc<Chain> {
        self.build_chain(&self.shape(), name.as_bytes(), false)
    }

    /// The name of one of the system's messages, if the object has a method for it.
    pub fn understands(self: &Rc<Self>, message: Message) -> Option<Obj> {
        Some(self.message_name(message)).filter(|name| !self.chain(name).targets().is_empty())
    }

    #[inline(never)]
    fn resolve(self: &Rc<Self>, name: &Obj) -> Rc<Chain> {
        self.resolve_in(&self.shape(), (self.own_stamp(), name), name.bytes(), false)
    }

    /// The chain for the message that `-name` stands for in `configure`, or `:name` in a body.
    #[inline(always)]
    pub fn flag_chain(self: &Rc<Self>, flag: &Obj) -> Rc<Chain> {
        // The inverted stamp keeps these entries apart from those of a method called `-name`.
        let (cache, own) = (&self.world.chains, !self.own_stamp());
        let cached =
            self.shape.peek(|shape| cache.entries(shape, own, flag)[0].get(shape, own, flag));
        cached.flatten().unwrap_or_else(|| self.resolve_flag(flag))
    }

    #[inline(never)]
    fn resolve_flag(self: &Rc<Self>, flag: &Obj) -> Rc<Chain> {
        self.resolve_in(&self.shape(), (!self.own_stamp(), flag), &flag.bytes()[1..], false)
    }

    /// The chain for a submethod: only the object's own methods, mixins and filters count.
    #[inline(always)]
    pub fn bare_chain(self: &Rc<Self>, name: &Obj) -> Rc<Chain> {
        let cached = self.existing_extra().and_then(|extra| {
            let (cache, own) = (&self.world.chains, extra.stamp.get());
            extra
                .bare_shape
                .peek(|shape| cache.entries(shape, own, name)[0].get(shape, own, name))?
        });
        cached.unwrap_or_else(|| self.resolve_bare(name))
    }

    #[inline(never)]
    fn resolve_bare(self: &Rc<Self>, name: &Obj) -> Rc<Chain> {
        self.resolve_in(&self.bare_shape(), (self.own_stamp(), name), name.bytes(), true)
    }

    /// The chain that `build` makes for `name` and a `choice` among the ways to pick its first method.
    #[inline]
    pub fn pinned_chain(
        self: &Rc<Self>,
        name: &Obj,
        choice: usize,
        build: impl FnOnce() -> Option<Rc<Chain>>,
    ) -> Option<Rc<Chain>> {
        // The high bits keep these entries apart from all others.
        let (shape, own) = (self.shape(), self.own_stamp());
        if own >> 48 != 0 || choice >= 1 << 14 {
            return build();
        }
        self.world.chains.get_or_build((&shape, own | (choice as u64 + 1) << 48, name), build)
    }

    #[inline]
    fn resolve_in(
        &self,
        shape: &Shape,
        (own, key): (u64, &Obj),
        name: &[u8],
        bare: bool,
    ) -> Rc<Chain> {
        let build = || Some(self.build_chain(shape, name, bare));
        self.world.chains.get_or_build((shape, own, key), build).expect("there is always a chain")
    }

    #[inline(never)]
    fn build_chain(&self, shape: &Shape, name: &[u8], bare: bool) -> Rc<Chain> {
        let mut chain = shape.chain(name);
        // A handle can come to mean another method unseen by any shape, so no chain is kept for it.
        if chain.filters > 0
            && !chain.rules.interception.names.are_literal()
            && name.starts_with(b"::")
        {
            return self.with_language(|language| language.no_chain.clone());
        }
        let own = self.method(Side::Own, name).filter(|method| !method.private.get());
        let own_link =
            own.map(|method| Link { method, class: None, guard: None, origin: Origin::Own });
        if own_link.is_some() || bare {
            let (before, after) = chain.links.split_at(
                chain.links.partition_point(|link| !matches!(link.origin, Origin::Class)),
            );
            chain = Rc::new(Chain::new(
                chain.rules,
                name,
                before.iter().cloned().chain(own_link).chain(after.iter().cloned()).collect(),
                if bare { Reach::Bare } else { Reach::Everywhere },
            ));
        }
        chain
    }
}

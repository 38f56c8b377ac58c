//! Call chains: all that a message can run, in order. And the cache in front of them.

use super::{Method, Object, Role, Shape, Side, Slot};
use crate::tcl::{Obj, text};
use std::cell::Cell;
use std::rc::{Rc, Weak};

/// Why a method is in a chain.
#[derive(Clone)]
pub enum Origin {
    Filter { name: Obj, registrar: Weak<Object>, side: Side },
    Mixin,
    Own,
    Class,
}

#[derive(Clone)]
pub struct Link {
    pub method: Rc<Method>,
    /// The class that holds the method, unless it is the object's own.
    pub class: Option<Rc<Object>>,
    pub guard: Option<Obj>,
    pub origin: Origin,
}

impl Link {
    #[inline]
    pub fn is_filter(&self) -> bool {
        matches!(self.origin, Origin::Filter { .. })
    }

    /// Where a filter is registered: `::object filter name` or `::Class instfilter name`.
    pub fn registration(&self) -> Option<Obj> {
        let Origin::Filter { name, registrar, side } = &self.origin else { return None };
        Some(Obj::list(&[
            registrar.upgrade()?.name().clone(),
            text![side.prefix(), "filter"],
            name.clone(),
        ]))
    }

    /// Whether both stand for the same place in the order, whatever method is there.
    pub fn same_place(&self, other: &Link) -> bool {
        let same_name = match (&self.origin, &other.origin) {
            (Origin::Filter { name, .. }, Origin::Filter { name: other, .. }) => name == other,
            _ => !self.is_filter() && !other.is_filter(),
        };
        same_name && self.class.as_ref().map(Rc::as_ptr) == other.class.as_ref().map(Rc::as_ptr)
    }
}

pub struct Chain {
    pub links: Box<[Link]>,
    /// The message; empty if only filters answer it.
    name: Box<[u8]>,
    /// How many of the links, at the front, are filters.
    pub filters: usize,
    /// The first method, if a message simply runs it: no filter, guard or protection comes first.
    pub direct: Option<Rc<Method>>,
    /// Whether any of the links after the filters is protected, and whether any has no guard.
    pub has_protected: bool,
    pub has_unguarded: bool,
    /// Which built-in a message amounts to, so that the system can skip sending it.
    pub role: Role,
    /// Whether all its methods are the library's, with no filter or guard among them.
    pub stock: bool,
    /// Whether it comes from [`Object::bare_chain`].
    pub bare: bool,
}

impl Chain {
    pub(super) fn new(name: &[u8], links: Vec<Link>, bare: bool) -> Chain {
        let first = links.first().filter(|link| !link.is_filter() && link.guard.is_none());
        let filters = links.iter().take_while(|link| link.is_filter()).count();
        Chain {
            filters,
            has_protected: links[filters..].iter().any(|link| link.method.protected.get()),
            has_unguarded: links[filters..].iter().any(|link| link.guard.is_none()),
            direct: first.map(|link| link.method.clone()).filter(|method| !method.protected.get()),
            role: first.map_or(Role::Other, |link| link.method.role()),
            stock: first.is_some()
                && links.iter().all(|link| link.guard.is_none() && link.method.is_stock()),
            links: links.into(),
            name: name.into(),
            bare,
        }
    }

    /// A chain of one method that belongs to no class.
    pub fn single(name: &Obj, method: Rc<Method>) -> Rc<Chain> {
        Rc::new(Chain::new(
            name.bytes(),
            vec![Link { method, class: None, guard: None, origin: Origin::Own }],
            false,
        ))
    }

    /// The name of the method at `index`.
    pub fn name_at(&self, index: u32) -> Obj {
        match &self.links[index as usize].origin {
            Origin::Filter { name, .. } => name.clone(),
            _ => Obj::new(&self.name),
        }
    }

    /// The links after the filters.
    #[inline]
    pub fn targets(&self) -> &[Link] {
        &self.links[self.filters..]
    }

    /// Whether the system may do the built-in's work without sending the message: the receiver
    /// has no such method, or nothing stands in front of the built-in.
    #[inline]
    pub fn is_builtin(&self, role: Role) -> bool {
        self.role == role || self.targets().is_empty()
    }
}

impl Shape {
    /// The chain for objects without a method of their own by that name.
    pub fn chain(&self, name: &[u8]) -> Rc<Chain> {
        if let Some(chain) = self.chains.borrow().get(name) {
            return chain.clone();
        }
        let link = |(place, class): (usize, &Rc<Object>)| {
            let (method, guard) = (class.method(Side::Instances, name)?, self.guards.get(place));
            let origin = if guard.is_some() { Origin::Mixin } else { Origin::Class };
            Some(Link {
                method,
                class: Some(class.clone()),
                guard: guard.cloned().flatten(),
                origin,
            })
        };
        let mut targets = self.order.iter().enumerate().filter_map(link).peekable();
        // Undefined names are not kept: with `unknown` there is no end to them.
        if targets.peek().is_none() {
            return self.undefined.clone();
        }
        let chain = Rc::new(Chain::new(
            name,
            self.filters().iter().cloned().chain(targets).collect(),
            false,
        ));
        self.chains.borrow_mut().insert(name.into(), chain.clone());
        chain
    }
}

#[derive(Default)]
#[repr(align(32))]
struct Entry {
    shape: Cell<u64>,
    own: Cell<u64>,
    /// Holding the value keeps its address from being reused, and its string from changing.
    name: Slot<Obj>,
    chain: Slot<Rc<Chain>>,
}

impl Entry {
    #[inline(always)]
    fn get(&self, shape: &Shape, own: u64, name: &Obj) -> Option<Rc<Chain>> {
        let hit = self.name.peek(|kept| kept.same(name))?
            && self.shape.get() == shape.stamp.get()
            && self.own.get() == own;
        hit.then(|| self.chain.get())?
    }

    fn move_to(&self, other: &Entry) {
        if self.name.is_set() {
            let _old = (other.name.take(), other.chain.take());
            other.shape.set(self.shape.get());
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

    /// Whether the message `name` would run just one method of the library, with nothing looking on.
    #[inline]
    pub fn is_stock(self: &Rc<Self>, name: &Obj) -> bool {
        let chain = self.chain(name);
        chain.stock && chain.links.len() == 1 && !self.is_observed()
    }

    /// Whether the message `name` would just run this built-in, with nothing looking on.
    /// Each role must always be asked for with the same name.
    #[inline(always)]
    pub fn runs(self: &Rc<Self>, name: &Obj, role: Role) -> bool {
        let fact = 1 << role as u32;
        (self.knows(fact) || self.learn(name, fact, |chain| chain.role == role))
            && !self.is_observed()
    }

    /// Like [`Object::runs`], for a message that filters do not see.
    #[inline(never)]
    pub fn runs_behind_filters(self: &Rc<Self>, name: &Obj, role: Role) -> bool {
        let is_builtin = |link: &Link| link.guard.is_none() && link.method.role() == role;
        self.chain(name).targets().first().is_some_and(is_builtin) && !self.is_observed()
    }

    /// See [`Chain::is_builtin`]. Each role must always be asked for with the same name.
    #[inline(always)]
    pub fn leaves_to_system(self: &Rc<Self>, name: &Obj, role: Role) -> bool {
        let fact = 1 << (32 + role as u32);
        self.knows(fact) || self.learn(name, fact, |chain| chain.is_builtin(role))
    }

    /// Objects share the facts of their shape, unless they may have methods of their own.
    #[inline(always)]
    fn knows(&self, fact: u64) -> bool {
        let known = |shape: &Rc<Shape>| match self.existing_extra() {
            None => shape.facts.get() & fact != 0,
            Some(extra) => {
                let (stamp, facts) = extra.facts.get();
                facts & fact != 0 && stamp == shape.stamp.get()
            }
        };
        self.shape.peek(known) == Some(true)
    }

    #[inline(never)]
    fn learn(self: &Rc<Self>, name: &Obj, fact: u64, holds: impl Fn(&Chain) -> bool) -> bool {
        if !holds(&self.chain(name)) {
            return false;
        }
        let shape = self.shape();
        match self.existing_extra() {
            None => shape.facts.set(shape.facts.get() | fact),
            Some(extra) => {
                let (stamp, facts) = extra.facts.get();
                let still_true = if stamp == shape.stamp.get() { facts } else { 0 };
                extra.facts.set((shape.stamp.get(), still_true | fact));
            }
        }
        true
    }

    #[inline(never)]
    fn resolve(self: &Rc<Self>, name: &Obj) -> Rc<Chain> {
        self.resolve_in(&self.shape(), (self.own_stamp(), name), name.bytes(), false)
    }

    /// The chain for the message that `-name` stands for in `configure`.
    #[inline]
    pub fn flag_chain(self: &Rc<Self>, flag: &Obj) -> Rc<Chain> {
        // The inverted stamp keeps these entries apart from those of a method called `-name`.
        self.resolve_in(&self.shape(), (!self.own_stamp(), flag), &flag.bytes()[1..], false)
    }

    /// The chain for a submethod: only the object's own methods, mixins and filters count.
    #[inline]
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

    #[inline]
    fn resolve_in(
        &self,
        shape: &Shape,
        (own, key): (u64, &Obj),
        name: &[u8],
        bare: bool,
    ) -> Rc<Chain> {
        let [entry, spare] = self.world.chains.entries(shape, own, key);
        if let Some(chain) = entry.get(shape, own, key).or_else(|| spare.get(shape, own, key)) {
            return chain;
        }
        let chain = self.build_chain(shape, name, bare);
        entry.move_to(spare);
        entry.set(shape, own, key, &chain);
        chain
    }

    #[inline(never)]
    fn build_chain(&self, shape: &Shape, name: &[u8], bare: bool) -> Rc<Chain> {
        let mut chain = shape.chain(name);
        let own_link = self.method(Side::Own, name).map(|method| Link {
            method,
            class: None,
            guard: None,
            origin: Origin::Own,
        });
        if own_link.is_some() || bare {
            let (before, after) = chain.links.split_at(
                chain.links.partition_point(|link| !matches!(link.origin, Origin::Class)),
            );
            chain = Rc::new(Chain::new(
                name,
                before.iter().cloned().chain(own_link).chain(after.iter().cloned()).collect(),
                bare,
            ));
        }
        chain
    }
}

//! Call chains: all that a message can run, in order. And the cache in front of them.

use super::{Method, Object, Role, Shape, Side, Slot};
use crate::tcl::{Obj, text};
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
    /// Whether a message simply runs the first link: no filter, guard or protection comes first.
    pub direct: bool,
    /// Which built-in a message amounts to, so that the system can skip sending it.
    pub role: Role,
    /// Whether it comes from [`Object::bare_chain`].
    pub bare: bool,
}

impl Chain {
    pub(super) fn new(name: &[u8], links: Vec<Link>, bare: bool) -> Chain {
        let first = links.first().filter(|link| !link.is_filter() && link.guard.is_none());
        Chain {
            filters: links.iter().take_while(|link| link.is_filter()).count(),
            direct: first.is_some_and(|link| !link.method.protected.get()),
            role: first.map_or(Role::Other, |link| link.method.role()),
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
    fn chain(&self, name: &[u8]) -> Rc<Chain> {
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

struct Entry {
    shape: u64,
    own: u64,
    /// Holding the value keeps its address from being reused, and its string from changing.
    name: Obj,
    chain: Rc<Chain>,
}

const CACHE_ENTRIES: usize = 1024;

/// Maps a shape, the state of an object's own methods and the address of a name to a chain.
pub(super) struct ChainCache(Box<[Slot<Entry>; CACHE_ENTRIES]>);

impl ChainCache {
    pub(super) fn new() -> ChainCache {
        ChainCache(Box::new(std::array::from_fn(|_| Slot::default())))
    }

    #[inline(always)]
    fn slot(&self, shape: u64, own: u64, name: &Obj) -> &Slot<Entry> {
        let key = (name.raw() as u64).wrapping_add(shape.wrapping_add(own) << 20);
        &self.0[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CACHE_ENTRIES.ilog2())) as usize]
    }

    #[inline(always)]
    fn peek<R>(
        &self,
        shape: u64,
        own: u64,
        name: &Obj,
        look: impl FnOnce(&Rc<Chain>) -> R,
    ) -> Option<R> {
        let hit = |entry: &Entry| entry.name.same(name) && entry.shape == shape && entry.own == own;
        self.slot(shape, own, name).peek(|entry| hit(entry).then(|| look(&entry.chain))).flatten()
    }

    pub(super) fn clear(&self) {
        self.0.iter().for_each(|slot| slot.set(None));
    }
}

impl Object {
    #[inline(always)]
    fn own_stamp(&self) -> u64 {
        self.existing_extra().map_or(0, |extra| extra.stamp.get())
    }

    #[inline(always)]
    fn peek_chain<R>(&self, name: &Obj, look: impl FnOnce(&Rc<Chain>) -> R) -> Option<R> {
        self.world.chains.peek(
            self.shape.peek(|shape| shape.stamp.get())?,
            self.own_stamp(),
            name,
            look,
        )
    }

    /// The chain for the message `name`.
    #[inline(always)]
    pub fn chain(self: &Rc<Self>, name: &Obj) -> Rc<Chain> {
        self.peek_chain(name, Rc::clone).unwrap_or_else(|| self.resolve(name))
    }

    /// Whether the message `name` would just run this built-in, with nothing looking on.
    /// Each role must always be asked for with the same name.
    #[inline(always)]
    pub fn runs(self: &Rc<Self>, name: &Obj, role: Role) -> bool {
        let fact = 1 << role as u32;
        (self.knows(fact) || self.learn(name, fact, |chain| chain.role == role))
            && !self.is_observed()
    }

    /// See [`Chain::is_builtin`]. Each role must always be asked for with the same name.
    #[inline(always)]
    pub fn leaves_to_system(self: &Rc<Self>, name: &Obj, role: Role) -> bool {
        let fact = 1 << (32 + role as u32);
        self.knows(fact) || self.learn(name, fact, |chain| chain.is_builtin(role))
    }

    /// A fact about a message holds if it does for the shape, and no own method gets in between.
    #[inline(always)]
    fn knows(&self, fact: u64) -> bool {
        self.shape.peek(|shape| shape.facts.get() & fact != 0) == Some(true)
            && self.existing_extra().is_none_or(|extra| extra.unshadowed.get() & fact != 0)
    }

    #[inline(never)]
    fn learn(self: &Rc<Self>, name: &Obj, fact: u64, holds: impl Fn(&Chain) -> bool) -> bool {
        let chain = self.chain(name);
        if !holds(&chain) {
            return false;
        }
        if !chain.links.iter().any(|link| matches!(link.origin, Origin::Own)) {
            self.shape.peek(|shape| shape.facts.set(shape.facts.get() | fact));
            self.existing_extra()
                .inspect(|extra| extra.unshadowed.set(extra.unshadowed.get() | fact));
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
    pub fn bare_chain(self: &Rc<Self>, name: &Obj) -> Rc<Chain> {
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
        let (cache, stamp) = (&self.world.chains, shape.stamp.get());
        cache.peek(stamp, own, key, Rc::clone).unwrap_or_else(|| {
            let chain = self.build_chain(shape, name, bare);
            cache.slot(stamp, own, key).set(Some(Entry {
                shape: stamp,
                own,
                name: key.clone(),
                chain: chain.clone(),
            }));
            chain
        })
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

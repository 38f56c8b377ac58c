//! Finding the chain of a message, through a cache.

use super::memo::Key;
use super::{Chain, Link, Method, Object, Origin, Reach, Role, Shape, Side};
use crate::tcl::Obj;
use std::rc::Rc;

/// `own` stands for the state of the object's own methods.
#[inline]
fn key<'k>(shape: &Shape, own: u64, name: &'k Obj) -> Key<'k> {
    // The shape's address is at hand sooner than its stamp.
    let spread = std::ptr::from_ref(shape) as u64;
    Key { value: name, stamp: shape.stamp.get(), variant: own, spread }
}

impl Object {
    #[inline]
    pub(super) fn own_stamp(&self) -> u64 {
        self.existing_extra().map_or(0, |extra| extra.stamp.get())
    }

    /// The chain for the message `name`.
    #[inline]
    pub fn chain(self: &Rc<Self>, name: &Obj) -> Rc<Chain> {
        self.chain_of::<false>(name, self.own_stamp())
    }

    /// The chain for the message that `-name` stands for in `configure`, or `:name` in a body.
    #[inline]
    pub fn flag_chain(self: &Rc<Self>, flag: &Obj) -> Rc<Chain> {
        // The inverted stamp keeps these entries apart from those of a method called `-name`.
        self.chain_of::<true>(flag, !self.own_stamp())
    }

    #[inline]
    fn chain_of<const IS_FLAG: bool>(self: &Rc<Self>, word: &Obj, own: u64) -> Rc<Chain> {
        let cached = self.shape.peek(
            #[inline]
            |shape| self.world.chains.at_usual_place(key(shape, own, word)),
        );
        cached.flatten().unwrap_or_else(|| self.resolve::<IS_FLAG>(word, Reach::Everywhere))
    }

    /// Like [`Object::chain`], for a name that is not at hand as a value.
    pub fn chain_by_text(self: &Rc<Self>, name: impl AsRef<[u8]>) -> Rc<Chain> {
        self.build_chain(&self.shape(), name.as_ref(), Reach::Everywhere)
    }

    /// Whether the object has a method for the message. Filters do not count.
    #[inline]
    pub fn responds_to(self: &Rc<Self>, name: &Obj) -> bool {
        !self.chain(name).targets().is_empty()
    }

    /// The name of one of the system's messages, if the object has a method for it.
    pub fn understands(self: &Rc<Self>, message: Role) -> Option<Obj> {
        Some(self.message_name(message)).filter(|name| self.responds_to(name))
    }

    /// The chain for a submethod: only the object's own methods, mixins and filters count.
    #[inline]
    pub fn bare_chain(self: &Rc<Self>, name: &Obj) -> Rc<Chain> {
        let cached = self.existing_extra().and_then(|extra| {
            let (cache, own) = (&self.world.chains, extra.stamp.get());
            extra.bare_shape.peek(|shape| cache.at_usual_place(key(shape, own, name)))?
        });
        cached.unwrap_or_else(|| self.resolve::<false>(name, Reach::Bare))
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
        self.world.chains.get_or_make(key(&shape, own | (choice as u64 + 1) << 48, name), build)
    }

    #[inline(never)]
    fn resolve<const IS_FLAG: bool>(self: &Rc<Self>, word: &Obj, reach: Reach) -> Rc<Chain> {
        let shape = if reach == Reach::Bare { self.bare_shape() } else { self.shape() };
        let own = if IS_FLAG { !self.own_stamp() } else { self.own_stamp() };
        let build = || Some(self.build_chain(&shape, &word.bytes()[IS_FLAG as usize..], reach));
        self.world.chains.get_or_make(key(&shape, own, word), build).expect("it can be built")
    }

    #[inline(never)]
    fn build_chain(&self, shape: &Shape, name: &[u8], reach: Reach) -> Rc<Chain> {
        let chain = shape.chain(name);
        // A handle can come to mean another method unseen by any shape, so no chain is kept for it.
        if chain.filters > 0
            && !chain.rules.interception.names.are_literal()
            && name.starts_with(b"::")
        {
            return self.with_language(|language| language.no_chain.clone());
        }
        let own = self.method(Side::Own, name).filter(|method| !method.private.get());
        if own.is_none() && reach == Reach::Everywhere {
            return chain;
        }
        let first_class = chain.links.partition_point(|link| !matches!(link.origin, Origin::Class));
        let (before, after) = chain.links.split_at(first_class);
        let links = before.iter().cloned().chain(own.map(Link::own)).chain(after.iter().cloned());
        Chain::new(chain.rules, name, links.collect(), reach)
    }

    /// Every method of that name that the object has, in order of precedence.
    pub fn candidates(self: &Rc<Self>, name: &[u8]) -> Vec<Link> {
        let shape = self.shape();
        let mut links: Vec<_> = shape.links(name).collect();
        if let Some(method) = self.method(Side::Own, name) {
            let place = links.partition_point(|link| link.is_mixin());
            links.insert(place, Link::own(method));
        }
        links
    }

    /// [`Chain::single`], through the cache.
    pub fn single_chain(&self, name: &Obj, method: Rc<Method>) -> Rc<Chain> {
        // No shape gets that far. The chain keeps the method's address from being reused.
        const STAMP: u64 = 1 << 62;
        let (rules, variant) = (self.rules(), Rc::as_ptr(&method) as u64);
        let make = || Chain::single(rules, name, method.clone());
        let is_current = |chain: &Rc<Chain>| {
            std::ptr::eq(chain.rules, rules) && chain.has_notes == method.notes.is_set()
        };
        let key = Key { value: name, stamp: STAMP, variant, spread: 0 };
        self.world.chains.get_or_make(key, || Some(make())).filter(is_current).unwrap_or_else(make)
    }

    /// A chain of just the object's own method, if that is private. `next` goes on in the usual one.
    pub fn private_chain(&self, name: &[u8]) -> Option<Rc<Chain>> {
        let method = self.method(Side::Own, name).filter(|method| method.private.get())?;
        Some(Chain::new(self.rules(), name, vec![Link::own(method)], Reach::Everywhere))
    }

    /// Only the filters, for a message that has no method to begin at.
    pub fn pin_filters(self: &Rc<Self>, name: &[u8]) -> Rc<Chain> {
        Chain::new(self.rules(), name, self.shape().filters().to_vec(), Reach::Pinned)
    }

    /// The filters, `first`, and what follows that among `candidates`.
    pub fn pin(self: &Rc<Self>, name: &[u8], first: Link, candidates: &[Link]) -> Rc<Chain> {
        let later = candidates.iter().skip_while(|link| {
            !Rc::ptr_eq(&link.method, &first.method) && !link.same_place(&first)
        });
        let later = later.skip(1).filter(|link| !link.method.private.get()).cloned();
        let mut links = self.shape().filters().to_vec();
        links.push(Link { guard: None, ..first.clone() });
        links.extend(later);
        Chain::new(self.rules(), name, links, Reach::Pinned)
    }
}

//! Call chains: all that a message can run, in order.

use super::{Chain, Link, Method, Notes, Object, Origin, Reach, Role, Rules, Shape, Side};
use crate::tcl::{Key, Obj};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::rc::Rc;

impl Link {
    /// One of the receiver's own methods.
    pub fn own(method: Rc<Method>) -> Link {
        Link { method, class: None, guard: None, origin: Origin::Own }
    }

    #[inline]
    pub fn is_filter(&self) -> bool {
        matches!(self.origin, Origin::Filter { .. })
    }

    #[inline]
    pub fn is_mixin(&self) -> bool {
        matches!(self.origin, Origin::Mixin)
    }

    /// The system must not do the work of a method whose calls are guarded, checked or reported.
    #[inline]
    fn is_unwatched(&self) -> bool {
        let has_work =
            |notes: &Rc<Notes>| notes.returns.is_some() || notes.debug || notes.deprecated;
        self.guard.is_none() && self.method.notes.peek(has_work) != Some(true)
    }

    /// The built-in that a call amounts to.
    #[inline]
    pub(super) fn role(&self) -> Role {
        if self.is_unwatched() { self.method.role() } else { Role::Other }
    }

    /// Where a filter of `receiver` is registered, and its name.
    pub fn registration(&self, receiver: &Rc<Object>) -> Option<(Rc<Object>, Side, &Obj)> {
        match &self.origin {
            Origin::Filter { name, registrar: None } => Some((receiver.clone(), Side::Own, name)),
            Origin::Filter { name, registrar: Some(class) } => {
                Some((class.upgrade()?, Side::Instances, name))
            }
            _ => None,
        }
    }

    /// The class or the receiver that holds the method.
    pub fn holder<'h>(&'h self, receiver: &'h Object) -> (&'h Object, Side) {
        self.class.as_deref().map_or((receiver, Side::Own), |class| (class, Side::Instances))
    }

    #[inline]
    pub fn filter_name(&self) -> Option<&Obj> {
        if let Origin::Filter { name, .. } = &self.origin { Some(name) } else { None }
    }

    /// Whether both stand for the same place in the order, whatever method is there.
    pub fn same_place(&self, other: &Link) -> bool {
        self.filter_name() == other.filter_name() && self.class == other.class
    }
}

impl Chain {
    pub(super) fn new(
        rules: &'static Rules,
        name: &[u8],
        links: Vec<Link>,
        reach: Reach,
    ) -> Rc<Chain> {
        let first = links.first().filter(|link| !link.is_filter() && link.guard.is_none());
        let filters = links.iter().take_while(|link| link.is_filter()).count();
        let plain = first.map(|link| &link.method).filter(|method| {
            !method.notes.is_set() && (links.len() == 1 || method.declines().is_none())
        });
        Rc::new(Chain {
            filters,
            direct_inside: plain.is_some(),
            has_notes: links.iter().any(|link| link.method.notes.is_set()),
            has_protected: links[filters..].iter().any(|link| link.method.protected.get()),
            has_unguarded: links[filters..].iter().any(|link| link.guard.is_none()),
            direct: plain.filter(|method| !method.protected.get()).cloned(),
            role: first.map_or(Role::Other, Link::role),
            stock: first.is_some_and(Link::is_unwatched)
                && links.iter().all(|link| link.guard.is_none() && link.method.is_stock()),
            links: links.into(),
            name: name.into(),
            reach,
            rules,
            doomed: RefCell::default(),
        })
    }

    /// A chain of one method that belongs to no class.
    pub fn single(rules: &'static Rules, name: &Obj, method: Rc<Method>) -> Rc<Chain> {
        Chain::new(rules, name.bytes(), vec![Link::own(method)], Reach::Given)
    }

    /// The name of the method at `index`.
    pub fn name_at(&self, index: u32) -> Obj {
        self.links[index as usize].filter_name().cloned().unwrap_or_else(|| Obj::new(&self.name))
    }

    /// The links after the filters.
    #[inline]
    pub fn targets(&self) -> &[Link] {
        &self.links[self.filters..]
    }

    /// Whether the receiver has no such method, or nothing stands in front of the built-in.
    #[inline]
    pub fn is_builtin(&self, role: Role) -> bool {
        self.role == role || self.targets().is_empty()
    }
}

impl Shape {
    /// The methods of that name in the mixins and classes.
    pub fn links(&self, name: &[u8]) -> impl Iterator<Item = Link> {
        let key = Key::new(name);
        self.order.iter().enumerate().filter_map(move |(place, class)| {
            let command = class
                .existing_facet(Side::Instances)?
                .table
                .peek(|table| table.command_by(key))??;
            let (method, guard) = (Method::of(command), self.guards.get(place));
            let origin = if guard.is_some() { Origin::Mixin } else { Origin::Class };
            Some(Link {
                method,
                class: Some(class.clone()),
                guard: guard.cloned().flatten(),
                origin,
            })
        })
    }

    /// The chain for objects without a method of their own by that name.
    pub fn chain(&self, name: &[u8]) -> Rc<Chain> {
        if let Some(chain) = self.chains.borrow().get(name) {
            return chain.clone();
        }
        let targets: SmallVec<[_; 4]> =
            self.links(name).filter(|link| !link.method.private.get()).collect();
        // Undefined names are not kept: with `unknown` there is no end to them.
        if targets.is_empty() {
            return self.undefined.clone();
        }
        let mut links = Vec::with_capacity(self.filters().len() + targets.len());
        links.extend_from_slice(self.filters());
        links.extend(targets);
        let chain = Chain::new(self.undefined.rules, name, links, Reach::Everywhere);
        self.chains.borrow_mut().insert(name.into(), chain.clone());
        chain
    }
}

//! Chains that begin at a method which the sender has picked, private ones included.

use super::{Chain, Link, Object, Reach, Side};
use std::rc::Rc;

impl Object {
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

//! Sets of objects that keep their order and take constant time to join and to leave.

use super::{Instances, Object, Roster};
use crate::tcl::prefetch_counted;
use std::rc::Rc;

impl Roster {
    pub fn add(&self, member: &Rc<Object>) {
        let turn = self.joined.replace(self.joined.get() + 1);
        self.members.borrow_mut().entry(member.clone()).or_insert(turn);
    }

    pub fn remove(&self, member: &Object) {
        let mut members = self.members.borrow_mut();
        members.remove(member);
        if members.capacity() > 8 * members.len() + 16 {
            members.shrink_to_fit();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.members.borrow().is_empty()
    }

    pub fn contains(&self, member: &Object) -> bool {
        self.members.borrow().contains_key(member)
    }

    /// The members in the order in which they joined.
    pub fn list(&self) -> Vec<Rc<Object>> {
        self.list_by(|_, turn| turn)
    }

    /// The members in the order of `key`, which also gets their turn in joining.
    pub fn list_by(&self, key: impl Fn(&Object, u64) -> u64) -> Vec<Rc<Object>> {
        let members = self.members.borrow();
        if members.len() < 2 {
            return members.keys().next().map_or_else(Vec::new, |only| vec![only.clone()]);
        }
        let mut members: Vec<_> =
            members.iter().map(|(one, turn)| (key(one, *turn), one.clone())).collect();
        members.sort_unstable_by_key(|(key, _)| *key);
        members.into_iter().map(|(_, member)| member).collect()
    }
}

impl Instances {
    #[inline]
    pub fn add(&self, instance: &Rc<Object>) {
        let mut places = self.places.borrow_mut();
        instance.place.set(places.len() as u32);
        places.push(Some(instance.clone()));
    }

    #[inline]
    pub fn remove(&self, instance: &Object) {
        let mut places = self.places.borrow_mut();
        let place = instance.place.get() as usize;
        if place + 1 == places.len() && self.holes.get() < place.max(1) {
            places.pop();
            return;
        }
        places[place] = None;
        // Objects mostly go in the order they came.
        if let Some(Some(next)) = places.get(place + 1) {
            prefetch_counted(next);
        }
        self.holes.set(self.holes.get() + 1);
        // Closing the holes touches every survivor, so it waits until few are left.
        if self.holes.get() > places.len() - places.len() / 4 - 1 {
            places.retain(Option::is_some);
            let room = places.len() * 2 + 8;
            places.shrink_to(room);
            for (place, instance) in places.iter().flatten().enumerate() {
                instance.place.set(place as u32);
            }
            self.holes.set(0);
        }
    }

    pub fn contains(&self, instance: &Object) -> bool {
        let places = self.places.borrow();
        places
            .get(instance.place.get() as usize)
            .and_then(Option::as_deref)
            .is_some_and(|found| std::ptr::eq(found, instance))
    }

    /// The instances, oldest first.
    pub fn list(&self) -> Vec<Rc<Object>> {
        let mut all = Vec::new();
        self.append_to(&mut all);
        all
    }

    pub fn append_to(&self, list: &mut Vec<Rc<Object>>) {
        let places = self.places.borrow();
        list.reserve(self.count());
        places.iter().flatten().for_each(|instance| list.push(instance.clone()));
    }

    pub fn count(&self) -> usize {
        self.places.borrow().len() - self.holes.get()
    }
}

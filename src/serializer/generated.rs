//! The names that `new` generates. Every interpreter counts from the same start, so such a name tells
//! which object is meant only together with its origin: the interpreter that generated it.

use crate::model::{LayerState, World};
use crate::tcl::{Obj, tail_of};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher, RandomState};

const PREFIX: &[u8] = b"__#";

/// The number that `new` writes as these digits.
fn number_of(digits: &[u8]) -> Option<u64> {
    let value = |digit: &u8| match digit {
        b'0'..=b'9' => Some(u64::from(digit - b'0')),
        b'A'..=b'Z' => Some(u64::from(digit - b'A') + 10),
        b'a'..=b'z' => Some(u64::from(digit - b'a') + 36),
        _ => None,
    };
    // No interpreter gets further, and the counter must have room to go on.
    let (first, rest) = digits.split_first().filter(|_| digits.len() <= 8)?;
    rest.iter().try_fold(value(first)?, |number, digit| Some((number + 1) * 62 + value(digit)?))
}

/// The number in a name whose last part is generated.
pub fn number_in(name: &[u8]) -> Option<u64> {
    number_of(tail_of(name).strip_prefix(PREFIX)?)
}

/// Where `text` has the last part of a generated name, with its number.
fn occurrences(text: &[u8]) -> impl Iterator<Item = (std::ops::Range<usize>, u64)> {
    // Most bytes are no `#`, and the standard library finds one fast.
    let mut done = 0;
    std::iter::from_fn(move || {
        loop {
            let length = std::io::BufRead::skip_until(&mut &text[done..], b'#').ok()?;
            done += Some(length).filter(|&length| length > 0)?;
            if text[..done].ends_with(PREFIX) {
                let digits = text[done..].iter().take_while(|byte| byte.is_ascii_alphanumeric());
                let end = done + digits.count();
                if let Some(number) = number_of(&text[done..end]) {
                    return Some((done - PREFIX.len()..end, number));
                }
            }
        }
    })
}

/// How many names `new` must pass over, lest it hand out one that `text` has.
pub fn count_in(text: &[u8]) -> u64 {
    occurrences(text).map(|(_, number)| number + 1).max().unwrap_or(0)
}

pub fn pass_over(world: &World, count: u64) {
    world.generated.set(world.generated.get().max(count));
}

/// The text with other last parts for some generated names.
pub fn renamed(text: &[u8], tails: &FxHashMap<Obj, Obj>) -> Obj {
    let (mut out, mut done) = (Vec::with_capacity(text.len()), 0);
    for (range, _) in occurrences(text) {
        if let Some(new) = tails.get(&Obj::new(&text[range.clone()])) {
            out.extend_from_slice(&text[done..range.start]);
            out.extend_from_slice(new.bytes());
            done = range.end;
        }
    }
    out.extend_from_slice(&text[done..]);
    Obj::new(out)
}

#[crate::model::constructor(new(own))]
pub struct Origins {
    own: Obj,
    /// The names that scripts have brought from elsewhere.
    foreign: RefCell<FxHashMap<Obj, Obj>>,
    /// How many of those there were when the unused ones were last dropped.
    in_use: Cell<usize>,
    /// For a name that was taken here, and its origin: the one that its object got instead.
    pub substitutes: RefCell<FxHashMap<[Obj; 2], Obj>>,
}

impl LayerState for Origins {
    const PLACE: usize = 2;
}

impl Origins {
    pub fn of(world: &World) -> &Origins {
        world.state_or_init(|| {
            let chance = RandomState::new().hash_one(std::time::SystemTime::now());
            Origins::new(Obj::new(format!("{chance:016x}")))
        })
    }

    pub fn get(&self, name: &Obj) -> Obj {
        self.foreign.borrow().get(name).unwrap_or(&self.own).clone()
    }

    pub fn is_own(&self, name: &Obj) -> bool {
        self.get(name) == self.own
    }

    /// For names whose objects are about to be made.
    pub fn set(&self, world: &World, names: impl Iterator<Item = [Obj; 2]>) {
        let mut foreign = self.foreign.take();
        if foreign.len() > 2 * self.in_use.get() {
            foreign.retain(|name, _| world.find(name).is_some());
            self.in_use.set(foreign.len());
        }
        foreign.extend(names.map(|[name, origin]| (name, origin)));
        self.foreign.replace(foreign);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_as_new_writes_them() {
        let names = ["__#0", "::a::__#A", "__#z", "__#00", "__#zz", "__#000"];
        assert_eq!(
            names.map(|name| number_in(name.as_bytes()).unwrap()),
            [0, 10, 61, 62, 3905, 3906]
        );
        assert_eq!(number_in(b"::__#0::child"), None);
        assert_eq!(count_in(b"# __# {::a::__#3::b} __#1 #"), 4);
    }
}

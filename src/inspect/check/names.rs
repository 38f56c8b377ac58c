//! Sets of names, of which a body spells some out and computes others.

use crate::tcl::parse::{self, Word};
use crate::tcl::tail_of;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Names {
    known: FxHashSet<Box<[u8]>>,
    /// What the computed ones begin with.
    beginnings: FxHashSet<Box<[u8]>>,
}

pub fn is_name_part(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii()
}

impl Names {
    pub fn insert(&mut self, name: &[u8]) {
        if !self.has(name) {
            self.known.insert(name.into());
        }
    }

    /// `text` is a word as it is written, or its end.
    pub fn add_written(&mut self, text: &[u8]) {
        let text = text.strip_prefix(b"\"").or(text.strip_prefix(b"{*}")).unwrap_or(text);
        match text.iter().position(|byte| b"$[(:\"".contains(byte)) {
            Some(end) if b"$[".contains(&text[end]) => self.compute(&text[..end]),
            end => self.insert(&text[..end.unwrap_or(text.len())]),
        }
    }

    /// A literal word may be a list of names, each with its options and its default.
    pub fn add(&mut self, word: &Word) {
        let Some(list) = word.literal else { return self.add_written(word.source) };
        self.insert(list);
        let firsts = parse::elements(list)
            .into_iter()
            .flat_map(|entry| parse::elements(entry).into_iter().next());
        firsts.for_each(|name| self.add_written(name));
    }

    pub fn has(&self, name: &[u8]) -> bool {
        self.known.contains(name)
    }

    pub fn may_compute(&self, name: &[u8]) -> bool {
        (0..=name.len()).any(|end| self.beginnings.contains(&name[..end]))
    }

    pub fn computes_any(&self) -> bool {
        self.beginnings.contains(&b""[..])
    }

    pub fn compute(&mut self, beginning: &[u8]) {
        self.beginnings.insert(beginning.into());
    }

    pub fn compute_any(&mut self) {
        self.compute(b"")
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.known.iter().map(|name| &**name)
    }

    pub fn take_in(&mut self, other: Names, with_computed: bool) {
        self.known.extend(other.known);
        self.beginnings.extend(other.beginnings.into_iter().filter(|_| with_computed));
    }

    /// The tails of the classes in a list of mixins or superclasses.
    pub fn add_classes(&mut self, word: &Word) {
        let Some(list) = word.literal else { return self.compute_any() };
        let names = parse::elements(list).into_iter().flat_map(parse::elements);
        names.for_each(|name| self.insert(tail_of(name)));
    }
}

//! A list that arrives in parts. A thread that held all of it at once would keep that much memory.

use super::{LISTS, SharedList, WHOLE, deferred_value};
use crate::tcl::{Interp, Obj, Res};
use std::sync::{Arc, Weak};

/// The text so far.
pub enum ListParts {
    /// It is that many bytes of a list that the process has.
    Known(Arc<SharedList>, usize),
    New(Vec<u8>),
}

impl Default for ListParts {
    fn default() -> ListParts {
        ListParts::New(Vec::new())
    }
}

impl ListParts {
    fn text(&self) -> &[u8] {
        match self {
            ListParts::Known(list, length) => &list.text[..*length],
            ListParts::New(text) => text,
        }
    }

    pub fn add(&mut self, part: &[u8]) {
        let done = self.text().len();
        let goes_on =
            |list: &SharedList| list.element(WHOLE).get(done..done + part.len()) == Some(part);
        match self {
            ListParts::Known(list, length) if goes_on(list) => *length += part.len(),
            ListParts::New(text) if done > 0 => text.extend_from_slice(part),
            _ => {
                let fits =
                    |list: &Arc<SharedList>| goes_on(list) && list.text.starts_with(self.text());
                let known =
                    LISTS.with(|lists| lists.all.iter().rev().filter_map(Weak::upgrade).find(fits));
                *self = match known {
                    Some(list) => ListParts::Known(list, done + part.len()),
                    None => ListParts::New([self.text(), part].concat()),
                };
            }
        }
    }

    /// The whole text, as a value that [`SharedList::find`] recognises without reading it.
    pub fn finish(self, interp: Interp) -> Res<Obj> {
        let list = match &self {
            ListParts::Known(list, length) if *length == list.length => list.clone(),
            _ => SharedList::of(interp, self.text())?,
        };
        Ok(deferred_value(&list, WHOLE))
    }
}

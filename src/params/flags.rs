//! Finding a flag among the parameters, in a time that hardly grows with their number.

use super::{Param, Signature};
use crate::sort;
use crate::tcl::{Obj, text};
use std::ops::Range;

/// Up to this many parameters are simply gone through.
pub const FEW_FLAGS: usize = 12;

impl Param {
    /// Empty for a positional one.
    pub(super) fn flag_text(&self) -> &[u8] {
        self.flag.as_ref().map_or(b"", Obj::bytes)
    }
}

/// Flags are short, and mostly differ in their length or their last character.
#[inline]
fn is_same_flag(one: &[u8], other: &[u8]) -> bool {
    one.len() == other.len() && one.iter().zip(other).rev().all(|(one, other)| one == other)
}

impl Signature {
    fn flag_at(&self, place: &u32) -> &[u8] {
        self.params[*place as usize].flag_text()
    }

    /// The places from that of the first flag that does not sort before `text`.
    fn sorted_from(&self, text: &[u8]) -> impl Iterator<Item = &u32> + use<'_> {
        let sorted = self.flag_index.get_or_init(Box::default).sorted.get_or_init(|| {
            let flags = (0..self.params.len() as u32).map(|place| self.flag_at(&place)).collect();
            sort::order_of_texts(flags).into_iter().map(|place| place as u32).collect()
        });
        sorted[sorted.partition_point(|place| self.flag_at(place).iter().lt(text))..].iter()
    }

    /// The places in `run` of the flags that begin with `prefix`, those that equal it first.
    pub(super) fn flags_beginning(
        &self,
        run: Range<usize>,
        prefix: &[u8],
    ) -> impl Iterator<Item = usize> {
        self.sorted_from(prefix)
            .take_while(move |place| self.flag_at(place).starts_with(prefix))
            .map(|&place| place as usize)
            .filter(move |place| run.contains(place))
    }

    /// The parameters that can have this name: those with its flag, and the positional ones.
    pub fn possibly_named(&self, name: &Obj) -> Vec<&Param> {
        let mut places = Vec::new();
        for flag in [&b""[..], text!["-", name].bytes()] {
            places.extend(self.sorted_from(flag).take_while(|place| self.flag_at(place) == flag));
        }
        sort::by_number(&mut places, |&place: &u32| place.into());
        places.into_iter().map(|place: u32| &self.params[place as usize]).collect()
    }

    /// The place of the first parameter in `run` that has this very flag, and can be given.
    #[inline(always)]
    pub fn exact_flag(&self, run: Range<usize>, written: &[u8]) -> Option<usize> {
        if run.len() > FEW_FLAGS {
            return self.search_flag(run, written);
        }
        let is_it = |param: &Param| {
            param.flag.as_ref().is_some_and(|flag| is_same_flag(flag.bytes(), written))
                && !param.detail().no_config
        };
        self.params[run.clone()].iter().position(is_it).map(|found| run.start + found)
    }

    #[inline(never)]
    fn search_flag(&self, run: Range<usize>, written: &[u8]) -> Option<usize> {
        let exact = self.flag_index.get_or_init(Box::default).exact.get_or_init(|| {
            let open =
                self.params.iter().enumerate().filter(|(_, param)| !param.detail().no_config);
            open.rev().filter_map(|(place, param)| Some((param.flag.clone()?, place))).collect()
        });
        let first = *exact.get(written)?;
        if run.contains(&first) {
            return Some(first);
        }
        self.flags_beginning(run, written)
            .take_while(|&place| self.params[place].flag_text() == written)
            .find(|&place| !self.params[place].detail().no_config)
    }
}

//! Binding arguments in the typed notation straight into a frame, when no script has a say.

use super::typed;
use crate::model::World;
use crate::params::{ABSENT, Param, Signature, Type};
use crate::tcl::{Interp, Obj};

/// More parameters than these are left to [`typed::bind`].
const MOST: usize = 32;

/// Arguments that are known to fit their parameters as they are.
pub struct Placed<'a> {
    params: &'a [Param],
    words: &'a [Obj],
    places: [u32; MOST],
}

/// Whether the value is known to be of the parameter's type. No script runs, and no error is raised.
#[inline]
pub fn fits(world: &World, param: &Param, value: &Obj) -> bool {
    let detail = param.detail();
    match detail.kind {
        Type::Any if !detail.many => true,
        _ if detail.many => fits_list(world, param, value),
        _ => fits_once(world, param, value) || detail.may_be_empty && value.is_empty(),
    }
}

#[inline(never)]
fn fits_list(world: &World, param: &Param, list: &Obj) -> bool {
    let all_fit = |elements: Vec<Obj>| {
        (param.detail().may_be_empty || !elements.is_empty())
            && elements.iter().all(|element| fits_once(world, param, element))
    };
    list.try_elements().is_some_and(all_fit)
}

#[inline]
fn fits_once(world: &World, param: &Param, value: &Obj) -> bool {
    match param.detail().kind {
        Type::Any => true,
        Type::Integer => value.is_integer(),
        Type::Boolean => value.try_bool().is_some(),
        Type::Double => value.is_double(),
        Type::Characters(class) => is_ascii_of(class, value.bytes()),
        Type::Object | Type::Class => typed::fitting_object(world, param, value).is_some(),
        _ => false,
    }
}

/// The common cases of `string is CLASS -strict`; false for all others.
pub(super) fn is_ascii_of(class: &str, text: &[u8]) -> bool {
    let test: fn(&u8) -> bool = match class {
        "alnum" => u8::is_ascii_alphanumeric,
        "alpha" => u8::is_ascii_alphabetic,
        "digit" => u8::is_ascii_digit,
        "graph" => u8::is_ascii_graphic,
        "lower" => u8::is_ascii_lowercase,
        "upper" => u8::is_ascii_uppercase,
        "wordchar" => |byte| byte.is_ascii_alphanumeric() || *byte == b'_',
        "xdigit" => u8::is_ascii_hexdigit,
        "wideinteger" => {
            return matches!(text, [b'1'..=b'9', rest @ ..] if rest.len() < 18 && rest.iter().all(u8::is_ascii_digit));
        }
        _ => return false,
    };
    !text.is_empty() && text.iter().all(test)
}

impl<'a> Placed<'a> {
    /// `None` if anything needs a script, or is wrong.
    #[inline]
    pub fn new(world: &World, signature: &'a Signature, words: &'a [Obj]) -> Option<Placed<'a>> {
        if world.observed.get() {
            return None;
        }
        let mut placed = Placed { params: &signature.params, words, places: [ABSENT; MOST] };
        signature.place(words, placed.places.get_mut(..placed.params.len())?).ok()?;
        for (param, &place) in placed.params.iter().zip(&placed.places) {
            let is_fit = match (words.get(place as usize), &param.default) {
                (Some(word), _) if param.switch => !word.bytes().contains(&b'='),
                (Some(word), _) => param.detail().takes_rest || fits(world, param, word),
                (None, Some(default)) => {
                    param.detail().substitutions == 0 && fits(world, param, default)
                }
                (None, None) => !param.required,
            };
            is_fit.then_some(())?;
        }
        Some(placed)
    }

    /// Gives `take` the place and the value of each parameter that has one.
    #[inline(always)]
    pub fn for_each(&self, interp: Interp, mut take: impl FnMut(usize, &Obj)) {
        for (index, (param, &place)) in self.params.iter().zip(&self.places).enumerate() {
            match (self.words.get(place as usize), &param.default) {
                _ if param.detail().takes_rest => {
                    take(index, &Obj::list(self.words.get(place as usize..).unwrap_or_default()))
                }
                (Some(_), _) if param.switch => take(index, &param.switched_on(interp)),
                (Some(value), _) | (None, Some(value)) => take(index, value),
                (None, None) if param.switch => take(index, &interp.boolean(false)),
                (None, None) => {}
            }
        }
    }
}

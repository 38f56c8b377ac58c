//! Whether the types that parameters name exist.

use super::fault::{Kind, Verdict};
use crate::inspect::members::types_of;
use crate::lang::nsf::reader::CHARACTER_CLASSES;
use crate::model::World;
use crate::params::{Nearest, Param, Type};
use crate::tcl::{Obj, tail_of, text};

const OPTIONS: [&str; 5] = ["required", "optional", "switch", "convert", "substdefault"];

fn nearest_type(word: &[u8]) -> Option<Obj> {
    let named = Type::NAMED.iter().map(|(name, _)| *name);
    Nearest::among(word, named.chain(CHARACTER_CLASSES).chain(OPTIONS))
}

/// `may_be_defined` tells whether a body defines a method or creates an object of that name.
pub fn check_types(
    world: &World,
    param: &Param,
    may_be_defined: &dyn Fn(&[u8]) -> bool,
) -> Verdict {
    let name = param.shown_name();
    let unknown = |what: &str, word: &[u8], meant| {
        let message = text!["the ", what, " \"", word, "\" of \"", name, "\" does not exist"];
        Err(Kind::Type.unknown(message, word, meant))
    };
    if let Some(class) = &param.detail().class
        && !world.find(class).is_some_and(|found| found.is_class())
        && !may_be_defined(tail_of(class.bytes()))
    {
        return unknown("class", class.bytes(), world.nearest_class(class.bytes()));
    }
    // In XOTcl 1.7, a colon is part of the name unless known options follow it.
    if let Some(colon) = param.name.bytes().iter().position(|&byte| byte == b':') {
        let words = param.name.bytes()[colon + 1..].split(|&byte| byte == b',');
        let mut mistyped =
            words.filter(|word| !OPTIONS.iter().any(|known| known.as_bytes() == *word));
        return mistyped
            .find_map(|word| Some(unknown("type", word, Some(nearest_type(word)?))))
            .unwrap_or(Ok(()));
    }
    for kind in types_of(param) {
        let Type::Custom(checker) = kind else { continue };
        let responds = |holder: &Obj, method: &[u8]| {
            world.find(holder).is_some_and(|holder| !holder.candidates(method).is_empty())
                || may_be_defined(method)
        };
        let word = kind.name().split(|&byte| byte == b' ').next().unwrap_or_default();
        if word == b"checkobj" {
            break;
        }
        let is_of_1_6 = || {
            !param.detail().options().is_empty() && responds(&Obj::new("::xotcl::nonposArgs"), word)
        };
        if !responds(&checker.holder, checker.method.bytes()) && !is_of_1_6() {
            return unknown("type", word, nearest_type(word));
        }
    }
    Ok(())
}

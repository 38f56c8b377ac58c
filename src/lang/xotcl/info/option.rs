//! Declaring an option of `info`.

use crate::dispatch::stack;
use crate::model::{Builtin, Object, Role, Side};
use crate::tcl::Obj;
use std::rc::Rc;

/// Takes the name, the signature, what follows the name in XOTcl 1.6's usage, and the function.
macro_rules! option {
    ($name:expr, $run:expr) => {
        $crate::lang::xotcl::info::option::declare($crate::model::query!($name, "", $run))
            .usage(concat!("info ", $name))
    };
    ($name:expr, $signature:literal, $usage:literal, $run:expr) => {
        $crate::lang::xotcl::info::option::declare($crate::model::query!($name, $signature, $run))
            .usage(concat!("info ", $name, " ", $usage))
    };
}

macro_rules! class_option {
    ($($declaration:tt)*) => { option!($($declaration)*).for_classes() };
}

pub(super) use {class_option, option};

pub const fn declare(query: Builtin) -> Builtin {
    Builtin { declines: Some(is_no_question), ..query.role(Role::Query) }
}

/// An option hides the method of that name, such as `class`, on the object that offers it. A call
/// that names no object to ask about is meant for that method.
fn is_no_question(provider: &Rc<Object>, words: &[Obj]) -> bool {
    let world = &provider.world;
    let asks_about = |word: &Obj| {
        let is_option =
            || words[0].is("info") && provider.method(Side::Own, word.bytes()).is_some();
        word.bytes().starts_with(b"::") || world.find(word).is_some() && !is_option()
    };
    // The library asks only through `info`: this is a slot that sets a relation.
    let from_library = stack::with_current(world.interp, |sender| {
        sender.link().is_some_and(|link| link.method.is_stock() && link.method.scripted().is_some())
    });
    !words.get(1).is_some_and(asks_about) || from_library == Some(true)
}

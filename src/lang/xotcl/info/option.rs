//! Declaring an option of `info`.

use crate::dispatch::stack;
use crate::model::{Builtin, Object, Role, Run, Side};
use crate::params::Args;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

type Query = fn(&Rc<Object>, &Args) -> Res<Obj>;

pub const fn option(
    name: &'static str,
    signature: &'static str,
    usage: &'static str,
    run: Query,
) -> Builtin {
    let builtin = Builtin::new(name, signature, Run::Query(run)).role(Role::Query);
    let builtin = Builtin { declines: Some(is_no_question), ..builtin };
    if usage.is_empty() { builtin } else { builtin.usage(usage) }
}

pub const fn class_option(
    name: &'static str,
    signature: &'static str,
    usage: &'static str,
    run: Query,
) -> Builtin {
    option(name, signature, usage, run).for_classes()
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

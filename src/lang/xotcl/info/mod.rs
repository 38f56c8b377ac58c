//! `info`. Each option is a method of `::xotcl::objectInfo` or `::xotcl::classInfo`.

mod answers;
mod class;
mod methods;
mod object;
mod option;

pub use class::OPTIONS as CLASS_OPTIONS;
pub use methods::{
    CLASS_OPTIONS as CLASS_METHOD_OPTIONS, OBJECT_OPTIONS as OBJECT_METHOD_OPTIONS, tell_default,
};
pub use object::OPTIONS as OBJECT_OPTIONS;

use crate::dispatch::{Mode, Words, send_along};
use crate::lang::xotcl::CONVENTION;
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::model::{Body, Chain, Invocation, Native, Object, Role, Side};
use crate::tcl::{Code, Command, Interp, Nr, Obj, Res, text};
use std::rc::Rc;
use std::slice::from_ref;

#[cold]
fn no_such_option(interp: Interp, name: &Obj) -> Code {
    let message = text![
        "info: expected an info option (use 'info info' to list all info options) but got '",
        name,
        "'"
    ];
    interp.fail("LOOKUP OPTION", message)
}

/// The built-in options remain when a program has destroyed the object that offers them.
#[cold]
fn answer_without_provider<'c>(
    nr: Nr<'c>,
    object: &Rc<Object>,
    name: &'c Obj,
    args: &'c [Obj],
) -> Res {
    let world = &object.world;
    let for_classes =
        [CLASS_OPTIONS, CLASS_METHOD_OPTIONS].into_iter().filter(|_| object.is_class());
    let mut options =
        [OBJECT_OPTIONS, OBJECT_METHOD_OPTIONS].into_iter().chain(for_classes).flatten();
    let option = options.find(|option| name.is(option.name));
    let option = option.ok_or_else(|| no_such_option(world.interp, name))?;
    let native = &Native::new(world.clone(), "", option, &CONVENTION);
    Invocation { native, receiver: Some(object), path: from_ref(name), words: args }.run(nr)
}

#[inline]
fn provider_for(object: &Object) -> Option<Rc<Object>> {
    let known = vocabulary(&object.world);
    if object.is_class() { &known.class_info } else { &known.object_info }.find(&object.world)
}

/// The built-in option that the chain amounts to.
#[inline]
fn built_in(chain: &Chain) -> Option<&Native> {
    match &chain.direct.as_ref()?.body {
        Body::Native(native) if chain.role == Role::Query => Some(native),
        _ => None,
    }
}

pub fn answer_quickly(call: &Invocation) -> Option<Obj> {
    let (name, words) = call.words.split_first()?;
    let chain = provider_for(call.receiver?)?.bare_chain(name);
    let native = built_in(&chain)?;
    native.builtin.quick?(&Invocation { native, words, ..*call })
}

pub fn dispatch<'c>(nr: Nr<'c>, object: &Rc<Object>, name: &'c Obj, args: &'c [Obj]) -> Res {
    let world = &object.world;
    let Some(provider) = provider_for(object) else {
        return answer_without_provider(nr, object, name, args);
    };
    let chain = provider.bare_chain(name);
    if chain.targets().is_empty() {
        let options = provider.commands(Side::Own).iter().map(Command::tail).collect();
        return Err(world.hint_among(no_such_option(nr.interp, name), name, options));
    }
    // This is no mere shortcut: the name of the object may no longer lead to it.
    if let Some(native) = built_in(&chain) {
        return Invocation { native, receiver: Some(object), path: from_ref(name), words: args }
            .run(nr);
    }
    let words: Words = [name, object.name()].into_iter().chain(args).cloned().collect();
    nr.boundary()?;
    nr.holding(words, |nr, words| send_along(nr, provider, chain, words, Mode::Script))
}

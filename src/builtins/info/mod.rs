//! `info`. Each option is a method of `::xotcl::objectInfo` or `::xotcl::classInfo`.

mod class;
mod methods;
mod object;
mod pattern;

pub use class::OPTIONS as CLASS_OPTIONS;
pub use methods::{
    CLASS_OPTIONS as CLASS_METHOD_OPTIONS, OBJECT_OPTIONS as OBJECT_METHOD_OPTIONS,
    forward_definition,
};
pub use object::OPTIONS as OBJECT_OPTIONS;

use crate::dispatch::{Mode, Words, send_along};
use crate::model::{Body, Builtin, Object, Role, Run};
use crate::params::Args;
use crate::tcl::{Nr, Obj, Res, text};
use std::rc::Rc;

type Query = fn(&Rc<Object>, &Args) -> Res<Obj>;

const fn option(
    name: &'static str,
    signature: &'static str,
    usage: &'static str,
    run: Query,
) -> Builtin {
    let builtin = Builtin::new(name, signature, Run::Query(run)).role(Role::Query);
    if usage.is_empty() { builtin } else { builtin.usage(usage) }
}

const fn class_option(
    name: &'static str,
    signature: &'static str,
    usage: &'static str,
    run: Query,
) -> Builtin {
    option(name, signature, usage, run).for_classes()
}

pub fn dispatch<'c>(nr: Nr<'c>, object: Rc<Object>, args: &Args<'c>) -> Res {
    let (world, name) = (&object.world, args.get(0));
    let provider = if object.is_class() { &world.class_info } else { &world.object_info };
    let provider = provider.find(world).map_or_else(|| world.require(&provider.name), Ok)?;
    let chain = provider.bare_chain(name);
    let Some(first) = chain.targets().first() else {
        let message = text![
            "info: expected an info option (use 'info info' to list all info options) but got '",
            name,
            "'"
        ];
        return Err(nr.interp.fail("LOOKUP OPTION", message));
    };
    if let (Role::Query, true, Body::Native(native)) =
        (chain.role, chain.direct.is_some(), &first.method.body)
        && let Some(answer) = native.query(&object, name, args.rest())
    {
        return answer.map(|answer| nr.interp.set_result(&answer));
    }
    let words: Words = [name, object.name()].into_iter().chain(args.rest()).cloned().collect();
    nr.boundary()?;
    send_along(nr, provider, chain, nr.hold(words), Mode::Script)
}

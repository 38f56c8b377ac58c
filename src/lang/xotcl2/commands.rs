//! The other commands in `::xotcl`.

use crate::dispatch::stack;
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::{self, command, side_of};
use crate::model::{Builtin, Given, Object, Side, World};
use crate::tcl::{Namespace, Obj, Res, text};
use std::rc::Rc;

const COMMANDS: &[Builtin] = &[
    command("alias", "obj:object methodName -per-object:switch -objscope:switch target", alias),
    command("myproc", "args", |given| {
        Ok([current(given)?.name()].into_iter().chain(given.words).cloned().collect())
    })
    .usage("?arg ...?"),
    command("myvar", "varName", |given| {
        let object = current(given)?;
        object.require_table(Side::Own)?;
        Ok(text![object.name(), "::", given.get(0)])
    })
    .usage("varName"),
];

/// Each with its name below `::nsf`.
const SHARED: [(&str, &str); 5] = [
    ("configure", "configure"),
    ("finalize", "finalize"),
    ("interp", "interp"),
    ("is", "is"),
    ("relation", "relation::set"),
];

pub fn install(world: &Rc<World>, namespace: &Namespace) -> Res {
    for (name, origin) in SHARED {
        let native = nsf::native(world, "::nsf::", origin)?;
        namespace.create_command(world.interp, name.as_bytes(), native)?;
    }
    nsf::create_commands(world, "::xotcl", COMMANDS)
}

fn current(given: &Given) -> Res<Rc<Object>> {
    let interp = given.interp();
    interp
        .with_stack(|stack| stack::enclosing(stack).map(|call| Rc::clone(&call.record.object)))
        .ok_or_else(|| stack::outside_method(interp, &Obj::new("command")))
}

fn alias(given: &Given) -> Res<Obj> {
    let holder = given.object(0)?;
    let site = Site::new(&holder, side_of(&holder, given.switch(2)), given.get(1));
    site.define(site.alias(given.get(4), if given.switch(3) { "object" } else { "" })?)
}

//! The scripts of `library/` that are embedded, since servers load the extension into their
//! threads with no package index and no script file to find.

use crate::model::{Builtin, Run, World};
use crate::params::Args;
use crate::tcl::{Interp, Obj, Res, text};
use std::rc::Rc;

/// The language, assembled from the primitives at every load.
const AT_LOAD: &[&str] = &[
    include_str!("../../library/language.tcl"),
    include_str!("../../library/slots.tcl"),
    include_str!("../../library/extras.tcl"),
];

/// Scripts that are evaluated when they are first needed.
const ON_DEMAND: &[(&str, &str)] = &[];

pub const BUILTINS: &[Builtin] = &[Builtin::new("embedded", "name", Run::Command(embedded))];

pub fn evaluate(interp: Interp) -> Res {
    AT_LOAD.iter().try_for_each(|script| interp.eval_once(script))
}

fn embedded(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let script =
        ON_DEMAND.iter().find(|(name, _)| args.get(0).is(name)).map(|(_, script)| Obj::new(script));
    script.ok_or_else(|| {
        world.interp.fail("LOOKUP SCRIPT", text!["no embedded script '", args.get(0), "'"])
    })
}

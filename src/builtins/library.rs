//! The scripts of `library/` that are embedded, since servers load the extension into their
//! threads with no package index and no script file to find.

use crate::model::{Builtin, Phase, Run, World};
use crate::params::Args;
use crate::tcl::{Interp, Obj, Res, text};
use std::rc::Rc;

/// The language, assembled from the primitives at every load.
const AT_LOAD: &[&str] = &[
    include_str!("../../library/language.tcl"),
    include_str!("../../library/slots.tcl"),
    include_str!("../../library/old-parameters.tcl"),
    include_str!("../../library/nesting.tcl"),
    include_str!("../../library/packages.tcl"),
    include_str!("../../library/serializer-stub.tcl"),
];

/// Scripts that are evaluated when they are first needed.
const ON_DEMAND: &[(&str, &str)] = &[
    ("serializer", include_str!("../../library/serializer.tcl")),
    ("trace", include_str!("../../library/trace.tcl")),
];

pub const BUILTINS: &[Builtin] = &[Builtin::new("embedded", "name", Run::Command(embedded))];

pub fn evaluate(interp: Interp) -> Res {
    AT_LOAD.iter().try_for_each(|script| interp.eval_once(script))
}

/// Evaluates one of [`ON_DEMAND`] as part of the library, unseen by the program's filters.
fn embedded(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let (interp, wanted) = (world.interp, args.get(0));
    let (_, script) = ON_DEMAND
        .iter()
        .find(|(name, _)| wanted.is(name))
        .ok_or_else(|| interp.fail("LOOKUP SCRIPT", text!["no embedded script '", wanted, "'"]))?;
    let (phase, filters_on) = (world.phase.get(), world.filters_on.replace(false));
    if phase == Phase::Running {
        world.phase.set(Phase::Loading);
    }
    let outcome = interp.eval_once(script);
    world.phase.set(phase);
    world.filters_on.set(filters_on);
    outcome.and_then(|()| super::done(world))
}

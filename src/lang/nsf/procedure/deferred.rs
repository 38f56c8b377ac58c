//! An `nsf::proc` whose two commands get their contents on first use.

use super::{InnerProc, Parts, Procedure, inner_namespace};
use crate::model::{Slot, World};
use crate::tcl::{Command, Completion, Incomplete, Namespace, Res};
use std::rc::Rc;

const FRONT: u32 = 0;
const INNER: u32 = 1;

struct DeferredProcedure<F> {
    world: Rc<World>,
    home: Namespace,
    inner: Slot<Command>,
    parts: F,
}

impl<F: Fn(&World, &Namespace) -> Parts> Completion for DeferredProcedure<F> {
    fn complete(&self, command: Incomplete, key: u32) {
        let (interp, parts) = (self.world.interp, (self.parts)(&self.world, &self.home));
        let make_inner = || {
            let text = [&parts.formals, &parts.body];
            let make = || InnerProc::new(interp, &self.home, parts.tail.bytes(), text);
            interp.under_empty_command(make).expect("it has been accepted")
        };
        if key == INNER {
            let (inner, installed) = (make_inner(), command.command().clone());
            inner.procedure.install_as(interp, command, inner.clone());
            return inner.command.set(installed.proc_owner::<InnerProc>().map(|_| installed));
        }
        let procedure = Procedure::of(&self.world, &parts);
        let inner = self.inner.get().and_then(|inner| inner.proc_owner());
        procedure.inner.set(Some(inner.unwrap_or_else(make_inner)));
        command.handle_with(procedure);
    }

    fn discard(&self, key: u32) {
        if let Some(inner) = self.inner.take().filter(|_| key == FRONT) {
            inner.delete(self.world.interp);
        }
    }
}

/// Like [`super::install`]. `parts` must run no script, and give what `install` would accept.
pub fn defer(
    world: &Rc<World>,
    (home, tail): (&Namespace, &[u8]),
    parts: impl Fn(&World, &Namespace) -> Parts + 'static,
) -> Res {
    let (interp, inner) = (world.interp, Slot::default());
    let this =
        Rc::new(DeferredProcedure { world: world.clone(), home: home.clone(), inner, parts });
    let front = home.defer_command(interp, tail, (this.clone(), FRONT))?;
    let inner = inner_namespace(interp, home)
        .and_then(|namespace| namespace.defer_command(interp, tail, (this.clone(), INNER)))
        .inspect_err(|_| interp.preserving_result(|| front.delete(interp)))?;
    this.inner.set(Some(inner));
    Ok(())
}

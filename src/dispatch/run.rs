//! The fourth step of a message: starting the method, whatever its kind, with what `bind` gives.

use super::admit::Admitted;
use super::alias::{run_alias, run_foreign};
use super::arguments::Answer;
use super::builtin::run_native;
use super::checks::constrain;
use super::finish::Recordless;
use super::forward::run_forwarder;
use super::record::{Kind, Record};
use super::scripted::run_scripted;
use super::variables;
use crate::model::{Accessor, Body, Method, Object};
use crate::tcl::{Activation, Nr, Obj, Res, Scheduler, Scope};
use std::rc::Rc;

/// Runs `method`, which is that of `call`.
#[inline(always)]
pub(super) fn run<'c>(nr: Nr<'c>, call: Admitted, method: &Method, words: &'c [Obj]) -> Res {
    match &method.body {
        Body::Scripted(body) => run_scripted(nr, call, body, words),
        Body::Accessor(accessor) => {
            let call = Recordless::new(call);
            let result = access(&call.object, accessor, &words[1..]).give(nr.interp);
            call.finish(result)
        }
        Body::Native(native) => nr.around(
            Recordless::new(call),
            |call| run_native(nr, native, Some(&call.object), words),
            |call, _, result| call.finish(result),
        ),
        Body::Forward(forward) => run_forwarder(nr, call.spilled(), forward, words),
        Body::Alias(alias) => run_alias(nr, call.spilled(), alias, words),
        Body::Foreign(command) => run_foreign(nr, call.spilled(), command, words),
    }
}

#[inline(never)]
fn access(object: &Rc<Object>, accessor: &Accessor, arguments: &[Obj]) -> Res<Obj> {
    match (arguments, &accessor.parameter) {
        ([], _) => variables::get(object, &accessor.variable),
        ([value], None) => variables::set(object, &accessor.variable, value),
        ([value], Some(parameter)) => {
            let value = constrain(object, parameter, value)?;
            variables::set(object, &accessor.variable, &value)
        }
        (_, Some(parameter)) => {
            let reject = parameter.notation.reject_access;
            Err(reject(object.world.interp, object.name(), &accessor.variable))
        }
        _ => Err(object.world.interp.usage(object.name(), "parameter ?value?")),
    }
}

/// Like [`holding_record`], with a ghost frame.
#[inline]
pub(super) fn with_ghost<'c, T>(
    nr: Nr<'c>,
    call: Admitted,
    (kind, words): (Kind, &'c [Obj]),
    schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d Record) -> T,
) -> T {
    nr.with_ghost((call.begin(kind), words), schedule, Record::finish)
}

/// Like [`holding_record`], with a level of fresh local variables.
#[inline]
pub(super) fn with_level<'c, T>(
    nr: Nr<'c>,
    call: Admitted,
    (kind, words): (Kind, &'c [Obj]),
    schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d Record) -> T,
) -> T {
    let scope = Scope::Locals(nr.interp.current_namespace());
    nr.with_scope::<false, _, _>(scope, (call.begin(kind), words), schedule, Record::finish)
}

/// Opens the record of a call, which ends when all that is scheduled from now on is done.
#[inline]
pub(super) fn holding_record<'c, T>(
    nr: Nr<'c>,
    call: Admitted,
    kind: Kind,
    schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d Record) -> T,
) -> T {
    nr.holding_then(call.begin(kind), schedule, |record, _, result| record.finish(result))
}

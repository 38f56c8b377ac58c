//! The fourth step of a message: starting the method, whatever its kind, with what `bind` gives.

use super::admit::Admitted;
use super::alias::{run_alias, run_foreign};
use super::bind::{self, Bound};
use super::finish::Recordless;
pub(super) use super::forward::forward_for;
use super::forward::run_forwarder;
use super::placed::Placed;
use super::record::{Kind, Record};
use super::typed::Values;
use super::{constrain, stack, variables};
use crate::model::{
    Accessor, Body, Invocation, Method, Native, Object, Receiver, Run, Scripted, World,
};
use crate::params::Signature;
use crate::tcl::{Activation, Entered, Nr, Obj, Res, Scheduler, text};
use std::rc::Rc;

/// Runs `method`, which is that of `call`.
#[inline(always)]
pub(super) fn run<'c>(nr: Nr<'c>, call: Admitted, method: &Method, words: &'c [Obj]) -> Res {
    match &method.body {
        Body::Scripted(body) => run_scripted(nr, call, body, words),
        Body::Accessor(accessor) => {
            let call = Recordless::new(call);
            let result = access(&call.object, accessor, &words[1..])
                .map(|value| nr.interp.set_result(&value));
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

#[inline(always)]
pub(super) fn run_scripted<'c>(
    nr: Nr<'c>,
    call: Admitted,
    method: &Scripted,
    words: &'c [Obj],
) -> Res {
    let Some(signature) = &method.signature else {
        let record = || call.begin(Kind::Method);
        return method.procedure.enter(nr, record, (words, words.len()), |frame| start(nr, frame));
    };
    if signature.typed {
        return run_typed(nr, call.spilled(), method, signature, words);
    }
    let mut bound = Bound::new(signature, words);
    if signature.has_options || bound.place().is_err() {
        return run_checked(nr, call.begin(Kind::Method), method, signature, words);
    }
    let record = || call.begin(Kind::Method);
    method.procedure.enter(nr, record, (words, 1), |frame| start_with(nr, frame, &bound))
}

#[inline(never)]
fn run_typed<'c>(
    nr: Nr<'c>,
    call: Admitted,
    method: &Scripted,
    signature: &Signature,
    words: &'c [Obj],
) -> Res {
    if let Some(placed) = &Placed::new(&call.object.world, signature, &words[1..]) {
        let start = |frame: &Entered| start_placed(nr, frame, placed);
        return method.procedure.enter(nr, || call.begin(Kind::Method), (words, 1), start);
    }
    let record = call.begin(Kind::Method);
    match bind::typed_values(&record.object.world, Some(&record), signature, words) {
        Ok(values) => method.procedure.enter(
            nr,
            || record,
            (words, 1),
            |frame| start_typed(nr, frame, &values),
        ),
        Err(code) => record.finish(Err(code)),
    }
}

/// Checkers and errors need the record before there is a frame.
#[inline(never)]
fn run_checked<'c>(
    nr: Nr<'c>,
    record: Record,
    method: &Scripted,
    signature: &Signature,
    words: &'c [Obj],
) -> Res {
    let mut bound = Bound::new(signature, words);
    match bound.place_and_check(&record.object.world, method.rules, Some(&record)) {
        Ok(()) => {
            method.procedure.enter(nr, || record, (words, 1), |frame| start_with(nr, frame, &bound))
        }
        failure => record.finish(failure),
    }
}

/// Runs a method under a record that stands for something else, or without one as a plain proc.
pub(super) fn run_borrowed<'c>(
    nr: Nr<'c>,
    world: &World,
    record: Option<&'c Record>,
    method: &'c Scripted,
    words: &'c [Obj],
) -> Res {
    let procedure = &method.procedure;
    let Some(signature) = &method.signature else {
        return procedure.enter_under(nr, record, (words, words.len()), |frame| start(nr, frame));
    };
    if signature.typed {
        if let Some(placed) = &Placed::new(world, signature, &words[1..]) {
            let start = |frame: &Entered| start_placed(nr, frame, placed);
            return procedure.enter_under(nr, record, (words, 1), start);
        }
        let values = bind::typed_values(world, record, signature, words)?;
        let start = |frame: &Entered| start_typed(nr, frame, &values);
        return procedure.enter_under(nr, record, (words, 1), start);
    }
    let mut bound = Bound::new(signature, words);
    bound.place_and_check(world, method.rules, record)?;
    procedure.enter_under(nr, record, (words, 1), |frame| start_with(nr, frame, &bound))
}

#[inline(always)]
fn start_with(nr: Nr, frame: &Entered, bound: &Bound) {
    bound.fill(frame);
    start(nr, frame);
}

#[inline(always)]
fn start_placed(nr: Nr, frame: &Entered, placed: &Placed) {
    placed.for_each(nr.interp, |place, value| frame.set(bind::AUTOVARS.len() + place, value));
    start(nr, frame);
}

fn start_typed(nr: Nr, frame: &Entered, values: &Values) {
    bind::fill_typed(frame, values);
    start(nr, frame);
}

#[inline(always)]
fn start(nr: Nr, frame: &Entered) {
    bind::set_autovars(frame);
    frame.open(nr.interp);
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
        (_, Some(parameter)) if parameter.detail.is_some() => {
            let usage = text![
                "wrong # args should be \"",
                object.name(),
                " ",
                accessor.variable,
                " ?value?\""
            ];
            Err(object.world.interp.wrong_args(usage))
        }
        _ => Err(object.world.interp.usage(object.name(), "parameter ?value?")),
    }
}

/// Runs a built-in, as a method of `receiver` or as a command. `words` begins with its name.
#[inline(always)]
pub fn run_native<'c>(
    nr: Nr<'c>,
    native: &Native,
    receiver: Option<&Rc<Object>>,
    words: &'c [Obj],
) -> Res {
    match native.typed {
        true => run_builtin(nr, native, receiver, words, 1),
        false => run_classic(nr, native, receiver, words),
    }
}

#[inline(never)]
fn run_classic<'c>(
    nr: Nr<'c>,
    native: &Native,
    receiver: Option<&Rc<Object>>,
    words: &'c [Obj],
) -> Res {
    let (builtin, interp) = (native.builtin, nr.interp);
    let call = (&words[0], &words[1..]);
    let value = match (builtin.run, receiver) {
        (Run::Method(run), Some(object)) => {
            native.with_args(receiver, call, |args| run(object, args))
        }
        (Run::MethodNr(run), Some(object)) => {
            return native.with_args(receiver, call, |args| run(nr, object.clone(), args));
        }
        (Run::Method(_) | Run::MethodNr(_), None) => Err(bind::wrong_receiver(native, None)),
        (Run::Command(run), _) => native.with_args(None, call, |args| run(&native.world, args)),
        (Run::CommandNr(run), _) => {
            return native.with_args(None, call, |args| run(nr, &native.world, args));
        }
        (Run::Typed(_) | Run::TypedNr(_), _) => return run_builtin(nr, native, receiver, words, 1),
        (Run::Declared(_), _) if builtin.receiver == Receiver::None => {
            return native.run_on(nr, None, &words[..1], &words[1..]);
        }
        (Run::Declared(_), None) if builtin.is_method() => Err(bind::wrong_receiver(native, None)),
        (Run::Declared(_), _) if builtin.is_method() => {
            return native.run_on(nr, receiver, &words[..1], &words[1..]);
        }
        (Run::Query(_) | Run::Declared(_), _) => {
            let Some(name) = words.get(1) else {
                let usage = text![
                    "wrong # args for method '",
                    words[0],
                    "': valid arguments obj ",
                    builtin.signature
                ];
                return Err(interp.wrong_args(usage));
            };
            let subject = native.world.require(name)?;
            return native.run_on(nr, Some(&subject), &words[..1], &words[2..]);
        }
    };
    interp.set_result(&value?);
    Ok(())
}

/// Like [`run_native`], for a built-in that the first `named` of the words name.
#[inline(never)]
pub(super) fn run_builtin<'c>(
    nr: Nr<'c>,
    native: &Native,
    receiver: Option<&Rc<Object>>,
    words: &'c [Obj],
    named: usize,
) -> Res {
    // Called by its command name, a method works on the current object.
    if receiver.is_none() && native.builtin.is_method() {
        return nr.with_stack(|nr, stack| {
            let call = stack::enclosing(stack)
                .ok_or_else(|| stack::outside_method(nr.interp, &words[0]))?;
            run_builtin(nr, native, Some(&call.record.object), words, named)
        });
    }
    let mut given = native.unbound(receiver, words, named);
    match native.builtin.run {
        Run::Typed(run) => {
            given.bind()?;
            run(&given).map(|value| nr.interp.set_result(&value))
        }
        Run::TypedNr(run) | Run::Declared(run) if native.typed => {
            given.bind().and_then(|()| run(nr, &given))
        }
        _ => run_classic(nr, native, receiver, &words[named - 1..]),
    }
}

impl Native {
    /// Runs a built-in of the classic notation on an object that is already at hand.
    #[inline(always)]
    pub fn run_on<'c>(
        &self,
        nr: Nr<'c>,
        receiver: Option<&Rc<Object>>,
        path: &'c [Obj],
        words: &'c [Obj],
    ) -> Res {
        match (self.builtin.run, receiver) {
            (Run::Declared(run), _) => {
                let places = std::array::from_fn(|place| place as u32);
                let mut call = Invocation { native: self, receiver, path, words, places };
                call.bind_classic().and_then(|()| run(nr, &call))
            }
            (Run::Query(run), Some(subject)) => self
                .with_args(receiver, (&path[0], words), |args| run(subject, args))
                .map(|value| nr.interp.set_result(&value)),
            _ => unreachable!(),
        }
    }
}

/// Like [`holding_record`], with a ghost frame.
#[inline(always)]
pub(super) fn with_ghost<'c, T>(
    nr: Nr<'c>,
    call: Admitted,
    (kind, words): (Kind, &'c [Obj]),
    schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d Record) -> T,
) -> T {
    nr.with_ghost((call.begin(kind), words), schedule, Record::finish)
}

/// Opens the record of a call, which ends when all that is scheduled from now on is done.
#[inline(always)]
pub(super) fn holding_record<'c, T>(
    nr: Nr<'c>,
    call: Admitted,
    kind: Kind,
    schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d Record) -> T,
) -> T {
    nr.holding_then(call.begin(kind), schedule, |record, _, result| record.finish(result))
}

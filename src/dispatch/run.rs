//! The fourth step of a message: starting the method, whatever its kind, with what `bind` gives.

use super::admit::Admitted;
use super::bind::{self, Bound};
use super::finish::Recordless;
use super::record::{Kind, Record};
use super::resolve::Mode;
use super::send::{send_to_method, send_words};
use super::{constrain, template, variables};
use crate::model::{Accessor, Alias, Body, Forward, Method, Native, Object, Run, Scripted, World};
use crate::params::Signature;
use crate::tcl::{Activation, Command, Entered, Interp, Nr, Obj, Proc, Res, text};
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
        body => run_delegating(nr, call.spilled(), body, words),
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
        let entered = method.procedure.enter(nr, || call.begin(Kind::Method), words, words.len());
        return entered.map(|frame| start(nr, &frame));
    };
    let mut bound = Bound::new(signature, words);
    if signature.has_options || bound.place().is_err() {
        return run_checked(nr, call.begin(Kind::Method), method, signature, words);
    }
    let entered = method.procedure.enter(nr, || call.begin(Kind::Method), words, 1);
    entered.map(|frame| start_with(nr, &frame, &bound))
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
        Ok(()) => method
            .procedure
            .enter(nr, || record, words, 1)
            .map(|frame| start_with(nr, &frame, &bound)),
        failure => record.finish(failure),
    }
}

/// Runs a method under a record that stands for something else, or without one as a plain proc.
pub(super) fn run_borrowed<'c>(
    nr: Nr<'c>,
    world: &World,
    record: Option<&'c Record>,
    method: &Scripted,
    words: &'c [Obj],
) -> Res {
    let enter = |bound| match record {
        Some(record) => method.procedure.enter_under(nr, record, words, bound),
        None => method.procedure.enter_plainly(nr, words, bound),
    };
    let Some(signature) = &method.signature else {
        return enter(words.len()).map(|frame| start(nr, &frame));
    };
    let mut bound = Bound::new(signature, words);
    bound.place_and_check(world, method.rules, record)?;
    enter(1).map(|frame| start_with(nr, &frame, &bound))
}

#[inline(always)]
fn start_with(nr: Nr, frame: &Entered, bound: &Bound) {
    bound.fill(frame);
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
            let value = constrain(&object.world, object.rules(), parameter, value)?;
            variables::set(object, &accessor.variable, &value)
        }
        _ => Err(object.world.interp.usage(object.name(), "parameter ?value?")),
    }
}

/// Runs a built-in, as a method of `receiver` or as a command. `words` begins with its name.
#[inline(never)]
pub(super) fn run_native<'c>(
    nr: Nr<'c>,
    native: &Native,
    receiver: Option<&Rc<Object>>,
    words: &'c [Obj],
) -> Res {
    let (builtin, interp) = (native.builtin, nr.interp);
    let value = match (builtin.run, receiver) {
        (Run::Method(run), Some(object)) => {
            run(object, &native.bind(receiver, &words[0], &words[1..])?)
        }
        (Run::MethodNr(run), Some(object)) => {
            return run(nr, object.clone(), &native.bind(receiver, &words[0], &words[1..])?);
        }
        (Run::Method(_) | Run::MethodNr(_), None) => Err(bind::wrong_receiver(native, None)),
        (Run::Command(run), _) => run(&native.world, &native.bind(None, &words[0], &words[1..])?),
        (Run::CommandNr(run), _) => {
            return run(nr, &native.world, &native.bind(None, &words[0], &words[1..])?);
        }
        (Run::Query(run), _) => {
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
            run(&subject, &native.bind(Some(&subject), &words[0], &words[2..])?)
        }
    };
    interp.set_result(&value?);
    Ok(())
}

impl Native {
    /// Runs a query on an object that is already at hand.
    #[inline]
    pub fn query(&self, subject: &Rc<Object>, option: &Obj, arguments: &[Obj]) -> Option<Res<Obj>> {
        let Run::Query(run) = self.builtin.run else { return None };
        Some(self.bind(Some(subject), option, arguments).and_then(|bound| run(subject, &bound)))
    }
}

#[inline(always)]
fn enter_ghost<'c>(nr: Nr<'c>, call: Admitted, kind: Kind, words: &'c [Obj]) -> &'c Record {
    nr.enter_ghost(call.begin(kind), words, Record::finish)
}

/// Opens the record of a call, which ends when all that is scheduled from now on is done.
#[inline]
fn hold_record<'c>(nr: Nr<'c>, call: Admitted, kind: Kind) -> &'c Record {
    nr.hold_then(call.begin(kind), |record, _, result| record.finish(result))
}

#[inline(never)]
fn run_forwarder<'c>(nr: Nr<'c>, call: Admitted, forward: &Forward, words: &'c [Obj]) -> Res {
    forward_for(nr, &enter_ghost(nr, call, Kind::Method, words).object, forward, words)
}

/// Runs a forwarder with `object` as its `%self` and its scope.
#[inline(always)]
pub(super) fn forward_for(nr: Nr, object: &Object, forward: &Forward, words: &[Obj]) -> Res {
    let (interp, held) = (nr.interp, template::command(nr, object, forward, words)?);
    let command = held.words();
    if forward.verbose {
        interp.warn(&text!["calling ", Obj::list(command)]);
    }
    if forward.objscope {
        nr.enter_scope(object.scope()?, &[]);
    }
    if let Some(bound) = forward.bound.as_ref().filter(|bound| Command::is_exposed(bound)) {
        nr.boundary()?;
        return bound.call(nr, command);
    }
    // An object needs no trip through Tcl's evaluator.
    let target = interp.find_command(&command[0]).filter(|target| !target.is_traced(interp));
    let Some(object) = target.and_then(|target| target.handler::<Object>()) else {
        return nr.invoke(command);
    };
    held.log_on_error();
    nr.boundary()?;
    send_words(nr, object, &command[1..], Mode::Script)
}

#[inline(never)]
fn run_delegating<'c>(nr: Nr<'c>, call: Admitted, body: &Body, words: &'c [Obj]) -> Res {
    match body {
        Body::Alias(alias) => {
            run_command(nr, call, alias_target(nr.interp, alias)?, alias.objscope, words)
        }
        Body::Foreign(command) => {
            let origin = command.clone().origin();
            let stays_with_holder = |method: Rc<Method>| match &method.body {
                Body::Alias(alias) => alias.objscope,
                body => matches!(body, Body::Forward(_)),
            };
            // An import is a call by name, which does not change whom a forwarder works on.
            if Method::behind(&origin).is_some_and(stays_with_holder) {
                enter_ghost(nr, call, Kind::Method, words);
                return origin.call(nr, words);
            }
            run_command(nr, call, origin, false, words)
        }
        _ => unreachable!("the other kinds have code of their own"),
    }
}

/// An alias follows its target through `rename`, and falls back to the original name.
pub(super) fn alias_target(interp: Interp, alias: &Alias) -> Res<Command> {
    if let Some(target) = alias.target.get().filter(Command::is_exposed) {
        return Ok(target);
    }
    alias.target.set(None);
    interp.find_command(&alias.name).map(Command::origin).ok_or_else(|| {
        interp.fail(
            "LOOKUP COMMAND",
            text!["the target '", alias.name, "' of the alias no longer exists"],
        )
    })
}

/// Runs any Tcl command as a method.
fn run_command<'c>(
    nr: Nr<'c>,
    call: Admitted,
    command: Command,
    objscope: bool,
    words: &'c [Obj],
) -> Res {
    if let Some(object) = command.handler::<Object>() {
        nr.boundary()?;
        return send_words(nr, object, &words[1..], Mode::Script);
    }
    if let Some(native) = command.handler::<Native>().filter(|_| !objscope) {
        return run_native(nr, &native, Some(&call.object), words);
    }
    if let Some(method) =
        Method::behind(&command).filter(|method| !matches!(method.body, Body::Foreign(_)))
    {
        if method.scripted().is_none() {
            nr.boundary()?;
            return send_to_method(nr, call.object, method, words);
        }
        let record = hold_record(nr, call, Kind::Method);
        let body = nr.hold(method).scripted().expect("it is scripted");
        return run_borrowed(nr, &record.object.world, Some(record), body, words);
    }
    if let Some(procedure) = Proc::of(&command) {
        let record = hold_record(nr, call, Kind::Method);
        return nr.hold(procedure).enter_under(nr, record, words, words.len()).map(drop);
    }
    if objscope {
        let record = hold_record(nr, call, Kind::Command);
        nr.enter_scope_under(record.object.scope()?, record, words);
    } else {
        enter_ghost(nr, call, Kind::Command, words);
    }
    command.call(nr, words)
}

//! Starting a scripted method, whose frame gets the values of its parameters.

use super::admit::Admitted;
use super::bind::{Binding, Callee};
use super::options;
use super::path::path_to;
use super::record::{Kind, Record};
use crate::model::{Scripted, World};
use crate::params::WrongCall;
use crate::tcl::{Activation, Entered, Nr, Obj, Res};

/// The variables that say who is called, which come first among a procedure's inputs.
pub(super) const AUTOVARS: &[&str] =
    if cfg!(feature = "autovars") { &["self", "class", "proc"] } else { &[] };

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
    let mut binding = Binding::new(signature, &words[1..]);
    if !binding.suffices(&call.object.world) {
        return run_checked(nr, call.begin(Kind::Method), method, &mut binding, words);
    }
    let record = || call.begin(Kind::Method);
    method.procedure.enter(nr, record, (words, 1), |frame| start_with(nr, frame, &binding))
}

/// Checkers and errors need the record before there is a frame.
#[inline(never)]
fn run_checked<'c>(
    nr: Nr<'c>,
    record: Record,
    method: &Scripted,
    binding: &mut Binding,
    words: &'c [Obj],
) -> Res {
    if let Err(code) = complete(&record.object.world, method, Some(&record), binding, words) {
        record.refused(words);
        return record.finish(Err(code));
    }
    method.procedure.enter(nr, || record, (words, 1), |frame| start_with(nr, frame, binding))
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
    let mut binding = Binding::new(signature, &words[1..]);
    if !binding.suffices(world) {
        complete(world, method, record, &mut binding, words)
            .inspect_err(|_| record.into_iter().for_each(|record| record.refused(words)))?;
    }
    procedure.enter_under(nr, record, (words, 1), |frame| start_with(nr, frame, &binding))
}

#[inline]
fn complete(
    world: &World,
    method: &Scripted,
    record: Option<&Record>,
    binding: &mut Binding,
    words: &[Obj],
) -> Res {
    let (signature, receiver) = (binding.signature, record.map(|record| &*record.object));
    if signature.has_options && binding.meets_options(world, &method.rules.checkers) {
        return Ok(());
    }
    let reject = |why| {
        let call = WrongCall {
            receiver: receiver.map(|receiver| receiver.name()),
            path: &world.interp.with_stack(|stack| path_to(stack, words)),
            method: &record.map_or_else(|| words[0].clone(), |record| record.method_name(words)),
            params: &signature.params,
            words: &words[1..],
            why,
        };
        (signature.notation.reject)(world.interp, &call)
    };
    binding.complete(world, Callee { receiver, reject: &reject })?;
    match signature.has_options {
        true => options::apply(world, &method.rules.checkers, (record, words), binding),
        false => Ok(()),
    }
}

#[inline]
fn start_with(nr: Nr, frame: &Entered, binding: &Binding) {
    binding.for_each(nr.interp, |place, value| frame.set(AUTOVARS.len() + place, value));
    start(nr, frame);
}

#[inline]
fn start(nr: Nr, frame: &Entered) {
    set_autovars(frame);
    frame.open(nr.interp);
}

/// Parameters of the same names keep their values.
#[inline]
fn set_autovars(entered: &Entered) {
    if AUTOVARS.is_empty() {
        return;
    }
    let frame = entered.frame();
    let wants_them = |record: &&Record| record.object.rules().naming.autovars;
    let Some(record) = frame.record::<Record>().filter(wants_them) else { return };
    let class = record.class_name().unwrap_or_else(|| Obj::new(""));
    for (input, value) in
        [record.object.name(), &class, &record.method_name(frame.words())].into_iter().enumerate()
    {
        if !entered.is_set(input) {
            entered.set(input, value);
        }
    }
}

//! Applying the [options](crate::params::Type::Options) of a method's parameters to a call.

use super::bind::Binding;
use super::record::Record;
use super::{checks, variables};
use crate::model::{Checkers, Pending, World};
use crate::params::Param;
use crate::tcl::{Obj, Res, Scope};

/// A call whose arguments are being checked: its record and its words.
type Caller<'p> = (Option<&'p Record>, &'p [Obj]);

pub(super) fn apply(
    world: &World,
    checkers: &Checkers,
    call: Caller,
    binding: &mut Binding,
) -> Res {
    let (signature, receiver) = (binding.signature, call.0.map(|record| &*record.object));
    for (index, param) in signature.params.iter().enumerate() {
        if let (1.., Some(default), Some(receiver)) =
            (param.detail().substitutions, &param.default, receiver)
            && binding.is_omitted(index)
        {
            let substitute = || world.interp.subst(default);
            binding.values[index] = Some(variables::on_behalf(receiver, &call.1[..1], substitute)?);
        }
    }
    let in_frame = |values: &mut [Option<Obj>], check: &dyn Fn() -> Res<Obj>| {
        with_arguments_in_view(world, call, signature.before_rest(), values, check)
    };
    let (method, values) = (&call.1[0], &mut binding.values[..]);
    let mut pending = Pending { signature, receiver, method, values, in_frame: &in_frame };
    for (index, param) in signature.params.iter().enumerate() {
        match (&param.flag, &mut pending.values[index]) {
            _ if param.detail().options().is_empty() => {}
            (Some(_), _) => (checkers.check_flag)(world, &mut pending, index)?,
            (None, Some(value)) => *value = checks::check_for(world, receiver, param, value)?,
            (None, None) => {}
        }
    }
    Ok(())
}

/// Runs a checker as if the method had called it, so that it can reach the arguments with `upvar`.
fn with_arguments_in_view(
    world: &World,
    (record, words): Caller,
    params: &[Param],
    values: &mut [Option<Obj>],
    check: impl FnOnce() -> Res<Obj>,
) -> Res {
    let interp = world.interp;
    let method = record.and_then(Record::link).and_then(|link| link.method.scripted());
    let home = method.map_or_else(
        || interp.with_stack(|stack| stack.in_view.namespace()),
        |method| method.procedure.home().clone(),
    );
    let work = || {
        for (param, value) in params.iter().zip(&*values) {
            value.as_ref().map(|value| interp.set_var(&param.name, value)).transpose()?;
        }
        check()?;
        for (param, value) in params.iter().zip(values) {
            *value =
                interp.var_exists(&param.name).then(|| interp.get_var(&param.name)).transpose()?;
        }
        Ok(())
    };
    match record {
        Some(record) => interp.in_scope_under(Scope::Locals(home), record, words, work),
        None => interp.in_scope(Scope::Locals(home), words, work),
    }
}

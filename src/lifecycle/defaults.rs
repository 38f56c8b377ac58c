//! The defaults and set-up scripts that classes keep in their arrays `__defaults` and
//! `__initcmds`. Programs write to these directly, so they are read at each creation.

use crate::dispatch::{call, variables};
use crate::model::{Body, Object, Role, State};
use crate::tcl::{Obj, Res};
use smallvec::SmallVec;
use std::rc::Rc;

const DEFAULTS: &[u8] = b"__defaults";
const INIT_COMMANDS: &[u8] = b"__initcmds";

/// Whether XOTcl 1.6 would pass a default through `subst`.
pub(super) fn is_substituted(default: &Obj) -> bool {
    let text = default.bytes();
    let Some(first) = text.iter().position(|byte| matches!(byte, b'$' | b'[')) else {
        return false;
    };
    let variable = text[first..text.len() - 1].contains(&b'$');
    variable
        || text
            .iter()
            .position(|&byte| byte == b'[')
            .is_some_and(|open| text[open..].contains(&b']'))
}

/// Has the parameter class apply the defaults.
#[inline]
pub(super) fn search_defaults(object: &Rc<Object>) -> Res {
    let world = &object.world;
    let Some(class) = object.class() else { return Ok(()) };
    let data = class.as_class();
    let chosen = data.parameter_class.get();
    match world.find(chosen.as_ref().unwrap_or(&data.system.parameter_class)) {
        Some(helper)
            if !helper.leaves_to_system(&world.names.search_defaults, Role::SearchDefaults) =>
        {
            call(&helper, &[world.names.search_defaults.clone(), object.name().clone()]).map(drop)
        }
        _ => apply_defaults(object),
    }
}

#[inline]
fn entries(class: &Object, array: &[u8]) -> Option<SmallVec<[(Obj, Obj); 4]>> {
    class.with_vars(|vars| Some(vars.find(array)?.elements()?.values()))
}

pub(super) fn has_default(class: &Object, name: &Obj) -> bool {
    class.with_vars(|vars| vars.find(DEFAULTS)?.elements()?.plain_value(name.bytes())).is_some()
}

/// For each class in order of precedence: its defaults for the variables that are not set yet,
/// then its scripts for those and for the ones that it has a default for.
pub fn apply_defaults(object: &Rc<Object>) -> Res {
    for class in &object.shape().order {
        if let Some(defaults) = entries(class, DEFAULTS) {
            for (name, value) in &defaults {
                if !variables::is_set(object, name.bytes()) && !object.is(State::Dead) {
                    apply_default(object, name, value)?;
                }
            }
        }
        if let Some(scripts) = entries(class, INIT_COMMANDS) {
            for (name, script) in &scripts {
                if (!variables::is_set(object, name.bytes()) || has_default(class, name))
                    && !object.is(State::Dead)
                {
                    object.name();
                    variables::on_behalf(object, &[], || object.world.interp.eval(script))?;
                }
            }
        }
    }
    Ok(())
}

#[inline]
fn apply_default(object: &Rc<Object>, name: &Obj, value: &Obj) -> Res {
    let substituted;
    let mut value = value;
    if is_substituted(value) {
        substituted = variables::on_behalf(object, &[], || object.world.interp.subst(value))?;
        value = &substituted;
    }
    let chain = object.chain(name);
    if chain.role == Role::Accessor
        && !object.is_observed()
        && let Body::Accessor(accessor) = &chain.links[0].method.body
    {
        return variables::set(object, &accessor.variable, value).map(drop);
    }
    call(object, &[name.clone(), value.clone()]).map(drop)
}

//! The defaults and set-up scripts that classes keep in their arrays `__defaults` and
//! `__initcmds`. Programs write to these directly, so they are read at each creation.

use crate::dispatch::{call, variables};
use crate::lang::xotcl::types::SlotType;
use crate::model::{Body, Object, Role, Skip};
use crate::tcl::{Key, Obj, Res, Var};
use std::rc::Rc;

const DEFAULTS: Key = Key::new(b"__defaults");
const INIT_COMMANDS: Key = Key::new(b"__initcmds");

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

#[inline]
fn parameter_helper(class: &Object) -> Option<Rc<Object>> {
    let (world, data) = (&class.world, class.as_class());
    if let Some(chosen) = data.parameter_class.get() {
        return world.find(&chosen);
    }
    data.system.parameter_class.find(world)
}

/// Has the parameter class apply the defaults.
#[inline]
pub(super) fn search_defaults(object: &Rc<Object>) -> Res {
    match object.class().and_then(|class| parameter_helper(&class)) {
        Some(helper) if !helper.skips(Role::SearchDefaults) => {
            call(&helper, &[helper.message_name(Role::SearchDefaults), object.name().clone()])
                .map(drop)
        }
        _ => apply_defaults(object),
    }
}

pub fn has_default(class: &Object, name: &Obj) -> bool {
    class.var(DEFAULTS).is_some_and(|defaults| defaults.has_plain_element(name.bytes()))
}

/// Applies the defaults of the mixins, whatever their guards, and then those of the classes.
pub fn apply_defaults(object: &Rc<Object>) -> Res {
    let (shape, interp) = (object.shape(), object.world.interp);
    // As in XOTcl 1.6, a failure here only ends the mixins' turn. That is how a mixin whose guard
    // hides its accessors comes to set nothing. Going on at the recursion limit would take forever.
    match apply_defaults_of(object, shape.mixins()) {
        Err(_) if !interp.is_stop_error() => interp.reset_result(),
        outcome => outcome?,
    }
    apply_defaults_of(object, shape.intrinsic())
}

/// For each class: its defaults for the variables that are not set yet, then its scripts for those
/// and for the ones that it has a default for.
#[inline]
fn apply_defaults_of(object: &Rc<Object>, classes: &[Rc<Object>]) -> Res {
    for class in classes {
        let defaults = class.var(DEFAULTS).as_ref().map(Var::element_values).unwrap_or_default();
        for (name, value) in &defaults {
            if !variables::is_set(object, name.bytes()) && !object.is_dead() {
                apply_default(object, name, value)?;
            }
        }
        if let Some(scripts) = class.var(INIT_COMMANDS) {
            for (place, (name, script)) in scripts.element_values().iter().enumerate() {
                // Arrays with the same keys have the same order.
                let defaulted = defaults.get(place).is_some_and(|(other, _)| other == name)
                    || has_default(class, name);
                if (defaulted || !variables::is_set(object, name.bytes())) && !object.is_dead() {
                    set_up(object, script)?;
                }
            }
        }
    }
    Ok(())
}

fn set_up(object: &Rc<Object>, script: &Obj) -> Res {
    if let Some(rule) = SlotType::from_script(&object.world, script) {
        return rule.install(object);
    }
    object.name();
    variables::initializing(object, || object.world.interp.eval(script)).map(drop)
}

#[inline]
fn apply_default(object: &Rc<Object>, name: &Obj, value: &Obj) -> Res {
    let substituted;
    let mut value = value;
    if is_substituted(value) {
        substituted = variables::initializing(object, || object.world.interp.subst(value))?;
        value = &substituted;
    }
    let chain = object.chain(name);
    if object.may_skip_along(Skip::Call(Role::Accessor), &chain)
        && let Body::Accessor(accessor) = &chain.links[0].method.body
    {
        return variables::set(object, &accessor.variable, value).map(drop);
    }
    call(object, &[name.clone(), value.clone()]).map(drop)
}

//! Copying variables with what Tcl 9 adds to them: constancy, and the defaults of arrays.

use crate::dispatch::variables;
use crate::model::{Active, Object};
use crate::tcl::{Interp, Namespace, Obj, Res, Var};
use std::rc::Rc;
use std::slice::from_ref;

/// Makes `name` a variable like `original`. `in_view` runs its argument where the name leads to the
/// copy, and `assign` stores what can be assigned: a plain value, or the elements.
pub fn copy_variable(
    interp: Interp,
    name: &Obj,
    original: &Var,
    in_view: impl FnOnce(&dyn Fn() -> Res) -> Res,
    assign: impl FnOnce() -> Res,
) -> Res {
    if let Some(value) = original.value().filter(|_| original.is_constant()) {
        return in_view(&|| {
            match interp.require_var(name)?.and_then(|preset| Some((preset.value()?, preset))) {
                Some((_, preset)) if !preset.is_constant() => preset.unset(interp, name),
                // `const` would keep the other value in silence, where `set` refuses.
                Some((other, _)) if other != value => interp.set_var(name, &value).map(drop)?,
                _ => {}
            }
            interp.command(&["::const"], [name, &value]).map(drop)
        });
    }
    let default = original.array_default();
    assign()?;
    let Some(default) = default else { return Ok(()) };
    in_view(&|| interp.command(&["::tcl::array::default", "set"], [name, &default]).map(drop))
}

fn copy_into_view(interp: Interp, originals: &[(Obj, Var)]) -> Res {
    for (name, var) in originals {
        let Some(var) = var.target() else { continue };
        let assign = || match var.value() {
            Some(value) => interp.set_var(name, &value).map(drop),
            None if var.is_array() => {
                // So that `array set` cannot take the name for that of a global.
                let _declared = interp.require_var(name)?;
                interp.command(&["::tcl::array::set"], [name, &var.pairs()]).map(drop)
            }
            None => Ok(()),
        };
        copy_variable(interp, name, &var, |work| work(), assign)?;
    }
    Ok(())
}

/// Copies variables without a message, and without running their traces.
pub fn copy_into_object(originals: &[(Obj, Var)], object: &Rc<Object>) -> Res {
    let object = Active::new(object.clone());
    for original @ (name, var) in originals {
        let value = var.value().filter(|_| !var.is_constant() && !name.bytes().starts_with(b":"));
        if !value.is_some_and(|value| variables::try_set(&object, name, &value)) {
            variables::in_view(&object, || {
                copy_into_view(object.world.interp, from_ref(original))
            })?;
        }
    }
    Ok(())
}

pub fn copy_into_namespace(interp: Interp, originals: &[(Obj, Var)], namespace: &Namespace) -> Res {
    // In Tcl 8, a simple name could lead to a global variable.
    let qualified = |(name, var): &(Obj, Var)| (namespace.qualify(name.bytes()), var.clone());
    copy_into_view(interp, &originals.iter().map(qualified).collect::<Vec<_>>())
}

//! The built-ins behind a slot's `-type`.

use super::settings::{has_setting, is_on};
use crate::dispatch::variables;
use crate::lang::xotcl::done;
use crate::lang::xotcl::subject;
use crate::lang::xotcl::types::SlotType;
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::lifecycle::find_object;
use crate::model::{Object, World};
use crate::params::Args;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// The script that puts the slot's type on a variable of the current object, if it has one.
pub(super) fn script(slot: &Rc<Object>, _: &Args) -> Res<Obj> {
    let world = &slot.world;
    if !has_setting(slot, "type")? {
        return done(world);
    }
    let name = variables::get(slot, &Obj::new("type"))?;
    let variable = variables::get(slot, &vocabulary(world).name)?;
    let class = find_object(world, &name)
        .filter(|class| class.is_class())
        .map(|class| class.name().clone());
    let rule =
        SlotType::new(slot.name().clone(), variable, name, class, is_on(slot, "multivalued")?);
    Ok(rule.script())
}

pub(super) fn guard(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    args.get(4).to_bool(object.world.interp)?;
    let rule = SlotType::from_arguments(args.all()).expect("the arguments have been checked");
    Rc::new(rule.in_company()).install(object).and_then(|()| done(&object.world))
}

/// The set-up scripts of serialized classes name this command.
pub(super) fn remember_value(object: &Rc<Object>, args: &Args) -> Res<Obj> {
    let (world, name) = (&object.world, args.get(0));
    if variables::is_set(object, name.bytes()) {
        variables::set_element(
            object,
            &vocabulary(world).old_values,
            name,
            &variables::get(object, name)?,
        )?;
    }
    done(world)
}

/// Takes a refused value away. `unset` would end the check along with it.
pub(super) fn clear_value(world: &Rc<World>, args: &Args) -> Res<Obj> {
    let object = subject(world, args.get(0))?;
    let var = variables::in_view(&object, || world.interp.require_var(args.get(1)))?;
    if let Some(var) = var {
        var.store_untraced(None);
    }
    done(world)
}

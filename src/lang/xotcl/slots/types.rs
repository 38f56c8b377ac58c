//! The built-ins behind a slot's `-type`.

use super::settings::{current_object, has_setting, is_on};
use crate::dispatch::{arguments::filled, variables};
use crate::lang::xotcl::types::SlotType;
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::lifecycle::{find_object, require_object};
use crate::model::World;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// The script that puts the slot's type on a variable of the current object, if it has one.
pub(super) fn script(world: &World) -> Res<Obj> {
    let slot = &current_object(world)?;
    if !has_setting(slot, "type")? {
        return Ok(world.interp.empty());
    }
    let name = variables::get(slot, &Obj::new("type"))?;
    let variable = variables::get(slot, &vocabulary(world).name)?;
    let class = find_object(world, &name).filter(|class| class.is_class());
    let class = class.map(|class| class.name().clone());
    let rule =
        SlotType::new(slot.name().clone(), variable, name, class, is_on(slot, "multivalued")?);
    Ok(rule.script())
}

pub(super) fn guard(
    world: &World,
    slot: &Obj,
    var: &Obj,
    name: &Obj,
    class: &Obj,
    multivalued: &Obj,
) -> Res {
    let (object, multivalued) = (current_object(world)?, multivalued.to_bool(world.interp)?);
    let class = filled(Some(class)).cloned();
    let rule = SlotType::new(slot.clone(), var.clone(), name.clone(), class, multivalued);
    Rc::new(rule.in_company()).install(&object)
}

/// The set-up scripts of serialized classes name this command.
pub(super) fn remember_value(world: &World, var: &Obj) -> Res {
    let object = &current_object(world)?;
    if variables::is_set(object, var.bytes()) {
        let value = variables::get(object, var)?;
        variables::set_element(object, &vocabulary(world).old_values, var, &value)?;
    }
    Ok(())
}

/// Takes a refused value away. `unset` would end the check along with it.
pub(super) fn clear_value(world: &World, obj: &Obj, var: &Obj) -> Res {
    let var = variables::require(&require_object(world, obj)?, var)?;
    var.inspect(|var| _ = var.store_untraced(None));
    Ok(())
}

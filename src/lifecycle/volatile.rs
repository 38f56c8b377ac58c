//! Objects that end with a variable.

use super::destroy::{doom, insist};
use crate::dispatch::{Mode, send_step};
use crate::model::{Flag, Life, Object, Role};
use crate::tcl::{Obj, Res, split_name};
use std::rc::Rc;

/// Ties the object to a variable of the frame in view that is named after it.
pub fn make_volatile(object: &Rc<Object>) -> Res {
    let (interp, name) = (object.world.interp, object.name());
    let variable = Obj::new(split_name(name.bytes()).map_or(name.bytes(), |(_, tail)| tail));
    let weak = Rc::downgrade(object);
    let expire = move || {
        let Some(object) = weak.upgrade().filter(|object| object.life() < Life::Doomed) else {
            return;
        };
        let is_final = object.rules().life.volatile_is_final;
        if is_final {
            object.advance(Life::DestroySent);
        }
        insist(&object, "destroy", |nr| send_step(nr, &object, Role::Destroy, [], Mode::System));
        if is_final && object.life() == Life::DestroySent && !object.is(Flag::Root) {
            doom(&object);
        }
    };
    let watch = interp.watch_unset(&variable, name, expire)?;
    object.extra().volatile.take().inspect(|earlier| earlier.disarm());
    object.extra().volatile.set(Some(watch));
    Ok(())
}

//! Objects that end with a variable.

use crate::dispatch::{Mode, message};
use crate::model::{Flag, Life, Message, Object};
use crate::tcl::{Code, Obj, Res, split_name, text};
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
        let words = [object.message_name(Message::Destroy)];
        let destroy = || match interp.run(|nr| message(nr, &object, &words, Mode::System)) {
            Err(Code::ERROR) if !interp.is_interrupted() => {
                interp.warn(&text![object.name(), ": error in destroy: ", interp.result()])
            }
            _ => {}
        };
        let is_final = object.rules().life.volatile_is_final;
        if is_final {
            object.advance(Life::DestroySent);
        }
        interp.despite_unwinding(|| interp.preserving_result(destroy));
        if is_final && object.life() == Life::DestroySent && !object.is(Flag::Root) {
            super::destroy::doom(&object);
        }
    };
    let watch = interp.watch_unset(&variable, name, expire)?;
    object.extra().volatile.take().inspect(|earlier| earlier.disarm());
    object.extra().volatile.set(Some(watch));
    Ok(())
}

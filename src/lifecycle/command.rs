//! What Tcl does to an object's command: calling, renaming and deleting it.

use super::destroy::{doom, protect_root, send_destructors};
use super::exit;
use crate::dispatch::{Mode, send_inlined, send_step};
use crate::model::{Flag, Life, Object, Role};
use crate::tcl::{Command, Handler, Interp, Nr, Obj, Res};
use std::rc::Rc;

impl Handler for Object {
    #[inline]
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        send_inlined(nr, this, &words[1..], Mode::Script)
    }

    fn deleted(this: Rc<Self>) {
        if !this.is_dead()
            && let Some(command) = this.command()
        {
            command.holding_name(this.world.interp, || {
                command.delete_imports(this.world.interp);
                destroy_implicitly(&this);
                // A destructor can have imported the command again.
                command.delete_imports(this.world.interp);
            });
        }
        this.take_command();
    }
}

/// `rename` of an object is `move`.
pub fn on_rename(interp: Interp, command: &Command, new_name: &Obj) -> Option<Res> {
    let object = command.handler::<Object>()?;
    let is_move = || {
        object.rules().life.renames_by_message
            && (object.is(Flag::Root) || object.understands(Role::Move).is_some())
    };
    if new_name.is_empty() && !is_move() {
        command.announce_deletion();
        return None;
    }
    let send = || interp.run(|nr| send_step(nr, &object, Role::Move, [new_name], Mode::System));
    Some(protect_root(&object).and_then(|()| send()))
}

fn destroy_implicitly(object: &Rc<Object>) {
    object.name();
    object.mark(Flag::Nameless, true);
    if object.is(Flag::Root) {
        return exit::root_deleted(object);
    }
    if object.life() < Life::Freeing {
        send_destructors(object);
        doom(object);
    }
    // Calls in progress keep the contents, but the name is free for others.
    if !object.is_dead() && object.existing_extra().is_some() {
        let tables = object.sides().filter_map(|side| object.table(side)?.retire());
        object.extra().retired.set(Some(tables.collect()));
    }
}

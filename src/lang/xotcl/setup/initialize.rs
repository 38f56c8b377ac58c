//! What `create` does with an object once it is there.

use super::configure::{assign_plainly, configure};
use super::defaults::search_defaults;
use crate::dispatch::{Mode, message, words};
use crate::lang::common::methods::run_init;
use crate::model::{Object, Progress, Role};
use crate::params::is_dash_word;
use crate::tcl::{Nr, Obj, Res, step};
use std::rc::Rc;

/// Applies the defaults and the arguments, and runs `init`. The result is `name`.
pub fn initialize<'c>(nr: Nr<'c>, object: Rc<Object>, name: Obj, arguments: &'c [Obj]) -> Res {
    search_defaults(&object)?;
    let (leading, options) =
        arguments.split_at(arguments.iter().position(is_dash_word).unwrap_or(arguments.len()));
    if !(object.is_dead() || object.skips(Role::Configure) && assign_plainly(&object, options)?) {
        object.know_name(&name);
        return nr.spawn(configure_and_init(object, name, arguments));
    }
    run_init(nr, (&object, name), leading, true)
}

async fn configure_and_init(object: Rc<Object>, name: Obj, arguments: &[Obj]) -> Res {
    let interp = object.world.interp;
    let message_words = words(&object.message_name(Role::Configure), arguments);
    object.note(Progress::ConfigureSent);
    let outcome = step(interp, |nr| match object.understands(Role::Configure) {
        None => configure(nr, object.clone(), arguments),
        Some(_) => message(nr, &object, &message_words, Mode::System),
    })
    .await;
    object.note(Progress::ConfigureReached);
    outcome?;
    let leading =
        interp.result().try_int().and_then(|count| arguments.get(..usize::try_from(count).ok()?));
    step(interp, |nr| run_init(nr, (&object, name), leading.unwrap_or(arguments), true)).await
}

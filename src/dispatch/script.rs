//! Frames for code that runs on behalf of an object, though no method of it was called.

use super::record::{Activity, Kind, Record};
use crate::model::Object;
use crate::tcl::{Namespace, Nr, Obj, Res, Scope};
use std::rc::Rc;

fn enter_with<'c>(nr: Nr<'c>, scope: Scope, record: Record, words: &'c [Obj]) {
    nr.with_scope::<false, _, _>(scope, (record, words), |_, _| (), |_, result| result);
}

/// Opens a frame like a method's, in the current namespace, for what is scheduled from now on.
pub fn enter<'c>(nr: Nr<'c>, object: &Rc<Object>, words: &'c [Obj]) {
    enter_within(nr, object, nr.interp.current_namespace(), words);
}

/// Like [`enter`], with a frame that is nobody's caller: like one that waits for its `next`.
pub fn enter_passing(nr: Nr, object: &Rc<Object>) {
    let record = Record::of_script(object, Kind::Script);
    record.activity.set(Activity::Waiting);
    enter_with(nr, Scope::Locals(nr.interp.current_namespace()), record, &[]);
}

/// Like [`enter`], with the instance variables as the local ones.
pub fn enter_object<'c>(nr: Nr<'c>, object: &Rc<Object>, words: &'c [Obj]) -> Res {
    enter_with(nr, object.scope()?, Record::of_script(object, Kind::Script), words);
    Ok(())
}

/// Like [`enter`], in another namespace.
pub fn enter_within<'c>(nr: Nr<'c>, object: &Rc<Object>, namespace: Namespace, words: &'c [Obj]) {
    enter_with(nr, Scope::Locals(namespace), Record::of_script(object, Kind::Script), words);
}

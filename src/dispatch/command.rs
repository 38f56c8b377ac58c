//! Methods and built-ins as Tcl commands.

use super::{run_native, scripted};
use crate::model::{Alias, Body, Method, Native, Slot, World};
use crate::tcl::{Command, Handler, Interp, Nr, Obj, ProcOwner, Res, text};
use std::rc::Rc;

impl Handler for Native {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        run_native(nr, &this, None, words)
    }
}

/// A method that is not scripted has no object to work on when it is called by its command name.
impl Handler for Method {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        match &this.body {
            Body::Native(native) => run_native(nr, native, None, words),
            Body::Alias(alias) => {
                let words = nr.hold(super::words(&alias.name, &words[1..]));
                nr.invoke(words)
            }
            _ => Err(nr
                .interp
                .fail("RECEIVER", text!["'", words[0], "' is a method: call it on an object"])),
        }
    }

    fn deleted(this: Rc<Self>) {
        this.retire();
    }
}

/// A scripted method that is called by its command name runs as a plain proc.
impl ProcOwner for Method {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        let body = nr.hold(this).scripted().expect("only scripted methods are procs");
        let world = nr.hold(nr.interp.state::<World>().expect("the interpreter has loaded us"));
        scripted::run_borrowed(nr, world, None, body, words)
    }

    fn deleted(&self) {
        self.retire();
    }
}

/// A command that needs nothing of its place, so the copies of its holder can share it.
pub struct Shareable(pub Box<Function>);

type Function = dyn Fn(Interp, &[Obj]) -> Res;

impl Handler for Shareable {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        this.0(nr.interp, words)
    }
}

/// The method that stands for `target`. A built-in is bound directly.
pub fn alias_body(target: Command, objscope: bool) -> Body {
    let target = target.origin();
    match target.handler::<Native>().filter(|native| !objscope || native.builtin.is_method()) {
        Some(native) => Body::Native(native),
        None => Body::Alias(Rc::new(Alias {
            name: target.full_name(),
            target: Slot::new(target),
            objscope,
        })),
    }
}

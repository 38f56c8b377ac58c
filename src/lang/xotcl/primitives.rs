//! The commands `my`, `self` and `next`.

use super::self_options;
use crate::dispatch::{Mode, next, send, stack, words};
use crate::tcl::{Handler, Interp, Nr, Obj, Res};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Primitive {
    My,
    SelfInfo,
    Next,
}

/// Each with its name and signature.
pub const PRIMITIVES: [(Primitive, &str, &str); 3] = [
    (Primitive::My, "my", "method args"),
    (Primitive::SelfInfo, "self", "option:optional"),
    (Primitive::Next, "next", "args"),
];

#[cold]
fn outside_method(interp: Interp, primitive: Primitive, command: &[Obj]) -> Res {
    // So that `uplevel [self callinglevel]` works in any proc.
    if matches!((primitive, command), (Primitive::SelfInfo, [_, option]) if option.is("callinglevel"))
    {
        interp.set_result(&Obj::int(1));
        return Ok(());
    }
    Err(interp.fail(
        "CONTEXT",
        Obj::new(match primitive {
            Primitive::My => {
                "Cannot resolve 'self', probably called outside the context of an XOTcl Object"
            }
            Primitive::SelfInfo => "self: no current object",
            Primitive::Next => "next: can't find self",
        }),
    ))
}

impl Handler for Primitive {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, command: &'c [Obj]) -> Res {
        let interp = nr.interp;
        let call = match *this {
            Primitive::Next => stack::continued(nr.stack()),
            _ => stack::current(nr.stack()),
        };
        let Some(call @ stack::Call { frame, record }) = call else {
            return outside_method(interp, *this, command);
        };
        let value = match (*this, &command[1..]) {
            (Primitive::My, []) => {
                return Err(interp.usage(&command[0], "::xotcl::my method ?args?"));
            }
            (Primitive::My, message) => {
                return send(nr, Rc::clone(&record.object), message, Mode::System);
            }
            (Primitive::Next, arguments) => {
                let original = frame.words();
                let message = match (arguments, original.first()) {
                    ([], _) | (_, None) => original,
                    ([only], _) if only.may_start_with_dash() && only.is("--noArgs") => {
                        &original[..1]
                    }
                    (_, Some(name)) => nr.hold(words(name, arguments)),
                };
                return next(nr, call, message);
            }
            (Primitive::SelfInfo, []) => record.object.name().clone(),
            (Primitive::SelfInfo, [option]) => self_options::answer(nr.stack(), call, option)?,
            (Primitive::SelfInfo, _) => {
                return Err(interp.wrong_args(Obj::new("wrong # of args for self")));
            }
        };
        interp.set_result(&value);
        Ok(())
    }
}

//! The commands `my`, `self` and `next`.

use super::self_options;
use crate::dispatch::{Mode, next, send, stack, words};
use crate::tcl::{Handler, Interp, Nr, Obj, Res, Stack};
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
        nr.with_stack(|nr, stack| this.run(nr, stack, command))
    }
}

impl Primitive {
    #[inline(always)]
    fn run<'c>(self, nr: Nr<'c>, stack: Stack<'c>, command: &'c [Obj]) -> Res {
        let interp = nr.interp;
        let call = match self {
            Primitive::Next => stack::continued(stack),
            _ => stack::current(stack),
        };
        let Some(call @ stack::Call { frame, record }) = call else {
            return outside_method(interp, self, command);
        };
        let value = match (self, &command[1..]) {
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
                    (_, Some(name)) => {
                        let message = words(name, arguments);
                        return nr.holding(message, |nr, message| next(nr, call, message));
                    }
                };
                return next(nr, call, message);
            }
            (Primitive::SelfInfo, []) => record.object.name().clone(),
            (Primitive::SelfInfo, [option]) => self_options::answer(stack, call, option)?,
            (Primitive::SelfInfo, _) => {
                return Err(interp.wrong_args(Obj::new("wrong # of args for self")));
            }
        };
        interp.set_result(&value);
        Ok(())
    }
}

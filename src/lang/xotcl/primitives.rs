//! The commands `my`, `self` and `next`.

use super::self_options;
use crate::dispatch::arguments::Answer;
use crate::dispatch::stack::{self, Call};
use crate::dispatch::{Mode, next, send_inlined, words};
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
        return Obj::int(1).give(interp);
    }
    let message = match primitive {
        Primitive::My => {
            "Cannot resolve 'self', probably called outside the context of an XOTcl Object"
        }
        Primitive::SelfInfo => "self: no current object",
        Primitive::Next => "next: can't find self",
    };
    Err(interp.fail("CONTEXT", message))
}

/// Passes the message of `call` on: with its own arguments, unless there are others.
#[inline(always)]
pub fn next_with<'c>(nr: Nr<'c>, call: Call<'c>, arguments: &[Obj]) -> Res {
    match (arguments, call.frame.words()) {
        ([], original) | (_, original @ []) => next(nr, call, original),
        (_, [name, ..]) => nr.holding(words(name, arguments), |nr, words| next(nr, call, words)),
    }
}

impl Handler for Primitive {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, command: &'c [Obj]) -> Res {
        nr.with_stack(|nr, stack| this.run(nr, stack, command))
    }
}

impl Primitive {
    #[inline(always)]
    fn run<'c>(self, nr: Nr<'c>, stack: Stack<'c>, command: &'c [Obj]) -> Res {
        let call = match self {
            Primitive::Next => stack::continued(stack),
            _ => stack::current(stack),
        };
        let (Some(call @ Call { frame, record }), [name, arguments @ ..]) = (call, command) else {
            return outside_method(nr.interp, self, command);
        };
        match (self, arguments) {
            (Primitive::My, []) => Err(nr.interp.usage(name, "::xotcl::my method ?args?")),
            (Primitive::My, message) => {
                send_inlined(nr, Rc::clone(&record.object), message, Mode::System)
            }
            (Primitive::Next, [only]) if only.may_start_with_dash() && only.is("--noArgs") => {
                next(nr, call, frame.words().get(..1).unwrap_or_default())
            }
            (Primitive::Next, _) => next_with(nr, call, arguments),
            (Primitive::SelfInfo, []) => record.object.name().clone().give(nr.interp),
            (Primitive::SelfInfo, [option]) => {
                self_options::answer(stack, call, option).give(nr.interp)
            }
            (Primitive::SelfInfo, _) => Err(nr.interp.wrong_args("wrong # of args for self")),
        }
    }
}

//! `my`, `self` and `next`. They share their compiled forms with those of XOTcl 1.7.

use crate::dispatch::arguments::Answer;
use crate::dispatch::{Mode, run_native, send_inside_inlined, stack};
use crate::lang::common::terms::describe_next;
use crate::lang::nsf;
use crate::lang::xotcl::{PRIMITIVES, Primitive as Kind};
use crate::model::{Method, Native, World};
use crate::tcl::{Compiler, Handler, Namespace, Nr, Obj, Plan, Res};
use std::rc::Rc;

struct Primitive {
    kind: Kind,
    /// The command of `::nsf` that takes all but the commonest calls.
    general: Rc<Native>,
}

pub fn install(world: &World, namespace: &Namespace) -> Res {
    for (kind, name, _) in PRIMITIVES {
        let general = match kind {
            Kind::My => "my",
            Kind::SelfInfo => "current",
            Kind::Next => "xotclnext",
        };
        let primitive = Primitive { kind, general: nsf::native(world, "::nsf::", general)? };
        namespace
            .create_command(world.interp, name.as_bytes(), Rc::new(primitive))?
            .compile_with::<Primitive>();
    }
    Ok(())
}

impl Compiler for Primitive {
    type Owner = Method;

    fn compile(
        &self,
        sender: &Method,
        words: &[Obj],
        local: &mut dyn FnMut(&[u8]) -> u32,
    ) -> Option<Plan> {
        match (self.kind, words) {
            (Kind::SelfInfo, [_, option]) if !option.is("class") => {
                nsf::current_shortcut(option).map(Plan::expression)
            }
            _ => self.kind.compile(sender, words, local),
        }
    }
}

impl Handler for Primitive {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, command: &'c [Obj]) -> Res {
        nr.with_stack(|nr, stack| {
            let answer = match (this.kind, &command[1..], stack::enclosing(stack)) {
                (Kind::Next, arguments, _) => return nsf::xotcl_next(nr, arguments),
                (Kind::My, message @ [name, ..], Some(call)) if !name.may_start_with_dash() => {
                    let object = Rc::clone(&call.record.object);
                    let chain = object.chain(name);
                    return send_inside_inlined(nr, object, chain, message, Mode::Inside);
                }
                (Kind::SelfInfo, [], Some(call)) => Some(call.record.object.name().clone()),
                (Kind::SelfInfo, [word], Some(call))
                    if word.is("class") && call.record.link().is_some() =>
                {
                    call.record.class_name()
                }
                // `current` lacks this option.
                (Kind::SelfInfo, [word], Some(call)) if word.is("next") => describe_next(call)?,
                (Kind::SelfInfo, [_, _, ..], _) => {
                    let usage = Obj::new("wrong # args: should be \"self ?arg?\"");
                    return Err(nr.interp.wrong_args(usage));
                }
                _ => return run_native(nr, &this.general, None, command),
            };
            answer.give(nr.interp)
        })
    }
}

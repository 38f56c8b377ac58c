//! `my`, `self` and `next`. They share their compiled forms with those of XOTcl 1.7.

use crate::dispatch::stack::{self, Call};
use crate::dispatch::{Mode, quick, run_native, send_inside, successor};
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

    fn compile(&self, arguments: &[Obj], local: &mut dyn FnMut(&[u8]) -> u32) -> Option<Plan> {
        self.kind.compile(arguments, local)
    }

    fn compile_direct(&self, sender: &Method, words: &[Obj]) -> Option<quick::Direct> {
        self.kind.compile_direct(sender, words)
    }
}

/// The options of `self` that `current` lacks, or that are worth a shorter way.
fn about(call: Call, option: &Obj) -> Option<Res<Obj>> {
    let or_empty =
        |answer: Option<Obj>| answer.unwrap_or_else(|| call.record.object.world.interp.empty());
    match option.bytes() {
        b"class" => Some(Ok(or_empty(call.record.class().map(|class| class.name().clone())))),
        b"next" => Some(successor(call).map(or_empty)),
        _ => None,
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
                    return send_inside(nr, object, chain, message, Mode::Inside);
                }
                (Kind::SelfInfo, [], Some(call)) => Some(Ok(call.record.object.name().clone())),
                (Kind::SelfInfo, [option], Some(call)) => about(call, option),
                (Kind::SelfInfo, [_, _, ..], _) => {
                    let usage = Obj::new("wrong # args: should be \"self ?arg?\"");
                    Some(Err(nr.interp.wrong_args(usage)))
                }
                _ => None,
            };
            match answer {
                Some(answer) => answer.map(|answer| nr.interp.set_result(&answer)),
                None => run_native(nr, &this.general, None, command),
            }
        })
    }
}

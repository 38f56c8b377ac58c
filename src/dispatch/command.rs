//! Methods and built-ins as Tcl commands.

use super::alias::alias_target;
use super::builtin::run_native;
use super::forward::forward_for;
use super::record::Activity;
use super::scripted::run_borrowed;
use super::{send_to_method, stack};
use crate::model::{Active, Body, ByCommand, Level, Method, Native, World};
use crate::tcl::{Handler, Interp, Nr, Obj, ProcOwner, Res, Stack, split_name, text};
use std::rc::Rc;

impl Handler for Native {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        // Tcl calls the traces that a built-in sets off on the native stack.
        if this.world.stack_floor.is_reached() {
            return Err(nr.interp.too_deep());
        }
        run_native(nr, &this, None, words)
    }
}

/// Called by its command name, a forwarder or an alias works on the object that holds it. No
/// message is sent, so no filter runs, and `self` remains that of the caller.
impl Handler for Method {
    const IS_DEFERRABLE: bool = true;

    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        match &this.body {
            Body::Native(native)
                if !native.builtin.is_method() || native.convention.uses_current_object =>
            {
                run_native(nr, native, None, words)
            }
            Body::Forward(forward) => {
                nr.holding(holder_of(nr.interp, &this, words)?, |nr, holder| {
                    nr.with_stack(|nr, stack| note_forwarding(nr, stack));
                    end_rewriting(nr);
                    forward_for(nr, holder, forward, words)
                })
            }
            Body::Alias(alias) if alias.level == Level::Counted => {
                let name = split_name(words[0].bytes())
                    .map_or_else(|| words[0].clone(), |(_, tail)| Obj::new(tail));
                let enclosing =
                    |stack: Stack| Some(Rc::clone(&stack::enclosing(stack)?.record.object));
                let refuse = || (world_of(nr.interp).hooks.no_current_object)(nr.interp, &name);
                let object = nr.interp.with_stack(enclosing).ok_or_else(refuse)?;
                nr.boundary()?;
                send_to_method(nr, object, this, words)
            }
            Body::Alias(alias) => {
                let target = alias_target(nr.interp, alias, &words[0])?.full_name();
                if alias.objscope {
                    nr.holding(holder_of(nr.interp, &this, words)?, |nr, holder| {
                        holder.scope().map(|scope| nr.enter_scope(scope, words))
                    })?;
                }
                end_rewriting(nr);
                nr.holding(super::words(&target, &words[1..]), |nr, words| nr.invoke(words))
            }
            _ => Err(nr
                .interp
                .fail("RECEIVER", text!["'", words[0], "' method should be called on 'Object'"])),
        }
    }

    fn deleted(this: Rc<Self>) {
        this.retire();
    }
}

/// Where there is a message, the end of its frame sees to this.
fn end_rewriting(nr: Nr) {
    nr.then(|nr, result| {
        nr.interp.forget_rewriting();
        result
    });
}

fn world_of(interp: Interp) -> Rc<World> {
    interp.state().expect("the interpreter has loaded us")
}

fn holder_of(interp: Interp, method: &Method, words: &[Obj]) -> Res<Active> {
    let holder = method.holder().filter(|holder| !holder.is_dead());
    holder.map(Active::new).ok_or_else(|| {
        interp
            .fail("DELETED", text!["the object of the method '", words[0], "' has been destroyed"])
    })
}

/// A scripted method that is called by its command name runs as a plain proc.
impl ProcOwner for Method {
    fn call<'c>(this: Rc<Self>, nr: Nr<'c>, words: &'c [Obj]) -> Res {
        nr.holding((world_of(nr.interp), this), |nr, (world, this)| {
            let body = this.scripted().expect("only scripted methods are procs");
            if body.rules.interception.by_command == ByCommand::AsDefined {
                return run_borrowed(nr, world, None, body, words);
            }
            let formals = || match &body.signature {
                Some(signature) => signature.formals(),
                None => body.procedure.formals_list(),
            };
            body.procedure.plain_twin(nr.interp, formals)?.enter_as_proc(nr, words, &[])
        })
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

/// Marks the innermost call as forwarding until all that is scheduled from now on is done.
fn note_forwarding<'c>(nr: Nr<'c>, stack: Stack<'c>) {
    if let Some(caller) = stack::all(stack).next().map(|call| call.record)
        && caller.activity.get() == Activity::Running
    {
        caller.activity.set(Activity::Forwarding);
        nr.then(move |_, result| {
            caller.activity.set(Activity::Running);
            result
        });
    }
}

//! The methods that define methods.

use crate::dispatch::arguments::Argument;
use crate::lang::common::side_of;
use crate::lang::nsf::Heading;
use crate::lang::nsf::definition::{Site, forwarding};
use crate::lang::nx::{Member, send_if_refined, switch};
use crate::model::{Builtin, Forward, Object, Side, class_method, method};
use crate::query::Holder;
use crate::tcl::{Obj, Res};
use std::rc::Rc;

/// A built-in that introspection counts among the procs, since nsf has it as one.
pub const fn scripted(builtin: Builtin) -> Member {
    Member::own(builtin.scripted("# This method is built in."))
}

pub const PROC: Builtin = method!(
    "proc",
    "-debug:switch -deprecated:switch name arguments -returns body precondition:optional \
     postcondition:optional",
    |holder: Holder, debug, deprecated, name, arguments: Argument, returns, body, pre, post| {
        let heading = Heading { holder, name, debug, deprecated, returns };
        define_proc(heading, arguments, body, [pre, post])
    }
);

const INSTPROC: Builtin = class_method!(
    "instproc",
    "-debug:switch -deprecated:switch name arguments:parameter,0..* -returns body \
     precondition:optional postcondition:optional",
    |holder: Holder, debug, deprecated, name, arguments: Argument, returns, body, pre, post| {
        let heading = Heading { holder, name, debug, deprecated, returns };
        define_proc(heading, arguments, body, [pre, post])
    }
);

pub const OF_OBJECTS: &[Member] = &[
    scripted(forward("forward")),
    scripted(method!(
        "method",
        "-debug:switch -deprecated:switch name arguments:parameter,0..* -returns body",
        |holder: Holder, debug, deprecated, name, arguments: Argument, returns, body| {
            let heading = Heading { holder, name, debug, deprecated, returns };
            define_method(heading, arguments, body)
        }
    )),
    scripted(PROC),
];

pub const OF_CLASSES: &[Member] = &[
    scripted(forward("instforward").for_classes()),
    scripted(INSTPROC),
    scripted(method!(
        "method",
        "-debug:switch -deprecated:switch -per-object:switch name arguments:parameter,0..* body",
        |class, debug, deprecated, per_object, name, arguments: Argument, body| {
            let holder = (class, side_of(class, per_object));
            let heading = Heading { holder, name, debug, deprecated, returns: None };
            define_method(heading, arguments, body)
        }
    )),
];

const fn forward(name: &'static str) -> Builtin {
    method!(
        name,
        "-debug:switch -deprecated:switch method -default -earlybinding:switch -methodprefix \
         -objscope:switch -onerror -verbose:switch target:optional args",
        |holder: Holder,
         debug,
         deprecated,
         name,
         default,
         early,
         prefix,
         objscope,
         on_error,
         verbose,
         target,
         args| {
            let heading = Heading { holder, name, debug, deprecated, returns: None };
            let mut site = Site::new(holder.0, holder.1, name);
            let forward = Forward::new([default, prefix, on_error], objscope, verbose);
            let method = site.forwarder(target, args, forward, early)?;
            heading.define_at(&site, method)
        }
    )
}

pub fn install_forwarders(root: &Rc<Object>, meta: &Rc<Object>) -> Res {
    for (holder, name, template) in [
        (root, "invar", "::nsf::method::assertion %self object-invar"),
        (root, "parametercmd", "::nsf::method::setter %self -per-object"),
        (meta, "instinvar", "::nsf::method::assertion %self class-invar"),
        (meta, "instparametercmd", "::nsf::method::setter %self"),
    ] {
        let template = template.split(' ').map(Obj::new).collect();
        let method = forwarding(&root.world, Forward { template, ..Forward::default() });
        holder.define(Side::Instances, &Obj::new(name), method)?;
    }
    Ok(())
}

/// `method` is another way to send `proc` or `instproc`.
fn define_method(heading: Heading, parameters: Argument, body: &Obj) -> Res<Obj> {
    let Heading { holder: (holder, side), name, debug, deprecated, returns } = heading;
    let arguments = || {
        let start = [switch("debug", debug), switch("deprecated", deprecated), name.clone()];
        let returns = returns.into_iter().flat_map(|spec| [Obj::new("-returns"), spec.clone()]);
        start.into_iter().chain([parameters.word.clone()]).chain(returns).chain([body.clone()])
    };
    let definer = if side == Side::Own { "proc" } else { "instproc" };
    let sent = send_if_refined(holder, &[definer], arguments)?;
    sent.map_or_else(|| define_proc(heading, parameters, body, [None; 2]), Ok)
}

fn define_proc(
    heading: Heading,
    parameters: Argument,
    body: &Obj,
    conditions: [Option<&Obj>; 2],
) -> Res<Obj> {
    let site = Site::new(heading.holder.0, heading.holder.1, heading.name);
    let conditions = site.conditions(conditions)?;
    if parameters.word.is_empty() && body.is_empty() {
        return site.remove().map(|()| site.holder.world.interp.empty());
    }
    if parameters.word.bytes().contains(&b':') {
        parameters.checked()?;
    }
    let method = site.scripted(site.holder.home(), [parameters.word, body], conditions, false)?;
    heading.define_at(&site, method)
}

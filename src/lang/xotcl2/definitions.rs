//! The methods that define methods.

use crate::dispatch::arguments::Argument;
use crate::lang::common::{INSTANCES, OWN, side, side_of};
use crate::lang::nsf::annotate;
use crate::lang::nsf::definition::{Site, forwarding};
use crate::lang::nx::Member;
use crate::model::{Builtin, Forward, Method, Object, Side, class_method, method};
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
    |object, debug, deprecated, name, arguments: Argument, returns, body, pre, post| {
        let site = Site::new(object, Side::Own, name);
        Flags { debug, deprecated, returns }.define_proc(&site, arguments, body, [pre, post])
    }
);

pub const INSTPROC: Builtin = class_method!(
    "instproc",
    "-debug:switch -deprecated:switch name arguments:parameter,0..* -returns body \
     precondition:optional postcondition:optional",
    |class, debug, deprecated, name, arguments: Argument, returns, body, pre, post| {
        let site = Site::new(class, Side::Instances, name);
        Flags { debug, deprecated, returns }.define_proc(&site, arguments, body, [pre, post])
    }
);

pub const OF_OBJECTS: &[Member] = &[
    scripted(forward::<OWN>("forward")),
    scripted(method!(
        "method",
        "-debug:switch -deprecated:switch name arguments:parameter,0..* -returns body",
        |object, debug, deprecated, name, arguments: Argument, returns, body| {
            let site = Site::new(object, Side::Own, name);
            Flags { debug, deprecated, returns }.define_proc(&site, arguments, body, [None; 2])
        }
    )),
    scripted(PROC),
];

pub const OF_CLASSES: &[Member] = &[
    scripted(forward::<INSTANCES>("instforward").for_classes()),
    scripted(INSTPROC),
    scripted(class_method!(
        "method",
        "-debug:switch -deprecated:switch -per-object:switch name arguments:parameter,0..* body",
        |class, debug, deprecated, per_object, name, arguments: Argument, body| {
            let site = Site::new(class, side_of(class, per_object), name);
            let flags = Flags { debug, deprecated, returns: None };
            flags.define_proc(&site, arguments, body, [None; 2])
        }
    )),
];

const fn forward<const OWN: bool>(name: &'static str) -> Builtin {
    method!(
        name,
        "-debug:switch -deprecated:switch method -default -earlybinding:switch -methodprefix \
         -objscope:switch -onerror -verbose:switch target:optional args",
        |this,
         debug,
         deprecated,
         method,
         default,
         early,
         prefix,
         objscope,
         on_error,
         verbose,
         target,
         args| {
            let mut site = Site::new(this, side::<OWN>(), method);
            let forward = Forward {
                default: default.cloned(),
                method_prefix: prefix.cloned(),
                on_error: on_error.cloned(),
                objscope,
                verbose,
                ..Forward::default()
            };
            let method = site.forwarder(target, args, forward, early)?;
            Flags { debug, deprecated, returns: None }.define(&site, method)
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

/// What a definition asks to be done around each call.
struct Flags<'a> {
    debug: bool,
    deprecated: bool,
    returns: Option<&'a Obj>,
}

impl Flags<'_> {
    fn define(self, site: &Site, method: Rc<Method>) -> Res<Obj> {
        if self.debug || self.deprecated || self.returns.is_some() {
            annotate(&method, |notes| {
                (notes.debug, notes.deprecated) = (self.debug, self.deprecated);
                notes.returns = self.returns.cloned();
            });
        }
        site.define(method)
    }

    fn define_proc(
        self,
        site: &Site,
        parameters: Argument,
        body: &Obj,
        conditions: [Option<&Obj>; 2],
    ) -> Res<Obj> {
        let conditions = site.conditions(conditions)?;
        if parameters.word.is_empty() && body.is_empty() {
            return site.remove().map(|()| site.holder.world.interp.empty());
        }
        if parameters.word.bytes().contains(&b':') {
            parameters.checked()?;
        }
        let method =
            site.scripted(site.holder.home(), [parameters.word, body], conditions, false)?;
        self.define(site, method)
    }
}

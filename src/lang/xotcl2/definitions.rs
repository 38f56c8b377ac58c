//! The methods that define methods.

use super::scripted;
use crate::lang::nsf::definition::{Site, forwarding};
use crate::lang::nsf::{INSTANCES, OWN, annotate, class_method, method, side, side_of};
use crate::lang::nx::Member;
use crate::model::{Builtin, Forward, Given, Method, Object, Side};
use crate::tcl::{Obj, Res};
use std::rc::Rc;

const FORWARD: &str = "-debug:switch -deprecated:switch method -default -earlybinding:switch -methodprefix -objscope:switch -onerror -verbose:switch target:optional args";

pub const PROC: Builtin = method(
    "proc",
    "-debug:switch -deprecated:switch name arguments -returns body precondition:optional postcondition:optional",
    procedure::<OWN>,
);

pub const INSTPROC: Builtin = class_method(
    "instproc",
    "-debug:switch -deprecated:switch name arguments:parameter,0..* -returns body precondition:optional postcondition:optional",
    procedure::<INSTANCES>,
);

pub const OF_OBJECTS: &[Member] = &[
    scripted(method("forward", FORWARD, forward::<OWN>)),
    scripted(method(
        "method",
        "-debug:switch -deprecated:switch name arguments:parameter,0..* -returns body",
        procedure::<OWN>,
    )),
    scripted(PROC),
];

pub const OF_CLASSES: &[Member] = &[
    scripted(class_method("instforward", FORWARD, forward::<INSTANCES>)),
    scripted(INSTPROC),
    scripted(class_method(
        "method",
        "-debug:switch -deprecated:switch -per-object:switch name arguments:parameter,0..* body",
        |given| {
            let site =
                Site::new(given.this(), side_of(given.this(), given.switch(2)), given.get(3));
            define_scripted(given, &site, [4, 5], None, [None, None])
        },
    )),
];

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

/// For the signatures that begin with `-debug -deprecated`.
fn define(given: &Given, site: &Site, method: Rc<Method>, returns: Option<&Obj>) -> Res<Obj> {
    let (debug, deprecated) = (given.switch(0), given.switch(1));
    if debug || deprecated || returns.is_some() {
        annotate(&method, |notes| {
            (notes.debug, notes.deprecated, notes.returns) = (debug, deprecated, returns.cloned());
        });
    }
    site.define(method)
}

fn define_scripted(
    given: &Given,
    site: &Site,
    [parameters, body]: [usize; 2],
    returns: Option<&Obj>,
    conditions: [Option<&Obj>; 2],
) -> Res<Obj> {
    let (conditions, text) =
        (site.conditions(conditions)?, [parameters, body].map(|at| given.get(at)));
    if text.iter().all(|part| part.is_empty()) {
        return site.remove().and_then(|()| given.done());
    }
    if text[0].bytes().contains(&b':') {
        given.checked(parameters)?;
    }
    define(given, site, site.scripted(site.holder.home(), text, conditions, false)?, returns)
}

fn procedure<const OWN: bool>(given: &Given) -> Res<Obj> {
    let site = Site::new(given.this(), side::<OWN>(), given.get(2));
    define_scripted(given, &site, [3, 5], given.optional(4), [given.optional(6), given.optional(7)])
}

fn forward<const OWN: bool>(given: &Given) -> Res<Obj> {
    let mut site = Site::new(given.this(), side::<OWN>(), given.get(2));
    let forward = Forward {
        default: given.optional(3).cloned(),
        method_prefix: given.optional(5).cloned(),
        objscope: given.switch(6),
        on_error: given.optional(7).cloned(),
        verbose: given.switch(8),
        ..Forward::default()
    };
    let method = site.forwarder(given.optional(9), given.rest(10), forward, given.switch(4))?;
    define(given, &site, method, None)
}

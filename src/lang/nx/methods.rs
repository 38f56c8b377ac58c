//! Defining, protecting, requiring and deleting methods.

use super::Member;
use super::ensembles::{path_of, site_of_path};
use crate::dispatch::call;
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::info::Found;
use crate::lang::nsf::{
    INSTANCES, OWN, annotate, class_method, method, method_nr, send_to_system, side, state,
};
use crate::model::{Conditions, Forward, Given, Method, Object, Side};
use crate::tcl::{Nr, Obj, Res, text};
use std::rc::Rc;

const ALIAS: &str = "-debug:switch -deprecated:switch methodName -returns {-frame default} cmd";
const FORWARD: &str = "-debug:switch -deprecated:switch methodName -default -prefix -frame -onerror -returns -verbose:switch target:optional args";

const PUBLIC: u8 = 0;
const PROTECTED: u8 = 1;
const PRIVATE: u8 = 2;
/// As the registered definition makes it.
const UNSAID: u8 = 3;

pub const OF_OBJECTS: &[Member] = &[
    Member::own(method("delete object method", "name", delete::<OWN>).usage("name")),
    Member::own(method("object alias", ALIAS, alias::<OWN>)),
    Member::own(method("object forward", FORWARD, forward::<OWN>)),
    Member::own(method(
        "object method",
        "-debug:switch -deprecated:switch methodName arguments:parameter,0..* -checkalways:switch -returns body",
        scripted::<OWN>,
    )),
    Member::own(method_nr("private", "args", modify::<PRIVATE>)),
    Member::own(method_nr("protected", "args", modify::<PROTECTED>)),
    Member::own(method_nr("public", "args", modify::<PUBLIC>)),
    Member::own(method("require object method", "methodName", require::<OWN, UNSAID>)),
    Member::own(method("require private object method", "methodName", require::<OWN, PRIVATE>)),
    Member::own(method("require protected object method", "methodName", require::<OWN, PROTECTED>)),
    Member::own(method("require public object method", "methodName", require::<OWN, PUBLIC>)),
    Member::own(method("__default_method_call_protection", "args", |given| {
        given.or_empty(state(given.world()).protects_by_default.get())
    }))
    .protected(),
];

pub const OF_CLASSES: &[Member] = &[
    Member::own(class_method("alias", ALIAS, alias::<INSTANCES>)),
    Member::own(class_method("delete method", "name", delete::<INSTANCES>).usage("name")),
    Member::own(class_method("forward", FORWARD, forward::<INSTANCES>)),
    Member::own(class_method(
        "method",
        "-debug:switch -deprecated:switch name arguments:parameter,0..* -checkalways:switch -returns body",
        scripted::<INSTANCES>,
    )),
    Member::own(class_method("require method", "methodName", require::<INSTANCES, UNSAID>)),
    Member::own(class_method(
        "require private method",
        "methodName",
        require::<INSTANCES, PRIVATE>,
    )),
    Member::own(class_method(
        "require protected method",
        "methodName",
        require::<INSTANCES, PROTECTED>,
    )),
    Member::own(class_method("require public method", "methodName", require::<INSTANCES, PUBLIC>)),
];

fn protects_by_default(holder: &Rc<Object>) -> Res<bool> {
    let state = state(&holder.world);
    let question = &state.words.default_protection;
    let answer = match holder.chain(question) {
        chain if chain.targets().is_empty() => None,
        chain if chain.targets()[0].method.is_stock() => state.protects_by_default.get(),
        _ => Some(call(holder, std::slice::from_ref(question))?),
    };
    answer.map_or(Ok(false), |answer| answer.to_bool(holder.world.interp))
}

/// Defines what `make` makes, for the signatures that begin with `-debug -deprecated name`.
/// The method is made first, so that a faulty one leaves no ensemble behind.
fn define(
    given: &Given,
    side: Side,
    returns: Option<&Obj>,
    make: impl FnOnce(&mut Site) -> Res<Rc<Method>>,
) -> Res<Obj> {
    let holder = given.this();
    let (mut path, protected) = (path_of(holder, given.get(2))?, protects_by_default(holder)?);
    let last = path.len() - 1;
    let mut site = Site::new(holder, side, &path[last]);
    let method = make(&mut site)?;
    path[last] = site.name;
    let site = site_of_path(holder, side, &path)?;
    let method = if last > 0 { site.adopt(method)? } else { method };
    method.protected.set(protected);
    let (debug, deprecated) = (given.switch(0), given.switch(1));
    if debug || deprecated || returns.is_some() {
        annotate(&method, |notes| {
            (notes.debug, notes.deprecated, notes.returns) = (debug, deprecated, returns.cloned());
        });
    }
    site.define(method)
}

fn scripted<const OWN: bool>(given: &Given) -> Res<Obj> {
    let (holder, parameters, body) = (given.this(), given.get(3), given.get(6));
    if parameters.is_empty() && body.is_empty() {
        let found = Found::of(holder, side::<OWN>(), given.get(2)).and_then(|found| found.site());
        let site = found.unwrap_or_else(|| Site::new(holder, side::<OWN>(), given.get(2)));
        return site.remove().and_then(|()| given.done());
    }
    if parameters.bytes().contains(&b':') {
        given.checked(3)?;
    }
    define(given, side::<OWN>(), given.optional(5), |site| {
        site.scripted(holder.home(), [parameters, body], Conditions::default(), given.switch(4))
    })
}

fn alias<const OWN: bool>(given: &Given) -> Res<Obj> {
    let frames = ["method", "object", "default"];
    let frame = given.optional(4).map(|frame| given.interp().choose("frame", frame, &frames));
    let frame = frame.transpose()?.unwrap_or_default();
    define(given, side::<OWN>(), given.optional(3), |site| site.alias(given.get(5), frame))
}

fn forward<const OWN: bool>(given: &Given) -> Res<Obj> {
    if given.optional(5).is_some_and(|frame| !frame.is("object") && !frame.is("default")) {
        let message = Obj::new("value of parameter -frame must be 'object' or 'default'");
        return Err(given.interp().fail("FORWARD", message));
    }
    let forward = Forward {
        default: given.optional(3).cloned(),
        method_prefix: given.optional(4).cloned(),
        objscope: given.optional(5).is_some_and(|frame| frame.is("object")),
        on_error: given.optional(6).cloned(),
        verbose: given.switch(8),
        ..Forward::default()
    };
    define(given, side::<OWN>(), given.optional(7), |site| {
        site.forwarder(given.optional(9), given.rest(10), forward, false)
    })
}

fn delete<const OWN: bool>(given: &Given) -> Res<Obj> {
    let (holder, name) = (given.this(), given.get(0));
    let found = Found::of(holder, side::<OWN>(), name).and_then(|found| found.site());
    found.unwrap_or_else(|| Site::new(holder, side::<OWN>(), name)).delete()?;
    given.done()
}

fn protect(holder: &Object, handle: &Obj, protection: u8) {
    let found = Found::by_handle(&holder.world, handle).filter(|_| !handle.is_empty());
    if let Some(found) = found.filter(|_| protection != UNSAID) {
        found.protect(protection != PUBLIC, protection == PRIVATE);
    }
}

/// Sends the rest of the message to the root classes' method, and protects the method whose handle that returns.
fn modify<'c, const PROTECTION: u8>(nr: Nr<'c>, given: &Given<'c, '_>) -> Res {
    let (holder, words, interp) = (given.this().clone(), given.words, nr.interp);
    let definer = words.iter().take(2).find(|word| !word.is("object"));
    let definer = definer.cloned().unwrap_or_else(|| interp.empty());
    if !definer.is("method")
        && !interp.var_exists(&text!["::nsf::methodDefiningMethod(", definer, ")"])
    {
        return Err(
            interp.fail("LOOKUP METHOD", text!["'", definer, "' is not a method defining method"])
        );
    }
    nr.holding_then(
        holder,
        |nr, holder| send_to_system(nr, holder.clone(), words),
        |holder, nr, result| result.map(|()| protect(&holder, &nr.interp.result(), PROTECTION)),
    )
}

fn require<const OWN: bool, const PROTECTION: u8>(given: &Given) -> Res<Obj> {
    let (holder, interp) = (given.this(), given.interp());
    let words = [
        Obj::new("::nsf::method::require"),
        holder.name().clone(),
        given.get(0).clone(),
        interp.boolean(OWN),
    ];
    interp.invoke(&words).inspect(|handle| protect(holder, handle, PROTECTION))
}

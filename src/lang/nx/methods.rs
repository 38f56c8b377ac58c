//! Defining, protecting, requiring and deleting methods.

use super::ensembles::{path_of, site_of_path};
use super::{Member, is_due, send_if_refined};
use crate::dispatch::arguments::Argument;
use crate::dispatch::call;
use crate::lang::common::side_of;
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::info::{Found, look_up};
use crate::lang::nsf::{Heading, send_to_system, state};
use crate::model::{
    Builtin, Conditions, Forward, Method, Object, Side, World, class_method, method, method_nr,
};
use crate::query::Holder;
use crate::tcl::{Interp, Nr, Obj, Res, text};
use std::rc::Rc;

const FRAMES: [&str; 3] = ["method", "object", "default"];

const PUBLIC: u8 = 0;
const PROTECTED: u8 = 1;
const PRIVATE: u8 = 2;
/// As the registered definition makes it.
const UNSAID: u8 = 3;

pub const OF_OBJECTS: &[Member] = &[
    Member::own(method!("delete object method", "name", delete).usage("name")),
    Member::own(alias("object alias")),
    Member::own(forward("object forward")),
    Member::own(method!(
        "object method",
        "-debug:switch -deprecated:switch methodName arguments:parameter,0..* -checkalways:switch \
         -returns body",
        |this, debug, deprecated, name, arguments: Argument, checkalways, returns, body| {
            let heading = Heading { holder: (this, Side::Own), name, debug, deprecated, returns };
            scripted(heading, arguments, body, checkalways)
        }
    )),
    Member::own(method_nr!("private", "args", modify::<PRIVATE>)),
    Member::own(method_nr!("protected", "args", modify::<PROTECTED>)),
    Member::own(method_nr!("public", "args", modify::<PUBLIC>)),
    Member::own(require::<UNSAID>("require object method")),
    Member::own(require::<PRIVATE>("require private object method")),
    Member::own(require::<PROTECTED>("require protected object method")),
    Member::own(require::<PUBLIC>("require public object method")),
    Member::own(method!("__default_method_call_protection", "args", |world: &World, _| {
        state(world).protects_by_default.get()
    }))
    .protected(),
    Member::own(method!(
        "__resolve_method_path",
        "-per-object:switch path",
        |this, per_object, path| describe_site((this, side_of(this, per_object)), path)
    ))
    .protected(),
];

pub const OF_CLASSES: &[Member] = &[
    Member::own(alias("alias").for_classes()),
    Member::own(class_method!("delete method", "name", delete).usage("name")),
    Member::own(forward("forward").for_classes()),
    Member::own(class_method!(
        "method",
        "-debug:switch -deprecated:switch name arguments:parameter,0..* -checkalways:switch \
         -returns body",
        |this, debug, deprecated, name, arguments: Argument, checkalways, returns, body| {
            let heading =
                Heading { holder: (this, Side::Instances), name, debug, deprecated, returns };
            scripted(heading, arguments, body, checkalways)
        }
    )),
    Member::own(require::<UNSAID>("require method").for_classes()),
    Member::own(require::<PRIVATE>("require private method").for_classes()),
    Member::own(require::<PROTECTED>("require protected method").for_classes()),
    Member::own(require::<PUBLIC>("require public method").for_classes()),
];

fn protects_by_default(holder: &Rc<Object>) -> Res<bool> {
    let state = state(&holder.world);
    let question = &state.protection_question;
    let chain = holder.chain(question);
    let answer = match is_due(holder, &chain) {
        true => Some(call(holder, std::slice::from_ref(question))?),
        false => state.protects_by_default.get().filter(|_| !chain.targets().is_empty()),
    };
    answer.map_or(Ok(false), |answer| answer.to_bool(holder.world.interp))
}

/// Where the method with that path belongs. The ensembles on the way are made.
fn describe_site((holder, side): Holder, name: &Obj) -> Res<Obj> {
    let site = site_of_path(holder, side, &path_of(holder, name)?)?;
    let owner = if site.holder == *holder { Obj::new("") } else { holder.name().clone() };
    let facts =
        [("object", site.holder.name().clone()), ("methodName", site.name), ("regObject", owner)];
    Ok(facts.into_iter().flat_map(|(key, value)| [Obj::new(key), value]).collect())
}

/// The site that `__resolve_method_path` gives, if that message must be sent.
#[inline]
fn asked_site((holder, side): Holder, name: &Obj) -> Res<Option<Site>> {
    let (world, question) = (&holder.world, &state(&holder.world).path_question);
    if !is_due(holder, &holder.chain(question)) {
        return Ok(None);
    }
    let flag = (side == Side::Own).then(|| Obj::new("-per-object"));
    let words: Vec<_> = [question.clone()].into_iter().chain(flag).chain([name.clone()]).collect();
    let answer = call(holder, &words)?;
    let field = |key| world.interp.command(&["::tcl::dict::get"], [&answer, &Obj::new(key)]);
    let object = world.require(&field("object")?)?;
    let side = if object == *holder { side } else { Side::Own };
    Ok(Some(Site::new(&object, side, &field("methodName")?)))
}

/// The method is made first, so that a faulty one leaves no ensemble behind.
fn define(heading: Heading, make: impl FnOnce(&mut Site) -> Res<Rc<Method>>) -> Res<Obj> {
    let (holder, side) = heading.holder;
    let mut path = path_of(holder, heading.name)?;
    let last = path.len() - 1;
    let mut site = Site::new(holder, side, &path[last]);
    let method = make(&mut site)?;
    let is_renamed = site.name != path[last];
    path[last] = site.name;
    let site = match asked_site(heading.holder, heading.name)? {
        Some(site) if is_renamed => Site { name: path.swap_remove(last), ..site },
        Some(site) => site,
        None => site_of_path(holder, side, &path)?,
    };
    let method = if last > 0 { site.adopt(method)? } else { method };
    method.protected.set(protects_by_default(&site.holder)?);
    heading.define_at(&site, method)
}

fn scripted(
    heading: Heading,
    parameters: Argument,
    body: &Obj,
    checks_always: bool,
) -> Res<Option<Obj>> {
    if parameters.word.is_empty() && body.is_empty() {
        return existing_site(heading.holder, heading.name).remove().map(|()| None);
    }
    if parameters.word.bytes().contains(&b':') {
        parameters.checked()?;
    }
    let (text, conditions) = ([parameters.word, body], Conditions::default());
    define(heading, |site| site.scripted(site.holder.home(), text, conditions, checks_always))
        .map(Some)
}

const fn alias(name: &'static str) -> Builtin {
    method!(
        name,
        "-debug:switch -deprecated:switch methodName -returns {-frame default} cmd",
        |holder: Holder, debug, deprecated, name, returns, frame, cmd| {
            let choose = |frame| holder.0.world.interp.choose("frame", frame, &FRAMES);
            let frame = frame.map_or(Ok(""), choose)?;
            let heading = Heading { holder, name, debug, deprecated, returns };
            define(heading, |site| site.alias(cmd, frame))
        }
    )
}

const fn forward(name: &'static str) -> Builtin {
    method!(
        name,
        "-debug:switch -deprecated:switch methodName -default -prefix -frame -onerror -returns \
         -verbose:switch target:optional args",
        |holder: Holder,
         debug,
         deprecated,
         name,
         default,
         prefix,
         frame,
         onerror,
         returns,
         verbose,
         target,
         args| {
            if frame.is_some_and(|frame| !frame.is("object") && !frame.is("default")) {
                let message = Obj::new("value of parameter -frame must be 'object' or 'default'");
                return Err(holder.0.world.interp.fail("FORWARD", message));
            }
            let objscope = frame.is_some_and(|frame| frame.is("object"));
            let forward = Forward::new([default, prefix, onerror], objscope, verbose);
            let heading = Heading { holder, name, debug, deprecated, returns };
            define(heading, |site| site.forwarder(target, args, forward, false))
        }
    )
}

/// Where the method of that name, path or handle is. If there is none, errors can still name it.
fn existing_site((holder, side): Holder, name: &Obj) -> Site {
    let found = Found::of(holder, side, name).and_then(|found| found.site());
    found.unwrap_or_else(|| Site::new(holder, side, name))
}

fn delete(holder: Holder, name: &Obj) -> Res {
    existing_site(holder, name).delete()
}

fn protect(holder: &Rc<Object>, handle: &Obj, protection: u8) {
    let found = Found::by_new_handle(holder, handle).filter(|_| !handle.is_empty());
    if let Some(found) = found.filter(|_| protection != UNSAID) {
        found.protect(protection != PUBLIC, protection == PRIVATE);
    }
}

/// Whether programs have declared that the method defines methods.
fn is_definer(interp: Interp, name: &Obj) -> bool {
    let array = || interp.find_namespace("::nsf")?.vars()?.find("methodDefiningMethod");
    array().is_some_and(|array| !array.is_traced() && array.has_plain_element(name.bytes()))
        || interp.var_exists(&text!["::nsf::methodDefiningMethod(", name, ")"])
}

/// Sends the rest of the message to the root classes' method, and protects the method whose handle that returns.
fn modify<'c, const PROTECTION: u8>(nr: Nr<'c>, holder: Rc<Object>, words: &'c [Obj]) -> Res {
    let (interp, definer) = (nr.interp, words.iter().take(2).find(|word| !word.is("object")));
    let definer = definer.cloned().unwrap_or_else(|| interp.empty());
    if !definer.is("method") && !is_definer(interp, &definer) {
        let code =
            interp.fail("LOOKUP METHOD", text!["'", definer, "' is not a method defining method"]);
        return Err(interp.hint_among(code, &definer, &["method", "object", "alias", "forward"]));
    }
    nr.holding_then(
        holder,
        |nr, holder| send_to_system(nr, holder.clone(), words),
        |holder, nr, result| result.map(|()| protect(&holder, &nr.interp.result(), PROTECTION)),
    )
}

const fn require<const PROTECTION: u8>(path: &'static str) -> Builtin {
    method!(path, "methodName", |holder: Holder, name| {
        let path: &[_] = match holder.1 {
            Side::Own => &["require", "object", "method"],
            Side::Instances => &["require", "method"],
        };
        let sent = match PROTECTION {
            UNSAID => None,
            _ => send_if_refined(holder.0, path, || [name.clone()])?,
        };
        let handle = sent.map_or_else(|| provide(holder, name), Ok);
        handle.inspect(|handle| protect(holder.0, handle, PROTECTION))
    })
}

/// Adds a method of the registry, and returns its handle.
fn provide((holder, side): Holder, name: &Obj) -> Res<Obj> {
    let (interp, is_own) = (holder.world.interp, side == Side::Own);
    let arguments = [holder.name(), name, &interp.boolean(is_own)];
    let result = interp.command(&["::nsf::method::require"], arguments)?;
    if !is_own {
        return Ok(result);
    }
    let sent = send_if_refined(holder, &["info", "lookup", "method"], || [name.clone()])?;
    let found = || look_up(holder, name)?.registration_handle();
    Ok(sent.or_else(found).unwrap_or_else(|| interp.empty()))
}

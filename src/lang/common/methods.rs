//! Methods of objects and classes that differ between the languages in their declaration at most.

use super::terms::describe;
use crate::dispatch::{Mode, message, no_such_method, send_step, variables};
use crate::lifecycle::{self, Place, find_object};
use crate::model::{Builtin, Life, Object, Progress, Role, Setup, method};
use crate::query::{Holder, applied_filter};
use crate::tcl::{Code, FrameRef, Interp, Namespace, Nr, Obj, Res, text};
use std::rc::Rc;

pub const AUTONAME: Builtin =
    method!("autoname", "-instance:switch -reset:switch name", |object, instance, reset, name| {
        lifecycle::autoname(object, name, instance, reset)
    });

pub const NOINIT: Builtin = method!("noinit", "", |object| object.note(Progress::Initialized));

/// Whether the named object, or the receiver, is a class.
pub fn is_class(object: &Rc<Object>, name: Option<&Obj>) -> bool {
    named_or_self(object, name).is_some_and(|subject| subject.is_class())
}

pub fn is_metaclass(object: &Rc<Object>, name: Option<&Obj>) -> bool {
    named_or_self(object, name).is_some_and(|subject| subject.is_metaclass())
}

fn named_or_self(object: &Rc<Object>, name: Option<&Obj>) -> Option<Rc<Object>> {
    name.map_or_else(|| Some(object.clone()), |name| find_object(&object.world, name))
}

pub fn procsearch(object: &Rc<Object>, name: &Obj) -> Option<Obj> {
    object.chain(name).targets().first().map(|link| describe(link, object, name))
}

pub fn filtersearch(object: &Rc<Object>, filter: &Obj) -> Option<Obj> {
    applied_filter(object, filter, describe)
}

/// A list of conditions, or `None` for an empty one.
pub fn conditions(object: &Object, list: Option<&Obj>) -> Res<Option<Obj>> {
    let elements = list.map(|list| list.elements(object.world.interp)).transpose()?;
    Ok(elements.filter(|elements| !elements.is_empty()).map(|elements| Obj::list(&elements)))
}

pub fn set_invariants((object, side): Holder, list: &Obj) -> Res {
    conditions(object, Some(list)).map(|all| object.facet(side).invariants.set(all))
}

/// The variable of a class's slot container that has the last argument of `parameter`.
pub const DECLARED: &str = "__parameter";

pub fn last_declared(class: &Object) -> Option<Obj> {
    variables::peek(&*class.child(b"slot")?, DECLARED.as_bytes())
}

/// Adds to an error which of the dash arguments of `configure` has caused it.
#[cold]
pub fn blame_option(code: Code, object: &Object, separator: &str, name: &Obj) -> Code {
    let interp = object.world.interp;
    let message = || text![interp.result(), " during '", object.name(), separator, name, "'"];
    if code == Code::ERROR { interp.reword_error(&message()) } else { code }
}

/// The namespace of the innermost `contains` script, whose frame has this very `word`.
pub fn open_container(interp: Interp, word: &Obj) -> Option<Namespace> {
    let opens = |frame: &FrameRef| matches!(frame.words(), [only] if only.same(word));
    interp.with_stack(|stack| stack.top.downwards().find(opens).map(FrameRef::namespace))
}

pub fn alloc(class: &Rc<Object>, name: &Obj) -> Res<Obj> {
    let place = Place::of(class, name)?;
    lifecycle::allocate(class, &place)?;
    Ok(place.name)
}

/// Creates an instance with a generated name.
#[inline]
pub fn new_in<'c>(nr: Nr<'c>, class: Rc<Object>, namespace: Namespace, args: &'c [Obj]) -> Res {
    let place = lifecycle::generate_name(&class.world, namespace);
    if class.skips(Role::Create) {
        return lifecycle::create_at(nr, class, place, args, true);
    }
    send_step(nr, &class, Role::Create, [&place.name].into_iter().chain(args), Mode::System)
}

/// XOTcl's `unknown` of classes: a word that is no method names an instance to create.
pub fn create_unknown(nr: Nr, class: &Rc<Object>, args: &[Obj]) -> Res {
    // Without `create`, the message would come back here for ever.
    if class.understands(Role::Create).is_none() {
        return Err(no_such_method(class, &class.message_name(Role::Create)));
    }
    send_step(nr, class, Role::Create, args, Mode::System)
}

/// Ends a creation with `init`, unless that has run, or does nothing and `may_skip`. The result is `name`.
#[inline]
pub fn run_init(
    nr: Nr,
    (object, name): (&Rc<Object>, Obj),
    arguments: &[Obj],
    may_skip: bool,
) -> Res {
    let is_over = object.setup() == Setup::Ready || object.life() >= Life::Doomed;
    object.note(Progress::Initialized);
    if is_over || may_skip && object.skips(Role::Init) {
        nr.interp.set_result(&name);
        return Ok(());
    }
    object.know_name(&name);
    nr.holding_then(
        (name, [object.message_name(Role::Init)]),
        |nr, (_, init)| match arguments {
            [] => message(nr, object, init, Mode::System),
            _ => send_step(nr, object, Role::Init, arguments, Mode::System),
        },
        |(name, _), nr, result| result.map(|()| nr.interp.set_result(&name)),
    )
}

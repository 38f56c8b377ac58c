//! The built-ins of `::nsf::methods::object` and `::nsf::methods::class`.

use super::objects::relate;
use super::plan::Plan;
use super::{INSTANCES, OWN, class_method, configure, levels, method, method_nr, side, state};
use crate::dispatch::{Mode, Words, message, no_such_method, stack, variables};
use crate::lifecycle::{self, Place, Relation, find_object};
use crate::model::{Builtin, Given, Message, Object, Progress, Role, Side, World};
use crate::tcl::{FrameRef, Namespace, Nr, Obj, Res, text};
use std::rc::Rc;

pub const OF_OBJECTS: &[Builtin] = &[
    method("autoname", "-instance:switch -reset:switch name", |given| {
        lifecycle::autoname(given.this(), given.get(2), given.switch(0), given.switch(1))
    }),
    method_nr("cget", "name", configure::cget),
    method("class", "class:optional", |given| get_or_set(given, Relation::Class)),
    method("cleanup", "", |given| lifecycle::cleanup(given.this()).and_then(|()| given.done()))
        .role(Role::Cleanup),
    method_nr("configure", "args:virtualobjectargs", |nr, given| {
        configure::configure(nr, given.this(), given.words)
    })
    .role(Role::Configure),
    method("defaultmethod", "", |given| Ok(given.this().name().clone())),
    method_nr("destroy", "", |nr, given| lifecycle::destroy(nr, given.this().clone()))
        .role(Role::Destroy),
    method("exists", "varName", |given| {
        given.answer(variables::exists(given.this(), given.get(0))?)
    })
    .role(Role::Exists),
    method("filterguard", "filter guard", guard_filter::<OWN>),
    method("init", "args", |given| given.done()).role(Role::Nothing),
    method("instvar", "args:allargs", |given| {
        super::variables::import(given, given.this(), given.words)
    })
    .role(Role::Instvar),
    method("mixinguard", "mixin guard", guard_mixin::<OWN>),
    method("noinit", "", |given| {
        given.this().note(Progress::Initialized);
        given.done()
    }),
    method("requirenamespace", "", |given| {
        given.this().require_table(Side::Own).and_then(|_| given.done())
    }),
    method_nr("residualargs", "args:allargs", configure::residual_arguments),
    method("unknown", "m args", |given| Err(no_such_method(given.this(), given.get(0)))),
    method_nr("uplevel", "args:allargs", levels::uplevel),
    method("upvar", "args:allargs", levels::upvar),
    method("volatile", "", volatile),
    method("volatile1", "", volatile),
];

pub const OF_CLASSES: &[Builtin] = &[
    class_method("alloc", "objectName", alloc).role(Role::Alloc),
    method_nr("create", "objectName args:virtualclassargs", |nr, given| {
        lifecycle::create(nr, given.this().clone(), given.get(0), given.rest(1))
    })
    .for_classes()
    .role(Role::Create),
    method_nr("dealloc", "object", |nr, given| lifecycle::dealloc(nr, given.this(), given.get(0)))
        .for_classes()
        .role(Role::Dealloc),
    class_method("filterguard", "filter guard", guard_filter::<INSTANCES>),
    class_method("getCachedParameters", "", |given| {
        given.or_empty(Plan::cached_for(given.this()).map(|plan| plan.entries()))
    }),
    class_method("mixinguard", "mixin guard", guard_mixin::<INSTANCES>),
    method_nr("new", "-childof args:virtualclassargs", new).for_classes(),
    method_nr("recreate", "objectName args:virtualclassargs", |nr, given| {
        lifecycle::recreate(nr, given.this().clone(), given.get(0), given.rest(1))
    })
    .for_classes()
    .role(Role::Recreate),
    class_method("superclass", "superclasses:optional", |given| {
        get_or_set(given, Relation::Superclass)
    }),
];

fn get_or_set(given: &Given, relation: Relation) -> Res<Obj> {
    given
        .optional(0)
        .map_or_else(|| relation.get(given.this()), |value| relate(given.this(), relation, value))
}

/// The answer to a new guard for the mixin or filter `name`.
pub fn guarded(object: &Object, kind: &str, name: &Obj, is_registered: bool) -> Res<Obj> {
    let (interp, missing) = (object.world.interp, || {
        text![kind, "guard: can't find ", kind, " ", name, " on ", object.name()]
    });
    if is_registered { Ok(interp.empty()) } else { Err(interp.fail("GUARD", missing())) }
}

fn guard_filter<const OWN: bool>(given: &Given) -> Res<Obj> {
    guarded(
        given.this(),
        "filter",
        given.get(0),
        lifecycle::guard_filter(given.this(), side::<OWN>(), given.get(0), given.get(1)),
    )
}

fn guard_mixin<const OWN: bool>(given: &Given) -> Res<Obj> {
    guarded(
        given.this(),
        "mixin",
        given.get(0),
        lifecycle::guard_mixin(given.this(), side::<OWN>(), given.get(0), given.get(1)),
    )
}

fn volatile(given: &Given) -> Res<Obj> {
    let interp = given.interp();
    interp.with_stack(|stack| {
        interp.at_level(stack::users_frame(stack), || lifecycle::make_volatile(given.this()))
    })?;
    given.done()
}

fn alloc(given: &Given) -> Res<Obj> {
    let place = Place::of(given.this(), given.get(0))?;
    lifecycle::allocate(given.this(), &place)?;
    Ok(place.name)
}

/// Where generated names are: in `::nsf`, but during a `contains` in the sender's namespace.
#[inline]
pub fn namespace_for_new(world: &World) -> Res<Namespace> {
    let (interp, state) = (world.interp, state(world));
    let opens_container =
        |frame: FrameRef| matches!(frame.words(), [word] if word.same(&state.words.contains));
    if state.containers.get() > 0
        && interp.with_stack(|stack| stack.top.downwards().any(opens_container))
    {
        return Ok(lifecycle::creating_namespace(world));
    }
    let known = interp.global_namespace().child(b"nsf");
    known.map_or_else(|| interp.require_namespace(&Obj::new("::nsf")), Ok)
}

fn new<'c>(nr: Nr<'c>, given: &Given<'c, '_>) -> Res {
    let (world, class, arguments) = (given.world(), given.this().clone(), given.rest(1));
    let namespace = match given.optional(0).map(|parent| (parent, find_object(world, parent))) {
        None => namespace_for_new(world)?,
        Some((_, Some(parent))) => parent.require_table(Side::Own)?,
        Some((name, None)) => nr.interp.require_namespace(&lifecycle::qualify(world, name))?,
    };
    new_in(nr, class, namespace, arguments)
}

/// Creates an instance with a generated name.
#[inline]
pub fn new_in<'c>(
    nr: Nr<'c>,
    class: Rc<Object>,
    namespace: Namespace,
    arguments: &'c [Obj],
) -> Res {
    let place = lifecycle::generate_name(&class.world, namespace);
    if class.skips(Message::Create) {
        return lifecycle::create_at(nr, class, place, arguments, true);
    }
    let words: Words = [&class.message_name(Message::Create), &place.name]
        .into_iter()
        .chain(arguments)
        .cloned()
        .collect();
    nr.holding(words, |nr, words| message(nr, &class, words, Mode::System))
}

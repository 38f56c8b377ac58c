//! The commands of `::nsf::object` and `::nsf::relation`.

use super::{existing_object_state, object_state, plan, slots, state};
use crate::dispatch::arguments::Argument;
use crate::dispatch::{script, stack};
use crate::lang::common::{methods::open_container, side_of};
use crate::lifecycle::{self, Place, Relation, find_object};
use crate::model::{
    Builtin, Delegation, Flag, Object, Progress, Setup, Side, World, command, command_nr,
};
use crate::tcl::{Code, Interp, Namespace, Nr, Obj, Res, split_name, text};
use std::rc::Rc;

pub const COMMANDS: &[Builtin] = &[
    command_nr!("alloc", "class:class name initcmd:optional", alloc),
    command!("exists", "value", |world, value| find_object(world, value).is_some()),
    command!(
        "property",
        "object:object objectProperty:oneof=objectProperty|initialized|class|rootmetaclass|\
         rootclass|volatile|autonamed|slotcontainer|hasperobjectslots|keepcallerself|\
         perobjectdispatch value:optional",
        property
    ),
    command!("qualify", "objectName", lifecycle::qualify),
];

pub const ENSEMBLE_CLASS: &str = "::nx::EnsembleObject";

pub const RELATIONS: &[Builtin] = &[
    command!("get", "object:object type:oneof=relationtype", |_, it, kind| relation(
        &it, kind, None
    )),
    command!(
        "set",
        "object:object type:oneof=relationtype value:optional",
        |_, it, kind, value| relation(&it, kind, value)
    ),
];

/// Where generated names are: in `::nsf`, but during a `contains` in the sender's namespace.
#[inline]
pub fn namespace_for_new(world: &World) -> Res<Namespace> {
    let (interp, state) = (world.interp, state(world));
    if state.containers.get() > 0 && open_container(interp, &state.contains).is_some() {
        return Ok(lifecycle::creating_namespace(world));
    }
    interp.require_outermost(b"nsf")
}

/// The empty name asks for a generated one.
fn alloc(nr: Nr, interp: Interp, class: Argument, name: &Obj, body: Option<&Obj>) -> Res {
    // Stored scripts consist of this command, and must tell which object they could not make.
    let blame = || interp.reword_error(&text!["can't allocate ", name, ": ", interp.result()]);
    let class = class.object().map_err(|code| if code == Code::ERROR { blame() } else { code })?;
    let place = match name.is_empty() {
        true => lifecycle::generate_name(&class.world, namespace_for_new(&class.world)?),
        false => Place::of(&class, name)?,
    };
    let object = lifecycle::allocate(&class, &place)?;
    // Nor do they name a superclass that is the root class, whatever the meta-class prefers.
    if let Some(root) = object.class_data().and_then(|data| data.system.root.get())
        && !object.superclasses().contains(&root)
    {
        object.set_superclasses(vec![root]);
    }
    nr.then(move |nr, result| result.map(|()| nr.interp.set_result(&place.name)));
    body.map_or(Ok(()), |body| {
        script::enter(nr, &object, &[]);
        nr.eval(body)
    })
}

/// Ties the object to a variable of the user's code.
pub(super) fn make_volatile(object: &Rc<Object>) -> Res {
    let interp = object.world.interp;
    interp.with_stack(|stack| {
        interp.at_level(stack::users_frame(stack), || lifecycle::make_volatile(object))
    })
}

fn is_autonamed(object: &Object) -> bool {
    let by_name = || {
        split_name(object.transient_name().bytes())
            .is_some_and(|(_, tail)| tail.starts_with(b"__#"))
    };
    existing_object_state(object).and_then(|kept| kept.autonamed.get()).unwrap_or_else(by_name)
}

fn read_property(object: &Rc<Object>, property: &str) -> bool {
    let is_root = |meta| object.is(Flag::Root) && object.is_metaclass() == meta;
    match property {
        "initialized" => object.setup() == Setup::Ready,
        "class" => object.is_class(),
        "rootmetaclass" => is_root(true),
        "rootclass" => is_root(false),
        "volatile" => object.is_volatile(),
        "autonamed" => is_autonamed(object),
        "slotcontainer" => slots::is_container(object),
        "hasperobjectslots" => {
            existing_object_state(object).is_some_and(|kept| kept.has_own_slots.get())
        }
        "keepcallerself" => object.delegation().keeps_self,
        _ => object.delegation().own_only,
    }
}

/// Stored scripts make an ensemble by setting both properties on an instance of its class.
fn delegate(object: &Object, delegation: Delegation) {
    let is_of_class = object.class().is_some_and(|class| class.name().is(ENSEMBLE_CLASS));
    let is_ensemble =
        delegation.keeps_self && delegation.own_only && (is_of_class || delegation.is_ensemble);
    object.extra().delegation.set(Delegation { is_ensemble, ..delegation });
}

fn property(interp: Interp, object: Rc<Object>, property: &str, value: Option<&Obj>) -> Res<bool> {
    let delegation = object.delegation();
    match (property, value.map(|value| value.to_bool(interp)).transpose()?) {
        (_, None) => {}
        ("initialized", Some(on)) => {
            object.note(if on { Progress::Initialized } else { Progress::Emptied })
        }
        // nsf answers a change with 0.
        ("volatile", Some(true)) => return make_volatile(&object).map(|()| false),
        ("volatile", Some(false)) => {
            drop(object.extra().volatile.take().inspect(|watch| watch.disarm()))
        }
        ("autonamed", on) => object_state(&object).autonamed.set(on),
        ("slotcontainer", Some(on)) => object_state(&object).is_slot_container.set(on),
        ("hasperobjectslots", Some(on)) => {
            object_state(&object).has_own_slots.set(on);
            plan::forget_own(&object);
        }
        ("keepcallerself", Some(keeps_self)) => {
            delegate(&object, Delegation { keeps_self, ..delegation })
        }
        ("perobjectdispatch", Some(own_only)) => {
            delegate(&object, Delegation { own_only, ..delegation })
        }
        _ => return Err(interp.fail("OPTION", "object property is read only")),
    }
    Ok(read_property(&object, property))
}

/// Sets a relation if there is a value, and returns it.
fn relation(object: &Rc<Object>, kind: &str, value: Option<&Obj>) -> Res<Obj> {
    let interp = object.world.interp;
    let refuse = |message| Err(interp.fail("RELATION", message));
    match (Relation::named(kind.as_bytes()), value) {
        (None, _) => refuse(Obj::new("metaclass must be specified as third argument")),
        (Some(Relation::Superclass), _) if !object.is_class() => {
            refuse(text!["superclass: expected class but got \"", object.name(), "\""])
        }
        (Some(relation), value) => {
            // What is no class has only its own.
            let relation = match relation {
                Relation::Mixin(_) if !object.is_class() => Relation::Mixin(Side::Own),
                Relation::Filter(_) if !object.is_class() => Relation::Filter(Side::Own),
                other => other,
            };
            value.map_or_else(|| relation.get(object), |value| relate(object, relation, value))
        }
    }
}

/// Sets a relation, and returns its new value.
pub fn relate(object: &Rc<Object>, relation: Relation, value: &Obj) -> Res<Obj> {
    if let Relation::Mixin(_) = relation
        && value.bytes().iter().any(|byte| matches!(byte, b'{' | b'"' | b'\\'))
    {
        let interp = object.world.interp;
        value.elements(interp)?.iter().try_for_each(|entry| entry.elements(interp).map(drop))?;
    }
    relation.set(object, value)?;
    match relation {
        Relation::Superclass => Ok(object.world.interp.empty()),
        _ => relation.get(object),
    }
}

/// Puts classes, or one with its guard, in front of the mixins. No class at all removes them.
pub(super) fn add_mixins(
    interp: Interp,
    object: Rc<Object>,
    per_object: bool,
    classes: &Obj,
) -> Res<Obj> {
    let relation = Relation::Mixin(side_of(&object, per_object));
    let mut classes = match classes.elements(interp)? {
        words if words.get(1).is_some_and(|word| word.is("-guard")) => vec![classes.clone()],
        names => names,
    };
    if !classes.is_empty() {
        classes.extend(relation.get(&object)?.elements(interp)?);
    }
    relate(&object, relation, &Obj::list(&classes))
}

//! The methods of the root classes that concern an object as a whole.

use super::{ENSEMBLE, Member, OBJECT, library_class};
use crate::dispatch::arguments::{Argument, filled};
use crate::dispatch::stack::Call;
use crate::dispatch::submethod::no_such_submethod;
use crate::dispatch::{Kind, call, no_such_method, script, stack};
use crate::lang::common::methods::new_in;
use crate::lang::nsf::{copy, slots, state};
use crate::lifecycle::find_object;
use crate::model::{Builtin, Object, Role, Side, World, class_method, method, method_nr};
use crate::tcl::{Interp, Nr, Obj, Res, text};
use std::rc::Rc;

pub const CONTAINS: Builtin = method_nr!(
    "contains",
    "{-withnew:boolean true} -object {-class:class ::nx::Object} cmds",
    contains
);
pub const COPY: Builtin =
    method!("copy", "{newName {}}", |object, name| copy::copy(object, filled(name)))
        .usage("?newName?");
pub const MOVE: Builtin = method!("move", "newName", copy::move_to).usage("newName");

pub const OF_OBJECTS: &[Member] = &[
    Member::shared("cget", "methods::object::cget"),
    Member::shared("configure", "methods::object::configure"),
    Member::own(CONTAINS),
    Member::own(COPY),
    Member::shared("defaultmethod", "methods::object::defaultmethod").protected().fixed(),
    Member::shared("destroy", "methods::object::destroy").fixed(),
    Member::command("eval", "::eval", "method"),
    Member::shared("init", "methods::object::init").protected().fixed(),
    Member::own(MOVE),
    Member::own(method!("require namespace", "", |it| it.require_table(Side::Own).map(drop))),
    Member::shared("uplevel", "methods::object::uplevel").protected(),
    Member::shared("upvar", "methods::object::upvar").protected(),
    Member::own(method!("__object_configureparameter", "", slots::parameters_of_object))
        .protected(),
];

pub const OF_CLASSES: &[Member] = &[
    Member::shared("create", "methods::class::create").fixed(),
    Member::shared("new", "methods::class::new"),
    Member::own(method!("unknown", "methodName args", unknown)).protected(),
    Member::own(class_method!("__class_configureparameter", "", slots::parameters_of_instances))
        .protected(),
];

/// The methods of `::nx::EnsembleObject`.
pub const OF_ENSEMBLES: &[Member] = &[
    Member::own(method!("init", "", |object| object.extra().delegation.set(ENSEMBLE))).protected(),
    Member::own(method!("defaultmethod", "", missing_submethod)).protected(),
    Member::own(method!("unknown", "callInfo args", unknown_submethod)).protected(),
];

/// The methods of `::nx::configure`.
pub const SETTINGS: &[Member] = &[
    Member::own(method!("defaultAccessor", "value:optional", default_accessor)),
    Member::own(method!(
        "defaultMethodCallProtection",
        "value:boolean,optional",
        default_protection
    )),
];

/// The methods of `::nx::CopyHandler`.
pub const COPYING: &[Member] =
    &[Member::own(method!("copy", "obj {dest {}}", |_, obj: Argument, dest| {
        copy::copy(&obj.object()?, filled(dest))
    }))];

/// The methods of `::nx::NsScopedNew`, a mixin for classes whose `new` is to create in the sender's namespace.
pub const SCOPED_NEW: &[Member] =
    &[Member::own(method_nr!("new", "-childof args", scoped_new).for_classes())];

/// The methods of `::nx::var`.
pub const VARIABLES: &[Member] = &[
    Member::shared("exists", "var::exists"),
    Member::shared("get", "var::get"),
    Member::shared("import", "var::import"),
    Member::shared("set", "var::set"),
];

fn scoped_new<'c>(nr: Nr<'c>, class: Rc<Object>, parent: Option<Argument>, args: &'c [Obj]) -> Res {
    let namespace = match parent {
        Some(parent) => parent.object()?.require_table(Side::Own)?,
        None => stack::sending_namespace(nr.interp),
    };
    new_in(nr, class, namespace, args)
}

fn default_accessor(world: &World, value: Option<&Obj>) -> Res<Option<Obj>> {
    let setting = &state(world).default_accessor;
    if value.is_some_and(|value| !super::slot::ACCESSORS.iter().any(|known| value.is(known))) {
        let message = r#"defaultAccessor must be "public", "protected", "private" or "none""#;
        return Err(world.interp.fail("PARAMETER VALUE", message));
    }
    setting.set(value.cloned().or_else(|| setting.get()));
    Ok(setting.get())
}

fn default_protection(world: &World, value: Option<Argument>) -> Res<Option<Obj>> {
    let setting = &state(world).protects_by_default;
    setting.set(value.map(Argument::checked).transpose()?.or_else(|| setting.get()));
    Ok(setting.get())
}

fn unknown(this: &Rc<Object>, name: &Obj, _: &[Obj]) -> Res {
    let (interp, class) = (this.world.interp, this.name());
    let purpose = text!["; in order to create an instance of class ", class];
    let advice = text![purpose, ", consider using '", class, " create ", name, " ?...?'"];
    let message = text!["method '", name, "' unknown for ", class, advice];
    Err(this
        .hint_at_method(interp.fail_lookup(&["XOTCL", "LOOKUP", "METHOD"], name, message), name))
}

/// For a message that ends with the name of the ensemble.
fn missing_submethod(interp: Interp) -> Res {
    Err(interp.with_stack(|stack| {
        match Call::at(stack.top).filter(|call| call.record.kind == Kind::Submethod) {
            Some(call @ Call { record, .. }) => {
                no_such_submethod(&record.object, record.chain.targets(), call.root().frame.words())
            }
            None => interp.fail("CONTEXT", "ensemble dispatch called outside of method context"),
        }
    }))
}

/// `call_info` has the receiver and the path. A direct message has only its name there.
fn unknown_submethod(ensemble: &Rc<Object>, call_info: &Obj, _: &[Obj]) -> Res {
    if let Some([receiver, path @ ..]) = call_info.try_elements().as_deref()
        && let [method, _, ..] = path
        && let Some(object) = ensemble.world.find(receiver)
    {
        return Err(no_such_submethod(&object, object.chain(method).targets(), path));
    }
    Err(no_such_method(ensemble, call_info))
}

fn contains<'c>(
    nr: Nr<'c>,
    this: &Rc<Object>,
    with_new: Option<Argument>,
    parent: Option<&Obj>,
    class: Option<Argument>,
    body: &'c Obj,
) -> Res {
    let (world, with_new) = (&this.world, with_new.map(Argument::checked).transpose()?);
    let with_new = with_new.is_none_or(|value| value.try_bool() != Some(false));
    let parent = match parent.map(|name| (name, find_object(world, name))) {
        None => this.clone(),
        Some((_, Some(parent))) => parent,
        Some((name, None)) => {
            let class = class.map_or_else(|| library_class(this, OBJECT), Argument::object)?;
            world.require(&call(&class, &[class.message_name(Role::Create), name.clone()])?)?
        }
    };
    let (namespace, world) = (parent.require_table(Side::Own)?, world.clone());
    let marker = state(&world).contains.clone();
    state(&world).containers.update(|count| count + 1);
    nr.then(move |_, result| {
        state(&world).containers.update(|count| count - 1);
        result
    });
    // As in nsf, the script is a lambda's body.
    let lambda = Obj::list(&[nr.interp.empty(), body.clone(), Obj::new(namespace.name())]);
    nr.holding(with_new.then_some(marker), |nr, marker| {
        script::enter_within(nr, this, namespace, marker.as_slice())
    });
    nr.holding([Obj::new("::apply"), lambda], |nr, words| nr.invoke_unlisted(words))
}

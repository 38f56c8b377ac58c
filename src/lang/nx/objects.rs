//! The methods of the root classes that concern an object as a whole.

use super::ensembles::library_class;
use super::{Member, OBJECT};
use crate::dispatch::{call, script, stack};
use crate::lang::nsf::methods::new_in;
use crate::lang::nsf::{class_method, copy, method, method_nr, slots, state};
use crate::lifecycle::find_object;
use crate::model::{Builtin, Given, Message, Side};
use crate::tcl::{Nr, Obj, Res, text};

pub const CONTAINS: Builtin = method_nr(
    "contains",
    "{-withnew:boolean true} -object {-class:class ::nx::Object} cmds",
    contains,
);
pub const COPY: Builtin =
    method("copy", "{newName {}}", |given| copy::copy(given.this(), given.filled(0)))
        .usage("?newName?");
pub const MOVE: Builtin =
    method("move", "newName", |given| copy::move_to(given.this(), given.get(0))).usage("newName");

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
    Member::own(method("require namespace", "", |given| {
        given.this().require_table(Side::Own).and_then(|_| given.done())
    })),
    Member::shared("uplevel", "methods::object::uplevel").protected(),
    Member::shared("upvar", "methods::object::upvar").protected(),
    Member::own(method("__object_configureparameter", "", |given| {
        slots::parameters_of_object(given.this())
    }))
    .protected(),
];

pub const OF_CLASSES: &[Member] = &[
    Member::shared("create", "methods::class::create").fixed(),
    Member::shared("new", "methods::class::new"),
    Member::own(method("unknown", "methodName args", unknown)).protected(),
    Member::own(class_method("__class_configureparameter", "", |given| {
        slots::parameters_of_instances(given.this())
    }))
    .protected(),
];

/// The methods of `::nx::configure`.
pub const SETTINGS: &[Member] = &[
    Member::own(method("defaultAccessor", "value:optional", default_accessor)),
    Member::own(method("defaultMethodCallProtection", "value:boolean,optional", |given| {
        let setting = &state(given.world()).protects_by_default;
        setting.set(given.checked(0)?.or_else(|| setting.get()));
        given.or_empty(setting.get())
    })),
];

/// The methods of `::nx::CopyHandler`.
pub const COPYING: &[Member] = &[Member::own(method("copy", "obj {dest {}}", |given| {
    copy::copy(&given.object(0)?, given.filled(1))
}))];

/// The methods of `::nx::NsScopedNew`, a mixin for classes whose `new` is to create in the sender's namespace.
pub const SCOPED_NEW: &[Member] = &[Member::own(
    method_nr("new", "-childof args", |nr, given| {
        let parent =
            given.optional_object(0)?.map(|parent| parent.require_table(Side::Own)).transpose()?;
        let namespace = parent.unwrap_or_else(|| stack::sending_namespace(nr.interp));
        new_in(nr, given.this().clone(), namespace, given.rest(1))
    })
    .for_classes(),
)];

/// The methods of `::nx::var`.
pub const VARIABLES: &[Member] = &[
    Member::shared("exists", "var::exists"),
    Member::shared("get", "var::get"),
    Member::shared("import", "var::import"),
    Member::shared("set", "var::set"),
];

fn default_accessor(given: &Given) -> Res<Obj> {
    let setting = &state(given.world()).default_accessor;
    if let Some(value) = given.optional(0) {
        if !super::slot::ACCESSORS.iter().any(|known| value.is(known)) {
            let message = r#"defaultAccessor must be "public", "protected", "private" or "none""#;
            return Err(given.interp().fail("PARAMETER VALUE", Obj::new(message)));
        }
        setting.set(Some(value.clone()));
    }
    given.or_empty(setting.get())
}

fn unknown(given: &Given) -> Res<Obj> {
    let (class, name) = (given.this().name(), given.get(0));
    let advice = text![
        "; in order to create an instance of class ",
        class,
        ", consider using '",
        class,
        " create ",
        name,
        " ?...?'"
    ];
    let code = ["XOTCL", "LOOKUP", "METHOD"].map(Obj::new).into_iter().chain([name.clone()]);
    Err(given
        .interp()
        .fail_with(&code.collect(), &text!["method '", name, "' unknown for ", class, advice]))
}

fn contains<'c>(nr: Nr<'c>, given: &Given<'c, '_>) -> Res {
    let (this, world) = (given.this(), given.world());
    let with_new = given.checked(0)?.is_none_or(|value| value.try_bool() != Some(false));
    let parent = match given.optional(1).map(|name| (name, find_object(world, name))) {
        None => this.clone(),
        Some((_, Some(parent))) => parent,
        Some((name, None)) => {
            let class =
                given.optional_object(2)?.map_or_else(|| library_class(this, OBJECT), Ok)?;
            world.require(&call(&class, &[class.message_name(Message::Create), name.clone()])?)?
        }
    };
    let (namespace, world) = (parent.require_table(Side::Own)?, world.clone());
    let marker = state(&world).words.contains.clone();
    state(&world).containers.update(|count| count + 1);
    nr.then(move |nr, result| {
        state(&world).containers.update(|count| count - 1);
        nr.interp.end_return(result)
    });
    nr.holding(with_new.then_some(marker), |nr, marker| {
        script::enter_within(nr, this, namespace, marker.as_slice())
    });
    nr.eval(given.get(3))
}

//! The classes of slots, and the slots of the library itself.

use super::settings::{META_SLOT, PARAMETER_SLOT, RELATION_SLOT, SLOT, VARIABLE_SLOT, store};
use super::{accessors, define, parsing, relations, setup, spec, traces, values};
use crate::lang::nsf::reader::CHECKERS;
use crate::lang::nsf::{slots, state};
use crate::lang::nx::{Member, add_methods, container, new_class, new_object};
use crate::model::{Builtin, Object, Side, command, method};
use crate::tcl::{Obj, Res, split_name, text};
use std::rc::Rc;

pub const INTERNAL: &[Builtin] = &[command!("slotDomain", "slot", |_, slot| usual_domain(slot))];

/// The holder of the container that a slot of this name is in.
fn usual_domain(slot: &Obj) -> Option<Obj> {
    let (holder, container) = split_name(split_name(slot.bytes())?.0)?;
    let is_named = |side| slots::container_name(side).as_bytes() == container;
    (is_named(Side::Own) || is_named(Side::Instances)).then(|| Obj::new(holder))
}

/// The settings of a slot, as names and values.
type Settings = &'static [(&'static str, &'static str)];

const NO_DEFAULT: Settings = &[];
const FALSE: Settings = &[("default", "false")];

macro_rules! computed {
    ($script:literal) => {
        &[("default", $script), ("substdefault", "0b111")]
    };
}

const OF_PARAMETER_SLOTS: &[(&str, Settings)] = &[
    ("name", computed!("[::namespace tail [::nsf::self]]")),
    ("domain", computed!("[::nx::internal::slotDomain [::nsf::self]]")),
    ("manager", computed!("[::nsf::self]")),
    ("per-object", FALSE),
    ("methodname", NO_DEFAULT),
    ("forwardername", NO_DEFAULT),
    ("defaultmethods", &[("default", "")]),
    ("accessor", &[("default", "public")]),
    ("incremental", &[("default", "false"), ("type", "boolean")]),
    ("configurable", &[("default", "true")]),
    ("noarg", NO_DEFAULT),
    ("nodashalnum", NO_DEFAULT),
    ("disposition", &[("default", "alias")]),
    ("required", FALSE),
    ("default", NO_DEFAULT),
    ("initblock", NO_DEFAULT),
    ("substdefault", NO_DEFAULT),
    ("position", &[("default", "0")]),
    ("positional", NO_DEFAULT),
    ("elementtype", NO_DEFAULT),
    ("multiplicity", &[("default", "1..1")]),
    ("trace", NO_DEFAULT),
];

const OF_VARIABLE_SLOTS: &[(&str, Settings)] = &[
    ("arg", NO_DEFAULT),
    ("convert", FALSE),
    ("incremental", &[("default", "false"), ("type", "boolean")]),
    ("multiplicity", &[("default", "1..1")]),
    ("accessor", &[("default", "public")]),
    ("type", NO_DEFAULT),
    ("settername", NO_DEFAULT),
    ("trace", &[("default", "none")]),
];

const OF_RELATION_SLOTS: &[(&str, Settings)] = &[
    ("accessor", &[("default", "public")]),
    ("multiplicity", &[("default", "0..n")]),
    ("settername", NO_DEFAULT),
];

// The order of creation decides the order in which Tcl lists them, which programs see.
const OF_THE_ROOT: &[(&str, Settings)] = &[
    (
        "__initblock",
        &[
            ("disposition", "cmd"),
            ("nodashalnum", "true"),
            ("position", "2"),
            ("positional", "true"),
        ],
    ),
    ("class", &[("elementtype", "class"), ("methodname", "::nsf::methods::object::class")]),
    (
        "object-filters",
        &[
            ("elementtype", "filterreg"),
            ("forwardername", "object-filter"),
            ("settername", "object filters"),
        ],
    ),
    (
        "object-mixins",
        &[
            ("elementtype", "mixinreg"),
            ("forwardername", "object-mixin"),
            ("settername", "object mixins"),
        ],
    ),
];

const OF_THE_META_CLASS: &[(&str, Settings)] = &[
    ("filters", &[("elementtype", "filterreg"), ("forwardername", "class-filter")]),
    (
        "superclasses",
        &[
            ("default", "::nx::Object"),
            ("elementtype", "class"),
            ("methodname", "::nsf::methods::class::superclass"),
            ("multiplicity", "1..n"),
        ],
    ),
    ("mixins", &[("elementtype", "mixinreg"), ("forwardername", "class-mixin")]),
];

const OF_ALL_SLOTS: &[Member] =
    &[Member::own(method!("type=any", "name value", |_, _, _| ())).protected()];

/// The settings of slots are plain variables, whatever a program makes of the classes of slots.
const OF_SETTINGS: &[Member] = &[Member::own(method!("getParameterSpec", "", spec::of_setting))];

/// A slot of the library. It has these settings, and those that `defaults` has a fixed value for.
fn new_slot(
    class: &Rc<Object>,
    domain: &Rc<Object>,
    (name, settings): (&str, &[(&'static str, &'static str)]),
    defaults: &[&[(&'static str, Settings)]],
) -> Res<Rc<Object>> {
    let slot =
        new_object(class, text![container(domain, Side::Instances)?.name(), "::", name].bytes())?;
    for (name, settings) in defaults.iter().copied().flatten() {
        if let [("default", value)] | [("default", value), ("type", _)] = settings {
            store(&slot, name, &slot.world.word(value))?;
        }
    }
    store(&slot, "name", &Obj::new(name))?;
    store(&slot, "domain", domain.name())?;
    store(&slot, "manager", slot.name())?;
    settings.iter().try_for_each(|(name, value)| store(&slot, name, &slot.world.word(value)))?;
    Ok(slot)
}

/// A slot of another language's library, which has done nothing to its domain.
pub fn library_slot(
    class: &Rc<Object>,
    domain: &Rc<Object>,
    name: &str,
    settings: &[(&'static str, &'static str)],
) -> Res<Rc<Object>> {
    new_slot(class, domain, (name, settings), &[OF_PARAMETER_SLOTS])
}

pub fn install(root: &Rc<Object>, meta: &Rc<Object>) -> Res {
    state(&root.world).accessor.set(Some(values::answer_accessor));
    let meta_slot = new_class(meta, META_SLOT, meta, &[])?;
    add_methods(&meta_slot, Side::Own, &[define::OF_THE_META_SLOT, parsing::METHODS])?;
    let subclass = |name, superclass, tables: &[_]| new_class(&meta_slot, name, superclass, tables);
    let slot = subclass(SLOT, root, &[OF_ALL_SLOTS])?;
    new_object(&subclass("::nx::MethodParameterSlot", &slot, &[])?, CHECKERS)?;
    let parameter = subclass(
        PARAMETER_SLOT,
        &slot,
        &[setup::OF_PARAMETER_SLOTS, accessors::OF_PARAMETER_SLOTS],
    )?;
    let relation = subclass(RELATION_SLOT, &parameter, &[relations::METHODS])?;
    let variable = subclass(
        VARIABLE_SLOT,
        &parameter,
        &[setup::OF_VARIABLE_SLOTS, accessors::OF_VARIABLE_SLOTS, values::METHODS, traces::METHODS],
    )?;
    let setting = subclass("::nx::BootStrapVariableSlot", &parameter, &[OF_SETTINGS])?;
    const BARE: &[(&str, Settings)] =
        &[("accessor", &[("default", "none")]), ("configurable", &[("default", "true")])];
    for (domain, slots) in [
        (&parameter, OF_PARAMETER_SLOTS),
        (&variable, OF_VARIABLE_SLOTS),
        (&relation, OF_RELATION_SLOTS),
    ] {
        slots.iter().try_for_each(|entry| new_slot(&setting, domain, *entry, &[BARE]).map(drop))?;
    }
    for (domain, slots) in [(root, OF_THE_ROOT), (meta, OF_THE_META_CLASS)] {
        for entry in slots {
            if entry.1.iter().any(|(name, _)| *name == "forwardername") {
                let slot =
                    new_slot(&relation, domain, *entry, &[OF_PARAMETER_SLOTS, OF_RELATION_SLOTS])?;
                store(&slot, "disposition", &Obj::new("slotset"))?;
                let is_mixin = entry.0.ends_with("mixins");
                let members = if is_mixin { relations::OF_MIXINS } else { relations::OF_FILTERS };
                add_methods(&slot, Side::Own, &[members])?;
                setup::set_up_relation(&slot)?;
            } else {
                setup::set_up(&new_slot(&parameter, domain, *entry, &[OF_PARAMETER_SLOTS])?)?;
            }
        }
    }
    Ok(())
}

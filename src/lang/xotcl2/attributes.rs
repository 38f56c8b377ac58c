//! `Attribute`, the slot whose accessor gets with no argument and sets with one, and `parameter`.

use super::objects::{ISTYPE, configure_parameters};
use super::{classes, definitions, scripted};
use crate::dispatch::arguments::Argument;
use crate::dispatch::{Mode, message, variables};
use crate::lang::common::methods::DECLARED;
use crate::lang::nsf::definition::Site;
use crate::lang::nsf::reader::{spec_and_default, split_spec};
use crate::lang::nsf::slots::{is_on, setting};
use crate::lang::nsf::{notation, state};
use crate::lang::nx::slot::{self, META_SLOT, VARIABLE_SLOT, library_slot};
use crate::lang::nx::{self, Member, add_methods, container, library_class, new_class};
use crate::model::{MethodKind, Object, Role, Side, class_method, method, method_nr};
use crate::params::Label;
use crate::tcl::{Nr, Obj, Res};
use std::rc::Rc;

const ATTRIBUTE: &str = "::xotcl::Attribute";

pub const OF_CLASSES: &[Member] = &[
    scripted(class_method!("parameter", "arglist", parameter).usage("arglist")),
    scripted(method_nr!("slots", "cmd", evaluate_in_container).for_classes().usage("cmd")),
];

const OF_META_SLOTS: &[Member] = &[Member::own(classes::UNKNOWN)];

const OF_ATTRIBUTES: &[Member] = &[
    Member::own(method!("createForwarder", "name domain:object", |attribute, name, domain| {
        slot::create_forwarder(attribute, name, &domain, Some("get set"))
    })),
    Member::own(method!("exists", "var", variables::exists).usage("var")),
    Member::own(method!("init", "args", |attribute, _| set_up(attribute))).protected(),
    Member::shared("instvar", "methods::object::instvar"),
    Member::own(ISTYPE),
    Member::own(method!("makeIncrementalOperations", "", slot::add_checks::<false>)).protected(),
    Member::own(method!("needsForwarder", "", needs_forwarder)).protected(),
    Member::own(definitions::PROC),
    Member::shared("residualargs", "methods::object::residualargs"),
    super::variables::SET,
    slot::UNCHECKED_DELETE,
    slot::VALUE_SET,
    Member::own(method!("__object_configureparameter", "", configure_parameters)),
];

/// `-multivalued` is another way to say `-incremental` and `-multiplicity`.
const OF_MULTIVALUED: &[Member] = &[
    Member::own(method!("value=get", "object property", |_, object: Argument, _| {
        slot::is_multivalued(&*object.object()?)
    })),
    Member::own(method!(
        "value=set",
        "object property value",
        |this, object: Argument, _, value| {
            let attribute = object.object()?;
            let bounds = if value.to_bool(this.world.interp)? { "0..n" } else { "1..1" };
            variables::set(&attribute, &Obj::new("incremental"), value)?;
            variables::set(&attribute, &Obj::new("multiplicity"), &Obj::new(bounds)).map(drop)
        }
    )),
];

pub fn install(root: &Rc<Object>) -> Res {
    let (variable_slot, general_meta) =
        (library_class(root, VARIABLE_SLOT)?, library_class(root, META_SLOT)?);
    let nx_class = library_class(root, nx::CLASS)?;
    let meta = new_class(&nx_class, "::xotcl::MetaSlot", &general_meta, &[OF_META_SLOTS])?;
    library_slot(&variable_slot, &meta, "parameter", &[("accessor", "none")])?;
    let class = new_class(&meta, ATTRIBUTE, &variable_slot, &[OF_ATTRIBUTES])?;
    for name in ["default", "domain", "name"] {
        Site::new(&class, Side::Instances, &Obj::new(name)).define_setter()?;
    }
    library_slot(&variable_slot, &class, "substdefault", &[("accessor", "none")])?;
    let multivalued = library_slot(&variable_slot, &class, "multivalued", &[])?;
    add_methods(&multivalued, Side::Own, &[OF_MULTIVALUED])?;
    slot::make_accessor(&multivalued).map(drop)
}

/// A default is substituted unless the slot says otherwise.
fn set_up(attribute: &Rc<Object>) -> Res {
    if setting(attribute, "default").is_some() && setting(attribute, "substdefault").is_none() {
        variables::set(attribute, &Obj::new("substdefault"), &Obj::new("0b111"))?;
    }
    slot::set_up_variable(attribute)
}

/// A plain setter will do, unless the slot has more to offer.
fn needs_forwarder(attribute: &Rc<Object>) -> bool {
    let is_refined = |role| slot::is_refined(attribute, role);
    let adds =
        attribute.chain_by_text("value=add").targets().iter().any(|link| !link.method.is_stock());
    is_refined(Role::ValueGet)
        || is_refined(Role::ValueSet)
        || adds
        || is_on(attribute, "incremental")
        || setting(attribute, "settername").is_some()
}

/// The setter checks by the options as they are written, which can say more than the slot: that a
/// value is a class, say. nsf refuses those that a setter cannot have; here the slot's then stay.
fn respecify_setter(class: &Rc<Object>, spec: &Obj) -> Res {
    let (world, (name, options)) = (&class.world, split_spec(spec.bytes()));
    let is_setter =
        || class.method(Side::Instances, name).is_some_and(|it| it.kind() == MethodKind::Accessor);
    let is_valid = || {
        let (name, options) = (Obj::new(name), Obj::new(options));
        let read =
            || notation::constraint(world, &class.home(), false, &name, &options, Label::Nothing);
        world.interp.preserving_result(|| read().is_ok())
    };
    if !options.is_empty() && is_setter() && is_valid() {
        Site::new(class, Side::Instances, spec).define_setter()?;
    }
    Ok(())
}

/// Makes an attribute of each `spec` or `{spec default}`.
fn parameter(class: &Rc<Object>, list: &Obj) -> Res<Obj> {
    let slot_class = Obj::new(ATTRIBUTE);
    let (interp, entries) = (class.world.interp, list.elements(class.world.interp)?);
    entries.iter().try_for_each(|entry| spec_and_default(interp, entry).map(drop))?;
    for entry in entries {
        slot::declare(class, &slot_class, &entry)?;
        entry.first_element().map_or(Ok(()), |spec| respecify_setter(class, &spec))?;
    }
    variables::set(&container(class, Side::Instances)?, &Obj::new(DECLARED), list)
}

fn evaluate_in_container(nr: Nr, class: &Rc<Object>, cmd: &Obj) -> Res {
    let contains = state(&class.world).contains.clone();
    let place = container(class, Side::Instances)?.name().clone();
    let words = [contains, Obj::new("-object"), place, cmd.clone()];
    nr.holding(words, |nr, words| message(nr, class, words, Mode::System))
}

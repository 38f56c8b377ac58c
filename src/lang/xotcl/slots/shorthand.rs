//! `parameter`: the shorthand for attribute slots. Programs declare thousands of them at start-up,
//! so while slots behave as the library defines, they are made here without its scripts.

use super::settings::tell;
use crate::dispatch::{call, variables};
use crate::lang::common::methods::DECLARED;
use crate::lang::xotcl::checkers::is_checker;
use crate::lang::xotcl::methods::accessor;
use crate::lang::xotcl::notation::{self, Context};
use crate::lang::xotcl::setup;
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::lifecycle::{self, Place, require_object};
use crate::model::{Object, Role, Side, Skip, World};
use crate::tcl::{Namespace, Obj, Res, text};
use std::rc::Rc;

/// The messages that the creation of a slot involves, and those that decide its accessor.
const SLOT_PROTOCOL: [&str; 10] = [
    "init",
    "configure",
    "objectparameter",
    "optimize",
    "mk_type_checker",
    "assign",
    "get",
    "default",
    "name",
    "domain",
];

/// The messages that a new slot sends its class.
const DOMAIN_PROTOCOL: [&str; 4] = ["instforward", "unset", "set", "instparametercmd"];

/// `Slot::Optimizer`, `Attribute`, `Slot` and `Object`.
const STOCK_PRECEDENCE: usize = 4;

struct Factory {
    class: Rc<Object>,
    attribute: Rc<Object>,
    container: Namespace,
    stock: bool,
}

fn is_stock(attribute: &Rc<Object>, class: &Rc<Object>) -> bool {
    let shape = attribute.instance_shape();
    let unchanged = |name: &&str| shape.chain(name.as_bytes()).stock;
    matches!(&shape.guards[..], [None])
        && shape.order.len() == STOCK_PRECEDENCE
        && shape.filters().is_empty()
        && shape.order[0].name().is("::xotcl::Slot::Optimizer")
        && attribute.runs(Role::Create)
        && attribute.runs(Role::Alloc)
        && DOMAIN_PROTOCOL.iter().all(|name| class.chain_by_text(name).stock)
        && !class.is_observed()
        && *shape.has_stock_slots.get_or_init(|| SLOT_PROTOCOL.iter().all(unchanged))
}

/// Whether nobody would notice the creation of an instance.
fn is_plain(root: &Rc<Object>) -> bool {
    let shape = root.instance_shape();
    root.runs(Role::Create)
        && root.runs(Role::Alloc)
        && [Role::Configure, Role::Init]
            .into_iter()
            .all(|message| shape.chain(root.message_name(message).bytes()).stock)
}

impl Factory {
    fn make(&self, spec: &Obj, default: Option<&Obj>) -> Res {
        let (world, class) = (&self.class.world, &self.class);
        let parsed = notation::param(spec, None, Context::Object, &|word| is_checker(world, word));
        let name = if parsed.flag.is_some() { spec } else { &parsed.name };
        let options = (name != spec).then(|| {
            parsed.detail().options().iter().map(|option| option.word.clone()).collect::<Obj>()
        });
        let place = Place::within(self.container.clone(), name.bytes());
        let simple = !name.is_empty()
            && name.bytes().iter().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(byte));
        // A trace must find the slot at work.
        let is_traced = class.var(vocabulary(world).defaults.bytes()).is_some_and(|defaults| {
            defaults.is_traced() || defaults.element(name.bytes()).is_some_and(|it| it.is_traced())
        });
        let is_new = || place.occupant().is_none() && !setup::has_default(class, name);
        if !self.stock || !simple || is_traced || !is_new() {
            let default =
                default.map(|default| Obj::list(&[Obj::new("-default"), default.clone()]));
            let options = options
                .map(|options| Obj::list(&[Obj::new("-set"), Obj::new("__options"), options]));
            let words: Vec<_> = [self.attribute.message_name(Role::Create), place.name]
                .into_iter()
                .chain(default)
                .chain(options)
                .collect();
            return call(&self.attribute, &words).map(drop);
        }
        let (slot, names) = (lifecycle::allocate(&self.attribute, &place)?, vocabulary(world));
        let values = [
            (&names.name, Some(name)),
            (&names.domain, Some(class.name())),
            (&names.manager, Some(&place.name)),
            (&names.default, default),
        ];
        for (variable, value) in values.into_iter().chain([(&names.options, options.as_ref())]) {
            value.map(|value| variables::set(&slot, variable, value)).transpose()?;
        }
        setup::apply_defaults(&slot)?;
        accessor((class, Side::Instances), spec)?;
        default
            .map(|default| variables::set_element(class, &names.defaults, name, default))
            .transpose()
            .map(drop)
    }
}

pub(super) fn parameter(world: &World, class: &Obj, list: &Obj) -> Res<Obj> {
    let (interp, class) = (world.interp, require_object(world, class)?);
    let root = class.class_data().and_then(|data| data.system.root.get());
    let attribute =
        world.find(&vocabulary(world).attribute).filter(|attribute| attribute.is_class());
    let (root, attribute) = root.zip(attribute).ok_or_else(|| {
        interp.fail("RECEIVER", text!["can't define parameters on ", class.name()])
    })?;
    let definitions = list.elements(interp)?;
    let fields = definitions.iter().map(|one| one.elements(interp)).collect::<Res<Vec<_>>>()?;

    let place = Place::within(class.require_table(Side::Own)?, b"slot");
    if !class.may_skip_along(Skip::LibraryStep, &class.chain_by_text("isobject")) {
        tell(&class, &["isobject"], &[&place.name])?;
    }
    let container = match place.occupant() {
        Some(container) => container,
        None if is_plain(&root) => lifecycle::allocate(&root, &place)?,
        // A refined `create` may return anything.
        None => {
            tell(&root, &["create"], &[&place.name]).and_then(|_| world.require(&place.name))?
        }
    };
    let factory = Factory {
        container: container.require_table(Side::Own)?,
        stock: is_stock(&attribute, &class),
        class,
        attribute,
    };
    for (definition, fields) in definitions.iter().zip(&fields) {
        match fields.as_slice() {
            [] => {}
            [spec] => factory.make(spec, None)?,
            [spec, default] => factory.make(spec, Some(default))?,
            [spec, flag, default] if flag.is("-default") => factory.make(spec, Some(default))?,
            _ => {
                drop(interp.command(
                    &["::xotcl::core::oldparameter"],
                    [factory.class.name(), definition],
                )?)
            }
        }
    }
    factory.class.invalidate_parameters();
    let variable = Obj::new(DECLARED);
    match container.runs(Role::Set) {
        true => variables::set(&container, &variable, list),
        false => tell(&container, &["set"], &[&variable, list]),
    }
}

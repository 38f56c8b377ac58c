//! Object systems: the names that each gives to the messages of the system.

use super::state::{SystemMethod, SystemMethods};
use super::{state, warn};
use crate::dispatch::alias_body;
use crate::lang::common::message_names;
use crate::lifecycle;
use crate::model::{Language, Method, Object, Role, Rules, Side, System, World};
use crate::tcl::{Lexicon, Obj, Res, split_name, text};
use std::rc::Rc;

pub const CLASS_PARAMETERS: &str = "-class.configureparameter";
pub const OBJECT_PARAMETERS: &str = "-object.configureparameter";
pub const SLOT_MESSAGES: [(&str, Role); 2] =
    [("-slot.get", Role::ValueGet), ("-slot.set", Role::ValueSet)];

/// The keys of the map, in the order in which it is shown.
const KEYS: [(&str, Option<Role>); 15] = [
    ("-class.alloc", Some(Role::Alloc)),
    ("-class.create", Some(Role::Create)),
    ("-class.dealloc", Some(Role::Dealloc)),
    (CLASS_PARAMETERS, None),
    ("-class.recreate", Some(Role::Recreate)),
    ("-object.cleanup", Some(Role::Cleanup)),
    ("-object.configure", Some(Role::Configure)),
    (OBJECT_PARAMETERS, None),
    ("-object.defaultmethod", Some(Role::Default)),
    ("-object.destroy", Some(Role::Destroy)),
    ("-object.init", Some(Role::Init)),
    ("-object.move", Some(Role::Move)),
    ("-object.unknown", Some(Role::Unknown)),
    // What `cget` and `configure` of the system's objects send to slots, of whatever system.
    (SLOT_MESSAGES[0].0, None),
    (SLOT_MESSAGES[1].0, None),
];

fn read_entry(world: &World, pair: &[Obj]) -> Res<SystemMethod> {
    let refuse = |message| world.interp.fail("SYSTEM", message);
    let [key, whole] = pair else {
        return Err(refuse(Obj::new("system methods must be provided as pairs")));
    };
    let known = KEYS.iter().map(|(key, _)| *key).find(|known| key.is(known));
    let key = known.ok_or_else(|| refuse(text!["invalid system method '", key, "'"]))?;
    let fields = whole.elements(world.interp)?;
    let Some(name) = fields.first().filter(|_| fields.len() <= 3) else {
        return Err(refuse(text!["invalid system method argument '", whole, "'"]));
    };
    let is_fixed = fields.get(2).map(|flag| flag.to_bool(world.interp)).transpose()? == Some(true);
    let handle = fields.get(1).cloned();
    Ok(SystemMethod { key, whole: whole.clone(), name: name.clone(), handle, is_fixed })
}

pub fn create(world: &Rc<World>, rules: &'static Rules, roots: [&Obj; 2], map: &[Obj]) -> Res {
    let interp = world.interp;
    let entries = map.chunks(2).map(|pair| read_entry(world, pair)).collect::<Res<Vec<_>>>()?;
    let [root, meta] = roots.map(|name| lifecycle::qualify(world, name));
    if let Some(taken) = [&root, &meta].into_iter().find(|name| world.find(name).is_some()) {
        warn(world, text!["Base class '", taken, "' exists already; ignoring definition"]);
        return Ok(());
    }
    let home = |name: &Obj| {
        interp.require_namespace(&text![split_name(name.bytes()).unwrap_or_default().0, "::"])
    };
    home(&meta)?;
    let namespace = Some(home(&root)?).filter(|home| !home.is_global());
    let lexicon = Rc::new(Lexicon {
        colon: state(world).colon.clone(),
        namespace,
        is_transparent: super::slots::is_container_namespace,
    });
    let names = entries.iter().filter_map(|entry| {
        let message = KEYS.iter().find(|(key, _)| *key == entry.key)?.1?;
        Some((message, Obj::new(entry.name.bytes())))
    });
    let language = Rc::new(Language::new(rules, message_names(&[]).chain(names), Some(lexicon)));
    lifecycle::create_system(world, language.clone(), &root, &meta)?;
    for root in [&root, &meta].into_iter().filter_map(|name| world.find(name)) {
        root.note(crate::model::Progress::Initialized);
    }
    let mut systems = state(world).systems.borrow_mut();
    systems.retain(|system| system.language.strong_count() > 0);
    systems.push(Rc::new(SystemMethods { language: Rc::downgrade(&language), entries }));
    Ok(())
}

/// Like [`create`], for a language of ours. Returns the root class and the root meta-class.
pub fn create_roots(
    world: &Rc<World>,
    rules: &'static Rules,
    names: [&str; 2],
    map: &str,
) -> Res<[Rc<Object>; 2]> {
    let [root, meta] = names.map(Obj::new);
    create(world, rules, [&root, &meta], &Obj::new(map).elements(world.interp)?)?;
    Ok([world.require(&root)?, world.require(&meta)?])
}

fn methods_of(language: &Rc<Language>, world: &World) -> Option<Rc<SystemMethods>> {
    let systems = state(world).systems.borrow();
    systems.iter().find(|system| system.language.as_ptr() == Rc::as_ptr(language)).cloned()
}

/// What the system of `object` calls the message `key`.
pub(super) fn name_for(object: &Object, key: &str) -> Option<Obj> {
    let methods = methods_of(&object.system()?.language, &object.world)?;
    Some(methods.entries.iter().find(|entry| entry.key == key)?.name.clone())
}

/// The same, if the object understands that.
pub(super) fn message_for(object: &Rc<Object>, key: &str) -> Option<Obj> {
    name_for(object, key).filter(|name| object.responds_to(name))
}

/// Before `holder` defines the method `name`: if that refines a message whose work the system has
/// done itself so far, gives the root class the built-in for `next` to find.
pub fn prepare_refinement(holder: &Rc<Object>, side: Side, name: &[u8]) -> Res {
    let (world, Some(system)) = (&holder.world, holder.system()) else { return Ok(()) };
    let Some(methods) = methods_of(&system.language, world) else { return Ok(()) };
    let Some(entry) = methods.entries.iter().find(|entry| entry.name.bytes() == name) else {
        return Ok(());
    };
    let name = &entry.name;
    let root = if entry.key.starts_with("-class") { &system.meta } else { &system.root };
    let (Some(root), Some(handle)) = (root.get(), &entry.handle) else { return Ok(()) };
    if Rc::ptr_eq(&root, holder) && side == Side::Instances {
        let message = || text!["refuse to overwrite protected method ", name, " on ", root.name()];
        return if entry.is_fixed {
            Err(world.interp.fail("METHOD STATIC", message()))
        } else {
            Ok(())
        };
    }
    match world.interp.find_command(handle) {
        Some(builtin) if root.method(Side::Instances, name.bytes()).is_none() => {
            let method = Method::new(alias_body(builtin, false));
            method.protected.set(entry.is_fixed);
            world.as_library(|| root.define(Side::Instances, name, method))
        }
        _ => Ok(()),
    }
}

/// The map that the system was created with.
pub fn map_of(system: &System, world: &World) -> Option<Obj> {
    let methods = methods_of(&system.language, world)?;
    let entries =
        KEYS.iter().filter_map(|(key, _)| methods.entries.iter().rfind(|entry| entry.key == *key));
    Some(entries.flat_map(|entry| [Obj::new(entry.key), entry.whole.clone()]).collect())
}

/// The answer of `::nsf::configure objectsystems`: the newest first.
pub(super) fn describe(world: &World) -> Obj {
    let described = world.systems().into_iter().rev().filter_map(|system| {
        let (root, meta) = (system.root.get()?, system.meta.get()?);
        Some(Obj::list(&[root.name().clone(), meta.name().clone(), map_of(&system, world)?]))
    });
    described.collect()
}

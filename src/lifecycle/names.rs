//! Names of objects: resolving them, and finding the place for a new one.

use crate::dispatch::{Record, call, stack};
use crate::model::{Missing, Object, Role, Side, World};
use crate::tcl::{Command, FrameRef, Namespace, Obj, Res, split_name};
use std::rc::Rc;

/// Where an object's command is, or will be.
pub struct Place {
    pub namespace: Namespace,
    /// The absolute name.
    pub name: Obj,
    tail_length: usize,
    /// The command that had the name when the place was found.
    pub resident: Option<Command>,
}

/// The absolute name that `name` denotes for the sender of the current message.
pub fn qualify(world: &World, name: &Obj) -> Obj {
    if name.is_absolute() { name.clone() } else { creating_namespace(world).qualify(name.bytes()) }
}

/// Where a relative name is created. That is never in a namespace whose commands a language's
/// bodies see, as those of methods on its root classes run there, but in that of the code further out.
/// The same goes for the scope of an object, unless its rules let that hold names.
#[inline]
pub fn creating_namespace(world: &World) -> Namespace {
    let namespace = stack::sending_namespace(world.interp);
    if namespace.is_global() { namespace } else { outside_languages(world, namespace) }
}

#[inline(never)]
fn outside_languages(world: &World, namespace: Namespace) -> Namespace {
    let is_of_language = |namespace: &Namespace| {
        let systems = world.systems.borrow();
        let mut lexicons = systems.iter().filter_map(|system| system.language.lexicon.as_ref());
        lexicons.any(|lexicon| lexicon.namespace.as_ref() == Some(namespace))
    };
    let shows_object = |frame: &FrameRef| {
        let passes_names = |record: &Record| !record.object.rules().naming.scope_holds_names;
        !frame.has_locals() && frame.record().is_some_and(passes_names)
    };
    world.interp.with_stack(|stack| {
        if !is_of_language(&namespace) && !shows_object(&stack.in_view) {
            return namespace;
        }
        let outwards = stack.in_view.outwards();
        outwards
            .filter(|frame| !shows_object(frame))
            .map(|frame| frame.namespace())
            .find(|outer| !is_of_language(outer))
            .unwrap_or(namespace)
    })
}

fn is_legal(name: &[u8]) -> bool {
    let single_colon = name.starts_with(b":") && !name.starts_with(b"::");
    !(name.is_empty()
        || single_colon
        || name.ends_with(b":")
        || name.windows(3).any(|run| matches!(run, [b':', b':', b':'])))
}

impl Place {
    #[inline]
    pub fn within(namespace: Namespace, tail: &[u8]) -> Place {
        Place {
            name: namespace.qualify(tail),
            resident: namespace.command(tail),
            namespace,
            tail_length: tail.len(),
        }
    }

    /// The place of an instance of `class` called `name`. Its parent must exist, or be loadable.
    #[inline]
    pub fn of(class: &Rc<Object>, name: &Obj) -> Res<Place> {
        let bytes = name.bytes();
        match bytes.is_empty() || bytes.contains(&b':') {
            false => Ok(Place::within(creating_namespace(&class.world), bytes)),
            true => Place::of_qualified(class, name),
        }
    }

    fn of_qualified(class: &Rc<Object>, given: &Obj) -> Res<Place> {
        let world = &class.world;
        if !is_legal(given.bytes()) {
            return Err(class.fail("NAME", |say| say.illegal_name, &[given]));
        }
        let name = qualify(world, given);
        let (parent, tail) = split_name(name.bytes()).unwrap_or_default();
        let mut namespace = find_parent(world, parent)?;
        if namespace.is_none() && ask_for(class, &Obj::new(parent)).is_ok() {
            namespace = find_parent(world, parent)?;
        }
        if namespace.is_none() && matches!(class.rules().naming.missing, Missing::Supply(_)) {
            namespace = Some(world.interp.require_namespace(&Obj::new(parent))?);
        }
        let missing =
            || class.fail("NAME", |say| say.no_parent[class.is_metaclass() as usize], &[&name]);
        let namespace = namespace.ok_or_else(missing)?;
        if namespace.name() != parent && !(parent.is_empty() && namespace.is_global()) {
            return Ok(Place::within(namespace, tail));
        }
        let (resident, tail_length) = (namespace.command(tail), tail.len());
        Ok(Place { namespace, name, tail_length, resident })
    }

    #[inline]
    pub fn tail(&self) -> &[u8] {
        let name = self.name.bytes();
        &name[name.len() - self.tail_length..]
    }

    /// The object of that name, even if the command there is only an import of it.
    #[inline]
    pub fn occupant(&self) -> Option<Rc<Object>> {
        Object::behind(self.resident.clone()?)
    }
}

/// The namespace of that absolute name. An object that has none yet gets one.
fn find_parent(world: &World, name: &[u8]) -> Res<Option<Namespace>> {
    if name.is_empty() {
        return Ok(Some(world.interp.global_namespace()));
    }
    match world.interp.find_namespace(name) {
        Some(namespace) => Ok(Some(namespace)),
        None => world.find_once(name).map(|parent| parent.require_table(Side::Own)).transpose(),
    }
}

/// Gives the program the chance to load `name`. Returns what it returned.
fn ask_for(member: &Object, name: &Obj) -> Res<Option<Obj>> {
    if let Missing::Supply(load) = member.rules().naming.missing {
        return load(&member.world, name).map(|()| None);
    }
    let Some(meta) = member.system().and_then(|system| system.meta.get()) else { return Ok(None) };
    meta.understands(Role::UnknownClass)
        .map(|loader| call(&meta, &[loader, name.clone()]))
        .transpose()
}

/// The object that `name` denotes for the sender of the current message.
#[inline]
pub fn find_object(world: &World, name: &Obj) -> Option<Rc<Object>> {
    stack::find_for_sender(world.interp, name).or_else(|| find_further_out(world, name))
}

/// Like [`find_object`], for an argument that must name one.
pub fn require_object(world: &World, name: &Obj) -> Res<Rc<Object>> {
    find_object(world, name).map_or_else(|| world.require(name), Ok)
}

#[inline(never)]
fn find_further_out(world: &World, name: &Obj) -> Option<Rc<Object>> {
    let is_relative = !name.is_absolute();
    let own = is_relative.then(|| stack::sending_namespace(world.interp))?;
    let outer = (!own.is_global()).then(|| outside_languages(world, own.clone()));
    let outer = outer.filter(|outer| !outer.is_global() && *outer != own)?;
    Object::behind(world.interp.find_command_from(name, &outer)?)
}

/// What a name that is meant for a class leads to, without loading anything.
#[inline]
pub fn known_class(member: &Object, name: &Obj) -> Option<Rc<Object>> {
    let own = member.with_language(|language| language.own_class(name));
    own.or_else(|| find_object(&member.world, name))
}

/// Like [`find_object`] for classes, loading one on demand. `loaded` gets the loader's result.
#[inline]
pub fn find_class(
    member: &Object,
    name: &Obj,
    loaded: &mut Option<Obj>,
) -> Res<Option<Rc<Object>>> {
    let world = &member.world;
    let mut found = known_class(member, name);
    let supplies = matches!(member.rules().naming.missing, Missing::Supply(_));
    if found.as_ref().is_none_or(|object| supplies && !object.is_class()) {
        *loaded = ask_for(member, &qualify(world, name))?;
        found = find_object(world, name);
    }
    if found.is_none() && supplies {
        found = world.interp.aliased_name(&qualify(world, name)).and_then(|name| world.find(&name));
    }
    Ok(found.filter(|object| object.is_class()))
}

const DIGITS: &[u8; 62] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/// The tail of the `number`th generated name: all suffixes of one digit, then all of two, and so on.
fn generated_tail(mut number: u64) -> smallvec::SmallVec<[u8; 16]> {
    let mut tail = smallvec::SmallVec::from_slice(b"__#");
    loop {
        tail.push(DIGITS[(number % 62) as usize]);
        if number < 62 {
            tail[3..].reverse();
            return tail;
        }
        number = number / 62 - 1;
    }
}

/// An unused place in `namespace`, for `new`.
#[inline]
pub fn generate_name(world: &World, namespace: Namespace) -> Place {
    loop {
        let tail = generated_tail(world.generated.replace(world.generated.get() + 1));
        let place = Place::within(namespace.clone(), &tail);
        if place.resident.is_none() {
            return place;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_names_count_in_base_62() {
        let tail = |number| String::from_utf8(generated_tail(number).to_vec()).unwrap();
        assert_eq!(
            [0, 10, 61, 62, 63, 3905, 3906].map(tail),
            ["__#0", "__#A", "__#z", "__#00", "__#01", "__#zz", "__#000"]
        );
    }

    #[test]
    fn stray_colons_are_illegal() {
        for name in ["", "::", ":a", "a:", "a::", "a:::b"] {
            assert!(!is_legal(name.as_bytes()), "{name}");
        }
        for name in ["a", "::a", "a:b", "a::b"] {
            assert!(is_legal(name.as_bytes()), "{name}");
        }
    }
}

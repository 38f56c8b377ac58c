//! Which objects a serialized script describes, and in which order.

use super::generated::count_in;
use crate::lifecycle::{find_object, require_object};
use crate::model::{Flag, Method, Object, ObjectSet, Objects, World, is_inside};
use crate::sort;
use crate::tcl::{Namespace, Obj, Res, split_name};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The objects among `names` that exist.
pub fn existing(world: &World, names: Option<&Obj>) -> Res<ObjectSet> {
    let names = names.map(|names| names.elements(world.interp)).transpose()?;
    Ok(names.iter().flatten().filter_map(|name| find_object(world, name)).collect())
}

pub fn required(world: &World, names: &Obj) -> Res<ObjectSet> {
    names.elements(world.interp)?.iter().map(|name| require_object(world, name)).collect()
}

/// Adds what `neighbours` gives for each member, including those so added, unless it is `ignored`.
fn close(set: &mut ObjectSet, ignored: &ObjectSet, neighbours: impl Fn(&Object) -> Objects) {
    let mut next = 0;
    while let Some(found) = set.get_index(next).map(|object| neighbours(object)) {
        found.into_iter().filter(|one| !ignored.contains(one)).for_each(|one| _ = set.insert(one));
        next += 1;
    }
}

/// Whether it belongs to one of nsf's languages.
pub fn is_typed(object: &Object) -> bool {
    object.with_language(|language| language.lexicon.is_some())
}

/// Whether `namespace` is one of these children of the global namespace, or lies within one.
pub fn lies_within(namespace: &Namespace, outermost: &[&str]) -> bool {
    let name = namespace.name().get(2..).unwrap_or_default();
    outermost.iter().any(|outer| name == outer.as_bytes() || is_inside(name, outer))
}

/// The names of the namespaces around an absolute name, from the innermost on.
pub fn outer_names(name: &Obj) -> impl Iterator<Item = Obj> {
    fn outer<'n>(name: &&'n [u8]) -> Option<&'n [u8]> {
        split_name(name).map(|(outer, _)| outer).filter(|outer| !outer.is_empty())
    }
    std::iter::successors(outer(&name.bytes()), outer).map(Obj::new)
}

/// Which objects a script is to describe.
pub struct Selection {
    pub chosen: ObjectSet,
    /// The objects that every interpreter has.
    pub predefined: ObjectSet,
    pub ignored: ObjectSet,
}

impl Selection {
    /// `ignored` takes the children along.
    pub fn new(mut chosen: ObjectSet, predefined: ObjectSet, mut ignored: ObjectSet) -> Selection {
        close(&mut ignored, &ObjectSet::default(), Object::children);
        chosen.retain(|object| !ignored.contains(object));
        Selection { chosen, predefined, ignored }
    }

    pub fn add_children(&mut self) {
        close(&mut self.chosen, &self.ignored, Object::children);
    }

    /// Adds the children, and what the chosen and the predefined objects need.
    pub fn complete(&mut self) {
        let Selection { chosen, predefined, ignored } = self;
        let with_needed = |mut found: Objects, object: &Object| {
            let needed = related_classes(object).into_iter().chain(generated_targets(object));
            needed.filter(|one| !predefined.contains(one)).for_each(|one| found.push(one));
            found
        };
        let needed = predefined.iter().flat_map(|object| with_needed(Vec::new(), object));
        chosen.extend(needed.filter(|one| !ignored.contains(one)));
        close(chosen, ignored, |object| with_needed(object.children(), object));
    }
}

/// What must exist before the object can be allocated. These edges form no cycle.
fn prerequisites(object: &Object) -> Objects {
    if object.is_class() { object.superclasses() } else { object.class().into_iter().collect() }
}

/// The classes that the object's description names.
pub fn related_classes(object: &Object) -> Objects {
    let mut classes = prerequisites(object);
    classes.extend(object.class().filter(|_| object.is_class()));
    classes
        .extend(object.sides().flat_map(|side| object.mixin_list(side)).map(|mixin| mixin.class));
    classes
}

/// The objects from `new` that the object's aliases and forwarders lead to. Elsewhere, their names
/// would lead to nothing, or to others.
fn generated_targets(object: &Object) -> Objects {
    let target = |method: Rc<Method>| {
        let name = method.target_name().filter(|name| count_in(name.bytes()) > 0)?;
        let command = object.world.interp.find_command(name)?;
        command.handler::<Object>().or_else(|| Method::behind(&command)?.holder())
    };
    let commands = object.sides().flat_map(|side| object.commands(side));
    commands.filter_map(|command| target(command.handler()?)).collect()
}

/// The members in order of creation, except that each follows its prerequisites.
pub fn in_dependency_order(chosen: &ObjectSet) -> Objects {
    let named = chosen.iter().filter(|object| object.is_listed() && !object.is(Flag::Nameless));
    let mut pending: Vec<_> = named.map(|object| (object.clone(), false)).collect();
    let mut waiting: FxHashSet<_> = pending.iter().map(|(object, _)| Rc::as_ptr(object)).collect();
    sort::by_number(&mut pending, |(object, _)| -i64::from(object.serial));
    let mut order = Vec::with_capacity(pending.len());
    while let Some((object, ready)) = pending.pop() {
        if ready {
            order.push(object);
        } else if waiting.remove(&Rc::as_ptr(&object)) {
            let needed = prerequisites(&object);
            pending.push((object, true));
            pending.extend(needed.into_iter().rev().map(|class| (class, false)));
        }
    }
    order
}

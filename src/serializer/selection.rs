//! Which objects a serialized script describes, and in which order.

use super::generated::count_in;
use crate::lifecycle::{find_object, require_object};
use crate::model::{Flag, Method, Object, World};
use crate::tcl::{Namespace, Obj, Res, split_name};
use rustc_hash::FxHashSet;
use std::rc::Rc;

#[derive(Default)]
pub struct ObjectSet(FxHashSet<*const Object>, Vec<Rc<Object>>);

impl ObjectSet {
    /// The objects among `names` that exist.
    pub fn existing(world: &World, names: Option<&Obj>) -> Res<ObjectSet> {
        let names = names.map(|names| names.elements(world.interp)).transpose()?;
        Ok(names.iter().flatten().filter_map(|name| find_object(world, name)).collect())
    }

    pub fn required(world: &World, names: &Obj) -> Res<ObjectSet> {
        names.elements(world.interp)?.iter().map(|name| require_object(world, name)).collect()
    }

    pub fn insert(&mut self, object: &Rc<Object>) -> bool {
        let added = self.0.insert(Rc::as_ptr(object));
        self.1.extend(added.then(|| object.clone()));
        added
    }

    pub fn contains(&self, object: &Object) -> bool {
        self.0.contains(&std::ptr::from_ref(object))
    }

    /// Those of `objects` that are no members.
    fn others<I: IntoIterator<Item = Rc<Object>>>(
        &self,
        objects: I,
    ) -> impl Iterator<Item = Rc<Object>> {
        objects.into_iter().filter(|object| !self.contains(object))
    }

    pub fn members(&self) -> &[Rc<Object>] {
        &self.1
    }

    /// Adds what `neighbours` gives for each member, including those so added.
    fn close<I: IntoIterator<Item = Rc<Object>>>(&mut self, neighbours: impl Fn(&Rc<Object>) -> I) {
        let mut next = 0;
        while let Some(object) = self.1.get(next) {
            for neighbour in neighbours(object) {
                self.insert(&neighbour);
            }
            next += 1;
        }
    }
}

impl FromIterator<Rc<Object>> for ObjectSet {
    fn from_iter<I: IntoIterator<Item = Rc<Object>>>(objects: I) -> ObjectSet {
        let mut set = ObjectSet::default();
        for object in objects {
            set.insert(&object);
        }
        set
    }
}

/// Whether it belongs to one of nsf's languages.
pub fn is_typed(object: &Object) -> bool {
    object.with_language(|language| language.lexicon.is_some())
}

/// Whether `namespace` is one of these children of the global namespace, or lies within one.
pub fn lies_within(namespace: &Namespace, outermost: &[&str]) -> bool {
    let name = namespace.name().get(2..).unwrap_or_default();
    outermost.iter().any(|outer| {
        name.strip_prefix(outer.as_bytes())
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(b"::"))
    })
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
    pub fn new(wanted: &[Rc<Object>], predefined: ObjectSet, mut ignored: ObjectSet) -> Selection {
        ignored.close(|object| object.children());
        let chosen = ignored.others(wanted.iter().cloned()).collect();
        Selection { chosen, predefined, ignored }
    }

    pub fn add_children(&mut self) {
        self.chosen.close(|object| self.ignored.others(object.children()));
    }

    /// Adds the children, and what the chosen and the predefined objects need.
    pub fn complete(&mut self) {
        let needed = |object: &Rc<Object>| {
            let needed = related_classes(object).into_iter().chain(generated_targets(object));
            self.ignored.others(self.predefined.others(needed))
        };
        for class in self.predefined.members().iter().flat_map(needed) {
            self.chosen.insert(&class);
        }
        self.chosen.close(|object| self.ignored.others(object.children()).chain(needed(object)));
    }
}

/// What must exist before the object can be allocated. These edges form no cycle.
fn prerequisites(object: &Object) -> Vec<Rc<Object>> {
    if object.is_class() { object.superclasses() } else { object.class().into_iter().collect() }
}

/// The classes that the object's description names.
pub fn related_classes(object: &Object) -> Vec<Rc<Object>> {
    let mut classes = prerequisites(object);
    classes.extend(object.class().filter(|_| object.is_class()));
    classes
        .extend(object.sides().flat_map(|side| object.mixin_list(side)).map(|mixin| mixin.class));
    classes
}

/// The objects from `new` that the object's aliases and forwarders lead to. Elsewhere, their names
/// would lead to nothing, or to others.
fn generated_targets(object: &Object) -> Vec<Rc<Object>> {
    let target = |method: Rc<Method>| {
        let name = method.target_name().filter(|name| count_in(name.bytes()) > 0)?;
        let command = object.world.interp.find_command(name)?;
        command.handler::<Object>().or_else(|| Method::behind(&command)?.holder())
    };
    let commands = object.sides().flat_map(|side| object.commands(side));
    commands.filter_map(|command| target(command.handler()?)).collect()
}

/// The members in order of creation, except that each follows its prerequisites.
pub fn in_dependency_order(chosen: &ObjectSet) -> Vec<Rc<Object>> {
    let mut pending: Vec<_> = chosen
        .members()
        .iter()
        .filter(|object| object.is_listed() && !object.is(Flag::Nameless))
        .map(|object| (object.clone(), false))
        .collect();
    pending.sort_by_key(|(object, _)| std::cmp::Reverse(object.serial));
    let mut waiting: FxHashSet<_> = pending.iter().map(|(object, _)| Rc::as_ptr(object)).collect();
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

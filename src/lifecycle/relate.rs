//! Reading and setting relations by name. A change is checked whole before any of it is made.

use super::{find_class, find_object};
use crate::model::{Faults, Filter, Mixin, Object, OrderedMap, Side, World, nearest_method};
use crate::params::did_you_mean;
use crate::tcl::{Code, Obj, Res, text};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Relation {
    Class,
    Superclass,
    Mixin(Side),
    Filter(Side),
}

/// A mixin or filter as it is written: `name` or `{name -guard condition}`.
pub fn registration(name: &Obj, guard: Option<&Obj>) -> Obj {
    guard.map_or_else(
        || name.clone(),
        |guard| Obj::list(&[name.clone(), Obj::new("-guard"), guard.clone()]),
    )
}

pub fn split_guard(entry: &Obj) -> (Obj, Option<Obj>) {
    let has_gap = entry.bytes().iter().any(|byte| *byte <= b' ' && byte.is_ascii_whitespace());
    match has_gap.then(|| entry.try_elements()).flatten().as_deref() {
        Some([name, keyword, guard]) if keyword.is("-guard") => {
            (name.clone(), Some(guard.clone()).filter(|guard| !guard.is_empty()))
        }
        _ => (entry.clone(), None),
    }
}

/// A repeated entry keeps its first place and its last guard.
fn without_repeats<T>(entries: Vec<T>, key: impl Fn(&T) -> Obj) -> Vec<T> {
    let is_short_and_unique = match &entries[..] {
        [] | [_] => true,
        [one, other] => key(one) != key(other),
        _ => false,
    };
    if is_short_and_unique {
        return entries;
    }
    let keyed = entries.into_iter().map(|entry| (key(&entry), entry));
    OrderedMap::from_iter(keyed).into_values().collect()
}

fn refuse(object: &Object, fault: impl Fn(&Faults) -> &str, given: &Obj) -> Code {
    object.fail("RELATION", fault, &[object.name(), given])
}

fn expected(object: &Object, relation: &str, what: &str, given: &Obj) -> Code {
    object.fail("RELATION", |say| say.bad_relation, &[&relation.into(), &what.into(), given])
}

/// Adds to the error for a name that leads to no class.
fn no_class(object: &Object, name: &Obj, code: Code) -> Code {
    object.world.hint_at_class(code, name, find_object(&object.world, name).as_ref())
}

/// Checks that two objects are still there, and of one system.
fn require_same_system(object: &Object, class: &Object) -> Res {
    object.require_alive()?;
    class.require_alive()?;
    object
        .shares_system(class)
        .then_some(())
        .ok_or_else(|| refuse(object, |say| say.other_system, class.name()))
}

/// Like [`require_same_system`], for an object's class or mixin.
fn require_usable_class(object: &Object, class: &Object) -> Res {
    match object.rules().order.crosses_systems || class.rules().order.crosses_systems {
        true => object.require_alive().and_then(|()| class.require_alive()),
        false => require_same_system(object, class),
    }
}

pub(super) fn change_class(object: &Rc<Object>, class: &Rc<Object>) -> Res {
    if object.is_class() {
        require_same_system(object, class)
    } else {
        require_usable_class(object, class)
    }?;
    if object.class().as_ref() == Some(class) {
        return Ok(());
    }
    let refusal = match (object.is_class(), class.is_metaclass()) {
        (false, true) => "cannot turn object into a class",
        (true, false) => "cannot turn class into an object ",
        _ => {
            object.set_class(Some(class));
            return Ok(());
        }
    };
    Err(object.world.interp.fail("RELATION", refusal))
}

impl Relation {
    pub fn named(word: &[u8]) -> Option<Relation> {
        Some(match word {
            b"class" => Relation::Class,
            b"superclass" => Relation::Superclass,
            b"mixin" | b"object-mixin" => Relation::Mixin(Side::Own),
            b"instmixin" | b"class-mixin" => Relation::Mixin(Side::Instances),
            b"filter" | b"object-filter" => Relation::Filter(Side::Own),
            b"instfilter" | b"class-filter" => Relation::Filter(Side::Instances),
            _ => return None,
        })
    }

    pub fn parse(world: &World, word: &Obj) -> Res<Relation> {
        Relation::named(word.bytes()).ok_or_else(|| {
            let choices = "mixin, instmixin, filter, instfilter, class, or superclass";
            world
                .interp
                .fail("RELATION", text!["bad relation type \"", word, "\": must be ", choices])
        })
    }

    fn require_holder(self, object: &Object) -> Res {
        match self {
            Relation::Superclass
            | Relation::Mixin(Side::Instances)
            | Relation::Filter(Side::Instances)
                if !object.is_class() =>
            {
                Err(refuse(object, |say| say.not_a_class, object.name()))
            }
            _ => object.require_alive(),
        }
    }

    /// The names of the mixins or filters, with their guards.
    #[inline]
    pub fn registrations(self, object: &Object) -> Vec<(Obj, Option<Obj>)> {
        let named = |mixin: Mixin| (mixin.class.name().clone(), mixin.guard);
        match self {
            Relation::Mixin(side) => object.mixin_list(side).into_iter().map(named).collect(),
            Relation::Filter(side) => {
                object.filters(side).into_iter().map(|one| (one.name, one.guard)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The guard of a mixin or filter, if that is registered.
    pub fn guard(self, object: &Object, name: &Obj) -> Option<Option<Obj>> {
        let class =
            matches!(self, Relation::Mixin(_)).then(|| find_object(&object.world, name)).flatten();
        let name = class.as_ref().map_or(name, |class| class.name());
        self.registrations(object).into_iter().find(|(own, _)| own == name).map(|(_, guard)| guard)
    }

    /// The entries for those names, with the guards that they have.
    pub fn with_guards(self, object: &Object, names: &[Obj]) -> Vec<Obj> {
        let known = OrderedMap::from_iter(self.registrations(object));
        names
            .iter()
            .map(|name| registration(name, known.get(name).and_then(Option::as_ref)))
            .collect()
    }

    /// The relation, with its guards.
    pub fn get(self, object: &Object) -> Res<Obj> {
        self.require_holder(object)?;
        Ok(match self {
            Relation::Class => {
                object.class().map_or_else(|| Obj::new(""), |class| class.name().clone())
            }
            Relation::Superclass => {
                object.superclasses().iter().map(|class| class.name().clone()).collect()
            }
            Relation::Mixin(side) => {
                let entry = |mixin: &Mixin| registration(mixin.class.name(), mixin.guard.as_ref());
                let list = |mixins: Rc<[Mixin]>| mixins.iter().map(entry).collect();
                object.mixins(side).map_or_else(|| object.world.interp.empty(), list)
            }
            Relation::Filter(side) => {
                let filters = object.filters(side);
                filters.iter().map(|one| registration(&one.name, one.guard.as_ref())).collect()
            }
        })
    }

    /// Returns the result of the loader, if a class had to be loaded.
    pub fn set(self, object: &Rc<Object>, value: &Obj) -> Res<Option<Obj>> {
        self.require_holder(object)?;
        let mut loaded = None;
        match self {
            Relation::Class => {
                let class = find_class(object, value, &mut loaded)?;
                change_class(
                    object,
                    &class.ok_or_else(|| {
                        no_class(object, value, refuse(object, |say| say.bad_class, value))
                    })?,
                )?;
            }
            Relation::Superclass => set_superclasses(object, value, &mut loaded)?,
            Relation::Mixin(side) => set_mixins(object, side, value, &mut loaded)?,
            Relation::Filter(side) => set_filters(object, side, value)?,
        }
        Ok(loaded)
    }

    /// Gives a registered mixin or filter a guard, or none if that is empty. The error calls the
    /// method `caller`, or else by its plain name.
    pub fn set_guard(
        self,
        object: &Rc<Object>,
        name: &Obj,
        guard: &Obj,
        caller: Option<&str>,
    ) -> Res {
        let guard = Some(guard.clone()).filter(|guard| !guard.is_empty());
        let missing = |kind: &str| {
            let caller = caller.map_or_else(|| text![kind, "guard"], Obj::new);
            let message = text![caller, ": can't find ", kind, " ", name, " on ", object.name()];
            object.world.interp.fail("GUARD", message)
        };
        match self {
            Relation::Filter(side) => {
                let mut filters = object.filters(side);
                let found = filters.iter_mut().find(|filter| filter.name == *name);
                found.ok_or_else(|| missing("filter"))?.guard = guard;
                object.set_filters(side, filters);
            }
            Relation::Mixin(side) => {
                let (mut mixins, class) =
                    (object.mixin_list(side), find_object(&object.world, name));
                let found = mixins.iter_mut().find(|mixin| class.as_ref() == Some(&mixin.class));
                found.ok_or_else(|| missing("mixin"))?.guard = guard;
                object.store_mixins(side, mixins);
            }
            _ => return Err(missing("relation")),
        }
        Ok(())
    }
}

/// The elements of a list of names.
fn names_in(object: &Object, list: &Obj) -> Res<Vec<Obj>> {
    if list.is_bare_name() { Ok(vec![list.clone()]) } else { list.elements(object.world.interp) }
}

fn set_superclasses(class: &Rc<Object>, value: &Obj, loaded: &mut Option<Obj>) -> Res {
    let expected = |what| expected(class, "superclass", what, value);
    let find = |name: &Obj| {
        find_class(class, name, loaded)?
            .ok_or_else(|| no_class(class, name, expected("a list of classes")))
    };
    let mut superclasses = names_in(class, value)?.iter().map(find).collect::<Res<Vec<_>>>()?;
    for (place, superclass) in superclasses.iter().enumerate() {
        require_same_system(class, superclass)?;
        if superclasses[..place].iter().any(|earlier| superclass.descends_from(earlier)) {
            return Err(expected("classes in dependence order"));
        }
    }
    if superclasses.iter().any(|superclass| superclass.descends_from(class)) {
        return Err(expected("a cycle-free graph"));
    }
    if superclasses.is_empty() && class.rules().order.needs_root {
        superclasses.extend(class.as_class().system.root.get().filter(|root| root != class));
    }
    class.drop_inherited_filters();
    class.set_superclasses(superclasses);
    Ok(())
}

fn set_mixins(object: &Rc<Object>, side: Side, value: &Obj, loaded: &mut Option<Obj>) -> Res {
    let mut mixins = Vec::new();
    for entry in names_in(object, value)? {
        let (name, guard) = split_guard(&entry);
        let class = find_class(object, &name, loaded)?;
        let class = class.ok_or_else(|| {
            no_class(object, &name, expected(object, "mixin", "a class as mixin", &name))
        })?;
        mixins.push(Mixin { class, guard });
    }
    mixins.iter().try_for_each(|mixin| require_usable_class(object, &mixin.class))?;
    if !object.is_dead() {
        object.set_mixins(side, without_repeats(mixins, |mixin| mixin.class.name().clone()));
    }
    Ok(())
}

fn set_filters(object: &Rc<Object>, side: Side, value: &Obj) -> Res {
    let resolve = |entry: &Obj| {
        let (name, guard) = split_guard(entry);
        let missing = || {
            let code = refuse(object, |say| say.bad_filter[side as usize], &name);
            let shape = object.shape_for(side);
            let inherited = shape.order.iter().map(|class| (&**class, Side::Instances));
            let meant = nearest_method(&name, inherited.chain([(&**object, Side::Own)]));
            object.world.hint(code, || did_you_mean(meant))
        };
        object.resolve_filter(side, &name, guard).ok_or_else(missing)
    };
    let filters = names_in(object, value)?.iter().map(resolve).collect::<Res<Vec<Filter>>>()?;
    object.set_filters(side, without_repeats(filters, |filter| filter.name.clone()));
    Ok(())
}

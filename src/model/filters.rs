//! Filter registrations, and the order in which they apply.

use super::{Addition, Filter, Found, Link, Method, Object, OrderedMap, Origin, Side};
use crate::tcl::{LARGEST_POOLED, Obj};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::rc::Rc;

type Source = (Rc<Object>, Side);

/// As many as fit into a block of the pool.
const USUAL_SOURCES: usize = LARGEST_POOLED / size_of::<Source>();

/// A method with the object or class that holds it.
struct FilterMethod {
    definer: Rc<Object>,
    side: Side,
    method: Rc<Method>,
}

impl FilterMethod {
    fn at(definer: &Rc<Object>, side: Side, name: &Obj) -> Option<FilterMethod> {
        Some(FilterMethod {
            method: definer.method(side, name.bytes())?,
            definer: definer.clone(),
            side,
        })
    }

    fn found(&self) -> Found {
        Found {
            definer: Rc::downgrade(&self.definer),
            side: self.side,
            defined: self.method.existence(),
        }
    }

    fn key(&self, name: &Obj) -> (*const Object, bool, Obj) {
        (Rc::as_ptr(&self.definer), self.side == Side::Own, name.clone())
    }
}

impl Filter {
    fn definition(&self) -> Option<FilterMethod> {
        let definer = self.found.definer.upgrade().filter(|_| self.found.defined.get())?;
        FilterMethod::at(&definer, self.found.side, &self.name)
    }
}

impl Object {
    /// The first class whose methods for instances apply to one side.
    fn class_behind(self: &Rc<Self>, side: Side) -> Option<Rc<Object>> {
        if side == Side::Own { self.class() } else { Some(self.clone()) }
    }

    /// Where a filter is looked for: mixins, the object, its classes, then its meta-classes.
    /// The number tells how many of the places come from mixins.
    fn filter_sources(self: &Rc<Self>, side: Side) -> (Vec<Source>, usize) {
        let class = self.class_behind(side);
        let own_mixins = self.mixins(Side::Own).filter(|_| side == Side::Own);
        let mixins = [own_mixins, class.as_ref().and_then(|class| class.mixins(Side::Instances))];
        let mixins = mixins
            .iter()
            .flatten()
            .flat_map(|mixins| mixins.iter())
            .map(|mixin| mixin.class.clone());
        let inherited =
            |class: Rc<Object>| class.linearize().into_iter().map(|class| (class, Side::Instances));
        let classes = [class.clone(), class.and_then(|class| class.class())].into_iter().flatten();
        let own = (side == Side::Own).then(|| (self.clone(), Side::Own));
        let mut sources = Vec::with_capacity(USUAL_SOURCES);
        mixins.for_each(|class| sources.extend(inherited(class)));
        let from_mixins = sources.len();
        sources.extend(own);
        classes.for_each(|class| sources.extend(inherited(class)));
        (sources, from_mixins)
    }

    /// A registration for the method `name`, if this object can find one.
    pub fn resolve_filter(
        self: &Rc<Self>,
        side: Side,
        name: &Obj,
        guard: Option<Obj>,
    ) -> Option<Filter> {
        let found = search(&self.filter_sources(side).0, name)?.found();
        Some(Filter { name: name.clone(), guard, found })
    }

    /// Registers those of another's filters whose methods it finds from here.
    pub fn adopt_filters(self: &Rc<Self>, side: Side, filters: Vec<Filter>) {
        let found =
            filters.into_iter().filter_map(|one| self.resolve_filter(side, &one.name, one.guard));
        self.set_filters(side, found.collect());
    }

    #[inline]
    pub fn has_filters(&self, side: Side) -> bool {
        self.existing_facet(side).is_some_and(|facet| facet.filters.is_set())
    }

    /// The registrations whose methods still exist.
    pub fn filters(&self, side: Side) -> Vec<Filter> {
        let all = self.registered_filters(side).unwrap_or_default();
        all.iter().filter(|filter| filter.definition().is_some()).cloned().collect()
    }

    fn registered_filters(&self, side: Side) -> Option<Rc<[Filter]>> {
        self.existing_facet(side)?.filters.get()
    }

    /// What tells the object's own filters from those of others with the same class and mixins: the
    /// class in which each has found its method, and its name. `None` if anything else has a say: a
    /// guard, or one of the object's own methods.
    pub(super) fn filter_additions(&self) -> Option<SmallVec<[Addition; 4]>> {
        let all = self.registered_filters(Side::Own);
        let as_addition = |filter: &Filter| {
            let is_common = filter.guard.is_none()
                && filter.definition().is_some()
                && self.method(Side::Own, filter.name.bytes()).is_none();
            is_common.then(|| (filter.found.definer.as_ptr(), Some(filter.name.clone())))
        };
        all.iter().flat_map(|all| all.iter()).map(as_addition).collect()
    }

    pub fn set_filters(&self, side: Side, filters: Vec<Filter>) {
        if self.has_filters(side) || !filters.is_empty() {
            self.store_filters(side, filters);
            self.changed(side);
        }
    }

    fn store_filters(&self, side: Side, filters: Vec<Filter>) {
        self.facet(side).filters.set((!filters.is_empty()).then(|| filters.into()));
    }

    /// Before a class gets new superclasses: drops the registrations at or below it whose method
    /// came from one of its ancestors.
    pub fn drop_inherited_filters(self: &Rc<Self>) {
        let mut holders = Vec::new();
        for class in self.descendants() {
            let places = class.as_class().instances.places.borrow();
            let instances = places.iter().flatten().filter(|one| one.has_filters(Side::Own));
            instances.for_each(|one| holders.push((one.clone(), Side::Own)));
            holders.extend(
                class.has_filters(Side::Instances).then(|| (class.clone(), Side::Instances)),
            );
        }
        if holders.is_empty() {
            return;
        }
        let ancestors: FxHashSet<_> = self.linearize().iter().skip(1).map(Rc::as_ptr).collect();
        for (holder, side) in holders {
            let mut filters = holder.filters(side);
            filters.retain(|Filter { found, .. }| {
                found.side == Side::Own || !ancestors.contains(&found.definer.as_ptr())
            });
            holder.set_filters(side, filters);
        }
    }
}

fn search(sources: &[Source], name: &Obj) -> Option<FilterMethod> {
    sources.iter().find_map(|(source, side)| FilterMethod::at(source, *side, name))
}

/// The filters registered on `registrars`, in order, for an object with these `mixins`. Notes in
/// `consulted` the classes that the answer depends on.
pub(super) fn filter_order(
    registrars: &[(Rc<Object>, Side)],
    mixins: &[Rc<Object>],
    consulted: &mut Vec<Rc<Object>>,
) -> Vec<Link> {
    if registrars.is_empty() {
        return Vec::new();
    }
    let mut registered = Vec::new();
    for (registrar, side) in
        registrars.iter().filter(|(registrar, side)| registrar.has_filters(*side))
    {
        let (sources, from_mixins) = registrar.filter_sources(*side);
        let mut current = Vec::new();
        for mut filter in registrar.filters(*side) {
            let Some(definition) = search(&sources, &filter.name).or_else(|| filter.definition())
            else {
                continue;
            };
            let is_same = |other: FilterMethod| Rc::ptr_eq(&other.method, &definition.method);
            if search(&sources[from_mixins..], &filter.name).is_some_and(is_same) {
                filter.found = definition.found();
            }
            current.push(filter.clone());
            registered.push((registrar, *side, filter, definition));
        }
        registrar.store_filters(*side, current);
        consulted.extend(
            sources
                .into_iter()
                .filter(|(_, side)| *side == Side::Instances)
                .map(|(class, _)| class),
        );
    }

    let registrations = |key: (*const Object, bool, Obj)| {
        registered.iter().filter(move |(_, _, filter, found)| found.key(&filter.name) == key)
    };
    let mut links = OrderedMap::default();
    for entry @ (_, _, filter, definition) in &registered {
        let name = &filter.name;
        let class = definition.definer.class_behind(definition.side);
        let ancestry = class.map_or_else(Vec::new, |class| class.linearize());
        let shadowed = ancestry
            .iter()
            .skip(1)
            .filter_map(|class| FilterMethod::at(class, Side::Instances, name));
        for brought in
            FilterMethod::at(&definition.definer, definition.side, name).into_iter().chain(shadowed)
        {
            let key = brought.key(name);
            // A method that is registered itself obeys its own guard, and any other that of its name.
            // Of several registrations the first has the guard, but a mixin's is the last to be reported.
            let mut same: Vec<_> = registrations(key.clone()).collect();
            let by_name = || registered.iter().find(|(_, _, other, _)| other.name == *name);
            let (_, _, registration, _) = same.first().copied().or_else(by_name).unwrap_or(entry);
            if same.is_empty() {
                same.extend(registrations(definition.key(name)));
            }
            let first = same.first().copied().unwrap_or(entry);
            let (registrar, side, ..) = same
                .into_iter()
                .find(|(registrar, side, ..)| *side == Side::Own || !mixins.contains(registrar))
                .unwrap_or(first);
            let link = Link {
                method: brought.method,
                class: (brought.side == Side::Instances).then_some(brought.definer),
                guard: registration.guard.clone(),
                origin: Origin::Filter {
                    name: name.clone(),
                    registrar: (*side == Side::Instances).then(|| Rc::downgrade(registrar)),
                },
            };
            // A method that comes up twice keeps its last place.
            links.shift_remove(&key);
            links.insert(key, link);
        }
        consulted.extend(ancestry);
    }
    links.into_values().collect()
}

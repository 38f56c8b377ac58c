//! The aliases and imports among the objects' methods, and the order in which they can be made.

use crate::dispatch::final_target;
use crate::model::{Object, OrderedMap, Side};
use crate::serializer::aliases::depths;
use crate::serializer::wording::link;
use crate::tcl::{Command, Obj};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub struct Links {
    /// By the names of their commands. Those that lead nowhere are absent.
    depths: FxHashMap<Obj, usize>,
    /// The names of the objects' filters.
    pub filters: FxHashSet<Obj>,
}

fn command_name(holder: &Object, side: Side, name: &Obj) -> Option<Obj> {
    Some(holder.table(side)?.qualify(name.bytes()))
}

impl Links {
    pub fn of(objects: &[Rc<Object>]) -> Links {
        let (mut targets, mut filters) = (OrderedMap::default(), FxHashSet::default());
        for (object, side) in
            objects.iter().flat_map(|one| one.sides().map(move |side| (one, side)))
        {
            filters.extend(object.filters(side).into_iter().map(|filter| filter.name));
            for (name, method) in object.methods(side) {
                if method.scripted().is_none()
                    && let Some((_, target)) = link(object.world.interp, &method.definition())
                    && let Some(name) = command_name(object, side, &name)
                {
                    targets.insert(name, object.world.interp.find_command(&target));
                }
            }
        }
        // One that leads nowhere counts as a circle.
        let next = |(place, target): (usize, &Option<Command>)| match target {
            Some(target) => targets
                .get_index_of(&target.full_name())
                .or_else(|| final_target(target.clone()).is_none().then_some(place)),
            None => Some(place),
        };
        let depths = depths(&targets.values().enumerate().map(next).collect::<Vec<_>>());
        let depths =
            targets.into_keys().zip(depths).filter_map(|(name, depth)| Some((name, depth?)));
        Links { depths: depths.collect(), filters }
    }

    /// How many of the others lie between this one and its last target, if it has one.
    pub fn depth(&self, holder: &Object, side: Side, name: &Obj) -> Option<usize> {
        self.depths.get(&command_name(holder, side, name)?).copied()
    }
}

//! Listing methods, and the queries that objects and classes have alike.

use super::method::type_of;
use super::pattern::{Selector, matches, select_filters};
use crate::lang::nsf::side;
use crate::lang::nsf::slots::is_container;
use crate::lifecycle::find_object;
use crate::model::{Body, Flag, Given, Method, Object, Side};
use crate::params::join;
use crate::tcl::{Obj, Res, text};
use rustc_hash::FxHashSet;
use std::rc::Rc;

macro_rules! signature {
    ($($part:tt)*) => { concat!($($crate::lang::nsf::info::listing::flag!($part), " ",)* "pattern:optional") };
}

macro_rules! flag {
    (callprotection) => {
        "-callprotection:oneof=callprotection|all|public|protected|private"
    };
    (type) => {
        "-type:oneof=methodtype|all|scripted|builtin|alias|forwarder|object|setter|nsfproc"
    };
    (source) => {
        "-source:oneof=definitionsource|all|application|system"
    };
    ($other:literal) => {
        $other
    };
}

pub(super) use {flag, signature};

pub fn is_class_only(method: &Method) -> bool {
    matches!(&method.body, Body::Native(native) if native.builtin.classes_only)
        || method.notes.get().is_some_and(|notes| notes.class_only)
}

/// Whether what `holder` defines comes from `source`: the application, the system, or either.
pub(super) fn is_from(source: &str, holder: &Object, side: Side) -> bool {
    let is_system = holder.is(Flag::Root) && side == Side::Instances;
    source != if is_system { "application" } else { "system" }
}

/// The method called `text`, and if that is a path, those called like its first words.
fn leading(holder: &Object, side: Side, text: &[u8], is_path: bool) -> Vec<(Obj, Rc<Method>)> {
    let ends = (0..text.len()).filter(|&end| is_path && text[end] == b' ').chain([text.len()]);
    ends.filter_map(|end| {
        holder.method(side, &text[..end]).map(|method| (Obj::new(&text[..end]), method))
    })
    .collect()
}

pub struct Listing<'l> {
    pub protection: &'static str,
    pub kind: &'static str,
    pub source: &'static str,
    pub with_paths: bool,
    pub with_class_only: bool,
    pub pattern: Option<&'l Obj>,
}

impl Listing<'_> {
    fn admits(&self, method: &Method) -> bool {
        let (protected, private) = (method.protected.get(), method.private.get());
        let has_protection = match self.protection {
            "all" => true,
            "protected" => protected && !private,
            "private" => private,
            _ => !protected,
        };
        let has_kind = matches!(self.kind, "" | "all")
            || match (self.kind, type_of(method, true)) {
                ("forwarder", "forward") => true,
                ("proc", _) => method.kind() == "proc",
                ("builtin", kind) => kind != "scripted",
                (wanted, kind) => wanted == kind,
            };
        has_protection && has_kind && (self.with_class_only || !is_class_only(method))
    }

    /// The methods of one holder, or only those that can be called `name`.
    fn candidates(
        &self,
        holder: &Object,
        side: Side,
        name: Option<&Obj>,
    ) -> Vec<(Obj, Rc<Method>)> {
        let mut all = match name {
            Some(name) => leading(holder, side, name.bytes(), self.with_paths),
            None => holder.methods(side),
        };
        if name.is_none() || self.with_paths {
            all.retain(|(_, method)| {
                !matches!(method.body, Body::Foreign(_))
                    || !method.object().is_some_and(|child| is_container(&child))
            });
        }
        if !self.with_paths {
            return all;
        }
        let is_plain_child = |method: &Method| {
            matches!(method.body, Body::Foreign(_))
                && method.object().is_some()
                && method.ensemble().is_none()
        };
        let members = |ensemble: &Object, path: &[Obj]| match name {
            Some(name) => {
                let taken: usize = path.iter().map(|word| word.bytes().len() + 1).sum();
                leading(ensemble, Side::Own, name.bytes().get(taken..).unwrap_or_default(), true)
            }
            None => ensemble.methods(Side::Own),
        };
        let leaves = all
            .into_iter()
            .filter(|(_, method)| !is_plain_child(method))
            .flat_map(|(name, method)| method.leaves_among(vec![name], &members));
        leaves.map(|(path, method)| (join(path.iter().map(Obj::bytes), " "), method)).collect()
    }

    /// The methods of these holders, without those that an earlier one hides.
    pub fn list<'h>(&self, holders: impl IntoIterator<Item = (&'h Rc<Object>, Side)>) -> Obj {
        let holders: Vec<_> = holders
            .into_iter()
            .filter(|(holder, side)| is_from(self.source, holder, *side))
            .collect();
        let exists = |name: &Obj| {
            holders.iter().any(|(holder, side)| holder.method(*side, name.bytes()).is_some())
        };
        let only = self.pattern.and_then(|pattern| pattern.as_name(exists));
        let is_meant = |name: &Obj| {
            only.as_ref().map_or_else(|| matches(self.pattern, name), |only| only == name)
        };
        let mut names = Vec::new();
        for (holder, side) in &holders {
            let candidates = self.candidates(holder, *side, only.as_ref()).into_iter();
            let wanted = candidates.filter(|(name, method)| is_meant(name) && self.admits(method));
            names.extend(wanted.map(|(name, _)| name));
        }
        if holders.len() > 1 {
            let mut seen = FxHashSet::default();
            names.retain(|name| seen.insert(name.clone()));
        }
        Obj::list(&names)
    }
}

pub(super) fn filters<const OWN: bool>(given: &Given) -> Res<Obj> {
    Ok(select_filters(given.this().filters(side::<OWN>()), given.switch(0), given.optional(1)))
}

/// Each of the `registrations` tells whether it is the one that is asked for, and its guard.
fn guard_among(given: &Given, registrations: Vec<(bool, Option<Obj>)>) -> Res<Obj> {
    match registrations.iter().find(|(is_wanted, _)| *is_wanted) {
        Some((_, guard)) => given.or_empty(guard.clone()),
        None if registrations.is_empty() => given.done(),
        None => {
            let message = text!["info guard: can't find filter/mixin ", given.get(0)];
            Err(given.interp().fail("GUARD", message))
        }
    }
}

pub(super) fn filter_guard<const OWN: bool>(given: &Given) -> Res<Obj> {
    let filters = given.this().filters(side::<OWN>()).into_iter();
    guard_among(given, filters.map(|filter| (filter.name == *given.get(0), filter.guard)).collect())
}

pub(super) fn mixin_guard<const OWN: bool>(given: &Given) -> Res<Obj> {
    let class = Selector::One(find_object(given.world(), given.get(0)));
    let mixins = given.this().mixin_list(side::<OWN>()).into_iter();
    guard_among(given, mixins.map(|mixin| (class.admits(&mixin.class), mixin.guard)).collect())
}

pub(super) fn forwarders<const OWN: bool>(given: &Given) -> Res<Obj> {
    let (holder, pattern) = (given.this(), given.optional(1));
    if !given.switch(0) {
        let listing = Listing {
            protection: "all",
            kind: "forwarder",
            source: "",
            with_paths: false,
            with_class_only: true,
            pattern,
        };
        return Ok(listing.list([(holder, side::<OWN>())]));
    }
    let name = pattern.cloned().unwrap_or_else(|| given.interp().empty());
    let method = holder.method(side::<OWN>(), name.bytes());
    let Some(Body::Forward(forward)) = method.as_ref().map(|method| &method.body) else {
        return Err(given.interp().fail("FORWARD", text!["'", name, "' is not a forwarder"]));
    };
    Ok(super::method::forward_options(forward)
        .into_iter()
        .chain(forward.template.iter().cloned())
        .collect())
}

//! Copying one object.

use super::methods::{announce_forwarders, copy_methods};
use super::protocol::{ask, relate, tell};
use super::slots;
use super::variables::{copy_traces, copy_variables};
use crate::dispatch::call;
use crate::lang::common::terms::braced;
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::lifecycle::{Relation, bare_copy, create, find_object, split_guard};
use crate::model::{Check, Copying, Flag, Object, Pair, Renaming, Role, Side, is_inside};
use crate::query;
use crate::tcl::{Obj, Res, text};
use std::rc::Rc;

pub static COPYING: Copying =
    Copying { by_messages: true, parts, blank: blank_instance, fill, complete: slots::retarget };

fn parts(original: &Rc<Object>) -> Res<Vec<Rc<Object>>> {
    ask(original, &["hasNamespace"])?;
    if original.table(Side::Own).is_none() {
        return Ok(Vec::new());
    }
    let children = match ask(original, &["children"])? {
        Some(names) => {
            let names = names.elements(original.world.interp)?;
            names.iter().filter_map(|name| original.world.find(name)).collect()
        }
        None => original.children(),
    };
    Ok(children.into_iter().filter(|child| is_inside(child.name(), original.name())).collect())
}

fn fill(pair: &Pair, renaming: &Renaming) -> Res {
    fill_with(pair, renaming, &|original, copy, side| {
        if side == Side::Own {
            copy_variables(original, copy)?;
        }
        copy_methods(original, copy, side)
    })
}

/// Copies the variables and methods of one side.
type Contents<'c> = &'c dyn Fn(&Rc<Object>, &Rc<Object>, Side) -> Res;

pub fn fill_with((original, copy): &Pair, renaming: &Renaming, contents: Contents) -> Res {
    // The invariants cannot hold before the variables are there.
    let asserting = copy.is(Flag::Unasserted);
    copy.mark(Flag::Unasserted, true);
    let outcome = Transfer { original, copy }.run(renaming, contents);
    copy.mark(Flag::Unasserted, asserting);
    outcome
}

/// An instance of the original's class, with its defaults, whose `init` has not run.
fn blank_instance(original: &Rc<Object>, name: &Obj) -> Res<Rc<Object>> {
    let (world, interp) = (&original.world, original.world.interp);
    let named = ask(original, &["class"])?.and_then(|name| world.find(&name));
    original.require_alive()?;
    let class = named.filter(|class| class.is_class()).or_else(|| original.class());
    let class = class.expect("a living object has a class");
    // A dialect need not have the means.
    let create_name = class.understands(Role::Create);
    let Some(create_name) =
        create_name.filter(|_| !class.instance_shape().chain(b"noinit").targets().is_empty())
    else {
        return bare_copy(original, name);
    };
    let words = [create_name, name.clone(), vocabulary(world).noinit_flag.clone()];
    if class.skips(Role::Create) {
        interp.run(|nr| create(nr, class.clone(), name, &words[2..]))?;
    } else {
        call(&class, &words)?;
    }
    let copy = find_object(world, name)
        .ok_or_else(|| interp.fail("COPY", text![class.name(), " did not create ", name]))?;
    match original.shares_system(&copy) {
        true => Ok(copy),
        false => Err(interp.fail("COPY", text![name, " belongs to another object system"])),
    }
}

struct Transfer<'t> {
    original: &'t Rc<Object>,
    copy: &'t Rc<Object>,
}

impl Transfer<'_> {
    fn run(&self, renaming: &Renaming, contents: Contents) -> Res {
        let Transfer { original, copy } = *self;
        let classes = original.is_class() && copy.is_class() && !copy.is(Flag::Root);
        if classes {
            self.superclasses()?;
            self.parameter_class()?;
            self.invariants(Side::Instances)?;
            let late_filters = self.filters(Side::Instances)?;
            self.mixins(Side::Instances)?;
            contents(original, copy, Side::Instances)?;
            self.remaining_filters(Side::Instances, late_filters)?;
        }
        self.invariants(Side::Own)?;
        self.checks()?;
        self.mixins(Side::Own)?;
        let late_filters = self.filters(Side::Own)?;
        ask(original, &["hasNamespace"])?;
        if original.table(Side::Own).is_some() {
            tell(copy, "requireNamespace", &[], || copy.require_table(Side::Own).map(drop))?;
        }
        contents(original, copy, Side::Own)?;
        self.remaining_filters(Side::Own, late_filters)?;
        for side in copy.sides().filter(|&side| side == Side::Own || classes) {
            announce_forwarders(original, copy, side)?;
        }
        copy_traces(original, copy, renaming)?;
        original.require_alive().and(copy.require_alive())
    }

    /// The entries of a relation: as `info` tells them, if that is refined.
    fn entries(&self, relation: Relation, question: &[&str]) -> Res<Vec<Obj>> {
        let list = ask(self.original, question)?.map_or_else(|| relation.get(self.original), Ok)?;
        list.elements(self.original.world.interp)
    }

    /// A class that is copied over one of its ancestors must not become its own.
    fn superclasses(&self) -> Res {
        let mut names = self.entries(Relation::Superclass, &["superclass"])?;
        let descends = |class: Rc<Object>| class.is_class() && class.descends_from(self.copy);
        names.retain(|name| !self.copy.world.find(name).is_some_and(descends));
        relate(self.copy, Relation::Superclass, "superclass", &names)
    }

    fn parameter_class(&self) -> Res {
        let data = self.original.as_class();
        let chosen = data.parameter_class.get();
        let name = ask(self.original, &["parameterclass"])?.or(chosen.clone());
        let name = name.unwrap_or_else(|| data.system.parameter_class.name.clone());
        tell(self.copy, "parameterclass", std::slice::from_ref(&name), || {
            let is_default = chosen.is_none() && name == data.system.parameter_class.name;
            self.copy.as_class().parameter_class.set((!is_default).then(|| name.clone()));
            Ok(())
        })
    }

    fn invariants(&self, side: Side) -> Res {
        let method = ["invar", "instinvar"][side as usize];
        let list = ask(self.original, &[method])?.or_else(|| self.original.invariants(side));
        let list = list.filter(|list| !list.is_empty());
        tell(self.copy, method, &[braced(list.clone())], || {
            if list.is_some() {
                self.copy.facet(side).invariants.set(list);
            }
            Ok(())
        })
    }

    fn checks(&self) -> Res {
        let list = ask(self.original, &["check"])?
            .unwrap_or_else(|| query::checks(self.original, &Check::ALL));
        tell(self.copy, "check", std::slice::from_ref(&list), || self.copy.set_named_checks(&list))
    }

    /// XOTcl 1.6 does not ask for the guards, but they belong to the copy.
    fn mixins(&self, side: Side) -> Res {
        let (method, relation) = (["mixin", "instmixin"][side as usize], Relation::Mixin(side));
        let entries = relation.with_guards(self.original, &self.entries(relation, &[method])?);
        relate(self.copy, relation, method, &entries)
    }

    fn can_filter(&self, side: Side, entry: &Obj) -> bool {
        self.copy.resolve_filter(side, &split_guard(entry).0, None).is_some()
    }

    /// Returns the entries if they must wait for the methods.
    fn filters(&self, side: Side) -> Res<Option<Vec<Obj>>> {
        let method = ["filter", "instfilter"][side as usize];
        let entries = self.entries(Relation::Filter(side), &[method, "-guards"])?;
        if !entries.iter().all(|entry| self.can_filter(side, entry)) {
            return Ok(Some(entries));
        }
        relate(self.copy, Relation::Filter(side), method, &entries).map(|()| None)
    }

    /// A registration outlives the mixin that supplied its method, but cannot be made again.
    fn remaining_filters(&self, side: Side, entries: Option<Vec<Obj>>) -> Res {
        let Some(mut entries) = entries else { return Ok(()) };
        entries.retain(|entry| self.can_filter(side, entry));
        relate(self.copy, Relation::Filter(side), ["filter", "instfilter"][side as usize], &entries)
    }
}

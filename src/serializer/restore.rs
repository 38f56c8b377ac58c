//! Rebuilds objects from the Serializer's format, without sending them messages.

use super::demands::{Demands, with_substitutes};
use super::format::{self, Entry, Keyword, Statement, malformed, refusal};
use super::image::Words;
use super::languages::typed_library;
use super::preflight::{Existing, Preflight, holder_of, impossible_superclasses, missing_class};
use super::selection::is_typed;
use super::statements::apply;
use super::{aliases, deferred, definition, typed};
use crate::dispatch::variables;
use crate::lang::nsf::{self, RULES, systems};
use crate::lang::xotcl::dialect;
use crate::lifecycle::{self, Place, Relation, find_object, qualify, registration};
use crate::model::{Body, Flag, Method, Object, ObjectSet, Progress, Side, World};
use crate::sort;
use crate::tcl::{Obj, Proc, Res, split_name, text};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

fn class_named(world: &World, name: &Obj) -> Res<Rc<Object>> {
    find_object(world, name).filter(|one| one.is_class()).ok_or_else(|| missing_class(world, name))
}

/// A parent that is yet to come gets its namespace now, and adopts it.
fn provide_parent(world: &World, name: &Obj) -> Res {
    let name = qualify(world, name);
    let parent = Obj::new(split_name(name.bytes()).unwrap_or_default().0);
    let is_there =
        || world.interp.find_namespace(&parent).is_some() || holder_of(world, &parent).is_some();
    if !parent.is_empty() && !is_there() {
        world.interp.require_namespace(&parent)?;
    }
    Ok(())
}

fn provide_system(world: &Rc<World>, fields: &[Obj]) -> Res {
    let (names, map) = fields.split_at(2);
    if names.iter().all(|name| holder_of(world, name).is_some_and(|class| class.is(Flag::Root))) {
        return Ok(());
    }
    names.iter().try_for_each(|name| provide_parent(world, name))?;
    match map {
        [map] => {
            systems::create(world, &RULES, [&names[0], &names[1]], &map.elements(world.interp)?)
        }
        _ => lifecycle::create_system(world, dialect(), &names[0], &names[1]),
    }
}

/// Gives the entry an object, and a class its superclasses. Tells whether the object is new.
/// A class starts as an instance of the root meta-class, as its own may be among its descendants.
fn provide(world: &World, entry: &Entry) -> Res<(Rc<Object>, bool)> {
    let (name, is_class) = (entry.name(), entry.is(Keyword::Class));
    let superclasses: ObjectSet =
        entry.superclasses().iter().map(|name| class_named(world, name)).collect::<Res<_>>()?;
    let relative = match superclasses.first() {
        Some(superclass) => superclass.clone(),
        None => class_named(world, &entry.heading.fields[1])?,
    };
    let old = holder_of(world, name)
        .filter(|old| old.is_class() == is_class && old.shares_system(&relative));
    let (object, fresh) = match old {
        Some(old) => (old, false),
        None => {
            let system = &relative.as_class().system;
            let class = match (is_class, relative.is_metaclass()) {
                (true, _) => system.meta.get(),
                (false, true) => system.root.get(),
                (false, false) => Some(relative.clone()),
            };
            let class = class.ok_or_else(|| missing_class(world, &entry.heading.fields[1]))?;
            provide_parent(world, name)?;
            (lifecycle::allocate(&class, &Place::of(&class, name)?)?, true)
        }
    };
    if object.is_class() && !superclasses.is_empty() {
        let unfit =
            |class: &Rc<Object>| !class.shares_system(&object) || class.descends_from(&object);
        if superclasses.iter().any(unfit) {
            return Err(impossible_superclasses(world, name));
        }
        object.set_superclasses(superclasses.into_iter().collect());
    }
    object.revive();
    object.note(Progress::Initialized);
    Ok((object, fresh))
}

/// Takes from an object that was there before what the script does not describe. Methods that it
/// does describe are replaced in place, so that other objects' filters stay registered.
fn reset(object: &Rc<Object>, entry: &Entry) {
    let interp = object.world.interp;
    object.set_checks(|_, _| false);
    variables::start_afresh(object);
    for side in object.sides() {
        let described = entry.body.iter().filter(|one| one.keyword.is_method() && one.side == side);
        let described: FxHashSet<_> = described.map(Statement::name).collect();
        for command in object.commands(side) {
            let name = command.tail();
            // A script cannot hold children's commands and those written in C.
            let is_opaque = || {
                let method = Method::of(command.clone());
                !method.is_listed()
                    || matches!(&method.body, Body::Foreign(command) if Proc::of(command).is_none())
            };
            if !described.contains(name.bytes()) && !is_opaque() {
                let command = object.table(side).and_then(|table| table.command(name.bytes()));
                command.inspect(|command| command.delete(interp));
            }
        }
    }
    object.forget_settings();
}

/// A new object has the variables of the namespace that had its name. An array cannot become a scalar.
fn unset_inherited_variables(object: &Rc<Object>, entry: &Entry) -> Res {
    if object.table(Side::Own).is_none() {
        return Ok(());
    }
    let is_variable =
        |one: &&Statement| matches!(one.keyword, Keyword::Set | Keyword::Array | Keyword::Const);
    let unset = |Statement { fields, .. }: &Statement| {
        object.var(fields[0].bytes()).inspect(|var| var.unset(object.world.interp, &fields[0]));
        Ok(())
    };
    entry.body.iter().filter(is_variable).try_for_each(|one| one.each_whole(unset))
}

/// The counters of `autoname` in a predefined object may have got further here.
fn advance_counters(object: &Rc<Object>, fields: &[Obj]) -> Res {
    for pair in fields[1].elements(object.world.interp)?.chunks(2) {
        let own =
            object.var(fields[0].bytes()).and_then(|all| all.element(pair[0].bytes())?.value());
        if own.and_then(|own| own.try_int()) < pair[1].try_int() {
            variables::set_element(object, &fields[0], &pair[0], &pair[1])?;
        }
    }
    Ok(())
}

/// Sets the entry's mixins or filters.
fn register(object: &Rc<Object>, entry: &Entry, keyword: Keyword) -> Res {
    for side in [Side::Own, Side::Instances] {
        // The guard is always given, lest a name with spaces be taken apart.
        let guarded = |one: &Statement| registration(&one.fields[0], Some(&one.fields[1]));
        let list: Vec<_> = entry.all(keyword).filter(|one| one.side == side).map(guarded).collect();
        if !list.is_empty() {
            let relation =
                if keyword == Keyword::Mixin { Relation::Mixin } else { Relation::Filter };
            relation(side).set(object, &Obj::list(&list))?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Round {
    /// The parameters of other methods are read in the light of these.
    Checkers,
    Contents,
    Links,
    Last,
}

/// The round in which a statement takes effect, if it is not part of an earlier step.
fn round(statement: &Statement) -> Option<Round> {
    let is_checker = || statement.name().starts_with(definition::CHECKER);
    Some(match statement.keyword {
        Keyword::Superclass | Keyword::Mixin | Keyword::Filter => return None,
        keyword if keyword.is_method() && is_checker() => Round::Checkers,
        Keyword::Import | Keyword::Alias | Keyword::Synonym => Round::Links,
        Keyword::Property | Keyword::Note | Keyword::Trace => Round::Last,
        _ => Round::Contents,
    })
}

/// The class whose object parameters depend on this object.
fn parameter_owner(object: &Rc<Object>) -> Option<Rc<Object>> {
    let home = object.home();
    let owner = match home.tail() {
        b"slot" => object.world.find(&Obj::new(home.parent()?.name()))?,
        _ => object.clone(),
    };
    owner.is_class().then_some(owner)
}

/// The objects of one script, each with its entry.
struct Restoration<'e> {
    world: &'e Rc<World>,
    restored: Vec<(Rc<Object>, &'e Entry<'e>)>,
}

impl<'e> Restoration<'e> {
    fn each(&self, mut step: impl FnMut(&Rc<Object>, &Entry) -> Res) -> Res {
        self.restored.iter().try_for_each(|(one, entry)| entry.blamed(step(one, entry)))
    }

    fn provide_objects(&mut self, entries: &'e [Entry<'e>]) -> Res {
        let world = self.world;
        let mut reused = Vec::new();
        for entry in entries {
            let fields = entry.heading.fields;
            match entry.heading.keyword {
                Keyword::System | Keyword::NsfSystem => {
                    entry.blamed(provide_system(world, fields))?
                }
                Keyword::Extend => self.restored.push((world.require(&fields[0])?, entry)),
                Keyword::Object | Keyword::Class => {
                    let (object, fresh) = entry.blamed(provide(world, entry))?;
                    match fresh {
                        true => unset_inherited_variables(&object, entry)?,
                        false => reused.push((object.clone(), entry)),
                    }
                    self.restored.push((object, entry));
                }
                _ => {}
            }
        }
        reused.iter().for_each(|(object, entry)| reset(object, entry));
        Ok(())
    }

    fn apply_round(&self, now: Round) -> Res {
        self.each(|object, entry| {
            let mut due = entry.body.iter().filter(|statement| round(statement) == Some(now));
            let (is_extension, mut methods) = (entry.is(Keyword::Extend), None);
            due.try_for_each(|statement| match statement.keyword {
                Keyword::Array if is_extension && statement.fields[0].is(format::COUNTERS) => {
                    advance_counters(object, statement.fields)
                }
                _ => deferred::apply(object, statement, &mut methods),
            })
        })
    }

    /// Makes the aliases and imports, each after the one that it leads to.
    fn link(&self, entries: &[Entry]) -> Res {
        let imports = entries.iter().filter(|entry| entry.is(Keyword::NsfImport));
        let mut links: Vec<_> = imports.map(|entry| (None, entry, &entry.heading)).collect();
        for (object, entry) in &self.restored {
            let due = entry.body.iter().filter(|statement| round(statement) == Some(Round::Links));
            links.extend(due.map(|statement| (Some(object), *entry, statement)));
        }
        let mut places = FxHashMap::default();
        for (place, (holder, entry, Statement { side, fields, .. })) in links.iter().enumerate() {
            let table = entry.blamed(holder.map(|one| one.require_table(*side)).transpose())?;
            places.insert(
                table.map_or(fields[0].clone(), |one| one.qualify(fields[0].bytes())),
                place,
            );
        }
        let targets = links.iter().map(|(.., link)| places.get(link.fields.last()?).copied());
        let depths = aliases::depths(&targets.collect::<Vec<_>>());
        let mut order: Vec<_> = depths.into_iter().zip(links).collect();
        sort::by_number(&mut order, |(depth, _)| depth.map_or(-1, |depth| depth as i64));
        order.into_iter().try_for_each(|(_, (holder, entry, link))| {
            let outcome = match holder {
                Some(holder) => apply(holder, link),
                None => typed::create_command(self.world, link),
            };
            entry.blamed(outcome)
        })
    }

    fn fill_objects(&self, entries: &[Entry]) -> Res {
        self.each(|object, entry| register(object, entry, Keyword::Mixin))?;
        self.each(|object, entry| match entry.heading.fields {
            [_, class] if object.class().is_none_or(|present| present.name() != class) => {
                // A class may have become a meta-class, or ceased to be one, after it got instances.
                let class = class_named(self.world, class)?;
                object
                    .require_alive()
                    .and(class.require_alive())
                    .map(|()| object.set_class(Some(&class)))
            }
            _ => Ok(()),
        })?;
        self.apply_round(Round::Checkers)?;
        self.apply_round(Round::Contents)?;
        for entry in entries.iter().filter(|entry| entry.is(Keyword::NsfProc)) {
            entry.blamed(deferred::create_procedure(self.world, &entry.heading))?;
        }
        self.link(entries)?;
        self.apply_round(Round::Last)?;
        self.each(|object, entry| register(object, entry, Keyword::Filter))?;
        for (object, entry) in &self.restored {
            if !entry.is(Keyword::Extend)
                && is_typed(object)
                && !typed::comes_initialized_from(object, entry)
            {
                object.note(Progress::Emptied);
            }
        }
        let owners: ObjectSet =
            self.restored.iter().filter_map(|(object, _)| parameter_owner(object)).collect();
        owners.iter().for_each(|class| class.invalidate_parameters());
        Ok(())
    }
}

/// The first release described nsf's own objects where one of XOTcl 1.7 had them among its relations.
fn leave_out_library(world: &World, entries: &mut Vec<Entry>) {
    if entries.iter().any(|entry| entry.is(Keyword::NsfSystem)) {
        let library = typed_library(world);
        entries.retain(|entry| {
            !matches!(entry.heading.keyword, Keyword::Object | Keyword::Class)
                || !holder_of(world, entry.name()).is_some_and(|one| library.contains(&one))
        });
    }
}

fn read<'w>(world: &World, words: &'w Words) -> Res<Vec<Entry<'w>>> {
    let mut entries = words.entries(world.interp)?;
    let is_typed = |one: &Statement| one.keyword.since() == format::TYPED;
    if !nsf::is_loaded(world)
        && entries.iter().any(|one| is_typed(&one.heading) || one.body.iter().any(is_typed))
    {
        return Err(refusal(world.interp, "SERIALIZER VERSION", Obj::new("they need NX")));
    }
    leave_out_library(world, &mut entries);
    Ok(entries)
}

pub fn restore(world: &Rc<World>, format: &Obj, statements: &Obj, demands: Option<&Obj>) -> Res {
    let interp = world.interp;
    let is_served = |version: &u8| *version != format::TYPED || nsf::is_loaded(world);
    let Some(version) = format::version_of(format.bytes()).filter(is_served) else {
        let message = text!["format ", format, " needs a later XOTcl"];
        return Err(refusal(interp, "SERIALIZER VERSION", message));
    };
    let (words, renamed_words);
    words = Words::of(world, version, statements)?;
    let mut entries = read(world, &words)?;
    let demands = match (demands, version) {
        (Some(demands), format::DEMANDING) => Demands::parse(world, demands)?,
        (None, format::TYPED) => Demands::of_older_image(&entries, statements),
        (None, ..format::TYPED) => Demands::default(),
        _ => return Err(malformed(interp, text!["the arguments do not fit format ", format])),
    };
    let substitutes = demands.resolve_names(world)?;
    if !substitutes.is_empty() {
        renamed_words = Words::of(world, version, &with_substitutes(statements, &substitutes))?;
        entries = read(world, &renamed_words)?;
    }
    let preflight = Preflight::run(world, Existing::Reset, &entries, &demands.checkers)?;
    demands.accept(world, substitutes);
    preflight.obstacles().iter().for_each(|command| command.delete(interp));
    // The present superclasses could form a circle with the first of the new ones.
    for class in preflight.reset_classes.iter().filter(|class| !class.is_dead()) {
        class.set_superclasses(class.as_class().system.root.get().into_iter().collect());
    }
    drop(preflight);
    let mut restoration = Restoration { world, restored: Vec::new() };
    // In a file, each body would be looked for in the whole script.
    interp.under_empty_command(|| {
        restoration.provide_objects(&entries)?;
        restoration.fill_objects(&entries)
    })?;
    // One method of an earlier script, left in the cache, would keep all of that script's text.
    world.forget_chains();
    Ok(())
}

/// Checks the outline of a script in the commands of `::nsf`, which then follow.
pub fn prepare_for_commands(world: &Rc<World>, outline: &Obj, demands: &Obj) -> Res {
    let interp = world.interp;
    let (words, demands) =
        (Words::of(world, format::DEMANDING, outline)?, Demands::parse(world, demands)?);
    let entries = words.entries(interp)?;
    let substitutes = demands.resolve_names(world)?;
    let obstacles = Preflight::run(world, Existing::Replace, &entries, &[])?.obstacles();
    demands.accept(world, substitutes);
    // The destructor of one must not meet the successor of another.
    if obstacles.len() > 1 {
        obstacles.iter().for_each(|command| command.delete(interp));
    }
    Ok(())
}

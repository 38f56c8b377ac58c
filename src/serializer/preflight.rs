//! Finds out whether a script can be loaded whole, before it changes anything. It reasons by names
//! about the objects as they will be: those that the script describes, among those that stay.

use super::aliases::{fits_frame, is_exported};
use super::format::{Entry, Keyword, Statement, malformed, refusal};
use super::selection::outer_names;
use crate::dispatch::final_target;
use crate::lifecycle::{find_class, find_object, qualify};
use crate::model::{Flag, Life, Method, Object, OrderedMap, Side, World};
use crate::tcl::{Code, Command, Obj, Res, text};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// What a script does to an object that has the name of one of its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Existing {
    /// As statements do.
    Reset,
    /// As the commands of `::nsf` do, which also refuse more.
    Replace,
}

/// An object system, by the name of its root class.
struct SystemName {
    root: Obj,
    meta: Obj,
    replaces_commands: bool,
}

#[crate::model::constructor(new(world, existing, entries, described))]
pub struct Preflight<'e> {
    world: &'e World,
    existing: Existing,
    entries: &'e [Entry<'e>],
    described: FxHashMap<Obj, &'e Entry<'e>>,
    /// The classes that have been seen to.
    systems: FxHashMap<Obj, Rc<SystemName>>,
    /// What the script takes from the interpreter, with the entry that needs it.
    needed: Vec<(Obj, &'e Entry<'e>)>,
    /// The commands that must go before the script's objects come.
    removed: OrderedMap<Obj, (Command, &'e Entry<'e>)>,
    /// The classes that exist and will be reset.
    pub reset_classes: Vec<Rc<Object>>,
}

pub fn missing_class(world: &World, name: &Obj) -> Code {
    refusal(world.interp, "LOOKUP CLASS", text!["there is no class ", name])
}

pub fn impossible_superclasses(world: &World, class: &Obj) -> Code {
    malformed(world.interp, text!["impossible superclasses of ", class])
}

/// The object that has the name itself, not through an import.
pub fn holder_of(world: &World, name: &Obj) -> Option<Rc<Object>> {
    let object = world.interp.find_command(&qualify(world, name))?.handler::<Object>()?;
    (!object.is(Flag::Nameless) && object.life() < Life::Freeing).then_some(object)
}

fn system_of(object: &Object) -> Option<Rc<SystemName>> {
    let system = object.class_data().map(|data| data.system.clone()).or_else(|| object.system())?;
    let [root, meta] = [system.root.get()?, system.meta.get()?].map(|one| one.name().clone());
    let replaces_commands = system.language.rules.naming.replaces_commands;
    Some(Rc::new(SystemName { root, meta, replaces_commands }))
}

impl<'e> Preflight<'e> {
    pub fn run(
        world: &'e World,
        existing: Existing,
        entries: &'e [Entry<'e>],
        checkers: &[Obj],
    ) -> Res<Preflight<'e>> {
        let objects = entries.iter().filter(|entry| {
            matches!(entry.heading.keyword, Keyword::Object | Keyword::Class | Keyword::Extend)
        });
        let mut described = FxHashMap::default();
        described.reserve(entries.len());
        described.extend(objects.map(|entry| (qualify(world, entry.name()), entry)));
        let mut this = Preflight::new(world, existing, entries, described);
        for step in [Preflight::heading, Preflight::references] {
            entries.iter().try_for_each(|entry| entry.blamed(step(&mut this, entry)))?;
        }
        this.require_removable()?;
        this.require_sound_relations()?;
        this.require_filter_methods()?;
        this.require_checkers(checkers)?;
        Ok(this)
    }

    /// The commands that are in the way. Each takes what is within it along.
    pub fn obstacles(&self) -> Vec<Command> {
        // A proc is left to be replaced where that is allowed, which hands its imports on.
        let is_obstacle = |(command, entry): &&(Command, &Entry)| {
            !(self.lies_in_removed(&command.full_name())
                || command.is_untraced_proc() && self.replaces_commands(entry))
        };
        self.removed.values().filter(is_obstacle).map(|(command, _)| command.clone()).collect()
    }

    fn replaces_commands(&self, entry: &Entry) -> bool {
        let system = self.systems.get(&self.absolute(&entry.heading.fields[1]));
        system.is_some_and(|system| system.replaces_commands)
    }

    fn refuse<T>(&self, kind: &str, reason: Obj) -> Res<T> {
        Err(refusal(self.world.interp, kind, reason))
    }

    fn taken<T>(&self, name: &Obj) -> Res<T> {
        self.refuse("NAME", text!["the name ", name, " is taken"])
    }

    /// The name under which an object is, or will be.
    fn absolute(&self, name: &Obj) -> Obj {
        let qualified = qualify(self.world, name);
        if self.described.contains_key(&qualified) || self.systems.contains_key(&qualified) {
            return qualified;
        }
        find_object(self.world, name).map_or(qualified, |object| object.name().clone())
    }

    /// A class that must be there by now.
    fn earlier_class(&mut self, name: &Obj, user: &'e Entry<'e>) -> Res<Rc<SystemName>> {
        let world = self.world;
        if let Some(system) = self.systems.get(&qualify(world, name)) {
            return Ok(system.clone());
        }
        let loader = world.systems.borrow().first().and_then(|system| system.meta.get());
        let found = loader.map(|meta| find_class(&meta, name, &mut None)).transpose()?.flatten();
        let found = found.and_then(|class| Some((system_of(&class)?, class)));
        let (system, class) = found.ok_or_else(|| missing_class(world, name))?;
        self.systems.insert(class.name().clone(), system.clone());
        self.needed.push((class.name().clone(), user));
        Ok(system)
    }

    fn remove(&mut self, command: Command, entry: &'e Entry<'e>) {
        self.removed.entry(command.full_name()).or_insert((command, entry));
    }

    fn lies_in_removed(&self, name: &Obj) -> bool {
        // A namespace that merely has an object's name outlives that.
        let is_emptied = |outer: Obj| {
            self.removed.contains_key(&outer)
                && holder_of(self.world, &outer).is_some_and(|one| one.table(Side::Own).is_some())
        };
        !self.removed.is_empty() && outer_names(name).any(is_emptied)
    }

    fn is_removed(&self, name: &Obj) -> bool {
        self.removed.contains_key(name) || self.lies_in_removed(name)
    }

    fn heading(&mut self, entry: &'e Entry<'e>) -> Res {
        let (world, &Statement { keyword, fields, .. }) = (self.world, &entry.heading);
        match keyword {
            Keyword::System | Keyword::NsfSystem => self.system(entry),
            Keyword::Object | Keyword::Class => self.object(entry),
            Keyword::Extend => {
                let object = world.require(&fields[0])?;
                if !object.is_class() && entry.body.iter().any(Statement::needs_class) {
                    return Err(missing_class(world, &fields[0]));
                }
                self.needed.push((object.name().clone(), entry));
                Ok(())
            }
            _ if holder_of(world, &fields[0]).is_some() => self.taken(&fields[0]),
            _ => Ok(()),
        }
    }

    fn system(&mut self, entry: &Entry) -> Res {
        let world = self.world;
        let [root, meta] = [0, 1].map(|place| qualify(world, &entry.heading.fields[place]));
        let present = holder_of(world, &root).and_then(|class| system_of(&class));
        let present = present.filter(|system| system.root == root && system.meta == meta);
        let is_taken = |name: &&Obj| present.is_none() && world.interp.find_command(name).is_some();
        if let Some(name) = [&root, &meta].into_iter().find(is_taken) {
            return self.taken(name);
        }
        let replaces_commands = entry.is(Keyword::System);
        let system = present.unwrap_or(Rc::new(SystemName { root, meta, replaces_commands }));
        self.systems
            .extend([&system.root, &system.meta].map(|name| (name.clone(), system.clone())));
        Ok(())
    }

    fn object(&mut self, entry: &'e Entry<'e>) -> Res {
        let (world, fields) = (self.world, entry.heading.fields);
        let (name, is_class) = (qualify(world, &fields[0]), entry.is(Keyword::Class));
        let superclasses = entry.superclasses();
        let system = self.earlier_class(superclasses.first().unwrap_or(&fields[1]), entry)?;
        for other in superclasses.iter().skip(1) {
            self.require_system(other, &system, entry)?;
        }
        if is_class {
            self.systems.insert(name.clone(), system.clone());
        }
        let Some(resident) = world.interp.find_command(&name) else { return Ok(()) };
        let Some(old) = holder_of(world, &name) else {
            self.remove(resident, entry);
            return Ok(());
        };
        let is_alike = old.is_class() == is_class
            && system_of(&old).is_some_and(|other| other.root == system.root);
        match (old.is(Flag::Root), is_alike, self.existing) {
            (true, false, _) => return self.taken(&name),
            (true, true, Existing::Replace) => {}
            (_, true, Existing::Reset) => {
                for child in old.children() {
                    if let Some(command) =
                        child.command().filter(|_| !self.described.contains_key(child.name()))
                    {
                        self.remove(command, entry);
                    }
                }
                self.reset_classes.extend(Some(old).filter(|old| is_class && !old.is(Flag::Root)));
            }
            _ => self.remove(resident, entry),
        }
        Ok(())
    }

    fn require_system(&mut self, class: &Obj, system: &SystemName, user: &'e Entry<'e>) -> Res {
        match self.earlier_class(class, user)?.root == system.root {
            true => Ok(()),
            false => self.refuse("RELATION", text![class, " is of another object system"]),
        }
    }

    /// What may come later in the script. By now, all of its classes have been seen.
    fn references(&mut self, entry: &'e Entry<'e>) -> Res {
        let (world, fields) = (self.world, entry.heading.fields);
        if entry.is(Keyword::Class) {
            let system = self.earlier_class(&fields[0], entry)?;
            self.require_system(&fields[1], &system, entry)?;
        }
        for Statement { keyword, fields, .. } in &entry.body {
            match keyword {
                Keyword::Mixin => drop(self.earlier_class(&fields[0], entry)?),
                Keyword::Synonym | Keyword::Import if self.existing == Existing::Replace => {
                    let target = &fields[fields.len() - 1];
                    let fits = |command: &Command| match keyword {
                        Keyword::Import => is_exported(world.interp, command),
                        _ => final_target(command.clone())
                            .is_some_and(|one| fits_frame(&one, fields[1].bytes())),
                    };
                    let Some(command) = world.interp.find_command(target).filter(fits) else {
                        return self
                            .refuse("LOOKUP COMMAND", text!["can't use the command ", target]);
                    };
                    self.needed.push((command.full_name(), entry));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Checks that what is in the way may go, and takes nothing along that the script needs.
    fn require_removable(&self) -> Res {
        for (command, entry) in self.removed.values() {
            let name = command.full_name();
            let parent = outer_names(&name).next().and_then(|outer| holder_of(self.world, &outer));
            let is_described = |parent: Rc<Object>| self.description(parent.name()).is_some();
            let is_emptied = self.existing == Existing::Reset && parent.is_some_and(is_described);
            let may_go = !Method::behind(command).is_some_and(|method| method.fixed.get())
                && (Object::behind(command.clone()).is_some() || self.replaces_commands(entry));
            if !may_go && !is_emptied && !self.lies_in_removed(&name) {
                return entry.blamed(self.taken(&name));
            }
        }
        match self.needed.iter().find(|(name, _)| self.is_removed(name)) {
            Some((name, user)) => {
                let reason = text![name, " is needed, but would go with what the script replaces"];
                user.blamed(self.refuse("NAME", reason))
            }
            None => Ok(()),
        }
    }

    /// The entry that tells all about an object.
    fn description(&self, name: &Obj) -> Option<&'e Entry<'e>> {
        self.described.get(name).copied().filter(|entry| !entry.is(Keyword::Extend))
    }

    /// The related classes of an object that the script leaves as it is.
    fn surviving(&self, name: &Obj, related: impl Fn(&Object) -> Vec<Rc<Object>>) -> Vec<Obj> {
        let classes = holder_of(self.world, name).map(|one| related(&one)).unwrap_or_default();
        classes.iter().map(|one| one.name().clone()).filter(|name| !self.is_removed(name)).collect()
    }

    fn superclasses(&self, class: &Obj) -> Vec<Obj> {
        let present = |one: &Object| if one.is_class() { one.superclasses() } else { Vec::new() };
        let mut listed = match self.description(class) {
            Some(entry) => entry.superclasses().iter().map(|one| self.absolute(one)).collect(),
            None => self.surviving(class, present),
        };
        let root = self.systems.get(class).map(|system| system.root.clone());
        listed.extend(root.filter(|root| listed.is_empty() && root != class));
        listed
    }

    fn class(&self, object: &Obj) -> Vec<Obj> {
        match self.description(object) {
            Some(entry) => vec![self.absolute(&entry.heading.fields[1])],
            None => self.surviving(object, |one| one.class().into_iter().collect()),
        }
    }

    fn mixins(&self, object: &Obj, side: Side) -> Vec<Obj> {
        let statements =
            self.described.get(object).into_iter().flat_map(|one| one.all(Keyword::Mixin));
        let listed = statements.filter(|one| one.side == side);
        let listed: Vec<_> = listed.map(|one| self.absolute(&one.fields[0])).collect();
        if !listed.is_empty() || self.description(object).is_some() {
            return listed;
        }
        self.surviving(object, |one| {
            one.mixin_list(side).into_iter().map(|one| one.class).collect()
        })
    }

    /// Whether one of these classes, or one of their ancestors, is wanted.
    fn reaches(&self, mut pending: Vec<Obj>, is_wanted: impl Fn(&Obj) -> bool) -> bool {
        let mut seen = FxHashSet::default();
        while let Some(class) = pending.pop() {
            if is_wanted(&class) {
                return true;
            }
            if seen.insert(class.clone()) {
                pending.extend(self.superclasses(&class));
            }
        }
        false
    }

    /// The classes from outside may have other ancestors than where the script was written.
    fn require_sound_relations(&self) -> Res {
        if self.existing == Existing::Reset && self.reset_classes.is_empty() {
            return Ok(());
        }
        let needed: FxHashSet<_> = self.needed.iter().map(|(name, _)| name).collect();
        let check = |name: &Obj, entry: &Entry| {
            let is_class = entry.is(Keyword::Class);
            let superclasses = if is_class { self.superclasses(name) } else { Vec::new() };
            let is_misplaced = |(place, class): (usize, &Obj)| match self.existing {
                Existing::Reset => {
                    needed.contains(class) && self.reaches(vec![class.clone()], |one| one == name)
                }
                Existing::Replace => {
                    let earlier = &superclasses[..place];
                    place > 0 && self.reaches(vec![class.clone()], |one| earlier.contains(one))
                }
            };
            if superclasses.iter().enumerate().any(is_misplaced) {
                return Err(impossible_superclasses(self.world, name));
            }
            if self.existing == Existing::Reset {
                return Ok(());
            }
            let class = self.absolute(&entry.heading.fields[1]);
            let Some(system) = self.systems.get(&class) else { return Ok(()) };
            if self.reaches(vec![class.clone()], |one| *one == system.meta) == is_class {
                return Ok(());
            }
            let kind = if is_class { " is no meta-class" } else { " is a meta-class" };
            self.refuse("RELATION", text![class, kind])
        };
        self.entries.iter().try_for_each(|entry| {
            let name = qualify(self.world, entry.name());
            self.description(&name).map_or(Ok(()), |entry| entry.blamed(check(&name, entry)))
        })
    }

    /// A filter's method must be where [`Object::resolve_filter`] looks for it.
    fn require_filter_methods(&self) -> Res {
        let (world, mut defined) = (self.world, FxHashSet::default());
        let filters = self.entries.iter().flat_map(|entry| {
            entry.all(Keyword::Filter).map(move |filter| (entry, filter.side, &filter.fields[0]))
        });
        let filters: Vec<_> = filters.collect();
        let wanted: FxHashSet<_> = filters.iter().map(|(.., name)| name.bytes()).collect();
        for entry in self.entries.iter().filter(|_| !wanted.is_empty()) {
            let holder = || qualify(world, entry.name());
            let methods = entry.body.iter().filter(|one| one.keyword.is_method());
            let methods = methods.filter(|one| wanted.contains(one.name()));
            defined.extend(methods.map(|one| (holder(), one.side == Side::Own, one.name())));
        }
        for (entry, side, name) in filters {
            let has_method = |holder: &Obj, side: Side| {
                let stays = || {
                    let is_kept = |one: &Rc<Object>| {
                        self.description(holder).is_none()
                            || self.existing == Existing::Replace && one.is(Flag::Root)
                    };
                    let holder = holder_of(world, holder).filter(is_kept);
                    holder.is_some_and(|one| one.method(side, name.bytes()).is_some())
                };
                let is_command = || {
                    let whole = text![holder, "::", name];
                    self.entries.iter().any(|entry| *entry.name() == whole)
                };
                defined.contains(&(holder.clone(), side == Side::Own, name.bytes()))
                    || stays()
                    || side == Side::Own && is_command()
            };
            let object = qualify(world, entry.name());
            let (classes, mut sources) = match side {
                Side::Own => (self.class(&object), self.mixins(&object, side)),
                Side::Instances => (vec![object.clone()], Vec::new()),
            };
            for class in classes {
                sources.extend([self.class(&class), self.mixins(&class, Side::Instances)].concat());
                sources.push(class);
            }
            let is_own = side == Side::Own && has_method(&object, side);
            if !is_own && !self.reaches(sources, |class| has_method(class, Side::Instances)) {
                let reason = text!["there is no method for the filter ", name];
                return entry.blamed(self.refuse("LOOKUP METHOD", reason));
            }
        }
        Ok(())
    }

    fn require_checkers(&self, words: &[Obj]) -> Res {
        let exists = self.world.fallback_language.rules.checkers.exists;
        match words.iter().find(|word| !exists(self.world, word.bytes())) {
            Some(word) => self.refuse("LOOKUP METHOD", text!["there is no checker type=", word]),
            None => Ok(()),
        }
    }
}

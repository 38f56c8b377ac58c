//! All that the interpreter's bodies may do, and who may come to run a method.

use super::effects::{Effects, Observer};
use super::names::{Names, is_name_part};
use super::script::{Certainty, Known, Script, is_among};
use crate::dispatch::variables;
use crate::inspect::members::{methods, properties};
use crate::inspect::recipient::Recipient;
use crate::model::{Body, Flag, Forward, Method, Object, OrderedMap, Side, World, preorder};
use crate::query::{Holder, unique_by};
use crate::tcl::{Namespace, Obj, Proc, tail_of, text};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// A method of the program's that has a body.
pub struct Member {
    pub holder: Rc<Object>,
    pub side: Side,
    pub name: Obj,
    pub method: Rc<Method>,
    pub body: Obj,
}

type Key = (*const Object, bool);

fn key((holder, side): Holder) -> Key {
    (Rc::as_ptr(holder), side == Side::Own)
}

/// All who may be `self` in the methods of one holder.
pub struct Family {
    pub recipients: Vec<Recipient>,
    /// What those have their methods from.
    pub holders: Vec<(Rc<Object>, Side)>,
    /// Whether yet others may take it as their mixin.
    pub is_open: bool,
}

pub struct Program<'w> {
    pub world: &'w World,
    pub members: Vec<Member>,
    procs: Vec<(Namespace, Obj)>,
    effects: FxHashMap<Key, Effects>,
    /// What is done to objects that may be any.
    pub others: Effects,
    /// The classes that have a method, by its name.
    definers: FxHashMap<Obj, Vec<Rc<Object>>>,
    /// Those that have an alias of a method of that holder.
    borrowers: FxHashMap<Key, Vec<(Rc<Object>, Side)>>,
    families: RefCell<FxHashMap<Key, Rc<Family>>>,
    variables: RefCell<FxHashMap<Key, Rc<[Obj]>>>,
    /// How often each word occurs in all bodies.
    occurrences: OnceCell<FxHashMap<Box<[u8]>, u32>>,
}

/// Their procs know nothing of a program's objects.
const LIBRARIES: [&str; 7] =
    ["::tcl", "::tk", "::ttk", "::oo", "::xotcl", "::nx", "::nsf::classes"];

fn procs_in(world: &World) -> Vec<(Namespace, Obj)> {
    let (mut procs, mut pending) = (Vec::new(), vec![world.interp.global_namespace()]);
    let library = pending[0].vars().and_then(|vars| vars.find(&b"tcl_library"[..])?.value());
    let is_tcls = |procedure: &Proc| {
        let both =
            procedure.located(world.interp).zip(library.as_ref().filter(|it| !it.is_empty()));
        both.is_some_and(|(location, library)| {
            location.file.bytes().starts_with(text![library, "/"].bytes())
        })
    };
    while let Some(namespace) = pending.pop() {
        pending.extend(
            namespace.children().into_iter().filter(|one| !is_among(one.name(), &LIBRARIES)),
        );
        if !namespace.is_owned() {
            let bodies = namespace.commands().into_iter().filter_map(|command| Proc::of(&command));
            procs.extend(
                bodies
                    .filter(|it| !is_tcls(it))
                    .map(|procedure| (namespace.clone(), procedure.body())),
            );
        }
    }
    procs
}

/// The first part of a namespace's name.
fn outermost(namespace: &Namespace) -> Obj {
    Obj::new(namespace.name().split(|&byte| byte == b':').nth(2).unwrap_or_default())
}

/// Whether the class or one that descends from it is among the names.
fn is_named(names: &Names, class: &Rc<Object>) -> bool {
    class.descendants().iter().any(|one| names.has(tail_of(one.name().bytes())))
}

fn has_word(text: &[u8], word: &[u8]) -> bool {
    text.split(|byte| !is_name_part(byte)).any(|own| own == word)
}

impl<'w> Program<'w> {
    pub fn read(world: &'w World) -> Program<'w> {
        let mut program = Program {
            world,
            members: Vec::new(),
            procs: procs_in(world),
            effects: FxHashMap::default(),
            others: Effects::default(),
            definers: FxHashMap::default(),
            borrowers: FxHashMap::default(),
            families: RefCell::default(),
            variables: RefCell::default(),
            occurrences: OnceCell::new(),
        };
        for object in world.all_objects().iter().filter(|object| !object.delegation().is_ensemble) {
            object.sides().for_each(|side| program.collect((object, side)));
        }
        program.observe();
        program
    }

    fn collect(&mut self, (holder, side): Holder) {
        if side == Side::Instances {
            let required =
                variables::peek(holder, "requiredMethods").and_then(|list| list.try_elements());
            for name in required.iter().flatten().filter_map(Obj::first_element) {
                self.effects.entry(key((holder, side))).or_default().methods.insert(name.bytes());
            }
            for (name, _) in holder.methods(side) {
                self.definers.entry(name).or_default().push(holder.clone());
            }
        }
        for (name, method) in methods((holder, side)).into_iter().filter(|(_, one)| !one.is_stock())
        {
            let sets_any = |forward: &Rc<Forward>| {
                forward.objscope || forward.template.iter().any(|word| word.is("set"))
            };
            if method.forward().is_some_and(sets_any) && !holder.is(Flag::Root) {
                self.effects.entry(key((holder, side))).or_default().variables.compute_any();
            }
            let lender = method.target().and_then(|target| Method::behind(&target)?.holder());
            if let Some(lender) = lender.filter(|_| matches!(method.body, Body::Alias(_))) {
                for lent in lender.sides() {
                    self.borrowers
                        .entry(key((&lender, lent)))
                        .or_default()
                        .push((holder.clone(), side));
                }
            }
            if let Some(body) = method.with_procedure(Proc::body) {
                self.members.push(Member { holder: holder.clone(), side, name, method, body });
            }
        }
    }

    /// What a command's name means in that namespace.
    pub fn known(&self, home: &Namespace, name: &[u8]) -> Known {
        let Some(command) = self.world.interp.find_command_from(&Obj::new(name), home) else {
            return Known::Nothing;
        };
        let is_tcls = || {
            let origin = command.clone().origin();
            !origin.is_proc() && origin.namespace().is_some_and(|namespace| namespace.is_global())
        };
        match Object::behind(command.clone()).map_or_else(is_tcls, |object| object.is_class()) {
            true => Known::TclOrClass,
            false => Known::Other,
        }
    }

    pub fn script_of<'m>(&self, member: &'m Member) -> Script<'m> {
        let home = member.home();
        Script::read(member.body.bytes(), &|name| self.known(&home, name), Certainty::Sure)
    }

    fn observe(&mut self) {
        let (mut effects, mut others) = (std::mem::take(&mut self.effects), Effects::default());
        // What a method of a root class computes concerns only those that call it.
        let mut of_roots = OrderedMap::default();
        for member in &self.members {
            let (home, mut own) = (member.home(), Effects::default());
            let passes_locals = |name: &[u8]| {
                let command = self.world.interp.find_command_from(&Obj::new(name), &home);
                let links = |body: &[u8]| has_word(body, b"upvar") || has_word(body, b"uplevel");
                command.is_some_and(|command| match Proc::of(&command.clone().origin()) {
                    Some(procedure) => procedure.with_body(links),
                    None => is_among(tail_of(name), &["eval", "source", "upvar", "dict"]),
                })
            };
            Observer::new(&mut own, &mut others).observe(&self.script_of(member), &passes_locals);
            let is_root = member.holder.is(Flag::Root);
            if is_root {
                of_roots.insert(
                    &member.name,
                    [own.variables.computes_any(), own.methods.computes_any()],
                );
            }
            let all = effects.entry(key((&member.holder, member.side))).or_default();
            all.take_in(own, !is_root);
        }
        for (name, computes) in of_roots {
            for all in effects.values_mut().filter(|all| all.messages.has(name.bytes())) {
                let names = [&mut all.variables, &mut all.methods].into_iter().zip(computes);
                names.filter(|(_, computes)| *computes).for_each(|(names, _)| names.compute_any());
            }
        }
        // Other packages have objects of their own kinds, and compute the names of those.
        let objects = self.world.all_objects();
        let homes: FxHashSet<_> = objects.iter().map(|object| outermost(&object.home())).collect();
        for (namespace, body) in &self.procs {
            let (script, mut found) = (
                Script::read(body.bytes(), &|_| Known::Nothing, Certainty::Unknown),
                Effects::default(),
            );
            Observer::new(&mut Effects::default(), &mut found).observe(&script, &|_| false);
            let home = outermost(namespace);
            others.take_in(found, home.is_empty() || home.is("nsf") || homes.contains(&home));
        }
        for class in effects.values().flat_map(|all| all.classes.iter()) {
            others.classes.insert(class);
        }
        if effects.values().any(|all| all.classes.computes_any()) {
            others.classes.compute_any();
        }
        (self.effects, self.others) = (effects, others);
    }

    pub fn effects_of<'p>(
        &'p self,
        holders: &'p [(Rc<Object>, Side)],
    ) -> impl Iterator<Item = &'p Effects> {
        holders.iter().filter_map(|(holder, side)| self.effects.get(&key((holder, *side))))
    }

    /// Whether one of the family's own bodies names it as a mixin that the family does not have yet.
    fn is_added(&self, family: &Family, class: &Rc<Object>) -> bool {
        self.effects_of(&family.holders).any(|all| is_named(&all.classes, class))
            && !family.recipients[0].shape.order.contains(class)
    }

    /// Whether a body may make it a mixin, or it is evidently meant for one: a method of it has a
    /// `next` that leads nowhere.
    fn may_be_mixed_in(&self, class: &Rc<Object>) -> bool {
        let leads_nowhere = |(name, method): (Obj, Rc<Method>)| {
            method.with_body(|body| has_word(body, b"next")) == Some(true)
                && Recipient::of((class, Side::Instances)).links(name.bytes()).len() < 2
        };
        self.others.classes.computes_any()
            || class.is_a("::nx::Trait")
            || is_named(&self.others.classes, class)
            || class.methods(Side::Instances).into_iter().any(leads_nowhere)
    }

    fn recipients_of(&self, (holder, side): Holder) -> Vec<Recipient> {
        if side == Side::Own {
            return vec![Recipient::of((holder, side))];
        }
        let users = |class: &Object, side| class.as_class().users(side).list();
        let classes =
            preorder(holder, |one| [one.subclasses(), users(one, Side::Instances)].concat());
        let objects = classes.iter().flat_map(|class| {
            let mut instances = class.as_class().instances.list();
            instances
                .retain(|one| one.table(Side::Own).is_some() || one.mixins(Side::Own).is_some());
            [instances, users(class, Side::Own)].concat()
        });
        let objects: Vec<_> = objects.map(|object| Recipient::of((&object, Side::Own))).collect();
        classes.iter().map(|class| Recipient::of((class, Side::Instances))).chain(objects).collect()
    }

    pub fn family(&self, holder @ (object, side): Holder) -> Rc<Family> {
        if let Some(known) = self.families.borrow().get(&key(holder)) {
            return known.clone();
        }
        let borrowers = self.borrowers.get(&key(holder)).into_iter().flatten();
        let borrowers = unique_by(borrowers.map(|(one, side)| (one, *side)), |one| key(*one));
        let all = [holder].into_iter().chain(borrowers);
        let recipients: Vec<_> = all.flat_map(|holder| self.recipients_of(holder)).collect();
        let holders = unique_by(recipients.iter().flat_map(Recipient::holders), |one| key(*one));
        let holders = holders.into_iter().map(|(holder, side)| (holder.clone(), side)).collect();
        let is_open = side == Side::Instances && self.may_be_mixed_in(object);
        let family = Rc::new(Family { recipients, holders, is_open });
        self.families.borrow_mut().insert(key(holder), family.clone());
        family
    }

    /// The classes with such a method that an object of the family may come to have. `is_known` if the
    /// family has one too: then its own bodies must name the class.
    pub fn possible_mixins(&self, family: &Family, name: &Obj, is_known: bool) -> Vec<Recipient> {
        let is_possible = |class: &&Rc<Object>| match is_known {
            true => self.is_added(family, class),
            false => family.is_open || self.may_be_mixed_in(class),
        };
        let definers = self.definers.get(name).into_iter().flatten();
        definers.filter(is_possible).map(|class| Recipient::of((class, Side::Instances))).collect()
    }

    fn classes(&self) -> impl Iterator<Item = Rc<Object>> {
        let roots = self.world.systems().into_iter().filter_map(|system| system.root.get());
        roots.flat_map(|root| root.descendants())
    }

    /// Whether a class that the family adds to itself has such an option.
    pub fn may_bring_option(&self, family: &Family, name: &Obj) -> bool {
        let has_it = |class: &Rc<Object>| {
            class.method(Side::Instances, name.bytes()).is_some()
                || properties((class, Side::Instances)).iter().any(|one| one.option.name == *name)
        };
        self.classes().any(|class| has_it(&class) && self.is_added(family, &class))
    }

    /// The variables that a holder declares or sets for its objects, or that those have now.
    pub fn variables_of(&self, holder @ (object, side): Holder) -> Rc<[Obj]> {
        let work_out = || {
            let set =
                self.effects.get(&key(holder)).into_iter().flat_map(|all| all.variables.iter());
            let declared =
                properties(holder).into_iter().flat_map(|one| [one.name, one.option.name]);
            let accessed =
                object.methods(side).into_iter().filter_map(|(_, method)| match &method.body {
                    Body::Accessor(accessor) => Some(accessor.variable.clone()),
                    _ => None,
                });
            let defaults =
                object.var(&b"__defaults"[..]).map(|all| all.element_values()).unwrap_or_default();
            let owners = match side {
                Side::Own => vec![object.clone()],
                Side::Instances => object.as_class().instances.list(),
            };
            let present = owners
                .iter()
                .flat_map(|owner| variables::listed(owner))
                .filter(|(_, var)| var.is_set() || var.is_traced());
            let all = set.map(Obj::new).chain(declared).chain(accessed);
            let all = all
                .chain(defaults.into_iter().map(|(name, _)| name))
                .chain(present.map(|(name, _)| name));
            unique_by(all, Obj::clone).into()
        };
        self.variables.borrow_mut().entry(key(holder)).or_insert_with(work_out).clone()
    }

    /// Whether a class that an object of the family may come to have knows the variable.
    pub fn may_come_with_mixin(&self, family: &Family, name: &Obj) -> bool {
        self.classes().any(|class| {
            self.variables_of((&class, Side::Instances)).contains(name)
                && (family.is_open || self.may_be_mixed_in(&class))
        })
    }

    /// Whether the program spells out so many of the methods and variables of a holder's objects that
    /// it evidently does not rely on computed names.
    pub fn has_many_names(&self, holder: Holder) -> bool {
        const MANY: usize = 20;
        let recipient = Recipient::of(holder);
        let count = |one @ (holder, side): Holder| {
            holder.commands(side).len() + self.variables_of(one).len()
        };
        recipient.holders().filter(|(holder, _)| !holder.is(Flag::Root)).map(count).sum::<usize>()
            >= MANY
    }

    /// How often the rarest word of a name occurs in all bodies, outside comments.
    pub fn occurrences(&self, name: &[u8]) -> usize {
        let all = self.occurrences.get_or_init(|| {
            let mut all = FxHashMap::<Box<[u8]>, u32>::default();
            let bodies = self
                .members
                .iter()
                .filter(|one| !one.is_alias())
                .map(|one| &one.body)
                .chain(self.procs.iter().map(|one| &one.1));
            let lines = bodies.flat_map(|body| body.bytes().split(|&byte| byte == b'\n'));
            let code = lines.filter(|line| !line.trim_ascii_start().starts_with(b"#"));
            let words = code.flat_map(|line| line.split(|byte| !is_name_part(byte)));
            for word in words.filter(|word| !word.is_empty()) {
                match all.get_mut(word) {
                    Some(count) => *count += 1,
                    None => drop(all.insert(word.into(), 1)),
                }
            }
            all
        });
        let counts = name.split(|byte| !is_name_part(byte)).filter_map(|word| all.get(word));
        counts.min().map_or(0, |&count| count as usize)
    }
}

impl Member {
    /// Its body is another's, and is checked there.
    pub fn is_alias(&self) -> bool {
        matches!(self.method.body, Body::Alias(_))
    }

    pub fn home(&self) -> Namespace {
        let own = self.method.with_procedure(|procedure| procedure.home().clone());
        own.unwrap_or_else(|| self.holder.home())
    }
}

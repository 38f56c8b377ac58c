//! What a script asks of the interpreter beyond what its statements show: that generated names mean
//! the same objects, and that checkers exist.

use super::contents::methods_of;
use super::format::{Entry, dictionary, malformed};
use super::generated::{self, Origins};
use super::mapping::Mapping;
use super::selection::{in_dependency_order, outer_names, related_classes};
use crate::lifecycle::generate_name;
use crate::model::{Object, ObjectSet, Side, World};
use crate::tcl::{Code, Obj, Res, tail_of, text};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Demands {
    /// How many names `new` must pass over.
    generated: u64,
    /// The generated names that the script gives to objects, or puts objects under, with their origins.
    creates: Vec<[Obj; 2]>,
    /// The classes with generated names that it only refers to, with their origins and methods.
    uses: Vec<[Obj; 3]>,
    /// Whether an object may get another generated name. No caller knows those of a whole program.
    pub may_rename: bool,
    /// Of XOTcl 1.7, where a missing one would make a parameter's option part of its name.
    pub checkers: Vec<Obj>,
}

/// For some names of a script with their origins, the names that their objects get.
pub type Substitutes = Vec<([Obj; 2], Obj)>;

fn method_names(class: &Object) -> Obj {
    methods_of(class, Side::Instances).into_iter().map(|(name, _)| name).collect()
}

fn clash(world: &World, name: &Obj) -> Code {
    let why = ": that generated name belongs to another object here";
    world.interp.fail("SERIALIZER NAME", text!["can't restore ", name, why])
}

impl Demands {
    /// For a script with `generated` such names. A name that `mapping` changes is the caller's choice.
    pub fn of(world: &World, chosen: &ObjectSet, mapping: &Mapping, generated: u64) -> Demands {
        let mut demands = Demands { generated, ..Demands::default() };
        if generated == 0 {
            return demands;
        }
        let mut seen = FxHashSet::default();
        let mut is_new = |name: &Obj| mapping.name(name) == *name && seen.insert(name.clone());
        let origin = |name: &Obj| Origins::of(world).get(name);
        let is_generated = |name: &Obj| generated::number_in(name.bytes()).is_some();
        let is_chosen = |name: &Obj| world.find(name).is_some_and(|one| chosen.contains(&one));
        for object in in_dependency_order(chosen) {
            let name = object.transient_name();
            if generated::count_in(name.bytes()) > 0 {
                let mut path: Vec<_> = outer_names(&name).collect();
                path.reverse();
                // What is within a described object is replaced with that.
                let path = path.into_iter().chain([name.clone()]);
                let outermost = { path }.find(|one| is_generated(one) || is_chosen(one));
                if let Some(name) = outermost.filter(|name| is_generated(name) && is_new(name)) {
                    demands.creates.push([name.clone(), origin(&name)]);
                }
            }
            for class in related_classes(&object) {
                let name = class.name();
                if !chosen.contains(&class) && is_generated(name) && is_new(name) {
                    demands.uses.push([name.clone(), origin(name), method_names(&class)]);
                }
            }
        }
        demands
    }

    /// An image of format 3 does not tell where its names come from.
    pub fn of_older_image(entries: &[Entry], statements: &Obj) -> Demands {
        let is_generated = |name: &&Obj| {
            let rest = name.bytes().strip_prefix(b"::nsf::__#");
            rest.is_some_and(|rest| !rest.contains(&b':'))
        };
        let names = entries.iter().map(|entry| entry.name()).filter(is_generated);
        let creates: Vec<_> = names.map(|name| [name.clone(), Obj::new("")]).collect();
        let generated =
            if creates.is_empty() { 0 } else { generated::count_in(statements.bytes()) };
        Demands { generated, creates, may_rename: true, ..Demands::default() }
    }

    /// The number after a name tells whether the script's text has been given another name since.
    pub fn words(&self) -> Obj {
        let row = |row: &[Obj]| {
            let number = generated::number_in(row[0].bytes()).unwrap_or(0);
            [row, &[Obj::int(number as i64)]].concat()
        };
        let values = [
            ("generated", (self.generated > 0).then(|| Obj::int(self.generated as i64))),
            ("creates", Some(self.creates.iter().flat_map(|one| row(one)).collect())),
            ("uses", Some(self.uses.iter().flat_map(|one| row(one)).collect())),
            ("rename", (self.may_rename && !self.creates.is_empty()).then(|| Obj::int(1))),
            ("checkers", Some(Obj::list(&self.checkers))),
        ];
        dictionary(values.map(|(key, value)| (key, value.filter(|value| !value.is_empty()))))
    }

    pub fn parse(world: &World, dictionary: &Obj) -> Res<Demands> {
        fn rows<const N: usize>(list: &Obj) -> Option<Vec<[Obj; N]>> {
            let words = list.try_elements().filter(|words| words.len() % (N + 1) == 0)?;
            let is_unchanged = |row: &&[Obj]| {
                let number = generated::number_in(row[0].bytes());
                number.is_some() && number.map(|number| number as i64) == row[N].try_int()
            };
            let rows = words.chunks(N + 1).filter(is_unchanged);
            Some(rows.map(|row| std::array::from_fn(|place| row[place].clone())).collect())
        }
        let read = || {
            let mut demands = Demands::default();
            for pair in dictionary.try_elements()?.chunks(2) {
                let value = pair.get(1)?;
                match pair[0].bytes() {
                    b"generated" => demands.generated = u64::try_from(value.try_int()?).ok()?,
                    b"creates" => demands.creates = rows(value)?,
                    b"uses" => demands.uses = rows(value)?,
                    b"rename" => demands.may_rename = value.try_bool()?,
                    b"checkers" => demands.checkers = value.try_elements()?,
                    _ => return None,
                }
            }
            Some(demands)
        };
        read().ok_or_else(|| malformed(world.interp, Obj::new("malformed demands")))
    }

    /// Refuses a name that means another object here, or finds a substitute for it.
    pub fn resolve_names(&self, world: &World) -> Res<Substitutes> {
        let means_other = |name: &Obj, origin: &Obj| {
            world.find(name).filter(|_| Origins::of(world).get(name) != *origin)
        };
        // A program that makes its classes in every run gets the same names for them.
        for [name, origin, methods] in &self.uses {
            if means_other(name, origin).is_some_and(|one| method_names(&one) != *methods) {
                return Err(clash(world, name));
            }
        }
        let mut substitutes = Vec::new();
        for key @ [name, origin] in &self.creates {
            let origins = Origins::of(world);
            let earlier = origins.substitutes.borrow().get(key).cloned();
            let earlier = earlier.filter(|name| self.may_rename && origins.is_own(name));
            let substitute = match (earlier, means_other(name, origin)) {
                (Some(earlier), _) => earlier,
                (None, None) => continue,
                (None, Some(_)) if !self.may_rename => return Err(clash(world, name)),
                (None, Some(other)) => {
                    generated::pass_over(world, self.generated);
                    generate_name(world, other.home()).name
                }
            };
            substitutes.push((key.clone(), substitute));
        }
        Ok(substitutes)
    }

    /// To be called once the script has been accepted.
    pub fn accept(&self, world: &World, substitutes: Substitutes) {
        generated::pass_over(world, self.generated);
        if !self.creates.is_empty() {
            let (origins, moved) = (Origins::of(world), FxHashMap::from_iter(substitutes));
            origins
                .set(world, self.creates.iter().filter(|key| !moved.contains_key(*key)).cloned());
            origins.substitutes.borrow_mut().extend(moved);
        }
    }
}

/// The statements with the substitutes in the place of their names.
pub fn with_substitutes(statements: &Obj, substitutes: &Substitutes) -> Obj {
    let tail = |name: &Obj| Obj::new(tail_of(name.bytes()));
    let tails = substitutes.iter().map(|([old, _], new)| (tail(old), tail(new))).collect();
    generated::renamed(statements.bytes(), &tails)
}

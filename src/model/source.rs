//! Where a method, a class or a slot is in its file.
//!
//! A server's threads get their objects from a blueprint, which is in no file. So the interpreter that
//! writes it leaves what it knows with the process, where it costs a thread nothing.

use super::{Body, Method, Object, Phase, Side, World};
use crate::tcl::{Interp, Lines, Location, Obj, Proc, ProcessWide};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

/// A definition in a file.
#[derive(Clone)]
pub struct Source {
    pub file: Arc<[u8]>,
    /// That of the defining command.
    pub line: u32,
    /// Those of the body, if it is written out there.
    pub lines: Option<Lines>,
}

/// By the hash of a definition's names and body, so that one which a thread has changed finds nothing.
static OF_BLUEPRINT: ProcessWide<FxHashMap<u64, Source>> = ProcessWide::unused();

fn in_blueprint(key: impl FnOnce() -> u64) -> Option<Source> {
    let key = OF_BLUEPRINT.if_used(|_| Some(())).map(|()| key())?;
    OF_BLUEPRINT.if_used(|all| all.get(&key).cloned())
}

impl Source {
    fn at(location: &Location, lines: Option<Lines>) -> Source {
        Source { file: location.file.bytes().into(), line: location.line, lines }
    }
}

impl World {
    /// The place of a program's running command.
    pub fn place_of_definition(&self) -> Option<Rc<Location>> {
        (self.phase.get() == Phase::Running).then(|| Location::of_definition(self.interp, None))?
    }

    /// In a server, lets its other interpreters find the sources of all that this one has.
    pub fn share_sources(&self) {
        if self.interp.find_command(&Obj::new("::ns_ictl")).is_none() {
            return;
        }
        let mut sources = Vec::new();
        for object in self.all_objects().iter().filter(|one| !one.delegation().is_ensemble) {
            sources.extend(object.own_source().map(|source| (object.source_key(), source)));
            for side in object.sides() {
                for (name, method) in object.leaves(side) {
                    let key = || method.source_key((object, side), &name);
                    sources.extend(method.own_source(self.interp).map(|source| (key(), source)));
                }
            }
        }
        OF_BLUEPRINT.with(|all| all.extend(sources));
    }
}

impl Object {
    fn own_source(&self) -> Option<Source> {
        Some(Source::at(&*self.existing_extra()?.location.get()?, None))
    }

    fn source_key(&self) -> u64 {
        FxBuildHasher.hash_one(self.name().bytes())
    }

    /// That of a class or a slot.
    pub fn source(&self) -> Option<Source> {
        self.own_source().or_else(|| in_blueprint(|| self.source_key()))
    }
}

impl Method {
    /// Shows `look` the procedure that the method is or stands for.
    pub fn with_procedure<T>(&self, look: impl FnOnce(&Proc) -> T) -> Option<T> {
        if let Body::Scripted(scripted) = &self.body {
            return Some(look(&scripted.procedure));
        }
        let target = self.target()?;
        match Method::behind(&target).as_ref().and_then(|method| method.scripted()) {
            Some(scripted) => Some(look(&scripted.procedure)),
            None => Proc::of(&target).as_ref().map(look),
        }
    }

    pub fn with_body<T>(&self, look: impl FnOnce(&[u8]) -> T) -> Option<T> {
        self.with_procedure(|procedure| procedure.with_body(look))
    }

    fn own_source(&self, interp: Interp) -> Option<Source> {
        let of_body = |it: &Proc| Some(Source::at(&*it.located(interp)?, it.lines(interp)));
        self.with_procedure(of_body)
            .flatten()
            .or_else(|| Some(Source::at(&*self.location.get()?, None)))
    }

    fn source_key(&self, (holder, side): (&Object, Side), name: &Obj) -> u64 {
        let body = self.with_body(|body| FxBuildHasher.hash_one(body));
        FxBuildHasher.hash_one((holder.name().bytes(), side == Side::Own, name.bytes(), body))
    }

    /// For the method of that holder and name. An alias has that of its procedure.
    pub fn source(&self, holder: (&Object, Side), name: &Obj) -> Option<Source> {
        self.own_source(holder.0.world.interp)
            .or_else(|| in_blueprint(|| self.source_key(holder, name)))
    }
}

//! Where a method is in its file.

use super::{Body, Method, Object, Phase, Side, World};
use crate::tcl::{Interp, Lines, Location, Obj, Proc};
use std::rc::Rc;

/// The definition of a method in a file.
pub struct Source {
    pub file: Obj,
    /// That of the defining command.
    pub line: u32,
    /// Those of the body, if it is written out there.
    pub lines: Option<Lines>,
}

impl World {
    /// The place of a program's running command.
    pub fn place_of_definition(&self) -> Option<Rc<Location>> {
        (self.phase.get() == Phase::Running).then(|| Location::of_definition(self.interp, None))?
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

    /// For the method of that holder and name. An alias has that of its procedure.
    pub fn source(&self, interp: Interp, _: (&Object, Side), _: &Obj) -> Option<Source> {
        let of_body =
            |procedure: &Proc| Some((procedure.located(interp)?, procedure.lines(interp)));
        let (location, lines) = (self.with_procedure(of_body).flatten())
            .or_else(|| Some((self.location.get()?, None)))?;
        Some(Source { file: location.file.clone(), line: location.line, lines })
    }
}

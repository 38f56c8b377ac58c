//! Reads the statements of the Serializer's format, and carries out those about one object.

use super::format::{Entry, Keyword, Statement, is_among, malformed};
use super::typed::{self, QUALITIES};
use super::{definition, properties};
use crate::dispatch::variables;
use crate::lang::common::methods::conditions;
use crate::lang::xotcl::types;
use crate::model::{Object, Progress, Side};
use crate::tcl::sys::HAS_CONST_AND_ARRAY_DEFAULT;
use crate::tcl::{Interp, Obj, Res, split_element, split_name, text};
use std::rc::Rc;

impl Statement<'_> {
    /// Finds a damaged field before anything is changed.
    fn is_well_formed(&self, interp: Interp) -> bool {
        let fields = self.fields;
        match self.keyword {
            Keyword::Superclass | Keyword::Namespace | Keyword::Check | Keyword::Invar => {
                fields.iter().all(|field| field.try_elements().is_some())
            }
            Keyword::Array => fields[1].try_elements().is_some_and(|list| list.len() % 2 == 0),
            Keyword::Const | Keyword::ArrayDefault => {
                let name = fields[0].bytes();
                split_element(name).is_none() && split_name(name).is_none()
            }
            Keyword::Trace => fields[1].try_elements().is_some_and(|operations| {
                let is_known = |one| is_among(one, &["array", "read", "unset", "write"]);
                !operations.is_empty() && operations.iter().all(is_known)
            }),
            Keyword::Property | Keyword::Note => properties::is_known(self),
            keyword if keyword.is_method() => definition::is_well_formed(interp, self),
            Keyword::NsfSystem => fields[2].try_elements().is_some(),
            Keyword::NsfProc => {
                fields[0].is_absolute() && typed::is_sound_procedure(interp, fields) == Some(true)
            }
            Keyword::NsfImport => fields[0].is_absolute(),
            Keyword::Quality => is_among(&fields[0], &QUALITIES) && fields[1].try_bool().is_some(),
            _ => true,
        }
    }

    fn fits_under(&self, heading: Keyword) -> bool {
        match heading {
            Keyword::Object => !self.needs_class(),
            Keyword::Extend => self.keyword != Keyword::Superclass,
            _ => heading == Keyword::Class,
        }
    }
}

pub fn parse(interp: Interp, version: u8, mut words: &[Obj]) -> Res<Vec<Entry<'_>>> {
    let mut entries: Vec<Entry> = Vec::new();
    while let [word, rest @ ..] = words {
        let refuse = |what: &str| {
            let code = malformed(interp, text![what, " statement \"", word, "\""]);
            entries.last().map_or(code, |entry| entry.blame(code))
        };
        let known = Keyword::parse(word.bytes()).filter(|(keyword, ..)| keyword.since() <= version);
        let (keyword, side, count) = known.ok_or_else(|| refuse("unknown"))?;
        let (fields, rest) = rest.split_at_checked(count).ok_or_else(|| refuse("incomplete"))?;
        let statement = Statement::new(keyword, side, fields);
        if !statement.is_well_formed(interp) {
            return Err(refuse("malformed"));
        }
        let fits = |entry: &Entry| statement.fits_under(entry.heading.keyword);
        if !keyword.is_heading() && !entries.last().is_some_and(fits) {
            return Err(refuse("misplaced"));
        }
        match entries.last_mut() {
            Some(entry) if !keyword.is_heading() => entry.body.push(statement),
            _ => entries.push(Entry::new(statement, interp, version)),
        }
        words = rest;
    }
    Ok(entries)
}

fn set_up_namespace(object: &Rc<Object>, exports: &Obj, path: &Obj) -> Res {
    let (interp, table) = (object.world.interp, object.require_table(Side::Own)?);
    let has_any = table.has_exports_or_path();
    if has_any || !exports.is_empty() {
        let command = ["::tcl::namespace::export", "-clear"];
        interp.invoke_in(&table, &Obj::command(&command, &exports.elements(interp)?))?;
    }
    if has_any || !path.is_empty() {
        path.elements(interp)?
            .iter()
            .try_for_each(|name| interp.require_namespace(name).map(drop))?;
        interp.invoke_in(&table, &[Obj::new("::tcl::namespace::path"), path.clone()])?;
    }
    Ok(())
}

/// Carries out a statement that is neither a heading nor about a relation.
pub fn apply(object: &Rc<Object>, statement: &Statement) -> Res {
    let (interp, &Statement { keyword, side, fields, .. }) = (object.world.interp, statement);
    object.require_alive()?;
    if statement.needs_class() && !object.is_class() {
        return Err(malformed(interp, text![object.name(), " is not a class"]));
    }
    let in_view = |command: &[&str]| variables::invoke(object, command, fields).map(drop);
    match keyword {
        Keyword::Const if HAS_CONST_AND_ARRAY_DEFAULT => in_view(&["::const"])?,
        Keyword::ArrayDefault if HAS_CONST_AND_ARRAY_DEFAULT => {
            in_view(&["::tcl::array::default", "set"])?
        }
        Keyword::ArrayDefault => {}
        Keyword::Uninitialized => object.note(Progress::Emptied),
        Keyword::Set | Keyword::Const => drop(variables::set(object, &fields[0], &fields[1])?),
        Keyword::Array => in_view(&["::tcl::array::set"])?,
        Keyword::Trace => {
            types::add_trace(object, &fields[0], &[fields[1].clone(), fields[2].clone()])?
        }
        Keyword::Namespace => set_up_namespace(object, &fields[0], &fields[1])?,
        Keyword::ParameterClass => object.as_class().parameter_class.set(Some(fields[0].clone())),
        Keyword::Invar => object.facet(side).invariants.set(conditions(object, fields.first())?),
        Keyword::Check => object.set_named_checks(&fields[0])?,
        Keyword::Property | Keyword::Note => properties::apply(object, statement)?,
        Keyword::Quality => {
            typed::set_quality(object, &fields[0], fields[1].try_bool() == Some(true))
        }
        _ => definition::apply(object, statement)?,
    }
    Ok(())
}

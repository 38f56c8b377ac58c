//! Reads the statements of the Serializer's format, and carries out those about one object.

use super::aliases::import;
use super::format::{Entry, Keyword, Statement, TYPED, is_among, malformed};
use crate::dispatch::{Definition, alias_body, compile_with, variables};
use crate::lang::xotcl::methods::{accessor, conditions};
use crate::lang::xotcl::notation::{self, Context, compile};
use crate::lang::xotcl::types;
use crate::model::{Alias, Body, Check, Conditions, Forward, Method, Object, Progress, Side};
use crate::params::{LateSignature, Signature};
use crate::tcl::sys::HAS_CONST_AND_ARRAY_DEFAULT;
use crate::tcl::{Interp, Obj, Proc, Res, SharedElements, split_element, split_name, text};
use std::rc::Rc;

pub fn are_formals(list: &Obj) -> bool {
    let is_formal =
        |one: &Obj| one.try_elements().is_some_and(|words| matches!(words.len(), 1 | 2));
    list.try_elements().is_some_and(|formals| formals.iter().all(is_formal))
}

/// Puts off reading a list that [`are_parameters`] has accepted, if it has flags and no checker that
/// is defined later could change its meaning: only flags have a colon.
fn late_signature(interp: Interp, list: &Obj) -> Option<Rc<LateSignature>> {
    (!Signature::is_surely_plain(list)).then_some(())?;
    let entries = list.disposable().try_elements()?;
    let specs = entries.iter().map(Obj::first_element).collect::<Option<Vec<_>>>()?;
    let is_flag = |spec: &Obj| spec.bytes().starts_with(b"-");
    let is_settled = |spec: &Obj| is_flag(spec) || !spec.bytes().contains(&b':');
    let list = list.clone();
    (specs.iter().any(is_flag) && specs.iter().all(is_settled)).then(|| {
        LateSignature::new(false, move || {
            notation::signature_alone(interp, &list.disposable()).expect("it has been accepted")
        })
    })
}

fn are_parameters(interp: Interp, list: &Obj) -> bool {
    if Signature::is_surely_plain(list) {
        return are_formals(list);
    }
    // Which words will name checkers is not known yet.
    let parses = |any| notation::signature(interp, list, Context::Method, &|_| any).is_ok();
    list.try_elements().is_some() && (parses(false) || parses(true))
}

impl Statement<'_> {
    /// Finds a damaged field before anything is changed.
    fn is_well_formed(&self, interp: Interp) -> bool {
        let fields = self.fields;
        let are_lists = |fields: &[Obj]| fields.iter().all(|field| field.try_elements().is_some());
        if self.keyword.is_method() && split_name(fields[0].bytes()).is_some() {
            return false;
        }
        match self.keyword {
            Keyword::Superclass | Keyword::Namespace | Keyword::Check | Keyword::Invar => {
                are_lists(fields)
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
            Keyword::Proc => {
                are_lists(&fields[3..]) && are_parameters(interp, &fields[1].disposable())
            }
            Keyword::TclProc => are_formals(&fields[1]),
            Keyword::Forward => forward(interp, &fields[1], &fields[2]).is_ok(),
            Keyword::Property | Keyword::Note => super::properties::is_known(self),
            keyword if keyword.since() == TYPED => super::typed::is_well_formed(interp, self),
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

pub fn parse(interp: Interp, version: u8, list: &SharedElements) -> Res<Vec<Entry<'_>>> {
    let (mut words, is_approved) = (&list.elements[..], list.is_approved(version));
    let mut entries: Vec<Entry> = Vec::new();
    while let [word, rest @ ..] = words {
        let refuse = |what: &str| {
            let code = malformed(interp, text![what, " statement \"", word, "\""]);
            entries.last().map_or(code, |entry| entry.blame(code))
        };
        let known = Keyword::parse(word.bytes()).filter(|(keyword, ..)| keyword.since() <= version);
        let (keyword, side, count) = known.ok_or_else(|| refuse("unknown"))?;
        let (fields, rest) = rest.split_at_checked(count).ok_or_else(|| refuse("incomplete"))?;
        let statement = Statement { keyword, side, fields };
        if !is_approved && !statement.is_well_formed(interp) {
            return Err(refuse("malformed"));
        }
        let fits = |entry: &Entry| statement.fits_under(entry.heading.keyword);
        if !keyword.is_heading() && !entries.last().is_some_and(fits) {
            return Err(refuse("misplaced"));
        }
        match entries.last_mut() {
            Some(entry) if !keyword.is_heading() => entry.body.push(statement),
            _ => entries.push(Entry { heading: statement, body: Vec::new(), interp, version }),
        }
        words = rest;
    }
    list.approve(version);
    Ok(entries)
}

fn forward(interp: Interp, options: &Obj, template: &Obj) -> Res<Body> {
    let template = template.elements(interp)?.into_boxed_slice();
    let target = template.first().cloned();
    let target = target.ok_or_else(|| malformed(interp, Obj::new("a forwarder has no target")))?;
    let mut forward = Forward { template, ..Forward::default() };
    let mut options = options.elements(interp)?.into_iter();
    while let Some(option) = options.next() {
        match option.bytes() {
            b"-default" => forward.default = options.next(),
            b"-methodprefix" => forward.method_prefix = options.next(),
            b"-objscope" => forward.objscope = true,
            b"-verbose" => forward.verbose = true,
            b"-earlybinding" => {
                forward.bound = interp.find_command(&target).filter(|command| {
                    command.handler::<Object>().is_none() && Proc::of(command).is_none()
                })
            }
            _ => return Err(malformed(interp, text!["unknown forwarder option ", option])),
        }
    }
    Ok(Body::Forward(Rc::new(forward)))
}

/// A target that does not exist yet is looked up at each call.
fn alias(interp: Interp, target: &Obj, objscope: bool) -> Body {
    match interp.find_command(target) {
        Some(command) => alias_body(command, objscope),
        None => Body::Alias(Rc::new(Alias::of_command(target.clone(), None, objscope))),
    }
}

fn define(object: &Rc<Object>, &Statement { keyword, side, fields }: &Statement) -> Res {
    let (interp, name) = (object.world.interp, &fields[0]);
    object.method(side, name.bytes()).inspect(|old| old.fixed.set(false));
    let body = match keyword {
        Keyword::Proc => {
            let (pre, post) =
                (conditions(object, fields.get(3))?, conditions(object, fields.get(4))?);
            let definition = Definition {
                name: name.clone(),
                parameters: fields[1].clone(),
                body: fields[2].clone(),
                conditions: Conditions { pre, post },
            };
            match late_signature(interp, &fields[1]) {
                Some(late) => compile_with(object, object.home(), definition, Some(late))?,
                None => compile(object, definition)?,
            }
        }
        Keyword::TclProc => {
            let name = object.require_table(side)?.qualify(name.bytes());
            let words = [Obj::new("::proc"), name, fields[1].clone(), fields[2].clone()];
            return interp.invoke(&words).map(drop);
        }
        Keyword::ParameterCmd => return accessor(object, side, &fields[1]).map(drop),
        Keyword::Forward => forward(interp, &fields[1], &fields[2])?,
        Keyword::Alias => alias(interp, &fields[2], fields[1].is("-objscope")),
        _ => {
            if import(interp, &object.require_table(side)?, name, &fields[1])? {
                return Ok(());
            }
            alias(interp, &fields[1], false)
        }
    };
    object.define(side, name, Method::new(body))
}

fn furnish_namespace(object: &Rc<Object>, exports: &Obj, path: &Obj) -> Res {
    let (interp, existed) = (object.world.interp, object.table(Side::Own).is_some());
    let table = object.require_table(Side::Own)?;
    if existed || !exports.is_empty() {
        let command = vec![Obj::new("::tcl::namespace::export"), Obj::new("-clear")];
        interp.invoke_in(&table, &[command, exports.elements(interp)?].concat())?;
    }
    if existed || !path.is_empty() {
        path.elements(interp)?
            .iter()
            .try_for_each(|name| interp.require_namespace(name).map(drop))?;
        interp.invoke_in(&table, &[Obj::new("::tcl::namespace::path"), path.clone()])?;
    }
    Ok(())
}

/// Carries out a statement that is neither a heading nor about a relation.
pub fn apply(object: &Rc<Object>, statement: &Statement) -> Res {
    let (interp, &Statement { keyword, side, fields }) = (object.world.interp, statement);
    object.require_alive()?;
    if statement.needs_class() && !object.is_class() {
        return Err(malformed(interp, text![object.name(), " is not a class"]));
    }
    let in_view = |command: &[&str]| {
        let words: Vec<_> = command.iter().map(Obj::new).chain(fields.iter().cloned()).collect();
        variables::in_view(object, || interp.invoke(&words)).map(drop)
    };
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
        Keyword::Namespace => furnish_namespace(object, &fields[0], &fields[1])?,
        Keyword::ParameterClass => object.as_class().parameter_class.set(Some(fields[0].clone())),
        Keyword::Invar => object.facet(side).invariants.set(conditions(object, fields.first())?),
        Keyword::Check => {
            let names = fields[0].elements(interp)?;
            let named =
                Check::ALL.into_iter().filter(|(_, name)| names.iter().any(|one| one.is(name)));
            object.set_checks(named.map(|(check, _)| check));
        }
        Keyword::Property | Keyword::Note => super::properties::apply(object, statement)?,
        _ if keyword.since() == TYPED => super::typed::apply(object, statement)?,
        _ => define(object, statement)?,
    }
    Ok(())
}

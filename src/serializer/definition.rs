//! Reads a method's definition from its statement, and gives it to an object.

use super::aliases::{fits_frame, import};
use super::format::{Keyword, Statement, TYPED, is_among};
use crate::dispatch::{alias_body, define, final_target, replay};
use crate::lang::common::methods::conditions;
use crate::lang::nsf::definition::{Site, with_style};
use crate::lang::nsf::reader::Reader;
use crate::lang::nsf::{notation, systems};
use crate::lang::xotcl::methods::{accessor, accessor_of};
use crate::lang::xotcl::notation::{self as classic, Context};
use crate::model::{Accessor, Alias, Conditions, Definition, Forward, Named, Object, Script};
use crate::params::Signature;
use crate::tcl::{Command, Interp, Namespace, Obj, Proc, Res, split_name};
use std::rc::Rc;

/// How the name of a method begins that checks the values of parameters.
pub const CHECKER: &[u8] = b"type=";

const FRAMES: [&str; 3] = ["default", "method", "object"];

fn are_formals(list: &Obj) -> bool {
    let is_formal =
        |one: &Obj| one.try_elements().is_some_and(|words| matches!(words.len(), 1 | 2));
    list.try_elements().is_some_and(|formals| formals.iter().all(is_formal))
}

/// Whether a well-formed method can be [`read`] at any time, and will then be the same.
pub fn can_defer(interp: Interp, &Statement { keyword, fields, .. }: &Statement) -> bool {
    let (name, list) = (&fields[0], &fields[1]);
    let is_bare_accessor = || name == list && !name.bytes().contains(&b':');
    !name.bytes().starts_with(CHECKER)
        && match keyword {
            Keyword::Proc => classic::has_settled_flags(list).is_some_and(|has_flags| {
                (has_flags || Proc::accepts(interp, list))
                    && classic::signature_alone(interp, list).is_ok()
            }),
            Keyword::Method if notation::is_plain(list) => Proc::accepts(interp, list),
            Keyword::Method => !list.with_text(notation::may_name_slot),
            Keyword::ParameterCmd => is_bare_accessor(),
            Keyword::Setter => {
                let param = || Reader::literal(interp, false).param(list);
                is_bare_accessor() && param().is_ok_and(|param| param.name == *name)
            }
            _ => false,
        }
}

fn are_parameters(interp: Interp, list: &Obj) -> bool {
    if Signature::is_surely_plain(list) {
        return are_formals(list);
    }
    // Which words will name checkers is not known yet.
    let parses = |any| classic::signature(interp, list, Context::Method, &|_| any).is_ok();
    list.try_elements().is_some() && (parses(false) || parses(true))
}

fn are_typed_parameters(interp: Interp, list: &Obj) -> bool {
    match notation::is_plain(list) {
        true => are_formals(list),
        false => notation::signature_alone(interp, &interp.global_namespace(), list).is_ok(),
    }
}

pub fn is_well_formed(interp: Interp, statement: &Statement) -> bool {
    let (fields, is_list) = (statement.fields, |field: &Obj| field.try_elements().is_some());
    let has_sound_fields = || match statement.keyword {
        Keyword::Proc => {
            fields[3..].iter().all(is_list) && are_parameters(interp, &fields[1].disposable())
        }
        Keyword::Method => {
            method_options(&fields[3]).is_some()
                && are_typed_parameters(interp, &fields[1].disposable())
        }
        Keyword::TclProc => are_formals(&fields[1]),
        Keyword::Forward | Keyword::Forwarder => forwarder(interp, statement).is_some(),
        Keyword::Synonym => is_among(&fields[1], &FRAMES),
        _ => true,
    };
    split_name(fields[0].bytes()).is_none() && has_sound_fields()
}

/// The values of the options of `method`, if the list has no others.
fn method_options(list: &Obj) -> Option<[Option<Obj>; 4]> {
    let names = ["-home", "-checkalways", "-precondition", "-postcondition"];
    let mut values = [const { None }; 4];
    for pair in list.try_elements()?.chunks(2) {
        values[names.iter().position(|name| pair[0].is(name))?] = Some(pair.get(1)?.clone());
    }
    Some(values)
}

/// The namespace in which a method runs. Only `method` has options.
pub fn home(holder: &Object, options: Option<&Obj>) -> Res<Namespace> {
    let options = options.filter(|list| list.with_text(|text| !text.is_empty()));
    let [name, ..] = options.and_then(method_options).unwrap_or_default();
    name.map_or_else(|| Ok(holder.home()), |name| holder.world.interp.require_namespace(&name))
}

/// The definition of a scripted method or an accessor.
pub fn read(holder: &Object, home: Namespace, statement: &Statement) -> Res<Definition> {
    let fields = statement.fields;
    Ok(match statement.keyword {
        Keyword::Proc => Definition::Script(classic_script(holder, home, fields)?),
        Keyword::Method => Definition::Script(typed_script(holder, home, fields)?),
        Keyword::Setter => Definition::Accessor(Accessor::of(notation::param(holder, &fields[1])?)),
        _ => Definition::Accessor(accessor_of(&holder.world, &fields[1])),
    })
}

fn classic_script(holder: &Object, home: Namespace, fields: &[Obj]) -> Res<Script> {
    let (pre, post) = (conditions(holder, fields.get(3))?, conditions(holder, fields.get(4))?);
    let signature = match classic::has_settled_flags(&fields[1]) {
        Some(true) => Some(classic::read_late(holder.world.interp, &fields[1])),
        _ => classic::method_signature(holder, &fields[1])?,
    };
    let text = [fields[1].clone(), fields[2].clone()];
    Ok(Script::new(holder, home, text, Conditions { pre, post }, signature))
}

fn typed_script(holder: &Object, home: Namespace, fields: &[Obj]) -> Res<Script> {
    let (world, parameters) = (&holder.world, &fields[1]);
    let [_, checks_always, pre, post] = method_options(&fields[3]).unwrap_or_default();
    let late =
        || notation::late_signature(world, &home, (parameters, checks_always.is_some()), |_, _| ());
    let signature = (!notation::is_plain(&parameters.disposable())).then(late).transpose()?;
    let text = [parameters.clone(), fields[2].clone()];
    Ok(Script::new(holder, home, text, Conditions { pre, post }, signature))
}

/// `None` if the statement is damaged.
fn forwarder(interp: Interp, &Statement { keyword, fields, .. }: &Statement) -> Option<Forward> {
    let template = fields[2].try_elements().filter(|words| !words.is_empty())?;
    let mut forward = Forward { template: template.into(), ..Forward::default() };
    let (mut words, is_typed) =
        (fields[1].try_elements()?.into_iter(), keyword == Keyword::Forwarder);
    while let Some(option) = words.next() {
        // There, a switch has a value too.
        let value = if is_typed { Some(words.next()?) } else { None };
        match (option.bytes(), is_typed) {
            (b"-default", _) => forward.default = value.or_else(|| words.next()),
            (b"-methodprefix", false) => forward.method_prefix = words.next(),
            (b"-prefix", true) => forward.method_prefix = value,
            (b"-onerror", true) => forward.on_error = value,
            (b"-objscope", _) => forward.objscope = true,
            (b"-verbose", _) => forward.verbose = true,
            (b"-earlybinding", _) => {
                let target = interp.find_command(&forward.template[0]);
                forward.bind_early(if is_typed { target.map(Command::origin) } else { target })
            }
            _ => return None,
        }
    }
    Some(forward)
}

/// A target that does not exist yet is looked up at each call.
fn classic_alias(interp: Interp, target: &Obj, objscope: bool) -> Definition {
    match interp.find_command(target) {
        Some(command) => alias_body(command, objscope).definition(),
        None => Definition::Alias(Rc::new(Alias::of_command(target.clone(), None, objscope))),
    }
}

/// A target that is missing or unfit is looked for at each call.
fn typed_alias(site: &Site, frame: &Obj, target: &Obj) -> Res<Definition> {
    let frame = FRAMES.into_iter().find(|known| frame.is(known)).unwrap_or_default();
    let found = site.holder.world.interp.find_command(target).and_then(final_target);
    if found.is_some_and(|found| fits_frame(&found, frame.as_bytes())) {
        return Ok(site.alias(target, frame)?.definition());
    }
    let named = Named { epoch: 0.into(), entry: None, written: target.clone() };
    Ok(Definition::Alias(Rc::new(Alias::of_name(target.clone(), None, frame, named))))
}

/// Carries out a statement that defines a method. It replaces even a static one.
pub fn apply(holder: &Rc<Object>, statement: &Statement) -> Res {
    let &Statement { keyword, side, fields, .. } = statement;
    let (world, interp, name) = (&holder.world, holder.world.interp, &fields[0]);
    let forward = || forwarder(interp, statement).expect("it has been accepted");
    let release = || drop(holder.method(side, name.bytes()).inspect(|old| old.fixed.set(false)));
    let (site, is_typed) = (|| Site::new(holder, side, name), keyword.since() == TYPED);
    if !is_typed {
        release();
    }
    let definition = match keyword {
        Keyword::Proc | Keyword::Setter => read(holder, holder.home(), statement)?,
        Keyword::Method => read(holder, home(holder, fields.last())?, statement)?,
        Keyword::TclProc => {
            Definition::Proc { formals: fields[1].clone(), body: fields[2].clone() }
        }
        Keyword::ParameterCmd => return accessor((holder, side), &fields[1]).map(drop),
        Keyword::Forward => Definition::Forward(Rc::new(forward())),
        Keyword::Forwarder => Definition::Forward(with_style(world, forward())),
        Keyword::Alias => classic_alias(interp, &fields[2], fields[1].is("-objscope")),
        Keyword::Synonym => typed_alias(&site(), &fields[1], &fields[2])?,
        _ if import(interp, &holder.require_table(side)?, name, &fields[1])? => return Ok(()),
        _ => classic_alias(interp, &fields[1], false),
    };
    if !is_typed {
        return define(holder, side, name, definition);
    }
    replay((holder, side, name), definition, |method| {
        release();
        // A method that `rename` has named need not pass the checks of a definition.
        if keyword == Keyword::Synonym && site().check_name().is_ok() {
            return site().install(method).map(drop);
        }
        systems::prepare_refinement(holder, side, name.bytes())?;
        holder.define(side, name, method)
    })
}

//! The commands that check values and take parameters apart: `is`, `parseargs`, and `::nsf::parameter`.

use super::{command, notation, plan, slots, state};
use crate::dispatch::stack;
use crate::dispatch::typed::{self, Callee};
use crate::lifecycle::find_object;
use crate::model::{Builtin, Given, World};
use crate::params::{Label, Notation, Param, Type};
use crate::tcl::{Code, Obj, Res, glob_match};
use std::rc::Rc;

pub const COMMANDS: &[Builtin] = &[
    command("is", "-complain:switch -configure:switch -name constraint value", is),
    command("parseargs", "-asdict:switch argspec arglist", parse_arguments),
];

pub const QUERIES: &[Builtin] = &[
    command("filter", "defs pattern", filter),
    command(
        "info",
        "subcmd:oneof=subcmd|default|list|name|syntax|type spec varname:optional",
        info,
    ),
    command("specs", "-configure:switch -nonposargs:switch slotobjs", specs),
];

pub const CACHE: &[Builtin] = &[
    command("classinvalidate", "class:class", |given| {
        given.object(0)?.invalidate_parameters();
        given.done()
    }),
    command("objectinvalidate", "object:object", |given| {
        plan::forget_own(&*given.object(0)?);
        given.done()
    }),
];

/// What is made of a definition is kept, unless it depends on the place or on a slot's methods.
fn remembered<T>(
    memo: &crate::model::Memo<T>,
    definition: &Obj,
    read: impl Fn() -> Res<T>,
) -> Res<Rc<T>> {
    let depends = |text: &[u8]| {
        let settings = text.split(|&byte| byte == b'=').skip(1);
        settings.into_iter().any(|value| !value.starts_with(b"::"))
            || text.windows(5).any(|part| part == b"slot=")
    };
    let mut failure = None;
    let kept = memo.get(definition, |definition| {
        (!depends(definition.bytes())).then(|| read().map_err(|code| failure = Some(code)).ok())?
    });
    failure.map_or_else(|| kept.map_or_else(|| read().map(Rc::new), Ok), Err)
}

/// The answer for the types whose check is hot, without the cost of wording an error.
#[inline]
fn answer_quickly(world: &World, param: &Param, value: &Obj) -> Option<bool> {
    let detail = param.detail();
    match detail.kind {
        _ if detail.many || detail.may_be_empty || detail.class.is_some() => None,
        Type::Object => Some(find_object(world, value).is_some()),
        Type::Class => Some(find_object(world, value).is_some_and(|object| object.is_class())),
        Type::Integer => Some(value.is_integer()),
        Type::Boolean => Some(value.try_bool().is_some()),
        _ => None,
    }
}

fn is(given: &Given) -> Res<Obj> {
    let (world, interp, options, value) =
        (given.world(), given.interp(), given.get(3), given.get(4));
    let read = |name: &Obj, label| {
        notation::constraint(
            world,
            &stack::sending_namespace(interp),
            given.switch(1),
            name,
            options,
            label,
        )
    };
    let param = match given.optional(2) {
        Some(name) => Rc::new(read(name, Label::Parameter)?),
        None if given.switch(1) => Rc::new(read(&Obj::new("value"), Label::Nothing)?),
        None => remembered(&state(world).constraints, options, || {
            read(&Obj::new("value"), Label::Nothing)
        })?,
    };
    if let Some(answer) =
        answer_quickly(world, &param, value).filter(|&answer| answer || !given.switch(0))
    {
        return given.answer(answer);
    }
    match typed::check(world, &param, value) {
        Err(Code::ERROR) if !given.switch(0) && !interp.is_stop_error() => {
            interp.reset_result();
            given.answer(false)
        }
        outcome => outcome.and_then(|_| given.answer(true)),
    }
}

fn parse_arguments(given: &Given) -> Res<Obj> {
    let (world, interp, definition) = (given.world(), given.interp(), given.get(1));
    let read = || notation::signature(world, &stack::sending_namespace(interp), false, definition);
    let signature = remembered(&state(world).signatures, definition, read)?;
    let callee = Callee { receiver: None, path: &|| given.path.to_vec() };
    let mut values =
        typed::given_values(world, &signature, &given.get(2).elements(interp)?, callee)?;
    // As in nsf, a required argument may be missing. OpenACS's pages count on that.
    for (param, value) in signature.params.iter().zip(&mut values) {
        if value.is_none() {
            *value = typed::default(world, &signature, param, None)?;
        }
    }
    let named = signature
        .params
        .iter()
        .zip(values)
        .filter_map(|(param, value)| Some([param.name.clone(), value?]));
    if given.switch(0) {
        return Ok(named.flatten().collect());
    }
    for [name, value] in named {
        interp.set_var(&name, &value)?;
    }
    given.done()
}

/// One parameter, just as it is written.
fn read_literally(given: &Given, entry: &Obj) -> Res<Param> {
    Notation {
        interp: given.interp(),
        of_objects: true,
        qualify: &|name| Obj::new(name),
        defines: &|_, _| false,
    }
    .param(entry)
}

fn info(given: &Given) -> Res<Obj> {
    let (question, param) = (given.choice(0)?, read_literally(given, given.get(1))?);
    Ok(match question {
        "default" => {
            let default = param.plain_default(given.interp());
            if let (Some(default), Some(variable)) = (&default, given.optional(2)) {
                given.interp().set_var(variable, default)?;
            }
            given.interp().boolean(default.is_some())
        }
        "list" => Obj::list(std::slice::from_ref(param.shown_name())),
        "name" => param.name,
        "syntax" => param.synopsis(),
        _ if param.switch => Obj::new("switch"),
        _ => param.detail().class.clone().unwrap_or_else(|| Obj::new(param.detail().kind.name())),
    })
}

fn filter(given: &Given) -> Res<Obj> {
    let mut kept = Vec::new();
    for entry in given.get(0).elements(given.interp())? {
        if glob_match(given.get(1), &read_literally(given, &entry)?.name) {
            kept.push(entry);
        }
    }
    Ok(Obj::list(&kept))
}

fn specs(given: &Given) -> Res<Obj> {
    let names = given.get(2).elements(given.interp())?;
    let mut all = names.iter().map(|name| given.world().require(name)).collect::<Res<Vec<_>>>()?;
    all.retain(|slot| {
        !given.switch(0)
            || slots::setting(slot, "configurable")
                .is_none_or(|value| value.try_bool() != Some(false))
    });
    all.retain(|slot| !given.switch(1) || !slots::is_on(slot, "positional"));
    slots::specs(all)
}

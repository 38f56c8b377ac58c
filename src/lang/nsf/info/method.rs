//! What is told about one method or command.

use super::found::Found;
use super::synopses;
use crate::dispatch::arguments::Argument;
use crate::lang::common::terms::forward_options;
use crate::lang::nsf::notation;
use crate::lang::nsf::plan::Plan;
use crate::lang::nsf::procedure::Procedure;
use crate::lang::nsf::syntax::{NOTATION, plain_synopsis, synopsis};
use crate::model::{
    Body, Builtin, Conditions, Definition, Method, Native, Object, Side, World, command,
};
use crate::params::{Param, join};
use crate::query::Holder;
use crate::tcl::{Obj, Proc, Res, glob_match, text};
use std::rc::Rc;

/// The family of the built-ins that are methods of NX's own, and have no command beside.
pub const LIBRARY: &str = "::nx";

pub const CMD: &[Builtin] = &[command!(
    "info",
    "subcmd:oneof=subcmd -context:object methodName pattern:optional",
    |world, subcmd: Argument, context, method_name, pattern| {
        let found = method_name.is_absolute().then(|| Found::by_handle(world, method_name));
        let (found, what) = (found.flatten(), subcmd.choice()?);
        // An object is a method only for the object that asks.
        let is_object =
            |found: &Found| found.command.handler::<Object>().is_some() && found.holder.is_none();
        match found.as_ref().is_some_and(is_object) {
            true if what == "type" => Ok(Obj::new("cmd")),
            true if what != "submethods" => Question { world, context, pattern }.answer(what, None),
            _ => Question { world, context, pattern }.answer(what, found.as_ref()),
        }
    }
)];

/// Asks what `::nsf::cmd::info` would about a method of `holder`.
pub fn about((holder, side): Holder, what: &str, name: &Obj, pattern: Option<&Obj>) -> Res<Obj> {
    let question = Question { world: &holder.world, context: None, pattern };
    match Found::of(holder, side, name) {
        // Whatever a holder is asked about counts as a method.
        Some(found) if what == "type" => Ok(Obj::new(type_of(&found.method, true))),
        found => question.answer(what, found.as_ref()),
    }
}

/// Whether it stands for a method that nsf has as a script.
pub fn is_of_library(native: &Native) -> bool {
    native.family == LIBRARY
}

/// The forwarder, setter or `nsf::proc` behind an alias, which nsf shows in its place.
fn shown_for(method: &Method) -> Option<Rc<Method>> {
    let target = matches!(method.body, Body::Alias(_)).then(|| method.target())??;
    let is_procedure = target.handler::<Procedure>().is_some();
    Some(Method::of(target))
        .filter(|one| is_procedure || matches!(one.body, Body::Forward(_) | Body::Accessor(_)))
}

/// The kind of method, as `info method type` names it.
pub fn type_of(method: &Method, is_registered: bool) -> &'static str {
    match &method.body {
        Body::Scripted(_) => "scripted",
        Body::Native(native) if is_of_library(native) => "scripted",
        Body::Native(_) => "alias",
        Body::Alias(_) => shown_for(method).map_or("alias", |target| type_of(&target, true)),
        Body::Accessor(_) => "setter",
        Body::Forward(_) => "forward",
        Body::Foreign(command) => match command.clone().origin() {
            origin if origin.handler::<Object>().is_some() => "object",
            origin if origin.handler::<Procedure>().is_some() => "nsfproc",
            origin => match (Proc::of(&origin), is_registered) {
                (Some(_), true) => "scripted",
                (Some(_), false) => "proc",
                (None, true) => "builtin",
                (None, false) => "cmd",
            },
        },
    }
}

pub const FORWARD_FLAGS: &[&str] = &["-prefix", "-default", "-earlybinding", "-frame"];

/// Conditions as a plain list.
pub fn listed(conditions: Option<Obj>) -> Obj {
    Obj::list(&conditions.and_then(|list| list.try_elements()).unwrap_or_default())
}

fn option(flag: &str, value: Option<Obj>) -> Vec<Obj> {
    value.map_or_else(Vec::new, |value| vec![Obj::new(flag), value])
}

/// What finally runs: for an alias or an import, its target as a method.
fn implementation(method: &Rc<Method>) -> Option<Rc<Method>> {
    let is_final = |one: &Rc<Method>| !matches!(one.body, Body::Alias(_) | Body::Foreign(_));
    if is_final(method) {
        return Some(method.clone());
    }
    let target = method.target()?;
    let stand_in = || target.handler().map_or_else(|| Body::Foreign(target.clone()), Body::Native);
    Some(Method::behind(&target).filter(is_final).unwrap_or_else(|| Method::new(stand_in())))
}

fn body(method: &Rc<Method>) -> Option<Obj> {
    let is_alias = matches!(method.body, Body::Alias(_));
    let method = if is_alias { shown_for(method) } else { implementation(method) };
    match method?.definition() {
        Definition::Script(script) => Some(script.body),
        Definition::Proc { body, .. } => Some(body),
        Definition::Builtin(native) => native.builtin.script.map(Obj::new),
        Definition::Command(command) => {
            let procedure = command.handler::<Procedure>()?;
            Some(procedure.substitute().map_or_else(|| procedure.body(), |(_, other)| other.body()))
        }
        _ => None,
    }
}

pub struct Question<'q> {
    pub world: &'q World,
    /// The object whose own parameters `configure`, `create` and `new` are shown with.
    pub context: Option<Rc<Object>>,
    /// Selects among the parameters.
    pub pattern: Option<&'q Obj>,
}

impl Question<'_> {
    /// `what` is a subcommand of `::nsf::cmd::info`.
    pub fn answer(&self, what: &str, found: Option<&Found>) -> Res<Obj> {
        let interp = self.world.interp;
        let Some(found) = found else {
            return Ok(if what == "exists" { interp.boolean(false) } else { interp.empty() });
        };
        let (method, conditions) =
            (&found.method, found.method.scripted().map(|scripted| &scripted.conditions));
        let answer = match what {
            "args" | "parameter" | "syntax" => Some(self.parameters(what, found)?),
            "body" => body(method),
            "definition" => self.definition(found),
            "definitionhandle" => found.holder.as_ref().map(|_| found.command.full_name()),
            "disassemble" => {
                let command = ["::tcl::unsupported::disassemble", "proc"];
                Some(interp.command(&command, [&found.command.full_name()])?)
            }
            "exists" => Some(interp.boolean(found.command.handler::<Object>().is_none())),
            "origin" => self.origin(method).filter(|_| shown_for(method).is_none()),
            "precondition" => conditions.map(|conditions| listed(conditions.pre.clone())),
            "postcondition" => conditions.map(|conditions| listed(conditions.post.clone())),
            "registrationhandle" => found.registration_handle(),
            "returns" => found.returns(),
            "submethods" => method.object().map(|ensemble| {
                ensemble.methods(Side::Own).into_iter().map(|(name, _)| name).collect()
            }),
            _ => Some(Obj::new(type_of(method, found.holder.is_some()))),
        };
        Ok(answer.unwrap_or_else(|| interp.empty()))
    }

    fn origin(&self, method: &Method) -> Option<Obj> {
        match &method.body {
            Body::Alias(alias) => {
                let written = alias.by_name.as_ref().map_or(&alias.name, |named| &named.written);
                Some(written.clone()).filter(|_| alias.disowned(self.world.interp).is_none())
            }
            Body::Native(native) if !is_of_library(native) => Some(native.command_name()),
            _ => None,
        }
    }

    fn parameters(&self, what: &str, found: &Found) -> Res<Obj> {
        let interp = self.world.interp;
        let missing = |kind: &str| {
            let what = text![kind, " '", found.command.tail(), "'"];
            interp.fail(
                "LOOKUP PARAMETERS",
                text!["could not obtain parameter definition for ", what],
            )
        };
        let stands_in = matches!(found.method.body, Body::Alias(_) | Body::Forward(_));
        if what == "syntax"
            && stands_in
            && found.method.is_stock()
            && let Some(synopsis) = synopses::of_predefined(&found.command.tail())
        {
            return Ok(synopsis);
        }
        let plain = |(name, default)| Param::formal(&NOTATION, name, default);
        let of_proc = |procedure: &Proc| {
            let params: Vec<_> = procedure.formals().into_iter().map(plain).collect();
            Ok(match what {
                "syntax" => plain_synopsis(params.iter().filter(|param| self.selects(param))),
                _ => self.show(what, &params, false),
            })
        };
        match &implementation(&found.method).ok_or_else(|| missing("method"))?.body {
            Body::Scripted(scripted) => match &scripted.signature {
                Some(signature) if *signature.notation == NOTATION => {
                    Ok(self.show(what, &signature.params, false))
                }
                Some(_) => self.show_classic(what, &scripted.parameters),
                None => of_proc(&scripted.procedure),
            },
            Body::Accessor(accessor) => {
                let plain = plain((accessor.variable.clone(), None));
                let param = accessor.parameter.as_deref().unwrap_or(&plain);
                let is_bare = what == "syntax" && accessor.spec() == accessor.variable;
                Ok(if is_bare { param.name.clone() } else { self.show(what, [param], false) })
            }
            Body::Native(native) => self.show_builtin(what, native),
            Body::Foreign(command) => match command.handler::<Procedure>() {
                Some(_) if matches!(found.method.body, Body::Alias(_)) => Ok(interp.empty()),
                Some(procedure) if what == "args" => self.show_classic(what, &procedure.parameters),
                Some(procedure) => Ok(self.show(what, &procedure.signature.params, false)),
                None if command.handler::<Object>().is_some() => Ok(interp.empty()),
                None => of_proc(&Proc::of(command).ok_or_else(|| missing("method"))?),
            },
            _ => Err(missing("forwarder")),
        }
    }

    /// For a list that was read in another way than it is shown.
    fn show_classic(&self, what: &str, list: &Obj) -> Res<Obj> {
        let home = self.world.interp.global_namespace();
        let signature =
            notation::in_namespace(self.world, &home, false, |notation| notation.signature(list))?;
        Ok(self.show(what, &signature.params, false))
    }

    fn show_builtin(&self, what: &str, native: &Native) -> Res<Obj> {
        let signature = native.signature();
        if native.builtin.name == "xotclnext" && what == "syntax" {
            return Ok(Obj::new("?--noArgs? ?/arg .../?"));
        }
        // Those with a usage are plain procs in nsf.
        if what == "syntax" && native.builtin.usage.is_some() && is_of_library(native) {
            return Ok(Obj::new(plain_synopsis(&signature.params).bytes().trim_ascii_end()));
        }
        // As in nsf, options that are at fault stay behind `args`.
        let plan = match (&self.context, signature.params.last().map(Param::entry)) {
            (Some(object), Some(last)) if last.is("args:virtualobjectargs") => {
                Plan::of(object).ok()
            }
            (Some(class), Some(last)) if last.is("args:virtualclassargs") && class.is_class() => {
                Plan::of_instances(class).ok()
            }
            _ => None,
        };
        let own = &signature.params[..signature.params.len() - usize::from(plan.is_some())];
        let options = match (&plan, self.pattern.and_then(Obj::only_match)) {
            (Some(plan), Some(name)) => plan.signature.possibly_named(&name),
            _ => plan.iter().flat_map(|plan| &plan.signature.params).collect(),
        };
        let parts = [self.show(what, own, !is_of_library(native)), self.show(what, options, false)];
        Ok(Obj::concat(&parts))
    }

    fn selects(&self, param: &Param) -> bool {
        !param.detail().no_config
            && self.pattern.is_none_or(|pattern| glob_match(pattern, &param.name))
    }

    fn show<'p>(
        &self,
        what: &str,
        params: impl IntoIterator<Item = &'p Param>,
        with_dashes: bool,
    ) -> Obj {
        let params = params.into_iter().filter(|param| self.selects(param));
        match what {
            "args" => params
                .map(|param| if with_dashes { param.shown_name() } else { &param.name }.clone())
                .collect(),
            "parameter" => params.map(Param::entry).collect(),
            _ => synopsis(params),
        }
    }

    /// The command that would define it again.
    fn definition(&self, found: &Found) -> Option<Obj> {
        let (method, name) = (&found.method, found.command.full_name());
        let is_foreign = |one: &Rc<Method>| matches!(one.body, Body::Foreign(_));
        let definition = match found.holder.is_none() || is_foreign(method) {
            true => implementation(method).filter(is_foreign)?.definition(),
            false => shown_for(method).as_ref().unwrap_or(method).definition(),
        };
        let words = match (definition, &found.holder) {
            (Definition::Command(command), _) => {
                return Some(command.handler::<Procedure>()?.definition(name));
            }
            (Definition::Proc { formals, body }, None) => {
                vec![Obj::new("::proc"), name, formals, body]
            }
            (_, None) => return None,
            (Definition::Child(child), _) => {
                vec![child.class()?.name().clone(), Obj::new("create"), name]
            }
            (definition, Some((holder, side))) => {
                let (definer, arguments) = self.defining_message(found, definition)?;
                let scope = (*side == Side::Own).then_some("object");
                let message = [found.protection()].into_iter().chain(scope).chain([definer]);
                [vec![holder.name().clone()], message.map(Obj::new).collect(), arguments].concat()
            }
        };
        Some(Obj::list(&words))
    }

    /// The method of NX that defines such a method, and its arguments.
    fn defining_message(&self, found: &Found, definition: Definition) -> Option<(&str, Vec<Obj>)> {
        let (method, path) = (&found.method, join(&found.path, " "));
        let returns = option("-returns", found.returns());
        Some(match definition {
            Definition::Script(script) => {
                let parameters = match script.signature {
                    Some(_) => Obj::list(&script.parameters.try_elements()?),
                    None => method.scripted()?.procedure.formals_list(),
                };
                let is_asserted = !script.conditions.is_empty();
                let Conditions { pre, post } = script.conditions;
                let shown = |flag, list| option(flag, is_asserted.then(|| listed(list)));
                let (pre, post) = (shown("-precondition", pre), shown("-postcondition", post));
                ("method", [vec![path, parameters], returns, vec![script.body], pre, post].concat())
            }
            Definition::Proc { formals, body } => {
                ("method", [vec![path, formals], returns, vec![body]].concat())
            }
            Definition::Builtin(native) if is_of_library(&native) => {
                ("alias", vec![path, found.command.full_name()])
            }
            Definition::Builtin(_) => {
                ("alias", [vec![path], returns, vec![self.origin(method)?]].concat())
            }
            Definition::Alias(alias) => {
                let frame = Some(alias.frame()).filter(|&frame| frame != "default").map(Obj::new);
                let target = self.origin(method)?;
                ("alias", [vec![path], option("-frame", frame), returns, vec![target]].concat())
            }
            Definition::Accessor(accessor) => {
                ("setter", vec![if accessor.parameter.is_some() { accessor.spec() } else { path }])
            }
            Definition::Forward(forward) => {
                let options = forward_options(&forward, FORWARD_FLAGS);
                ("forward", [vec![path], options, returns, forward.template.to_vec()].concat())
            }
            _ => return None,
        })
    }
}

//! What is told about one method or command.

use super::found::Found;
use crate::dispatch::arguments::Argument;
use crate::lang::nsf::notation;
use crate::lang::nsf::plan::Plan;
use crate::lang::nsf::procedure::Procedure;
use crate::lang::nsf::syntax::{NOTATION, synopsis};
use crate::model::{Body, Builtin, Forward, Method, Native, Object, Side, World, braced, command};
use crate::params::{Param, Signature, join};
use crate::query::Holder;
use crate::tcl::{Obj, Proc, Res, glob_match, text};
use std::rc::Rc;

/// The family of the built-ins that are methods of NX's own, and have no command beside.
pub const LIBRARY: &str = "::nx";

pub const CMD: &[Builtin] = &[command!(
    "info",
    "subcmd:oneof=subcmd|args|body|definition|exists|registrationhandle|definitionhandle|origin|\
     parameter|syntax|type|precondition|postcondition|submethods|returns|disassemble \
     -context:object methodName pattern:optional",
    |world, subcmd: Argument, context, method_name, pattern| {
        let (found, what) = (Found::by_handle(world, method_name), subcmd.choice()?);
        // An object is a method only for the object that asks.
        let is_object =
            |found: &Found| found.command.handler::<Object>().is_some() && found.holder.is_none();
        match found.as_ref().is_some_and(is_object) {
            true if what == "type" => Ok(Obj::new("cmd")),
            true => Question { world, context, pattern }.answer(what, None),
            false => Question { world, context, pattern }.answer(what, found.as_ref()),
        }
    }
)];

/// Asks what `::nsf::cmd::info` would about a method of `holder`.
pub fn about((holder, side): Holder, what: &str, name: &Obj, pattern: Option<&Obj>) -> Res<Obj> {
    let question = Question { world: &holder.world, context: None, pattern };
    question.answer(what, Found::of(holder, side, name).as_ref())
}

/// Whether it stands for a method that nsf has as a script.
pub fn is_of_library(native: &Native) -> bool {
    native.family == LIBRARY
}

/// The kind of method, as `info method type` names it.
pub fn type_of(method: &Method, is_registered: bool) -> &'static str {
    match &method.body {
        Body::Scripted(_) => "scripted",
        Body::Native(native) if is_of_library(native) => "scripted",
        Body::Native(_) | Body::Alias(_) => "alias",
        Body::Accessor(_) => "setter",
        Body::Forward(_) => "forward",
        Body::Foreign(command) => match command.clone().origin() {
            origin if origin.handler::<Object>().is_some() => "object",
            origin if origin.handler::<Procedure>().is_some() => "nsfproc",
            origin if Proc::of(&origin).is_some() => {
                if is_registered {
                    "scripted"
                } else {
                    "proc"
                }
            }
            _ => {
                if is_registered {
                    "builtin"
                } else {
                    "cmd"
                }
            }
        },
    }
}

fn option(flag: &str, value: Option<Obj>) -> impl Iterator<Item = Obj> + use<> {
    value.map(|value| [Obj::new(flag), value]).into_iter().flatten()
}

fn frame(objscope: bool, framed: bool) -> impl Iterator<Item = Obj> {
    option(
        "-frame",
        if objscope { Some("object") } else { framed.then_some("method") }.map(Obj::new),
    )
}

pub(super) fn forward_options(forward: &Forward) -> Vec<Obj> {
    let options = option("-prefix", forward.method_prefix.clone())
        .chain(option("-default", forward.default.clone()));
    options
        .chain(forward.bound.as_ref().map(|_| Obj::new("-earlybinding")))
        .chain(frame(forward.objscope, false))
        .collect()
}

/// What finally runs for a method, with what it knows of its parameters and body.
enum Implementation {
    Method(Rc<Method>),
    Native(Rc<Native>),
    Procedure(Rc<Procedure>),
    Proc(Proc),
    Object,
    Other,
}

impl Implementation {
    fn of(method: &Rc<Method>) -> Implementation {
        let command = match &method.body {
            Body::Native(native) => return Implementation::Native(native.clone()),
            Body::Alias(_) | Body::Foreign(_) => method.target(),
            _ => return Implementation::Method(method.clone()),
        };
        let Some(command) = command else { return Implementation::Other };
        let behind = Method::behind(&command)
            .filter(|method| !matches!(method.body, Body::Alias(_) | Body::Foreign(_)));
        (behind.map(|method| Implementation::of(&method)))
            .or_else(|| command.handler().map(Implementation::Native))
            .or_else(|| command.handler().map(Implementation::Procedure))
            .or_else(|| Proc::of(&command).map(Implementation::Proc))
            .or_else(|| command.handler::<Object>().map(|_| Implementation::Object))
            .unwrap_or(Implementation::Other)
    }

    fn body(&self) -> Option<Obj> {
        match self {
            Implementation::Method(method) => {
                method.scripted().map(|scripted| scripted.procedure.body())
            }
            Implementation::Native(native) => native.builtin.script.map(Obj::new),
            Implementation::Procedure(procedure) => Some(procedure.body()),
            Implementation::Proc(procedure) => Some(procedure.body()),
            _ => None,
        }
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
            "body" => Implementation::of(method).body(),
            "definition" => self.definition(found),
            "definitionhandle" => found.holder.as_ref().map(|_| found.command.full_name()),
            "disassemble" => Some(interp.invoke(&[
                Obj::new("::tcl::unsupported::disassemble"),
                Obj::new("proc"),
                found.command.full_name(),
            ])?),
            "exists" => Some(interp.boolean(true)),
            "origin" => self.origin(method),
            "precondition" => conditions.map(|conditions| braced(conditions.pre.clone())),
            "postcondition" => conditions.map(|conditions| braced(conditions.post.clone())),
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
                Some(alias.name.clone()).filter(|_| alias.disowned(self.world.interp).is_none())
            }
            Body::Native(native) if !is_of_library(native) => {
                Some(text![native.family, "::", native.builtin.name])
            }
            _ => None,
        }
    }

    fn parameters(&self, what: &str, found: &Found) -> Res<Obj> {
        let interp = self.world.interp;
        let missing = |kind: &str| {
            let name = found.command.tail();
            Err(interp.fail(
                "LOOKUP PARAMETERS",
                text!["could not obtain parameter definition for ", kind, " '", name, "'"],
            ))
        };
        let of_proc = |procedure: &Proc| {
            let plain =
                |(name, default): (Obj, Option<Obj>)| Param::formal(&NOTATION, name, default);
            Ok(self.show(
                what,
                procedure.formals().into_iter().map(plain).collect::<Vec<_>>().iter(),
                false,
            ))
        };
        match Implementation::of(&found.method) {
            Implementation::Method(method) => match &method.body {
                Body::Scripted(scripted) => match &scripted.signature {
                    Some(signature) if *signature.notation == NOTATION => {
                        Ok(self.show(what, signature.params.iter(), false))
                    }
                    Some(_) => self.show_classic(what, &scripted.parameters),
                    None => of_proc(&scripted.procedure),
                },
                Body::Accessor(accessor) => {
                    let plain = Param::formal(&NOTATION, accessor.variable.clone(), None);
                    let shown = self.show(
                        what,
                        [accessor.parameter.as_deref().unwrap_or(&plain)].into_iter(),
                        false,
                    );
                    Ok(if what == "syntax" { text!["?", shown, "?"] } else { shown })
                }
                _ => missing("forwarder"),
            },
            Implementation::Native(native) => self.show_builtin(what, &native),
            Implementation::Procedure(procedure) if what == "args" => {
                self.show_classic(what, &procedure.parameters)
            }
            Implementation::Procedure(procedure) => {
                Ok(self.show(what, procedure.signature.params.iter(), false))
            }
            Implementation::Proc(procedure) => of_proc(&procedure),
            Implementation::Object => Ok(interp.empty()),
            Implementation::Other => missing("method"),
        }
    }

    /// For a list that was read in another way than it is shown.
    fn show_classic(&self, what: &str, list: &Obj) -> Res<Obj> {
        let home = self.world.interp.global_namespace();
        let signature =
            notation::in_namespace(self.world, &home, false, |notation| notation.signature(list))?;
        Ok(self.show(what, signature.params.iter(), false))
    }

    fn show_builtin(&self, what: &str, native: &Native) -> Res<Obj> {
        let signature: &Signature = native.signature();
        if native.builtin.name == "xotclnext" && what == "syntax" {
            return Ok(Obj::new("?--noArgs? ?/arg .../?"));
        }
        let plan = match (&self.context, signature.params.last().map(Param::entry)) {
            (Some(object), Some(last)) if last.is("args:virtualobjectargs") => {
                Some(Plan::of(object)?)
            }
            (Some(class), Some(last)) if last.is("args:virtualclassargs") && class.is_class() => {
                Some(Plan::of_instances(class)?)
            }
            _ => None,
        };
        let own = &signature.params[..signature.params.len() - usize::from(plan.is_some())];
        let options = match (&plan, self.pattern.and_then(Obj::only_match)) {
            (Some(plan), Some(name)) => plan.signature.possibly_named(&name),
            _ => plan.iter().flat_map(|plan| &plan.signature.params).collect(),
        };
        let parts = [
            self.show(what, own.iter(), !is_of_library(native)),
            self.show(what, options.into_iter(), false),
        ];
        Ok(Obj::concat(&parts))
    }

    fn show<'p>(
        &self,
        what: &str,
        params: impl Iterator<Item = &'p Param>,
        with_dashes: bool,
    ) -> Obj {
        let is_wanted = |param: &&Param| {
            !param.detail().no_config
                && self.pattern.is_none_or(|pattern| glob_match(pattern, &param.name))
        };
        let params = params.filter(is_wanted);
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
        let Some((holder, side)) = &found.holder else {
            return match Implementation::of(method) {
                Implementation::Procedure(procedure) => Some(procedure.definition(name)),
                Implementation::Proc(procedure) => Some(Obj::list(&[
                    Obj::new("::proc"),
                    name,
                    procedure.formals_list(),
                    procedure.body(),
                ])),
                _ => None,
            };
        };
        let (path, returns) =
            (join(found.path.iter().map(Obj::bytes), " "), option("-returns", found.returns()));
        let (definer, rest): (_, Vec<_>) = match (&method.body, Implementation::of(method)) {
            (Body::Scripted(scripted), _) => {
                let conditions = [
                    ("-precondition", &scripted.conditions.pre),
                    ("-postcondition", &scripted.conditions.post),
                ];
                let conditions = conditions.into_iter().flat_map(|(flag, list)| {
                    option(flag, list.clone().map(|list| braced(Some(list))))
                });
                let parameters = if scripted.signature.is_some() {
                    Obj::list(&scripted.parameters.try_elements()?)
                } else {
                    scripted.procedure.formals_list()
                };
                (
                    "method",
                    [path, parameters]
                        .into_iter()
                        .chain(returns)
                        .chain([scripted.procedure.body()])
                        .chain(conditions)
                        .collect(),
                )
            }
            (Body::Native(native), _) if is_of_library(native) => ("alias", vec![path, name]),
            (Body::Native(_), _) => {
                ("alias", [path].into_iter().chain(returns).chain([self.origin(method)?]).collect())
            }
            (Body::Alias(alias), _) => (
                "alias",
                [path]
                    .into_iter()
                    .chain(frame(alias.objscope, alias.framed))
                    .chain(returns)
                    .chain([self.origin(method)?])
                    .collect(),
            ),
            (Body::Accessor(accessor), _) => (
                "setter",
                vec![
                    accessor
                        .parameter
                        .as_ref()
                        .and_then(|param| param.entry().first_element())
                        .unwrap_or(path),
                ],
            ),
            (Body::Forward(forward), _) => (
                "forward",
                [path]
                    .into_iter()
                    .chain(forward_options(forward))
                    .chain(returns)
                    .chain(forward.template.iter().cloned())
                    .collect(),
            ),
            (_, Implementation::Object) => {
                return Some(Obj::list(&[
                    method.object()?.class()?.name().clone(),
                    Obj::new("create"),
                    name,
                ]));
            }
            (_, Implementation::Procedure(procedure)) => return Some(procedure.definition(name)),
            (_, Implementation::Proc(procedure)) => (
                "method",
                [path, procedure.formals_list()]
                    .into_iter()
                    .chain(returns)
                    .chain([procedure.body()])
                    .collect(),
            ),
            _ => return None,
        };
        let modifiers = [found.protection()]
            .into_iter()
            .chain((*side == Side::Own).then_some("object"))
            .chain([definer]);
        Some(
            [holder.name().clone()]
                .into_iter()
                .chain(modifiers.map(Obj::new))
                .chain(rest)
                .collect(),
        )
    }
}

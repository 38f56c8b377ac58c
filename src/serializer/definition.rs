//! A method as data.

use crate::model::{Body, Method, Object};
use crate::tcl::{Obj, Proc, text};

/// The kind of a method, and what it takes to define it again.
pub fn definition(method: &Method, empty: &Obj) -> (&'static str, Vec<Obj>) {
    let or_empty = |list: &Option<Obj>| list.as_ref().unwrap_or(empty).clone();
    match &method.body {
        Body::Scripted(scripted) => {
            let conditions = &scripted.conditions;
            (
                "proc",
                vec![
                    scripted.parameters.clone(),
                    scripted.procedure.body(),
                    or_empty(&conditions.pre),
                    or_empty(&conditions.post),
                ],
            )
        }
        Body::Accessor(accessor) => {
            let spec =
                accessor.parameter.as_ref().and_then(|parameter| parameter.entry().first_element());
            ("parametercmd", vec![spec.unwrap_or_else(|| accessor.variable.clone())])
        }
        Body::Forward(forward) => ("forward", forward.definition(true)),
        Body::Native(native) => ("alias", vec![text![native.family, "::", native.builtin.name]]),
        Body::Alias(alias) => {
            let target = alias
                .target
                .get()
                .filter(|target| target.is_exposed())
                .map_or_else(|| alias.name.clone(), |target| target.full_name());
            (
                "alias",
                alias.objscope.then(|| Obj::new("-objscope")).into_iter().chain([target]).collect(),
            )
        }
        Body::Foreign(command) if command.clone().origin() != *command => {
            ("import", vec![command.clone().origin().full_name()])
        }
        Body::Foreign(command) if command.handler::<Object>().is_some() => ("child", Vec::new()),
        Body::Foreign(command) => Proc::of(command).map_or(("command", Vec::new()), |found| {
            ("tclproc", vec![found.formals_list(), found.body()])
        }),
    }
}

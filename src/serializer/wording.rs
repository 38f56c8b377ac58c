//! The statement for a method's definition: its keyword, and the fields after the name.

use super::format::{Keyword, dictionary};
use crate::dispatch::final_target;
use crate::lang::common::terms::{FORWARD_FLAGS, forward_options};
use crate::model::{Definition, Method, Object, Script};
use crate::tcl::{Interp, Namespace, Obj};

/// In the words of XOTcl 1.7. A child and a command in C have no statement.
pub fn classic(definition: &Definition, empty: &Obj) -> Option<(Keyword, Vec<Obj>)> {
    Some(match definition {
        Definition::Script(Script { parameters, body, conditions, .. }) => {
            let [pre, post] =
                [&conditions.pre, &conditions.post].map(|list| list.as_ref().unwrap_or(empty));
            (Keyword::Proc, [parameters, body, pre, post].map(Obj::clone).into())
        }
        Definition::Accessor(accessor) => (Keyword::ParameterCmd, vec![accessor.spec()]),
        Definition::Forward(forward) => {
            let options = forward_options(forward, FORWARD_FLAGS);
            (Keyword::Forward, vec![Obj::list(&options), Obj::list(&forward.template)])
        }
        Definition::Builtin(native) => (Keyword::Alias, vec![empty.clone(), native.command_name()]),
        Definition::Alias(alias) => {
            let target = alias.target.get().filter(|target| target.is_exposed());
            let target = target.map_or_else(|| alias.name.clone(), |target| target.full_name());
            (Keyword::Alias, vec![Obj::new(if alias.objscope { "-objscope" } else { "" }), target])
        }
        Definition::Proc { formals, body } => {
            (Keyword::TclProc, vec![formals.clone(), body.clone()])
        }
        Definition::Import(origin) => (Keyword::Import, vec![origin.full_name()]),
        Definition::Child(_) | Definition::Command(_) => return None,
    })
}

/// In the words of nsf's languages.
pub fn typed(definition: &Definition, holder: &Object) -> Option<(Keyword, Vec<Obj>)> {
    let interp = holder.world.interp;
    let switch = |is_on: bool| is_on.then(|| interp.boolean(true));
    Some(match definition {
        Definition::Script(script) => {
            let options = dictionary([
                ("-home", other_home(script, holder).map(|home| Obj::new(home.name()))),
                ("-checkalways", switch(script.checks_always())),
                ("-precondition", script.conditions.pre.clone()),
                ("-postcondition", script.conditions.post.clone()),
            ]);
            (Keyword::Method, vec![script.parameters.clone(), script.body.clone(), options])
        }
        Definition::Accessor(accessor) => (Keyword::Setter, vec![accessor.spec()]),
        Definition::Forward(forward) => {
            let options = dictionary([
                ("-default", forward.default.clone()),
                ("-prefix", forward.method_prefix.clone()),
                ("-onerror", forward.on_error.clone()),
                ("-objscope", switch(forward.objscope)),
                ("-verbose", switch(forward.verbose)),
                ("-earlybinding", switch(forward.bound.is_some())),
            ]);
            (Keyword::Forwarder, vec![options, Obj::list(&forward.template)])
        }
        Definition::Builtin(_) | Definition::Alias(_) => {
            let (frame, target) = link(interp, definition)?;
            (Keyword::Synonym, vec![Obj::new(frame), target])
        }
        _ => return classic(definition, &interp.empty()),
    })
}

/// The namespace that a script runs in, unless that is the holder's.
pub fn other_home<'s>(script: &'s Script, holder: &Object) -> Option<&'s Namespace> {
    Some(&script.home).filter(|home| home.is_alive() && **home != holder.home())
}

/// For what stands for another command: the frame and the target that nsf's `alias` would take.
pub fn link(interp: Interp, definition: &Definition) -> Option<(&'static str, Obj)> {
    Some(match definition {
        Definition::Builtin(native) => ("default", native.command_name()),
        Definition::Import(origin) => ("default", origin.full_name()),
        Definition::Alias(alias) => {
            // An alias of an alias is bound to the last target, and outlives the one between.
            let named = interp.find_command(&alias.name).and_then(final_target);
            let target = alias
                .steady_target()
                .filter(|one| alias.by_name.is_some() && named.as_ref() != Some(one));
            (alias.frame(), target.map_or_else(|| alias.name.clone(), |one| one.full_name()))
        }
        _ => return None,
    })
}

/// For the inspector: the kind of a method, and the words that follow its name in a definition.
pub fn definition(method: &Method, empty: &Obj) -> (&'static str, Vec<Obj>) {
    let (definition, words) =
        (method.definition(), |list: &Obj| list.try_elements().unwrap_or_default());
    match classic(&definition, empty) {
        Some((Keyword::Forward, lists)) => ("forward", lists.iter().flat_map(words).collect()),
        Some((Keyword::Alias, fields)) => ("alias", [&words(&fields[0]), &fields[1..]].concat()),
        Some((keyword, fields)) => (keyword.spelling(), fields),
        None if matches!(definition, Definition::Child(_)) => ("child", Vec::new()),
        None => ("command", Vec::new()),
    }
}

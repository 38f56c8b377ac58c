//! Copying variables, and their traces.

use super::protocol::{ask, is_noticed, tell};
use crate::dispatch::{call, variables};
use crate::lang::xotcl::types;
use crate::lang::xotcl::vocabulary::vocabulary;
use crate::lifecycle::copy_variable;
use crate::model::{Object, Renaming, Role};
use crate::tcl::{Obj, Res, Var, text};
use std::rc::Rc;

/// The variables with their names; for a link, the variable that it leads to.
fn all(object: &Object) -> impl Iterator<Item = (Obj, Var)> + use<> {
    let all = variables::listed(object);
    all.into_iter().filter_map(|(name, var)| Some((name, var.target()?)))
}

/// Copies the values, without running the original's traces. Those that the copy has from its
/// class do run.
pub fn copy_variables(original: &Object, copy: &Rc<Object>) -> Res {
    let (world, interp) = (&copy.world, copy.world.interp);
    for (name, var) in all(original).filter(|(_, var)| var.is_set()) {
        let preset = copy.var(name.bytes());
        // A default gives way to a value of another kind.
        if let Some(preset) = preset.as_ref().filter(|preset| preset.is_set())
            && (preset.is_constant() || preset.value().is_some() != var.value().is_some())
        {
            preset.unset(interp, &name);
        }
        let in_copy = |work: &dyn Fn() -> Res| variables::in_view(copy, work);
        copy_variable(interp, &name, &var, in_copy, || match var.value() {
            Some(value) => tell(copy, "set", &[name.clone(), value.clone()], || {
                // The original can hold what its type would refuse, such as an unfit default.
                match preset.filter(|preset| types::refuses(world, preset, &value)) {
                    Some(preset) => drop(preset.store_untraced(Some(&value))),
                    None => drop(variables::set(copy, &name, &value)?),
                }
                Ok(())
            }),
            None if var.is_array() => copy_elements(copy, &name, &var),
            None => Ok(()),
        })?;
    }
    Ok(())
}

fn copy_elements(copy: &Rc<Object>, name: &Obj, array: &Var) -> Res {
    let elements = if is_noticed(copy, "set") { array.element_values() } else { <_>::default() };
    if elements.is_empty() {
        return variables::invoke(copy, &["::tcl::array::set"], [name, &array.pairs()]).map(drop);
    }
    let set = copy.message_name(Role::Set);
    elements.iter().try_for_each(|(key, value)| {
        call(copy, &[set.clone(), text![name, "(", key, ")"], value.clone()]).map(drop)
    })
}

/// Aims a trace at the copies: the object that it calls, and the one that it names to a slot.
fn retarget(original: &Object, command: &Obj, renaming: &Renaming) -> Obj {
    let calls_slot = |words: &[Obj]| {
        words[1] == vocabulary(&original.world).value_changed
            || original.world.find(&words[0]).is_some_and(|slot| slot.is_a("::xotcl::Slot"))
    };
    renaming.retarget(command, calls_slot)
}

pub(super) fn copy_traces(original: &Rc<Object>, copy: &Rc<Object>, renaming: &Renaming) -> Res {
    ask(original, &["vars"])?;
    let asking = is_noticed(original, "trace");
    for (name, var) in all(original) {
        if asking && var.is_set() {
            call(original, &Obj::command(&["trace", "info", "variable"], [&name]))?;
        }
        match_traces((original, copy), &name, &var, renaming)?;
        for (name, element) in var.traced_elements(&name) {
            match_traces((original, copy), &name, &element, renaming)?;
        }
    }
    Ok(())
}

/// Adds the traces of one variable, but not a second time those that came from the class.
fn match_traces(
    (original, copy): (&Rc<Object>, &Rc<Object>),
    name: &Obj,
    var: &Var,
    renaming: &Renaming,
) -> Res {
    let twin = copy.var(name.bytes());
    let mut present = twin.map_or(Ok(Vec::new()), |twin| types::traces(copy, name, &twin))?;
    for [operations, command] in types::traces(original, name, var)? {
        let trace = [operations, retarget(original, &command, renaming)];
        if let Some(place) = present.iter().position(|other| *other == trace) {
            present.remove(place);
            continue;
        }
        let words = Obj::command(&["add", "variable"], [name].into_iter().chain(&trace));
        tell(copy, "trace", &words, || types::add_trace(copy, name, &trace))?;
    }
    // An `-initcmd` that has run in the original would overwrite the copied value.
    let initializes = |command: &Obj| {
        command
            .try_elements()
            .is_some_and(|words| words.get(1).is_some_and(|method| method.is("__default_from_cmd")))
    };
    for [operations, command] in
        present.iter().filter(|[_, command]| var.is_set() && initializes(command))
    {
        variables::invoke(copy, &["::trace", "remove", "variable"], [name, operations, command])?;
    }
    Ok(())
}

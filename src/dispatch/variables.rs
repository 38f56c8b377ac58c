//! Instance variables. Plain scalars are reached directly; all else goes through Tcl, in a frame
//! where they are the local variables.

pub use super::quick::{is_simple, peek};
use super::record::{self, Record};
use super::stack;
use crate::model::{Active, Object, Side, fill};
use crate::tcl::{Key, Nr, Obj, Res, Var, split_element, split_name, text};
use smallvec::SmallVec;
use std::rc::Rc;

/// Runs `work` with the instance variables in view, and `self` unchanged.
#[inline(never)]
pub fn in_view<T>(object: &Rc<Object>, work: impl FnOnce() -> Res<T>) -> Res<T> {
    let active = Active::new(object.clone());
    active.world.interp.in_scope(active.scope()?, &[], work)
}

/// Calls a command with the instance variables in view.
pub fn invoke<'w>(
    object: &Rc<Object>,
    command: &[&str],
    arguments: impl IntoIterator<Item = &'w Obj>,
) -> Res<Obj> {
    in_view(object, || object.world.interp.command(command, arguments))
}

/// Runs `work` with the instance variables in view and the object as `self`.
pub fn on_behalf<T>(object: &Rc<Object>, words: &[Obj], work: impl FnOnce() -> Res<T>) -> Res<T> {
    let record = Record::of_script(object, record::Kind::Script);
    object.world.interp.in_scope_under(object.scope()?, &record, words, work)
}

/// Like [`on_behalf`], for a default or a script that sets up a variable.
pub fn initializing<T>(object: &Rc<Object>, work: impl FnOnce() -> Res<T>) -> Res<T> {
    let record = Record::of_script(object, record::Kind::Default);
    object.world.interp.in_scope_under(object.scope()?, &record, &[], work)
}

#[inline]
pub fn get(object: &Rc<Object>, name: &Obj) -> Res<Obj> {
    peek(object, name.bytes()).map_or_else(|| access(object, name, &[]), Ok)
}

/// Reads or, with a value, writes what is no plain scalar.
#[inline(never)]
fn access(object: &Rc<Object>, name: &Obj, value: &[Obj]) -> Res<Obj> {
    let interp = object.world.interp;
    let by_tcl =
        || value.first().map_or_else(|| interp.get_var(name), |value| interp.set_var(name, value));
    let quickly =
        object.world.takes_shortcuts.then(|| super::quick::get_or_set(object, name, value));
    quickly.flatten().map_or_else(|| in_view(object, by_tcl), Ok)
}

/// Assigns if no trace needs to run, and tells whether it did.
#[inline]
pub fn try_set(object: &Object, name: &Obj, value: &Obj) -> bool {
    is_simple(name.bytes())
        && try_store(object, object.with_writable_vars(|vars| vars.require(name)), value)
}

/// Like [`try_set`], for a simple name with its key.
#[inline]
pub fn try_set_by(object: &Object, (name, key): (&Obj, Key), value: &Obj) -> bool {
    try_store(object, object.with_writable_vars(|vars| vars.require_by(name, key)), value)
}

#[inline]
fn try_store(object: &Object, var: Option<Var>, value: &Obj) -> bool {
    let Some(var) = var else { return false };
    var.try_store(value) || (object.rules().interception.store_traced)(object, &var, value)
}

#[inline]
pub fn set(object: &Rc<Object>, name: &Obj, value: &Obj) -> Res<Obj> {
    match try_set(object, name, value) {
        true => Ok(value.clone()),
        false => access(object, name, std::slice::from_ref(value)),
    }
}

pub fn set_element(object: &Rc<Object>, array: &Obj, key: &Obj, value: &Obj) -> Res<Obj> {
    in_view(object, || object.world.interp.set_element(array, Some(key), value))
}

/// Whether a variable with a simple name is set, unless a trace has a say.
#[inline]
pub fn try_exists<'n>(object: &Object, name: impl Into<Key<'n>>) -> Option<bool> {
    match object.var(name) {
        Some(var) => (!var.is_traced()).then(|| var.is_set()),
        None => Some(false),
    }
}

pub fn exists(object: &Rc<Object>, name: &Obj) -> Res<bool> {
    let known = is_simple(name.bytes()).then(|| try_exists(object, name.bytes())).flatten();
    known
        .or_else(|| object.world.takes_shortcuts.then(|| super::quick::exists(object, name))?)
        .map_or_else(|| in_view(object, || Ok(object.world.interp.var_exists(name))), Ok)
}

/// Whether a variable or element has a value, without running traces.
pub fn is_set(object: &Object, name: &[u8]) -> bool {
    let found = match split_element(name) {
        Some((array, key)) => object.var(array).and_then(|array| array.element(key)),
        None => object.var(name),
    };
    found.is_some_and(|var| var.is_set())
}

/// The entries that a name leads to, in Tcl's order. Only the colon reaches one with `::` in its name.
pub fn listed(object: &Object) -> SmallVec<[(Obj, Var); 4]> {
    let mut all = object.all_vars();
    all.retain(|(name, _)| split_name(name.bytes()).is_none());
    all
}

/// The variables that are set, in Tcl's order.
pub fn names(object: &Object) -> Vec<Obj> {
    listed(object)
        .into_iter()
        .filter(|(_, var)| var.leads_to_value())
        .map(|(name, _)| name)
        .collect()
}

/// Unsets variables, running their traces.
pub fn unset_all(object: &Rc<Object>) {
    for (name, var) in object.all_vars() {
        var.unset(object.world.interp, &name);
    }
}

/// Also takes their table back to its first size, on which the order of later ones depends.
pub fn start_afresh(object: &Rc<Object>) {
    object.discard_deferred_vars();
    unset_all(object);
    // The colon may still hold one of the entries.
    object.world.last_resolved.set(None);
    object.with_vars(|vars| {
        vars.start_afresh();
        Some(())
    });
}

/// The method `vwait`. Where Tcl's command has been replaced or hidden, that has the say.
pub fn wait_for<'c>(nr: Nr<'c>, object: &Rc<Object>, name: &Obj) -> Res {
    let interp = nr.interp;
    if interp.has_original_vwait() {
        // Not being active, the object can be destroyed meanwhile, which ends the wait.
        return interp.wait_for(|work| in_view(object, work), name).and_then(|()| interp.succeed());
    }
    let command = Obj::new("::vwait");
    if interp.find_command(&command).is_none() {
        interp.require_exposed(c"vwait")?;
    }
    let qualified = match name.is_absolute() {
        true => name.clone(),
        false => object.require_table(Side::Own)?.qualify(name.bytes()),
    };
    nr.holding([command, qualified], |nr, words| nr.invoke(words))
}

/// Finds or creates a variable or an element, without running a trace.
pub fn require(object: &Rc<Object>, name: &Obj) -> Res<Option<Var>> {
    match is_simple(name.bytes()) {
        true => Ok(object.with_writable_vars(|vars| vars.require(name))),
        false => in_view(object, || object.world.interp.require_var(name)),
    }
}

/// Whether the variable is true.
#[inline]
pub fn is_on(object: &Object, name: &str) -> bool {
    peek(object, name).and_then(|value| value.try_bool()) == Some(true)
}

/// Links the variable `name` to `alias` in the frame that sent the message.
pub fn link(object: &Rc<Object>, name: &Obj, alias: Option<&Obj>) -> Res {
    let interp = object.world.interp;
    if !interp.with_stack(|stack| stack::sending_frame(stack).has_locals()) {
        return Ok(());
    }
    let refuse = |reason: &str| {
        interp.fail(
            "INSTVAR",
            text!["can't make instvar ", name, " on ", object.name(), ": ", reason],
        )
    };
    if alias.is_none() && split_element(name.bytes()).is_some() {
        return Err(refuse("variable cannot be an element in an array; use an alias or objeval."));
    }
    let var = require(object, name)?;
    object.require_alive()?;
    let var = var.ok_or_else(|| refuse("it is a link to a local variable"))?;
    let local = alias.unwrap_or(name);
    if split_name(local.bytes()).is_some() {
        return Ok(());
    }
    stack::at_sender(interp, || var.link_as(interp, local)).or_else(|code| match interp.result() {
        // In the object's own scope there is nothing to link.
        message if message.bytes().ends_with(b"to itself") => Ok(()),
        message if message.bytes().ends_with(b"already exists") => {
            Err(interp.reword_error(&fill(object.rules().wording.faults.variable_exists, &[local])))
        }
        _ => Err(code),
    })
}

/// Links each `name` or `{name alias}`.
pub fn link_all(object: &Rc<Object>, words: &[Obj]) -> Res {
    let interp = object.world.interp;
    for word in words {
        if !word.is_empty()
            && word.bytes().iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
        {
            link(object, word, None)?;
            continue;
        }
        match word.elements(interp)?.as_slice() {
            [] => {}
            [name] => link(object, name, None)?,
            [name, alias] => link(object, name, Some(alias))?,
            _ => {
                return Err(
                    interp.fail("INSTVAR", text!["invalid variable specification '", word, "'"])
                );
            }
        }
    }
    Ok(())
}

/// The operations and the command of each trace that a script has put on `var`, the oldest first.
#[inline]
pub fn script_traces(object: &Rc<Object>, name: &Obj, var: &Var) -> Res<Vec<[Obj; 2]>> {
    if !var.is_traced() {
        return Ok(Vec::new());
    }
    let listed =
        invoke(object, &["::trace", "info", "variable"], [name])?.elements(object.world.interp)?;
    Ok(listed.iter().rev().filter_map(|trace| trace.try_elements()?.try_into().ok()).collect())
}

pub fn add_trace(object: &Rc<Object>, name: &Obj, [operations, command]: &[Obj; 2]) -> Res {
    invoke(object, &["::trace", "add", "variable"], [name, operations, command]).map(drop)
}

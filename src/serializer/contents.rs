//! Reads what an object holds, in the order in which scripts have it. No trace runs.

use super::format::{COUNTERS, Keyword};
use super::selection::is_typed;
use crate::dispatch::variables;
use crate::lang::nsf::systems;
use crate::lang::nx::slot::is_check;
use crate::lang::xotcl::types;
use crate::lifecycle::Relation;
use crate::model::{Flag, Method, Object, Side};
use crate::query;
use crate::sort;
use crate::tcl::{Obj, Res, Var, text};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// A statement about a variable, with its fields.
pub type Item = (Keyword, SmallVec<[Obj; 3]>);

fn by_name<T>(entries: &mut [(Obj, T)]) {
    sort::by_text(entries, |(name, _)| name.bytes());
}

/// Hands on the statements that tell an object's place: its system, class and superclasses.
pub fn heading(object: &Object, mut emit: impl FnMut(Keyword, &[&Obj])) {
    let Some(class) = object.class() else { return };
    let Some(system) = object.class_data().map(|data| &data.system) else {
        return emit(Keyword::Object, &[&object.transient_name(), class.name()]);
    };
    if let (Some(root), Some(meta), true) =
        (system.root.get(), system.meta.get(), object.is(Flag::Root))
    {
        match is_typed(object).then(|| systems::map_of(system, &object.world)).flatten() {
            Some(map) => emit(Keyword::NsfSystem, &[root.name(), meta.name(), &map]),
            None => emit(Keyword::System, &[root.name(), meta.name()]),
        }
    }
    emit(Keyword::Class, &[object.name(), class.name()]);
    emit(Keyword::Superclass, &[&query::names(object.superclasses())]);
}

/// Hands on the mixins and the filters of one side, each with its name and its guard.
pub fn interceptors(
    object: &Rc<Object>,
    side: Side,
    mut emit: impl FnMut(Keyword, &Obj, Option<&Obj>),
) {
    for (name, guard) in Relation::Mixin(side).registrations(object) {
        emit(Keyword::Mixin, &name, guard.as_ref());
    }
    for (name, guard) in Relation::Filter(side).registrations(object) {
        // A registration outlives the mixin that supplied its method, but cannot be made again.
        if object.resolve_filter(side, &name, None).is_some() {
            emit(Keyword::Filter, &name, guard.as_ref());
        }
    }
}

pub fn methods_of(object: &Object, side: Side) -> Vec<(Obj, Rc<Method>)> {
    let mut methods = object.methods(side);
    methods.retain(|(_, method)| !is_check(method));
    by_name(&mut methods);
    methods
}

fn sorted_elements(array: &Var) -> Option<SmallVec<[(Obj, Var); 4]>> {
    let mut elements = array.elements();
    by_name(&mut elements);
    array.is_array().then_some(elements)
}

fn pairs(elements: &[(Obj, Var)]) -> Obj {
    elements.iter().filter_map(|(key, cell)| Some([key.clone(), cell.value()?])).flatten().collect()
}

/// The counters of `autoname`, as keys and values.
pub fn counters_of(object: &Object) -> Option<Obj> {
    Some(pairs(&sorted_elements(&object.var(COUNTERS.as_bytes())?)?))
}

/// Of the object's namespace, if it has one.
pub fn exports_and_path(object: &Object) -> Res<Option<[Obj; 2]>> {
    let Some(table) = object.table(Side::Own) else { return Ok(None) };
    let ask = |question| object.world.interp.invoke_in(&table, &[Obj::new(question)]);
    Ok(Some([ask("::tcl::namespace::export")?, ask("::tcl::namespace::path")?]))
}

fn matches(object: &Object, variable: &Obj, pattern: &Obj) -> Res<bool> {
    let (interp, name) = (object.world.interp, text![object.transient_name(), "::", variable]);
    interp.command(&["::regexp", "--"], [pattern, &name])?.to_bool(interp)
}

fn traces(object: &Rc<Object>, var: &Var, name: impl FnOnce() -> Obj) -> Res<Vec<Item>> {
    if !var.is_traced() {
        return Ok(Vec::new());
    }
    let name = name();
    let item = |[on, command]: [Obj; 2]| (Keyword::Trace, smallvec![name.clone(), on, command]);
    Ok(types::traces(object, &name, var)?.into_iter().map(item).collect())
}

/// The variables with their traces, less those whose qualified names match `ignored`.
pub fn variables_of(object: &Rc<Object>, ignored: Option<&Obj>) -> Res<Vec<Item>> {
    let mut all = variables::listed(object);
    by_name(&mut all);
    let (ignored, mut items) =
        (ignored.filter(|one| !one.is_empty()), Vec::with_capacity(all.len()));
    for (name, var) in all {
        let Some(var) = var.target() else { continue };
        if ignored.map(|pattern| matches(object, &name, pattern)).transpose()? == Some(true) {
            continue;
        }
        if let Some(value) = var.value() {
            let keyword = if var.is_constant() { Keyword::Const } else { Keyword::Set };
            items.push((keyword, smallvec![name.clone(), value]));
        } else if let Some(elements) = sorted_elements(&var) {
            items.push((Keyword::Array, smallvec![name.clone(), pairs(&elements)]));
            let default = |value| (Keyword::ArrayDefault, smallvec![name.clone(), value]);
            items.extend(var.array_default().map(default));
            for (key, element) in &elements {
                items.extend(traces(object, element, || text![name, "(", key, ")"])?);
            }
        }
        items.extend(traces(object, &var, || name)?);
    }
    Ok(items)
}

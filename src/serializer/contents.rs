//! Reads what an object holds, in the order in which scripts have it. No trace runs.

use crate::dispatch::variables;
use crate::lang::xotcl::types;
use crate::model::{Filter, Method, Object, Side};
use crate::tcl::{Obj, Res, Var, text};
use std::rc::Rc;

pub enum Item {
    Scalar { name: Obj, value: Obj, is_constant: bool },
    Array { name: Obj, pairs: Vec<Obj>, default: Option<Obj> },
    Trace { name: Obj, operations: Obj, command: Obj },
}

fn by_name<T>(entries: &mut [(Obj, T)]) {
    entries.sort_unstable_by(|(one, _), (other, _)| one.bytes().cmp(other.bytes()));
}

pub fn methods_of(object: &Object, side: Side) -> Vec<(Obj, Rc<Method>)> {
    let mut methods = object.methods(side);
    by_name(&mut methods);
    methods
}

/// A registration outlives the mixin that supplied its method, but cannot be made again.
pub fn filters_of(object: &Rc<Object>, side: Side) -> Vec<Filter> {
    let mut filters = object.filters(side);
    filters.retain(|filter| object.resolve_filter(side, &filter.name, None).is_some());
    filters
}

/// The counters of `autoname`, as keys and values.
pub fn counters_of(object: &Object) -> Option<Obj> {
    let array = super::format::COUNTERS.as_bytes();
    let mut elements = object.with_vars(|vars| Some(vars.find(array)?.elements()?.all()))?;
    by_name(&mut elements);
    let pairs = elements.iter().filter_map(|(key, cell)| Some([key.clone(), cell.value()?]));
    Some(pairs.flatten().collect())
}

/// Of the object's namespace, if it has one.
pub fn exports_and_path(object: &Object) -> Res<Option<[Obj; 2]>> {
    let Some(table) = object.table(Side::Own) else { return Ok(None) };
    let ask = |question| object.world.interp.invoke_in(&table, &[Obj::new(question)]);
    Ok(Some([ask("::tcl::namespace::export")?, ask("::tcl::namespace::path")?]))
}

fn matches(object: &Object, variable: &Obj, pattern: &Obj) -> Res<bool> {
    let (interp, name) = (object.world.interp, text![object.transient_name(), "::", variable]);
    interp.invoke(&[Obj::new("::regexp"), Obj::new("--"), pattern.clone(), name])?.to_bool(interp)
}

fn traces(object: &Rc<Object>, var: &Var, name: impl FnOnce() -> Obj) -> Res<Vec<Item>> {
    if !var.is_traced() {
        return Ok(Vec::new());
    }
    let name = name();
    let item =
        |[operations, command]: [Obj; 2]| Item::Trace { name: name.clone(), operations, command };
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
            items.push(Item::Scalar { name: name.clone(), value, is_constant: var.is_constant() });
        } else if let Some(mut elements) = var.elements().map(|elements| elements.all()) {
            by_name(&mut elements);
            let pairs =
                elements.iter().filter_map(|(key, cell)| Some([key.clone(), cell.value()?]));
            let pairs = pairs.flatten().collect();
            items.push(Item::Array { name: name.clone(), pairs, default: var.array_default() });
            for (key, element) in &elements {
                items.extend(traces(object, element, || text![name, "(", key, ")"])?);
            }
        }
        items.extend(traces(object, &var, || name)?);
    }
    Ok(items)
}

//! Deep copies of objects and classes, for `copy` and `move`.

use super::destroy::protect_root;
use super::{Place, allocate, find_object};
use crate::dispatch::{Definition, Shareable, alias_body, call, compile, variables};
use crate::model::{Body, Check, Method, Mixin, Object, Role, Side, State, preorder};
use crate::tcl::{Command, Interp, Obj, Proc, Res, Var, text};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// An original and its copy.
pub type Pair = (Rc<Object>, Rc<Object>);

fn is_inside(name: &Obj, outer: &Obj) -> bool {
    name.bytes().strip_prefix(outer.bytes()).is_some_and(|rest| rest.starts_with(b"::"))
}

/// Copies `source` and its children, and returns the pairs. When `moving`, the copies also take
/// the originals' places as superclasses, and in the relations among themselves.
pub fn copy_tree(source: &Rc<Object>, name: &Obj, moving: bool) -> Res<Vec<Pair>> {
    source.require_alive()?;
    let Some(class) = source.class() else { return Ok(Vec::new()) };
    let (from, to) = (source.name().clone(), Place::of(&class, name)?.name);
    if from == to {
        return Ok(Vec::new());
    }
    if is_inside(&from, &to) || moving && is_inside(&to, &from) {
        let message =
            text!["can't put ", from, " at ", to, ": one would be destroyed with the other"];
        return Err(source.world.interp.fail("COPY", message));
    }
    if moving {
        protect_root(source)?;
    }
    let renamed = |name: &Obj| text![to, &name.bytes()[from.bytes().len()..]];
    let mut pairs = Vec::new();
    for original in if source.table(Side::Own).is_some() {
        preorder(source, Object::children)
    } else {
        vec![source.clone()]
    } {
        if let Some(class) = original
            .class()
            .filter(|_| Rc::ptr_eq(&original, source) || is_inside(original.name(), &from))
        {
            pairs.push((original.clone(), blank_instance(&class, &renamed(original.name()))?));
        }
    }
    let twins: FxHashMap<_, _> = pairs
        .iter()
        .filter(|_| moving)
        .map(|(original, copy)| (Rc::as_ptr(original), copy))
        .collect();
    let twin =
        |class: Rc<Object>| twins.get(&Rc::as_ptr(&class)).map_or(class, |&copy| copy.clone());
    // A trace names its object as the third word, as those of slots do, or a part as the first.
    let rename_word = |place: usize, word: &Obj| {
        let ours = is_inside(word, &from) || *word == from && (place == 2 || moving);
        if ours && matches!(place, 0 | 2) { renamed(word) } else { word.clone() }
    };
    for (original, copy) in &pairs {
        copy_methods(original, copy)?;
        copy_variables(original, copy, &rename_word)?;
    }
    // No script runs from here on, so what is alive stays so.
    pairs
        .iter()
        .try_for_each(|(original, copy)| original.require_alive().and(copy.require_alive()))?;
    pairs.iter().try_for_each(|(original, copy)| copy_relations(original, copy, &twin))?;
    for (original, copy) in &pairs {
        copy_filters(original, copy);
        if moving && original.is_class() && copy.is_class() {
            adopt_subclasses(original, copy, &twins);
        }
    }
    Ok(pairs)
}

/// An instance without variables, whose `init` has not run.
fn blank_instance(class: &Rc<Object>, name: &Obj) -> Res<Rc<Object>> {
    let (world, place) = (&class.world, Place::of(class, name)?);
    let unobserved = class.leaves_to_system(&world.names.create, Role::Create)
        && class.leaves_to_system(&world.names.alloc, Role::Alloc);
    if unobserved && place.occupant().is_none() {
        return allocate(class, &place);
    }
    call(class, &[world.names.create.clone(), name.clone(), Obj::new("-noinit")])?;
    let copy = find_object(world, name)
        .ok_or_else(|| world.interp.fail("COPY", text![class.name(), " did not create ", name]))?;
    variables::unset_all(&copy);
    Ok(copy)
}

fn sides(original: &Object, copy: &Object) -> impl Iterator<Item = Side> + use<> {
    [Side::Own, Side::Instances]
        .into_iter()
        .take(1 + usize::from(original.is_class() && copy.is_class()))
}

fn copy_relations(
    original: &Object,
    copy: &Rc<Object>,
    twin: &impl Fn(Rc<Object>) -> Rc<Object>,
) -> Res {
    if !original.system().zip(copy.system()).is_some_and(|(one, other)| Rc::ptr_eq(&one, &other)) {
        return Err(copy
            .world
            .interp
            .fail("COPY", text![copy.name(), " belongs to another object system"]));
    }
    copy.set_checks(
        Check::ALL.into_iter().map(|(check, _)| check).filter(|&check| original.checks(check)),
    );
    if let Some(class) = original
        .class()
        .filter(|class| !Rc::ptr_eq(class, &twin(class.clone())))
        .map(twin)
        .filter(|class| class.is_class())
    {
        copy.set_class(Some(&class));
    }
    for side in sides(original, copy).filter(|_| original.existing_extra().is_some()) {
        let mixins = original
            .mixin_list(side)
            .into_iter()
            .map(|mixin| Mixin { class: twin(mixin.class), ..mixin });
        copy.set_mixins(side, mixins.filter(|mixin| mixin.class.is_class()).collect());
        copy.facet(side).invariants.set(original.invariants(side));
    }
    if let (Some(from), Some(to), false) =
        (original.class_data(), copy.class_data(), copy.is(State::Root))
    {
        to.parameter_class.set(from.parameter_class.get());
        // A class that is copied over one of its ancestors must not become its own.
        let superclasses = original
            .superclasses()
            .into_iter()
            .map(twin)
            .filter(|class| class.is_class() && !class.descends_from(copy));
        let superclasses: Vec<_> = superclasses.collect();
        if !superclasses.is_empty() {
            copy.set_superclasses(superclasses);
        }
    }
    Ok(())
}

fn copy_filters(original: &Object, copy: &Rc<Object>) {
    for side in sides(original, copy) {
        let filters = original
            .filters(side)
            .into_iter()
            .filter_map(|filter| copy.resolve_filter(side, &filter.name, filter.guard));
        copy.set_filters(side, filters.collect());
    }
}

fn adopt_subclasses(
    original: &Rc<Object>,
    copy: &Rc<Object>,
    moved: &FxHashMap<*const Object, &Rc<Object>>,
) {
    for subclass in original.subclasses().iter().filter(|subclass| {
        !moved.contains_key(&Rc::as_ptr(subclass)) && !copy.descends_from(subclass)
    }) {
        let others = subclass.superclasses().into_iter().filter(|class| !Rc::ptr_eq(class, copy));
        subclass.set_superclasses(
            others
                .map(|class| if Rc::ptr_eq(&class, original) { copy.clone() } else { class })
                .collect(),
        );
    }
}

/// Copies all methods, but not the children.
pub fn copy_methods(original: &Object, copy: &Rc<Object>) -> Res {
    for side in sides(original, copy).filter(|&side| original.table(side).is_some()) {
        let table = copy.require_table(side)?;
        for (name, method) in original.methods(side) {
            let body = match &method.body {
                Body::Scripted(scripted) => {
                    let (parameters, conditions) =
                        (scripted.parameters.clone(), scripted.conditions.clone());
                    let definition = Definition {
                        name: name.clone(),
                        parameters,
                        body: scripted.procedure.body(),
                        conditions,
                    };
                    compile(&copy.world, copy.home(), definition)?
                }
                Body::Foreign(command)
                    if command.handler::<Object>().is_some() || command.is_deleted() =>
                {
                    continue;
                }
                Body::Foreign(command)
                    if copy_proc(copy.world.interp, command, &table.qualify(name.bytes()))? =>
                {
                    continue;
                }
                Body::Foreign(command) => match command.handler::<Shareable>() {
                    Some(shared) => {
                        table.create_command(copy.world.interp, name.bytes(), shared)?;
                        continue;
                    }
                    None => alias_body(command.clone(), false),
                },
                Body::Native(native) => Body::Native(native.clone()),
                Body::Accessor(accessor) => Body::Accessor(accessor.clone()),
                Body::Forward(forward) => Body::Forward(forward.clone()),
                Body::Alias(alias) => Body::Alias(alias.clone()),
            };
            let duplicate = Method::new(body);
            duplicate.protected.set(method.protected.get());
            duplicate.fixed.set(method.fixed.get());
            copy.define(side, &name, duplicate)?;
        }
    }
    Ok(())
}

/// Copies a plain Tcl proc, and tells whether the command is one.
pub fn copy_proc(interp: Interp, command: &Command, name: &Obj) -> Res<bool> {
    let Some(procedure) = Proc::of(command) else { return Ok(false) };
    interp
        .invoke(&[Obj::new("::proc"), name.clone(), procedure.formals_list(), procedure.body()])
        .map(|_| true)
}

/// Copies values as they are, without running the original's traces, and then the traces.
pub fn copy_variables(
    original: &Rc<Object>,
    copy: &Rc<Object>,
    rename_word: &impl Fn(usize, &Obj) -> Obj,
) -> Res {
    for (name, var) in original.with_vars(|vars| Some(vars.all())).unwrap_or_default() {
        let Some(var) = var.target() else { continue };
        if let Some(value) = var.value() {
            variables::set(copy, &name, &value)?;
        }
        if let Some(elements) = var.elements().map(|elements| elements.all()) {
            let pairs = elements
                .iter()
                .filter_map(|(key, element)| Some([key.clone(), element.value()?]))
                .flatten()
                .collect();
            let interp = copy.world.interp;
            variables::in_view(copy, || {
                interp.invoke(&[Obj::new("::tcl::array::set"), name.clone(), pairs])
            })?;
            for (key, element) in &elements {
                copy_traces((original, copy), element, || text![name, "(", key, ")"], rename_word)?;
            }
        }
        copy_traces((original, copy), &var, || name.clone(), rename_word)?;
    }
    Ok(())
}

fn copy_traces(
    (original, copy): (&Rc<Object>, &Rc<Object>),
    var: &Var,
    name: impl Fn() -> Obj,
    rename_word: &impl Fn(usize, &Obj) -> Obj,
) -> Res {
    if !var.is_traced() {
        return Ok(());
    }
    let interp = copy.world.interp;
    let command =
        |action: &str| vec![Obj::new("::trace"), Obj::new(action), Obj::new("variable"), name()];
    let traces = variables::in_view(original, || interp.invoke(&command("info")))?;
    for trace in traces.elements(interp)?.iter().rev() {
        let Ok([operations, mut script]) = <[Obj; 2]>::try_from(trace.elements(interp)?) else {
            continue;
        };
        let words = script.try_elements().unwrap_or_default();
        let renamed: Vec<_> =
            words.iter().enumerate().map(|(place, word)| rename_word(place, word)).collect();
        if renamed != words {
            script = Obj::list(&renamed);
        }
        variables::in_view(copy, || {
            interp.invoke(&[command("add"), vec![operations, script]].concat())
        })?;
    }
    Ok(())
}

//! What an object can be configured with: the parsed result of `__object_configureparameter`.

use super::reader::Reader;
use super::state::KnownOption;
pub use super::state::Plan;
use super::systems::{self, CLASS_PARAMETERS, OBJECT_PARAMETERS, SLOT_MESSAGES};
use super::{existing_object_state, notation, object_state, state};
use crate::dispatch::checks::is_literal;
use crate::dispatch::variables::is_simple;
use crate::dispatch::{Mode, message};
use crate::model::{Memo, Object, ObjectName, Shape, World};
use crate::params::{Disposition, Param, Type};
use crate::tcl::{NameHash, Obj, Res};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::rc::Rc;

/// Whether a script has a part in the parameter's default.
fn has_computed_default(param: &Param) -> bool {
    let detail = param.detail();
    let has_checker = matches!(detail.kind, Type::Custom(_)) && detail.is_checked_at_once();
    let is_computed = |default| has_checker || detail.substitutions != 0 && !is_literal(default);
    !detail.runs_once && param.default.as_ref().is_some_and(is_computed)
}

fn read_option(reader: &Reader, entry: &Obj) -> Res<Param> {
    let mut param = reader.param(entry)?;
    let may_take_rest = param.rest || param.name.is("args");
    let hash = (is_simple(param.name.bytes()) && !may_take_rest).then(|| NameHash::of(&param.name));
    let detail = param.detail_mut();
    let asks_slot = detail.slot_sets || detail.slot_initializes || detail.slot_traces;
    detail.variable_hash = hash.filter(|_| detail.disposition == Disposition::Store && !asks_slot);
    detail.slot_checks = detail.slot_sets && detail.method.is_none();
    Ok(param)
}

/// Slots keep their entries, so each is read once for all classes that inherit it, unless it has
/// a relative name or its slot's checker has come or gone.
fn option(world: &World, reader: &Reader, entry: &Obj) -> Res<Param> {
    let is_relative = Cell::new(false);
    let read = |entry: &Obj| {
        let premise = Cell::new(None);
        let qualify = &|name: &[u8]| {
            is_relative.update(|earlier| earlier || !name.starts_with(b"::"));
            (reader.qualify)(name)
        };
        let defines = &|slot: &Obj, checker: &Obj| {
            let exists = (reader.defines)(slot, checker);
            premise.set(Some((slot.clone(), checker.clone(), exists)));
            exists
        };
        let param = read_option(&Reader { qualify, defines, ..*reader }, entry).ok()?;
        (!is_relative.get()).then(|| KnownOption { param, premise: premise.take() })
    };
    let holds =
        |(slot, checker, exists): &(Obj, Obj, bool)| (reader.defines)(slot, checker) == *exists;
    match state(world).options.get_or_init(Memo::default).get(entry, read) {
        Some(known) if known.premise.as_ref().is_none_or(holds) => Ok(known.param.clone()),
        _ => read_option(reader, entry),
    }
}

impl Plan {
    fn ask(object: &Rc<Object>, question: &str, mode: Mode) -> Res<Plan> {
        let world = &object.world;
        let definition = match systems::message_for(object, question) {
            Some(name) => {
                world.interp.run(|nr| message(nr, object, std::slice::from_ref(&name), mode))?;
                world.interp.result()
            }
            // Such an object system takes any arguments.
            None => Obj::new("args"),
        };
        let signature = notation::in_namespace(world, &object.home(), true, |reader| {
            reader.signature_by(&definition, &|entry| option(world, reader, entry))
        })?;
        signature.params.iter().for_each(|param| notation::warn_of_missing_checker(world, param));
        let slots = signature
            .params
            .iter()
            .map(|param| param.detail().slot.clone().map(ObjectName::new))
            .collect();
        let eager = signature.params.iter().map(|param| {
            let detail = param.detail();
            param.default.is_some()
                || param.required
                || param.switch
                || detail.slot_initializes
                || detail.slot_traces
                || param.is_implicit()
        });
        let computed = (0..signature.params.len())
            .filter(|&index| has_computed_default(&signature.params[index]))
            .collect();
        let slot_messages = SLOT_MESSAGES.map(|(key, role)| {
            systems::name_for(object, key).filter(|name| *name != object.message_name(role))
        });
        Ok(Plan { eager: eager.collect(), computed, slot_messages, signature, slots })
    }

    /// Gives up its own copies of the parameters that `other` has too.
    fn share_with(&mut self, other: &Plan) {
        let named = other.signature.params.iter().map(|param| (param.name.bytes(), param));
        let named: FxHashMap<_, _> = named.collect();
        for (param, slot) in self.signature.params.iter_mut().zip(&mut self.slots) {
            if let Some(&same) = named.get(param.name.bytes()).filter(|known| ***known == *param) {
                *param = same.clone();
                *slot = same.detail().slot.clone().map(ObjectName::new);
            }
        }
    }

    /// The plan for an object with slots of its own. Most of it is that of its class's other instances.
    fn for_one(mut self, object: &Object, shared: Option<Rc<Plan>>) -> Rc<Plan> {
        let Some(of_class) = object.class().map(|class| object_state(&class)) else {
            return Rc::new(self);
        };
        let similar = shared.or_else(|| of_class.instance_plan.get()?.upgrade());
        similar.inspect(|similar| self.share_with(similar));
        let plan = Rc::new(self);
        of_class.instance_plan.set(Some(Rc::downgrade(&plan)));
        plan
    }

    #[inline]
    fn kept_in(shape: &Shape) -> Option<Rc<Plan>> {
        shape.language_data.get()?.downcast().ok()
    }

    /// It is kept with the object's shape, so any change to one of its classes ends it.
    #[inline]
    pub fn of(object: &Rc<Object>) -> Res<Rc<Plan>> {
        let shape = object.shape();
        match Plan::kept_in(&shape) {
            Some(plan) if object.existing_extra().is_none() => Ok(plan),
            shared => Plan::search(object, &shape, shared),
        }
    }

    /// Like [`Plan::of`], unless the object would have to be asked.
    pub(super) fn known(object: &Rc<Object>) -> Option<Rc<Plan>> {
        let shape = object.shape();
        match existing_object_state(object).filter(|state| state.has_own_slots.get()) {
            Some(state) => state
                .plan
                .get()
                .filter(|(of, _)| of.as_ptr() == Rc::as_ptr(&shape))
                .map(|(_, plan)| plan),
            None => Plan::kept_in(&shape),
        }
    }

    #[inline(never)]
    fn search(object: &Rc<Object>, shape: &Rc<Shape>, shared: Option<Rc<Plan>>) -> Res<Rc<Plan>> {
        let state = existing_object_state(object).filter(|state| state.has_own_slots.get());
        if let Some(plan) = if state.is_some() { Plan::known(object) } else { shared.clone() } {
            return Ok(plan);
        }
        // nsf keeps the answer for longer than a shape lasts, so filters see the question once.
        let is_repeated =
            object.class().is_some_and(|class| class.as_class().parameters_asked.replace(true));
        let mode = if is_repeated { Mode::PastFilters } else { Mode::System };
        let plan = Plan::ask(object, OBJECT_PARAMETERS, mode)?;
        let plan = if state.is_some() { plan.for_one(object, shared) } else { Rc::new(plan) };
        match state {
            // The answer may be that of another shape, and this one may return.
            _ if !shape.is_current() => {}
            Some(state) => state.plan.set(Some((Rc::downgrade(shape), plan.clone()))),
            None => shape.language_data.set(Some(plan.clone())),
        }
        Ok(plan)
    }

    /// The plan that an instance of the class would have.
    pub fn of_instances(class: &Rc<Object>) -> Res<Rc<Plan>> {
        Plan::cached_for(class)
            .map_or_else(|| Plan::ask(class, CLASS_PARAMETERS, Mode::System).map(Rc::new), Ok)
    }

    pub(super) fn cached_for(class: &Rc<Object>) -> Option<Rc<Plan>> {
        Plan::kept_in(&class.instance_shape())
    }
}

/// To be called when the object's own slots have changed.
pub fn forget_own(object: &Object) {
    existing_object_state(object).inspect(|state| state.plan.set(None));
}

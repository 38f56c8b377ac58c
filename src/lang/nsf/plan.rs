//! What an object can be configured with: the parsed result of `__object_configureparameter`.

pub use super::state::Plan;
use super::systems::{self, CLASS_PARAMETERS, OBJECT_PARAMETERS};
use super::{existing_object_state, notation, object_state};
use crate::dispatch::{Mode, message};
use crate::model::{Object, ObjectName, Role, Shape, World};
use crate::params::{Detail, Disposition, Param};
use crate::tcl::Res;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A refinement of `value=set` has taken the check upon itself, unless a trace calls it.
fn is_checked_by_slot(world: &World, detail: &Detail) -> bool {
    let is_refined =
        |slot: Rc<Object>| slot.chain(&slot.message_name(Role::ValueSet)).role != Role::ValueSet;
    detail.is_set_by_accessor()
        && detail.slot.as_ref().and_then(|slot| world.find(slot)).is_some_and(is_refined)
}

impl Plan {
    fn ask(object: &Rc<Object>, question: &str, mode: Mode) -> Res<Plan> {
        let world = &object.world;
        let definition = match systems::message_for(object, question) {
            Some(name) => {
                world.interp.run(|nr| message(nr, object, std::slice::from_ref(&name), mode))?;
                world.interp.result()
            }
            None => world.interp.empty(),
        };
        let mut signature = notation::signature(world, &object.home(), true, &definition)?;
        for detail in signature.params.iter_mut().map(Param::detail_mut) {
            detail.slot_checks = is_checked_by_slot(world, detail);
        }
        let slots = signature
            .params
            .iter()
            .map(|param| param.detail().slot.clone().map(ObjectName::new))
            .collect();
        let eager = signature.params.iter().map(|param| {
            let detail = param.detail();
            let takes_nothing = param.rest && detail.disposition == Disposition::Store;
            param.default.is_some()
                || param.required
                || param.switch
                || detail.slot_initializes
                || detail.slot_traces
                || param.is_implicit()
                || takes_nothing
        });
        Ok(Plan { eager: eager.collect(), signature, slots })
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

    #[inline(never)]
    fn search(object: &Rc<Object>, shape: &Rc<Shape>, shared: Option<Rc<Plan>>) -> Res<Rc<Plan>> {
        let state = existing_object_state(object).filter(|state| state.has_own_slots.get());
        let own = |(of, plan): (std::rc::Weak<Shape>, _)| {
            (of.as_ptr() == Rc::as_ptr(shape)).then_some(plan)
        };
        let kept = state.as_ref().map_or(shared.clone(), |state| state.plan.get().and_then(own));
        if let Some(plan) = kept {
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

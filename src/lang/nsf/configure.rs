//! Giving an object the values of its parameters, as it is created or later, and reading them.

use super::plan::Plan;
use super::state;
use super::syntax::complain;
use crate::dispatch::arguments::Answer;
use crate::dispatch::bind::{Callee, Values, given_values};
use crate::dispatch::{self, Mode, Words, checks, forward_for, message, script, variables};
use crate::lang::common::methods;
use crate::model::{Flag, Forward, Life, Object, Progress, Role, Setup};
use crate::params::{DashWords, Disposition, Mismatch, Param};
use crate::tcl::{Code, Nr, Obj, Res, step, text};
use std::rc::Rc;
use std::slice::from_ref;

/// Work for one parameter that runs a script.
enum Action {
    /// A message to the object.
    Message(Words),
    Forward(Words, Obj),
    /// Messages to a slot, in turn.
    Slot(Rc<Object>, smallvec::SmallVec<[Words; 1]>),
    Script(Obj),
}

/// A `configure` under way.
struct Configuration {
    object: Rc<Object>,
    plan: Rc<Plan>,
    values: Values,
    /// The parameter to go on with.
    next: usize,
}

fn reject(object: &Object, plan: &Plan, words: &[Obj], why: Mismatch) -> Code {
    let callee = (Some(object.name()), &[Obj::new("configure")][..]);
    complain(object.world.interp, callee, &plan.signature.params, words, why)
}

impl Configuration {
    #[inline]
    fn begin(object: &Rc<Object>, words: &[Obj]) -> Res<Configuration> {
        let plan = Plan::of(object)?;
        let callee =
            Callee { receiver: Some(object), reject: &|why| reject(object, &plan, words, why) };
        let values = match words {
            [] => Values::new(),
            _ => given_values(&object.world, &plan.signature, words, callee)?,
        };
        let configuration = Configuration { object: object.clone(), plan, values, next: 0 };
        // An object that outlives the error must not be left half configured.
        if object.setup() == Setup::Ready {
            (0..configuration.plan.eager.len())
                .try_for_each(|index| configuration.require(index))?;
        }
        Ok(configuration)
    }

    #[inline]
    fn require(&self, index: usize) -> Res {
        let (param, object) = (&self.plan.signature.params[index], &self.object);
        let is_given = || self.values.get(index).is_some_and(Option::is_some) || param.no_argument;
        let was_given =
            || param.detail().disposition != Disposition::Store && object.setup() == Setup::Ready;
        if !param.required
            || is_given()
            || was_given()
            || variables::is_set(object, param.name.bytes())
        {
            return Ok(());
        }
        Err(reject(object, &self.plan, &[], Mismatch::Missing(index)))
    }

    /// Stores values until it comes to one that takes a script.
    #[inline]
    fn advance(&mut self) -> Res<Option<Action>> {
        while self.next < self.plan.eager.len() && !self.object.is_dead() {
            let index = self.next;
            self.next += 1;
            if self.plan.eager[index] {
                self.require(index)?;
            }
            let value = self.values.get_mut(index).and_then(Option::take);
            if (value.is_some() || self.plan.eager[index])
                && let Some(action) = self.settle(index, value)?
            {
                return Ok(Some(action));
            }
        }
        Ok(None)
    }

    fn default(&self, param: &Param) -> Res<Option<Obj>> {
        checks::default(&self.object.world, &self.plan.signature, param, Some(&self.object))
    }

    /// A default does not replace the value of a variable.
    #[inline(always)]
    fn or_default(&self, param: &Param, value: Option<Obj>) -> Res<Option<Obj>> {
        match value {
            None if !variables::is_set(&self.object, param.name.bytes()) => self.default(param),
            given => Ok(given),
        }
    }

    #[inline]
    fn settle(&self, index: usize, value: Option<Obj>) -> Res<Option<Action>> {
        let (object, param) = (&self.object, &self.plan.signature.params[index]);
        let detail = param.detail();
        if detail.disposition != Disposition::Store {
            return self.invocation(param, value);
        }
        if detail.slot_sets || detail.slot_initializes || detail.slot_traces {
            return self.through_slot(index, value);
        }
        let value = self.or_default(param, value)?;
        value.map(|value| variables::set(object, &param.name, &value)).transpose()?;
        Ok(None)
    }

    #[inline(never)]
    fn through_slot(&self, index: usize, value: Option<Obj>) -> Res<Option<Action>> {
        let (object, param) = (&self.object, &self.plan.signature.params[index]);
        let (detail, state) = (param.detail(), state(&object.world));
        let slot = slot_of(&self.plan, index, object)?;
        let is_default = value.is_none();
        let value = self.or_default(param, value)?;
        let about = |name: &Obj, rest: &[&Obj]| {
            [name, object.name()].into_iter().chain(rest.iter().copied()).cloned().collect()
        };
        let mut messages = smallvec::SmallVec::new();
        if detail.slot_initializes && object.setup() != Setup::Ready {
            messages.push(about(&state.initialize, &[&param.name]));
        }
        if let Some(value) = value {
            let is_stock =
                || messages.is_empty() && detail.method.is_none() && slot.runs(Role::ValueSet);
            // A trace reports changes, which a default is not.
            if is_default && detail.slot_traces {
                super::variables::set_untraced(object, &param.name, &value)?;
            } else if !detail.slot_sets || !detail.slot_traces && is_stock() {
                variables::set(object, &param.name, &value)?;
            } else {
                let set = if detail.slot_traces {
                    Obj::new("__store")
                } else {
                    slot.message_name(Role::ValueSet)
                };
                messages.push(about(&set, &[method_of(param), &value]));
            }
        }
        if detail.slot_traces {
            messages.insert(0, about(&Obj::new("__watch"), &[]));
        }
        Ok((!messages.is_empty()).then_some(Action::Slot(slot, messages)))
    }

    #[inline(never)]
    fn invocation(&self, param: &Param, value: Option<Obj>) -> Res<Option<Action>> {
        let (object, detail) = (&self.object, param.detail());
        let value = match value {
            None if object.setup() == Setup::Ready || keeps_superclasses(object, param) => None,
            None if param.is_implicit() => Some(object.world.interp.empty()),
            None => self.default(param)?,
            given => given,
        };
        let Some(value) = value else { return Ok(None) };
        let arguments = match (param.no_argument, param.rest) {
            (true, _) => Vec::new(),
            (_, true) => value.elements(object.world.interp)?,
            _ => vec![value.clone()],
        };
        Ok(Some(match detail.disposition {
            Disposition::Alias => {
                let name = method_of(param);
                if *name == object.message_name(Role::Init) {
                    object.note(Progress::Initialized);
                }
                Action::Message(dispatch::words(name, &arguments))
            }
            Disposition::Forward => {
                let template = detail.method.clone().unwrap_or_else(|| Obj::new(""));
                Action::Forward(dispatch::words(&param.name, &arguments), template)
            }
            _ => {
                if state(&object.world).keeps_scripts.get() {
                    variables::set_element(object, &Obj::new("__cmd"), &param.name, &value)?;
                }
                Action::Script(value)
            }
        }))
    }

    async fn finish(mut self, first: Action) -> Res {
        let (interp, object, mut action) =
            (self.object.world.interp, self.object.clone(), Some(first));
        while let Some(current) = action {
            match &current {
                Action::Message(words) => {
                    step(interp, |nr| send_as_option(nr, &object, words)).await?
                }
                Action::Forward(words, template) => {
                    step(interp, |nr| forward_as_option(nr, &object, words, template)).await?
                }
                Action::Slot(slot, messages) => {
                    for words in messages {
                        step(interp, |nr| message(nr, slot, words, Mode::System)).await?;
                    }
                }
                Action::Script(body) => {
                    let outcome = step(interp, |nr| {
                        script::enter(nr, &object, &[]);
                        nr.eval(body)
                    });
                    interp.end_return(outcome.await)?;
                }
            }
            action = self.advance()?;
        }
        interp.succeed()
    }
}

/// A class from a stored script has superclasses, though it may never have been initialized.
fn keeps_superclasses(object: &Object, param: &Param) -> bool {
    let is_chosen = |class: &Rc<Object>| !class.is(Flag::Root) || class.is_metaclass();
    param.name.is("superclasses")
        && object.is_class()
        && object.superclasses().iter().any(is_chosen)
}

fn slot_of(plan: &Plan, index: usize, object: &Object) -> Res<Rc<Object>> {
    let (world, name) = (&object.world, &plan.signature.params[index].name);
    let missing = || {
        world.interp.fail(
            "LOOKUP OBJECT",
            text!["the parameter '", name, "' of ", object.name(), " has no slot"],
        )
    };
    plan.slots[index].as_ref().and_then(|slot| slot.find(world)).ok_or_else(missing)
}

fn method_of(param: &Param) -> &Obj {
    param.detail().method.as_ref().unwrap_or(&param.name)
}

/// The method finds one level between itself and the sender of `configure`, as in nsf.
fn send_as_option<'c>(nr: Nr<'c>, object: &Rc<Object>, words: &'c [Obj]) -> Res {
    script::enter_passing(nr, object);
    message(nr, object, words, Mode::Inside)
}

fn forward_as_option<'c>(nr: Nr<'c>, object: &Rc<Object>, words: &'c [Obj], template: &Obj) -> Res {
    let template: Box<[Obj]> = template.elements(nr.interp)?.into();
    if template.is_empty() {
        return Err(nr.interp.fail("PARAMETER DEFINITION", "forward: no spec available"));
    }
    script::enter_passing(nr, object);
    let forward = Forward { template, style: &super::FORWARDING, ..Forward::default() };
    forward_for(nr, object, &forward, words)
}

pub fn configure<'c>(nr: Nr<'c>, object: &Rc<Object>, words: &[Obj]) -> Res {
    let mut configuration = Configuration::begin(object, words)?;
    match configuration.advance()? {
        Some(action) => nr.spawn(configuration.finish(action)),
        None => nr.interp.succeed(),
    }
}

/// Sets a new or re-created object up, and runs `init`. An error before that removes it.
pub fn initialize<'c>(nr: Nr<'c>, object: Rc<Object>, name: Obj, arguments: &'c [Obj]) -> Res {
    nr.around(
        (object, name),
        |(object, _)| match object.skips(Role::Configure) {
            true => configure(nr, object, arguments),
            false => dispatch::send_step(nr, object, Role::Configure, arguments, Mode::System),
        },
        |(object, name), nr, result| match result {
            Ok(()) => methods::run_init(nr, (&object, name), &[], true),
            Err(code) => Err(discard(&object, code)),
        },
    )
}

#[cold]
fn discard(object: &Rc<Object>, code: Code) -> Code {
    if object.life() < Life::Doomed {
        object.world.interp.preserving_result(|| object.delete_command());
    }
    code
}

/// A mistyped option is no case for `unknown`, which in a class would make an instance of it.
fn send_residual<'c>(nr: Nr<'c>, object: &Rc<Object>, words: &'c [Obj]) -> Res {
    if !object.responds_to(&words[0]) {
        return Err(dispatch::no_such_method(object, &words[0]));
    }
    message(nr, object, words, Mode::Inside)
}

/// XOTcl's arguments: each `-method value ...` is a message, and the words before the first go to `init`.
pub(super) fn residual_arguments<'c>(nr: Nr<'c>, object: Rc<Object>, words: &'c [Obj]) -> Res {
    let interp = nr.interp;
    nr.spawn(async move {
        let split = DashWords::split(words, b" \t\n\r\x0b\x0c");
        for group in &split.groups {
            let words = dispatch::words(&Obj::new(group.name()), &group.arguments);
            if words[0] == object.message_name(Role::Init) {
                object.note(Progress::Initialized);
            }
            let outcome = step(interp, |nr| send_residual(nr, &object, &words)).await;
            outcome.map_err(|code| methods::blame_option(code, &object, ".", &words[0]))?;
        }
        if let Some(message) = split.complaint(|| object.name().clone()) {
            return Err(interp.fail("CONFIGURE", message));
        }
        let (named, leading) = ((&object, object.name().clone()), split.leading);
        step(interp, |nr| methods::run_init(nr, named, leading, leading.is_empty())).await?;
        interp.set_result(&Obj::list(split.leading));
        Ok(())
    })
}

pub(super) fn cget(nr: Nr, object: &Rc<Object>, flag: &Obj) -> Res {
    let (interp, plan) = (nr.interp, Plan::of(object)?);
    let found = plan.signature.find_flag(flag);
    let Some(index) = found.map_err(|why| reject(object, &plan, from_ref(flag), why))? else {
        return Err(interp.fail(
            "OPTION",
            match flag.bytes().starts_with(b"-") {
                true => text!["cget: unknown configure parameter ", flag],
                false => text!["cget: parameter must start with a '-': ", flag],
            },
        ));
    };
    let param = &plan.signature.params[index];
    let detail = param.detail();
    let slot = detail.slot.as_ref().map(|_| slot_of(&plan, index, object)).transpose()?;
    match (slot, detail.disposition) {
        (Some(slot), _)
            if !slot.runs(Role::ValueGet) && slot.understands(Role::ValueGet).is_some() =>
        {
            dispatch::send_step(
                nr,
                &slot,
                Role::ValueGet,
                [object.name(), method_of(param)],
                Mode::System,
            )
        }
        // Calling the method would do what the flag does.
        (_, Disposition::Alias) if param.no_argument => {
            (param.name.is("volatile") && object.is_volatile()).give(interp)
        }
        (_, Disposition::Alias) => {
            let method = method_of(param).clone();
            nr.holding([method], |nr, words| send_as_option(nr, object, words))
        }
        (_, Disposition::Forward) => nr.holding([param.name.clone()], |nr, words| {
            forward_as_option(nr, object, words, detail.method.as_ref().unwrap_or(&interp.empty()))
        }),
        _ => variables::get(object, &param.name).give(interp),
    }
}

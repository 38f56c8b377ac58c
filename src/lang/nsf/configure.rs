//! Giving an object the values of its parameters, as it is created or later, and reading them.

use super::plan::Plan;
use super::state;
use super::syntax::complain;
use crate::dispatch::arguments::Answer;
use crate::dispatch::bind::{Callee, Values, given_values};
use crate::dispatch::{self, Mode, Words, checks, forward_for, message, script, variables};
use crate::lang::common::methods;
use crate::lifecycle;
use crate::model::{Flag, Forward, Invocation, Life, Object, ObjectName, Progress, Role, Setup};
use crate::params::{DashWords, Disposition, Mismatch, Param, flags_of};
use crate::tcl::{Code, Interp, Nr, Obj, Res, step, text};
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
    /// The script of `initcmd`, after which the value that was given is stored.
    FirstScript(Obj, Option<Obj>),
}

/// A `configure` under way.
struct Configuration {
    object: Rc<Object>,
    plan: Rc<Plan>,
    values: Values,
    /// The defaults that [`Plan::computed`] lists, for parameters that were given no value.
    defaults: Vec<(usize, Obj)>,
    /// The parameter to go on with.
    next: usize,
    /// Whether the arguments have come by way of [`create_at_senders_level`].
    is_passed_up: bool,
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
        let is_passed_up =
            !words.is_empty() && state(&object.world).passed_up.take() == words.as_ptr().addr();
        let (object, defaults) = (object.clone(), Vec::new());
        let mut configuration =
            Configuration { object, plan, values, defaults, next: 0, is_passed_up };
        // An object that outlives the error must not be left half configured.
        if configuration.object.setup() == Setup::Ready {
            let params = configuration.plan.signature.params.iter().enumerate();
            let mut required = params.filter(|(_, param)| param.required);
            required.try_for_each(|(index, _)| configuration.require(index))?;
        }
        if !configuration.plan.computed.is_empty() {
            configuration.compute_defaults()?;
        }
        Ok(configuration)
    }

    /// As in nsf, this comes before anything is stored, and also if the variable has a value.
    #[inline(never)]
    fn compute_defaults(&mut self) -> Res {
        for &index in &self.plan.computed {
            if self.values.get(index).is_none_or(Option::is_none) && !self.object.is_dead() {
                let default = self.work_out_default(index)?;
                self.defaults.extend(default.map(|default| (index, default)));
            }
        }
        Ok(())
    }

    /// For a parameter that is required.
    fn require(&self, index: usize) -> Res {
        let (param, object) = (&self.plan.signature.params[index], &self.object);
        let is_given = || self.values.get(index).is_some_and(Option::is_some) || param.no_argument;
        let was_given =
            || param.detail().disposition != Disposition::Store && object.setup() == Setup::Ready;
        // nsf does not insist on a variable with traces, which may supply the value.
        if param.detail().slot_traces
            || is_given()
            || was_given()
            || variables::is_set(object, param.name.bytes())
        {
            return Ok(());
        }
        Err(reject(object, &self.plan, &[], Mismatch::Missing(index)))
    }

    #[inline]
    fn next_with_work(&self) -> Option<usize> {
        let (eager, values) = (&self.plan.eager[..], &self.values[..]);
        let is_given = |index: usize| values.get(index).is_some_and(Option::is_some);
        (self.next..eager.len()).find(|&index| eager[index] || is_given(index))
    }

    /// Stores values until it comes to one that takes a script.
    #[inline]
    fn advance(&mut self) -> Res<Option<Action>> {
        while let Some(index) = self.next_with_work().filter(|_| !self.object.is_dead()) {
            let param = &self.plan.signature.params[index];
            self.next = index + 1;
            if param.required {
                self.require(index)?;
            }
            let value = self.values.get_mut(index).and_then(Option::take);
            if !self.store_plainly(param, value.as_ref())
                && let Some(action) = self.settle(index, value)?
            {
                return Ok(Some(action));
            }
        }
        Ok(None)
    }

    /// Does all for a parameter that only sets a variable, and tells whether that took no script.
    #[inline]
    fn store_plainly(&self, param: &Param, value: Option<&Obj>) -> bool {
        let (object, detail) = (&self.object, param.detail());
        let Some(key) = detail.variable_hash.map(|hash| hash.key(&param.name)) else {
            return false;
        };
        let store = |value| variables::try_set_by(object, (&param.name, key), value);
        let is_final = |default: &&Obj| {
            detail.substitutions == 0 && checks::fits(&object.world, param, default)
        };
        match value {
            Some(value) => store(value),
            None => variables::try_exists(object, key).is_some_and(|is_set| {
                is_set || param.default.as_ref().filter(is_final).is_some_and(store)
            }),
        }
    }

    #[inline]
    fn work_out_default(&self, index: usize) -> Res<Option<Obj>> {
        let signature = &self.plan.signature;
        checks::default(&self.object.world, signature, &signature.params[index], Some(&self.object))
    }

    #[inline]
    fn default(&self, index: usize) -> Res<Option<Obj>> {
        match self.defaults.binary_search_by_key(&index, |(own, _)| *own) {
            Ok(place) => Ok(Some(self.defaults[place].1.clone())),
            Err(_) => self.work_out_default(index),
        }
    }

    #[inline(never)]
    fn settle(&self, index: usize, value: Option<Obj>) -> Res<Option<Action>> {
        match self.plan.signature.params[index].detail().disposition {
            Disposition::Store => self.store(index, value),
            _ => self.invocation(index, value),
        }
    }

    #[inline]
    fn store(&self, index: usize, value: Option<Obj>) -> Res<Option<Action>> {
        let (object, param) = (&self.object, &self.plan.signature.params[index]);
        let detail = param.detail();
        if detail.slot_sets || detail.slot_initializes || detail.slot_traces {
            return self.through_slot(index, value);
        }
        // A default does not replace the value of a variable.
        let value = match value {
            None if !variables::exists(object, &param.name)? => self.default(index)?,
            given => given,
        };
        // What `args` takes is not kept.
        let value = value.filter(|_| !param.rest);
        value.map(|value| variables::set(object, &param.name, &value)).transpose()?;
        Ok(None)
    }

    #[inline(never)]
    fn through_slot(&self, index: usize, value: Option<Obj>) -> Res<Option<Action>> {
        let (object, param) = (&self.object, &self.plan.signature.params[index]);
        let (detail, state) = (param.detail(), state(&object.world));
        let slot = slot_of(&self.plan, index, object)?;
        let is_default = value.is_none();
        // As in nsf, an object that is ready gets the traces only with a value, and no default.
        if is_default && detail.slot_traces && object.setup() == Setup::Ready {
            return Ok(None);
        }
        // The slot's own traces are not asked for a value, and its switch is not off by default.
        let takes_default = || match detail.slot_traces {
            true => Ok(param.default.is_some() && !variables::is_set(object, param.name.bytes())),
            false => variables::exists(object, &param.name).map(|exists| !exists),
        };
        let value = if is_default && takes_default()? { self.default(index)? } else { value };
        let about = |name: &Obj, rest: &[&Obj]| {
            [name, object.name()].into_iter().chain(rest.iter().copied()).cloned().collect()
        };
        let mut messages = smallvec::SmallVec::new();
        if detail.slot_initializes && (value.is_some() || param.default.is_none()) {
            messages.push(about(&state.initialize, &[&param.name]));
        }
        if let Some(value) = value {
            let renamed = &self.plan.slot_messages[1];
            let is_stock = || {
                messages.is_empty()
                    && detail.is_set_by_accessor()
                    && renamed.is_none()
                    && slot.runs(Role::ValueSet)
            };
            // A trace reports changes, which a default is not.
            if is_default && detail.slot_traces {
                super::variables::set_untraced(object, &param.name, &value)?;
            } else if is_stock() {
                variables::set(object, &param.name, &checked(object, param, value)?)?;
            } else if detail.slot_sets {
                let set = renamed.clone().unwrap_or_else(|| slot.message_name(Role::ValueSet));
                messages.push(about(&set, &[method_of(param), &value]));
            } else if detail.slot_traces {
                messages.push(about(&Obj::new("::nsf::var::set"), &[&param.name, &value]));
            } else {
                variables::set(object, &param.name, &value)?;
            }
        }
        if detail.slot_traces {
            messages.insert(0, about(&Obj::new("__watch"), &[]));
        }
        Ok((!messages.is_empty()).then_some(Action::Slot(slot, messages)))
    }

    #[inline(never)]
    fn invocation(&self, index: usize, value: Option<Obj>) -> Res<Option<Action>> {
        let (object, param) = (&self.object, &self.plan.signature.params[index]);
        let detail = param.detail();
        if detail.runs_once {
            return match param.default.clone().filter(|_| object.setup() != Setup::Ready) {
                Some(script) if !variables::is_set(object, script_marker(param).bytes()) => {
                    Ok(Some(Action::FirstScript(script, value)))
                }
                _ => self.store_given(index, value),
            };
        }
        let value = match value {
            None if object.setup() == Setup::Ready || keeps_superclasses(object, param) => None,
            None if param.is_implicit() => Some(object.world.interp.empty()),
            None => self.default(index)?,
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

    fn store_given(&self, index: usize, value: Option<Obj>) -> Res<Option<Action>> {
        value.map_or(Ok(None), |value| self.store(index, Some(value)))
    }

    async fn finish(mut self, first: Action) -> Res {
        let (interp, object, mut action) =
            (self.object.world.interp, self.object.clone(), Some(first));
        while let Some(current) = action {
            match &current {
                Action::Message(words) => {
                    step(interp, |nr| send_as_option(nr, &object, words, self.is_passed_up)).await?
                }
                Action::Forward(words, template) => {
                    step(interp, |nr| forward_as_option(nr, &object, words, template)).await?
                }
                Action::Slot(slot, messages) => {
                    for words in messages {
                        step(interp, |nr| send_to_slot(nr, &object, slot, words)).await?;
                    }
                }
                Action::Script(body) => step(interp, |nr| evaluate(nr, &object, body)).await?,
                Action::FirstScript(body, value) => {
                    step(interp, |nr| evaluate(nr, &object, body)).await?;
                    let marker = script_marker(&self.plan.signature.params[self.next - 1]);
                    variables::set(&object, &marker, &interp.boolean(true))?;
                    if let Some(further) = self.store_given(self.next - 1, value.clone())? {
                        action = Some(further);
                        continue;
                    }
                }
            }
            action = self.advance()?;
        }
        interp.succeed()
    }
}

/// As in nsf, a `return` in the script also leaves the sender of `configure`.
fn evaluate<'c>(nr: Nr<'c>, object: &Rc<Object>, body: &'c Obj) -> Res {
    script::enter(nr, object, &[]);
    nr.eval_definitions(body, object.is_class())
}

/// The element that tells that the script of an `initcmd` has run.
fn script_marker(param: &Param) -> Obj {
    text!["__initcmd(", param.name, ")"]
}

/// The check that the built-in `value=set` of the parameter's slot would make.
#[inline]
fn checked(object: &Rc<Object>, param: &Param, value: Obj) -> Res<Obj> {
    match object.world.checks_arguments.get() || param.detail().convert {
        true => dispatch::constrain(object, param, &value),
        false => Ok(value),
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

/// Creates an object as XOTcl's `unknown` does, which in nsf sends `create` by `uplevel`. The next
/// `configure` knows the arguments by their address.
#[inline]
pub fn create_at_senders_level<'c>(
    nr: Nr<'c>,
    class: &Rc<Object>,
    name: &Obj,
    arguments: &'c [Obj],
) -> Res {
    let passed_up = &state(&class.world).passed_up;
    passed_up.set(if arguments.is_empty() { 0 } else { arguments.as_ptr().addr() });
    lifecycle::create(nr, class.clone(), name, arguments).inspect_err(|_| passed_up.set(0))
}

/// As in nsf, the method finds one level between itself and the sender of `configure`, unless that
/// was sent by way of `uplevel`.
fn send_as_option<'c>(
    nr: Nr<'c>,
    object: &Rc<Object>,
    words: &'c [Obj],
    is_passed_up: bool,
) -> Res {
    if !is_passed_up && nr.interp.with_stack(|stack| stack.top.visible() == stack.in_view) {
        script::enter_passing(nr, object);
    }
    message(nr, object, words, Mode::Inside)
}

/// As in nsf, a program's method finds the object's variables one level up.
fn send_to_slot<'c>(nr: Nr<'c>, object: &Rc<Object>, slot: &Rc<Object>, words: &'c [Obj]) -> Res {
    if slot.chain(&words[0]).links.iter().any(|link| link.method.scripted().is_some()) {
        script::enter_object(nr, object, &[])?;
    }
    message(nr, slot, words, Mode::System)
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

#[cold]
fn complaint(interp: Interp, code: Code) -> Res<Obj> {
    if code != Code::ERROR || interp.is_interrupted() {
        return Err(code);
    }
    let message = interp.result();
    interp.reset_result();
    Ok(message)
}

/// `cget` of a plain variable that no slot has a say in.
pub(super) fn cget_quickly(call: &Invocation) -> Option<Obj> {
    let (object, [flag]) = (call.receiver?, call.words) else { return None };
    let plan = Plan::known(object).filter(|plan| plan.slot_messages[0].is_none())?;
    let params = &plan.signature.params;
    let index = plan.signature.exact_flag(0..params.len(), flag.bytes())?;
    let is_stock =
        |slot: &ObjectName| slot.find(&object.world).is_some_and(|slot| slot.runs(Role::ValueGet));
    let is_plain = params[index].detail().disposition == Disposition::Store
        && plan.slots[index].as_ref().is_none_or(is_stock);
    variables::peek(object, &params[index].name).filter(|_| is_plain)
}

pub(super) fn cget(nr: Nr, object: &Rc<Object>, flag: &Obj) -> Res {
    let (interp, plan) = (nr.interp, Plan::of(object)?);
    let found = plan.signature.find_flag(flag);
    let Some(index) = found.map_err(|why| reject(object, &plan, from_ref(flag), why))? else {
        let code = interp.fail(
            "OPTION",
            match flag.bytes().starts_with(b"-") {
                true => text!["cget: unknown configure parameter ", flag],
                false => text!["cget: parameter must start with a '-': ", flag],
            },
        );
        return Err(object.world.hint_among(code, flag, flags_of(&plan.signature.params)));
    };
    let param = &plan.signature.params[index];
    let detail = param.detail();
    let slot = detail.slot.as_ref().map(|_| slot_of(&plan, index, object)).transpose()?;
    let renamed = &plan.slot_messages[0];
    let is_asked = |slot: &Rc<Object>| {
        // Not to ask the slot of a variable with traces is no mere shortcut: see below.
        let is_passed_over = |name: &Obj| {
            detail.slot_traces && !slot.is_watched() && slot.chain(name).role == Role::ValueGet
        };
        !slot.runs(Role::ValueGet)
            && slot.understands(Role::ValueGet).is_some_and(|name| !is_passed_over(&name))
    };
    match (&slot, detail.disposition) {
        (Some(slot), _) if renamed.is_some() || is_asked(slot) => {
            let get = renamed.clone().unwrap_or_else(|| slot.message_name(Role::ValueGet));
            let words = [get, object.name().clone(), method_of(param).clone()];
            nr.holding(words, |nr, words| send_to_slot(nr, object, slot, words))
        }
        (_, Disposition::Alias) => {
            let method = method_of(param).clone();
            nr.holding([method], |nr, words| send_as_option(nr, object, words, false))
        }
        (_, Disposition::Forward) => nr.holding([param.name.clone()], |nr, words| {
            forward_as_option(nr, object, words, detail.method.as_ref().unwrap_or(&interp.empty()))
        }),
        (Some(_), _) if detail.slot_sets || !detail.slot_traces => {
            variables::get(object, &param.name).give(interp)
        }
        // Without a slot to ask, nsf gives the complaint about a missing variable as its value.
        _ => {
            variables::get(object, &param.name).or_else(|code| complaint(interp, code)).give(interp)
        }
    }
}

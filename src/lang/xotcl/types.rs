//! The `-type` of a slot, which guards every write to its variable.
//!
//! The check has two forms that mean the same. As a variable trace, it sends the slot
//! `__value_changed_cmd`, which programs can refine. As a native guard, it does that only if the
//! messages would be noticed. Those messages keep the last good value in the object's array
//! `__oldvalue`; a guard keeps it itself, and makes that array only if a script may want it.

use super::vocabulary::vocabulary;
use crate::dispatch::arguments::filled;
use crate::dispatch::{call, variables};
use crate::model::{LayerState, Memo, Object, ObjectName, Role, Skip, Slot, World, constructor};
use crate::tcl::{Interp, Key, Obj, Res, Var, WriteGuard, text};
use std::rc::{Rc, Weak};

/// The command that puts a type on a variable of the current object, in a class's `__initcmds`.
const COMMAND: &str = "::xotcl::core::guard";
const OLD_VALUES: Key = Key::new(b"__oldvalue");

const CHECK_METHODS: [&str; 2] = ["check_single_value", "check_multiple_values"];
const CHECK_FRAME: [&str; 3] = ["::xotcl::my ", " [$obj set $var] ", " $obj $var"];
const INSTANCE_TEST: [&str; 2] = ["[::xotcl::Object isobject $value] && [$value istype ", "]"];

#[constructor(with(slot, variable, name, class, multivalued, is_guardable))]
pub struct SlotType {
    slot: ObjectName,
    variable: Obj,
    /// As it was written: a class, a class of `string is`, or a command prefix.
    name: Obj,
    /// The absolute name, if it is a class.
    class: Option<Obj>,
    multivalued: bool,
    /// Whether a native guard can take the place of the trace.
    is_guardable: bool,
    /// Whether it is part of a longer script, whose other parts may read `__oldvalue`.
    has_company: bool,
}

/// The types that scripts in `__initcmds` stand for.
impl LayerState for Memo<SlotType> {
    const PLACE: usize = 3;
}

struct Watch {
    rule: Rc<SlotType>,
    owner: Weak<Object>,
    last_good: Slot<Obj>,
}

type Guard = Rc<Watch>;

fn quoted(word: &Obj) -> Obj {
    Obj::list(std::slice::from_ref(word))
}

fn between<'t>(text: &'t [u8], start: &str, end: &str) -> Option<&'t [u8]> {
    text.strip_prefix(start.as_bytes())?.strip_suffix(end.as_bytes())
}

/// Whether a type that is no class is a command prefix, and not a class of `string is`.
fn is_command(name: &Obj) -> bool {
    name.bytes().iter().any(u8::is_ascii_whitespace)
        && name.try_elements().is_some_and(|words| words.len() > 1)
}

impl SlotType {
    pub fn new(
        slot: Obj,
        variable: Obj,
        name: Obj,
        class: Option<Obj>,
        multivalued: bool,
    ) -> SlotType {
        let is_guardable =
            (class.is_some() || !is_command(&name)) && variables::is_simple(variable.bytes());
        SlotType::with(ObjectName::new(slot), variable, name, class, multivalued, is_guardable)
    }

    /// The script that makes an object [`SlotType::install`] this.
    pub fn script(&self) -> Obj {
        let words = [
            Obj::new(COMMAND),
            self.slot.name.clone(),
            self.variable.clone(),
            self.name.clone(),
            self.class.clone().unwrap_or_else(|| Obj::new("")),
            Obj::int(self.multivalued.into()),
        ];
        text![Obj::list(&words), "\n"]
    }

    /// Reads the arguments of the command in [`SlotType::script`].
    fn from_arguments(words: &[Obj]) -> Option<SlotType> {
        let [slot, variable, name, class, multivalued] = words else { return None };
        let class = filled(Some(class)).cloned();
        Some(SlotType::new(
            slot.clone(),
            variable.clone(),
            name.clone(),
            class,
            multivalued.try_bool()?,
        ))
    }

    pub fn in_company(self) -> SlotType {
        SlotType { has_company: true, ..self }
    }

    /// The type that a script would install, if that is all it does.
    #[inline]
    pub fn from_script(world: &World, script: &Obj) -> Option<Rc<SlotType>> {
        world.state_or_init(Memo::default).get(script, SlotType::parse_script)
    }

    fn parse_script(script: &Obj) -> Option<SlotType> {
        let line = between(script.bytes(), COMMAND, "\n")?;
        if !line.starts_with(b" ") || line.contains(&b'\n') {
            return None;
        }
        SlotType::from_arguments(script.try_elements()?.get(1..)?)
    }

    fn check_script(&self) -> Obj {
        let predicate = match &self.class {
            Some(class) => text![INSTANCE_TEST[0], quoted(class), INSTANCE_TEST[1]],
            None if is_command(&self.name) => text!["[", self.name, " $value]"],
            None => text!["[::string is ", quoted(&self.name), " $value]"],
        };
        let (method, [start, value, end]) =
            (CHECK_METHODS[usize::from(self.multivalued)], CHECK_FRAME);
        text![start, method, value, Obj::list(&[predicate, self.name.clone()]), end]
    }

    fn trace_command(&self, owner: &Object) -> Obj {
        let method = vocabulary(&owner.world).value_changed.clone();
        Obj::list(&[self.slot.name.clone(), method, owner.name().clone(), self.check_script()])
    }

    /// The reverse of [`SlotType::trace_command`].
    fn from_trace(owner: &Object, variable: &Obj, command: &Obj) -> Option<SlotType> {
        let [slot, _, _, check] = <[Obj; 4]>::try_from(command.try_elements()?).ok()?;
        let [start, value, end] = CHECK_FRAME;
        let call = between(check.bytes(), start, end)?;
        let (place, rest) = CHECK_METHODS.iter().enumerate().find_map(|(place, method)| {
            Some((place, call.strip_prefix(method.as_bytes())?.strip_prefix(value.as_bytes())?))
        })?;
        let [predicate, name] = <[Obj; 2]>::try_from(Obj::new(rest).try_elements()?).ok()?;
        let class = between(predicate.bytes(), INSTANCE_TEST[0], INSTANCE_TEST[1]);
        let class = class.and_then(|class| Obj::new(class).first_element());
        let rule = SlotType::new(slot, variable.clone(), name, class, place == 1);
        (rule.trace_command(owner) == *command).then_some(rule)
    }

    /// The variable, if it can have a native guard.
    fn guardable(&self, owner: &Object) -> Option<Var> {
        self.is_guardable.then(|| owner.with_writable_vars(|vars| vars.require(&self.variable)))?
    }

    #[inline]
    fn guard(self: Rc<Self>, owner: &Rc<Object>, var: &Var) -> Res {
        let guard = Watch { rule: self, owner: Rc::downgrade(owner), last_good: Slot::default() };
        var.value().map_or(Ok(()), |value| guard.remember(owner, &value))?;
        var.guard(owner.world.interp, Rc::new(guard));
        Ok(())
    }

    /// Notes the present value as the last good one, and checks all later ones.
    pub fn install(self: Rc<Self>, owner: &Rc<Object>) -> Res {
        let interp = owner.world.interp;
        let unwatched = owner.runs(Role::Set)
            && owner.runs(Role::Exists)
            && owner.may_skip(Skip::Library, Role::Trace);
        if let Some(var) = unwatched.then(|| self.guardable(owner)).flatten() {
            return self.guard(owner, &var);
        }
        let (set, variable) = (owner.message_name(Role::Set), self.variable.clone());
        if call(owner, &[owner.message_name(Role::Exists), variable.clone()])?.to_bool(interp)? {
            let value = call(owner, &[set.clone(), variable.clone()])?;
            call(owner, &[set, text!["__oldvalue(", variable, ")"], value])?;
        }
        let trace = [variable, Obj::new("write"), self.trace_command(owner)];
        call(owner, &Obj::command(&["trace", "add", "variable"], &trace)).map(drop)
    }

    fn admits(&self, world: &World, value: &Obj) -> Res<bool> {
        let interp = world.interp;
        let Some(class) = &self.class else {
            // The commonest type needs no call: every Tcl takes these for integers.
            if self.name.is("integer")
                && value.try_int().is_some_and(|number| i32::try_from(number).is_ok())
            {
                return Ok(true);
            }
            let question = [vocabulary(world).string_is.clone(), self.name.clone(), value.clone()];
            return interp.invoke(&question)?.to_bool(interp);
        };
        let found = interp.find_command_from(value, &interp.require_outermost(b"xotcl")?);
        let Some(object) = found.and_then(Object::behind) else { return Ok(false) };
        if !object.runs_library(&vocabulary(world).istype) {
            return call(&object, &[vocabulary(world).istype.clone(), class.clone()])?
                .to_bool(interp);
        }
        Ok(world.find(class).is_some_and(|class| object.shape().intrinsic().contains(&class)))
    }

    /// The value, or the first of the values, that is not of the type.
    fn offender(&self, world: &World, value: &Obj) -> Res<Option<Obj>> {
        if !self.multivalued {
            return Ok((!self.admits(world, value)?).then(|| value.clone()));
        }
        for element in value.elements(world.interp)? {
            if !self.admits(world, &element)? {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// The slot, if the messages of the check would be noticed.
    #[inline]
    fn attentive_slot(&self, owner: &Rc<Object>) -> Option<Rc<Object>> {
        let names = vocabulary(&owner.world);
        self.slot.find(&owner.world).filter(|slot| {
            !(owner.runs(Role::Set)
                && slot.runs_library(&names.value_changed)
                && slot.runs_library(&names.check_single)
                && (!self.multivalued || slot.runs_library(&names.check_multiple)))
        })
    }
}

impl Watch {
    #[inline]
    fn remember(&self, owner: &Rc<Object>, value: &Obj) -> Res {
        self.last_good.set(Some(value.clone()));
        match self.rule.has_company || owner.var(OLD_VALUES).is_some() {
            true => self.publish(owner, value),
            false => Ok(()),
        }
    }

    #[inline(never)]
    fn publish(&self, owner: &Rc<Object>, value: &Obj) -> Res {
        variables::set_element(
            owner,
            &vocabulary(&owner.world).old_values,
            &self.rule.variable,
            value,
        )
        .map(drop)
    }
}

impl WriteGuard for Guard {
    fn written(&self, interp: Interp, var: &Var, name: &[u8]) -> Res {
        let (rule, Some(owner)) =
            (&self.rule, self.owner.upgrade().filter(|owner| owner.class().is_some()))
        else {
            return Ok(());
        };
        if let Some(slot) = rule.attentive_slot(&owner) {
            let mut words = rule.trace_command(&owner).elements(interp)?.split_off(1);
            words.extend([name, b"", b"write"].map(Obj::new));
            self.last_good.get().map_or(Ok(()), |value| self.publish(&owner, &value))?;
            call(&slot, &words)?;
            self.last_good.set(var.value());
            return Ok(());
        }
        let value = var.value().map_or_else(|| variables::get(&owner, &rule.variable), Ok)?;
        let verdict = rule.offender(&owner.world, &value);
        if let Ok(None) = verdict {
            return self.remember(&owner, &value);
        }
        var.store_untraced(self.last_good.get().as_ref());
        let offender = verdict?.unwrap_or(value);
        let code = interp.fail("SLOT TYPE", text![offender, " is not of type ", rule.name]);
        let found = rule.class.as_ref().and_then(|_| owner.world.find(&offender));
        Err(found.map_or(code, |found| owner.world.hint_at_class(code, &offender, Some(&found))))
    }
}

/// Stores a value that the variable's guard would accept unnoticed, and tells whether it did.
#[inline(never)]
pub(super) fn try_store(object: &Object, var: &Var, value: &Obj) -> bool {
    let accepts = |guard: Guard| {
        let (rule, Some(owner)) = (&guard.rule, guard.owner.upgrade()) else { return false };
        rule.attentive_slot(&owner).is_none()
            && matches!(rule.offender(&owner.world, value), Ok(None))
            && guard.remember(&owner, value).is_ok()
    };
    var.sole_guard(object.world.interp).is_some_and(accepts) && var.store_untraced(Some(value))
}

/// Whether the variable has a native guard that would refuse the value.
pub fn refuses(world: &World, var: &Var, value: &Obj) -> bool {
    let refuses = |guard: Guard| !matches!(guard.rule.offender(world, value), Ok(None));
    var.find_guard(world.interp).is_some_and(refuses)
}

/// The traces of a variable as `trace add` takes them, the oldest first. A guard is among them.
pub fn traces(object: &Rc<Object>, name: &Obj, var: &Var) -> Res<Vec<[Obj; 2]>> {
    let mut all = variables::script_traces(object, name, var)?;
    if let Some(guard) = var.find_guard::<Guard>(object.world.interp) {
        all.insert(0, [Obj::new("write"), guard.rule.trace_command(object)]);
    }
    Ok(all)
}

/// Adds one of the [`traces`], without sending a message.
pub fn add_trace(object: &Rc<Object>, name: &Obj, trace @ [operations, command]: &[Obj; 2]) -> Res {
    let interp = object.world.interp;
    let rule = SlotType::from_trace(object, name, command).filter(|_| operations.is("write"));
    if let Some((var, rule)) = rule.and_then(|rule| Some((rule.guardable(object)?, rule)))
        && var.find_guard::<Guard>(interp).is_none()
    {
        return Rc::new(rule).guard(object, &var);
    }
    variables::add_trace(object, name, trace)
}

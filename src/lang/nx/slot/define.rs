//! `property` and `variable`, and their deletion.

use super::setup::{self, already_set};
use super::spec::{self, Settings};
use super::{PARAMETER_SLOT, VARIABLE_SLOT, parsing, variable_name};
use crate::dispatch::{call, constrain, typed, variables};
use crate::lang::nsf::slots::{self, is_on, setting};
use crate::lang::nsf::{INSTANCES, OWN, class_method, method, side, side_of, state};
use crate::lang::nx::ensembles::library_class;
use crate::lang::nx::{Member, container};
use crate::lifecycle::find_class;
use crate::model::{Given, Message, Object, Side};
use crate::tcl::{Code, Obj, Res, text};
use std::rc::Rc;

pub const OF_OBJECTS: &[Member] = &[
    Member::own(method("delete object property", "name", delete_own_property).usage("name")),
    Member::own(method("delete object variable", "name", delete_own_variable).usage("name")),
    Member::own(method(
        "object property",
        r#"{-accessor ""} {-class ""} {-configurable:boolean true} -incremental:switch -nocomplain:switch -trace spec:parameter {initblock ""}"#,
        property::<OWN>,
    )),
    Member::own(method(
        "object variable",
        r#"{-accessor "none"} {-class ""} {-configurable:boolean false} -incremental:switch {-initblock ""} -nocomplain:switch -trace spec:parameter defaultValue:optional"#,
        variable::<OWN>,
    )),
    Member::own(method("__default_accessor", "args", |given| {
        given.or_empty(state(given.world()).default_accessor.get())
    }))
    .protected(),
];

pub const OF_CLASSES: &[Member] = &[
    Member::own(
        class_method("delete property", "name", |given| delete(given, "property")).usage("name"),
    ),
    Member::own(
        class_method("delete variable", "name", |given| delete(given, "variable")).usage("name"),
    ),
    Member::own(class_method(
        "property",
        r#"{-accessor ""} {-class ""} {-configurable:boolean true} -incremental:switch -trace spec:parameter {initblock ""}"#,
        property::<INSTANCES>,
    )),
    Member::own(class_method(
        "variable",
        r#"{-accessor "none"} {-class ""} {-configurable:boolean false} -incremental:switch {-initblock ""} -trace spec:parameter defaultValue:optional"#,
        variable::<INSTANCES>,
    )),
];

pub const OF_THE_META_SLOT: &[Member] = &[
    Member::own(method(
        "createFromParameterSpec",
        r#"target:object -per-object:switch {-class ""} {-initblock ""} -private:switch -incremental:switch {-defaultopts ""} spec default:optional"#,
        create_from_spec,
    )),
    Member::own(
        method("optionsToValueCheckingSpec", "options", parsing::value_check).usage("options"),
    ),
    Member::own(method(
        "parseParameterSpec",
        r#"{-class ""} {-defaultopts ""} {-target ""} spec default:optional"#,
        parsing::parse_spec,
    )),
];

fn private_tail(holder: &Object, name: &Obj) -> Obj {
    text!["____", slots::tail(holder), ".", name]
}

/// A slot that is to be made.
struct Request<'r> {
    holder: &'r Rc<Object>,
    side: Side,
    settings: Settings,
    class: Option<&'r Obj>,
    script: Option<&'r Obj>,
    /// Further arguments of `create`, which the settings override.
    flags: Vec<Obj>,
}

impl<'r> Request<'r> {
    fn new(
        holder: &'r Rc<Object>,
        side: Side,
        spec: &Obj,
        default: Option<&Obj>,
    ) -> Res<Request<'r>> {
        let mut settings = Settings::parse(spec, &holder.home());
        let name = settings.name.bytes();
        if name.is_empty() || name.starts_with(b"-") {
            return Err(holder.world.interp.fail(
                "PARAMETER DEFINITION",
                text!["invalid name of a property or variable: '", spec, "'"],
            ));
        }
        default.into_iter().for_each(|default| settings.set("default", default.clone()));
        Ok(Request { holder, side, settings, class: None, script: None, flags: Vec::new() })
    }

    fn class(&self) -> Res<Rc<Object>> {
        let Some(name) = self.class else {
            let calls = self.settings.get("disposition").is_some();
            return library_class(self.holder, if calls { PARAMETER_SLOT } else { VARIABLE_SLOT });
        };
        let missing = || {
            self.holder.world.interp.fail(
                "PARAMETER VALUE",
                text!["expected class but got \"", name, "\" for parameter \"-class\""],
            )
        };
        find_class(self.holder, name, &mut None)?.ok_or_else(missing)
    }

    /// The slot's place in its container. A private one has a variable that no other class can mean.
    fn claim_names(&mut self) -> Obj {
        let name = self.settings.name.clone();
        if !self.settings.get("accessor").is_some_and(|accessor| accessor.is("private")) {
            return name;
        }
        self.settings.name = text!["__private(", self.holder.name(), ",", name, ")"];
        self.settings.set("settername", name.clone());
        private_tail(self.holder, &name)
    }

    /// A slot whose set-up fails does not stay.
    fn create(mut self) -> Res<Rc<Object>> {
        let (holder, class, tail) = (self.holder, self.class()?, self.claim_names());
        let (world, settings) = (&holder.world, &mut self.settings);
        let container = container(holder, self.side)?;
        let name = text![container.name(), "::", tail];
        if self.class.is_none() && settings.get("disposition").is_some() {
            settings.take("type").into_iter().for_each(|kind| settings.set("elementtype", kind));
        }
        for (setting, value) in
            [("name", &settings.name.clone()), ("domain", holder.name()), ("manager", &name)]
        {
            settings.set(setting, value.clone());
        }
        if self.side == Side::Own {
            settings.set("per-object", Obj::new("true"));
        }
        let mut words = vec![class.message_name(Message::Create), name.clone()];
        words.extend(self.flags.into_iter().chain(settings.flags()));
        words.extend(self.script.into_iter().flat_map(|script| [Obj::new("--"), script.clone()]));
        call(&class, &words).inspect_err(|_| {
            let command = container.child(tail.bytes()).and_then(|slot| slot.command());
            world
                .interp
                .preserving_result(|| command.inspect(|command| command.delete(world.interp)));
        })?;
        world.require(&name)
    }

    fn needs_slot(&self) -> bool {
        let is_on = |name| self.settings.get(name).and_then(Obj::try_bool) == Some(true);
        let has_accessor =
            self.settings.get("accessor").is_some_and(|accessor| !accessor.is("none"));
        let is_special =
            self.class.is_some() || self.script.is_some() || self.settings.get("trace").is_some();
        self.side == Side::Instances
            || is_on("configurable")
            || is_on("incremental")
            || has_accessor
            || is_special
    }

    /// A variable of one object that nothing else is said about is just set.
    fn set_plainly(&self, may_replace: bool) -> Res {
        let (Request { holder, settings, .. }, world) = (self, &self.holder.world);
        let is_switch = settings.get("type").is_some_and(|kind| kind.is("switch"));
        let Some(mut value) = settings
            .get("default")
            .cloned()
            .or_else(|| is_switch.then(|| world.interp.boolean(false)))
        else {
            let why = "' (without value and accessor) is useless";
            return Err(world
                .interp
                .fail("SLOT", text!["variable definition for '", settings.name, why]));
        };
        if !may_replace && variables::is_set(holder, settings.name.bytes()) {
            return Err(already_set(holder, &settings.name));
        }
        let kinds = setup::substitutions(settings.get("substdefault"));
        if kinds != 0 {
            setup::require_complete(holder, &value)?;
            value = typed::substitute(world, &value, kinds, Some(holder))?;
        }
        let param = spec::slotless_constraint(holder, settings)?;
        let value = constrain(holder, &param, &value)?;
        variables::set(holder, &settings.name, &value).map(drop)
    }

    /// Returns the handle of the accessor.
    fn fulfil(self, may_replace: bool) -> Res<Obj> {
        let (holder, interp) = (self.holder, self.holder.world.interp);
        if !self.needs_slot() {
            return self.set_plainly(may_replace).map(|()| interp.empty());
        }
        let is_private =
            self.settings.get("accessor").is_some_and(|accessor| accessor.is("private"));
        let was_set = self.side == Side::Own
            && !is_private
            && variables::is_set(holder, self.settings.name.bytes());
        let slot = self.create()?;
        match was_set && setting(&slot, "default").is_some() {
            true if may_replace => setup::assign_default(&slot, holder)?,
            true => return Err(already_set(holder, &variable_name(&slot))),
            false => {}
        }
        Ok(setup::accessor(&slot)
            .and_then(|found| found.registration_handle())
            .unwrap_or_else(|| interp.empty()))
    }

    /// Takes the flags that `property` and `variable` begin with, and `-trace`.
    fn take_flags(
        &mut self,
        given: &Given<'r, '_>,
        accessor: Obj,
        is_configurable: bool,
        trace: usize,
    ) -> Res {
        let interp = given.interp();
        let configurable =
            given.checked(2)?.unwrap_or_else(|| Obj::new(is_configurable.to_string()));
        if self.settings.get("configurable").is_none() {
            self.settings.set("configurable", configurable);
        }
        self.settings.set("accessor", accessor);
        self.settings.set("incremental", interp.boolean(given.switch(3)));
        given
            .optional(trace)
            .into_iter()
            .for_each(|trace| self.settings.set("trace", trace.clone()));
        self.class = given.filled(1);
        Ok(())
    }
}

fn default_accessor(holder: &Rc<Object>) -> Res<Obj> {
    let state = state(&holder.world);
    match holder.chain(&state.words.default_accessor).targets().first() {
        Some(link) if !link.method.is_stock() => {
            call(holder, std::slice::from_ref(&state.words.default_accessor))
        }
        _ => Ok(state.default_accessor.get().unwrap_or_else(|| Obj::new("none"))),
    }
}

fn property<const OWN: bool>(given: &Given) -> Res<Obj> {
    // Only an object's own has `-nocomplain`.
    let trace = 4 + usize::from(OWN);
    given.checked(trace + 1)?;
    let fields = given.get(trace + 1).elements(given.interp())?;
    let ([spec] | [spec, _]) = &fields[..] else {
        let why = "wrong # of elements in parameter definition. Should be a list of 1 or 2 elements, but got: '";
        return Err(given
            .interp()
            .fail("PARAMETER DEFINITION", text![why, given.get(trace + 1), "'"]));
    };
    let mut request = Request::new(given.this(), side::<OWN>(), spec, fields.get(1))?;
    let accessor = given.filled(0).cloned().map_or_else(|| default_accessor(given.this()), Ok)?;
    request.take_flags(given, accessor, true, trace)?;
    request.script = given.filled(trace + 2);
    request.fulfil(OWN && given.switch(4))
}

fn variable<const OWN: bool>(given: &Given) -> Res<Obj> {
    let trace = 5 + usize::from(OWN);
    given.checked(trace + 1)?;
    let mut request =
        Request::new(given.this(), side::<OWN>(), given.get(trace + 1), given.optional(trace + 2))?;
    request.take_flags(
        given,
        given.filled(0).cloned().unwrap_or_else(|| Obj::new("none")),
        false,
        trace,
    )?;
    request.script = given.filled(4);
    request.fulfil(OWN && given.switch(5))
}

fn create_from_spec(given: &Given) -> Res<Obj> {
    let holder = given.object(0)?;
    let mut request =
        Request::new(&holder, side_of(&holder, given.switch(1)), given.get(7), given.optional(8))?;
    (request.class, request.script) = (given.filled(2), given.filled(3));
    request.flags = given
        .optional(6)
        .map(|flags| flags.elements(given.interp()))
        .transpose()?
        .unwrap_or_default();
    if given.switch(4) {
        request.settings.set("accessor", Obj::new("private"));
    }
    if given.switch(5) {
        request.settings.set("incremental", given.interp().boolean(true));
    }
    Ok(request.create()?.name().clone())
}

/// Gives the instances of a class a property with a public accessor, whose slot is of `slot_class`.
pub fn declare(class: &Rc<Object>, slot_class: &Obj, spec: &Obj, default: Option<&Obj>) -> Res {
    let mut request = Request::new(class, Side::Instances, spec, default)?;
    request.class = Some(slot_class);
    request.settings.set("incremental", class.world.interp.boolean(false));
    request.create().map(drop)
}

/// Destroys the slots of that name. Tells whether there was one, and unsets an object's variable.
fn destroy_slots(holder: &Rc<Object>, side: Side, name: &Obj) -> Res<bool> {
    let is_meant = |slot: &Rc<Object>| super::accessor_name(slot) == *name;
    let container = holder.child(slots::container_name(side).as_bytes());
    let usual = [name.clone(), private_tail(holder, name)].into_iter().filter_map(|tail| {
        container.as_ref()?.child(tail.bytes()).filter(|slot| !slot.delegation().is_ensemble)
    });
    let mut named: Vec<_> = usual.filter(is_meant).collect();
    if named.is_empty() {
        named.extend(slots::of(holder, side).into_iter().filter(is_meant));
    }
    for slot in &named {
        let (variable, is_own) = (variable_name(slot), is_on(slot, "per-object"));
        call(slot, &[slot.message_name(Message::Destroy)])?;
        if is_own {
            crate::lang::nsf::variables::unset(holder, &variable, true)?;
        }
    }
    Ok(!named.is_empty())
}

fn refuse(given: &Given, why: &str) -> Code {
    given
        .interp()
        .fail("LOOKUP SLOT", text![given.this().name(), ": ", why, " '", given.get(0), "'"])
}

fn delete(given: &Given, kind: &str) -> Res<Obj> {
    match destroy_slots(given.this(), Side::Instances, given.get(0))? {
        true => given.done(),
        false => Err(refuse(given, &format!("cannot delete {kind}"))),
    }
}

fn delete_own_property(given: &Given) -> Res<Obj> {
    match destroy_slots(given.this(), Side::Own, given.get(0))? {
        true => given.done(),
        false => Err(refuse(given, "cannot delete object-specific property")),
    }
}

fn delete_own_variable(given: &Given) -> Res<Obj> {
    let (object, name) = (given.this(), given.get(0));
    match destroy_slots(object, Side::Own, name)? {
        true => given.done(),
        false if variables::is_set(object, name.bytes()) => {
            crate::lang::nsf::variables::unset(object, name, true)
        }
        false => Err(refuse(given, "object does not have an instance variable")),
    }
}

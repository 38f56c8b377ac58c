//! `property` and `variable`, and their deletion.

use super::settings::{HasSettings, PARAMETER_SLOT, VARIABLE_SLOT, accessor_name, variable_name};
use super::setup::{self, already_set};
use super::spec::{self, Settings};
use crate::dispatch::arguments::{Argument, filled};
use crate::dispatch::{call, checks, constrain, variables};
use crate::lang::common::side_of;
use crate::lang::nsf::reader::spec_and_default;
use crate::lang::nsf::slots::{self, is_on, private_tail, setting};
use crate::lang::nsf::state;
use crate::lang::nsf::variables::unset;
use crate::lang::nx::{Member, container, library_class};
use crate::lifecycle::find_class;
use crate::model::{Object, Role, Side, World, class_method, method};
use crate::query::Holder;
use crate::tcl::{Code, Obj, Res, text};
use std::rc::Rc;

/// Only an object's has the flag `-nocomplain`.
macro_rules! property {
    ($declare:ident, $path:literal, $signature:literal $(, $nocomplain:ident)?) => {
        $declare!($path, $signature, |holder: Holder, accessor, class,
                                      configurable: Option<Argument>, incremental,
                                      $($nocomplain,)? trace, spec: Argument, initblock| {
            let flags = Flags { accessor, class, configurable, incremental, trace, initblock };
            flags.property(holder, spec)?.define($($nocomplain ||)? false)
        })
    };
}

macro_rules! variable {
    ($declare:ident, $path:literal, $signature:literal $(, $nocomplain:ident)?) => {
        $declare!($path, $signature, |holder: Holder, accessor, class,
                                      configurable: Option<Argument>, incremental, initblock,
                                      $($nocomplain,)? trace, spec: Argument, default| {
            let flags = Flags { accessor, class, configurable, incremental, trace, initblock };
            flags.variable(holder, spec, default)?.define($($nocomplain ||)? false)
        })
    };
}

pub const OF_OBJECTS: &[Member] = &[
    Member::own(method!("delete object property", "name", delete::<true>).usage("name")),
    Member::own(method!("delete object variable", "name", delete_own_variable).usage("name")),
    Member::own(property!(
        method,
        "object property",
        "{-accessor \"\"} {-class \"\"} {-configurable:boolean true} -incremental:switch \
         -nocomplain:switch -trace spec:parameter {initblock \"\"}",
        nocomplain
    )),
    Member::own(variable!(
        method,
        "object variable",
        "{-accessor \"none\"} {-class \"\"} {-configurable:boolean false} -incremental:switch \
         {-initblock \"\"} -nocomplain:switch -trace spec:parameter defaultValue:optional",
        nocomplain
    )),
    Member::own(method!("__default_accessor", "args", |world: &World, _| {
        state(world).default_accessor.get()
    }))
    .protected(),
];

pub const OF_CLASSES: &[Member] = &[
    Member::own(class_method!("delete property", "name", delete::<true>).usage("name")),
    Member::own(class_method!("delete variable", "name", delete::<false>).usage("name")),
    Member::own(property!(
        class_method,
        "property",
        "{-accessor \"\"} {-class \"\"} {-configurable:boolean true} -incremental:switch -trace \
         spec:parameter {initblock \"\"}"
    )),
    Member::own(variable!(
        class_method,
        "variable",
        "{-accessor \"none\"} {-class \"\"} {-configurable:boolean false} -incremental:switch \
         {-initblock \"\"} -trace spec:parameter defaultValue:optional"
    )),
];

pub const OF_THE_META_SLOT: &[Member] = &[Member::own(method!(
    "createFromParameterSpec",
    "target:object -per-object:switch {-class \"\"} {-initblock \"\"} -private:switch \
     -incremental:switch {-defaultopts \"\"} spec default:optional",
    |_, target, per_object, class, initblock, private, incremental, defaultopts, spec, default| {
        let interp = target.world.interp;
        let mut request = Request::new(&target, side_of(&target, per_object), spec, default)?;
        (request.class, request.script) = (filled(class), filled(initblock));
        request.flags = defaultopts.map_or(Ok(Vec::new()), |flags| flags.elements(interp))?;
        if private {
            request.settings.set("accessor", Obj::new("private"));
        }
        if incremental {
            request.settings.set("incremental", interp.boolean(true));
        }
        request.create()?.name().clone()
    }
))];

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
            let message = text!["invalid name of a property or variable: '", spec, "'"];
            return Err(holder.world.interp.fail("PARAMETER DEFINITION", message));
        }
        default.into_iter().for_each(|default| settings.set("default", default.clone()));
        Ok(Request { holder, side, settings, class: None, script: None, flags: Vec::new() })
    }

    fn class(&self) -> Res<Rc<Object>> {
        let Some(name) = self.class else {
            let calls = self.settings.setting("disposition").is_some();
            return library_class(self.holder, if calls { PARAMETER_SLOT } else { VARIABLE_SLOT });
        };
        let missing = || {
            let message = text!["expected class but got \"", name, "\" for parameter \"-class\""];
            self.holder.world.interp.fail("PARAMETER VALUE", message)
        };
        find_class(self.holder, name, &mut None)?.ok_or_else(missing)
    }

    /// The slot's place in its container. A private one has a variable that no other class can mean.
    fn choose_names(&mut self) -> Obj {
        let name = self.settings.name.clone();
        if !self.settings.says("accessor", "private") {
            return name;
        }
        self.settings.name = text!["__private(", self.holder.name(), ",", name, ")"];
        self.settings.set("settername", name.clone());
        private_tail(self.holder, &name)
    }

    /// A slot whose set-up fails does not stay.
    fn create(mut self) -> Res<Rc<Object>> {
        let (holder, class, tail) = (self.holder, self.class()?, self.choose_names());
        let (world, settings) = (&holder.world, &mut self.settings);
        let container = container(holder, self.side)?;
        let name = text![container.name(), "::", tail];
        if self.class.is_none() && settings.setting("disposition").is_some() {
            settings.take("type").into_iter().for_each(|kind| settings.set("elementtype", kind));
        }
        settings.set("name", settings.name.clone());
        settings.set("domain", holder.name().clone());
        settings.set("manager", name.clone());
        if self.side == Side::Own {
            settings.set("per-object", Obj::new("true"));
        }
        let mut words = vec![class.message_name(Role::Create), name.clone()];
        words.extend(self.flags.into_iter().chain(settings.flags()));
        words.extend(self.script.into_iter().flat_map(|script| [Obj::new("--"), script.clone()]));
        call(&class, &words).inspect_err(|_| {
            let unfinished = container.child(tail.bytes());
            world.interp.preserving_result(|| unfinished.inspect(|slot| slot.delete_command()));
        })?;
        world.require(&name)
    }

    fn needs_slot(&self) -> bool {
        let Request { settings, class, script, .. } = self;
        let is_special = class.is_some() || script.is_some() || settings.setting("trace").is_some();
        let is_open = settings.is_on("configurable") || settings.is_on("incremental");
        let has_accessor = settings.setting("accessor").is_some_and(|kind| !kind.is("none"));
        self.side == Side::Instances || is_special || is_open || has_accessor
    }

    /// A variable of one object that nothing else is said about is just set.
    fn set_plainly(&self, may_replace: bool) -> Res {
        let (Request { holder, settings, .. }, world) = (self, &self.holder.world);
        let Some(mut value) = settings.initial_value(world.interp) else {
            let why = "' (without value and accessor) is useless";
            let message = text!["variable definition for '", settings.name, why];
            return Err(world.interp.fail("SLOT", message));
        };
        if !may_replace && variables::is_set(holder, settings.name.bytes()) {
            return Err(already_set(holder, &settings.name));
        }
        let kinds = settings.substitutions();
        if kinds != 0 {
            setup::require_complete(holder, &value)?;
            value = checks::substitute(world, &value, kinds, Some(holder))?;
        }
        let param = spec::slotless_constraint(holder, settings)?;
        let value = constrain(holder, &param, &value)?;
        variables::set(holder, &settings.name, &value).map(drop)
    }

    /// Returns the handle of the accessor.
    fn define(self, may_replace: bool) -> Res<Option<Obj>> {
        let holder = self.holder;
        if !self.needs_slot() {
            return self.set_plainly(may_replace).map(|()| None);
        }
        let is_private = self.settings.says("accessor", "private");
        let was_set = self.side == Side::Own
            && !is_private
            && variables::is_set(holder, self.settings.name.bytes());
        let slot = self.create()?;
        match was_set && setting(&slot, "default").is_some() {
            true if may_replace => setup::assign_default(&slot, holder)?,
            true => return Err(already_set(holder, &variable_name(&slot))),
            false => {}
        }
        Ok(setup::accessor_handle(&slot))
    }
}

/// The arguments that `property` and `variable` have in common.
struct Flags<'f> {
    accessor: Option<&'f Obj>,
    class: Option<&'f Obj>,
    configurable: Option<Argument<'f>>,
    incremental: bool,
    trace: Option<&'f Obj>,
    initblock: Option<&'f Obj>,
}

impl<'f> Flags<'f> {
    fn property(self, (holder, side): Holder<'f>, spec: Argument) -> Res<Request<'f>> {
        spec.checked()?;
        let (spec, default) = spec_and_default(holder.world.interp, spec.word)?;
        let request = Request::new(holder, side, &spec, default.as_ref())?;
        let accessor =
            filled(self.accessor).cloned().map_or_else(|| default_accessor(holder), Ok)?;
        self.amend(request, accessor, "true")
    }

    fn variable(
        self,
        (holder, side): Holder<'f>,
        spec: Argument,
        default: Option<&Obj>,
    ) -> Res<Request<'f>> {
        spec.checked()?;
        let accessor = filled(self.accessor).cloned().unwrap_or_else(|| Obj::new("none"));
        self.amend(Request::new(holder, side, spec.word, default)?, accessor, "false")
    }

    /// `configurable` is the value that the flag of that name has by default.
    fn amend(
        self,
        mut request: Request<'f>,
        accessor: Obj,
        configurable: &str,
    ) -> Res<Request<'f>> {
        let settings = &mut request.settings;
        let configurable =
            self.configurable.map_or_else(|| Ok(Obj::new(configurable)), Argument::checked)?;
        if settings.setting("configurable").is_none() {
            settings.set("configurable", configurable);
        }
        settings.set("accessor", accessor);
        settings.set("incremental", request.holder.world.interp.boolean(self.incremental));
        self.trace.inspect(|&trace| settings.set("trace", trace.clone()));
        Ok(Request { class: filled(self.class), script: filled(self.initblock), ..request })
    }
}

fn default_accessor(holder: &Rc<Object>) -> Res<Obj> {
    let state = state(&holder.world);
    let (question, usual) = (&state.accessor_question, state.default_accessor.get());
    match holder.chain(question).targets().first() {
        Some(link) if !link.method.is_stock() => call(holder, std::slice::from_ref(question)),
        _ => Ok(usual.unwrap_or_else(|| Obj::new("none"))),
    }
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
    let is_meant = |slot: &Rc<Object>| accessor_name(slot) == *name;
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
        call(slot, &[slot.message_name(Role::Destroy)])?;
        if is_own {
            unset(holder, &variable, true)?;
        }
    }
    Ok(!named.is_empty())
}

fn refuse(holder: &Object, why: &str, name: &Obj) -> Code {
    holder.world.interp.fail("LOOKUP SLOT", text![holder.name(), ": ", why, " '", name, "'"])
}

fn delete<const IS_PROPERTY: bool>((holder, side): Holder, name: &Obj) -> Res {
    let kind = if IS_PROPERTY { "property" } else { "variable" };
    let scope = if side == Side::Own { "object-specific " } else { "" };
    let missing = || refuse(holder, &format!("cannot delete {scope}{kind}"), name);
    destroy_slots(holder, side, name)?.then_some(()).ok_or_else(missing)
}

fn delete_own_variable(object: &Rc<Object>, name: &Obj) -> Res<Option<Obj>> {
    match destroy_slots(object, Side::Own, name)? {
        true => Ok(None),
        false if variables::is_set(object, name.bytes()) => unset(object, name, true).map(Some),
        false => Err(refuse(object, "object does not have an instance variable", name)),
    }
}

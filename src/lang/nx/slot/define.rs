//! `property` and `variable`, and their deletion.

use super::settings::{HasSettings, PARAMETER_SLOT, VARIABLE_SLOT, accessor_name, variable_name};
use super::setup::{self, already_set};
use super::spec::{self, Settings};
use super::{accessors, traces};
use crate::dispatch::arguments::{Argument, filled};
use crate::dispatch::{call, checks, constrain, variables};
use crate::lang::common::side_of;
use crate::lang::nsf::reader::spec_and_default;
use crate::lang::nsf::slots::{self, is_on, private_tail};
use crate::lang::nsf::variables::unset;
use crate::lang::nsf::{log, state};
use crate::lang::nx::{
    CLASS, Member, container, is_due, library_class, send_if_refined, step, switch,
};
use crate::lifecycle::find_class;
use crate::model::{Object, Role, Side, World, class_method, method};
use crate::query::Holder;
use crate::tcl::{Code, Obj, Res, has_glob, text};
use std::rc::Rc;

/// Only an object's has the flag `-nocomplain`.
macro_rules! property {
    ($declare:ident, $path:literal, $signature:literal $(, $nocomplain:ident)?) => {
        $declare!($path, $signature, |holder: Holder, accessor, class,
                                      configurable: Option<Argument>, incremental,
                                      $($nocomplain,)? trace, spec: Argument, initblock| {
            let flags = Flags { accessor, class, configurable, incremental, trace, initblock };
            flags.property(holder, spec, $($nocomplain ||)? false)
        })
    };
}

macro_rules! variable {
    ($declare:ident, $path:literal, $signature:literal $(, $nocomplain:ident)?) => {
        $declare!($path, $signature, |holder: Holder, accessor, class,
                                      configurable: Option<Argument>, incremental, initblock,
                                      $($nocomplain,)? trace, spec: Argument, default| {
            let flags = Flags { accessor, class, configurable, incremental, trace, initblock };
            flags.variable(holder, spec, default, $($nocomplain ||)? false)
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
        if name.is_empty() {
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
            let world = &self.holder.world;
            world.hint_at_class(world.interp.fail("PARAMETER VALUE", message), name, None)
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
        if self.settings.name.bytes().contains(&b',') {
            let message =
                text!["slot name '", self.settings.name, "' contains suspicious characters"];
            log(&self.holder.world, "warning", message);
        }
        let is_private = self.settings.says("accessor", "private");
        let (holder, class, tail) = (self.holder, self.class()?, self.choose_names());
        let (world, settings) = (&holder.world, &mut self.settings);
        let container = container(holder, self.side)?;
        let name = text![container.name(), "::", tail];
        if self.class.is_none() && settings.setting("disposition").is_some() {
            settings.take("type").into_iter().for_each(|kind| settings.set("elementtype", kind));
        }
        // This spares the substitution of three defaults, which a program's class may have changed.
        let is_usual = self.class.is_none() || class.name().is("::xotcl::Attribute");
        let is_unseen = is_usual && class.skips(Role::Create);
        if is_unseen || is_private {
            settings.set("name", settings.name.clone());
        }
        if is_unseen {
            settings.set("domain", holder.name().clone());
            settings.set("manager", name.clone());
        }
        if self.side == Side::Own {
            settings.set("per-object", world.word("true"));
        }
        let mut words = vec![class.message_name(Role::Create), name.clone()];
        words.extend(self.flags.into_iter().chain(settings.flags(world)));
        words.extend(self.script.into_iter().flat_map(|script| [Obj::new("--"), script.clone()]));
        call(&class, &words).inspect_err(|_| {
            let unfinished = container.child(tail.bytes());
            world.interp.preserving_result(|| unfinished.inspect(|slot| slot.delete_command()));
        })?;
        let location = world.place_of_definition();
        let slot = world.find_once(name.bytes()).map_or_else(|| world.require(&name), Ok)?;
        location.into_iter().for_each(|location| slot.extra().location.set(Some(location)));
        Ok(slot)
    }

    fn needs_slot(&self) -> bool {
        let Request { settings, script, .. } = self;
        let is_special = script.is_some() || settings.setting("trace").is_some();
        let is_open = settings.is_on("configurable") || settings.is_on("incremental");
        let has_accessor = settings.setting("accessor").is_some_and(|kind| !kind.is("none"));
        self.side == Side::Instances || is_special || is_open || has_accessor
    }

    /// A variable of one object that nothing else is said about is just set.
    fn set_plainly(&self, may_replace: bool) -> Res {
        let (Request { holder, settings, .. }, world) = (self, &self.holder.world);
        let is_switch = settings.says("type", "switch");
        let off = is_switch.then(|| world.interp.boolean(false));
        let Some(default) = settings.setting("default").or(off) else {
            let why = "' (without value and accessor) is useless";
            let message = text!["variable definition for '", settings.name, why];
            return Err(world.interp.fail("SLOT", message));
        };
        if variables::exists(holder, &settings.name)? && !may_replace {
            return Err(already_set(holder, &settings.name));
        }
        let value = initial_value(holder, default, settings.substitutions())?;
        let param = spec::slotless_constraint(holder, settings)?;
        let value = constrain(holder, &param, &value)?;
        variables::set(holder, &settings.name, &value).map(drop)
    }

    /// Returns the handle of the accessor.
    fn define(self, may_replace: bool) -> Res<Option<Obj>> {
        let (holder, side, interp) = (self.holder, self.side, self.holder.world.interp);
        if !self.needs_slot() {
            return self.set_plainly(may_replace).map(|()| None);
        }
        let default = self.settings.setting("default");
        if let Some(default) = default.as_ref().filter(|_| self.settings.substitutions() != 0) {
            setup::require_complete(holder, default)?;
        }
        let (default, slot) = (default.filter(|_| side == Side::Own), self.create()?);
        // nsf spells it so here, and as 0 wherever else the slot is closed.
        if side == Side::Own && !slots::is_configurable(&slot) {
            variables::set(&slot, &Obj::new("configurable"), &Obj::new("false"))?;
        }
        if let Some(default) = default.filter(|_| slot.is_a(VARIABLE_SLOT)) {
            let value = initial_value(holder, default, slot.substitutions())?;
            // As in nsf, that is its default from now on, unless it would be substituted again.
            if slot.substitutions() != 0 && checks::is_literal(&value) {
                variables::set(&slot, &Obj::new("default"), &value)?;
            }
            let may_replace = may_replace || traces::gets(&slot);
            let flags = [switch("allowpreset", false), switch("nocomplain", may_replace)];
            let arguments = [&flags[..], &[holder.name().clone(), value.clone()]].concat();
            let assign = || setup::assign(&slot, holder, &value, may_replace);
            step(&slot, "setCheckedInstVar", &arguments, || assign().map(|()| interp.empty()))?;
        }
        Ok(accessors::handle(&slot, (holder, side)))
    }
}

/// The first value of an object's own variable. Of the plain `substdefault`, nsf takes notice only
/// if the default has a command in it.
fn initial_value(object: &Rc<Object>, default: Obj, kinds: u8) -> Res<Obj> {
    if kinds == 0 || kinds == 0b111 && !setup::has_brackets(&default) {
        return Ok(default);
    }
    setup::require_complete(object, &default)?;
    checks::substitute(&object.world, &default, kinds, Some(object))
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
    /// A property is a variable that is configurable, and is declared by that message.
    fn property(self, holder: Holder<'f>, spec: Argument, may_replace: bool) -> Res<Option<Obj>> {
        spec.checked()?;
        let (object, side) = holder;
        let (spec, default) = spec_and_default(object.world.interp, spec.word)?;
        let accessor =
            filled(self.accessor).cloned().map_or_else(|| default_accessor(object), Ok)?;
        let configurable = self.configurable(&object.world, "true")?;
        let arguments = || {
            let mut words = self.for_variable(side, [&accessor, &configurable], may_replace);
            words.extend([spec.clone()].into_iter().chain(default.clone()));
            words
        };
        let sent = match side {
            Side::Own => send_if_refined(object, &["object", "variable"], arguments)?,
            Side::Instances => send_to_root_method(object, "variable", arguments)?,
        };
        if sent.is_some() {
            return Ok(sent);
        }
        let request = Request::new(object, side, &spec, default.as_ref())?;
        self.amend(request, accessor, configurable).define(may_replace)
    }

    /// The flags of `variable`, in the order in which nsf passes them.
    fn for_variable(
        &self,
        side: Side,
        [accessor, configurable]: [&Obj; 2],
        may_replace: bool,
    ) -> Vec<Obj> {
        let flag = |name, value: Option<&Obj>| {
            [Obj::new(name), value.cloned().unwrap_or_else(|| Obj::new(""))]
        };
        let mut words = flag("-accessor", Some(accessor)).to_vec();
        words.push(switch("incremental", self.incremental));
        words.extend(flag("-class", self.class));
        let mut pair =
            [flag("-configurable", Some(configurable)), flag("-initblock", self.initblock)];
        if side == Side::Own {
            pair.reverse();
        }
        words.extend(pair.into_iter().flatten());
        words.extend((side == Side::Own).then(|| switch("nocomplain", may_replace)));
        words.extend(self.trace.into_iter().flat_map(|trace| flag("-trace", Some(trace))));
        words
    }

    fn variable(
        self,
        (holder, side): Holder<'f>,
        spec: Argument,
        default: Option<&Obj>,
        may_replace: bool,
    ) -> Res<Option<Obj>> {
        spec.checked()?;
        let accessor = filled(self.accessor).cloned().unwrap_or_else(|| holder.world.word("none"));
        let request = Request::new(holder, side, spec.word, default)?;
        self.amend(request, accessor, self.configurable(&holder.world, "false")?)
            .define(may_replace)
    }

    fn configurable(&self, world: &World, usual: &'static str) -> Res<Obj> {
        self.configurable.map_or_else(|| Ok(world.word(usual)), Argument::checked)
    }

    fn amend(&self, mut request: Request<'f>, accessor: Obj, configurable: Obj) -> Request<'f> {
        let settings = &mut request.settings;
        let default = settings.take("default");
        self.trace.inspect(|&trace| settings.set("trace", trace.clone()));
        settings.set("accessor", accessor);
        let configurable = settings.take("configurable").unwrap_or(configurable);
        settings.set("configurable", configurable);
        settings.set("incremental", request.holder.world.interp.boolean(self.incremental));
        default.into_iter().for_each(|default| settings.set("default", default));
        Request { class: filled(self.class), script: filled(self.initblock), ..request }
    }
}

/// Like [`send_if_refined`], for a message by the handle of a method of `nx::Class`. Only a filter
/// sees that, or a method that has replaced the predefined one.
fn send_to_root_method(
    class: &Rc<Object>,
    name: &str,
    arguments: impl FnOnce() -> Vec<Obj>,
) -> Res<Option<Obj>> {
    let root = library_class(class, CLASS)?;
    let is_replaced =
        root.method(Side::Instances, name.as_bytes()).is_some_and(|it| !it.is_stock());
    if !is_replaced && class.chain(&class.message_name(Role::Create)).filters == 0 {
        return Ok(None);
    }
    let handle = text!["::nsf::classes", CLASS, "::", name];
    call(class, &[vec![handle], arguments()].concat()).map(Some)
}

fn default_accessor(holder: &Rc<Object>) -> Res<Obj> {
    let state = state(&holder.world);
    let question = &state.accessor_question;
    match is_due(holder, &holder.chain(question)) {
        true => call(holder, std::slice::from_ref(question)),
        false => Ok(state.default_accessor.get().unwrap_or_else(|| Obj::new("none"))),
    }
}

/// Gives the instances of a class a property with a public accessor, whose slot is of `slot_class`.
pub fn declare(class: &Rc<Object>, slot_class: &Obj, entry: &Obj) -> Res {
    let flags =
        || [Obj::new("-class"), slot_class.clone(), Obj::new("-accessor"), Obj::new("public")];
    let arguments = || flags().into_iter().chain([entry.clone()]).collect();
    if send_to_root_method(class, "property", arguments)?.is_some() {
        return Ok(());
    }
    let (spec, default) = spec_and_default(class.world.interp, entry)?;
    let mut request = Request::new(class, Side::Instances, &spec, default.as_ref())?;
    request.class = Some(slot_class);
    request.settings.set("incremental", class.world.interp.boolean(false));
    request.create().map(drop)
}

/// The slots that a name stands for in a deletion.
fn named_slots(holder: &Rc<Object>, side: Side, name: &Obj) -> Res<Vec<Rc<Object>>> {
    if side == Side::Instances
        && let Some(names) = send_if_refined(holder, &["info", "slots"], || [name.clone()])?
    {
        let names = names.elements(holder.world.interp)?;
        return names.iter().map(|name| holder.world.require(name)).collect();
    }
    let mut named = slots::matching(vec![(holder, side)], Some(name));
    named.retain(|slot| !slot.delegation().is_ensemble);
    // A pattern must leave no doubt.
    if named.is_empty() || named.len() > 1 && has_glob(name.bytes()) {
        named = slots::of(holder, side);
        named.retain(|slot| accessor_name(slot) == *name);
    }
    Ok(named)
}

/// Destroys the slots of that name. Tells whether there was one, and unsets an object's variable.
fn destroy_slots(holder: &Rc<Object>, side: Side, name: &Obj) -> Res<bool> {
    let named = named_slots(holder, side, name)?;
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

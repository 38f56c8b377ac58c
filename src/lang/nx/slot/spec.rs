//! Between a slot's settings and the notation of parameters.

use super::settings::{
    HasSettings, RELATION_SLOT, VARIABLE_SLOT, accessor_name, domain, filled, has_accessor, store,
    variable_name,
};
use super::traces;
use crate::lang::nsf::reader::{CHECKERS, multiplicity, split_options, split_spec};
use crate::lang::nsf::slots::{is_configurable, is_on, setting};
use crate::lang::nsf::variables::unset;
use crate::lang::nsf::{notation, state};
use crate::lang::nx::step;
use crate::model::{Object, Role, Side, World};
use crate::params::{Label, Param, join};
use crate::tcl::{Namespace, Obj, Res, text};
use std::rc::Rc;

/// The types whose check needs no slot. Any other may be a method of the slot.
const COMMON_TYPES: &[&str] = &[
    "alnum",
    "alpha",
    "ascii",
    "baseclass",
    "boolean",
    "class",
    "control",
    "digit",
    "double",
    "false",
    "graph",
    "integer",
    "lower",
    "metaclass",
    "object",
    "parameter",
    "print",
    "punct",
    "space",
    "true",
    "wideinteger",
    "wordchar",
    "xdigit",
];

/// The variable in which a slot keeps its parameter.
const KEPT: &str = "parameterSpec";

/// What a parameter's definition says, as the settings of a slot.
pub struct Settings {
    pub name: Obj,
    values: Vec<(&'static str, Obj)>,
}

impl Settings {
    /// The name after `type=` is relative to `home`.
    pub fn parse(spec: &Obj, home: &Namespace) -> Settings {
        let (name, options) = split_spec(spec.bytes());
        let mut settings = Settings { name: Obj::new(name), values: Vec::new() };
        let mut class = None;
        for option in split_options(options) {
            let equals = option.iter().position(|&byte| byte == b'=');
            let (key, value) = option.split_at(equals.map_or(option.len(), |equals| equals + 1));
            let (name, value): (_, &[u8]) = match key {
                b"required" => ("required", b"1"),
                b"convert" => ("convert", b"1"),
                b"noarg" => ("noarg", b"1"),
                b"nodashalnum" => ("nodashalnum", b"1"),
                b"noconfig" => ("configurable", b"0"),
                b"substdefault" => ("substdefault", b"0b111"),
                b"substdefault=" => ("substdefault", value),
                b"arg=" => ("arg", value),
                b"method=" => ("methodname", value),
                b"alias" | b"forward" | b"cmd" | b"initcmd" => ("disposition", key),
                b"type=" if value.is_empty() => {
                    settings.take("type");
                    continue;
                }
                b"type=" => {
                    class = Some(notation::absolute(home, value));
                    continue;
                }
                b"optional" => ("required", b"0"),
                b"slotset" => continue,
                _ if multiplicity(key).is_some() => ("multiplicity", key),
                // As in nsf, `slot=` too takes the place of the type.
                _ => ("type", &option[..]),
            };
            settings.set(name, Obj::new(value));
        }
        let kind = class.or_else(|| settings.take("type"));
        kind.into_iter().for_each(|kind| settings.set("type", kind));
        settings
    }

    pub fn set(&mut self, name: &'static str, value: Obj) {
        self.take(name);
        self.values.push((name, value));
    }

    pub fn take(&mut self, name: &str) -> Option<Obj> {
        let place = self.values.iter().position(|(own, _)| *own == name)?;
        Some(self.values.remove(place).1)
    }

    /// As the arguments of `create`.
    pub fn flags(&self, world: &World) -> impl Iterator<Item = Obj> {
        self.values.iter().flat_map(|(name, value)| [world.flag(name), value.clone()])
    }
}

impl HasSettings for Settings {
    fn setting(&self, name: &str) -> Option<Obj> {
        self.values.iter().find(|(own, _)| *own == name).map(|(_, value)| value.clone())
    }
}

/// The options of a parameter, while they are put together.
#[derive(Default)]
struct Options(Vec<Obj>);

impl Options {
    fn flag(&mut self, word: &str, is_due: bool) {
        self.0.extend(is_due.then(|| Obj::new(word)));
    }

    fn value(&mut self, key: &str, value: Option<Obj>) {
        let quote = |value: Obj| join(value.bytes().split(|&byte| byte == b','), ",,");
        self.0.extend(value.map(|value| text![key, quote(value)]));
    }

    /// The type. Tells whether its check may be a method of the slot.
    fn kind(&mut self, of: &Object, kind: Option<Obj>, keeps_switch: bool) -> bool {
        let Some(kind) = kind.filter(|kind| !kind.is_empty()) else { return false };
        if kind.is_absolute() {
            let is_meta = of.world.find(&kind).is_some_and(|class| class.is_metaclass());
            self.flag(if is_meta { "class" } else { "object" }, true);
            self.value("type=", Some(kind));
            return false;
        }
        let kind = if kind.is("switch") && !keeps_switch { Obj::new("boolean") } else { kind };
        let is_common = COMMON_TYPES.iter().any(|common| kind.is(common));
        self.0.push(kind);
        !is_common
    }

    fn multiplicity(&mut self, multiplicity: Option<Obj>) {
        self.0.extend(multiplicity.filter(|bounds| !bounds.is("1..1") && !bounds.is_empty()));
    }

    fn presence(&mut self, slot: &Object) {
        self.flag("required", is_on(slot, "required"));
        self.flag("optional", is_on(slot, "positional") && !is_on(slot, "required"));
    }

    fn substitution(&mut self, slot: &Object) {
        let kinds = filled(slot, "substdefault").filter(|_| setting(slot, "default").is_some());
        let is_all = |kinds: &Obj| {
            kinds.try_int().map_or(kinds.try_bool() == Some(true), |kinds| kinds == 7)
        };
        match kinds {
            Some(kinds) if is_all(&kinds) => self.flag("substdefault", true),
            kinds => self.value("substdefault=", kinds.filter(|kinds| kinds.try_int().is_some())),
        }
    }

    fn text(&self) -> Obj {
        join(&self.0, ",")
    }

    /// The whole parameter.
    fn entry(&self, name: &Obj, default: Option<Obj>) -> Obj {
        [self.spec(name)].into_iter().chain(default).collect()
    }

    fn spec(&self, name: &Obj) -> Obj {
        if self.0.is_empty() { name.clone() } else { text![name, ":", self.text()] }
    }
}

pub fn is_refined(slot: &Rc<Object>, role: Role) -> bool {
    slot.chain(&slot.message_name(role))
        .targets()
        .first()
        .is_some_and(|link| link.method.role() != role)
}

/// What the options of a variable are wanted for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Configure,
    Definition,
    Setter,
}

fn options_of_variable(slot: &Rc<Object>, purpose: Purpose) -> Options {
    let (mut options, for_configure) = (Options::default(), purpose == Purpose::Configure);
    let asks_slot = options.kind(slot, setting(slot, "type"), for_configure);
    let is_checked =
        has_accessor(slot) && setting(slot, "forwardername").is_some() && !options.0.is_empty();
    let sets = for_configure
        && (is_checked || is_refined(slot, Role::ValueSet))
        && !traces::only_sets(slot);
    let initializes = for_configure && slot.responds_to(&state(&slot.world).initialize);
    let is_traced = for_configure && traces::is_traced(slot);
    let gets = for_configure && is_refined(slot, Role::ValueGet);
    let names_slot = asks_slot || sets || gets || initializes || is_traced;
    options.value("slot=", names_slot.then(|| slot.name().clone()));
    options.flag("slotset", sets);
    options.flag("slotinitialize", initializes);
    options.flag("slottraces", is_traced);
    options.value("arg=", setting(slot, "arg").filter(|_| asks_slot || purpose != Purpose::Setter));
    if purpose != Purpose::Setter {
        options.substitution(slot);
    }
    options.presence(slot);
    options.flag("convert", is_on(slot, "convert"));
    options.multiplicity(setting(slot, "multiplicity"));
    options.flag("noconfig", for_configure && !is_configurable(slot));
    options
}

fn options_of_parameter(slot: &Rc<Object>, purpose: Purpose) -> Options {
    let (mut options, disposition) = (Options::default(), filled(slot, "disposition"));
    let through_slot = disposition.as_ref().is_some_and(|disposition| disposition.is("slotset"));
    let asks_slot = options.kind(slot, setting(slot, "elementtype"), true)
        && slot.responds_to(&text!["type=", options.0[0]]);
    options.value("slot=", (through_slot || asks_slot).then(|| slot.name().clone()));
    options.0.extend(disposition);
    if purpose == Purpose::Configure && !through_slot && !slot.is_a(RELATION_SLOT) {
        let [gets, sets] = [Role::ValueGet, Role::ValueSet].map(|role| is_refined(slot, role));
        options.value("slot=", ((gets || sets) && !asks_slot).then(|| slot.name().clone()));
        options.flag("slotset", sets);
    }
    let method = filled(slot, "forwardername")
        .filter(|_| through_slot)
        .or_else(|| filled(slot, "methodname"));
    options.value("method=", method.filter(|method| *method != variable_name(slot)));
    options.presence(slot);
    options.flag("noarg", is_on(slot, "noarg"));
    options.flag("nodashalnum", is_on(slot, "nodashalnum"));
    options.multiplicity(setting(slot, "multiplicity"));
    options.substitution(slot);
    options
}

fn options(slot: &Rc<Object>, purpose: Purpose) -> Options {
    match slot.is_a(VARIABLE_SLOT) {
        true => options_of_variable(slot, purpose),
        false => options_of_parameter(slot, purpose),
    }
}

/// The script of `-initblock`, behind the assignment of the default.
fn initial_script(slot: &Rc<Object>) -> Option<Obj> {
    // In a slot with traces that nsf has serialized, the script sets those.
    let script = filled(slot, "initblock").filter(|_| !traces::is_traced(slot))?;
    let Some(default) = setting(slot, "default") else { return Some(script) };
    let assignment = Obj::list(&[variable_name(slot), default]);
    Some(text!["::nsf::var::set [::nsf::self] ", assignment, "\n", script])
}

/// Whether the parameter leads to another slot only, as that of a copy does.
fn is_foreign(slot: &Object, entry: &Obj) -> bool {
    let Some(spec) = entry.first_element() else { return true };
    if !spec.bytes().contains(&b'=') {
        return false;
    }
    let options = split_options(split_spec(spec.bytes()).1);
    let last = options.iter().rev().find_map(|option| option.strip_prefix(b"slot="));
    last.is_some_and(|name| name != slot.name().bytes())
}

/// The parameter of `configure` that the slot stands for. As in nsf, it stays until `reconfigure`.
pub(super) fn for_configure(slot: &Rc<Object>) -> Res<Obj> {
    // The notation for traces is not nsf's, and must not get into a script or come from one.
    // And a slot of the classes of slots is asked before it has any settings.
    let may_keep = !traces::is_traced(slot) && setting(slot, "name").is_some();
    if let Some(kept) = setting(slot, KEPT).filter(|kept| may_keep && !is_foreign(slot, kept)) {
        return Ok(kept);
    }
    let entry = option_entry(slot);
    if may_keep {
        store(slot, KEPT, &entry)?;
    }
    Ok(entry)
}

/// That parameter, as the settings are now.
pub fn option_entry(slot: &Rc<Object>) -> Obj {
    let name = text![if is_on(slot, "positional") { "" } else { "-" }, variable_name(slot)];
    let (mut options, script) = (options(slot, Purpose::Configure), initial_script(slot));
    options.flag("initcmd", script.is_some());
    options.entry(&name, script.or_else(|| setting(slot, "default")))
}

pub(super) fn forget(slot: &Rc<Object>) -> Res {
    unset(slot, &Obj::new(KEPT), true).map(drop)
}

/// The parameter for one of the settings of slots.
pub(super) fn of_setting(slot: &Rc<Object>) -> Obj {
    let mut options = Options::default();
    options.kind(slot, setting(slot, "type"), true);
    options.substitution(slot);
    options.entry(&text!["-", variable_name(slot)], setting(slot, "default"))
}

/// The name in a definition, which for a private variable is not the variable's.
fn declared_name(slot: &Object) -> Obj {
    if slot.says("accessor", "private") { accessor_name(slot) } else { variable_name(slot) }
}

/// The parameter as a definition has it.
pub fn own_parameter(slot: &Rc<Object>) -> Obj {
    options(slot, Purpose::Definition).entry(&declared_name(slot), setting(slot, "default"))
}

pub fn parameter(slot: &Rc<Object>) -> Res<Obj> {
    step(slot, "parameter", &[], || Ok(own_parameter(slot)))
}

pub fn definition(slot: &Rc<Object>) -> Res<Obj> {
    step(slot, "definition", &[], || Ok(own_definition(slot)))
}

/// The message that would define the slot again.
pub(super) fn own_definition(slot: &Rc<Object>) -> Obj {
    let is_own = domain(slot).is_some_and(|(_, side)| side == Side::Own);
    let mut words = vec![setting(slot, "domain").unwrap_or_else(|| Obj::new(""))];
    words.extend(is_own.then(|| Obj::new("object")));
    words.push(Obj::new(if is_configurable(slot) { "property" } else { "variable" }));
    if let Some(accessor) = setting(slot, "accessor") {
        words.extend([Obj::new("-accessor"), accessor]);
    }
    let is_incremental = is_on(slot, "incremental") && is_configurable(slot);
    words.extend(is_incremental.then(|| Obj::new("-incremental")));
    let mut options = options(slot, Purpose::Definition);
    options.flag("positional", is_on(slot, "positional"));
    let (spec, default) = (options.spec(&declared_name(slot)), setting(slot, "default"));
    match default {
        Some(default) if is_configurable(slot) => words.push(Obj::list(&[spec, default])),
        default => words.extend([spec].into_iter().chain(default)),
    }
    Obj::list(&words)
}

/// The options that check a value. `slot` is the one that has the checker.
fn constraint_options(asker: &Object, of: &impl HasSettings, slot: Option<&Obj>) -> Options {
    let mut options = Options::default();
    if options.kind(asker, of.setting("type"), false) {
        options.value("slot=", slot.cloned());
        options.value("arg=", of.setting("arg"));
        options.flag("convert", of.is_on("convert"));
    }
    options.multiplicity(of.setting("multiplicity"));
    options
}

pub(super) fn constraint_text(asker: &Object, of: &impl HasSettings) -> Obj {
    constraint_options(asker, of, None).text()
}

/// What a value of the slot must be. Errors call it `name`.
pub(super) fn constraint(slot: &Rc<Object>, name: &Obj) -> Res<Param> {
    let options = constraint_options(slot, &**slot, Some(slot.name())).text();
    notation::in_namespace(&slot.world, &slot.home(), true, |notation| {
        notation.constraint(name, &options, Label::Parameter)
    })
}

pub(super) fn warn_of_missing_checker(slot: &Rc<Object>) {
    if Options::default().kind(slot, setting(slot, "type"), false) {
        let list =
            Obj::list(&[constraint_options(slot, &**slot, Some(slot.name()))
                .entry(&Obj::new("value"), None)]);
        // A faulty type is reported where it is used.
        let read = || notation::signature(&slot.world, &slot.home(), true, &list).ok();
        slot.world.interp.preserving_result(read);
    }
}

/// The parameter of an accessor that checks values without the slot.
pub(super) fn setter_spec(slot: &Rc<Object>) -> Obj {
    options_of_variable(slot, Purpose::Setter).spec(&accessor_name(slot))
}

/// Like [`constraint`], for a variable of `holder` that has no slot. A checker may be one for all slots.
pub(super) fn slotless_constraint(holder: &Object, settings: &Settings) -> Res<Param> {
    let world = &holder.world;
    let checker = settings.setting("type").map(|kind| text!["type=", kind]);
    let has_checker =
        |slot: &Obj| checker.as_ref().is_some_and(|it| notation::defines(world, slot, it));
    let slot =
        [CHECKERS, "::nx::VariableSlot::slot::type"].map(Obj::new).into_iter().find(has_checker);
    let options = constraint_options(holder, settings, slot.as_ref()).text();
    notation::constraint(world, &holder.home(), true, &Obj::new("value"), &options, Label::Nothing)
}

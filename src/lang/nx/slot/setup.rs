//! What a slot does to its domain as it begins, changes and ends.

use super::settings::{
    ACCESSORS, HasSettings, accessor_name, bounds, domain, filled, has_accessor, is_multivalued,
    store, variable_name,
};
use super::{spec, traces};
use crate::dispatch::{checks, constrain, variables};
use crate::lang::nsf::definition::{Site, forwarding};
use crate::lang::nsf::info::Found;
use crate::lang::nsf::slots::{is_on, setting};
use crate::lang::nsf::{object_state, plan, variables as by_name};
use crate::lang::nx::Member;
use crate::lang::nx::ensembles::{path_of, site_of_path};
use crate::lifecycle;
use crate::model::{
    Body, Forward, Life, Method, Object, Phase, Progress, Setup, Side, method, method_nr,
};
use crate::params::{join, sorted};
use crate::tcl::{Code, Obj, Res, text};
use std::rc::Rc;

pub const OF_PARAMETER_SLOTS: &[Member] = &[
    Member::own(method!("definition", "", spec::definition)),
    Member::own(method_nr!("destroy", "", |nr, slot| {
        leave_domain(slot).and_then(|()| lifecycle::destroy(nr, slot.clone()))
    })),
    Member::own(method!("getParameterSpec", "", spec::for_configure)),
    Member::own(method!("init", "args", |slot, _| set_up(slot))).protected(),
    Member::own(method!("makeForwarder", "", |slot| {
        make_accessor(slot, forwarding_accessor).map(|()| accessor_handle(slot))
    }))
    .protected(),
    Member::own(method_nr!("onError", "cmd msg", |nr, slot, cmd, _| {
        let call = join(cmd.elements(nr.interp)?.iter().map(Obj::bytes), " ");
        Err(nr.interp.wrong_args(text!["wrong # args: ", usage(slot, &call)]))
    })),
    Member::own(method!("unknown", "method args", unknown)).protected(),
];

pub const OF_VARIABLE_SLOTS: &[Member] = &[
    Member::own(method!("init", "args", |slot, _| set_up_property(slot))).protected(),
    Member::own(method!("isMultivalued", "", is_multivalued)).protected(),
    Member::own(method!("makeAccessor", "", |slot| make_accessor(slot, forwarding_accessor)))
        .protected(),
    Member::own(method!("parameter", "", spec::parameter)),
    Member::own(method!("reconfigure", "", |slot| {
        slot.note(Progress::Initialized);
        set_up_property(slot)
    })),
    Member::own(method!(
        "setCheckedInstVar",
        "-nocomplain:switch -allowpreset:switch object:object value",
        |slot, nocomplain, allowpreset, object, value| {
            let name = variable_name(slot);
            if !nocomplain && !allowpreset && variables::is_set(&object, name.bytes()) {
                return Err(already_set(&object, &name));
            }
            assign(slot, &object, value)
        }
    )),
];

/// The names of the slot's public methods that begin with `prefix`, without that.
fn methods(slot: &Rc<Object>, prefix: &[u8]) -> Vec<Obj> {
    let shape = slot.shape();
    let inherited = shape.order.iter().flat_map(|class| class.methods(Side::Instances));
    let public = slot
        .methods(Side::Own)
        .into_iter()
        .chain(inherited)
        .filter(|(_, method)| !method.protected.get());
    sorted(public.filter_map(|(name, _)| name.bytes().strip_prefix(prefix).map(Obj::new)))
}

fn usage(slot: &Rc<Object>, accessor: &Obj) -> Obj {
    text!["use \"", accessor, " ", join(methods(slot, b"value="), "|"), "\""]
}

fn unknown(slot: &Rc<Object>, name: &Obj, arguments: &[Obj]) -> Res {
    let message = match (name.bytes().strip_prefix(b"value="), arguments) {
        (Some(operation), [object, ..]) => {
            let accessor = join(accessor_name(slot).bytes().split(|&byte| byte == b' '), "-");
            let usage = usage(slot, &text![object, " ", accessor]);
            text!["submethod ", operation, " undefined for ", accessor, ": ", usage]
        }
        _ => {
            let is_shown = |name: &&[u8]| !name.starts_with(b"__") && !name.starts_with(b"value=");
            let valid = join(methods(slot, b"").iter().map(Obj::bytes).filter(is_shown), " ");
            text![
                "method '",
                name,
                "' unknown for slot ",
                slot.name(),
                "; valid are: {",
                valid,
                "}"
            ]
        }
    };
    Err(slot.world.interp.fail("LOOKUP METHOD", message))
}

#[cold]
pub(super) fn already_set(object: &Object, name: &Obj) -> Code {
    let message =
        text!["object ", object.name(), " has already an instance variable named '", name, "'"];
    object.world.interp.fail("SLOT", message)
}

fn invalidate_parameters(slot: &Object) {
    match domain(slot) {
        Some((class, Side::Instances)) => class.invalidate_parameters(),
        Some((object, Side::Own)) => {
            object_state(&object).has_own_slots.set(true);
            plan::forget_own(&object);
        }
        None => {}
    }
}

pub(super) fn set_up(slot: &Rc<Object>) -> Res {
    if setting(slot, "methodname").is_none() {
        store(slot, "methodname", &variable_name(slot))?;
    }
    invalidate_parameters(slot);
    Ok(())
}

pub(super) fn set_up_relation(slot: &Rc<Object>) -> Res {
    set_up(slot).and_then(|()| make_accessor(slot, forwarding_accessor))
}

fn manager(slot: &Object) -> Obj {
    filled(slot, "manager").unwrap_or_else(|| slot.name().clone())
}

/// The slot's accessor, unless another method has taken its place.
fn accessor(slot: &Object) -> Option<Found> {
    let (holder, side) = domain(slot)?;
    let leads_here = |method: &Method| match &method.body {
        Body::Forward(forward) => forward.template.first() == Some(&manager(slot)),
        Body::Accessor(_) => has_accessor(slot),
        _ => false,
    };
    Found::of(&holder, side, &accessor_name(slot)).filter(|found| leads_here(&found.method))
}

pub(super) fn accessor_handle(slot: &Object) -> Option<Obj> {
    accessor(slot)?.registration_handle()
}

fn remove_accessor(slot: &Object) -> Res {
    let site =
        accessor(slot).filter(|found| !found.method.fixed.get()).and_then(|found| found.site());
    site.map_or(Ok(()), |site| site.delete())
}

/// At the end of the interpreter, the destructors of other objects may still need the accessor.
fn leave_domain(slot: &Rc<Object>) -> Res {
    if slot.world.phase.get() == Phase::Destructors
        || domain(slot).is_none_or(|(holder, _)| holder.life() >= Life::Freeing)
    {
        return Ok(());
    }
    invalidate_parameters(slot);
    traces::unwatch_domain(slot)?;
    remove_accessor(slot)
}

/// Makes the method that is to be a slot's accessor at a site.
pub type MakeAccessor = fn(&Rc<Object>, &Site) -> Res<Rc<Method>>;

pub fn forwarding_accessor(slot: &Rc<Object>, _: &Site) -> Res<Rc<Method>> {
    Ok(forwarding(&slot.world, forwarder(slot, None)?))
}

/// The forwarder to the slot's `value=` methods. `defaults` serves unless it has `defaultmethods`.
pub fn forwarder(slot: &Rc<Object>, defaults: Option<&str>) -> Res<Forward> {
    let target = filled(slot, "forwardername").unwrap_or_else(|| variable_name(slot));
    store(slot, "forwardername", &target)?;
    let first = match filled(slot, "defaultmethods").or_else(|| defaults.map(Obj::new)) {
        Some(defaults) => Obj::list(&[Obj::new("%1"), defaults]),
        None => Obj::new("%1"),
    };
    let literal = |word: Obj| if word.bytes().starts_with(b"%") { text!["%", word] } else { word };
    Ok(Forward {
        template: [manager(slot), first, Obj::new("%self"), literal(target)].into(),
        method_prefix: Some(Obj::new("value=")),
        on_error: Some(Obj::list(&[slot.name().clone(), Obj::new("onError")])),
        ..Forward::default()
    })
}

pub fn make_accessor(slot: &Rc<Object>, make: MakeAccessor) -> Res {
    let Some((holder, side)) = domain(slot).filter(|_| has_accessor(slot)) else {
        return remove_accessor(slot);
    };
    let protection = setting(slot, "accessor").unwrap_or_else(|| Obj::new("none"));
    if !ACCESSORS.iter().any(|known| protection.is(known)) {
        let valid = "' invalid; might be one of public|protected|private or none";
        return Err(slot.world.interp.fail("SLOT", text!["accessor value '", protection, valid]));
    }
    let method = make(slot, &Site::new(&holder, side, &accessor_name(slot)))?;
    method.protected.set(!protection.is("public"));
    method.private.set(protection.is("private"));
    if !protection.is("public") {
        store(slot, "configurable", &slot.world.interp.boolean(false))?;
    }
    site_of_path(&holder, side, &path_of(&holder, &accessor_name(slot))?)?.define(method).map(drop)
}

/// Stores a value that has not come through the accessor: no trace and no `value=set` hears of it.
fn assign(slot: &Rc<Object>, object: &Rc<Object>, value: &Obj) -> Res {
    let name = variable_name(slot);
    let value = constrain(object, &spec::constraint(slot, &name)?, value)?;
    match traces::is_traced(slot) {
        true => by_name::set_untraced(object, &name, &value).map(drop),
        false => variables::set(object, &name, &value).map(drop),
    }
}

pub(super) fn require_complete(holder: &Object, default: &Obj) -> Res {
    let message = || text!["substdefault: default '", default, "' is not a complete script"];
    let refuse = || holder.world.interp.fail("SLOT", message());
    default.is_complete_script().then_some(()).ok_or_else(refuse)
}

/// Gives an object the default of one of its own slots.
pub(super) fn assign_default(slot: &Rc<Object>, object: &Rc<Object>) -> Res {
    match (slot.initial_value(slot.world.interp), slot.substitutions()) {
        (None, _) => Ok(()),
        (Some(default), 0) => assign(slot, object, &default),
        (Some(default), kinds) => {
            assign(slot, object, &checks::substitute(&slot.world, &default, kinds, Some(object))?)
        }
    }
}

/// A default that substitution may change is checked when it is used.
fn check_default(slot: &Rc<Object>) -> Res {
    let is_list = || filled(slot, "multiplicity").is_some_and(|bounds| !bounds.is("1..1"));
    match setting(slot, "default").filter(|_| filled(slot, "type").is_some() || is_list()) {
        Some(default) if slot.substitutions() == 0 || checks::is_literal(&default) => {
            constrain(slot, &spec::constraint(slot, &variable_name(slot))?, &default).map(drop)
        }
        _ => Ok(()),
    }
}

fn set_up_property(slot: &Rc<Object>) -> Res {
    let default = setting(slot, "default").filter(|_| slot.substitutions() != 0);
    default.map_or(Ok(()), |default| require_complete(slot, &default))?;
    set_up_variable(slot, forwarding_accessor)
}

pub fn set_up_variable(slot: &Rc<Object>, make: MakeAccessor) -> Res {
    if is_on(slot, "incremental") {
        if !has_accessor(slot) {
            store(slot, "accessor", &Obj::new("public"))?;
        }
        match bounds(slot) {
            Some((_, true)) => {}
            Some((true, _)) => store(slot, "multiplicity", &Obj::new("0..n"))?,
            _ => store(slot, "multiplicity", &Obj::new("1..n"))?,
        }
    }
    object_state(slot).value_check.take();
    // A stored script allocates a slot and sends it `init`. The default has been accepted once, and
    // the domain has the variables that it had.
    let is_restored = slot.setup() == Setup::Fresh;
    traces::check(slot)?;
    if !is_restored {
        check_default(slot)?;
    }
    make_accessor(slot, make)?;
    set_up(slot)?;
    let Some((object, Side::Own)) = domain(slot) else { return Ok(()) };
    traces::unwatch_domain(slot)?;
    if !is_restored && !variables::is_set(&object, variable_name(slot).bytes()) {
        assign_default(slot, &object)?;
    }
    traces::watch(slot, &object)
}

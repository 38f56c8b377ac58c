//! What a slot does to its domain as it begins, changes and ends.

use super::settings::{
    HasSettings, accessor_name, bounds, domain, filled, has_accessor, is_multivalued, store,
    variable_name,
};
use super::{accessors, spec, traces};
use crate::dispatch::{checks, constrain, variables};
use crate::lang::nsf::slots::{is_on, setting};
use crate::lang::nsf::{object_state, plan, variables as by_name};
use crate::lang::nx::{Member, step};
use crate::lifecycle;
use crate::model::{Flag, Life, Object, Phase, Progress, Setup, Side, method, method_nr};
use crate::params::{join, sorted};
use crate::query::Holder;
use crate::tcl::{Code, Obj, Res, text};
use std::rc::Rc;

pub const OF_PARAMETER_SLOTS: &[Member] = &[
    Member::own(method!("definition", "", spec::own_definition)),
    Member::own(method_nr!("destroy", "", |nr, slot| {
        leave_domain(slot).and_then(|()| lifecycle::destroy(nr, slot.clone()))
    })),
    Member::own(method!("getParameterSpec", "", spec::for_configure)),
    Member::own(method!("init", "args", |slot, _| set_up(slot).map(drop))).protected(),
    Member::own(method_nr!("onError", "cmd msg", |nr, slot, cmd, _| {
        let call = join(cmd.elements(nr.interp)?.iter().map(Obj::bytes), " ");
        Err(nr.interp.wrong_args(text!["wrong # args: ", usage(slot, &call)]))
    })),
    Member::own(method!("unknown", "method args", unknown)).protected(),
];

pub const OF_VARIABLE_SLOTS: &[Member] = &[
    Member::own(method!("checkDefault", "", check_default)).protected(),
    Member::own(method!("init", "args", |slot, _| set_up_variable(slot))).protected(),
    Member::own(method!("isMultivalued", "", is_multivalued)).protected(),
    Member::own(method!("parameter", "", spec::own_parameter)),
    Member::own(method!("reconfigure", "", reconfigure)),
    Member::own(method!(
        "setCheckedInstVar",
        "-nocomplain:switch -allowpreset:switch object:object value",
        |slot, nocomplain, allowpreset, object, value| {
            assign(slot, &object, value, nocomplain || allowpreset)
        }
    )),
];

/// The names of the public methods that it has as a slot and that begin with `prefix`, without that.
fn methods(slot: &Rc<Object>, prefix: &[u8]) -> Vec<Obj> {
    let shape = slot.shape();
    let classes = shape.order.iter().filter(|class| !class.is(Flag::Root));
    let inherited = classes.flat_map(|class| class.methods(Side::Instances));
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
            let is_shown = |name: &&[u8]| !name.starts_with(b"__");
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
    let prefix = if name.bytes().starts_with(b"value=") { &b"value="[..] } else { b"" };
    let (code, word) =
        (slot.world.interp.fail("LOOKUP METHOD", message), &name.bytes()[prefix.len()..]);
    Err(slot.world.hint_among(code, &Obj::new(word), methods(slot, prefix)))
}

#[cold]
pub(super) fn already_set(object: &Object, name: &Obj) -> Code {
    let message =
        text!["object ", object.name(), " has already an instance variable named '", name, "'"];
    object.world.interp.fail("SLOT", message)
}

fn invalidate_parameters((holder, side): Holder) {
    // A slot that says it is per object can lie among those for the instances.
    if holder.is_class() {
        holder.invalidate_parameters();
    }
    if side == Side::Own {
        object_state(holder).has_own_slots.set(true);
        plan::forget_own(holder);
    }
}

/// Returns the domain.
pub(super) fn set_up(slot: &Rc<Object>) -> Res<Option<(Rc<Object>, Side)>> {
    if setting(slot, "methodname").is_none() {
        store(slot, "methodname", &variable_name(slot))?;
    }
    Ok(domain(slot).inspect(|(holder, side)| invalidate_parameters((holder, *side))))
}

pub(super) fn set_up_relation(slot: &Rc<Object>) -> Res {
    set_up(slot).and_then(|_| accessors::make_for_relation(slot))
}

/// At the end of the interpreter, the destructors of other objects may still need the accessor.
fn leave_domain(slot: &Rc<Object>) -> Res {
    let is_in_use = |(holder, _): &(Rc<Object>, Side)| {
        slot.world.phase.get() != Phase::Destructors && holder.life() < Life::Freeing
    };
    let Some((holder, side)) = domain(slot).filter(is_in_use) else { return Ok(()) };
    invalidate_parameters((&holder, side));
    if side == Side::Own {
        traces::unwatch(slot, &holder)?;
    }
    accessors::remove(slot, (&holder, side))
}

/// Stores a value that has not come through the accessor: no trace and no `value=set` hears of it.
pub(super) fn assign(
    slot: &Rc<Object>,
    object: &Rc<Object>,
    value: &Obj,
    may_replace: bool,
) -> Res {
    let name = variable_name(slot);
    let is_set = match traces::is_traced(slot) {
        true => variables::is_set(object, name.bytes()),
        false => variables::exists(object, &name)?,
    };
    if is_set && !may_replace {
        return Err(already_set(object, &name));
    }
    // As in nsf, it is checked but not converted.
    constrain(object, &spec::constraint(slot, &name)?, value)?;
    by_name::set_untraced(object, &name, value).map(drop)
}

/// Whether a default has a command in it, as nsf tells that.
pub(super) fn has_brackets(default: &Obj) -> bool {
    default.bytes().iter().skip_while(|&&byte| byte != b'[').any(|&byte| byte == b']')
}

pub(super) fn require_complete(holder: &Object, default: &Obj) -> Res {
    let message = || text!["substdefault: default '", default, "' is not a complete script"];
    let refuse = || holder.world.interp.fail("SLOT", message());
    (!has_brackets(default) || default.is_complete_script()).then_some(()).ok_or_else(refuse)
}

/// A default that has brackets, or that substitution may change, is checked only when it is used.
fn check_default(slot: &Rc<Object>) -> Res {
    let is_list = || filled(slot, "multiplicity").is_some_and(|bounds| !bounds.is("1..1"));
    match setting(slot, "default").filter(|_| filled(slot, "type").is_some() || is_list()) {
        Some(default)
            if !has_brackets(&default)
                && (slot.substitutions() == 0 || checks::is_literal(&default)) =>
        {
            constrain(slot, &spec::constraint(slot, &variable_name(slot))?, &default).map(drop)
        }
        _ => Ok(()),
    }
}

fn reconfigure(slot: &Rc<Object>) -> Res {
    slot.note(Progress::Initialized);
    spec::forget(slot)?;
    prepare_variable(slot, false)?;
    match (domain(slot), setting(slot, "default")) {
        (Some((object, Side::Own)), Some(default))
            if !variables::is_set(&object, variable_name(slot).bytes()) =>
        {
            assign(slot, &object, &default, false)
        }
        _ => Ok(()),
    }
}

/// A stored script allocates a slot and sends it `init`. Its default has been accepted once.
pub fn set_up_variable(slot: &Rc<Object>) -> Res {
    prepare_variable(slot, slot.setup() != Setup::Fresh)
}

fn prepare_variable(slot: &Rc<Object>, checks_default: bool) -> Res {
    let interp = slot.world.interp;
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
    traces::check(slot)?;
    if checks_default {
        step(slot, "checkDefault", &[], || check_default(slot).map(|()| interp.empty()))?;
    }
    step(slot, "makeAccessor", &[], || accessors::make_accessor(slot).map(|_| interp.empty()))?;
    let Some((object, Side::Own)) = set_up(slot)? else { return Ok(()) };
    traces::unwatch(slot, &object)?;
    traces::watch(slot, &object)
}

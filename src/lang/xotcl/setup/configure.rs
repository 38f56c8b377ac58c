//! `configure`: XOTcl 1.6's dash arguments, under the object's parameter definition.

use super::defaults::has_default;
use super::object_params;
use crate::dispatch::{Mode, checks, constrain, message, no_such_method, variables, words};
use crate::lang::common::methods::blame_option;
use crate::lang::xotcl::checkers::required_missing;
use crate::lang::xotcl::notation::{has_option, wrong_arguments};
use crate::lifecycle::Relation;
use crate::model::{Accessor, Body, Object, ObjectParams, Progress, Role, Setup, constructor};
use crate::params::{
    DashGroup, DashWords, Disposition, FEW_FLAGS, Param, Signature, is_dash_word, is_flag,
};
use crate::tcl::{Nr, Obj, Res, step, text};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::rc::Rc;

/// Does the work of `configure` if it comes down to assignments that no script can observe.
/// If not, repeating those already made is harmless.
#[inline]
pub(super) fn assign_plainly(object: &Rc<Object>, arguments: &[Obj]) -> Res<bool> {
    if object.is_observed() {
        return Ok(false);
    }
    let assign = |pair: &[Obj]| match pair {
        [flag, value] if is_flag(flag) && !is_dash_word(value) => {
            let chain = object.flag_chain(flag);
            let first = chain.links.first().filter(|_| chain.role == Role::Accessor);
            matches!(first.map(|link| &link.method.body), Some(Body::Accessor(accessor))
                if variables::try_set(object, &accessor.variable, value))
        }
        _ => false,
    };
    Ok(object_params::is_empty(object)? && arguments.chunks(2).all(assign))
}

/// The result is the number of leading words.
pub fn configure<'c>(nr: Nr<'c>, object: Rc<Object>, arguments: &'c [Obj]) -> Res {
    // A `configure` that the dash arguments call in turn is not part of the creation.
    let creating = matches!(object.setup(), Setup::Configuring { .. });
    object.note(Progress::ConfigureReached);
    if !creating && assign_plainly(&object, arguments)? {
        nr.interp.set_result(&nr.interp.boolean(false));
        return Ok(());
    }
    let (interp, split) = (nr.interp, DashWords::split(arguments, b" "));
    if let Some(message) = split.complaint(|| object.name().clone()) {
        return Err(interp.wrong_args(message));
    }
    nr.spawn(async move {
        let definition = object_params::definition(&object)?;
        let plan = Plan::new(&object, &definition, &split, creating);
        let checked =
            definition.signature.as_ref().map(|signature| plan.prepare(signature)).transpose()?;
        for (place, group) in split.groups.iter().enumerate() {
            if object.is_dead() {
                break;
            }
            let (name, value) = (
                Obj::new(group.name()),
                checked.as_ref().and_then(|checked| checked[place].as_ref()),
            );
            let outcome = step(interp, |nr| plan.apply(nr, group, &name, value)).await;
            outcome.map_err(|code| blame_option(code, &object, " ", &name))?;
        }
        definition
            .signature
            .as_ref()
            .map_or(Ok(()), |signature| plan.run_init_commands(signature))?;
        interp.set_result(&Obj::int(split.leading.len() as i64));
        Ok(())
    })
}

fn is_script(param: &Param) -> bool {
    param.detail().disposition == Disposition::Script
}

#[constructor(new(object, definition, split, creating))]
struct Plan<'p, 'w> {
    object: &'p Rc<Object>,
    definition: &'p ObjectParams,
    split: &'p DashWords<'w>,
    /// Filled only if there are many.
    groups_by_flag: OnceCell<FxHashMap<&'p [u8], &'p DashGroup<'w>>>,
    creating: bool,
}

impl<'w> Plan<'_, 'w> {
    fn declared(&self, group: &DashGroup) -> Option<&Param> {
        let signature = self.definition.signature.as_ref()?;
        Some(
            &signature.params
                [signature.exact_flag(0..signature.params.len(), group.flag.bytes())?],
        )
    }

    fn group_of(&self, param: &Param) -> Option<&DashGroup<'w>> {
        let (flag, groups) = (param.flag.as_ref()?, &self.split.groups);
        if groups.len() <= FEW_FLAGS {
            return groups.iter().rfind(|group| group.flag == *flag);
        }
        let by_flag = || groups.iter().map(|group| (group.flag.bytes(), group)).collect();
        self.groups_by_flag.get_or_init(by_flag).get(flag.bytes()).copied()
    }

    /// Each entry with the leading word that it takes, if any.
    fn with_leading<'s>(
        &'s self,
        signature: &'s Signature,
    ) -> impl Iterator<Item = (&'s Param, Option<&'s Obj>)> {
        let mut leading = self.split.leading.iter();
        signature
            .before_rest()
            .iter()
            .map(move |param| (param, param.flag.is_none().then(|| leading.next()).flatten()))
    }

    /// Checks everything, then sets positional entries and defaults. Returns the checked value of
    /// each group that has one.
    fn prepare(&self, signature: &Signature) -> Res<Vec<Option<Obj>>> {
        let (world, split) = (&self.object.world, self.split);
        let positional =
            signature.before_rest().iter().filter(|param| param.flag.is_none()).count();
        let undeclared = split
            .groups
            .iter()
            .any(|group| self.declared(group).is_none() && !group.flag.is("-noinit"));
        if !signature.takes_rest() && (undeclared || split.leading.len() > positional) {
            let method = self.object.message_name(Role::Configure);
            return Err(wrong_arguments(world.interp, &method, &signature.params));
        }
        let checked = |group: &DashGroup| match (self.declared(group), &group.arguments[..]) {
            (Some(param), [value]) => constrain(self.object, param, value).map(Some),
            (Some(param), []) if param.switch => Ok(Some(param.switched_on(world.interp))),
            _ => Ok(None),
        };
        let values = split.groups.iter().map(checked).collect::<Res<_>>()?;

        let insists = self.creating && !split.groups.iter().any(|group| group.flag.is("-noinit"));
        let (mut assignments, mut omitted) = (Vec::new(), Vec::new());
        for (param, word) in self.with_leading(signature) {
            match word {
                Some(word) => assignments.push((param, constrain(self.object, param, word)?)),
                None if self.group_of(param).is_some() => {}
                None if insists && param.required && param.default.is_none() => {
                    return Err(required_missing(world.interp, &param.name));
                }
                None => omitted.push(param),
            }
        }
        assignments.iter().try_for_each(|(param, value)| self.store(param, value))?;
        if self.creating {
            omitted.into_iter().try_for_each(|param| self.apply_default(param))?;
        }
        Ok(values)
    }

    fn apply_default(&self, param: &Param) -> Res {
        let object = self.object;
        // The default of a slot has been through its accessor, which may have kept it elsewhere.
        let done = param.default.is_some()
            && (self.definition.from_slots
                || object.shape().order.iter().any(|class| has_default(class, &param.name)));
        if done || is_script(param) || variables::is_set(object, param.name.bytes()) {
            return Ok(());
        }
        let Some(default) = param.plain_default(object.world.interp) else { return Ok(()) };
        let kinds = param.detail().substitutions;
        let default = checks::substitute(&object.world, &default, kinds, Some(object))?;
        self.store(param, &constrain(object, param, &default)?)
    }

    fn store(&self, param: &Param, value: &Obj) -> Res {
        if has_option(param, "relation") {
            Relation::parse(&self.object.world, &param.name)?.set(self.object, value)?;
        } else if !is_script(param) {
            variables::set(self.object, &param.name, value)?;
        }
        Ok(())
    }

    fn apply<'c>(&self, nr: Nr<'c>, group: &DashGroup, name: &Obj, checked: Option<&Obj>) -> Res {
        let (object, chain) = (self.object, self.object.flag_chain(&group.flag));
        if let Some(param) =
            self.declared(group).filter(|param| chain.targets().is_empty() || is_script(param))
        {
            return self.store(
                param,
                checked.ok_or_else(|| {
                    nr.interp.wrong_args(text!["parameter '", group.flag, "' takes one value"])
                })?,
            );
        }
        // The `unknown` of a class would make an instance of a mistyped option.
        if object.is_class() && chain.targets().is_empty() {
            return Err(no_such_method(object, name));
        }
        let mut arguments = checked.map_or(&group.arguments[..], std::slice::from_ref);
        // An accessor with constraints must not convert the value a second time.
        if let (Some(value), Some(Body::Accessor(Accessor { variable, parameter: Some(_) }))) =
            (checked, chain.targets().first().map(|link| &link.method.body))
        {
            if chain.direct.is_some() && !object.is_watched() {
                return variables::set(object, variable, value).map(drop);
            }
            arguments = if group.arguments.is_empty() { arguments } else { &group.arguments };
        }
        if name.is("init") {
            object.note(Progress::Initialized);
        }
        // Dash arguments come from outside, so they do not reach protected methods.
        nr.holding(words(name, arguments), |nr, words| message(nr, object, words, Mode::Script))
    }

    fn run_init_commands(&self, signature: &Signature) -> Res {
        for (param, word) in self.with_leading(signature).filter(|(param, _)| is_script(param)) {
            let given = word.or_else(|| self.group_of(param)?.arguments.first());
            if let Some(script) = given
                .or(param.default.as_ref().filter(|_| self.creating))
                .filter(|_| !self.object.is_dead())
            {
                variables::on_behalf(self.object, &[], || self.object.world.interp.eval(script))?;
            }
        }
        Ok(())
    }
}

//! Messages that can be answered on the spot: without a frame, a script or an error.
//!
//! Each function here either does all the work, or gives `None` and has changed nothing. The
//! message is then sent in the usual way.

use super::checks;
use super::record::Record;
use super::stack::Call;
use super::submethod::builtin_at;
use crate::model::{Accessor, Body, Chain, Invocation, Method, Object, Role};
use crate::tcl::{
    Command, Key, Obj, Res, Shortcut, Stack, Var, VarCommand, glob_match, has_glob, split_element,
    split_name,
};
use std::rc::Rc;

/// Neither an array element nor qualified.
#[inline]
pub fn is_simple(name: &[u8]) -> bool {
    name.last() != Some(&b')')
        && (name.iter().all(|&byte| byte != b':') || split_name(name).is_none())
}

/// The value of a scalar without traces. No other kind of name can be found in a table.
#[inline]
pub fn peek<'n>(object: &Object, name: impl Into<Key<'n>>) -> Option<Obj> {
    peek_by_key(object, name.into())
}

#[inline(never)]
fn peek_by_key(object: &Object, key: Key) -> Option<Obj> {
    object.with_vars(|vars| vars.plain_value(key))
}

/// A scalar or an element without traces. Only a scalar is created.
#[inline]
fn plain_variable(object: &Object, name: &Obj, creates: bool) -> Option<Var> {
    let var = match name.bytes() {
        [b':', ..] => None,
        bytes if is_simple(bytes) => match creates {
            true => object.with_writable_vars(|vars| vars.require(name)),
            false => object.var(bytes),
        }
        .filter(|var| !var.has_unknown_array()),
        bytes => {
            let (array, key) = split_element(bytes)?;
            plain_array(object, array)??.element(key).filter(Var::is_set)
        }
    };
    var.filter(Var::is_plain)
}

/// The variable of that name or its absence, unless traces would have a say.
fn plain_array(object: &Object, name: &[u8]) -> Option<Option<Var>> {
    let var = (is_simple(name) && !name.starts_with(b":")).then(|| object.var(name))?;
    var.as_ref().is_none_or(|var| !var.is_traced() && !var.has_unknown_array()).then_some(var)
}

#[inline]
pub fn get_or_set(object: &Object, name: &Obj, rest: &[Obj]) -> Option<Obj> {
    match rest {
        [] => peek(object, name.bytes()).or_else(|| plain_variable(object, name, false)?.value()),
        [value] => {
            plain_variable(object, name, true)?.store_untraced(Some(value)).then(|| value.clone())
        }
        _ => None,
    }
}

pub fn exists(object: &Object, name: &Obj) -> Option<bool> {
    let Some((array, key)) = split_element(name.bytes()) else {
        return Some(plain_array(object, name.bytes())?.is_some_and(|var| var.is_set()));
    };
    let element = plain_array(object, array)?.and_then(|array| array.element(key));
    element.map_or(Some(false), |element| (!element.is_traced()).then(|| element.is_set()))
}

pub fn unset(object: &Object, name: &Obj, quietly: bool) -> Option<Obj> {
    let interp = object.world.interp;
    if !quietly || exists(object, name)? {
        plain_variable(object, name, false).filter(Var::is_set)?.unset(interp, name);
    }
    Some(interp.empty())
}

fn increment(object: &Object, name: &Obj, step: Option<&Obj>) -> Option<Obj> {
    let number = |value: &Obj| value.try_int().filter(|_| !value.is_huge());
    let step = step.map_or(Some(1), number)?;
    let var = plain_variable(object, name, false).or_else(|| plain_variable(object, name, true))?;
    let sum = Obj::int(var.value().map_or(Some(0), |old| number(&old))?.checked_add(step)?);
    var.store_untraced(Some(&sum)).then_some(sum)
}

fn ask_array(object: &Object, question: VarCommand, name: &Obj) -> Option<Obj> {
    let array = plain_array(object, name.bytes())?.filter(Var::is_array);
    if question == VarCommand::ArrayExists {
        return Some(object.world.interp.boolean(array.is_some()));
    }
    let all = array.iter().flat_map(Var::elements).filter(|(_, element)| element.is_set());
    match question {
        VarCommand::ArraySize => Some(Obj::int(all.count() as i64)),
        VarCommand::ArrayNames => Some(all.map(|(key, _)| key).collect()),
        _ => {
            let pairs =
                all.map(|(key, one)| Some([key, one.value().filter(|_| !one.is_traced())?]));
            Some(Obj::list(pairs.collect::<Option<Vec<_>>>()?.as_flattened()))
        }
    }
}

fn names_matching(object: &Object, array: &Obj, pattern: &Obj) -> Option<Obj> {
    let elements =
        plain_array(object, array.bytes())?.as_ref().map(Var::elements).unwrap_or_default();
    let is_meant = |(key, element): &(Obj, Var)| element.is_set() && glob_match(pattern, key);
    Some(elements.into_iter().filter(is_meant).map(|(key, _)| key).collect())
}

/// One of Tcl's commands for variables, in the scope of the object.
pub fn in_scope(object: &Object, command: &Command, arguments: &[Obj]) -> Option<Obj> {
    let interp = object.world.interp;
    let (kind, arguments) = command
        .as_variable_command(interp, arguments)
        .filter(|_| !object.is_dead() && !object.is_observed())?;
    let (name, rest) = arguments.split_first()?;
    match (kind, rest) {
        (VarCommand::Set, _) => get_or_set(object, name, rest),
        (VarCommand::Incr, [] | [_]) => increment(object, name, rest.first()),
        (VarCommand::Append | VarCommand::Lappend, [pieces @ .., last]) => {
            let var = plain_variable(object, name, true)?;
            let append = |piece| var.append(interp, name, piece, kind == VarCommand::Lappend);
            // Only the first can fail.
            pieces.iter().try_for_each(|piece| append(piece).map(drop))?;
            append(last)
        }
        (VarCommand::ArrayNames, [pattern]) if has_glob(pattern.bytes()) => {
            names_matching(object, name, pattern)
        }
        (VarCommand::Unset, []) if !name.may_start_with_dash() => unset(object, name, false),
        (VarCommand::Unset, [last]) if name.is("-nocomplain") && !last.may_start_with_dash() => {
            unset(object, last, true)
        }
        (
            VarCommand::ArrayExists
            | VarCommand::ArrayGet
            | VarCommand::ArrayNames
            | VarCommand::ArraySize,
            [],
        ) => ask_array(object, kind, name),
        _ => None,
    }
}

impl Method {
    /// Whether [`Method::answer`] has an answer at times, for arguments that begin so.
    fn is_quick(&self, known: &[Obj]) -> bool {
        match &self.body {
            Body::Accessor(_) => true,
            Body::Native(native) => {
                matches!(native.builtin.role, Role::Set | Role::Exists)
                    || native.builtin.quick.is_some()
            }
            Body::Alias(alias) => {
                alias.is_for_variables
                    || builtin_at(self, known).is_some_and(|(method, _)| method.is_quick(&[]))
            }
            Body::Forward(forward) => forward.shortcut.is_some(),
            _ => false,
        }
    }

    #[inline]
    fn answer(&self, object: &Rc<Object>, arguments: &[Obj]) -> Option<Obj> {
        match (&self.body, arguments) {
            (Body::Accessor(Accessor { variable, parameter }), _)
                if parameter.is_none() || arguments.is_empty() =>
            {
                get_or_set(object, variable, arguments)
            }
            (Body::Native(native), [name, rest @ ..]) => match native.builtin.role {
                Role::Set => get_or_set(object, name, rest),
                Role::Exists if rest.is_empty() => {
                    Some(object.world.interp.boolean(exists(object, name)?))
                }
                _ => self.ask_builtin(object, arguments),
            },
            (Body::Alias(alias), _) if alias.is_for_variables => {
                in_scope(object, &alias.steady_target()?, arguments)
            }
            (Body::Forward(forward), _) => {
                forward.shortcut_for(object)?(object, forward, arguments, true)?.ok()
            }
            _ => self.ask_builtin(object, arguments),
        }
    }

    /// The [`Quick`](crate::model::Quick) answer of a built-in, or of one that is a submethod.
    #[inline(never)]
    fn ask_builtin(&self, object: &Rc<Object>, words: &[Obj]) -> Option<Obj> {
        let Body::Native(native) = &self.body else {
            let (method, depth) = builtin_at(self, words)?;
            return method.ask_builtin(object, &words[depth..]);
        };
        (object.is_class() || !native.builtin.classes_only).then_some(())?;
        native.builtin.quick?(&Invocation { native, receiver: Some(object), path: &[], words })
    }
}

/// The [`Quick`](crate::model::Quick) function for a built-in that only looks at things, and cannot
/// fail once its arguments fit, unless it is given flags.
pub fn query(call: &Invocation) -> Option<Obj> {
    let (signature, world, object) = (call.native.signature(), call.world(), call.receiver?);
    let params = &signature.params[signature.omitted_flags(call.words)? as usize..];
    let is_safe = !object.is_dead()
        && (object.is_class() || !call.native.builtin.classes_only)
        && params.iter().zip(call.words).all(|(param, word)| checks::fits(world, param, word));
    let earlier = is_safe.then(|| world.interp.result())?;
    let answer = world.interp.run(|nr| call.run(nr)).map(|()| world.interp.result());
    world.interp.set_result(&earlier);
    answer.ok()
}

/// The shortcut for the message `name` in the body of `sender`, if the object or class that holds
/// that has a quick method of the name now.
pub fn to_self(sender: &Method, name: &[u8], arguments: &[Obj]) -> Option<Shortcut> {
    let (holder, name) = (sender.holder().filter(|holder| !holder.is_dead())?, Obj::new(name));
    let is_quick = |chain: Rc<Chain>| {
        chain.targets().first().is_some_and(|link| link.method.is_quick(arguments))
    };
    let for_instances =
        || holder.is_class() && is_quick(holder.instance_shape().chain(name.bytes()));
    (for_instances() || is_quick(holder.chain(&name))).then_some(())?;
    let arguments = Box::<[Obj]>::from(arguments);
    Some(Box::new(move |frame| {
        let object = &frame.record::<Record>()?.object;
        let chain = object.chain(&name);
        let is_plain = chain.direct_inside && !object.is_observed();
        is_plain.then(|| chain.links[0].method.answer(object, &arguments))?
    }))
}

/// The shortcut for a question about the running call. `answer` must neither fail nor
/// run a script, given that this call is a running filter if it `needs_filter`.
pub fn about_stack(
    needs_filter: bool,
    answer: impl for<'f> Fn(Stack<'f>, Call<'f>) -> Res<Obj> + 'static,
) -> Shortcut {
    Box::new(move |frame| {
        let record = frame.record::<Record>()?;
        (!needs_filter || record.is_running_filter()).then_some(())?;
        record.object.world.interp.with_stack(|stack| {
            answer(stack, Call::at(stack.top).filter(|_| stack.top == stack.in_view)?).ok()
        })
    })
}

/// The shortcut for `self`, and for the options of it that every language answers alike.
pub fn about_call(options: &[Obj]) -> Option<Shortcut> {
    let answer: fn(&Record) -> Option<Obj> = match options {
        [] => |record| Some(record.object.name().clone()),
        [option] if option.is("class") => |record| Some(record.class()?.name().clone()),
        _ => return None,
    };
    Some(Box::new(move |frame| answer(frame.record()?)))
}

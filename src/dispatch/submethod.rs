//! Objects as methods of others, and ensembles among them: trees of objects whose methods are the
//! submethods of one name.
//!
//! A submethod runs under the record of its ensemble's link, so `next` finds the same path further
//! along the chain. Each word of the path before it is a level for `uplevel`.

use super::admit::{Admitted, Verdict, admit};
use super::builtin::run_builtin;
use super::finish::{heed_notes, is_unobserved};
use super::path::{path_to, plain_name};
use super::record::{Kind, Record, Standing};
use super::resolve::{Mode, Resolved, is_from_inside};
use super::run::with_level;
use super::scripted::run_borrowed;
use super::send::{observe_and_run, send, send_to_method};
use super::{message, no_such_method, script, words};
use crate::model::{
    Body, Chain, Delegation, Link, Method, Object, Origin, Role, Rules, Side, StandIns,
    protection_of,
};
use crate::params::{join, sorted};
use crate::tcl::{Code, Nr, Obj, Res, Scheduler, Scope, Stack, text};
use std::rc::Rc;

/// Runs `target` as the method of `call`.
#[inline(always)]
pub(super) fn delegate<'c>(
    nr: Nr<'c>,
    call: Admitted,
    target: Rc<Object>,
    words: &'c [Obj],
) -> Res {
    match target.delegation().is_ensemble {
        true => descend(nr, call, target, words),
        false => hand_over(nr, call.spilled(), target, words),
    }
}

/// Passes the message on to an object that is no ensemble.
#[inline(never)]
fn hand_over<'c>(nr: Nr<'c>, call: Admitted, target: Rc<Object>, words: &'c [Obj]) -> Res {
    let Delegation { keeps_self, own_only, .. } = target.delegation();
    let is_direct = |rules: &Rules| rules.interception.stand_ins == StandIns::CallDirectly;
    nr.boundary()?;
    if !(keeps_self || own_only || is_direct(call.chain.rules) && is_direct(target.rules())) {
        return send(nr, target, &words[1..], Mode::Script);
    }
    let receiver = if keeps_self { &call.object } else { &target }.clone();
    let Some(name) = words.get(1) else { return send_default(nr, call, target, words) };
    if own_only {
        return send_to_own(nr, call, [target, receiver], words);
    }
    let chain = target.chain(name);
    let intrinsic = chain.links.iter().position(|link| !link.is_filter() && !link.is_mixin());
    let Some(index) = intrinsic else { return send(nr, receiver, &words[1..], Mode::Script) };
    enter_levels(nr, call, (Kind::Child, words, 1), |nr, _| {
        let (chain, index) = match keeps_self {
            true => (receiver.pin(name.bytes(), chain.links[index].clone(), chain.targets()), None),
            false => (chain, Some(index)),
        };
        let index = index.unwrap_or(chain.filters) as u32;
        observe_and_run(nr, Admitted { index, ..Admitted::first(receiver, chain) }, &words[1..])
    })
}

/// For a `target` of which only the object's own methods count.
fn send_to_own<'c>(
    nr: Nr<'c>,
    call: Admitted,
    [target, receiver]: [Rc<Object>; 2],
    words: &'c [Obj],
) -> Res {
    let is_open = |method: &Rc<Method>| !method.protected.get() || is_insider(&call);
    let Some(method) = member(&target, &words[1], false).filter(is_open) else {
        if call.index as usize + 1 < call.chain.links.len() {
            return pass_on(nr, call, words, 1);
        }
        return enter_levels(nr, call, (Kind::Submethod, words, 1), |nr, record| {
            refer_to_unknown(nr, &target, record.object.name(), &words[1..])
        });
    };
    let call = match receiver == call.object {
        true => call,
        false => {
            let chain = Chain::single(call.chain.rules, &words[0], call.link().method.clone());
            Admitted::first(receiver, chain)
        }
    };
    run_member(nr, call, method, words, 1)
}

/// The message ends with the name of `target`.
#[cold]
fn send_default<'c>(nr: Nr<'c>, call: Admitted, target: Rc<Object>, words: &'c [Obj]) -> Res {
    let kind = if target.delegation().is_ensemble { Kind::Submethod } else { Kind::Child };
    enter_levels(nr, call, (kind, words, words.len()), |nr, _| send(nr, target, &[], Mode::Script))
}

/// Opens the record of `call`, and a level for each of the first `depth` words, at least one.
#[inline(always)]
fn enter_levels<'c>(
    nr: Nr<'c>,
    call: Admitted,
    (kind, words, depth): (Kind, &'c [Obj], usize),
    schedule: impl for<'d> FnOnce(Scheduler<'d, 'c>, &'d Record) -> Res,
) -> Res {
    with_level(nr, call, (kind, words), |nr, record| {
        for level in 1..depth {
            let scope = Scope::Locals(nr.interp.current_namespace());
            nr.enter_scope_under(scope, record, &words[level..]);
        }
        schedule(nr, record)
    })
}

fn is_insider(call: &Admitted) -> bool {
    call.previous.is_some() || call.standing >= Standing::Insider || is_from_inside(&call.object)
}

/// The object's `unknown` learns who delegated, and along which path.
fn refer_to_unknown(nr: Nr, target: &Rc<Object>, caller: &Obj, failed: &[Obj]) -> Res {
    let Some(unknown) = target.understands(Role::Unknown) else {
        return Err(no_such_method(target, &failed[0]));
    };
    let mut words = words(&unknown, failed);
    let path = nr.interp.with_stack(|stack| path_to(stack, failed));
    words[1] = [caller.clone()].into_iter().chain(path).collect();
    nr.holding(words, |nr, words| message(nr, target, words, Mode::Unknown))
}

#[inline(always)]
fn member(ensemble: &Rc<Object>, name: &Obj, with_private: bool) -> Option<Rc<Method>> {
    let is_own = |link: &&Link| matches!(link.origin, Origin::Own);
    match with_private {
        true => ensemble.method(Side::Own, name.bytes()),
        false => {
            ensemble.bare_chain(name).links.iter().find(is_own).map(|link| link.method.clone())
        }
    }
}

/// The built-in that is the public submethod for the first of the words, and how many those are.
pub(super) fn builtin_at(method: &Method, words: &[Obj]) -> Option<(Rc<Method>, usize)> {
    let mut ensemble = method.ensemble()?;
    for (place, word) in words.iter().enumerate() {
        let method = member(&ensemble, word, false)?;
        if matches!(method.body, Body::Native(_)) {
            return (!method.protected.get() && !method.notes.is_set())
                .then_some((method, place + 1));
        }
        ensemble = method.ensemble()?;
    }
    None
}

/// The call whose `next` has led to this one, unless that is a filter.
fn predecessor<'f>(stack: Stack<'f>, call: &Admitted) -> Option<&'f Record> {
    stack.top.find(call.previous?)?.record().filter(|record: &&Record| !record.is_filter())
}

#[inline(always)]
fn descend<'c>(nr: Nr<'c>, call: Admitted, mut ensemble: Rc<Object>, words: &'c [Obj]) -> Res {
    let with_private =
        call.standing == Standing::Local && call.index as usize == call.chain.filters;
    for (depth, word) in words.iter().enumerate().skip(1) {
        let Some(method) = member(&ensemble, word, with_private) else {
            return pass_on(nr, call.spilled(), words, depth);
        };
        if let Body::Native(native) = &method.body
            && !(method.protected.get() || method.notes.is_set())
        {
            return run_builtin(nr, native, Some(&call.object), words, depth + 1);
        }
        match method.ensemble() {
            Some(inner) => ensemble = inner,
            None if method.protected.get() && !is_insider(&call) => {
                return pass_on(nr, call.spilled(), words, depth);
            }
            None => return run_member(nr, call.spilled(), method, words, depth),
        }
    }
    send_default(nr, call.spilled(), ensemble, words)
}

#[inline(never)]
fn run_member<'c>(
    nr: Nr<'c>,
    call: Admitted,
    method: Rc<Method>,
    words: &'c [Obj],
    depth: usize,
) -> Res {
    heed_notes(nr, &call, &method, &words[depth..])?;
    if let Body::Native(native) = &method.body {
        return run_builtin(nr, native, Some(&call.object), words, depth + 1);
    }
    enter_levels(nr, call, (Kind::Submethod, words, depth), |nr, record| {
        nr.boundary()?;
        let (object, words) = (&record.object, &words[depth..]);
        let aliased = method.target().and_then(|target| Method::behind(&target));
        let method = aliased.filter(|target| target.scripted().is_some()).unwrap_or(method);
        nr.holding(method, |nr, method| match method.scripted() {
            Some(body) => run_borrowed(nr, &object.world, Some(record), body, words),
            None => send_to_method(nr, Rc::clone(object), method.clone(), words),
        })
    })
}

/// Offers the message to the next link, as the word at `depth` has led to nothing. A submethod's
/// `next` may find nothing.
#[inline(never)]
fn pass_on<'c>(nr: Nr<'c>, call: Admitted, words: &'c [Obj], depth: usize) -> Res {
    let is_optional = nr.interp.with_stack(|stack| {
        predecessor(stack, &call).is_some_and(|record| record.kind == Kind::Submethod)
    });
    let Admitted { object, chain, previous, index, standing, .. } = call;
    // Protection ends at the first ensemble, as it does at a filter.
    let standing = standing.max(Standing::Insider);
    let onward = Resolved { object, chain: chain.clone(), from: index + 1, previous, standing };
    match admit(onward, words)? {
        Verdict::Admitted(call) => {
            // The levels that have been passed stay, but a built-in cannot tell.
            if call.chain.stock
                && !call.chain.has_notes
                && is_unobserved(&call.object)
                && let Some((method, depth)) = builtin_at(&call.link().method, &words[1..])
                && let (Body::Native(native), true) = (&method.body, method.is_stock())
            {
                return run_builtin(nr, native, Some(&call.object), words, depth + 1);
            }
            let is_builtin = || {
                let reached = || call.link().method.at_path(&words[1..=depth]);
                call.link().method.is_stock() && reached().is_none_or(|method| method.is_stock())
            };
            if !is_builtin() {
                (0..depth).for_each(|_| script::enter_passing(nr, &call.object));
            }
            observe_and_run(nr, call, words)
        }
        Verdict::Unanswered(_) if is_optional => nr.interp.succeed(),
        Verdict::Unanswered(object) => refuse(nr, &object, chain.targets(), words),
    }
}

/// Tells the last ensemble's `unknown` of the receiver and the path up to the word that has failed. A
/// submethod that a program has called `unknown` is only that.
#[cold]
fn refuse(nr: Nr, object: &Object, links: &[Link], words: &[Obj]) -> Res {
    let listener = |(link, failed): (&Link, usize)| {
        let ensemble = link.method.at_path(&words[1..failed])?.ensemble()?;
        let unknown = ensemble.message_name(Role::Unknown);
        let listens =
            |first: &Link| !matches!(first.origin, Origin::Own) || first.method.is_stock();
        let is_its_turn = ensemble.method(Side::Own, words[failed].bytes()).is_none();
        (is_its_turn && ensemble.chain(&unknown).targets().first().is_some_and(listens))
            .then_some((ensemble, unknown, failed))
    };
    let mut places = (1..words.len())
        .rev()
        .flat_map(|failed| links.iter().rev().map(move |link| (link, failed)));
    let Some((ensemble, unknown, failed)) = places.find_map(listener) else {
        return Err(no_such_submethod(object, links, words));
    };
    let path = [object.name().clone()].into_iter().chain(words[..=failed].iter().map(plain_name));
    let report = [&[unknown, path.collect()], &words[failed + 1..]].concat();
    nr.holding(report, |nr, report| message(nr, &ensemble, report, Mode::Unknown))
}

/// Lists the public submethods below the longest part of the message that some ensemble has.
#[cold]
pub fn no_such_submethod(object: &Object, links: &[Link], words: &[Obj]) -> Code {
    let ensembles_at = |length: usize| {
        let found = links.iter().filter_map(move |link| link.method.at_path(&words[1..length]));
        found.filter(|method| method.ensemble().is_some())
    };
    let known = (1..=words.len())
        .take_while(|&length| ensembles_at(length).next().is_some())
        .last()
        .unwrap_or(1);
    let path: Vec<_> = words[..known].iter().map(plain_name).collect();
    let spell = |words: &[Obj]| join(words, " ");
    let members = |ensemble: &Object, _: &[Obj]| ensemble.methods(Side::Own);
    let mut paths = Vec::new();
    for method in ensembles_at(known) {
        method.visit_leaves(&mut path.clone(), &members, &mut |path, leaf| {
            paths.extend((!leaf.protected.get()).then(|| path.to_vec()))
        });
    }
    let paths = paths.into_iter();
    let place = text![object.name(), " ", spell(&path)];
    let message = match words.get(known) {
        Some(word) => {
            let valid = join(sorted(paths.map(|path| spell(&path))), ", ");
            text!["unable to dispatch sub-method \"", word, "\" of ", place, "; valid are: ", valid]
        }
        None => {
            let valid = spell(&sorted(paths.map(|path| path[known].clone())));
            text!["valid submethods of ", place, ": ", valid]
        }
    };
    let code = object.world.interp.fail("LOOKUP SUBMETHOD", message);
    let Some(word) = words.get(known) else { return code };
    let hidden = links.iter().find_map(|link| {
        let submethod = Link { method: link.method.at_path(&words[1..=known])?, ..link.clone() };
        protection_of(&submethod, object, &text![spell(&path), " ", word])
    });
    let names = ensembles_at(known).filter_map(|method| Some(method.object()?.methods(Side::Own)));
    match hidden {
        Some(line) => object.world.hint(code, || Some(line)),
        None => {
            object.world.hint_among(code, word, names.flatten().map(|(name, _)| name).collect())
        }
    }
}

//! What happens around a call with `-returns`, `-debug` or `-deprecated`.

use super::definition::Site;
use super::hooks::notify;
use super::reader::split_options;
use super::{notation, state};
use crate::dispatch::name_returning;
use crate::dispatch::{checks, plain_name};
use crate::model::{Method, Notes, Object, World};
use crate::params::Label;
use crate::query::Holder;
use crate::tcl::{Namespace, Nr, Obj, Res, tail_of, text};
use std::rc::Rc;
use std::time::Instant;

/// Changes the notes of a method. The caller tells its holder.
pub fn annotate(method: &Method, change: impl FnOnce(&mut Notes)) {
    let mut notes = method.notes.get().map_or_else(|| Notes::new(watch), Rc::unwrap_or_clone);
    notes.result_check.take();
    change(&mut notes);
    notes.returns = notes.returns.take().filter(|returns| !returns.is_empty());
    let says_something =
        notes.returns.is_some() || notes.debug || notes.deprecated || notes.class_only;
    method.notes.set(says_something.then(|| Rc::new(notes)));
}

/// What the definitions of all kinds of method say, in NX and in XOTcl 2.4.
#[derive(Clone, Copy)]
pub struct Heading<'h> {
    pub holder: Holder<'h>,
    pub name: &'h Obj,
    pub debug: bool,
    pub deprecated: bool,
    pub returns: Option<&'h Obj>,
}

impl Heading<'_> {
    pub fn define_at(self, site: &Site, method: Rc<Method>) -> Res<Obj> {
        if self.debug || self.deprecated || self.returns.is_some() {
            annotate(&method, |notes| {
                (notes.debug, notes.deprecated) = (self.debug, self.deprecated);
                notes.returns = self.returns.cloned();
            });
        }
        site.define(method)
    }
}

fn watch<'c>(
    nr: Nr<'c>,
    notes: Rc<Notes>,
    object: &Rc<Object>,
    class: Option<&Rc<Object>>,
    words: &'c [Obj],
) -> Res {
    let world = &object.world;
    if notes.debug || notes.deprecated {
        let [name, arguments @ ..] = words else { unreachable!("a message has a name") };
        let describe = |first: &Obj, second: Option<&Rc<Object>>| {
            [first].into_iter().chain(second.map(|class| class.name())).cloned().collect()
        };
        let method: Obj = describe(&plain_name(name), class);
        if notes.deprecated {
            report_deprecated(world, "method", [text!["{", method, "}"], nr.interp.empty()]);
        }
        if notes.debug {
            let object = describe(object.name(), object.class().as_ref());
            let ended = describe(&Obj::new(tail_of(plain_name(name).bytes())), class);
            report_call(nr, world, [object, method, ended], arguments);
        }
    }
    watch_result(nr, world, (notes, Some(object)), || class.unwrap_or(object).home());
    Ok(())
}

/// Notes that only constrain the result.
pub(super) fn returning(constraint: &Obj) -> Rc<Notes> {
    Rc::new(Notes { returns: Some(constraint.clone()), ..Notes::new(watch) })
}

/// Schedules the check of the result. `home` is where the constraint was written.
pub(super) fn watch_result(
    nr: Nr,
    world: &Rc<World>,
    (notes, receiver): (Rc<Notes>, Option<&Rc<Object>>),
    home: impl FnOnce() -> Namespace,
) {
    let converts =
        |returns: &Obj| split_options(returns.bytes()).iter().any(|option| **option == *b"convert");
    if let Some(returns) = &notes.returns
        && (state(world).checks_results.get() || converts(returns))
    {
        let (world, home) = (world.clone(), notes.result_check.get().is_none().then(home));
        let receiver = receiver.cloned();
        nr.then(move |_, result| {
            result?;
            check_result(&world, &notes, home)
                .inspect_err(|_| _ = receiver.and_then(|it| name_returning(&it, &notes)))
        });
    }
}

fn check_result(world: &World, notes: &Notes, home: Option<Namespace>) -> Res {
    let value = world.interp.result();
    let (Some(returns), known) = (&notes.returns, notes.result_check.get()) else { return Ok(()) };
    let param = match known {
        Some(param) => param,
        None => {
            let home = home.unwrap_or_else(|| world.interp.global_namespace());
            let name = Obj::new("return-value");
            let param = notation::constraint(world, &home, false, &name, returns, Label::Result)?;
            notes.result_check.get_or_init(|| Rc::new(param))
        }
    };
    checks::check(world, param, &value).map(|value| world.interp.set_result(&value))
}

pub(super) fn report_deprecated(world: &World, what: &str, [old, new]: [Obj; 2]) {
    notify(world, "::nsf::deprecated", &[Obj::new(what), old, new]);
}

/// Calls the hook for the beginning of a call, and schedules that for its end, which nsf reports
/// under the name `ended`.
pub(super) fn report_call(
    nr: Nr,
    world: &Rc<World>,
    [object, method, ended]: [Obj; 3],
    arguments: &[Obj],
) {
    let report = |world: &World, hook: &str, words: &[Obj]| {
        state(world).reporting.set(true);
        notify(world, hook, words);
        state(world).reporting.set(false);
    };
    let (world, depth) = (world.clone(), &state(world).debug_depth);
    if state(&world).reporting.get() {
        return;
    }
    depth.set(depth.get() + 1);
    let (level, began) = (Obj::int(depth.get()), Instant::now());
    report(
        &world,
        "::nsf::debug::call",
        &[level.clone(), object.clone(), method, Obj::list(arguments)],
    );
    nr.then(move |nr, result| {
        let (depth, time) =
            (&state(&world).debug_depth, Obj::int(began.elapsed().as_micros() as i64));
        report(&world, "::nsf::debug::exit", &[level, object, ended, nr.interp.result(), time]);
        depth.set(depth.get() - 1);
        result
    });
}

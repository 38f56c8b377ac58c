//! The line of `errorInfo` that says whose method an error has passed through, and where that is.

use super::record::Record;
use super::stack::Call;
use crate::model::{Body, Chain, Link, Method, Notes, Object, Origin, Side, holder_words};
use crate::params::{did_you_mean, join};
use crate::tcl::{Code, Interp, Obj, text};
use std::rc::Rc;

/// `line` is that of the failed command in the body. Without one, the definition's is shown.
#[cold]
fn name_method(
    (receiver, link): (&Object, &Link),
    (method, name): (&Method, Obj),
    line: Option<usize>,
) {
    let world = &receiver.world;
    if !world.gives_hints.get() || method.is_stock() {
        return;
    }
    let kind = match link {
        _ if link.is_filter() => "filter",
        _ if link.is_mixin() => "mixin method",
        _ => "method",
    };
    let holder = link.holder(receiver);
    let place = method.source(holder, &name).map_or_else(
        || world.interp.empty(),
        |source| {
            let in_file =
                |line| method.with_body(|body| Some(source.lines?.of_line(body, line)))?;
            let failed = line.and_then(in_file);
            let opening = if failed.is_some() { ", file \"" } else { ", defined in file \"" };
            text![opening, &source.file[..], "\" line ", failed.unwrap_or(source.line).to_string()]
        },
    );
    let line = text!["(", kind, " \"", name, "\" of ", holder_words(holder), place, ")"];
    world.hint(Code::ERROR, || Some(line));
}

/// For a forwarder or an accessor, which no procedure's end tells of.
#[cold]
pub(super) fn name_bodiless(receiver: &Object, chain: &Chain, index: u32) {
    if let Some(link) = chain.links.get(index as usize)
        && matches!(link.method.body, Body::Forward(_) | Body::Accessor(_))
    {
        name_method((receiver, link), (&link.method, chain.name_at(index)), None);
    }
}

/// For an assertion, which is checked outside the frame of its method.
#[cold]
pub(super) fn name_asserting(receiver: &Object, chain: &Chain, index: u32) {
    let link = &chain.links[index as usize];
    name_method((receiver, link), (&link.method, chain.name_at(index)), None);
}

/// For the method with these notes, whose result is refused after its call has ended.
#[cold]
pub fn name_returning(receiver: &Rc<Object>, notes: &Rc<Notes>) -> Option<()> {
    let shape =
        (!receiver.is_dead() && receiver.world.gives_hints.get()).then(|| receiver.shape())?;
    let has_them = |(_, method): &(Obj, Rc<Method>)| {
        method.notes.get().is_some_and(|own| Rc::ptr_eq(&own, notes))
    };
    [(receiver, Side::Own)]
        .into_iter()
        .chain(shape.order.iter().map(|class| (class, Side::Instances)))
        .find_map(|(holder, side)| {
            let (name, method) = holder.leaves(side).into_iter().find(has_them)?;
            let class = (side == Side::Instances).then(|| holder.clone());
            let origin = if class.is_some() && shape.mixins().contains(holder) {
                Origin::Mixin
            } else {
                Origin::Class
            };
            name_method(
                (receiver, &Link { method: method.clone(), class, guard: None, origin }),
                (&method, name),
                None,
            );
            Some(())
        })
}

/// For a call whose frame is on top, and about to end.
#[cold]
pub(super) fn name_running(interp: Interp, line: Option<usize>) {
    interp.with_stack(|stack| {
        let call = Call::at(stack.top).filter(|call| call.record.object.world.gives_hints.get())?;
        let (record, world) = (call.record, &call.record.object.world);
        let name = join(call.path(), " ");
        name_method((&record.object, record.link()?), (&*call.method()?, name), line);
        let meant = world.nearest_class(interp.unknown_command()?.bytes());
        Some(world.hint(Code::ERROR, || did_you_mean(meant)))
    });
}

/// For a call that has failed before it had a frame.
#[cold]
pub(super) fn name_refused(record: &Record, words: &[Obj]) -> Option<()> {
    let (link, interp) = (record.link()?, record.object.world.interp);
    let path = match link.filter_name() {
        Some(name) => vec![name.clone()],
        None => interp.with_stack(|stack| super::path::path_to(stack, words)),
    };
    let method = link.method.at_path(&path[1..])?;
    let name = join(path.iter().map(super::plain_name), " ");
    name_method((&record.object, link), (&method, name), None);
    Some(())
}

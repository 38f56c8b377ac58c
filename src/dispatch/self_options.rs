//! What `self` tells about the running call.

use super::send::step_after;
use super::{Mark, Record, guard_holds, stack};
use crate::model::{Link, Object, Origin, Side};
use crate::tcl::{Frame, Interp, Obj, Res, text};
use std::rc::Rc;

/// A method as `procsearch` names it: `::Class instproc name` or `::object proc name`.
pub fn describe(object: &Object, link: &Link, message: &Obj) -> Obj {
    let (holder, side) =
        link.class.as_deref().map_or((object, Side::Own), |class| (class, Side::Instances));
    let name = if let Origin::Filter { name, .. } = &link.origin { name } else { message };
    Obj::list(&[holder.name().clone(), text![side.prefix(), link.method.kind()], name.clone()])
}

fn name_of(class: Option<&Rc<Object>>) -> Option<Obj> {
    class.map(|class| class.name().clone())
}

fn level_of(interp: Interp, call: Option<stack::Call>) -> Obj {
    match call.filter(|_| stack::counts_levels(interp)) {
        Some((frame, _)) => text!["#", frame.visible().level().to_string()],
        None => Obj::int(1),
    }
}

/// The filter on whose behalf the current code runs.
fn running_filter<'f>(interp: Interp, option: &Obj) -> Res<stack::Call<'f>> {
    let found = stack::all(interp).find(|(_, record)| record.is_running_filter());
    found.ok_or_else(|| {
        interp.fail("SELF", text!["self ", option, " called from outside of a filter"])
    })
}

fn shadowed(frame: Frame, record: &Record) -> Res<Option<Obj>> {
    if record.is_guard() {
        let index = record.index as usize + usize::from(record.is(Mark::Filter));
        let link = record.chain.links.get(index);
        return Ok(link.map(|link| describe(&record.object, link, &frame.words()[0])));
    }
    let Some(step) = step_after(frame, record) else { return Ok(None) };
    for (index, link) in step.chain.links.iter().enumerate().skip(step.index as usize) {
        if link.is_filter() || guard_holds(&step.object, &step.chain, index, frame.words())? {
            return Ok(Some(describe(&step.object, link, &frame.words()[0])));
        }
    }
    Ok(None)
}

/// The nearest call below, leaving out filters and mixins that wait for their `next`.
fn activator<'f>(interp: Interp, frame: Frame) -> Option<stack::Call<'f>> {
    let intercepts = |record: &Record| {
        record.link().is_some_and(|link| link.is_filter() || matches!(link.origin, Origin::Mixin))
    };
    let mut below = stack::all(interp).skip_while(|(other, _)| *other != frame).skip(1);
    below
        .find(|(_, record)| !(record.is(Mark::InNext) && intercepts(record)))
        .filter(|(_, record)| !record.is(Mark::Scope))
}

pub(super) fn answer(frame: Frame, record: &Record, option: &Obj) -> Res<Obj> {
    let interp = record.object.world.interp;
    // These two go with `self` itself, and the others with `next`.
    let (frame, record) = match option.bytes() {
        b"proc" | b"class" => (frame, record),
        _ => stack::continued(interp).unwrap_or((frame, record)),
    };
    let words = frame.words();
    let sender = || stack::sender(interp);
    let answer = match option.bytes() {
        b"proc" => Some(record.method_name(words)),
        b"class" if record.is(Mark::Default) => name_of(record.object.class().as_ref()),
        b"class" => name_of(record.class()),
        b"args" => words.get(1..).map(Obj::list),
        b"next" => shadowed(frame, record)?,
        b"isnextcall" => Some(interp.boolean(record.previous.is_some())),
        b"calledproc" => running_filter(interp, option)?.0.words().first().cloned(),
        b"calledclass" => {
            let target =
                record.chain.targets().iter().find(|link| !matches!(link.origin, Origin::Mixin));
            name_of(target.and_then(|link| link.class.as_ref()))
        }
        b"filterreg" => running_filter(interp, option)?.1.link().and_then(Link::registration),
        b"callingproc" => sender().map(|(frame, record)| record.method_name(frame.words())),
        b"callingclass" => sender().and_then(|(_, record)| name_of(record.class())),
        b"callingobject" => sender().map(|(_, record)| record.object.name().clone()),
        b"callinglevel" => Some(level_of(interp, sender())),
        b"activelevel" => Some(level_of(interp, activator(interp, frame))),
        _ => return Err(interp.fail("SELF", text!["unknown option '", option, "' for self"])),
    };
    Ok(answer.unwrap_or_else(|| interp.empty()))
}

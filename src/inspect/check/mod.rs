//! The checker: finds the mistakes in the bodies of live methods, and runs none of them.
//! `docs/mistakes.md` says what it finds, and where it is silent.

mod arguments;
mod body;
mod effects;
mod fault;
mod messages;
mod names;
mod options;
mod program;
mod script;
mod types;

use super::members::{properties, with_signature};
use crate::lang::nsf::{notation::in_namespace, reader::Reader};
use crate::lifecycle::require_object;
use crate::model::{ObjectSet, World};
use crate::params::Label;
use crate::sort;
use crate::tcl::{Lines, Obj, Res};
use fault::{Doubt, Fault};
use program::{Member, Program};
use rustc_hash::FxHashMap;

struct Finding {
    holder: Obj,
    method: Obj,
    /// Without a file, the line is that in the body.
    file: Option<Obj>,
    line: u32,
    /// The line in a computed body, for which `line` is only that of the definition.
    body_line: Option<u32>,
    fault: Fault,
}

fn of_member(program: &Program, member: &Member) -> Vec<Finding> {
    let is_defined = |name: &[u8]| program.others.methods.has(name);
    let result =
        member.method.notes.get().and_then(|notes| notes.returns.clone()).and_then(|options| {
            let read = |reader: &Reader| {
                reader.constraint(&Obj::new("-returns"), &options, Label::Result).ok()
            };
            program.world.interp.preserving_result(|| {
                in_namespace(program.world, &member.holder.home(), false, read)
            })
        });
    let in_heading = with_signature(&member.method, |signature| {
        signature
            .params
            .iter()
            .chain(&result)
            .filter_map(|param| types::check_types(program.world, param, &is_defined).err())
            .collect::<Vec<_>>()
    });
    let mut in_body = body::faults(program, member);
    sort::by_number(&mut in_body, |(offset, _)| *offset as i64);
    let faults = in_heading.into_iter().flatten().map(|fault| (None, fault));
    let faults: Vec<_> =
        faults.chain(in_body.into_iter().map(|(offset, fault)| (Some(offset), fault))).collect();
    if faults.is_empty() {
        return Vec::new();
    }
    let source = member.method.source((&member.holder, member.side), &member.name);
    let (first, lines) =
        source.as_ref().map_or((1, Some(Lines::from(1))), |it| (it.line, it.lines.clone()));
    let locate = |(offset, fault): (Option<usize>, _)| Finding {
        holder: member.holder.name().clone(),
        method: member.name.clone(),
        file: source.as_ref().map(|source| Obj::new(&source.file)),
        line: lines
            .as_ref()
            .zip(offset)
            .map_or(first, |(lines, offset)| lines.at(member.body.bytes(), offset)),
        body_line: offset
            .filter(|_| lines.is_none())
            .map(|offset| Lines::from(1).at(member.body.bytes(), offset)),
        fault,
    };
    faults.into_iter().map(locate).collect()
}

fn of_properties(program: &Program, holders: &ObjectSet) -> Vec<Finding> {
    let is_defined = |name: &[u8]| program.others.methods.has(name);
    let mut findings = Vec::new();
    for (holder, side) in
        holders.iter().flat_map(|holder| holder.sides().map(move |side| (holder, side)))
    {
        for property in properties((holder, side)) {
            let Err(fault) = types::check_types(program.world, &property.option, &is_defined)
            else {
                continue;
            };
            let (file, line) =
                property.source((holder, side)).map(|it| (Obj::new(&it.file), it.line)).unzip();
            findings.push(Finding {
                holder: holder.name().clone(),
                method: property.name,
                file,
                line: line.unwrap_or(1),
                body_line: None,
                fault,
            });
        }
    }
    findings
}

/// A dictionary for each finding in the methods and properties that the named objects hold.
pub fn check(world: &World, names: &Obj) -> Res<Obj> {
    let names = names.elements(world.interp)?;
    let holders: ObjectSet =
        names.iter().map(|name| require_object(world, name)).collect::<Res<_>>()?;
    let program = Program::read(world);
    let is_chosen = |member: &&Member| holders.contains(&member.holder) && !member.is_alias();
    let mut findings = of_properties(&program, &holders);
    findings.extend(
        program.members.iter().filter(is_chosen).flat_map(|member| of_member(&program, member)),
    );

    let mut mentions = FxHashMap::<Obj, usize>::default();
    for name in findings.iter().filter_map(|finding| finding.fault.name.clone()) {
        *mentions.entry(name).or_default() += 1;
    }
    findings.retain(|Finding { fault, .. }| {
        let is_unmentioned = |name: &Obj| program.occurrences(name.bytes()) <= mentions[name];
        fault.doubt == Doubt::None
            || (fault.doubt == Doubt::Unmentioned || fault.meant.is_some())
                && fault.name.as_ref().is_some_and(is_unmentioned)
    });
    let describe = |Finding { holder, method, file, line, body_line, fault }: Finding| {
        let fields = [
            ("kind", Obj::new(fault.kind.word())),
            ("holder", holder),
            ("method", method),
            ("file", file.unwrap_or_else(|| world.interp.empty())),
            ("line", Obj::int(line.into())),
            ("message", fault.message()),
        ];
        let within = body_line.map(|line| ("bodyline", Obj::int(line.into())));
        super::dictionary(fields.into_iter().chain(within))
    };
    Ok(findings.into_iter().map(describe).collect())
}

//! Scripted methods: making one from its definition, and entering it with its arguments bound.

use super::constraints::{check_arguments, is_checker};
use super::{Record, variables};
use crate::model::{Body, Conditions, Phase, Scripted, World};
use crate::params::{ABSENT, Context, Param, Signature};
use crate::tcl::{Entered, Namespace, Nr, Obj, Proc, Res};
use smallvec::{SmallVec, smallvec};

/// OTcl's variables, which come first among a procedure's inputs.
const AUTOVARS: &[&str] = if cfg!(feature = "autovars") { &["self", "class", "proc"] } else { &[] };

pub struct Definition {
    pub name: Obj,
    pub parameters: Obj,
    pub body: Obj,
    pub conditions: Conditions,
}

/// Makes a method whose body runs in `home`.
pub fn compile(world: &World, home: Namespace, definition: Definition) -> Res<Body> {
    let Definition { name, parameters, body, conditions } = definition;
    let interp = world.interp;
    let signature = match Signature::is_surely_plain(&parameters) {
        true => None,
        false => Some(Signature::parse(
            interp,
            &parameters.elements(interp)?,
            Context::Method,
            &|word| is_checker(world, word),
        )?),
    };
    let signature = signature.filter(|signature| !signature.is_plain());
    let inputs =
        AUTOVARS.iter().map(Obj::new).chain(signature.iter().flat_map(Signature::names)).collect();
    // XOTcl 1.6 counts the lines that it puts in front of a body.
    let (formals, skipped_lines) =
        if signature.is_some() { (interp.empty(), 2) } else { (parameters.clone(), 1) };
    let procedure = Proc::new(interp, home, (&name, &formals, &body), inputs, skipped_lines)?;
    let unconditional = conditions.pre.is_none() && conditions.post.is_none();
    Ok(Body::Scripted(Scripted {
        does_nothing: parameters.is("args")
            && body.bytes().trim_ascii().is_empty()
            && unconditional,
        predefined: world.phase.get() == Phase::Loading,
        procedure,
        signature,
        parameters,
        conditions,
    }))
}

/// Without a record, the method runs as a plain proc.
#[inline(always)]
pub(super) fn enter<'c>(
    nr: Nr<'c>,
    world: &World,
    record: Option<&'c Record>,
    method: &Scripted,
    words: &'c [Obj],
) -> Res {
    let frame = match &method.signature {
        None => method.procedure.enter(nr, record, words, words, &world.portal)?,
        Some(signature) => {
            enter_with_signature(nr, world, record, (&method.procedure, signature), words)?
        }
    };
    if let Some(record) = record.filter(|_| !AUTOVARS.is_empty()) {
        set_autovars(&frame, record, words);
    }
    Ok(())
}

/// Parameters of the same names keep their values.
fn set_autovars(frame: &Entered, record: &Record, words: &[Obj]) {
    let class = record.class().map_or_else(|| Obj::new(""), |class| class.name().clone());
    for (input, value) in
        [record.object.name(), &class, &record.method_name(words)].into_iter().enumerate()
    {
        if !frame.is_set(input) {
            frame.set(input, value);
        }
    }
}

#[inline(never)]
fn enter_with_signature<'c, 'p>(
    nr: Nr<'c>,
    world: &World,
    record: Option<&'c Record>,
    (procedure, signature): (&'p Proc, &Signature),
    words: &'c [Obj],
) -> Res<Entered<'p>> {
    let (interp, arguments) = (nr.interp, &words[1..]);
    let mut places: SmallVec<[u32; 12]> = smallvec![ABSENT; signature.params.len()];
    let name = || record.map_or_else(|| words[0].clone(), |record| record.method_name(words));
    let bound = signature.bind(arguments, &mut places);
    let rest = bound
        .map_err(|why| signature.reject(interp, &name(), arguments, why, signature.classic))?;
    let given =
        signature.params.iter().zip(places.iter().map(|&place| arguments.get(place as usize)));

    let frame;
    if signature.has_options {
        let mut values = given
            .map(|(param, word)| value_of(world, record, words, param, word))
            .collect::<Res<SmallVec<[_; 8]>>>()?;
        check_arguments(world, (record, words), signature, &mut values)?;
        frame = procedure.enter(nr, record, words, &words[..1], &world.portal)?;
        fill(&frame, values.iter().map(Option::as_ref));
    } else {
        frame = procedure.enter(nr, record, words, &words[..1], &world.portal)?;
        fill(&frame, given.map(|(param, word)| word.or(param.default.as_ref())));
    }
    if signature.rest {
        frame.set(AUTOVARS.len() + signature.params.len(), &Obj::list(&arguments[rest..]));
    }
    Ok(frame)
}

#[inline]
fn fill<'v>(frame: &Entered, values: impl Iterator<Item = Option<&'v Obj>>) {
    for (place, value) in values.enumerate() {
        if let Some(value) = value {
            frame.set(AUTOVARS.len() + place, value);
        }
    }
}

fn value_of(
    world: &World,
    record: Option<&Record>,
    words: &[Obj],
    param: &Param,
    word: Option<&Obj>,
) -> Res<Option<Obj>> {
    match (word, record) {
        (Some(_), _) if param.switch => Ok(Some(param.switched_on(world.interp))),
        (Some(word), _) => Ok(Some(word.clone())),
        (None, Some(record)) => variables::default_of(&record.object, param, &words[..1]),
        (None, None) => Ok(param.plain_default(world.interp)),
    }
}

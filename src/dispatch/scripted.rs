//! Scripted methods: making one from its definition, and entering it with its arguments bound.

use super::constraints::{check_arguments, is_checker};
use super::record::Step;
use super::{Record, variables};
use crate::model::{Body, Conditions, Phase, Scripted, World};
use crate::params::{ABSENT, Context, Mismatch, Param, Signature};
use crate::tcl::{Entered, Extension, FrameData, Namespace, Nr, Obj, Proc, Res};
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

/// Runs `method`, which is that of `step`.
#[inline(always)]
pub(super) fn run<'c>(nr: Nr<'c>, step: Step, method: &Scripted, words: &'c [Obj]) -> Res {
    let Scripted { procedure, signature, .. } = method;
    match signature {
        None => procedure.enter(nr, step, words, words.len()).map(|frame| start(nr, &frame)),
        Some(signature) if signature.has_options => {
            run_checked(nr, step.begin(), procedure, signature, words)
        }
        Some(signature) => {
            let mut arguments = Arguments::new(signature, words);
            match arguments.place() {
                Ok(()) => {
                    procedure.enter(nr, step, words, 1).map(|frame| arguments.fill(nr, &frame))
                }
                Err(_) => run_checked(nr, step.begin(), procedure, signature, words),
            }
        }
    }
}

#[inline(never)]
fn run_checked<'c>(
    nr: Nr<'c>,
    record: Record,
    procedure: &Proc,
    signature: &Signature,
    words: &'c [Obj],
) -> Res {
    let mut arguments = Arguments::new(signature, words);
    match arguments.bind(&record.object.world, Some(&record)) {
        Ok(()) => procedure.enter(nr, record, words, 1).map(|frame| arguments.fill(nr, &frame)),
        failure => Extension::finish(record, failure),
    }
}

/// Runs a method under a record that stands for something else, or without one as a plain proc.
pub(super) fn run_borrowed<'c>(
    nr: Nr<'c>,
    world: &World,
    record: Option<&'c Record>,
    method: &Scripted,
    words: &'c [Obj],
) -> Res {
    let enter = |bound| match record {
        Some(record) => method.procedure.enter_under(nr, record, words, bound),
        None => method.procedure.enter_plainly(nr, words, bound),
    };
    let Some(signature) = &method.signature else {
        return enter(words.len()).map(|frame| start(nr, &frame));
    };
    let mut arguments = Arguments::new(signature, words);
    arguments.bind(world, record)?;
    enter(1).map(|frame| arguments.fill(nr, &frame))
}

/// The last steps before a body runs.
#[inline(always)]
fn start(nr: Nr, entered: &Entered) {
    set_autovars(entered);
    entered.open(nr.interp);
}

/// Parameters of the same names keep their values.
#[inline(always)]
fn set_autovars(entered: &Entered) {
    let frame = entered.frame();
    let Some(record) = frame.record().filter(|_| !AUTOVARS.is_empty()) else { return };
    let class = record.class().map_or_else(|| Obj::new(""), |class| class.name().clone());
    for (input, value) in
        [record.object.name(), &class, &record.method_name(frame.words())].into_iter().enumerate()
    {
        if !entered.is_set(input) {
            entered.set(input, value);
        }
    }
}

/// The arguments of a call that we bind ourselves.
struct Arguments<'a> {
    signature: &'a Signature,
    words: &'a [Obj],
    /// For each parameter, the place of its argument.
    places: SmallVec<[u32; FEW]>,
    /// Where the words for `args` begin.
    rest: usize,
    /// For each parameter its checked value, if any has options.
    checked: Vec<Option<Obj>>,
}

/// Up to this many parameters are bound without allocating.
const FEW: usize = 12;

impl<'a> Arguments<'a> {
    #[inline(always)]
    fn new(signature: &'a Signature, words: &'a [Obj]) -> Arguments<'a> {
        let places = match signature.params.len() {
            count @ ..=FEW => SmallVec::from_buf_and_len([ABSENT; FEW], count),
            count => smallvec![ABSENT; count],
        };
        Arguments { signature, words, places, rest: 0, checked: Vec::new() }
    }

    #[inline(always)]
    fn given(&self) -> impl Iterator<Item = (&'a Param, Option<&'a Obj>)> {
        let arguments = &self.words[1..];
        self.signature
            .params
            .iter()
            .zip(self.places.iter().map(|&place| arguments.get(place as usize)))
    }

    #[inline(always)]
    fn place(&mut self) -> Result<(), Mismatch> {
        self.signature.bind(&self.words[1..], &mut self.places).map(|rest| self.rest = rest)
    }

    fn bind(&mut self, world: &World, record: Option<&Record>) -> Res {
        let (signature, words) = (self.signature, self.words);
        self.place().map_err(|why| {
            let name = record.map_or_else(|| words[0].clone(), |record| record.method_name(words));
            signature.reject(world.interp, &name, &words[1..], why, signature.classic)
        })?;
        if signature.has_options { self.check(world, record) } else { Ok(()) }
    }

    #[inline(never)]
    fn check(&mut self, world: &World, record: Option<&Record>) -> Res {
        let mut values = Vec::with_capacity(self.places.len());
        for (param, word) in self.given() {
            values.push(value_of(world, record, self.words, param, word)?);
        }
        self.checked = values;
        check_arguments(world, (record, self.words), self.signature, &mut self.checked)
    }

    #[inline(always)]
    fn fill(&self, nr: Nr, frame: &Entered) {
        for (place, (param, word)) in self.given().enumerate() {
            if let Some(value) =
                self.checked.get(place).map_or(word.or(param.default.as_ref()), Option::as_ref)
            {
                frame.set(AUTOVARS.len() + place, value);
            }
        }
        if self.signature.rest {
            frame.set(AUTOVARS.len() + self.places.len(), &Obj::list(&self.words[1 + self.rest..]));
        }
        start(nr, frame);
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

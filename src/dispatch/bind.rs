//! The third step of a message: matching its arguments to the parameters of a scripted method or
//! a built-in. A method with plain parameters leaves that to Tcl; a forwarder has `template.rs`.

use super::constraints::check_arguments;
use super::record::Record;
use super::variables;
use crate::model::{Native, Object, Rules, World};
use crate::params::{ABSENT, Args, Mismatch, Param, Signature};
use crate::tcl::{Code, Entered, Obj, Res, text};
use smallvec::{SmallVec, smallvec};
use std::rc::Rc;

/// OTcl's variables, which come first among a procedure's inputs.
pub(super) const AUTOVARS: &[&str] =
    if cfg!(feature = "autovars") { &["self", "class", "proc"] } else { &[] };

/// Parameters of the same names keep their values.
#[inline(always)]
pub(super) fn set_autovars(entered: &Entered) {
    if AUTOVARS.is_empty() {
        return;
    }
    let frame = entered.frame();
    let Some(record) = frame.record::<Record>() else { return };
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
pub(super) struct Bound<'a> {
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

impl<'a> Bound<'a> {
    #[inline(always)]
    pub fn new(signature: &'a Signature, words: &'a [Obj]) -> Bound<'a> {
        let places = match signature.params.len() {
            count @ ..=FEW => SmallVec::from_buf_and_len([ABSENT; FEW], count),
            count => smallvec![ABSENT; count],
        };
        Bound { signature, words, places, rest: 0, checked: Vec::new() }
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
    pub fn place(&mut self) -> Result<(), Mismatch> {
        self.signature.bind(&self.words[1..], &mut self.places).map(|rest| self.rest = rest)
    }

    pub fn place_and_check(
        &mut self,
        world: &World,
        rules: &'static Rules,
        record: Option<&Record>,
    ) -> Res {
        let (signature, words) = (self.signature, self.words);
        self.place().map_err(|why| {
            let name = record.map_or_else(|| words[0].clone(), |record| record.method_name(words));
            signature.reject(world.interp, &name, &words[1..], why, signature.classic)
        })?;
        if signature.has_options { self.check(world, rules, record) } else { Ok(()) }
    }

    #[inline(never)]
    fn check(&mut self, world: &World, rules: &'static Rules, record: Option<&Record>) -> Res {
        let mut values = Vec::with_capacity(self.places.len());
        for (param, word) in self.given() {
            values.push(value_of(world, record, self.words, param, word)?);
        }
        self.checked = values;
        check_arguments(world, rules, (record, self.words), self.signature, &mut self.checked)
    }

    #[inline(always)]
    pub fn fill(&self, frame: &Entered) {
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

#[cold]
pub(super) fn wrong_receiver(native: &Native, receiver: Option<&Rc<Object>>) -> Code {
    let name = native.builtin.name;
    native.world.interp.fail(
        "RECEIVER",
        match receiver {
            Some(object) => text![
                "method '",
                name,
                "' should be called on a class, but ",
                object.name(),
                " is not one"
            ],
            None => text![
                "'",
                name,
                "' is a method: use it through ::xotcl::alias or ::xotcl::dispatch"
            ],
        },
    )
}

#[cold]
fn reject(
    native: &Native,
    subject: Option<&Rc<Object>>,
    name: &Obj,
    arguments: &[Obj],
    why: Mismatch,
) -> Code {
    let interp = native.world.interp;
    match native.builtin.usage {
        Some(usage) => interp.usage(subject.map_or(name, |subject| subject.name()), usage),
        None => native.signature().reject(interp, name, arguments, why, false),
    }
}

impl Native {
    #[inline(always)]
    pub(super) fn bind<'c>(
        &self,
        subject: Option<&Rc<Object>>,
        name: &Obj,
        arguments: &'c [Obj],
    ) -> Res<Args<'c>> {
        if self.builtin.classes_only && subject.is_some_and(|subject| !subject.is_class()) {
            return Err(wrong_receiver(self, subject));
        }
        self.signature()
            .bind_native(arguments)
            .map_err(|why| reject(self, subject, name, arguments, why))
    }
}

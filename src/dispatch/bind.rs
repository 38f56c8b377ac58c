//! The third step of a message: matching its arguments to the parameters of a scripted method or
//! a built-in. A method with plain parameters leaves that to Tcl; a forwarder has `template.rs`.

use super::constraints::check_arguments;
use super::record::Record;
use super::submethod::path_to;
use super::typed::{self, Callee, Values};
use super::variables;
use crate::model::{Given, MOST_PARAMETERS, Native, Object, Rules, World};
use crate::params::{ABSENT, Args, Misfit, Mismatch, Param, Signature};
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
    let wants_them = |record: &&Record| record.object.rules().naming.autovars;
    let Some(record) = frame.record::<Record>().filter(wants_them) else { return };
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

/// The arguments of a method in the typed notation.
#[inline]
pub(super) fn typed_values(
    world: &World,
    record: Option<&Record>,
    signature: &Signature,
    words: &[Obj],
) -> Res<Values> {
    let path = || world.interp.with_stack(|stack| path_to(stack, words));
    let callee = Callee { receiver: record.map(|record| &*record.object), path: &path };
    typed::bind(world, signature, &words[1..], callee)
}

#[inline]
pub(super) fn fill_typed(frame: &Entered, values: &Values) {
    for (place, value) in values.iter().enumerate() {
        value.iter().for_each(|value| frame.set(AUTOVARS.len() + place, value));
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

/// nsf words the errors of its simplest built-ins in ways of their own.
#[cold]
fn reject_typed(given: &Given, why: Misfit) -> Code {
    let (builtin, signature, interp) =
        (given.native.builtin, given.native.signature(), given.interp());
    let name = typed::plain_name(&given.path[given.path.len() - 1]);
    let callee = Callee {
        receiver: given.receiver.filter(|_| builtin.is_method()),
        path: &|| given.path.to_vec(),
    };
    interp.wrong_args(match (builtin.usage, &signature.params[..]) {
        (Some(""), _) => text!["wrong # args: should be \"", name, "\""],
        (Some(usage), _) => text!["wrong # args: should be \"", name, " ", usage, "\""],
        (None, []) => text!["too many arguments: should be \"", name, " \""],
        (None, [only]) if only.flag.is_none() && only.required && only.detail().is_unchecked() => {
            text!["wrong # of arguments: should be \"", name, " ", only.synopsis(), "\""]
        }
        _ => return signature.complain(interp, &callee.shown(), given.words, why),
    })
}

impl Native {
    /// The arguments as they stand, of which the first `named` name the built-in. They are built in
    /// place, as a copy out of a `Result` stalls the processor.
    #[inline(always)]
    pub(super) fn unbound<'c, 'n>(
        &'n self,
        receiver: Option<&'n Rc<Object>>,
        all: &'c [Obj],
        named: usize,
    ) -> Given<'c, 'n> {
        let (path, words) = all.split_at(named);
        Given { native: self, receiver, path, words, places: [ABSENT; MOST_PARAMETERS] }
    }

    /// Shows `work` the bound arguments, which are likewise built in place.
    #[inline(always)]
    pub(super) fn with_args<'c, T>(
        &self,
        subject: Option<&Rc<Object>>,
        (name, arguments): (&Obj, &'c [Obj]),
        work: impl FnOnce(&Args<'c>) -> Res<T>,
    ) -> Res<T> {
        if self.builtin.classes_only && subject.is_some_and(|subject| !subject.is_class()) {
            return Err(wrong_receiver(self, subject));
        }
        let mut args = Args::unbound(arguments);
        match self.signature().bind_native(&mut args) {
            Ok(()) => work(&args),
            Err(why) => Err(reject(self, subject, name, arguments, why)),
        }
    }
}

impl Given<'_, '_> {
    #[inline(always)]
    pub(super) fn bind_classic(&mut self) -> Res {
        let native = self.native;
        if native.builtin.classes_only && self.receiver.is_some_and(|subject| !subject.is_class()) {
            return Err(wrong_receiver(native, self.receiver));
        }
        let placed = native.signature().bind_declared(self.words, &mut self.places);
        placed.map_err(|why| reject(native, self.receiver, &self.path[0], self.words, why))
    }

    #[inline(always)]
    pub(super) fn bind(&mut self) -> Res {
        let native = self.native;
        match native.signature().leading_flags(self.words).filter(|_| {
            !native.builtin.classes_only
                || self.receiver.is_some_and(|receiver| receiver.is_class())
        }) {
            // The place of a flag wraps round to beyond all words, like that of a missing argument.
            Some(flags) => {
                self.places = std::array::from_fn(|index| (index as u32).wrapping_sub(flags));
                Ok(())
            }
            None => self.bind_flagged(),
        }
    }

    #[inline(never)]
    fn bind_flagged(&mut self) -> Res {
        let (native, signature) = (self.native, self.native.signature());
        if native.builtin.classes_only && self.receiver.is_some_and(|receiver| !receiver.is_class())
        {
            let name = typed::plain_name(&self.path[self.path.len() - 1]);
            let message = text!["method ", name, " not dispatched on valid class"];
            return Err(self.interp().fail("RECEIVER", message));
        }
        signature.place(self.words, &mut self.places).map_err(|why| reject_typed(self, why))?;
        if let Some(missing) = signature.first_missing(&self.places) {
            return Err(reject_typed(self, Misfit::Missing(missing)));
        }
        if signature.has_flags() {
            for (index, param) in
                signature.params.iter().enumerate().filter(|(_, param)| param.switch)
            {
                self.optional(index)
                    .map(|word| typed::switch(&native.world, param, word))
                    .transpose()?;
            }
        }
        Ok(())
    }
}

//! Starting a built-in. Its arguments are only placed: it checks them as it takes them.

use super::{checks, stack};
use crate::model::{Invocation, MOST_PARAMETERS, Native, Object, Places, Receiver, Refusal};
use crate::params::{ABSENT, FlagSyntax, Mismatch};
use crate::tcl::{Code, Nr, Obj, Res};
use std::rc::Rc;

/// Runs a built-in, as a method of `receiver` or as a command. `words` begins with its name.
#[inline]
pub fn run_native<'c>(
    nr: Nr<'c>,
    native: &Native,
    receiver: Option<&Rc<Object>>,
    words: &'c [Obj],
) -> Res {
    run_builtin(nr, native, receiver, words, 1)
}

/// Like [`run_native`], for a built-in that the first `named` of the words name.
#[inline(never)]
pub(super) fn run_builtin<'c>(
    nr: Nr<'c>,
    native: &Native,
    receiver: Option<&Rc<Object>>,
    words: &'c [Obj],
    named: usize,
) -> Res {
    let (path, words) = words.split_at(named);
    match (native.builtin.receiver, receiver) {
        (Receiver::None, _) | (Receiver::OfMessage, Some(_)) => {
            Invocation { native, receiver, path, words }.run(nr)
        }
        _ => find_receiver(nr, Invocation { native, receiver: None, path, words }),
    }
}

#[inline(never)]
fn find_receiver<'c>(nr: Nr<'c>, call: Invocation<'c, '_>) -> Res {
    match (call.native.builtin.receiver, call.words) {
        (Receiver::FirstWord, [name, words @ ..]) => {
            let subject = call.world().require(name)?;
            Invocation { receiver: Some(&subject), words, ..call }.run(nr)
        }
        (Receiver::OfMessage, _) if call.native.convention.uses_current_object => {
            nr.with_stack(|nr, stack| {
                let current =
                    stack::enclosing(stack).ok_or_else(|| call.refuse(Refusal::NoReceiver))?;
                Invocation { receiver: Some(&current.record.object), ..call }.run(nr)
            })
        }
        _ => Err(call.refuse(Refusal::NoReceiver)),
    }
}

impl<'c> Invocation<'c, '_> {
    /// Runs the built-in on the receiver that is at hand.
    #[inline(always)]
    pub fn run(&self, nr: Nr<'c>) -> Res {
        let builtin = self.native.builtin;
        if builtin.classes_only && self.receiver.is_some_and(|receiver| !receiver.is_class()) {
            return Err(self.refuse(Refusal::NotAClass));
        }
        let Some(flags) = self.native.signature().omitted_flags(self.words) else {
            return self.run_with_flags(nr);
        };
        // The place of a flag wraps round to beyond all words, like that of a missing argument.
        let places: Places = std::array::from_fn(|index| (index as u32).wrapping_sub(flags));
        (builtin.run)(nr, self, &places)
    }

    #[inline(never)]
    fn run_with_flags(&self, nr: Nr<'c>) -> Res {
        let (signature, mut places) = (self.native.signature(), [ABSENT; MOST_PARAMETERS]);
        let warn = |index| _ = self.refuse(Refusal::Arguments(Mismatch::Repeated(index)));
        let placed = signature.place(self.words, &mut places, warn);
        placed.map_err(|why| {
            self.world().hint_at_flag(
                self.refuse(Refusal::Arguments(why)),
                &signature.params,
                self.words,
            )
        })?;
        if signature.notation.flags == FlagSyntax::Flexible {
            for (param, &place) in signature.params.iter().zip(&places) {
                let has_value = |word: &&Obj| param.switch && param.flag.as_ref() != Some(word);
                if let Some(word) = self.words.get(place as usize).filter(has_value) {
                    checks::switch(self.world(), param, word)?;
                }
            }
        }
        (self.native.builtin.run)(nr, self, &places)
    }

    #[cold]
    fn refuse(&self, refusal: Refusal) -> Code {
        (self.native.convention.refuse)(self, refusal)
    }
}

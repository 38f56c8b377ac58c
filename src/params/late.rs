//! A signature that may be parsed as late as its first use. A server's thread calls few of the
//! methods that it is given.

use super::Signature;
use std::cell::LazyCell;
use std::rc::Rc;

pub struct LateSignature {
    /// As in the signature, and known without it.
    pub checks_always: bool,
    parsed: LazyCell<Signature, Box<dyn FnOnce() -> Signature>>,
}

impl LateSignature {
    /// `parse` must run no script.
    pub fn new(checks_always: bool, parse: impl FnOnce() -> Signature + 'static) -> Rc<Self> {
        let parse = Box::new(move || parse().checked_always(checks_always));
        Rc::new(LateSignature { checks_always, parsed: LazyCell::new(parse) })
    }

    pub fn of(signature: Signature) -> Rc<Self> {
        LateSignature::new(signature.checks_always, || signature)
    }
}

impl std::ops::Deref for LateSignature {
    type Target = Signature;

    #[inline(always)]
    fn deref(&self) -> &Signature {
        &self.parsed
    }
}

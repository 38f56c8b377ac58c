//! Built-ins: their declarations, and a call of one.

use super::{Builtin, Invocation, Native, Object, Quick, Receiver, Role, World};
use crate::params::Signature;
use crate::tcl::{Interp, Obj};
use std::rc::Rc;

impl Builtin {
    pub const fn usage(self, usage: &'static str) -> Builtin {
        Builtin { usage: Some(usage), ..self }
    }

    pub const fn role(self, role: Role) -> Builtin {
        Builtin { role, ..self }
    }

    pub const fn scripted(self, body: &'static str) -> Builtin {
        Builtin { script: Some(body), ..self }
    }

    pub const fn quick(self, quick: Quick) -> Builtin {
        Builtin { quick: Some(quick), ..self }
    }

    pub const fn unlisted(self) -> Builtin {
        Builtin { is_listed: false, ..self }
    }

    pub fn is_method(&self) -> bool {
        self.receiver == Receiver::OfMessage
    }

    pub const fn for_classes(self) -> Builtin {
        Builtin { classes_only: true, ..self }
    }
}

impl Native {
    #[inline]
    pub fn signature(&self) -> &Signature {
        let parse = || (self.convention.parse)(self.world.interp, self.builtin.signature);
        self.signature.get_or_init(|| Box::new(parse()))
    }
}

impl<'c, 'n> Invocation<'c, 'n> {
    /// The last word of the path.
    pub fn sent_name(&self) -> &'c Obj {
        &self.path[self.path.len() - 1]
    }

    #[inline]
    pub fn world(&self) -> &'n Rc<World> {
        &self.native.world
    }

    #[inline]
    pub fn interp(&self) -> Interp {
        self.native.world.interp
    }

    /// The receiver of a built-in method.
    #[inline]
    pub fn this(&self) -> &'n Rc<Object> {
        self.receiver.expect("a method has a receiver")
    }
}

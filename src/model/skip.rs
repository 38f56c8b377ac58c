//! Whether the system may do the work of a message without sending it.

use super::role::ROLES;
use super::{Chain, Link, Object, Role, Shape};
use crate::tcl::Obj;
use std::rc::Rc;

/// A message that the system would do without, with the built-in whose work it would do.
#[derive(Clone, Copy)]
pub enum Skip {
    /// One that a script sends, or that the system sends for it.
    Call(Role),
    /// The same from a running filter, which the other filters do not see.
    PastFilters(Role),
    /// The same to a method of the library that hides no other. It need not have a role.
    Library(Role),
    /// A step of the system's own course. It is not sent to an object that has no such method, and
    /// assertions and the profiler see it only if a program has refined or intercepted it.
    Step(Role),
    /// Such a step to methods that the library has.
    LibraryStep,
}

/// The facts have one bit for each role's call, and from here on one for its step.
const FIRST_STEP: u32 = u64::BITS / 2;

const _: () = assert!(ROLES <= FIRST_STEP as usize, "the facts of a shape need more bits");

impl Skip {
    /// Whether assertions and the profiler see the message. They see an `init` that does nothing.
    #[inline]
    fn is_watched(self) -> bool {
        !matches!(self, Skip::Step(_) | Skip::LibraryStep) || matches!(self, Skip::Step(Role::Init))
    }

    /// The bit that keeps the answer, if any does.
    #[inline]
    fn fact(self) -> u64 {
        match self {
            Skip::PastFilters(_) | Skip::Library(Role::Other) | Skip::LibraryStep => 0,
            Skip::Call(role) | Skip::Library(role) => 1 << role as u32,
            Skip::Step(role) => 1 << (FIRST_STEP + role as u32),
        }
    }

    /// Whether the chain has nothing but the work that the system would do.
    #[inline]
    fn fits(self, chain: &Chain) -> bool {
        match self {
            Skip::Call(role) => chain.role == role,
            Skip::PastFilters(role) => chain.targets().first().map(Link::role) == Some(role),
            Skip::Library(_) => chain.stock && chain.links.len() == 1,
            Skip::Step(role) => chain.is_builtin(role),
            Skip::LibraryStep => chain.stock,
        }
    }
}

impl Object {
    /// Whether assertions or the profiler see its messages.
    #[inline]
    pub fn is_watched(&self) -> bool {
        self.has_checks() || self.world.profiler.is_set()
    }

    /// Whether the system may do without the message whose chain this is.
    #[inline]
    pub fn may_skip_along(&self, skip: Skip, chain: &Chain) -> bool {
        skip.fits(chain)
            && match skip {
                Skip::Step(_) if chain.targets().is_empty() => true,
                _ if skip.is_watched() => !self.is_observed(),
                // To keep a step from those who watch is no mere shortcut.
                _ => self.world.takes_shortcuts || self.is_watched(),
            }
    }

    /// The same question for the message that has the role.
    #[inline(always)]
    pub fn may_skip(self: &Rc<Self>, skip: fn(Role) -> Skip, role: Role) -> bool {
        let skip = skip(role);
        if skip.fact() == 0 {
            return self.may_skip_along(skip, &self.chain(&self.message_name(role)));
        }
        let is_seen = skip.is_watched() && self.is_observed();
        match skip {
            Skip::Step(_) => !is_seen && self.knows(skip.fact()) || self.learn(skip, role),
            _ => !is_seen && (self.knows(skip.fact()) || self.learn(skip, role)),
        }
    }

    /// For a step of the system.
    #[inline]
    pub fn skips(self: &Rc<Self>, role: Role) -> bool {
        self.may_skip(Skip::Step, role)
    }

    /// For a script's message.
    #[inline]
    pub fn runs(self: &Rc<Self>, role: Role) -> bool {
        self.may_skip(Skip::Call, role)
    }

    /// For a method of the library that has no role.
    #[inline]
    pub fn runs_library(self: &Rc<Self>, name: &Obj) -> bool {
        self.may_skip_along(Skip::Library(Role::Other), &self.chain(name))
    }

    /// Objects share the facts of their shape, unless they may have methods of their own.
    #[inline]
    fn knows(&self, fact: u64) -> bool {
        let known = |shape: &Rc<Shape>| match self.existing_extra() {
            None => shape.facts.get() & fact != 0,
            Some(extra) => {
                let (stamp, facts) = extra.facts.get();
                facts & fact != 0 && stamp == shape.stamp.get()
            }
        };
        self.shape.peek(known) == Some(true)
    }

    #[inline(never)]
    fn learn(self: &Rc<Self>, skip: Skip, role: Role) -> bool {
        if !self.may_skip_along(skip, &self.chain(&self.message_name(role))) {
            return false;
        }
        if self.world.takes_shortcuts {
            let shape = self.shape();
            match self.existing_extra() {
                None => shape.facts.set(shape.facts.get() | skip.fact()),
                Some(extra) => {
                    let (stamp, facts) = extra.facts.get();
                    let still_true = if stamp == shape.stamp.get() { facts } else { 0 };
                    extra.facts.set((shape.stamp.get(), still_true | skip.fact()));
                }
            }
        }
        true
    }
}

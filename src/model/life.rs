//! Every transition between the states of an object.

use super::states::ALL_CHECKS;
use super::{Check, Flag, Life, Object, Progress, Setup};
use crate::tcl::{Obj, Res};

impl Object {
    #[inline]
    pub fn life(&self) -> Life {
        self.life.get()
    }

    #[inline]
    pub fn is_dead(&self) -> bool {
        self.life() == Life::Dead
    }

    /// Moves on to `stage`, unless the object is past it.
    #[inline]
    pub fn advance(&self, stage: Life) {
        self.life.set(self.life().max(stage));
    }

    /// Creating an object again undoes a destruction that has not begun to free it.
    pub fn revive(&self) {
        if self.life() < Life::Freeing {
            self.life.set(Life::Alive);
        }
    }

    /// A refined `dealloc` has returned. If it did not doom the object, that lives on.
    pub fn survive_dealloc(&self) {
        if self.life() < Life::Doomed && !self.is(Flag::Nameless) {
            self.life.set(Life::Alive);
        }
    }

    #[inline]
    pub fn setup(&self) -> Setup {
        self.setup.get()
    }

    #[inline]
    pub fn note(&self, event: Progress) {
        self.setup.set(self.setup().after(event));
    }

    #[inline]
    pub fn is(&self, flag: Flag) -> bool {
        self.flags.get() & flag as u8 != 0
    }

    #[inline]
    pub fn mark(&self, flag: Flag, on: bool) {
        self.flags.set(self.flags.get() & !(flag as u8) | if on { flag as u8 } else { 0 });
    }

    pub fn checks(&self, check: Check) -> bool {
        self.flags.get() & check as u8 != 0
    }

    /// Turns on just those that `is_on` picks, by themselves or by their names.
    pub fn set_checks(&self, is_on: impl Fn(Check, &str) -> bool) {
        let on = Check::ALL.into_iter().filter(|&(check, name)| is_on(check, name));
        self.flags
            .set(on.fold(self.flags.get() & !ALL_CHECKS, |all, (check, _)| all | check as u8));
    }

    pub fn set_named_checks(&self, list: &Obj) -> Res {
        let names = list.elements(self.world.interp)?;
        self.set_checks(|_, name| names.iter().any(|one| one.is(name)));
        Ok(())
    }

    /// Runs `work` with no assertion checked, unless it turns them on.
    pub fn without_checks<T>(&self, work: impl FnOnce() -> T) -> T {
        let checks = self.flags.replace(self.flags.get() & !ALL_CHECKS) & ALL_CHECKS;
        let outcome = work();
        self.flags.set(self.flags.get() & !ALL_CHECKS | checks);
        outcome
    }

    /// Whether calls need more than their method: assertions or the profiler.
    #[inline]
    pub fn is_observed(&self) -> bool {
        (self.flags.get() & ALL_CHECKS != 0) | self.world.observed.get()
    }

    pub fn is_volatile(&self) -> bool {
        self.existing_extra().is_some_and(|extra| extra.volatile.is_set())
    }

    pub fn has_checks(&self) -> bool {
        self.flags.get() & ALL_CHECKS != 0
    }
}

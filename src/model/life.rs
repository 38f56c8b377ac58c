//! The states of an object's life, and every transition between them.

use super::Object;

/// How far an object is on its way out. It only moves down this list, and may skip steps, until
/// [`Object::revive`] or [`Object::survive_dealloc`] takes it back to the top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Life {
    Alive,
    /// The system has sent `destroy`, and does not send it again.
    DestroySent,
    /// It has sent `dealloc` too.
    DeallocSent,
    /// It has been destroyed, and goes when its last call ends.
    Doomed,
    /// It is being taken apart; traces can still call it.
    Freeing,
    /// Nothing is left but the record.
    Dead,
}

/// How far an object is on its way in. Creation runs `Fresh`, `Configuring`, `Fresh`, `Ready`;
/// re-creation puts `Cleaning` in front.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Setup {
    /// `init` is still to run.
    Fresh,
    /// `init` has run, or must not run.
    Ready,
    /// `cleanup` has been sent as part of a re-creation.
    Cleaning,
    /// `configure` has been sent as part of a creation, and the built-in has not begun.
    Configuring { wants_init: bool },
}

/// The events of a creation.
#[derive(Clone, Copy)]
pub enum Progress {
    CleanupSent,
    /// The object is as new, and its defaults come next.
    Emptied,
    ConfigureSent,
    /// The built-in `configure` has begun, or its refinement has returned without it.
    ConfigureReached,
    /// `init` has been run or waived.
    Initialized,
}

impl Setup {
    #[inline(always)]
    fn after(self, event: Progress) -> Setup {
        match (self, event) {
            (_, Progress::CleanupSent) => Setup::Cleaning,
            (_, Progress::Emptied) => Setup::Fresh,
            (_, Progress::ConfigureSent) => Setup::Configuring { wants_init: self != Setup::Ready },
            (Setup::Configuring { wants_init: true }, Progress::ConfigureReached) => Setup::Fresh,
            (Setup::Configuring { wants_init: false }, Progress::ConfigureReached) => Setup::Ready,
            (Setup::Configuring { .. }, Progress::Initialized) => {
                Setup::Configuring { wants_init: false }
            }
            (Setup::Fresh, Progress::Initialized) => Setup::Ready,
            (_, Progress::ConfigureReached | Progress::Initialized) => self,
        }
    }
}

/// Facts that hold or not whatever the [`Life`] and the [`Setup`].
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Flag {
    /// It is the root class or the root meta-class of a system. It is never doomed.
    Root = 1,
    /// Its command has been deleted, or is being deleted. That is for good.
    Nameless = 1 << 1,
    /// Its assertions rest, because it is an incomplete copy.
    Unasserted = 1 << 2,
    /// Its children are destroyed by a loop further out, not by its own destruction.
    LeavesChildren = 1 << 3,
}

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

    #[inline(always)]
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
}

#[cfg(test)]
mod tests {
    use super::{Progress::*, Setup};

    #[test]
    fn a_waived_init_outlasts_configure_but_not_cleanup() {
        let after =
            |events: &[_]| events.iter().fold(Setup::Fresh, |setup, &event| setup.after(event));
        assert_eq!(after(&[ConfigureSent, ConfigureReached]), Setup::Fresh);
        assert_eq!(after(&[ConfigureSent, Initialized, ConfigureReached]), Setup::Ready);
        assert_eq!(after(&[Initialized, ConfigureSent, ConfigureReached]), Setup::Ready);
        assert_eq!(after(&[CleanupSent, Initialized, ConfigureReached]), Setup::Cleaning);
        assert_eq!(after(&[CleanupSent, Initialized, Emptied]), Setup::Fresh);
    }
}

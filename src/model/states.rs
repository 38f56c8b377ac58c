//! The states that an object can be in.

/// How far an object is on its way out. It only moves down this list, and may skip steps, until
/// a re-creation or a refined `dealloc` takes it back to the top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default)]
pub enum Life {
    #[default]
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
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Setup {
    /// `init` is still to run.
    #[default]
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
    #[inline]
    pub(super) fn after(self, event: Progress) -> Setup {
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

/// The kinds of assertion that `check` turns on.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Check {
    Invar = 1 << 4,
    InstInvar = 1 << 5,
    Pre = 1 << 6,
    Post = 1 << 7,
}

impl Check {
    pub const ALL: [(Check, &str); 4] = [
        (Check::Invar, "invar"),
        (Check::InstInvar, "instinvar"),
        (Check::Pre, "pre"),
        (Check::Post, "post"),
    ];
}

pub(super) const ALL_CHECKS: u8 = 0xf0;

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

//! Aliases, as data.

use super::Slot;
use crate::tcl::{Command, Interp, Obj, Proc, Var, split_name};
use std::cell::Cell;
use std::rc::Rc;

/// How a method that passes its message on to a command takes part in the call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    /// It only stands for the command, and `uplevel` does not see it.
    Hidden,
    /// It is a method in its own right, with a level that `uplevel` counts. An alias that is
    /// called by its command name works on the current object.
    Counted,
}

#[super::constructor(with(target, name, objscope, is_for_variables, level))]
pub struct Alias {
    pub target: Slot<Command>,
    /// Looked up once the target is gone.
    pub name: Obj,
    pub objscope: bool,
    /// Whether it is meant for one of Tcl's commands for variables, whose work may need no frame.
    pub is_for_variables: bool,
    /// Whether the target gets a frame of its own, as a method has.
    pub framed: bool,
    pub level: Level,
    /// Whether it stands for whatever has the name, and does not follow a `rename`.
    pub by_name: Option<Named>,
    /// The plain proc that it has last run, with what was found out about its bytecode.
    pub procedure: Slot<Rc<Proc>>,
}

/// What tells an alias that goes by name when to look its target up again.
pub struct Named {
    /// The target's [`Command::epoch`] when it was found.
    pub epoch: Cell<i64>,
    pub entry: Option<AliasEntry>,
    /// The target as the definition named it, which is the value of the entry.
    pub written: Obj,
}

/// The element of an array in which programs find the target of an alias, and can change it.
pub struct AliasEntry {
    pub array: &'static str,
    pub key: Obj,
    /// The alias as errors show it.
    pub shown: Obj,
}

impl Alias {
    /// An alias that follows its target through `rename`. A missing one is looked up at each call.
    pub fn of_command(name: Obj, target: Option<Command>, objscope: bool) -> Alias {
        const NAMES: [&str; 6] = ["::append", "::array", "::incr", "::lappend", "::set", "::unset"];
        let is_for_variables = objscope && NAMES.iter().any(|known| name.is(known));
        let target = target.map_or_else(Slot::default, Slot::new);
        Alias::with(target, name, objscope, is_for_variables, Level::Hidden)
    }

    /// An alias for whatever has the name, in that [`Alias::frame`].
    pub fn of_name(name: Obj, target: Option<Command>, frame: &str, named: Named) -> Alias {
        Alias {
            framed: frame == "method",
            level: Level::Counted,
            by_name: Some(named),
            ..Alias::of_command(name, target, frame == "object")
        }
    }

    /// As the option `-frame` names it.
    pub fn frame(&self) -> &'static str {
        if self.objscope {
            "object"
        } else if self.framed {
            "method"
        } else {
            "default"
        }
    }

    /// The target, if it has been neither deleted nor renamed.
    #[inline]
    pub fn steady_target(&self) -> Option<Command> {
        let epoch = self.by_name.as_ref().map(|named| named.epoch.get());
        self.target.get().filter(|target| {
            target.is_exposed() && epoch.is_none_or(|epoch| epoch == target.epoch())
        })
    }

    /// The variable of its [`AliasEntry`].
    pub(super) fn element(&self, interp: Interp) -> Option<Var> {
        let AliasEntry { array, key, .. } = self.by_name.as_ref()?.entry.as_ref()?;
        let (namespace, array) = split_name(array.as_bytes())?;
        interp.find_namespace(namespace)?.vars()?.find(array)?.element(key.bytes())
    }

    /// The target that a script has put into its entry.
    pub fn redirection(&self, interp: Interp) -> Option<Obj> {
        let written = &self.by_name.as_ref()?.written;
        self.element(interp)?.value().filter(|name| name != written)
    }

    /// The alias as errors show it, if a script has removed its entry.
    pub fn disowned(&self, interp: Interp) -> Option<&Obj> {
        let shown = &self.by_name.as_ref()?.entry.as_ref()?.shown;
        self.element(interp).is_none_or(|element| !element.is_set()).then_some(shown)
    }
}

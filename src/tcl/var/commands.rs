//! Recognising Tcl's own commands for variables, so that their work can be done without a frame.

use crate::tcl::sys::{self, private, public};
use crate::tcl::{Command, Interp, Obj, Var};
use std::ptr;
use std::sync::OnceLock;

#[derive(Clone, Copy, PartialEq)]
pub enum VarCommand {
    Set,
    Incr,
    Lappend,
    Append,
    Unset,
    ArrayExists,
    ArrayGet,
    ArrayNames,
    ArraySize,
}

const NAMES: [(VarCommand, &str); 9] = [
    (VarCommand::Set, "::set"),
    (VarCommand::Incr, "::incr"),
    (VarCommand::Lappend, "::lappend"),
    (VarCommand::Append, "::append"),
    (VarCommand::Unset, "::unset"),
    (VarCommand::ArrayExists, "::tcl::array::exists"),
    (VarCommand::ArrayGet, "::tcl::array::get"),
    (VarCommand::ArrayNames, "::tcl::array::names"),
    (VarCommand::ArraySize, "::tcl::array::size"),
];

/// The address of each one's function, or 0 if the first interpreter had already replaced it.
static FUNCTIONS: OnceLock<[usize; NAMES.len()]> = OnceLock::new();

impl Interp {
    /// The command of that name, if it is still the one that Tcl has compiled and put there.
    fn original_command(self, name: &str) -> Option<Command> {
        self.find_command(&Obj::new(name)).filter(|command| {
            let raw = command.get();
            raw.compileProc.is_some() && raw.objClientData.is_null() && raw.cmdEpoch == 0
        })
    }

    pub(in crate::tcl) fn study_variable_commands(self) {
        let function = |name| self.original_command(name)?.get().objProc;
        FUNCTIONS.get_or_init(|| NAMES.map(|(_, name)| function(name).map_or(0, |at| at as usize)));
    }
}

impl Command {
    /// Which of them a call with these arguments would run, unseen by execution traces, and the
    /// arguments that it would get.
    #[inline]
    pub fn as_variable_command<'w>(
        &self,
        interp: Interp,
        arguments: &'w [Obj],
    ) -> Option<(VarCommand, &'w [Obj])> {
        if self.is_traced(interp) {
            return None;
        }
        match self.identify() {
            Some(kind) => Some((kind, arguments)),
            None => {
                let (first, rest) = arguments.split_first()?;
                Some((self.subcommand(interp, first)?.identify()?, rest))
            }
        }
    }

    #[inline]
    fn identify(&self) -> Option<VarCommand> {
        let function = self.get().objProc? as usize;
        Some(NAMES[FUNCTIONS.get()?.iter().position(|known| *known == function)?].0)
    }

    /// The command that a compiled ensemble maps the word to, if it does no more than that.
    fn subcommand(&self, interp: Interp, word: &Obj) -> Option<Command> {
        self.get().compileProc?;
        let (none, token) = (ptr::null_mut(), self.raw().cast());
        let [mut map, mut listed, mut parameters, mut target] = [ptr::null_mut(); 4];
        // SAFETY: the command is live; each value is null or held by the ensemble.
        let target = unsafe {
            let is_plain = public!(tcl_GetEnsembleMappingDict(none, token, &mut map))
                == sys::TCL_OK
                && public!(tcl_GetEnsembleSubcommandList(none, token, &mut listed)) == sys::TCL_OK
                && public!(tcl_GetEnsembleParameterList(none, token, &mut parameters))
                    == sys::TCL_OK
                && !map.is_null()
                && listed.is_null()
                && parameters.is_null()
                && public!(tcl_DictObjGet(none, map, word.raw(), &mut target)) == sys::TCL_OK;
            (is_plain && !target.is_null()).then(|| Obj::retain(target))?
        };
        let name = target.with_elements(ptr::null_mut(), |words| {
            words.first().filter(|_| words.len() == 1).cloned()
        })??;
        interp.find_command(&name).filter(|command| !command.is_traced(interp))
    }
}

impl Var {
    /// Whether it is a scalar, set or not, that takes a value without any trace being run.
    #[inline]
    pub fn is_plain(&self) -> bool {
        !self.has(super::UNASSIGNABLE | sys::VAR_ALL_TRACES)
    }

    /// Whether it is an element that was reached by a link, and whose array's traces would run.
    #[inline]
    pub fn has_unknown_array(&self) -> bool {
        self.has(super::TRACED_ELSEWHERE)
    }

    /// `append` or, `as_element`, `lappend` on a plain variable. None if its value is no list.
    pub fn append(&self, interp: Interp, name: &Obj, piece: &Obj, as_element: bool) -> Option<Obj> {
        let is_fit =
            |value: Obj| !as_element || value.with_elements(ptr::null_mut(), |_| ()).is_some();
        if !self.is_plain() || !self.value().is_none_or(is_fit) {
            return None;
        }
        let flags = sys::TCL_APPEND_VALUE | if as_element { sys::TCL_LIST_ELEMENT } else { 0 };
        // SAFETY: all are live; without traces no script runs.
        unsafe {
            let (tcl, var, array, key) =
                (interp.raw(), self.raw(), ptr::null_mut(), ptr::null_mut());
            let (name, piece) = (name.raw(), piece.raw());
            Obj::try_retain(private!(tclPtrSetVar(tcl, var.cast(), array, name, key, piece, flags)))
        }
    }
}

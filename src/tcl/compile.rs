//! Compiling calls of our commands to the bytecode that [`super::shortcut`] describes.
//!
//! A command has its compiler only while a method is being compiled. Otherwise its imports would
//! inherit it, and Tcl throws all bytecode away when such a command is deleted.

use super::binding::Binding;
use super::engine::{Emitter, require_local, string_entry};
use super::interp::swallow_panic;
use super::proc_owner::is_installed;
use super::shortcut::{ANSWER_LOCAL, ARRAY_LOCAL, Site, literal_of};
use super::sys::{self, Tcl_Interp, public};
use super::{Command, Handler, Interp, Namespace, Obj, ProcOwner, Shortcut};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::ffi::{CStr, c_int};
use std::ptr;
use std::sync::OnceLock;

/// How a call is compiled.
pub struct Plan {
    pub shortcut: Shortcut,
    /// Whether its result is always empty.
    pub is_statement: bool,
}

impl Plan {
    pub fn expression(shortcut: Shortcut) -> Plan {
        Plan { shortcut, is_statement: false }
    }
}

/// Compiles calls in the bodies of procs that `Owner` owns.
pub trait Compiler: Handler {
    type Owner: ProcOwner;

    /// For a call whose words are all literal. `local` gives the place of a local variable, adding
    /// it if needed.
    fn compile(
        &self,
        owner: &Self::Owner,
        words: &[Obj],
        local: &mut dyn FnMut(&[u8]) -> u32,
    ) -> Option<Plan>;
}

/// The words of a parsed command, if all are plain text.
///
/// # Safety
/// `parse` holds a parsed command.
unsafe fn literal_words(parse: *mut sys::Tcl_Parse) -> Option<Vec<Obj>> {
    // SAFETY: a simple word is followed by exactly one text token.
    unsafe {
        let word = |index: usize| {
            let token = (*parse).tokenPtr.add(2 * index);
            ((*token).type_ == sys::TCL_TOKEN_SIMPLE_WORD).then(|| {
                let text = &*token.add(1);
                Obj::new(std::slice::from_raw_parts(text.start.cast::<u8>(), text.size as usize))
            })
        };
        (0..(*parse).numWords as usize).map(word).collect()
    }
}

/// Tcl's compiler of a plain invocation. It is not exported, but the same for all interpreters.
static INVOCATION: OnceLock<sys::CompileProc> = OnceLock::new();

/// Gives `work` a command whose full name is `name`, even if that is relative. [`INVOCATION`]
/// invokes a command by its full name, and must leave the lookup to the time of the call.
pub(super) fn with_stand_in<T>(
    interp: Interp,
    name: &[u8],
    work: impl FnOnce(*mut sys::Command) -> T,
) -> T {
    let entry = string_entry(name);
    // SAFETY: of the entry's table, Tcl reads only that it has string keys.
    unsafe {
        (*entry).tablePtr = &raw mut (*(*interp.inner()).globalNsPtr).cmdTable;
        let outcome = work(&mut sys::Command { hPtr: entry, ..std::mem::zeroed() });
        public!(tcl_Free(entry.cast()));
        outcome
    }
}

/// Whether the fields that [`Emitter`] writes lie where we think. Only a compiler sees them.
///
/// # Safety
/// The arguments are those of a compiler.
unsafe fn is_as_expected(
    env: *mut sys::CompileEnv,
    interp: Interp,
    parse: *mut sys::Tcl_Parse,
) -> bool {
    // SAFETY: the caller's promise.
    let (env, parse) = unsafe { (&*env, &*parse) };
    env.iPtr == interp.inner()
        && parse.interp == interp.raw()
        && (env.codeStart..=env.codeEnd).contains(&env.codeNext)
        && (env.mallocedCodeArray != 0) != ptr::eq(env.codeStart, env.staticCodeSpace.as_ptr())
        && (0..=env.maxStackDepth.max(0) + 1).contains(&env.currStackDepth)
        && (0..=2).contains(&env.atCmdStart)
}

unsafe extern "C" fn compile<C: Compiler>(
    interp: *mut Tcl_Interp,
    parse: *mut sys::Tcl_Parse,
    raw: *mut sys::Command,
    env: *mut sys::CompileEnv,
) -> c_int {
    // SAFETY: Tcl passes live arguments, and undoes our output if we fail.
    let attempt = || unsafe {
        let tcl = Interp::from_raw(interp);
        let (procedure, invocation) = ((*env).procPtr, (*INVOCATION.get()?)?);
        if !is_as_expected(env, tcl, parse) || !is_installed::<C::Owner>(procedure) {
            return None;
        }
        let (original, words) = (Command::retain(raw).origin(), literal_words(parse)?);
        let (compiler, name) = (original.handler::<C>()?, words.first()?);
        let owner = Command::retain((*procedure).cmdPtr).proc_owner::<C::Owner>()?;
        let Plan { shortcut, is_statement } =
            compiler.compile(&owner, &words, &mut |name| require_local(procedure, name, 0))?;
        let binding = Binding::new(tcl, name.clone(), original.clone())?;
        let (code, hidden) =
            (Emitter(env), |name| require_local(procedure, name, sys::VAR_TEMPORARY));
        // Within a loop, the first instruction may run again.
        let opens_body = code.offset() == 0 && (*env).exceptDepth == 0;
        let answer = (opens_body || !is_statement).then(|| hidden(ANSWER_LOCAL));
        let site = literal_of(Site { answer, opens_body, binding, shortcut });
        if let Some(answer) = answer.filter(|_| opens_body) {
            code.keep(&site);
            code.emit(sys::INST_EXIST_SCALAR, answer, 1);
        } else {
            code.push(&site);
            code.emit(sys::INST_EXIST_ARRAY, hidden(ARRAY_LOCAL), 0);
        }
        let to_fast = code.emit(sys::INST_JUMP_TRUE4, 0, -1);
        let outcome =
            with_stand_in(tcl, words[0].bytes(), |named| invocation(interp, parse, named, env));
        let to_done = code.emit(sys::INST_JUMP4, 0, -1);
        code.land(to_fast);
        // A reference left behind would make Tcl copy the value before its next change.
        if let Some(answer) = answer.filter(|_| !is_statement) {
            code.load(answer);
            code.unset(answer);
        } else {
            code.push(&tcl.empty());
        }
        code.land(to_done);
        Some(outcome)
    };
    swallow_panic(attempt).flatten().unwrap_or(sys::TCL_ERROR)
}

/// A command that was given to [`Command::compile_with`].
struct Compilable {
    command: Command,
    tail: Obj,
    compile: sys::CompileProc,
    call_directly: unsafe fn(&Command),
}

type Compilables = RefCell<Vec<Compilable>>;

const COMPILABLES_KEY: &CStr = c"XOTcl compilers";

impl Command {
    /// Has the command's handler compile its calls in methods, also those of an import that has
    /// the same name.
    pub fn compile_with<C: Compiler>(&self) {
        let Some(namespace) = self.namespace().filter(|_| Interp::allows_shortcuts()) else {
            return;
        };
        // SAFETY: the interpreter of a live namespace is live, and so is its associated data.
        unsafe {
            let interp = Interp::from_raw((*namespace.raw()).interp);
            INVOCATION.get_or_init(|| {
                // Tcl has no more than that to do for this subcommand.
                let plain = interp.find_command(&Obj::new("::tcl::namespace::import"))?;
                (*plain.raw()).compileProc.filter(|_| (*plain.raw()).objClientData.is_null())
            });
            let all = interp.require_associated::<Compilables>(COMPILABLES_KEY);
            (*all).borrow_mut().push(Compilable {
                command: self.clone(),
                tail: self.tail(),
                compile: Some(compile::<C>),
                call_directly: Command::call_directly::<C>,
            });
        }
    }
}

/// Runs `work` while our commands, and their imports that `namespace` sees, have their compilers.
pub(super) fn with_compilers<T>(
    interp: Interp,
    namespace: &Namespace,
    work: impl FnOnce() -> T,
) -> T {
    let mut armed = SmallVec::<[Command; 6]>::new();
    // SAFETY: associated data is live, and we hold each command whose field we set.
    unsafe {
        let all = interp.associated::<Compilables>(COMPILABLES_KEY).map(|all| (*all).borrow());
        for Compilable { command, tail, compile, call_directly } in
            all.iter().flat_map(|all| all.iter())
        {
            let seen = interp.find_command_from(tail, namespace);
            let import = seen.filter(|seen| seen != command && seen.stands_for(command));
            import.iter().for_each(|import| call_directly(import));
            for one in import.into_iter().chain([command.clone()]) {
                if (*one.raw()).compileProc.is_none() {
                    (*one.raw()).compileProc = *compile;
                    armed.push(one);
                }
            }
        }
        drop(all);
        let outcome = work();
        armed.iter().for_each(|command| (*command.raw()).compileProc = None);
        outcome
    }
}

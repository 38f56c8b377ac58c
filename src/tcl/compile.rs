//! Compiling calls of our commands to the bytecode that [`super::shortcut`] describes.

use super::command::{ObjProc, call};
use super::interp::swallow_panic;
use super::procedure::{ANSWER_LOCAL, PORTAL_LOCAL, RECEIVER_LOCAL, is_installed, require_local};
use super::shortcut::{Site, literal_of};
use super::sys::{self, ClientData, Instruction, Size, Tcl_Interp, Tcl_Obj, WordCount, private};
use super::{Command, Extension, FrameData, Handler, Interp, Obj, ProcOwner};
use std::ffi::c_int;
use std::ptr;

/// How a call is compiled.
pub enum Plan<S> {
    /// It reads the hidden local that holds the receiver's name.
    Receiver,
    Expression(S),
    /// Its result is empty.
    Statement(S),
}

/// Compiles calls whose words are all literal, in the bodies of procs that `Owner` owns.
pub trait Compiler: Handler {
    type Owner: ProcOwner;

    /// `local` gives the place of a local variable, adding it if needed.
    fn compile(
        &self,
        arguments: &[Obj],
        local: &mut dyn FnMut(&[u8]) -> u32,
    ) -> Option<Plan<<Extension as FrameData>::Shortcut>>;
}

struct Emitter(*mut sys::CompileEnv);

impl Emitter {
    fn offset(&self) -> isize {
        // SAFETY: both point into the code array.
        unsafe { (*self.0).codeNext.offset_from((*self.0).codeStart) }
    }

    /// Emits an instruction with its operands, and returns its offset.
    fn emit_with(&self, instruction: Instruction, operands: &[u8], stack_effect: Size) -> isize {
        let (env, start) = (self.0, self.offset());
        // SAFETY: this is `TclEmitInstInt4`; the array at least doubles when it grows.
        unsafe {
            if (*env).codeEnd.offset_from((*env).codeNext) <= operands.len() as isize {
                private!(tclExpandCodeArray(env.cast()));
            }
            *(*env).codeNext = instruction as u8;
            (*env).codeNext.add(1).copy_from_nonoverlapping(operands.as_ptr(), operands.len());
            (*env).codeNext = (*env).codeNext.add(1 + operands.len());
            if (*env).atCmdStart < 2 {
                (*env).atCmdStart = 0;
            }
            (*env).currStackDepth += stack_effect;
            (*env).maxStackDepth = (*env).maxStackDepth.max((*env).currStackDepth);
        }
        start
    }

    fn emit(&self, instruction: Instruction, operand: u32, stack_effect: Size) -> isize {
        self.emit_with(instruction, &operand.to_be_bytes(), stack_effect)
    }

    /// Emits the form with a one-byte operand if the index fits, as Tcl runs that one faster.
    fn emit_indexed(&self, [short, long]: [Instruction; 2], index: u32, stack_effect: Size) {
        match u8::try_from(index) {
            Ok(byte) => self.emit_with(short, &[byte], stack_effect),
            Err(_) => self.emit(long, index, stack_effect),
        };
    }

    fn load(&self, local: u32) {
        self.emit_indexed([sys::INST_LOAD_SCALAR1, sys::INST_LOAD_SCALAR4], local, 1);
    }

    fn unset(&self, local: u32) {
        const NO_COMPLAINT: u8 = 0;
        let [a, b, c, d] = local.to_be_bytes();
        self.emit_with(sys::INST_UNSET_SCALAR, &[NO_COMPLAINT, a, b, c, d], 0);
    }

    /// Adds a literal, and returns its index.
    fn keep(&self, literal: &Obj) -> u32 {
        // SAFETY: Tcl takes its own reference.
        unsafe { private!(tclAddLiteralObj(self.0, literal.raw(), ptr::null_mut())) as u32 }
    }

    fn push(&self, literal: &Obj) {
        self.emit_indexed([sys::INST_PUSH1, sys::INST_PUSH4], self.keep(literal), 1);
    }

    /// Makes the jump at `jump` lead here.
    fn land(&self, jump: isize) {
        let distance = (self.offset() - jump) as u32;
        // SAFETY: `emit` returned that offset for an instruction of five bytes.
        unsafe {
            (*self.0).codeStart.offset(jump + 1).cast::<[u8; 4]>().write(distance.to_be_bytes())
        }
    }
}

/// The arguments of a parsed command, if all are plain text.
///
/// # Safety
/// `parse` holds a parsed command.
unsafe fn literal_arguments(parse: *mut sys::Tcl_Parse) -> Option<Vec<Obj>> {
    // SAFETY: a simple word is followed by exactly one text token.
    unsafe {
        let word = |index: usize| {
            let token = (*parse).tokenPtr.add(2 * index);
            ((*token).type_ == sys::TCL_TOKEN_SIMPLE_WORD).then(|| {
                let text = &*token.add(1);
                Obj::new(std::slice::from_raw_parts(text.start.cast::<u8>(), text.size as usize))
            })
        };
        let mut words = (0..(*parse).numWords as usize).map(word).collect::<Option<Vec<Obj>>>()?;
        Some(words.split_off(1))
    }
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
        let command = Command::retain(raw);
        let origin = command.clone().origin();
        let compiler = origin.handler::<C>()?;
        if origin != command && is_direct_import::<C>(raw) {
            (*raw).nreProc = Some(call_imported::<C>);
        }
        let procedure = (*env).procPtr;
        if !is_installed::<C::Owner>(procedure) || origin.is_traced(tcl) {
            return None;
        }
        // Tcl compiles this subcommand to a plain invocation of whichever command it is given.
        let plain = tcl.find_command(&Obj::new("::tcl::namespace::import"))?;
        let invocation =
            (*plain.raw()).compileProc.filter(|_| (*plain.raw()).objClientData.is_null())?;
        let plan = compiler
            .compile(&literal_arguments(parse)?, &mut |name| require_local(procedure, name, 0))?;
        let (code, hidden) =
            (Emitter(env), |name| require_local(procedure, name, sys::VAR_TEMPORARY));
        let (shortcut, is_statement) = match plan {
            Plan::Receiver => {
                code.load(hidden(RECEIVER_LOCAL));
                return Some(sys::TCL_OK);
            }
            Plan::Expression(shortcut) => (shortcut, false),
            Plan::Statement(shortcut) => (shortcut, true),
        };
        // Within a loop, the first instruction may run again.
        let opens_body = code.offset() == 0 && (*env).exceptDepth == 0;
        let answer = (opens_body || !is_statement).then(|| hidden(ANSWER_LOCAL));
        let site = literal_of(Site { answer, is_statement, opens_body, shortcut });
        if let Some(answer) = answer.filter(|_| opens_body) {
            code.keep(&site);
            code.emit(sys::INST_EXIST_SCALAR, answer, 1);
        } else {
            code.push(&site);
            code.emit(sys::INST_EXIST_ARRAY, hidden(PORTAL_LOCAL), 0);
        }
        let to_fast = code.emit(sys::INST_JUMP_TRUE4, 0, -1);
        let outcome = invocation(interp, parse, raw, env);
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

/// # Safety
/// `import` is a live imported command.
unsafe fn is_direct_import<C: Compiler>(import: *mut sys::Command) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        let real = (*(*import).objClientData.cast::<sys::ImportedCmdData>()).realCmdPtr;
        Command::retain(real).handler::<C>().is_some()
    }
}

/// Stands in for Tcl's function of an imported command, which would take a second trip through
/// the evaluator.
unsafe extern "C" fn call_imported<C: Compiler>(
    data: ClientData,
    interp: *mut Tcl_Interp,
    count: WordCount,
    words: *const *mut Tcl_Obj,
) -> c_int {
    // SAFETY: `data` belongs to a live import, whose original is live too.
    unsafe {
        let real = (*data.cast::<sys::ImportedCmdData>()).realCmdPtr;
        let ours = (*real).nreProc.is_some_and(|f| ptr::fn_addr_eq(f, call::<C> as ObjProc));
        if ours && (*real).flags & sys::CMD_HAS_EXEC_TRACES == 0 {
            return call::<C>((*real).objClientData, interp, count, words);
        }
        private!(tclNREvalObjv(interp, count as _, words, sys::TCL_EVAL_NOERR, real))
    }
}

impl Command {
    /// Has the command's handler compile its calls. Later imports inherit this.
    pub fn compile_with<C: Compiler>(&self) {
        // SAFETY: a plain field; the function checks the handler's type.
        unsafe { (*self.raw()).compileProc = Some(compile::<C>) }
    }
}

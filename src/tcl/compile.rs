//! Shortcuts in bytecode.
//!
//! Tcl has no instruction that calls an extension, but its array instructions look elements up
//! through a function pointer in the array's hash table. The [`Portal`] is an array whose lookup
//! function is ours, and whose keys are the call sites. A compiled site reads:
//!
//! ```text
//!     push site; existArray portal; jumpTrue fast
//!     the ordinary invocation; jump done
//! fast: loadScalar answer; unsetScalar answer
//! done:
//! ```
//!
//! A site that applies leaves its result in the hidden local `answer`. The site decides afresh
//! each time it runs, so nothing needs to be invalidated.

use super::command::{ObjProc, call};
use super::interp::swallow_panic;
use super::procedure::{ANSWER_LOCAL, PORTAL_LOCAL, RECEIVER_LOCAL, is_installed, require_local};
use super::sys::{
    self, ClientData, Size, Tcl_HashEntry, Tcl_HashTable, Tcl_Interp, Tcl_Obj, private,
};
use super::{Command, Frame, Handler, Interp, Obj, ProcOwner};
use std::cell::UnsafeCell;
use std::ffi::{c_char, c_int};
use std::mem::offset_of;
use std::ptr;

/// What a call site does instead of invoking its command. It must run no script.
pub trait Shortcut: 'static {
    /// The result of an expression, if the command can be left out.
    fn evaluate(&self, frame: Frame) -> Option<Obj>;

    /// Does the work of a statement, and tells whether the command can be left out.
    fn execute(&self, frame: Frame) -> bool;
}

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
    type Shortcut: Shortcut;

    /// `local` gives the place of a local variable, adding it if needed.
    fn compile(
        &self,
        arguments: &[Obj],
        local: &mut dyn FnMut(&[u8]) -> u32,
    ) -> Option<Plan<Self::Shortcut>>;
}

#[repr(C)]
struct Parts {
    table: sys::TclVarHashTable,
    array: sys::Var,
    /// The element that every successful lookup returns. It borrows the empty value.
    element: sys::VarInHash,
    interp: Interp,
}

pub struct Portal(Box<UnsafeCell<Parts>>);

impl Portal {
    pub fn new<C: Compiler>(interp: Interp) -> Portal {
        // SAFETY: all-zero is valid for these C structures; the box keeps the inner link valid.
        unsafe {
            let (table, array, element) = std::mem::zeroed();
            let portal = Portal(Box::new(UnsafeCell::new(Parts { table, array, element, interp })));
            let parts = portal.0.get();
            (*parts).table.table.createProc = Some(look_up::<C::Shortcut>);
            (*parts).element.var.value.objPtr = (*interp.inner()).emptyObjPtr;
            (*parts).array.flags = sys::VAR_ARRAY;
            (*parts).array.value.tablePtr = &raw mut (*parts).table;
            portal
        }
    }

    /// # Safety
    /// `local` is the unset hidden local of a frame that ends before the portal does.
    #[inline]
    pub(super) unsafe fn link(&self, local: *mut sys::Var) {
        // SAFETY: the caller's promise. A link to a variable outside a table is not counted.
        unsafe {
            (*local).flags = sys::VAR_LINK;
            (*local).value.linkPtr = &raw mut (*self.0.get()).array;
        }
    }
}

struct SiteType(sys::Tcl_ObjType);

// SAFETY: the descriptor is constant, and its pointer is to a static string.
unsafe impl Sync for SiteType {}

/// A site holds a [`Site`] in `ptr1`.
static SITE: SiteType = SiteType(sys::Tcl_ObjType {
    name: c"xotclSite".as_ptr(),
    freeIntRepProc: Some(free_site),
    dupIntRepProc: Some(copy_as_string),
    updateStringProc: None,
    setFromAnyProc: None,
});

#[repr(C)]
struct Site<S> {
    free: unsafe fn(*mut ()),
    /// The place of the local for the result, unless it is a statement.
    answer: Option<u32>,
    shortcut: S,
}

unsafe extern "C" fn free_site(site: *mut Tcl_Obj) {
    // SAFETY: every `Site` begins with the function that frees it.
    unsafe {
        let data = (*site).internalRep.twoPtrValue.ptr1;
        (*data.cast::<unsafe fn(*mut ())>())(data.cast());
    }
}

unsafe extern "C" fn copy_as_string(_: *mut Tcl_Obj, _: *mut Tcl_Obj) {}

fn site<S: Shortcut>(shortcut: S, answer: Option<u32>) -> Obj {
    // SAFETY: the pointer comes from the box below.
    let free = |data: *mut ()| drop(unsafe { Box::from_raw(data.cast::<Site<S>>()) });
    let key = Obj::new("shortcut");
    // SAFETY: the value is fresh and has no other representation.
    unsafe {
        let data = Box::into_raw(Box::new(Site { free, answer, shortcut }));
        (*key.raw()).internalRep.twoPtrValue.ptr1 = data.cast();
        (*key.raw()).typePtr = &SITE.0;
    }
    key
}

unsafe extern "C" fn look_up<S: Shortcut>(
    table: *mut Tcl_HashTable,
    key: *const c_char,
    _: *mut c_int,
) -> *mut Tcl_HashEntry {
    // SAFETY: the table is the first field of `Parts`, and only compiled sites reach it. The
    // answer's local is among those of the running bytecode, and no script can name it.
    unsafe {
        let (parts, key) = (table.cast::<Parts>(), key.cast::<Tcl_Obj>());
        // The disassembler hands literals to scripts, which can convert them.
        if !ptr::eq((*key).typePtr, &SITE.0) {
            return ptr::null_mut();
        }
        let site = &*(*key).internalRep.twoPtrValue.ptr1.cast::<Site<S>>();
        let frame = (*parts).interp.frame();
        let attempt = || {
            let Some(answer) = site.answer else { return site.shortcut.execute(frame) };
            let Some(value) = site.shortcut.evaluate(frame) else { return false };
            let local = (*frame.raw()).compiledLocals.add(answer as usize);
            *(&raw mut (*local).value.objPtr).cast::<Option<Obj>>() = Some(value);
            true
        };
        match swallow_panic(attempt) {
            Some(true) => {
                (&raw mut (*parts).element).byte_add(offset_of!(sys::VarInHash, entry)).cast()
            }
            _ => ptr::null_mut(),
        }
    }
}

struct Emitter(*mut sys::CompileEnv);

impl Emitter {
    fn offset(&self) -> isize {
        // SAFETY: both point into the code array.
        unsafe { (*self.0).codeNext.offset_from((*self.0).codeStart) }
    }

    /// Emits an instruction with its operands, and returns its offset.
    fn emit_with(&self, instruction: c_int, operands: &[u8], stack_effect: c_int) -> isize {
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

    fn emit(&self, instruction: c_int, operand: u32, stack_effect: c_int) -> isize {
        self.emit_with(instruction, &operand.to_be_bytes(), stack_effect)
    }

    /// Emits the form with a one-byte operand if the index fits, as Tcl runs that one faster.
    fn emit_indexed(&self, [short, long]: [c_int; 2], index: u32, stack_effect: c_int) {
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

    fn push(&self, literal: &Obj) {
        // SAFETY: Tcl takes its own reference.
        let index = unsafe { private!(tclAddLiteralObj(self.0, literal.raw(), ptr::null_mut())) };
        self.emit_indexed([sys::INST_PUSH1, sys::INST_PUSH4], index as u32, 1);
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
        let (shortcut, answer) = match plan {
            Plan::Receiver => {
                code.load(hidden(RECEIVER_LOCAL));
                return Some(sys::TCL_OK);
            }
            Plan::Expression(shortcut) => (shortcut, Some(hidden(ANSWER_LOCAL))),
            Plan::Statement(shortcut) => (shortcut, None),
        };
        code.push(&site(shortcut, answer));
        code.emit(sys::INST_EXIST_ARRAY, hidden(PORTAL_LOCAL), 0);
        let to_fast = code.emit(sys::INST_JUMP_TRUE4, 0, -1);
        let outcome = invocation(interp, parse, raw, env);
        let to_done = code.emit(sys::INST_JUMP4, 0, -1);
        code.land(to_fast);
        // A reference left behind would make Tcl copy the value before its next change.
        if let Some(answer) = answer {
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
    count: Size,
    words: *const *mut Tcl_Obj,
) -> c_int {
    // SAFETY: `data` belongs to a live import, whose original is live too.
    unsafe {
        let real = (*data.cast::<sys::ImportedCmdData>()).realCmdPtr;
        let ours = (*real).nreProc.is_some_and(|f| ptr::fn_addr_eq(f, call::<C> as ObjProc));
        if ours && (*real).flags & sys::CMD_HAS_EXEC_TRACES == 0 {
            return call::<C>((*real).objClientData, interp, count, words);
        }
        private!(tclNREvalObjv(interp, count, words, sys::TCL_EVAL_NOERR, real))
    }
}

impl Command {
    /// Has the command's handler compile its calls. Later imports inherit this.
    pub fn compile_with<C: Compiler>(&self) {
        // SAFETY: a plain field; the function checks the handler's type.
        unsafe { (*self.raw()).compileProc = Some(compile::<C>) }
    }
}

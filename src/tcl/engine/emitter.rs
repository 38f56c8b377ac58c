//! Writing instructions into bytecode that is being compiled.

use crate::tcl::Obj;
use crate::tcl::sys::{self, Instruction, Size, private};
use std::ptr;

pub(in crate::tcl) struct Emitter(pub *mut sys::CompileEnv);

impl Emitter {
    pub fn offset(&self) -> isize {
        // SAFETY: both point into the code array.
        unsafe { (*self.0).codeNext.offset_from((*self.0).codeStart) }
    }

    /// `TclEmitInstInt4`: emits an instruction with its operands, and returns its offset.
    pub fn emit_with(
        &self,
        instruction: Instruction,
        operands: &[u8],
        stack_effect: Size,
    ) -> isize {
        let (env, start) = (self.0, self.offset());
        // SAFETY: the array at least doubles when it grows.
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

    pub fn emit(&self, instruction: Instruction, operand: u32, stack_effect: Size) -> isize {
        self.emit_with(instruction, &operand.to_be_bytes(), stack_effect)
    }

    /// `Emit14Inst`: the form with a one-byte operand if the index fits, as Tcl runs that faster.
    pub fn emit_indexed(&self, [short, long]: [Instruction; 2], index: u32, stack_effect: Size) {
        match u8::try_from(index) {
            Ok(byte) => self.emit_with(short, &[byte], stack_effect),
            Err(_) => self.emit(long, index, stack_effect),
        };
    }

    pub fn load(&self, local: u32) {
        self.emit_indexed([sys::INST_LOAD_SCALAR1, sys::INST_LOAD_SCALAR4], local, 1);
    }

    pub fn unset(&self, local: u32) {
        const NO_COMPLAINT: u8 = 0;
        let [a, b, c, d] = local.to_be_bytes();
        self.emit_with(sys::INST_UNSET_SCALAR, &[NO_COMPLAINT, a, b, c, d], 0);
    }

    /// Adds a literal, and returns its index.
    pub fn keep(&self, literal: &Obj) -> u32 {
        // SAFETY: Tcl takes its own reference.
        unsafe { private!(tclAddLiteralObj(self.0, literal.raw(), ptr::null_mut())) as u32 }
    }

    pub fn push(&self, literal: &Obj) {
        self.emit_indexed([sys::INST_PUSH1, sys::INST_PUSH4], self.keep(literal), 1);
    }

    /// `TclStoreInt4AtPtr`: makes the jump at `jump` lead here.
    pub fn land(&self, jump: isize) {
        let distance = (self.offset() - jump) as u32;
        // SAFETY: `emit` returned that offset for an instruction of five bytes.
        unsafe {
            (*self.0).codeStart.offset(jump + 1).cast::<[u8; 4]>().write(distance.to_be_bytes())
        }
    }
}

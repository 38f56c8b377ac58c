//! Methods that are written in C.

use super::arguments::{CInterp, CText};
use super::handle::{CHandle, Handle};
use crate::dispatch::{self, Record, Shareable, stack};
use crate::lang::xotcl::{Primitive, methods::require_simple_name};
use crate::model::{Object, Side};
use crate::tcl::sys::{self, ClientData, Tcl_CmdDeleteProc, Tcl_Obj, WordCount};
use crate::tcl::{Code, Handler, Interp, Obj, ObjProc, Res, text};
use std::ffi::c_int;
use std::ptr;
use std::rc::Rc;

/// `XOTCL_NONLEAF_METHOD`. Every call has a record here, so it means no more than null does.
const NONLEAF: usize = 1;

struct CMethod {
    function: Option<ObjProc>,
    data: ClientData,
    delete: Tcl_CmdDeleteProc,
}

impl CMethod {
    fn run(&self, interp: Interp, words: &[Obj]) -> Res {
        let function = self.function.expect("`add` has refused null");
        let handle = (self.data.addr() <= NONLEAF).then(|| receiver(interp, words)).transpose()?;
        let data = handle.as_ref().map_or(self.data, |handle| handle.pointer().cast());
        // SAFETY: the add-on gave this function for this data; handle and words outlast the call.
        Code::check(unsafe {
            function(data, interp.raw(), sys::size(words.len()), words.as_ptr().cast())
        })
    }
}

/// The object of the message in `words`. The dispatcher has just pushed a frame with those very
/// words; a script that calls the method's command by name has not.
fn receiver(interp: Interp, words: &[Obj]) -> Res<Rc<Handle>> {
    let handle = interp.with_stack(|stack| {
        let record = stack.top.record::<Record>().filter(|_| ptr::eq(stack.top.words(), words));
        record.map(|record| Handle::of(&record.object))
    });
    handle.ok_or_else(|| {
        interp.fail("RECEIVER", text!["'", words[0], "' is a method: call it on an object"])
    })
}

/// The data is released only when no call and no copy uses it any more.
impl Drop for CMethod {
    fn drop(&mut self) {
        // SAFETY: the add-on gave this function for this data.
        self.delete.inspect(|delete| unsafe { delete(self.data) });
    }
}

fn add(holder: &Rc<Object>, side: Side, name: &Obj, method: CMethod) -> Res {
    let interp = holder.world.interp;
    require_simple_name(holder, name)?;
    if method.function.is_none() {
        let message = text!["can't create method \"", name, "\": its function is NULL"];
        return Err(interp.fail("ARGUMENT", message));
    }
    holder.undefine(side, name)?;
    let command = Shareable(Box::new(move |interp, words| method.run(interp, words)));
    holder.require_table(side)?.create_command(interp, name.bytes(), Rc::new(command)).map(drop)
}

/// The functions that exist for an object, and for the instances of a class.
macro_rules! for_side {
    ($side:expr, $find:ident, $add:ident, $remove:ident) => {
        #[unsafe(no_mangle)]
        extern "C" fn $add(
            tcl: CInterp,
            holder: CHandle,
            name: CText,
            function: Option<ObjProc>,
            data: ClientData,
            delete: Tcl_CmdDeleteProc,
        ) {
            let method = CMethod { function, data, delete };
            tcl.enter_quietly(|tcl| add(&holder.$find(tcl)?, $side, &name.value(), method));
        }

        #[unsafe(no_mangle)]
        extern "C" fn $remove(tcl: CInterp, holder: CHandle, name: CText) {
            tcl.enter_quietly(|tcl| holder.$find(tcl)?.undefine($side, &name.value()).map(drop));
        }
    };
}

for_side!(Side::Own, object, XOTclAddPMethod, XOTclRemovePMethod);
for_side!(Side::Instances, class, XOTclAddIMethod, XOTclRemoveIMethod);

/// Whether the call that `next` would continue is that of a command, and so has no script.
fn is_in_command(interp: Interp) -> bool {
    stack::with_current(interp, Record::is_scope) == Some(true)
}

/// The command `next`. The first word stands for its name. A method in C passes on just the words
/// that it gives, where a script's bare `next` repeats its arguments.
#[unsafe(no_mangle)]
unsafe extern "C" fn XOTclNextObjCmd(
    _: ClientData,
    tcl: CInterp,
    count: WordCount,
    words: *const *mut Tcl_Obj,
) -> c_int {
    tcl.enter(|interp| {
        // SAFETY: the contract.
        let arguments = unsafe { Obj::slice(words, count.max(0)) }.get(1..).unwrap_or_default();
        let mut command = dispatch::words(&interp.empty(), arguments);
        if arguments.is_empty() && is_in_command(interp) {
            command.push(Obj::new("--noArgs"));
        }
        interp.reset_result();
        interp.run(|nr| {
            nr.boundary()?;
            Primitive::call(Rc::new(Primitive::Next), nr, &command)
        })
    })
}

//! Checks that the Tcl that loads us has the private layouts that we were built with.
//!
//! Each has Tcl's own functions make a structure with known contents, and looks for them where we
//! would. A pointer is followed only after the fields around it have been found in place.

use super::compile::with_stand_in;
use super::engine::{QuickCall, key_of};
use super::other_interps::LimitHandler;
use super::sys::{self, ClientData, Tcl_Interp, Tcl_Obj, VarTrace, WordCount, private, public};
use super::var::var_of;
use super::{Interp, Obj};
use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int};
use std::ptr;

type Check = unsafe fn(Interp) -> bool;

/// Each relies on those before it.
const CHECKS: [(&str, Check); 14] = [
    ("interpreters", interpreter),
    ("hash tables", hash_table),
    ("callbacks", callback),
    ("the evaluation stack", stack),
    ("namespaces", namespace),
    ("call frames", frame),
    ("commands", command),
    ("variables and their traces", traced_variable),
    ("procedures", procedure),
    // SAFETY: a check is called on the promise of `find_difference`.
    ("the frames of commands", |interp| unsafe { here_or_anew(interp, command_frame) }),
    // SAFETY: likewise.
    ("coroutines", |interp| unsafe { here_or_anew(interp, coroutine) }),
    ("instructions", instructions),
    ("limit handlers", limit_handler),
    ("child interpreters", |interp| interp.as_child().is_some()),
];

/// The first kind of structure that differs. The checks leave nothing behind.
///
/// # Safety
/// The Tcl is of a version that we support.
pub(super) unsafe fn find_difference(interp: Interp) -> Option<&'static str> {
    // SAFETY: the caller's promise.
    CHECKS.into_iter().find(|(_, check)| !unsafe { check(interp) }).map(|(kind, _)| kind)
}

const PROBE: &CStr = c"::xotcl layout probe";

fn mark(number: usize) -> ClientData {
    ptr::without_provenance_mut(0x5eed00 + number)
}

unsafe extern "C" fn ignore(_: ClientData) {}

unsafe fn interpreter(interp: Interp) -> bool {
    let inner = interp.inner();
    // SAFETY: the structure of any supported Tcl is large enough for these reads.
    unsafe {
        let is_text = |value: *mut Tcl_Obj, text| !value.is_null() && Obj::retain(value).is(text);
        (*inner).objResultPtr == public!(tcl_GetObjResult(interp.raw()))
            && (*inner).globalNsPtr == public!(tcl_GetGlobalNamespace(interp.raw())).cast()
            && (*inner).maxNestingDepth == public!(tcl_SetRecursionLimit(interp.raw(), 0))
            && ends_in_place(interp)
            && (*(*inner).execEnvPtr).interp == interp.raw()
            && *(*inner).handle == inner.cast()
            && is_text((*inner).emptyObjPtr, "")
            && is_text((*inner).callLiteral, "CALL")
            && is_text((*(*inner).execEnvPtr).constants[1], "1")
            && (*(*inner).linePBodyPtr).keyType == sys::TCL_ONE_WORD_KEYS
    }
}

/// Whether the last field of an interpreter is in place, which any new one would have moved.
unsafe fn ends_in_place(interp: Interp) -> bool {
    let options = Obj::new("-code error -level 0 -errorstack {}");
    // SAFETY: as for `interpreter`. Our caller restores the error state.
    unsafe {
        let last = &raw const (*interp.inner()).resetErrorStack;
        let clean = public!(tcl_SaveInterpState(interp.raw(), sys::TCL_OK));
        public!(tcl_SetReturnOptions(interp.raw(), options.raw()));
        let in_error = *last;
        public!(tcl_RestoreInterpState(interp.raw(), clean));
        interp.reset_result();
        (in_error, *last) == (0, 1)
    }
}

unsafe fn hash_table(_: Interp) -> bool {
    // Long enough to overflow any hash, with bytes whose sign matters.
    let key = c"a key that is l\xc3\xb6nger than a word, and then some";
    // SAFETY: the table has room to spare, and stays in place until it is deleted.
    unsafe {
        let mut room = std::mem::zeroed::<[sys::Tcl_HashTable; 2]>();
        let (table, hash) = (room.as_mut_ptr(), sys::hash(key.to_bytes()));
        public!(tcl_InitHashTable(table, sys::TCL_STRING_KEYS));
        let is_new = (*table).buckets == (&raw mut (*table).staticBuckets).cast();
        let same = (*table).createProc.filter(|_| is_new).is_some_and(|create| {
            let entry = create(table, key.as_ptr(), &mut 0);
            (*entry).tablePtr == table
                && (*entry).hash == sys::stored_hash(hash)
                && (*table).numEntries == 1
                && *sys::bucket(table, hash) == entry
                && key_of(entry) == key
        });
        public!(tcl_DeleteHashTable(table));
        same
    }
}

/// Also the cache of values, from which Tcl takes callbacks and to which it returns them.
unsafe fn callback(interp: Interp) -> bool {
    unsafe extern "C" fn pass(_: *mut ClientData, _: *mut Tcl_Interp, code: c_int) -> c_int {
        code
    }

    // SAFETY: the callback does nothing, and is run before we return.
    unsafe {
        // Leaves the cache with something in it.
        drop(Obj::new(""));
        let (below, cache) = (interp.top_callback(), (*interp.inner()).allocCache);
        let state = || cache.as_ref().map(|cache| (cache.firstObjPtr, cache.numObjects));
        let (before, [a, b, c, d]) = (state(), [0, 1, 2, 3].map(mark));
        let next = before.filter(|(head, _)| !head.is_null());
        let next = next.map(|(head, _)| (*head).internalRep.twoPtrValue.ptr1);
        public!(tcl_NRAddCallback(interp.raw(), Some(pass), a, b, c, d));
        let node = interp.top_callback();
        if node == below {
            return false;
        }
        let same = (*node).data == [a, b, c, d] && (*node).nextPtr == below;
        let cached = before.zip(state()).is_none_or(|((head, count), (new_head, new_count))| {
            head == node.cast() && next == Some(new_head.cast()) && new_count + 1 == count
        });
        private!(tclNRRunCallbacks(interp.raw(), sys::TCL_OK, below));
        same && cached && size_of::<sys::NRE_callback>() <= size_of::<Tcl_Obj>()
    }
}

unsafe fn stack(interp: Interp) -> bool {
    // SAFETY: the blocks are freed in reverse order.
    unsafe {
        let segment = || (*(*interp.inner()).execEnvPtr).execStackPtr;
        // Blocks of an odd and an even size, for both distances from the marker.
        let checked = [3, 2, 3].map(|words| {
            let (before, marker_before) = (segment(), (*segment()).markerPtr);
            let bytes = sys::size(words * size_of::<usize>());
            let block = private!(tclStackAlloc(interp.raw(), bytes)).cast::<*mut Tcl_Obj>();
            let (marker, is_new) = ((*segment()).markerPtr, segment() != before);
            let same = super::engine::block_after(marker) == block
                && (*segment()).tosPtr == block.add(words - 1)
                && (*segment()).tosPtr <= (*segment()).endPtr
                && *marker == if is_new { ptr::null_mut() } else { marker_before.cast() };
            (block, same)
        });
        checked
            .iter()
            .rev()
            .for_each(|(block, _)| private!(tclStackFree(interp.raw(), block.cast())));
        checked.iter().all(|&(_, same)| same)
    }
}

/// Runs `check` on a new namespace, and deletes that.
unsafe fn with_namespace(interp: Interp, check: impl FnOnce(*mut sys::Namespace) -> bool) -> bool {
    // SAFETY: the namespace is ours alone.
    unsafe {
        let raw = public!(tcl_CreateNamespace(interp.raw(), PROBE.as_ptr(), mark(0), Some(ignore)));
        let same = !raw.is_null() && check(raw.cast());
        if !raw.is_null() {
            public!(tcl_DeleteNamespace(raw));
        }
        same
    }
}

unsafe fn namespace(interp: Interp) -> bool {
    // SAFETY: we count a reference only where the fields around the count are in place.
    unsafe {
        let mut held = None;
        with_namespace(interp, |raw| {
            public!(tcl_Export(interp.raw(), raw.cast(), c"*".as_ptr(), 0));
            let same = (*raw).clientData == mark(0)
                && (*raw).parentPtr == (*interp.inner()).globalNsPtr
                && (*raw).interp == interp.raw()
                && ((*raw).flags, (*raw).activationCount, (*raw).refCount) == (0, 0, 0)
                && (*raw).cmdTable.buckets == (&raw mut (*raw).cmdTable.staticBuckets).cast()
                && (*raw).varTable.nsPtr == raw
                && (*raw).numExportPatterns == 1
                && (*raw).commandPathSourceList.is_null()
                && (*raw).earlyDeleteProc.is_none();
            held = same.then(|| super::Namespace::retain(raw));
            same
        });
        let ended = sys::NS_DYING | sys::NS_KILLED | sys::NS_DEAD;
        held.is_some_and(|held| (*held.raw()).flags == ended && (*held.raw()).refCount == 1)
    }
}

unsafe fn frame(interp: Interp) -> bool {
    // SAFETY: Tcl pushes and pops the frame.
    unsafe {
        with_namespace(interp, |namespace| {
            let (inner, mut raw) = (interp.inner(), ptr::null_mut());
            let (below, caller) = ((*inner).framePtr, (*inner).varFramePtr);
            let kind = sys::FRAME_IS_PROC;
            private!(tclPushStackFrame(interp.raw(), &mut raw, namespace.cast(), kind));
            let frame = raw.cast::<sys::CallFrame>();
            let top = (*(*(*inner).execEnvPtr).execStackPtr).tosPtr;
            let same = ((*inner).framePtr, (*inner).varFramePtr) == (frame, frame)
                && top.add(1) == frame.add(1).cast()
                && ((*frame).nsPtr, (*frame).isProcCallFrame) == (namespace, kind)
                && ((*frame).callerPtr, (*frame).callerVarPtr) == (below, caller)
                && (*frame).level == (*caller).level + 1
                && (*namespace).activationCount == 1;
            private!(tclPopStackFrame(interp.raw()));
            same
        })
    }
}

/// A command that calls the closure in `data`.
unsafe extern "C" fn run(
    data: ClientData,
    _: *mut Tcl_Interp,
    _: WordCount,
    _: *const *mut Tcl_Obj,
) -> c_int {
    // SAFETY: the closure outlives the command.
    unsafe { (*data.cast::<&dyn Fn()>())() };
    sys::TCL_OK
}

/// Also its traces. The command is never called.
unsafe fn command(interp: Interp) -> bool {
    unsafe extern "C" fn notice(
        _: ClientData,
        _: *mut Tcl_Interp,
        _: *const c_char,
        _: *const c_char,
        _: c_int,
    ) {
    }

    let (tcl, name) = (interp.raw(), c"::xotcl layout probe::command".as_ptr());
    // SAFETY: all that is made here goes with the namespace.
    unsafe {
        with_namespace(interp, |namespace| {
            let token = public!(tcl_NRCreateCommand(tcl, name, None, Some(run), mark(0), None));
            let raw = token.cast::<sys::Command>();
            let is_new = ((*raw).nsPtr, (*raw).refCount, (*raw).flags) == (namespace, 1, 0)
                && ((*raw).objClientData, (*raw).deleteData) == (mark(0), mark(0))
                && ((*raw).objProc.is_none() && (*raw).nreProc.is_some());
            public!(tcl_TraceCommand(tcl, name, sys::TCL_TRACE_DELETE, Some(notice), mark(1)));
            let traced = |trace: &sys::CommandTrace| {
                (trace.clientData, trace.flags, trace.refCount)
                    == (mark(1), sys::TCL_TRACE_DELETE, 1)
            };
            let spelled = Obj::new("");
            with_stand_in(interp, b"a::b", |stand_in| {
                public!(tcl_GetCommandFullName(tcl, stand_in.cast(), spelled.raw()));
            });
            is_new
                && (*(*raw).hPtr).tablePtr == &raw mut (*namespace).cmdTable
                && (*raw).tracePtr.as_ref().is_some_and(traced)
                && (*raw).importRefPtr.is_null()
                && spelled.is("a::b")
        })
    }
}

/// The variable and the next trace, as Tcl has noted them for the running trace.
type Active = (*mut sys::Var, *mut VarTrace);

/// Copies what Tcl has noted to `data`, unless that is a mere mark.
unsafe extern "C" fn note_active(
    data: ClientData,
    interp: *mut Tcl_Interp,
    _: *const c_char,
    _: *const c_char,
    _: c_int,
) -> *mut c_char {
    // SAFETY: the place outlives the write that is traced; a trace is running.
    unsafe {
        if let Some(active) = (*Interp::from_raw(interp).inner()).activeVarTracePtr.as_ref()
            && data != mark(0)
        {
            data.cast::<Active>().write((active.varPtr, active.nextTracePtr));
        }
    }
    ptr::null_mut()
}

unsafe fn traced_variable(interp: Interp) -> bool {
    let (tcl, name, none) = (interp.raw(), c"::xotcl layout probe::v".as_ptr(), ptr::null());
    let (writes, value) = (sys::TCL_TRACE_WRITES, interp.empty());
    let mut active: Active = (ptr::null_mut(), ptr::null_mut());
    let data: ClientData = (&raw mut active).cast();
    // SAFETY: the variable and its traces go with the namespace.
    unsafe {
        with_namespace(interp, |namespace| {
            for data in [mark(0), data] {
                public!(tcl_TraceVar2(tcl, name, none, writes, Some(note_active), data));
            }
            public!(tcl_SetVar2Ex(tcl, name, none, value.raw(), 0));
            let table = &raw mut (*namespace).varTable.table;
            let Some(entry) = sys::entries(table).next() else { return false };
            let hashed = var_of(entry);
            let (var, traces) = (&raw mut (*hashed).var, &raw mut (*interp.inner()).varTraces);
            let (traced, older) = data.cast::<Active>().read();
            let is_ours = |trace: *mut VarTrace, data, next| {
                ((*trace).clientData, (*trace).flags, (*trace).nextPtr) == (data, writes, next)
            };
            traced == var
                && (*var).flags == sys::VAR_IN_HASHTABLE | sys::VAR_TRACED_WRITE
                && ((*var).value.objPtr, (*hashed).refCount) == (value.raw(), 1)
                && sys::look_up(traces, var.cast())
                    .is_some_and(|newest| is_ours(newest, data, older))
                && !older.is_null()
                && is_ours(older, mark(0), ptr::null_mut())
        })
    }
}

/// Also its bytecode, and the callbacks that start and end it.
unsafe fn procedure(interp: Interp) -> bool {
    unsafe extern "C" fn log(_: *mut Tcl_Interp, _: *mut Tcl_Obj) {}

    let (tcl, words) = (interp.raw(), [Obj::new("name"), Obj::new("value")]);
    let (formals, body, name) = (Obj::new("first {second 2}"), Obj::new(""), words[0].c_str());
    // SAFETY: the procedure is called as `Proc::push` does, once all that this needs is in place.
    unsafe {
        with_namespace(interp, |namespace| {
            let mut raw = ptr::null_mut();
            if private!(tclCreateProc(tcl, namespace, name, formals.raw(), body.raw(), &mut raw))
                != 0
            {
                return false;
            }
            let is_second = |local: &sys::CompiledLocal| {
                (local.nameLength, local.frameIndex, local.flags) == (6, 1, sys::VAR_ARGUMENT)
            };
            let created = ((*raw).iPtr, (*raw).bodyPtr) == (interp.inner(), body.raw())
                && ((*raw).refCount, (*raw).numArgs, (*raw).numCompiledLocals) == (1, 2, 2)
                && (*raw).lastLocalPtr.as_ref().is_some_and(is_second)
                && super::engine::name_of((*raw).lastLocalPtr) == b"second";
            let compile = || {
                (*raw).cmdPtr = ptr::null_mut();
                private!(tclProcCompileProc(tcl, raw, body.raw(), namespace, name, name));
                let code = (*body.raw()).internalRep.twoPtrValue.ptr1.cast::<sys::ByteCode>();
                ((*code).nsPtr, (*code).procPtr, (*code).refCount) == (namespace, raw, 1)
                    && (*code).compileEpoch == (*interp.inner()).compileEpoch
                    && (*code).nsEpoch == (*namespace).resolverEpoch
                    && (*code).numLitObjects == 1
                    && (*code).codeStart == code.add(1).cast()
                    && sys::Instruction::from(*(*code).codeStart) == sys::INST_PUSH1
            };
            let call = || {
                let below = interp.top_callback();
                let frame = interp.push_frame(namespace, sys::FRAME_IS_PROC);
                frame.set_words(&words);
                (*frame.raw()).procPtr = raw;
                let flags = (*interp.inner()).evalFlags;
                if private!(tclNRInterpProcCore(tcl, words[0].raw(), 1, Some(log))) != sys::TCL_OK {
                    return false;
                }
                let (leaving, frame) = ((*interp.top_callback()).nextPtr, frame.raw());
                let same = leaving != below
                    && ((*leaving).nextPtr, (*leaving).data[0]) == (below, words[0].raw().cast())
                    && ((*raw).refCount, (*frame).numCompiledLocals) == (2, 2)
                    && (*(*frame).compiledLocals).value.objPtr == words[1].raw()
                    && (*(*frame).localCachePtr).refCount == 2;
                if same {
                    let code = (*body.raw()).internalRep.twoPtrValue.ptr1;
                    QuickCall::study(interp, code.cast(), flags);
                }
                private!(tclNRRunCallbacks(tcl, sys::TCL_OK, below));
                same && (*raw).refCount == 1
            };
            let same = created && compile() && call();
            private!(tclProcDeleteProc(raw.cast()));
            same
        })
    }
}

const COMMAND: &str = "{::xotcl layout probe::command}";

/// What `look` says within [`COMMAND`], if `script` gets as far as that.
unsafe fn look_within(interp: Interp, script: &str, look: &dyn Fn() -> bool) -> Option<bool> {
    let (tcl, name, answer) = (interp.raw(), c"::xotcl layout probe::command", Cell::new(None));
    let note: &dyn Fn() = &|| answer.set(Some(look()));
    let (data, length) = ((&raw const note).cast_mut().cast(), sys::size(script.len()));
    // SAFETY: the command goes with the namespace.
    unsafe {
        with_namespace(interp, |_| {
            public!(tcl_CreateObjCommand(tcl, name.as_ptr(), Some(run), data, None));
            public!(tcl_EvalEx(tcl, script.as_ptr().cast(), length, 0)) == sys::TCL_OK
        });
    }
    answer.get()
}

/// A limit or a missing command can keep `check` from an answer. A new interpreter has neither, but
/// takes long to make.
unsafe fn here_or_anew(interp: Interp, check: unsafe fn(Interp) -> Option<bool>) -> bool {
    // SAFETY: the caller's promise holds for any interpreter of this Tcl.
    unsafe { check(interp).or_else(|| Interp::with_scratch(|other| check(other))) == Some(true) }
}

unsafe fn command_frame(interp: Interp) -> Option<bool> {
    let script = format!("\n{COMMAND} word");
    // SAFETY: a command that runs has a frame, whose lines are read once the rest is in place.
    unsafe {
        let outer = (*interp.inner()).cmdFramePtr;
        look_within(interp, &script, &|| {
            (*interp.inner()).cmdFramePtr.as_ref().is_some_and(|frame| {
                (frame.type_, frame.nextPtr) == (sys::TCL_LOCATION_EVAL, outer)
                    && frame.level == outer.as_ref().map_or(1, |outer| outer.level + 1)
                    && frame.data.eval.path.is_null()
                    && frame.cmd == script[1..].as_ptr().cast()
                    && (frame.len as usize, frame.nline) == (script.len() - 1, 2)
                    && *frame.line == 2
            })
        })
    }
}

unsafe fn coroutine(interp: Interp) -> Option<bool> {
    const NAME: &str = "::xotcl layout probe::coroutine";
    let is_tcls = |raw: &sys::Command| raw.objProc.is_none() && raw.objClientData.is_null();
    interp.find_command(&Obj::new("::coroutine")).filter(|command| is_tcls(command.get()))?;
    // SAFETY: the coroutine's data is read only if it is that of its command.
    unsafe {
        let outer = (*interp.inner()).execEnvPtr;
        look_within(interp, &format!("::coroutine {{{NAME}}} {COMMAND}"), &|| {
            let own = (*interp.inner()).execEnvPtr;
            interp.find_command(&Obj::new(NAME)).is_some_and(|command| {
                let data = (*own).corPtr;
                (data.cast(), (*own).rewind) == (command.get().objClientData, 0)
                    && !ptr::eq(own, outer)
                    && ((*data).cmdPtr, (*data).eePtr) == (command.raw(), own)
                    && (*data).callerEEPtr == outer
            })
        })
    }
}

unsafe fn instructions(_: Interp) -> bool {
    let used = [
        (sys::INST_PUSH1, c"push1", 2, 1),
        (sys::INST_PUSH4, c"push4", 5, 1),
        (sys::INST_LOAD_SCALAR1, c"loadScalar1", 2, 1),
        (sys::INST_LOAD_SCALAR4, c"loadScalar4", 5, 1),
        (sys::INST_JUMP4, c"jump4", 5, 0),
        (sys::INST_JUMP_TRUE4, c"jumpTrue4", 5, -1),
        (sys::INST_EXIST_SCALAR, c"existScalar", 5, 1),
        (sys::INST_EXIST_ARRAY, c"existArray", 5, 0),
        (sys::INST_UNSET_SCALAR, c"unsetScalar", 6, 0),
    ];
    /// `InstructionDesc`. The length has 64 bits in the first releases of Tcl 9.0, and 32 in all others.
    #[repr(C)]
    struct Description {
        name: *const std::ffi::c_char,
        numbers: [c_int; 5],
    }
    const { assert!(size_of::<Description>() == size_of::<sys::InstructionDesc>()) };
    // SAFETY: every supported Tcl has more instructions than these numbers.
    unsafe {
        let table = private!(tclGetInstructionTable()).cast::<Description>();
        used.into_iter().all(|(number, name, length, stack_effect)| {
            let Description { name: found, numbers: [first, second, third, ..] } =
                *table.add(number as usize);
            let wide = if cfg!(target_endian = "little") { [length, 0] } else { [0, length] };
            ([first, second] == [length, stack_effect]
                || ([first, second], third) == (wide, stack_effect))
                && CStr::from_ptr(found) == name
        })
    }
}

unsafe fn limit_handler(interp: Interp) -> bool {
    // SAFETY: the handler does nothing, and is removed at once.
    unsafe {
        let (first, kind) = (&raw const (*interp.inner()).limit.timeHandlers, sys::TCL_LIMIT_TIME);
        let before = *first;
        let function: sys::Tcl_LimitHandlerProc = Some(super::interp_data::ignore_limit);
        public!(tcl_LimitAddHandler(interp.raw(), kind, function, mark(0), Some(ignore)));
        let handler = (*first).cast::<LimitHandler>();
        let same =
            *first != before && ((*handler).data, (*handler).next) == (mark(0), before.cast());
        public!(tcl_LimitRemoveHandler(interp.raw(), kind, function, mark(0)));
        same
    }
}

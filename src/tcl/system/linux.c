/*
 * glibc's pthread_exit, behind thread::exit and its kin, unwinds the stack. Rust's frames would
 * abort the process when they meet that, or release values of a Tcl that has finalized the thread.
 * So they are passed over, as C's are, and as all are where a thread ends without unwinding.
 *
 * The unwinder asks a frame's "personality" what to do, and finds that of all Rust frames in this
 * library through one writable pointer, which we direct to a function of our own.
 */

#include <unwind.h>

typedef _Unwind_Reason_Code Personality(int, _Unwind_Action, _Unwind_Exception_Class,
    struct _Unwind_Exception *, struct _Unwind_Context *);

extern Personality *rust_personality __asm__("DW.ref.rust_eh_personality")
    __attribute__((weak, visibility("hidden")));

static Personality *for_panics;

static _Unwind_Reason_Code pass_thread_exit(int version, _Unwind_Action actions,
        _Unwind_Exception_Class kind, struct _Unwind_Exception *exception,
        struct _Unwind_Context *frame) {
    if (actions & _UA_FORCE_UNWIND) {
        return _URC_CONTINUE_UNWIND;
    }
    return for_panics(version, actions, kind, exception, frame);
}

/* To be called once. */
void xotcl_let_threads_exit(void) {
    if (&rust_personality) {
        for_panics = rust_personality;
        __atomic_store_n(&rust_personality, pass_thread_exit, __ATOMIC_RELEASE);
    }
}

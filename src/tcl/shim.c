/* Macros of Tcl's headers as functions that Rust can call, alike for each version of Tcl. */

#include "private.h"

#if TCL_MAJOR_VERSION == 8
typedef int XotclSize;
typedef unsigned XotclHash;
#define TclFreeInternalRep TclFreeIntRep
#define OTHER_STUB_MAGIC ((int) 0xFCA3BACB + (int) sizeof(void *))
#else
typedef Tcl_Size XotclSize;
typedef size_t XotclHash;
#define OTHER_STUB_MAGIC ((int) 0xFCA3BACF)
#endif

/* In the place of Tcl's stubs library, which each target would need. build.rs gives them our names. */
const TclStubs *tclStubsPtr;
const TclIntStubs *tclIntStubsPtr;

/* Gives 0 and leaves a message if the interpreter is of another major version. */
int xotcl_shim_init_stubs(Tcl_Interp *interp) {
    /* Tcl 8 and 9 agree on the place of the table, and of these two functions in it. */
    const TclStubs *stubs = ((Interp *) interp)->stubTable;
    if (stubs && stubs->magic == TCL_STUB_MAGIC) {
        tclIntStubsPtr = stubs->hooks->tclIntStubs;
        tclStubsPtr = stubs;
        return 1;
    }
    if (stubs && stubs->magic == OTHER_STUB_MAGIC) {
        stubs->tcl_AppendResult(interp, "this build of XOTcl is for Tcl " TCL_VERSION
            "; each major version of Tcl needs its own", (char *) NULL);
        stubs->tcl_SetErrorCode(interp, "XOTCL", "VERSION", (char *) NULL);
    }
    return 0;
}

void xotcl_shim_invalidate_command_lookup(Namespace *ns) {
    TclInvalidateNsCmdLookup(ns);
}

void xotcl_shim_free_internal_rep(Tcl_Obj *value) {
    TclFreeInternalRep(value);
}

Tcl_Interp *xotcl_shim_get_child(Tcl_Interp *interp, const char *path) {
    return Tcl_GetSlave(interp, path);
}

void xotcl_shim_set_string_result(Tcl_Interp *interp, char *text, Tcl_FreeProc *release) {
    Tcl_SetResult(interp, text, release);
}

/* Macros of Tcl's private headers, as functions that Rust can call. */

#include <tclInt.h>

void xotcl_shim_invalidate_command_lookup(Namespace *ns) {
    TclInvalidateNsCmdLookup(ns);
}

void xotcl_shim_free_internal_rep(Tcl_Obj *value) {
    TclFreeIntRep(value);
}

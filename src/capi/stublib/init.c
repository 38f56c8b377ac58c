/* The stubs library, which is linked into each add-on and not into XOTcl. */

#define USE_TCL_STUBS
#define USE_XOTCL_STUBS
#include <xotcl.h>

const XotclStubs *xotclStubsPtr;

const char *Xotcl_InitStubs(Tcl_Interp *interp, const char *version, int exact) {
    const XotclStubs *table = NULL;
    const char *found = Tcl_PkgRequireEx(interp, "XOTcl", version, exact, (void *) &table);
    if (found == NULL) return NULL;
    if (table == NULL || table->magic != TCL_STUB_MAGIC) {
        Tcl_SetObjResult(interp, Tcl_ObjPrintf("XOTcl %s does not offer the C interface of XOTcl 1", found));
        Tcl_SetErrorCode(interp, "XOTCL", "VERSION", (char *) NULL);
        return NULL;
    }
    xotclStubsPtr = table;
    return found;
}

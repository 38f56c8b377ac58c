/* What the tests' add-ons need of Tcl's stubs library, for a Tcl whose own MinGW cannot link. */

#include "private.h"

const TclStubs *tclStubsPtr;

#undef Tcl_InitStubs
#if TCL_MAJOR_VERSION > 8
const char *Tcl_InitStubs(Tcl_Interp *interp, const char *version, int exact, int magic) {
#else
const char *Tcl_InitStubs(Tcl_Interp *interp, const char *version, int exact) {
#endif
    tclStubsPtr = ((Interp *) interp)->stubTable;
    return Tcl_PkgRequireEx(interp, "Tcl", version, 0, NULL);
}

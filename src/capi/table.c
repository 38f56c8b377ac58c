/* The stubs table, and the one variadic function, which Rust cannot define. */

#include <stdarg.h>
#include "../../include/xotcl.h"

int xotcl_joined_error(Tcl_Interp *interp, ...) {
    /* A piece may point into the result, so that is replaced last. */
    Tcl_Obj *message = Tcl_NewObj();
    va_list pieces;
    va_start(pieces, interp);
    for (const char *piece; (piece = va_arg(pieces, const char *));) Tcl_AppendToObj(message, piece, -1);
    va_end(pieces);
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, message);
    Tcl_SetErrorCode(interp, "XOTCL", "ADDON", (char *) NULL);
    return TCL_ERROR;
}

static const XotclIntStubs internal = {.magic = TCL_STUB_MAGIC};
static const XotclStubHooks hooks = {&internal};

const XotclStubs xotcl_stubs_table = {
    .magic = TCL_STUB_MAGIC,
    .hooks = &hooks,
    .xotcl_Init = Xotcl_Init,
    .xOTclIsClass = XOTclIsClass,
    .xOTclGetObject = XOTclGetObject,
    .xOTclGetClass = XOTclGetClass,
    .xOTclCreateObject = XOTclCreateObject,
    .xOTclCreateClass = XOTclCreateClass,
    .xOTclDeleteObject = XOTclDeleteObject,
    .xOTclDeleteClass = XOTclDeleteClass,
    .xOTclAddPMethod = XOTclAddPMethod,
    .xOTclAddIMethod = XOTclAddIMethod,
    .xOTclRemovePMethod = XOTclRemovePMethod,
    .xOTclRemoveIMethod = XOTclRemoveIMethod,
    .xOTclOSetInstVar = XOTclOSetInstVar,
    .xOTclOGetInstVar = XOTclOGetInstVar,
    .xOTclInstVar = XOTclInstVar,
    .xOTclOSetInstVar2 = XOTclOSetInstVar2,
    .xOTclOGetInstVar2 = XOTclOGetInstVar2,
    .xOTclUnsetInstVar2 = XOTclUnsetInstVar2,
    .xOTcl_TraceObjCmd = XOTcl_TraceObjCmd,
    .xOTclErrMsg = XOTclErrMsg,
    .xOTclVarErrMsg = xotcl_joined_error,
    .xOTclErrInProc = XOTclErrInProc,
    .xOTclObjErrArgCnt = XOTclObjErrArgCnt,
    .xOTclErrBadVal_ = XOTclErrBadVal_,
    .xOTclObjErrType = XOTclObjErrType,
    .xOTclStackDump = XOTclStackDump,
    .xOTclCallStackDump = XOTclCallStackDump,
    .xOTclDeprecatedMsg = XOTclDeprecatedMsg,
    .xOTclSetObjClientData = XOTclSetObjClientData,
    .xOTclGetObjClientData = XOTclGetObjClientData,
    .xOTclSetClassClientData = XOTclSetClassClientData,
    .xOTclGetClassClientData = XOTclGetClassClientData,
    .xOTclRequireObjNamespace = XOTclRequireObjNamespace,
    .xOTclErrBadVal = XOTclErrBadVal,
    .xOTclNextObjCmd = XOTclNextObjCmd,
    .xOTclCallMethodWithArgs = XOTclCallMethodWithArgs,
};

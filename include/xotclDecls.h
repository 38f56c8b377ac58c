/* XOTcl's stubs table. Its slots are those of XOTcl 1.6, and never move. Include xotcl.h. */

#ifndef XOTCL_H
#include "xotcl.h"
#elif !defined(XOTCL_DECLS_H)
#define XOTCL_DECLS_H

/* The table of internal functions is empty, but XOTcl 1.6's stubs library looks for it. */
typedef struct XotclIntStubs {
    int magic;
    void *hooks;
} XotclIntStubs;

typedef struct XotclStubHooks {
    const XotclIntStubs *xotclIntStubs;
} XotclStubHooks;

typedef struct XotclStubs {
    int magic;
    const XotclStubHooks *hooks;

    int (*xotcl_Init)(Tcl_Interp *); /* 0 */
    void *reserved1;
    XOTcl_Class *(*xOTclIsClass)(Tcl_Interp *, ClientData); /* 2 */
    void *reserved3;
    XOTcl_Object *(*xOTclGetObject)(Tcl_Interp *, const char *); /* 4 */
    XOTcl_Class *(*xOTclGetClass)(Tcl_Interp *, const char *); /* 5 */
    int (*xOTclCreateObject)(Tcl_Interp *, Tcl_Obj *, XOTcl_Class *); /* 6 */
    void *reserved7;
    int (*xOTclCreateClass)(Tcl_Interp *, Tcl_Obj *, XOTcl_Class *); /* 8 */
    int (*xOTclDeleteObject)(Tcl_Interp *, XOTcl_Object *); /* 9 */
    int (*xOTclDeleteClass)(Tcl_Interp *, XOTcl_Class *); /* 10 */
    void (*xOTclAddPMethod)(
        Tcl_Interp *, XOTcl_Object *, const char *, Tcl_ObjCmdProc *, ClientData, Tcl_CmdDeleteProc *); /* 11 */
    void (*xOTclAddIMethod)(
        Tcl_Interp *, XOTcl_Class *, const char *, Tcl_ObjCmdProc *, ClientData, Tcl_CmdDeleteProc *); /* 12 */
    void (*xOTclRemovePMethod)(Tcl_Interp *, XOTcl_Object *, const char *); /* 13 */
    void (*xOTclRemoveIMethod)(Tcl_Interp *, XOTcl_Class *, const char *); /* 14 */
    Tcl_Obj *(*xOTclOSetInstVar)(XOTcl_Object *, Tcl_Interp *, Tcl_Obj *, Tcl_Obj *, int); /* 15 */
    Tcl_Obj *(*xOTclOGetInstVar)(XOTcl_Object *, Tcl_Interp *, Tcl_Obj *, int); /* 16 */
    int (*xOTclInstVar)(XOTcl_Object *, Tcl_Interp *, const char *, const char *); /* 17 */
    void *reserved18;
    Tcl_Obj *(*xOTclOSetInstVar2)(
        XOTcl_Object *, Tcl_Interp *, Tcl_Obj *, Tcl_Obj *, Tcl_Obj *, int); /* 19 */
    Tcl_Obj *(*xOTclOGetInstVar2)(XOTcl_Object *, Tcl_Interp *, Tcl_Obj *, Tcl_Obj *, int); /* 20 */
    int (*xOTclUnsetInstVar2)(
        XOTcl_Object *, Tcl_Interp *, const char *, const char *, int); /* 21 */
    int (*xOTcl_TraceObjCmd)(ClientData, Tcl_Interp *, int, Tcl_Obj *const *); /* 22 */
    int (*xOTclErrMsg)(Tcl_Interp *, char *, Tcl_FreeProc *); /* 23 */
    int (*xOTclVarErrMsg)(Tcl_Interp *, ...); /* 24 */
    int (*xOTclErrInProc)(Tcl_Interp *, Tcl_Obj *, Tcl_Obj *, const char *); /* 25 */
    int (*xOTclObjErrArgCnt)(Tcl_Interp *, Tcl_Obj *, const char *); /* 26 */
    int (*xOTclErrBadVal_)(Tcl_Interp *, const char *, const char *); /* 27 */
    int (*xOTclObjErrType)(Tcl_Interp *, Tcl_Obj *, const char *); /* 28 */
    void (*xOTclStackDump)(Tcl_Interp *); /* 29 */
    void (*xOTclCallStackDump)(Tcl_Interp *); /* 30 */
    void (*xOTclDeprecatedMsg)(const char *, const char *); /* 31 */
    void (*xOTclSetObjClientData)(XOTcl_Object *, ClientData); /* 32 */
    ClientData (*xOTclGetObjClientData)(XOTcl_Object *); /* 33 */
    void (*xOTclSetClassClientData)(XOTcl_Class *, ClientData); /* 34 */
    ClientData (*xOTclGetClassClientData)(XOTcl_Class *); /* 35 */
    void (*xOTclRequireObjNamespace)(Tcl_Interp *, XOTcl_Object *); /* 36 */
    int (*xOTclErrBadVal)(Tcl_Interp *, const char *, const char *, const char *); /* 37 */
    int (*xOTclNextObjCmd)(ClientData, Tcl_Interp *, int, Tcl_Obj *const *); /* 38 */
    int (*xOTclCallMethodWithArgs)(
        ClientData, Tcl_Interp *, Tcl_Obj *, Tcl_Obj *, int, Tcl_Obj *const *, int); /* 39 */
} XotclStubs;

extern const XotclStubs *xotclStubsPtr;

#if defined(USE_XOTCL_STUBS) && !defined(USE_XOTCL_STUB_PROCS)
#define Xotcl_Init (xotclStubsPtr->xotcl_Init)
#define XOTclIsClass (xotclStubsPtr->xOTclIsClass)
#define XOTclGetObject (xotclStubsPtr->xOTclGetObject)
#define XOTclGetClass (xotclStubsPtr->xOTclGetClass)
#define XOTclCreateObject (xotclStubsPtr->xOTclCreateObject)
#define XOTclCreateClass (xotclStubsPtr->xOTclCreateClass)
#define XOTclDeleteObject (xotclStubsPtr->xOTclDeleteObject)
#define XOTclDeleteClass (xotclStubsPtr->xOTclDeleteClass)
#define XOTclAddPMethod (xotclStubsPtr->xOTclAddPMethod)
#define XOTclAddIMethod (xotclStubsPtr->xOTclAddIMethod)
#define XOTclRemovePMethod (xotclStubsPtr->xOTclRemovePMethod)
#define XOTclRemoveIMethod (xotclStubsPtr->xOTclRemoveIMethod)
#define XOTclOSetInstVar (xotclStubsPtr->xOTclOSetInstVar)
#define XOTclOGetInstVar (xotclStubsPtr->xOTclOGetInstVar)
#define XOTclInstVar (xotclStubsPtr->xOTclInstVar)
#define XOTclOSetInstVar2 (xotclStubsPtr->xOTclOSetInstVar2)
#define XOTclOGetInstVar2 (xotclStubsPtr->xOTclOGetInstVar2)
#define XOTclUnsetInstVar2 (xotclStubsPtr->xOTclUnsetInstVar2)
#define XOTcl_TraceObjCmd (xotclStubsPtr->xOTcl_TraceObjCmd)
#define XOTclErrMsg (xotclStubsPtr->xOTclErrMsg)
#define XOTclVarErrMsg (xotclStubsPtr->xOTclVarErrMsg)
#define XOTclErrInProc (xotclStubsPtr->xOTclErrInProc)
#define XOTclObjErrArgCnt (xotclStubsPtr->xOTclObjErrArgCnt)
#define XOTclErrBadVal_ (xotclStubsPtr->xOTclErrBadVal_)
#define XOTclObjErrType (xotclStubsPtr->xOTclObjErrType)
#define XOTclStackDump (xotclStubsPtr->xOTclStackDump)
#define XOTclCallStackDump (xotclStubsPtr->xOTclCallStackDump)
#define XOTclDeprecatedMsg (xotclStubsPtr->xOTclDeprecatedMsg)
#define XOTclSetObjClientData (xotclStubsPtr->xOTclSetObjClientData)
#define XOTclGetObjClientData (xotclStubsPtr->xOTclGetObjClientData)
#define XOTclSetClassClientData (xotclStubsPtr->xOTclSetClassClientData)
#define XOTclGetClassClientData (xotclStubsPtr->xOTclGetClassClientData)
#define XOTclRequireObjNamespace (xotclStubsPtr->xOTclRequireObjNamespace)
#define XOTclErrBadVal (xotclStubsPtr->xOTclErrBadVal)
#define XOTclNextObjCmd (xotclStubsPtr->xOTclNextObjCmd)
#define XOTclCallMethodWithArgs (xotclStubsPtr->xOTclCallMethodWithArgs)
#endif

#endif

/*
 * The C interface of XOTcl. docs/embedding.md describes each function.
 *
 * An add-on defines USE_XOTCL_STUBS, calls Xotcl_InitStubs first and links with the stubs
 * library; a program that embeds XOTcl links with the library itself. xotclConfig.sh has the flags.
 */

#ifndef XOTCL_H
#define XOTCL_H

#include <tcl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* An object. Only XOTcl makes these; the pointer is good until the object is freed. */
typedef struct XOTcl_Object {
    Tcl_Obj *cmdName; /* Its absolute name. Read only. */
} XOTcl_Object;

/* A class. Its address is also that of its object. */
typedef struct XOTcl_Class {
    struct XOTcl_Object object;
} XOTcl_Class;

/* A method that is added with this as its data, or with NULL, is given its object instead. */
#define XOTCL_NONLEAF_METHOD ((ClientData) 1)

/* Loading */
int Xotcl_Init(Tcl_Interp *interp);
int Xotcl_SafeInit(Tcl_Interp *interp);
/* The same two, as "load" spells them in Tcl 9. */
int XOTcl_Init(Tcl_Interp *interp);
int XOTcl_SafeInit(Tcl_Interp *interp);

/* Objects and classes */
XOTcl_Object *XOTclGetObject(Tcl_Interp *interp, const char *name);
XOTcl_Class *XOTclGetClass(Tcl_Interp *interp, const char *name);
XOTcl_Class *XOTclIsClass(Tcl_Interp *interp, ClientData object);
int XOTclCreateObject(Tcl_Interp *interp, Tcl_Obj *name, XOTcl_Class *cl);
int XOTclCreateClass(Tcl_Interp *interp, Tcl_Obj *name, XOTcl_Class *metaclass);
int XOTclDeleteObject(Tcl_Interp *interp, XOTcl_Object *object);
int XOTclDeleteClass(Tcl_Interp *interp, XOTcl_Class *cl);
void XOTclRequireObjNamespace(Tcl_Interp *interp, XOTcl_Object *object);
void XOTclSetObjClientData(XOTcl_Object *object, ClientData data);
ClientData XOTclGetObjClientData(XOTcl_Object *object);
void XOTclSetClassClientData(XOTcl_Class *cl, ClientData data);
ClientData XOTclGetClassClientData(XOTcl_Class *cl);

/* Methods and messages */
void XOTclAddPMethod(Tcl_Interp *interp, XOTcl_Object *object, const char *name,
    Tcl_ObjCmdProc *proc, ClientData data, Tcl_CmdDeleteProc *deleteProc);
void XOTclAddIMethod(Tcl_Interp *interp, XOTcl_Class *cl, const char *name,
    Tcl_ObjCmdProc *proc, ClientData data, Tcl_CmdDeleteProc *deleteProc);
void XOTclRemovePMethod(Tcl_Interp *interp, XOTcl_Object *object, const char *name);
void XOTclRemoveIMethod(Tcl_Interp *interp, XOTcl_Class *cl, const char *name);
int XOTclNextObjCmd(ClientData unused, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]);
/* "count" counts "first" too, so "rest" has count - 1 values. */
int XOTclCallMethodWithArgs(ClientData object, Tcl_Interp *interp, Tcl_Obj *method,
    Tcl_Obj *first, int count, Tcl_Obj *const rest[], int unused);

/* Instance variables. The flags are those of Tcl_ObjSetVar2. */
Tcl_Obj *XOTclOSetInstVar(XOTcl_Object *object, Tcl_Interp *interp, Tcl_Obj *name,
    Tcl_Obj *value, int flags);
Tcl_Obj *XOTclOSetInstVar2(XOTcl_Object *object, Tcl_Interp *interp, Tcl_Obj *name,
    Tcl_Obj *key, Tcl_Obj *value, int flags);
Tcl_Obj *XOTclOGetInstVar(XOTcl_Object *object, Tcl_Interp *interp, Tcl_Obj *name, int flags);
Tcl_Obj *XOTclOGetInstVar2(XOTcl_Object *object, Tcl_Interp *interp, Tcl_Obj *name,
    Tcl_Obj *key, int flags);
int XOTclUnsetInstVar2(XOTcl_Object *object, Tcl_Interp *interp, const char *name,
    const char *key, int flags);
int XOTclInstVar(XOTcl_Object *object, Tcl_Interp *interp, const char *name, const char *alias);

/* Errors. Each returns TCL_ERROR. */
int XOTclErrMsg(Tcl_Interp *interp, char *message, Tcl_FreeProc *freeProc);
int XOTclVarErrMsg(Tcl_Interp *interp, ...); /* Strings, then NULL. */
int XOTclErrInProc(Tcl_Interp *interp, Tcl_Obj *object, Tcl_Obj *cl, const char *method);
int XOTclObjErrArgCnt(Tcl_Interp *interp, Tcl_Obj *command, const char *usage);
int XOTclObjErrType(Tcl_Interp *interp, Tcl_Obj *method, const char *receiver);
int XOTclErrBadVal(Tcl_Interp *interp, const char *context, const char *expected, const char *value);
int XOTclErrBadVal_(Tcl_Interp *interp, const char *expected, const char *value);

/* Notes on standard error */
int XOTcl_TraceObjCmd(ClientData unused, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]);
void XOTclStackDump(Tcl_Interp *interp);
void XOTclCallStackDump(Tcl_Interp *interp);
void XOTclDeprecatedMsg(const char *oldName, const char *newName);

#include "xotclDecls.h"

#ifdef USE_XOTCL_STUBS
const char *Xotcl_InitStubs(Tcl_Interp *interp, const char *version, int exact);
#else
#define Xotcl_InitStubs(interp, version, exact) Tcl_PkgRequire(interp, "XOTcl", version, exact)
#endif

#ifdef __cplusplus
}
#endif

#endif

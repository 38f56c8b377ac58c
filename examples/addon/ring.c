/*
 * An add-on: the class Ring, which remembers the last numbers that were pushed.
 *
 *   Ring r -capacity 3;  r push 1 2 3 4;  r values  ->  2.0 3.0 4.0
 *
 * The numbers are in C, as the object's client data; "capacity" is an instance variable.
 */

#include <xotcl.h>

enum { LARGEST_CAPACITY = 1000000 };

typedef struct Ring {
    int capacity, count, oldest;
    double values[];
} Ring;

static void FreeRing(XOTcl_Object *self) {
    Ring *ring = XOTclGetObjClientData(self);
    if (ring) ckfree(ring);
    XOTclSetObjClientData(self, NULL);
}

/* A script can get round init, for instance with -noinit or copy. */
static Ring *GetRing(Tcl_Interp *interp, XOTcl_Object *self) {
    Ring *ring = XOTclGetObjClientData(self);
    if (!ring) XOTclVarErrMsg(interp, Tcl_GetString(self->cmdName), " has not been initialized", NULL);
    return ring;
}

static int Init(ClientData self, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    Tcl_Obj *name = Tcl_NewStringObj("capacity", -1);
    Tcl_IncrRefCount(name);
    Tcl_Obj *value = XOTclOGetInstVar(self, interp, name, TCL_LEAVE_ERR_MSG);
    Tcl_DecrRefCount(name);
    if (!value) return TCL_ERROR;

    int capacity;
    if (Tcl_GetIntFromObj(NULL, value, &capacity) != TCL_OK || capacity < 1 || capacity > LARGEST_CAPACITY) {
        return XOTclErrBadVal(interp, "capacity", "a number from 1 to 1000000", Tcl_GetString(value));
    }
    Ring *ring = ckalloc(sizeof(Ring) + capacity * sizeof(double));
    *ring = (Ring) {.capacity = capacity};
    FreeRing(self);
    XOTclSetObjClientData(self, ring);
    return XOTclNextObjCmd(self, interp, objc, objv);
}

/* Serves as destroy, and as cleanup, which is sent when the object is re-created. */
static int Release(ClientData self, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    FreeRing(self);
    return XOTclNextObjCmd(self, interp, objc, objv);
}

static int Push(ClientData self, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    Ring *ring = GetRing(interp, self);
    double number;
    if (!ring) return TCL_ERROR;
    for (int i = 1; i < objc; i++) {
        if (Tcl_GetDoubleFromObj(interp, objv[i], &number) != TCL_OK) return TCL_ERROR;
    }
    for (int i = 1; i < objc; i++) {
        Tcl_GetDoubleFromObj(NULL, objv[i], &ring->values[(ring->oldest + ring->count) % ring->capacity]);
        if (ring->count < ring->capacity) ring->count++;
        else ring->oldest = (ring->oldest + 1) % ring->capacity;
    }
    return TCL_OK;
}

static int Values(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    XOTcl_Object *self = data;
    if (objc != 1) return XOTclObjErrArgCnt(interp, self->cmdName, Tcl_GetString(objv[0]));
    Ring *ring = GetRing(interp, self);
    if (!ring) return TCL_ERROR;
    Tcl_Obj *list = Tcl_NewObj();
    for (int i = 0; i < ring->count; i++) {
        Tcl_ListObjAppendElement(NULL, list, Tcl_NewDoubleObj(ring->values[(ring->oldest + i) % ring->capacity]));
    }
    Tcl_SetObjResult(interp, list);
    return TCL_OK;
}

DLLEXPORT int Ring_Init(Tcl_Interp *interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0) || !Xotcl_InitStubs(interp, "1.6", 0)) return TCL_ERROR;
    if (Tcl_Eval(interp, "::xotcl::Class create ::Ring -parameter {{capacity 8}}") != TCL_OK) return TCL_ERROR;

    XOTcl_Class *cl = XOTclGetClass(interp, "::Ring");
    XOTclAddIMethod(interp, cl, "init", Init, XOTCL_NONLEAF_METHOD, NULL);
    XOTclAddIMethod(interp, cl, "destroy", Release, XOTCL_NONLEAF_METHOD, NULL);
    XOTclAddIMethod(interp, cl, "cleanup", Release, XOTCL_NONLEAF_METHOD, NULL);
    XOTclAddIMethod(interp, cl, "push", Push, NULL, NULL);
    XOTclAddIMethod(interp, cl, "values", Values, NULL, NULL);
    return Tcl_PkgProvide(interp, "ring", "1.0");
}

/* Offers each function of the C interface as a subcommand of "c", for capi.test. */

#include <string.h>
#include <xotcl.h>

/* Returns the name of its object and its words. */
static int Who(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    Tcl_Obj *answer = Tcl_NewListObj(1, &((XOTcl_Object *) data)->cmdName);
    Tcl_ListObjReplace(interp, answer, 1, 0, objc, objv);
    Tcl_SetObjResult(interp, answer);
    return TCL_OK;
}

/* Evaluates its argument, and uses its object afterwards. */
static int Eval(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    XOTcl_Object *self = data;
    if (objc != 2) return XOTclObjErrArgCnt(interp, self->cmdName, "eval script");
    int code = Tcl_EvalObjEx(interp, objv[1], 0);
    Tcl_SetVar2Ex(interp, "::receiver", NULL, self->cmdName, 0);
    XOTclSetObjClientData(self, XOTclGetObjClientData(self));
    return code;
}

/* Passes the message on, and puts the result in angle brackets. */
static int Next(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    int code = XOTclNextObjCmd(data, interp, objc, objv);
    if (code == TCL_OK) Tcl_SetObjResult(interp, Tcl_ObjPrintf("<%s>", Tcl_GetStringResult(interp)));
    return code;
}

/* Calls next with the elements of ::nextWords. */
static int NextWith(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    Tcl_Obj **words, *list = Tcl_GetVar2Ex(interp, "::nextWords", NULL, TCL_LEAVE_ERR_MSG);
#if TCL_MAJOR_VERSION == 8
    int count;
#else
    Tcl_Size count;
#endif
    (void) objc, (void) objv;
    if (!list || Tcl_ListObjGetElements(interp, list, &count, &words) != TCL_OK) return TCL_ERROR;
    return XOTclNextObjCmd(data, interp, (int) count, words);
}

/* Has data of its own, which it returns. */
static int Own(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    (void) objc, (void) objv;
    Tcl_SetResult(interp, data, TCL_VOLATILE);
    return TCL_OK;
}

static int deletions;
static void CountDeletion(ClientData data) { deletions += data && strcmp(data, "own data") == 0; }

static const struct Kind {
    const char *name;
    Tcl_ObjCmdProc *proc;
    ClientData data;
    Tcl_CmdDeleteProc *deleteProc;
} kinds[] = {
    {"who", Who, NULL, NULL},
    {"eval", Eval, XOTCL_NONLEAF_METHOD, NULL},
    {"next", Next, XOTCL_NONLEAF_METHOD, NULL},
    {"leafnext", Next, NULL, NULL},
    {"nextwith", NextWith, XOTCL_NONLEAF_METHOD, NULL},
    {"own", Own, "own data", CountDeletion},
    {NULL, NULL, NULL, NULL},
};

static int Answer(Tcl_Interp *interp, Tcl_Obj *value) {
    if (value) Tcl_SetObjResult(interp, value);
    return value ? TCL_OK : TCL_ERROR;
}

static int Name(Tcl_Interp *interp, void *object) {
    return Answer(interp, object ? ((XOTcl_Object *) object)->cmdName : Tcl_NewStringObj("NULL", -1));
}

static int Flags(const char *words) {
    return (strstr(words, "message") ? TCL_LEAVE_ERR_MSG : 0) | (strstr(words, "append") ? TCL_APPEND_VALUE : 0)
        | (strstr(words, "element") ? TCL_LIST_ELEMENT : 0) | (strstr(words, "global") ? TCL_GLOBAL_ONLY : 0);
}

/* The word NULL, and a missing one, stand for a null pointer; KEPT for the last GetClass. */
#define TEXT(n) Tcl_GetString(objv[n])
#define VALUE(n) ((n) < objc && strcmp(TEXT(n), "NULL") ? objv[n] : NULL)
#define STRING(n) (VALUE(n) ? TEXT(n) : NULL)
#define OBJECT(n) (VALUE(n) ? XOTclGetObject(interp, STRING(n)) : NULL)
#define CLASS(n) (!VALUE(n) ? NULL : strcmp(TEXT(n), "KEPT") ? XOTclGetClass(interp, TEXT(n)) : kept)
#define FLAGS(n) (VALUE(n) ? Flags(STRING(n)) : 0)
#define ON(function) if (strcmp(TEXT(1), function) == 0)

static int Call(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]) {
    static XOTcl_Class *kept;
    int number;
    if (objc < 2) return XOTclObjErrArgCnt(interp, objv[0], "function ?arg ...?");

    ON("GetObject") return Name(interp, OBJECT(2));
    ON("GetClass") return Name(interp, kept = CLASS(2));
    ON("IsClass") return Name(interp, XOTclIsClass(interp, OBJECT(2)));
    ON("same") return Answer(interp, Tcl_NewIntObj((void *) OBJECT(2) == (void *) CLASS(3)));
    ON("CreateObject") return XOTclCreateObject(interp, Tcl_DuplicateObj(objv[2]), CLASS(3));
    ON("CreateClass") return XOTclCreateClass(interp, objv[2], CLASS(3));
    ON("DeleteObject") return XOTclDeleteObject(interp, OBJECT(2));
    ON("DeleteClass") return XOTclDeleteClass(interp, CLASS(2));
    ON("RequireObjNamespace") return XOTclRequireObjNamespace(interp, OBJECT(2)), TCL_OK;

    if (strncmp(TEXT(1), "Add", 3) == 0 && objc == 5) {
        if (Tcl_GetIndexFromObjStruct(interp, objv[4], kinds, sizeof *kinds, "kind", 0, &number)) return TCL_ERROR;
        struct Kind kind = kinds[number];
        ON("AddPMethod") XOTclAddPMethod(interp, OBJECT(2), STRING(3), kind.proc, kind.data, kind.deleteProc);
        ON("AddIMethod") XOTclAddIMethod(interp, CLASS(2), STRING(3), kind.proc, kind.data, kind.deleteProc);
        return TCL_OK;
    }
    ON("RemovePMethod") return XOTclRemovePMethod(interp, OBJECT(2), STRING(3)), TCL_OK;
    ON("RemoveIMethod") return XOTclRemoveIMethod(interp, CLASS(2), STRING(3)), TCL_OK;
    ON("deletions") return number = deletions, deletions = 0, Answer(interp, Tcl_NewIntObj(number));
    ON("NextObjCmd") return XOTclNextObjCmd(OBJECT(2), interp, objc - 2, objv + 2);
    ON("CallMethodWithArgs")
        return XOTclCallMethodWithArgs(OBJECT(2), interp, VALUE(3), VALUE(4), objc - 4, objv + 5, 0);

    ON("OSetInstVar") return Answer(interp, XOTclOSetInstVar(OBJECT(2), interp, VALUE(3), VALUE(4), FLAGS(5)));
    ON("OGetInstVar") return Answer(interp, XOTclOGetInstVar(OBJECT(2), interp, VALUE(3), FLAGS(4)));
    ON("OSetInstVar2")
        return Answer(interp, XOTclOSetInstVar2(OBJECT(2), interp, VALUE(3), VALUE(4), VALUE(5), FLAGS(6)));
    ON("OGetInstVar2") return Answer(interp, XOTclOGetInstVar2(OBJECT(2), interp, VALUE(3), VALUE(4), FLAGS(5)));
    ON("UnsetInstVar2") return XOTclUnsetInstVar2(OBJECT(2), interp, STRING(3), STRING(4), FLAGS(5));
    ON("InstVar") return XOTclInstVar(OBJECT(2), interp, STRING(3), STRING(4));

    ON("SetObjClientData") return XOTclSetObjClientData(OBJECT(2), (ClientData) strlen(TEXT(3))), TCL_OK;
    ON("SetClassClientData") return XOTclSetClassClientData(CLASS(2), (ClientData) strlen(TEXT(3))), TCL_OK;
    ON("GetObjClientData") return Answer(interp, Tcl_NewLongObj((long) (size_t) XOTclGetObjClientData(OBJECT(2))));
    ON("GetClassClientData") return Answer(interp, Tcl_NewLongObj((long) (size_t) XOTclGetClassClientData(CLASS(2))));

    Tcl_SetResult(interp, "earlier", TCL_STATIC);
    ON("ErrMsg") return XOTclErrMsg(interp, strcpy(ckalloc(strlen(TEXT(2)) + 1), TEXT(2)), TCL_DYNAMIC);
    ON("VarErrMsg")
        return XOTclVarErrMsg(interp, STRING(2), STRING(3), STRING(4), STRING(5), STRING(6), STRING(7), STRING(8), NULL);
    ON("ErrInProc") return XOTclErrInProc(interp, VALUE(2), VALUE(3), STRING(4));
    ON("ObjErrArgCnt") return XOTclObjErrArgCnt(interp, VALUE(2), STRING(3));
    ON("ErrBadVal_") return XOTclErrBadVal_(interp, STRING(2), STRING(3));
    ON("ErrBadVal") return XOTclErrBadVal(interp, STRING(2), STRING(3), STRING(4));
    ON("ObjErrType") return XOTclObjErrType(interp, VALUE(2), STRING(3));
    ON("TraceObjCmd") return XOTcl_TraceObjCmd(data, interp, objc - 1, objv + 1);
    ON("StackDump") return XOTclStackDump(interp), TCL_OK;
    ON("CallStackDump") return XOTclCallStackDump(interp), TCL_OK;
    ON("DeprecatedMsg") return XOTclDeprecatedMsg(STRING(2), STRING(3)), TCL_OK;
    ON("Init") return Xotcl_Init(Tcl_GetSlave(interp, STRING(2)));
    return XOTclErrBadVal(interp, "c", "a function", STRING(1));
}

DLLEXPORT int Probe_Init(Tcl_Interp *interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0) || !Xotcl_InitStubs(interp, "1.6-2.1", 0)) return TCL_ERROR;
    Tcl_CreateObjCommand(interp, "::c", Call, NULL, NULL);
    return TCL_OK;
}

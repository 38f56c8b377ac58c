/*
 * A program with Tcl linked in statically, and XOTcl registered as a static package.
 * It reads no script file and no package index.
 */

#include <stdio.h>
#include <xotcl.h>

#if TCL_MAJOR_VERSION == 8 && !defined(Tcl_StaticLibrary)
#define Tcl_StaticLibrary Tcl_StaticPackage
#endif

static const char classes[] =
    "load {} XOTcl\n"
    "namespace import xotcl::*\n"
    "Class create Greeter -parameter {{greeting Hello}}\n"
    "Greeter instproc greet name {return \"[my greeting], $name, from [self]\"}\n";

static const char sandbox[] =
    "load {} XOTcl [interp create -safe box]\n"
    "box eval {xotcl::Object create guest; guest info class}\n";

static int Run(Tcl_Interp *interp) {
    if (Tcl_Eval(interp, classes) != TCL_OK) return TCL_ERROR;
    if (XOTclCreateObject(interp, Tcl_NewStringObj("host", -1), XOTclGetClass(interp, "Greeter")) != TCL_OK) {
        return TCL_ERROR;
    }
    XOTcl_Object *host = XOTclGetObject(interp, "host");
    Tcl_Obj *method = Tcl_NewStringObj("greet", -1), *name = Tcl_NewStringObj("C", -1);
    if (XOTclCallMethodWithArgs(host, interp, method, name, 1, NULL, 0) != TCL_OK) return TCL_ERROR;
    puts(Tcl_GetStringResult(interp));

    if (Tcl_Eval(interp, sandbox) != TCL_OK) return TCL_ERROR;
    printf("A safe interpreter has its own %s\n", Tcl_GetStringResult(interp));
    return TCL_OK;
}

int main(int argc, char **argv) {
    Tcl_FindExecutable(argc > 0 ? argv[0] : NULL);
    Tcl_StaticLibrary(NULL, "XOTcl", Xotcl_Init, Xotcl_SafeInit);

    Tcl_Interp *interp = Tcl_CreateInterp();
    int code = Run(interp);
    if (code != TCL_OK) fprintf(stderr, "%s\n", Tcl_GetStringResult(interp));
    Tcl_DeleteInterp(interp);
    Tcl_Finalize();
    return code != TCL_OK;
}

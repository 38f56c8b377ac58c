/*
 * Passes this Tcl off as another to XOTcl's library:
 *
 *     loadAsOther LIBRARY version|start|end
 *
 * It has the next minor version, or its interpreters seem to differ at their start or their end.
 * Meanwhile two private fields hold rubbish, as they would in such a Tcl.
 */

#ifdef _WIN32
#include <windows.h>
#define dlopen(file, flags) LoadLibraryA(file)
#define dlsym(library, name) (void *) GetProcAddress(library, name)
#else
#include <dlfcn.h>
#endif
#include "private.h"

static void next_version(int *major, int *minor, int *patch, int *type) {
    (void) type;
    *major = TCL_MAJOR_VERSION;
    *minor = TCL_MINOR_VERSION + 1;
    *patch = 0;
}

static Tcl_Namespace *other_namespace(Tcl_Interp *interp) {
    return (Tcl_Namespace *) interp;
}

static int set_other_fields(Tcl_Interp *interp, Tcl_Obj *options) {
    (void) interp;
    (void) options;
    return TCL_ERROR;
}

static int load_as_other(void *unused, Tcl_Interp *interp, int count, Tcl_Obj *const words[]) {
    static TclStubs stubs;
    Interp *inner = (Interp *) interp, real = *inner;
    const char *difference = Tcl_GetString(words[count - 1]);
    void *library = dlopen(Tcl_GetString(words[1]), RTLD_NOW);
    int code;
    (void) unused;

    stubs = *real.stubTable;
    if (strcmp(difference, "version") == 0) {
        stubs.tcl_GetVersion = next_version;
    } else if (strcmp(difference, "start") == 0) {
        stubs.tcl_GetGlobalNamespace = other_namespace;
    } else {
        stubs.tcl_SetReturnOptions = set_other_fields;
    }
    inner->stubTable = &stubs;
    inner->emptyObjPtr = inner->callLiteral = (Tcl_Obj *) sizeof(void *);
    code = ((int (*)(Tcl_Interp *)) dlsym(library, "Xotcl_Init"))(interp);
    inner->emptyObjPtr = real.emptyObjPtr;
    inner->callLiteral = real.callLiteral;
    inner->stubTable = real.stubTable;
    return code;
}

int Other_Init(Tcl_Interp *interp) {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0)) {
        return TCL_ERROR;
    }
    Tcl_CreateObjCommand(interp, "loadAsOther", load_as_other, NULL, NULL);
    return TCL_OK;
}

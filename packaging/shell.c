/*
 * The shell NAME: Tcl's own, with XOTcl or, given the folder DROP_IN, NX loaded and imported, and Tk if WITH_TK.
 * PACKAGES leads from the program's folder to the packages, so an installed tree can be moved.
 */

#ifdef _WIN32
#define UNICODE 1
#include <wchar.h>
#endif
#include <stdio.h>
#include <stdlib.h>
#include <tcl.h>

#ifdef DROP_IN
#define WITH_NX 1
#else
#define WITH_NX 0
#endif

#if TCL_MAJOR_VERSION > 8
#define VARIANT "tcl9"
/* On Windows it is in the stubs library, and Tcl's usual way to panic will do. */
#undef Tcl_ConsolePanic
#define Tcl_ConsolePanic NULL
#else
#define VARIANT ""
#endif

/*
 * Loading by path, not by "package require", gets this library whatever else is installed. The paths
 * are spelled as in the package indexes.
 */
static const char setUp[] =
    "{program packages} {\n"
    "    set packages [file normalize [file join [file dirname $program] $packages]]\n"
    "    set ::auto_path [linsert [lsearch -all -inline -not -exact $::auto_path $packages] 0 $packages]\n"
    "    set library " PACKAGE "/lib" VARIANT PACKAGE "[info sharedlibextension]\n"
#if WITH_NX
    "    set dropIn $packages/" DROP_IN "\n"
    "    set ::auto_path [linsert [lsearch -all -inline -not -exact $::auto_path $dropIn] 0 $dropIn]\n"
    "    load $dropIn/../$library Nsf\n"
    "    apply {dir {source [file join $dir pkgIndex.tcl]}} [file join $dropIn core]\n"
    "    package require -exact nx 2.4.0\n"
    "    namespace import ::nx::*\n"
#else
    "    load $packages/$library XOTcl\n"
    "    namespace import ::xotcl::*\n"
#endif
    "    return $packages\n"
    "}";

/* Without a file. xotcl::shell has the long options and the terminal, and returns if the rest is not for it. */
static const char start[] =
    "packages {\n"
    "    if {$::tcl_interactive || [string match --* [lindex $::argv 0]]} {\n"
    "        source -encoding utf-8 $packages/" PACKAGE "-shell/shell.tcl\n"
    "        ::xotcl::shell::start " NAME " $packages/" PACKAGE "/" EDITOR "\n"
    "    }\n"
#if WITH_NX
    "    uplevel #0 {package require nx::shell; nx::shell run $argc $argv; exit}\n"
#endif
    "}";

static Tcl_Obj *FromSystem(const char *text) {
    Tcl_DString converted;
    Tcl_Obj *value = Tcl_NewStringObj(Tcl_ExternalToUtfDString(NULL, text, -1, &converted), -1);
    Tcl_DStringFree(&converted);
    return value;
}

/* The path of this program, behind any links to it. */
static Tcl_Obj *Program(void) {
    const char *name = Tcl_GetNameOfExecutable();
#ifndef _WIN32
    char *real = realpath("/proc/self/exe", NULL);
    if (real || (name && (real = realpath(name, NULL)))) {
        Tcl_Obj *path = FromSystem(real);
        free(real);
        return path;
    }
#endif
    return Tcl_NewStringObj(name ? name : "", -1);
}

static int LoadLanguage(Tcl_Interp *interp) {
    Tcl_Obj *words[] = {Tcl_NewStringObj("::apply", -1), Tcl_NewStringObj(setUp, -1), Program(), FromSystem(PACKAGES)};
    return Tcl_EvalObjEx(interp, Tcl_NewListObj(sizeof words / sizeof *words, words), TCL_EVAL_GLOBAL);
}

/* Tcl would only warn, and run the script without what it expects. */
static void Fail(Tcl_Interp *interp) {
    fprintf(stderr, "%s: %s\n", NAME, Tcl_GetStringResult(interp));
    Tcl_Exit(1);
}

#ifdef _WIN32
#define START_UP_FILE(shell) "~/" shell "rc.tcl"
#else
#define START_UP_FILE(shell) "~/." shell "rc"
#endif

static Tcl_ThreadId mainThread;

/* Tcl does not wait for its children as it exits, and the next program would find the terminal raw. */
static void StopEditor(void *interp) {
    static const char stop[] = "::xotcl::shell::editor::stop";
    if (Tcl_GetCurrentThread() == mainThread && !Tcl_InterpDeleted(interp) && Tcl_FindCommand(interp, stop, NULL, 0)) {
        Tcl_EvalEx(interp, stop, -1, TCL_EVAL_GLOBAL);
    }
}

static int Start(Tcl_Interp *interp, Tcl_Obj *packages) {
    Tcl_Obj *words[] = {Tcl_NewStringObj("::apply", -1), Tcl_NewStringObj(start, -1), packages};
    mainThread = Tcl_GetCurrentThread();
    Tcl_CreateExitHandler(StopEditor, interp);
    int code = Tcl_EvalObjEx(interp, Tcl_NewListObj(sizeof words / sizeof *words, words), TCL_EVAL_GLOBAL);
    Tcl_DeleteExitHandler(StopEditor, interp);
    return code;
}

static int Initialize(Tcl_Interp *interp) {
    if (Tcl_Init(interp) != TCL_OK || LoadLanguage(interp) != TCL_OK) Fail(interp);
    Tcl_Obj *packages = Tcl_GetObjResult(interp);
    Tcl_IncrRefCount(packages);
    if (WITH_TK && !Tcl_PkgRequire(interp, "Tk", TCL_VERSION, 0)) Fail(interp);
    Tcl_SetVar(interp, "tcl_rcFileName", WITH_TK ? START_UP_FILE("wish") : START_UP_FILE("tclsh"), TCL_GLOBAL_ONLY);
#if TCL_MAJOR_VERSION > 8
    Tcl_Eval(interp, "if {[catch {set tcl_rcFileName [file tildeexpand $tcl_rcFileName]}]} {unset tcl_rcFileName}");
#endif
    if (!WITH_TK && !Tcl_GetStartupScript(NULL)) {
        if (Start(interp, packages) != TCL_OK) Fail(interp);
        if (WITH_NX) Tcl_Exit(0);
    }
    Tcl_DecrRefCount(packages);
    Tcl_ResetResult(interp);
    return TCL_OK;
}

#ifdef _WIN32
int wmain(int argc, wchar_t **argv) {
    /* As in tclsh, $argv0 has Tcl's separators. */
    for (wchar_t *place = argv[0]; (place = wcschr(place, L'\\'));) *place = L'/';
#else
int main(int argc, char **argv) {
#endif
#if TCL_MAJOR_VERSION > 8
    TclZipfs_AppHook(&argc, &argv);
#endif
    Tcl_Main(argc, argv, Initialize);
    return 0;
}

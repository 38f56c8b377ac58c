/* A tclsh for a Tcl 9 for Windows that comes without one. */

#include <tcl.h>

int wmain(int argc, wchar_t **argv) {
    TclZipfs_AppHook(&argc, &argv);
    Tcl_MainExW(argc, argv, Tcl_Init, Tcl_CreateInterp());
    return 0;
}

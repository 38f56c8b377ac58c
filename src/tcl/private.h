/*
 * Tcl's private headers, without their parts for one operating system. We use nothing of those, so
 * the headers of any Tcl of the right version serve for every target.
 */

#define _TCLPORT
#define _TCLINTPLATDECLS
#define _TCLTOMMATHDECLS

#include <limits.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <time.h>
#include <tcl.h>

/* Declarations of functions that we do not call name these. */
struct addrinfo;
struct utimbuf;

#include <tclInt.h>
#include <tclCompile.h>

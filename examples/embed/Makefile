# make [embed-static|embed-shared] [XOTCL_CONFIG=/path/to/xotclConfig.sh] [OUT=folder]
#
# "embed" contains Tcl, and uses XOTcl's shared library. "embed-static" contains both, and needs
# "make static" in XOTcl's folder. Both need a static libtcl and zlib (Debian: tcl-dev).
# "embed-shared" uses the shared libraries of both.

XOTCL_CONFIG = ../../build/xotcl1.7.0/xotclConfig.sh
OUT = .
SETTINGS = . "$(XOTCL_CONFIG)" && . "$$XOTCL_TCL_CONFIG"
LINK = $(CC) $(CFLAGS) $$XOTCL_INCLUDE_SPEC $$TCL_INCLUDE_SPEC -o $@ $<
STATIC_TCL = -Wl,-Bstatic $$TCL_STUB_LIB_SPEC $$TCL_LIB_SPEC -Wl,-Bdynamic $$TCL_LIBS

$(OUT)/embed: embed.c
	$(SETTINGS) && eval "$(LINK) $$XOTCL_LIB_SPEC $(STATIC_TCL)"

$(OUT)/embed-static: embed.c
	$(SETTINGS) && eval "$(LINK) -Wl,-Bstatic $$XOTCL_LIB_SPEC $(STATIC_TCL)"

$(OUT)/embed-shared: embed.c
	$(SETTINGS) && eval "$(LINK) $$XOTCL_LIB_SPEC $$TCL_LIB_SPEC -Wl,-rpath,$${TCL_STUB_LIB_PATH%/*}"

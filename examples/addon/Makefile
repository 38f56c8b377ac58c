# make run [XOTCL_CONFIG=/path/to/xotclConfig.sh] [OUT=folder]

XOTCL_CONFIG = ../../build/xotcl1.7.0/xotclConfig.sh
OUT = .
SETTINGS = . "$(XOTCL_CONFIG)" && . "$$XOTCL_TCL_CONFIG"

$(OUT)/libring.so: ring.c
	$(SETTINGS) && eval "$(CC) $(CFLAGS) -shared -fPIC -DUSE_TCL_STUBS -DUSE_XOTCL_STUBS \
	    $$XOTCL_INCLUDE_SPEC $$TCL_INCLUDE_SPEC -o $@ $< $$XOTCL_STUB_LIB_SPEC $$TCL_STUB_LIB_SPEC"

.PHONY: run
run: $(OUT)/libring.so
	$(SETTINGS) && TCLLIBPATH="{$$XOTCL_SRC_DIR}" "$$XOTCL_COMPATIBLE_TCLSH" demo.xotcl $<

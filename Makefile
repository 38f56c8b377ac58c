# Run ./configure first. "make" stages the package in build/, for TCLLIBPATH=$PWD/build.
# "make CONFIG=FILE" works with the Tcl and the system that "./configure --output=FILE" has chosen.

CONFIG = config.mk
config.mk:
	./configure
include $(CONFIG)
ifndef SYSTEM
    ifneq ($(wildcard $(CONFIG)),)
        $(error $(CONFIG) is from an earlier release: run ./configure again)
    endif
endif

VERSION = 1.7.0
# What depends on Tcl's version has this in its name or path, so both fit into one folder.
VARIANT = $(if $(filter 9,$(TCL_MAJOR)),tcl9)
EXTENSION = $(if $(filter windows,$(SYSTEM)),.dll,$(if $(filter macos,$(SYSTEM)),.dylib,.so))
LIBRARY = lib$(VARIANT)xotcl$(VERSION)$(EXTENSION)
ARCHIVE = lib$(VARIANT)xotcl$(VERSION).a
PACKAGE = $(BUILD)/xotcl$(VERSION)
CARGO = cargo
TARGETS = $(or $(CARGO_TARGET_DIR),target)
TARGET = $(TARGETS)$(VARIANT:%=/%)
CARGO_FLAGS = --locked --features "$(FEATURES)" --target-dir "$(TARGET)" $(RUST_TARGET:%=--target %)
# A target for zig may end in a version of glibc, which its folder does not.
TARGET_FOLDER = $(addprefix /,$(firstword $(subst ., ,$(RUST_TARGET))))
RELEASE = $(TARGET)$(TARGET_FOLDER)/release
BUILT = $(RELEASE)/$(if $(filter windows,$(SYSTEM)),,lib)xotcl$(EXTENSION)
# In MSYS2, Tcl needs the path as Windows writes it.
HERE := $(shell pwd -W 2>/dev/null || pwd)
# RUNNER goes in front of a program for another system: wine, for instance.
RUN = TCLLIBPATH="{$(HERE)/$(BUILD)}" $(RUNNER) $(TCLSH)

# For the tests, and for the scripts in packaging/.
export XOTCL_BUILD = $(BUILD)
export XOTCL_PLATFORM = $(PLATFORM)
ifeq ($(HAS_OWN_TCL),)
    export XOTCL_WITHOUT_SHELLS = 1
endif
export VERSION VARIANT EXTENSION SYSTEM PLATFORM BUILD TCLSH FEATURES HAS_OWN_TCL TARGET_COMPILER TARGET_ARCHIVER

.DEFAULT_GOAL = all
.PHONY: all library demo test clippy clean distclean

all: library

# The library is replaced, never overwritten: a running program may have it mapped.
# An archive from "make static" goes when it no longer matches.
library:
	$(CARGO) $(CARGO_BUILD) --release --package xotcl $(CARGO_FLAGS)
	@mkdir -p $(PACKAGE)
	@cmp -s $(BUILT) $(PACKAGE)/$(LIBRARY) || rm -f $(PACKAGE)/$(ARCHIVE)
	@cp $(BUILT) $(PACKAGE)/new-$(LIBRARY) && mv $(PACKAGE)/new-$(LIBRARY) $(PACKAGE)/$(LIBRARY)
	@packaging/stage-scripts

demo: library
	$(RUN) examples/stack.xotcl

# "set -f" keeps the shell from expanding the patterns in TESTFLAGS. The Rust tests run only natively.
CARGO_TEST = $(if $(TARGET_COMPILER),,-cargo '$(CARGO) test --quiet $(CARGO_FLAGS)')
test: all probes
	set -f; $(RUN) tests/all.tcl $(CARGO_TEST) $(TESTFLAGS)

clippy:
	$(CARGO) clippy $(if $(TARGET_COMPILER),,--all-targets) $(CARGO_FLAGS) --all-features -- -D warnings

clean:
	rm -rf build $(TARGETS)

distclean: clean
	rm -f config.mk $(CONFIG)

include $(sort $(wildcard mk/*.mk))

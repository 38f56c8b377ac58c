# Run ./configure first. "make" stages the package in build/, for TCLLIBPATH=$PWD/build.
# "make CONFIG=FILE" works with the Tcl that "./configure --output=FILE" has found.

CONFIG = config.mk
config.mk:
	./configure
include $(CONFIG)

VERSION = 1.7.0
# What depends on Tcl's version has this in its name or path, so both fit into one folder.
VARIANT = $(if $(filter 9,$(TCL_MAJOR)),tcl9)
LIBRARY = lib$(VARIANT)xotcl$(VERSION).so
PACKAGE = build/xotcl$(VERSION)
CARGO = cargo
TARGETS = $(or $(CARGO_TARGET_DIR),target)
TARGET = $(TARGETS)$(VARIANT:%=/%)
CARGO_FLAGS = --locked --features "$(FEATURES)" --target-dir "$(TARGET)"
RUN = TCLLIBPATH="{$(CURDIR)/build}" $(TCLSH)

.DEFAULT_GOAL = all
.PHONY: all demo test clippy clean distclean

# The library is replaced, never overwritten: a running program may have it mapped.
# An archive from "make static" goes when it no longer matches.
all:
	$(CARGO) build --release $(CARGO_FLAGS)
	@mkdir -p $(PACKAGE)
	@cmp -s $(TARGET)/release/libxotcl.so $(PACKAGE)/$(LIBRARY) || rm -f $(PACKAGE)/$(LIBRARY:.so=.a)
	@cp $(TARGET)/release/libxotcl.so $(PACKAGE)/new-$(LIBRARY) && mv $(PACKAGE)/new-$(LIBRARY) $(PACKAGE)/$(LIBRARY)
	@sed 's/@VERSION@/$(VERSION)/g' pkgIndex.tcl.in >$(PACKAGE)/pkgIndex.tcl
	@for index in $(wildcard packages/*/pkgIndex.tcl); do \
	    folder=$$(dirname $$index); staged=$(PACKAGE)-$$(basename $$folder); \
	    rm -rf $$staged && cp -R $$folder $$staged || exit 1; \
	done
	@packaging/stage-nsf

demo: all
	$(RUN) examples/stack.xotcl

# "set -f" keeps the shell from expanding the patterns in TESTFLAGS.
test: all
	set -f; $(RUN) tests/all.tcl -cargo '$(CARGO) test --quiet $(CARGO_FLAGS)' $(TESTFLAGS)

clippy:
	$(CARGO) clippy --all-targets $(CARGO_FLAGS) --all-features -- -D warnings

clean:
	rm -rf build $(TARGETS)

distclean: clean
	rm -f config.mk $(CONFIG)

include $(sort $(wildcard mk/*.mk))

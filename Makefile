# Run ./configure first. "make" stages the package in build/, for TCLLIBPATH=$PWD/build.

config.mk:
	./configure
include config.mk

VERSION = 1.7.0
LIBRARY = libxotcl$(VERSION).so
PACKAGE = build/xotcl$(VERSION)
CARGO = cargo
CARGO_FLAGS = --locked --features "$(FEATURES)"
TARGET = $(or $(CARGO_TARGET_DIR),target)
RUN = TCLLIBPATH="{$(CURDIR)/build}" $(TCLSH)

.DEFAULT_GOAL = all
.PHONY: all demo test clean distclean

# The library is replaced, never overwritten: a running program may have it mapped.
# An archive from "make static" goes when it no longer matches.
all:
	$(CARGO) build --release $(CARGO_FLAGS)
	@mkdir -p $(PACKAGE)
	@cmp -s $(TARGET)/release/libxotcl.so $(PACKAGE)/$(LIBRARY) || rm -f $(PACKAGE)/$(LIBRARY:.so=.a)
	@cp $(TARGET)/release/libxotcl.so $(PACKAGE)/new.so && mv $(PACKAGE)/new.so $(PACKAGE)/$(LIBRARY)
	@sed 's/@LIBRARY@/$(LIBRARY)/g' pkgIndex.tcl.in >$(PACKAGE)/pkgIndex.tcl
	@for index in $(wildcard library/*/pkgIndex.tcl); do \
	    folder=$$(dirname $$index); staged=$(PACKAGE)-$$(basename $$folder); \
	    rm -rf $$staged && cp -R $$folder $$staged || exit 1; \
	done

demo: all
	$(RUN) examples/stack.xotcl

test: all
	$(RUN) tests/all.tcl -cargo '$(CARGO) test --quiet $(CARGO_FLAGS)' $(TESTFLAGS)

clean:
	rm -rf build $(TARGET)

distclean: clean
	rm -f config.mk

include $(wildcard mk/*.mk)

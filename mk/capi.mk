# The C interface and the shells.

XOTCL_CONFIG = $(PACKAGE)/$(VARIANT:%=%/)xotclConfig.sh

.PHONY: static probes

library: $(XOTCL_CONFIG)

$(XOTCL_CONFIG): $(CONFIG) Makefile $(wildcard include/*.h src/capi/stublib/*) \
        packaging/stage packaging/settings.sh packaging/shell.c
	@packaging/stage

# For programs that are one file. It is a second link of the whole crate, so "all" leaves it out.
static: all
	$(CARGO) rustc --release --lib --crate-type staticlib $(CARGO_FLAGS)
	cp $(RELEASE)/libxotcl.a $(PACKAGE)/$(ARCHIVE)

# The tests' add-ons. They are compiled here, since the system that runs them may have no compiler.
probes: all
	@tests/capi/compile

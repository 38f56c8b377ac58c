# The C interface and the shells. The scripts in packaging/ and the tests read these settings.
export VERSION VARIANT TCLSH FEATURES

XOTCL_CONFIG = $(PACKAGE)/$(VARIANT:%=%/)xotclConfig.sh

.PHONY: static

all: $(XOTCL_CONFIG)

$(XOTCL_CONFIG): $(CONFIG) Makefile $(wildcard include/*.h src/capi/stublib/*) \
        packaging/stage packaging/settings.sh packaging/shell.c
	@packaging/stage

# For programs that are one file. It is a second link of the whole crate, so "all" leaves it out.
static: all
	$(CARGO) rustc --release --lib --crate-type staticlib $(CARGO_FLAGS)
	cp $(TARGET)/release/libxotcl.a $(PACKAGE)/$(LIBRARY:.so=.a)

# Installing and packaging. See docs/installing.md.
export prefix libdir DESTDIR

.PHONY: install install-nsf uninstall uninstall-nsf dist deb deb-nsf binaries test-binaries

# Builds only if something has changed: under sudo, cargo is often out of reach.
$(PACKAGE)/$(LIBRARY): $(CONFIG) Cargo.toml Cargo.lock build.rs \
        $(shell find src macros include packages packaging/library -type f)
	@$(MAKE) --no-print-directory library

install: $(PACKAGE)/$(LIBRARY) $(XOTCL_CONFIG) $(if $(shell command -v $(CARGO) 2>/dev/null),$(LINE_EDITOR))
	@packaging/install

install-nsf: install
	@packaging/install-nsf

uninstall-nsf:
	@packaging/install-nsf --remove

# The drop-in cannot work without XOTcl's library.
uninstall: uninstall-nsf
	@packaging/install --remove

deb: all
	@packaging/deb

deb-nsf: deb
	@packaging/deb --nsf

# One archive for all systems in HOSTS, and for the Tcl of each of CONFIGS.
CONFIGS = $(sort $(CONFIG) $(wildcard config9.mk))
BINARIES = build/xotcl-$(VERSION)-binaries.zip

binaries:
	@CONFIGS='$(CONFIGS)' HOSTS='$(HOSTS)' MAKE='$(MAKE)' packaging/binaries

test-binaries:
	@tests/platform/archive $(BINARIES) $(RUNNER) $(TCLSH)

dist:
	@test -e .git || { echo 'make dist packs the last commit, so it needs a git checkout' >&2; exit 1; }
	@mkdir -p build
	git archive --prefix=xotcl-$(VERSION)/ --output=build/xotcl-$(VERSION).tar.gz HEAD

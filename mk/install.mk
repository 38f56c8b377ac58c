# Installing and packaging. See docs/installing.md.
export prefix libdir DESTDIR

.PHONY: install uninstall dist deb

# Builds only if something has changed: under sudo, cargo is often out of reach.
$(PACKAGE)/$(LIBRARY): $(CONFIG) Cargo.toml Cargo.lock build.rs pkgIndex.tcl.in \
        $(shell find src include packages -type f)
	@$(MAKE) --no-print-directory all

install: $(PACKAGE)/$(LIBRARY) $(XOTCL_CONFIG)
	@packaging/install

uninstall:
	@packaging/install --remove

deb: all
	@packaging/deb

dist:
	@test -e .git || { echo 'make dist packs the last commit, so it needs a git checkout' >&2; exit 1; }
	@mkdir -p build
	git archive --prefix=xotcl-$(VERSION)/ --output=build/xotcl-$(VERSION).tar.gz HEAD

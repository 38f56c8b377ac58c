# Installing and packaging. See docs/installing.md.
export prefix libdir DESTDIR

.PHONY: install install-nsf uninstall uninstall-nsf dist deb deb-nsf

# Builds only if something has changed: under sudo, cargo is often out of reach.
$(PACKAGE)/$(LIBRARY): $(CONFIG) Cargo.toml Cargo.lock build.rs pkgIndex.tcl.in \
        $(shell find src macros include packages -type f)
	@$(MAKE) --no-print-directory all

install: $(PACKAGE)/$(LIBRARY) $(XOTCL_CONFIG)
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

dist:
	@test -e .git || { echo 'make dist packs the last commit, so it needs a git checkout' >&2; exit 1; }
	@mkdir -p build
	git archive --prefix=xotcl-$(VERSION)/ --output=build/xotcl-$(VERSION).tar.gz HEAD

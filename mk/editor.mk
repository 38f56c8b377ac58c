# The shells' line editor. The demos do not wait for it, and on Windows the console does the editing.

ifneq ($(and $(HAS_OWN_TCL),$(filter-out windows,$(SYSTEM))),)

LINE_EDITOR = $(PACKAGE)/xotcl-editor$(if $(VARIANT),9)
# It does not depend on Tcl, so the builds for both versions share this folder.
EDITOR_FLAGS = --locked --package xotcl-editor --profile editor --target-dir "$(TARGETS)" $(RUST_TARGET:%=--target %)

.PHONY: clippy-editor

all: $(LINE_EDITOR)

$(LINE_EDITOR): $(CONFIG) Cargo.toml Cargo.lock editor/Cargo.toml $(wildcard editor/src/*.rs)
	$(CARGO) $(CARGO_BUILD) $(EDITOR_FLAGS)
	@mkdir -p $(PACKAGE)
	@cp $(TARGETS)$(TARGET_FOLDER)/editor/xotcl-editor $@.new && mv $@.new $@

clippy: clippy-editor

clippy-editor:
	$(CARGO) clippy $(EDITOR_FLAGS) -- -D warnings

endif

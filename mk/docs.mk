# "make docs" brings the signatures in the reference up to date. See docs/contributing.md.
.PHONY: docs

docs: all
	$(RUN) tools/signatures.tcl docs/reference*.md

# "make docs" brings the signatures in the reference up to date. See docs/contributing.md.
.PHONY: docs demo-nx

docs: all
	$(RUN) tools/signatures.tcl docs/reference*.md

# The README's command for NX.
demo-nx: library
	TCLLIBPATH="{$(HERE)/$(BUILD)/nsf}" $(RUNNER) $(TCLSH) examples/tasks.tcl

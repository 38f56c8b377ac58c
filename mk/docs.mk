# "make docs" brings the signatures in the reference, and the lines of "help", up to date. See docs/contributing.md.
.PHONY: docs demo-nx

docs: all
	$(RUN) tools/signatures.tcl docs/reference*.md
	$(RUN) tools/manual-lines.tcl >packages/inspect/manual.txt

# The README's command for NX.
demo-nx: library
	TCLLIBPATH="{$(HERE)/$(BUILD)/nsf}" $(RUNNER) $(TCLSH) examples/tasks.tcl

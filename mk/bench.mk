# BENCHFLAGS are those of bench/run.tcl.

.PHONY: bench

bench: all
	$(TCLSH) bench/run.tcl -chart docs/performance.svg $(BENCHFLAGS)

# BENCHFLAGS are those of bench/run.tcl. The manual's chart is for Tcl 8.6, which has all the peers.

.PHONY: bench

bench: all
	$(TCLSH) bench/run.tcl $(if $(VARIANT),,-chart docs/performance.svg) $(BENCHFLAGS)

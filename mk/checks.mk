# Checks that take longer than "make test". The random ones begin at the seed FIRST.

FIRST = 1
SEEDS = 1000
PROGRAMS = 10000

# With Tcl's pooled allocator, valgrind cannot see misuse of values and variables. For that, give
# TCLSH a Tcl built with -DPURIFY.
VALGRIND = env TCL_FINALIZE_ON_EXIT=1 XOTCL_NO_POOL=1 valgrind --quiet --error-exitcode=99 --num-callers=20 \
    --leak-check=full --show-leak-kinds=all --errors-for-leak-kinds=all \
    {--suppressions=$(CURDIR)/tests/support/valgrind.supp}

.PHONY: differential stress memcheck memstress

differential: all
	peer=$$(tools/peer xotcl1) && $(RUN) tests/differential/run.tcl -peer "$$peer" -first $(FIRST) -seeds $(SEEDS)

stress: all
	$(RUN) tests/stress/run.tcl -first $(FIRST) -programs $(PROGRAMS)

memstress: all
	$(RUN) tests/stress/run.tcl -first $(FIRST) -programs $(PROGRAMS) -wrap '$(VALGRIND)'

memcheck: all
	set -f; $(RUN) tests/all.tcl -wrap '$(VALGRIND)' $(TESTFLAGS)

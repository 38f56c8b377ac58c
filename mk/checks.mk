# Checks that take longer than "make test". The random ones begin at the seed FIRST.

FIRST = 1
SEEDS = 1000
TOPICS = messages orders
SUBJECTS =
REPORTS = 5
PROGRAMS = 10000
TWIN = 0
TALLY = 0
LANGUAGES = xotcl nx mixed mixed2

# With Tcl's pooled allocator, valgrind cannot see misuse of values and variables. For that, give
# TCLSH a Tcl built with -DPURIFY.
VALGRIND = env TCL_FINALIZE_ON_EXIT=1 XOTCL_NO_POOL=1 valgrind --quiet --error-exitcode=99 --num-callers=20 \
    --leak-check=full --show-leak-kinds=all --errors-for-leak-kinds=all \
    {--suppressions=$(CURDIR)/tests/support/valgrind.supp}

STRESS = for language in $(LANGUAGES); do \
    $(RUN) tests/stress/run.tcl -language $$language -first $(FIRST) -programs $(PROGRAMS) -twin $(TWIN) \
        -tally $(TALLY) -wrap '$(1)' || exit 1; done

WITH_NSF = tests/differential/with-nsf -first $(FIRST) -seeds $(SEEDS) -subjects '$(SUBJECTS)' -reports $(REPORTS)

.PHONY: differential differential-nsf coverage-nsf stress memcheck memstress

differential: all
	peer=$$(tools/peer xotcl1) && $(RUN) tests/differential/run.tcl -peer "$$peer" -first $(FIRST) -seeds $(SEEDS)

differential-nsf: all
	TCLLIBPATH="{$(HERE)/$(BUILD)}" $(WITH_NSF) -topics '$(TOPICS)'

coverage-nsf: all
	tools/coverage $(WITH_NSF) -topics messages -reports 0

stress: all
	$(call STRESS,)

memstress: all
	$(call STRESS,$(VALGRIND))

memcheck: all probes
	set -f; $(RUN) tests/all.tcl -wrap '$(VALGRIND)' $(TESTFLAGS)

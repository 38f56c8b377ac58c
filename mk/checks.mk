# Checks that take longer than "make test". The random ones begin at the seed FIRST.

FIRST = 1
SEEDS = 1000
PROGRAMS = 10000

.PHONY: differential stress

differential: all
	peer=$$(tools/peer xotcl1) && $(RUN) tests/differential/run.tcl -peer "$$peer" -first $(FIRST) -seeds $(SEEDS)

stress: all
	$(RUN) tests/stress/run.tcl -first $(FIRST) -programs $(PROGRAMS) -wrap '$(WRAP)'

# make test-server NSD=/path/to/nsd ?REQUESTS=10000?
# Runs tests/server/shop.tcl in an installed NaviServer or AOLserver, on loopback.

REQUESTS = 10000

.PHONY: test-server
test-server: all
	$(TCLSH) tests/server/run.tcl '$(NSD)' $(BUILD) '$(REQUESTS)'

# The demo: patients simulated in North Carolina's counties, with a planted cluster, and their scan.
# examples/demo.c does the same through the API.

DEMO = $(BUILD)/demo
DEMO_MAP = examples/data/north-carolina.geojson
DEMO_CLUSTER = Chatham,Hoke,Lee,Montgomery,Moore,Richmond,Scotland

.PHONY: demo
demo: $(COMMAND) ## Scan simulated patients, and write a report
	@mkdir -p $(DEMO)
	@printf '\nThese patients are simulated, not real. Shorter survival is planted in\n%s.\n\n' \
	    '$(DEMO_CLUSTER)' | sed 's/, */, /g'
	@set -x; $(COMMAND) simulate --map $(DEMO_MAP) --size 40 \
	    --cluster $(DEMO_CLUSTER) --effect 1 \
	    --frailty-variance 0.1 --frailty-rho 0.6 --normal-covariate age=0.4 \
	    --censored-fraction 0.3 --output $(DEMO)/simulated-patients.csv
	@set -x; $(COMMAND) scan --data $(DEMO)/simulated-patients.csv --covariates age \
	    --map $(DEMO_MAP) --max-fraction 0.2 --max-clusters 3 \
	    --report $(DEMO)/report.html --title 'Simulated patients in North Carolina'
	@printf '\nOpen %s in a browser for the map of these simulated data.\n' $(DEMO)/report.html

.PHONY: test-demo
test: test-demo
test-demo: $(COMMAND) ## Check that the demo finds the cluster that it plants
	@mkdir -p $(DEMO)-test
	$(MAKE) -s demo DEMO=$(DEMO)-test > $(DEMO)-test/demo.txt
	grep -q '^1 cluster is significant' $(DEMO)-test/demo.txt
	tr -d ' ' < $(DEMO)-test/demo.txt | grep -qx 'Units$(DEMO_CLUSTER)'
	grep -q '<h1>Simulated patients' $(DEMO)-test/report.html

# The first example for embedders. A test compares its report with the command's.
SQLITE_EXAMPLE = $(BUILD)/sqlite-example

$(SQLITE_EXAMPLE): examples/sqlite.c $(STATIC_LIBRARY)
	$(call step,LINK,$@)
	$(CC) -Iinclude -std=c99 -Wall -Wextra $(WERROR) $(CFLAGS) $(LDFLAGS) -o $@ $^ \
	    $(call libs_of,sqlite3) $(LIB_LIBS)

.PHONY: test-sqlite-example
test: test-sqlite-example
test-sqlite-example: $(COMMAND) $(SQLITE_EXAMPLE) ## Check that the SQLite example's report is the command's
	FRAILSCAN=$(abspath $(COMMAND)) SQLITE_EXAMPLE=$(abspath $(SQLITE_EXAMPLE)) \
	    $(PYTHON) -m pytest -q -rs tests/examples $(PYTEST_FLAGS)

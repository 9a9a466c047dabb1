# The R package. Its check's copy serves testthat and lintr too.

R ?= R
R_BUILD = $(BUILD)/r
R_PACKAGE = $(BUILD)/frailscan_$(VERSION).tar.gz
R_CHECKED = $(R_BUILD)/frailscan.Rcheck
R_FILES := $(shell find bindings/r lib include -type f)

.PHONY: r-package install-r test-r lint-r lint-r-warnings

r-package: $(R_PACKAGE) ## Make the R source package, build/frailscan_VERSION.tar.gz

# The folders are listed too, so that a file that is removed counts as a change. R compiles the
# package to run its vignette and then discards that copy, so it is not optimised.
$(R_PACKAGE): $(R_FILES) $(sort $(dir $(R_FILES)))
	$(call step,R,$@)
	rm -rf $(R_BUILD)/frailscan
	mkdir -p $(R_BUILD)
	sh bindings/r/assemble.sh $(R_BUILD)/frailscan $(VERSION)
	echo 'CFLAGS = -O0 -DFS_NO_WIDE_VECTORS' > $(R_BUILD)/Makevars
	cd $(@D) && R_MAKEVARS_USER=$(abspath $(R_BUILD))/Makevars MAKEFLAGS= \
	    $(call quietly,$(R) CMD build $(abspath $(R_BUILD))/frailscan)

# R takes the user's own library first, but only if its folder exists.
install-r: $(R_PACKAGE) ## Install the R package in R's first library, or else in the user's
	$(call step,INSTALL,the R package)
	$(R) --no-echo -e 'own <- strsplit(Sys.getenv("R_LIBS_USER"), ":")[[1]][1]' \
	    -e 'if (file.access(.libPaths()[1], 2) != 0) dir.create(own, recursive = TRUE)'
	$(call quietly,$(R) CMD INSTALL $<)

# The check asks nothing of the network: CRAN is an empty folder. It compiles without debugging
# information, which takes time and shows nothing.
R_NOWHERE = $(abspath $(R_BUILD))/cran
R_CHECK_ENV = _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
    R_CRAN_WEB=file://$(R_NOWHERE) R_PROFILE_USER=$(R_NOWHERE)/Rprofile \
    R_MAKEVARS_USER=$(R_NOWHERE)/Makevars MAKEFLAGS= $(R_TEST_ENV)

# For the tests that compare R with the command and Python, and that read the checkout's files.
R_TEST_ENV = FRAILSCAN=$(abspath $(COMMAND)) FRAILSCAN_PYTHON=$(PYTHON) \
    FRAILSCAN_LIBRARY=$(abspath $(SHARED_LIBRARY)) FRAILSCAN_CHECKOUT=$(CURDIR)

# Any note fails the check, but for those on the machine's speed, R's own flags and CRAN's records.
R_FOREIGN_NOTES = checking (examples|compilation flags used|CRAN incoming feasibility) \.\.\.

$(R_BUILD)/checked: $(R_PACKAGE) $(COMMAND) $(SHARED_LIBRARY) tests/intake/cases.dcf docs/tutorial.md
	$(call step,CHECK,$<)
	mkdir -p $(R_NOWHERE)/src/contrib
	touch $(R_NOWHERE)/src/contrib/PACKAGES
	echo 'options(repos = c(CRAN = "file://$(R_NOWHERE)"))' > $(R_NOWHERE)/Rprofile
	echo 'CFLAGS = -O1 -Wall -pedantic' > $(R_NOWHERE)/Makevars
	$(R_CHECK_ENV) $(call quietly,$(R) CMD check --as-cran --no-manual --output=$(R_BUILD) $<)
	if grep -Eq '^Status: .*(ERROR|WARNING)' $(R_CHECKED)/00check.log || \
	    grep '^\* .* NOTE$$' $(R_CHECKED)/00check.log | grep -Evq '$(R_FOREIGN_NOTES)'; then \
	    cat $(R_CHECKED)/00check.log; exit 1; \
	fi
	touch $@

test-r: $(R_BUILD)/checked ## Run R CMD check --as-cran, and testthat with it
	grep -v -e ' OK$$' -e '^\* using' $(R_CHECKED)/00check.log
	grep '^\[ FAIL' $(R_CHECKED)/tests/testthat.Rout | tail -n 1

lint: lint-r

# lintr needs the installed package to know the routines' names.
lint-r: $(R_BUILD)/checked lint-r-warnings ## Run lintr
	R_LIBS=$(R_CHECKED) $(R) --no-echo \
	    -e 'options(lintr.linter_file = normalizePath("bindings/r/.lintr"))' \
	    -e 'found <- c(lintr::lint_package("bindings/r"), lintr::lint_dir("tests/front_ends"))' \
	    -e 'for (lint in found) print(lint); quit(status = length(found) > 0)'

R_C_FILES = $(filter bindings/r/%.c,$(C_FILES))
R_CFLAGS = $(BASE_CFLAGS) -Ilib -I$(R_BUILD)/frailscan/src $(shell $(R) --no-echo \
    -e 'cat(paste("-isystem", c(R.home("include"), system.file("include", package = "Matrix"))))')

lint-r-warnings: $(R_PACKAGE)
	$(CC) $(R_CFLAGS) $(WARNINGS) -fsyntax-only $(R_C_FILES)

$(R_C_FILES:%=tidy/%): $(R_PACKAGE)
$(R_C_FILES:%=tidy/%): TIDY_FLAGS = $(R_CFLAGS)

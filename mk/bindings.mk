# The Python and Julia packages.

JULIA ?= julia

BINDINGS_ENV = FRAILSCAN_LIBRARY=$(abspath $(SHARED_LIBRARY))
PYTHON_FILES = $(sort $(shell find . \( -name '.?*' -o -path './build*' -o -path './$(BUILD)' \) \
    -prune -o -name '*.py' -print))
PYTHON_SOURCES = $(filter-out ./tests/% ./bindings/python/tests/% ./bindings/julia/test/%, \
    $(PYTHON_FILES))

.PHONY: test-python test-python-install test-julia lint-python
test: test-python test-julia

test-python: $(SHARED_LIBRARY) command ## Test the Python package
	$(BINDINGS_ENV) PYTHONPATH=$(CURDIR)/bindings/python \
	    $(PYTHON) -m pytest -q -rs -W error::FutureWarning bindings/python/tests $(PYTEST_FLAGS)

test-python-install: library ## Install the Python package from a wheel, an sdist and git
	FRAILSCAN_BUILD=$(abspath $(BUILD)) \
	    $(PYTHON) -m pytest -q -rs --noconftest bindings/python/tests/install.py $(PYTEST_FLAGS)

test-julia: $(SHARED_LIBRARY) ## Check the Julia package against the headers; test it if Julia is here
	PYTHONPATH=bindings/python/tests $(PYTHON) -m pytest -q -rs bindings/julia/test $(PYTEST_FLAGS)
	@if command -v $(JULIA) >/dev/null; then \
	    $(BINDINGS_ENV) $(JULIA) --threads 2 --compile=min --optimize=0 --project=bindings/julia bindings/julia/test/runtests.jl; \
	else \
	    echo "SKIPPED: the Julia package's own tests, since there is no $(JULIA)"; \
	fi

lint-python: ## Run flake8 on all Python, and mypy on all but the tests
	@$(PYTHON) -m flake8 $(PYTHON_FILES)
	@$(PYTHON) -m mypy --cache-dir=$(BUILD)/mypy $(PYTHON_SOURCES)

.PHONY: test-front-ends
test-front-ends: $(SHARED_LIBRARY) command $(BUILD)/r/checked ## Send every setting through all five front ends
	$(BINDINGS_ENV) FRAILSCAN=$(abspath $(BUILD)/frailscan) JULIA=$(JULIA) \
	    PYTHONPATH=$(CURDIR)/bindings/python R_LIBS=$(abspath $(BUILD)/r/frailscan.Rcheck) \
	    $(PYTHON) -m pytest -q -rs tests/front_ends $(PYTEST_FLAGS)

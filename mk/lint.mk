# The linters, on all code. Each C file is a target of its own, so -j spreads them.

C_FILES := $(sort $(shell find include lib src tests examples bindings pkgconfig \
    -name '*.[ch]' -o -name '*.[ch]pp'))
TIDY_TARGETS := $(patsubst %,tidy/%,$(filter %.c %.cpp,$(C_FILES)))

.PHONY: lint lint-format lint-c format $(TIDY_TARGETS)
lint: lint-format lint-c lint-python lint-man ## Run every linter

lint-format:
	@clang-format --dry-run -Werror $(C_FILES)

format: ## Format all C
	@clang-format -i $(C_FILES)

lint-c: $(TIDY_TARGETS)

TIDY_FLAGS = $(TEST_CFLAGS) $(COMMAND_CFLAGS)
tidy/%.cpp: TIDY_FLAGS = -std=c++17 -Iinclude

$(TIDY_TARGETS): tidy/%:
	@report=$$(clang-tidy --quiet $* -- $(TIDY_FLAGS) 2>&1) || { echo "$$report"; exit 1; }

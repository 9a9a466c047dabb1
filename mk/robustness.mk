# The suites that make things go wrong on purpose, and the runs under sanitizers.

ORDEAL_PROGRAMS = $(addprefix $(BUILD)/tests/robustness/,test_arguments$(EXE) test_faults$(EXE))
ORDEAL_SOURCES := $(filter-out $(TEST_SOURCES),$(wildcard tests/robustness/*.c))
SUITESPARSE_CONFIG_LIBS ?= -lsuitesparseconfig

$(ORDEAL_PROGRAMS): $(ORDEAL_SOURCES:%.c=$(BUILD)/obj/%.o)
$(ORDEAL_PROGRAMS): TEST_LDFLAGS = -Wl,--wrap=calloc,--wrap=free,--wrap=pthread_create \
                                   -Wl,--wrap=clock_gettime
# The libraries come again because the objects above follow them on the command line.
$(ORDEAL_PROGRAMS): TEST_LIBS += $(BUILD)/obj/libtest.a $(SUITESPARSE_CONFIG_LIBS) $(LIB_LIBS)

ADDRESS_SANITIZER = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

.PHONY: test-sanitized test-threads

# The status 99 keeps a sanitizer's report from passing for the command's own status 1.
test-sanitized: ## Run the Check suites and the command's tests under ASan and UBSan
	ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	    $(MAKE) BUILD=$(BUILD)/sanitized CFLAGS="-O1 -g1 $(ADDRESS_SANITIZER)" test-library test-cli

# The vector paths share their source, so one of them shows any race.
test-threads: ## Run the concurrent tests under the thread sanitizer
	TSAN_OPTIONS=halt_on_error=1 $(MAKE) BUILD=$(BUILD)/threads CFLAGS="-O1 -g1 -fsanitize=thread" \
	    WIDE_VECTORS=no $(BUILD)/threads/tests/robustness/test_concurrency.run

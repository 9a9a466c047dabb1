# libFuzzer targets for the readers, the intake and the presenter, under the sanitizers. Each
# tests/fuzz/fuzz_NAME.c starts from tests/fuzz/seeds/NAME, and `make fuzz-NAME` runs it alone. An
# input that fails is left in $(BUILD)/fuzz; give it to the program there to see the failure again.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 120
FUZZ_LENGTH = 2048
fuzz-report: FUZZ_LENGTH = 8192
FUZZ_CFLAGS = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SOURCES := $(sort $(shell find src/read src/system lib/analysis lib/catalogue lib/intake lib/present lib/text -name '*.c')) \
                src/alloc.c src/explain.c src/failure.c src/utf8.c \
                tests/fuzz/input.c
FUZZ_OBJECTS := $(FUZZ_SOURCES:%.c=$(BUILD)/obj/fuzz/%.o)
FUZZ_OBJECTS += $(filter-out $(FUZZ_SOURCES:%.c=$(BUILD)/obj/%.o),$(LIB_OBJECTS))
FUZZ_PROGRAMS := $(FUZZ_NAMES:%=$(BUILD)/fuzz/%)

.PHONY: fuzz $(FUZZ_NAMES:%=fuzz-%)
fuzz: $(FUZZ_NAMES:%=fuzz-%) ## Run each fuzz target for FUZZ_SECONDS

$(BUILD)/obj/fuzz/%.o: %.c
	$(call step,CC,fuzz/$*.o)
	@mkdir -p $(@D)
	$(FUZZ_CC) $(COMMAND_CFLAGS) $(FUZZ_CFLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

$(FUZZ_PROGRAMS): $(BUILD)/fuzz/%: $(BUILD)/obj/fuzz/tests/fuzz/fuzz_%.o $(FUZZ_OBJECTS)
	@mkdir -p $@.corpus
	$(FUZZ_CC) $(FUZZ_CFLAGS) -fsanitize=fuzzer -o $@ $^ $(COMMAND_LIBS) $(LIB_LIBS)

$(FUZZ_NAMES:%=fuzz-%): fuzz-%: $(BUILD)/fuzz/%
	$< -max_total_time=$(FUZZ_SECONDS) -max_len=$(FUZZ_LENGTH) -timeout=25 \
	    -dict=tests/fuzz/words.dict -verbosity=0 -print_final_stats=1 -artifact_prefix=$<- \
	    $<.corpus $(wildcard tests/fuzz/seeds/$*)

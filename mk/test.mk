# The Check suites. Each tests/**/test_*.c is a program of its own, such as
# $(BUILD)/tests/scan/test_scan, and is run from the project's root. Every other C file in
# tests/support is linked in where it is used.

CHECK_LIBS ?= $(shell $(PKG_CONFIG) --libs check)
TEST_CFLAGS = $(LIB_CFLAGS) -Itests $(shell $(PKG_CONFIG) --cflags check 2>/dev/null)
TEST_LIBS = $(CHECK_LIBS) $(LIB_LIBS)

TEST_SOURCES := $(sort $(shell find tests -name 'test_*.c'))
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%$(EXE))
SUPPORT_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))

.PHONY: test test-library
test: test-library ## Test the library, the command and the bindings
test-library: $(TEST_SOURCES:%.c=$(BUILD)/%.run) ## Run the Check suites

%.run: %$(EXE)
	$(EMULATOR) $<

$(BUILD)/obj/tests/%.o: tests/%.c
	$(call step,CC,tests/$*.o)
	@mkdir -p $(@D)
	$(CC) $(TEST_CFLAGS) -Wall -Wextra $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

# Unlike the installed archive, this one keeps the internal names in reach.
$(BUILD)/obj/libtest.a: $(LIB_OBJECTS) $(SUPPORT_OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

$(TEST_PROGRAMS): $(BUILD)/%$(EXE): $(BUILD)/obj/%.o $(BUILD)/obj/libtest.a
	$(call step,LINK,$@)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $(TEST_LDFLAGS) -o $@ $^ $(TEST_LIBS)

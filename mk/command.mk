# The frailscan command, and its tests.

# Recursive, so that `make library` never asks for these packages.
COMMAND_PACKAGES = jansson shapelib zlib libarchive expat sqlite3 qhull_r
COMMAND_CFLAGS = $(BASE_CFLAGS) -Isrc -Ilib $(shell pkg-config --cflags $(COMMAND_PACKAGES))
COMMAND_LIBS = $(shell pkg-config --libs $(COMMAND_PACKAGES)) -lreadstat

COMMAND = $(BUILD)/frailscan
COMMAND_SOURCES := $(sort $(shell find src -name '*.c'))
COMMAND_OBJECTS := $(COMMAND_SOURCES:%.c=$(BUILD)/obj/%.o)
# The library hides its own copy of these, which read and write numbers, dates and words.
HELPER_SOURCES := $(sort $(wildcard lib/text/*.c)) lib/base/arena.c lib/base/system.c
COMMAND_OBJECTS += $(HELPER_SOURCES:%.c=$(BUILD)/obj/%.o)

.PHONY: command test-cli
all: command
command: $(COMMAND) ## Build the command

$(BUILD)/obj/src/%.o: src/%.c
	$(call step,CC,src/$*.o)
	@mkdir -p $(@D)
	$(CC) $(COMMAND_CFLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(COMMAND): $(COMMAND_OBJECTS) $(STATIC_LIBRARY)
	$(call step,LINK,$@)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(COMMAND_OBJECTS) $(STATIC_LIBRARY) $(COMMAND_LIBS) $(LIB_LIBS)

test: test-cli
test-cli: $(COMMAND) ## Test the command
	FRAILSCAN=$(abspath $(COMMAND)) $(PYTHON) -m pytest -q -rs tests/cli $(PYTEST_FLAGS)

# The frailscan command, and its tests.

# ---- Its libraries ----

# Each has pkg-config's name for it, and then a header, a function, the flag to try if pkg-config
# does not know it, and the sources that need it. src/absent.c stands in for those.
OPTIONAL_LIBRARIES = libarchive expat readstat shapelib sqlite3 qhull_r zlib
jansson = jansson.h json_loadb -ljansson
libarchive = archive.h archive_read_new -larchive src/read/bytes/zip.c src/system/zip_names.c
expat = expat.h XML_Parse -lexpat src/read/xlsx/%
readstat = readstat.h readstat_parse_dta -lreadstat src/read/stat/data_set.c src/read/stat/parser.c
shapelib = shapefil.h SHPOpenLL -lshp src/read/map/shapefile% src/read/map/dbase.c
sqlite3 = sqlite3.h sqlite3_deserialize -lsqlite3 src/read/map/geopackage.c src/read/map/database.c
qhull_r = libqhull_r/qhull_ra.h qh_new_qhull -lqhull_r src/read/graph/delaunay.c
zlib = zlib.h inflate -lz src/read/bytes/gzip.c

cflags_of = $(patsubst -I%,-isystem %,$(shell for name in $(1); do $(PKG_CONFIG) --cflags $$name; done 2>/dev/null))
libs_of = $(shell $(foreach name,$(1),$(PKG_CONFIG) --libs $(name) 2>/dev/null || echo $(or $($(name)_LIBS),$(word 3,$($(name))));))
has_all = $(call links,$(foreach name,$(1),$(word 2,$($(name)))), \
    $(foreach name,$(1),-include $(firstword $($(name)))) $(call cflags_of,$(1)), \
    $(call libs_of,$(1)) -lm)

# These goals never ask for the command's libraries.
ifneq ($(filter-out library install-library clean help,$(or $(MAKECMDGOALS),all)),)
WANTED := $(filter-out $(WITHOUT),$(OPTIONAL_LIBRARIES))
FOUND := $(if $(call has_all,$(WANTED)),$(WANTED),$(foreach each,$(WANTED),$(if $(call has_all,$(each)),$(each))))
ABSENT := $(filter-out $(FOUND),$(OPTIONAL_LIBRARIES))
$(if $(REQUIRE_ALL),$(if $(filter-out $(FOUND),$(WANTED)),$(error not found: $(filter-out $(FOUND),$(WANTED)))))
COMMAND_INCLUDES := $(call cflags_of,jansson $(FOUND))
endif

# glibc holds iconv. Elsewhere it is a library of its own.
ICONV_LIBS ?= $(if $(call links,iconv_open,-include iconv.h $(COMMAND_INCLUDES)),,-liconv)

COMMAND_CFLAGS = $(BASE_CFLAGS) -Isrc -Ilib $(COMMAND_INCLUDES)
COMMAND_LIBS = $(call libs_of,jansson $(FOUND)) $(ICONV_LIBS)

# ---- The command ----

COMMAND = $(BUILD)/frailscan$(EXE)
COMMAND_SOURCES := $(filter-out $(foreach name,$(ABSENT),$(wordlist 4,$(words $($(name))),$($(name)))), \
    $(sort $(shell find src -name '*.c')))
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

# The name of this file lists what is absent, so that a change of that is noticed.
ABSENT_LIST = $(BUILD)/obj/src/without$(subst $() ,,$(ABSENT:%=-%))
$(BUILD)/obj/src/absent.o: COMMAND_CFLAGS += $(ABSENT:%=-DWITHOUT_%)
$(BUILD)/obj/src/absent.o: $(ABSENT_LIST)
$(ABSENT_LIST):
	for name in $(filter-out $(WITHOUT),$(ABSENT)); do \
	    echo "$$name was not found, so the command will refuse what needs it: see docs/installing.md" >&2; \
	done
	mkdir -p $(@D)
	rm -f $(@D)/without*
	touch $@

$(COMMAND): $(COMMAND_OBJECTS) $(STATIC_LIBRARY)
	$(call step,LINK,$@)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(COMMAND_OBJECTS) $(STATIC_LIBRARY) $(COMMAND_LIBS) $(LIB_LIBS)

test: test-cli
test-cli: $(COMMAND) ## Test the command
	FRAILSCAN=$(abspath $(COMMAND)) $(PYTHON) -m pytest -q -rs tests/cli $(PYTEST_FLAGS)

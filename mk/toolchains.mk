# Builds with what conda-forge has today: its GCC, Clang and libraries, and the headers of macOS,
# which come with Zig. Each is skipped where there is no micromamba.

CONDA = $(abspath $(BUILD))/conda
MICROMAMBA := $(shell command -v micromamba)

conda_current = gcc clang pkg-config suitesparse openblas jansson libiconv zlib libarchive expat \
                readstat shapelib libsqlite qhull
conda_zig = zig=0.15
conda_windows = --platform win-64 python=3.11 numpy pandas
conda_r = r-base r-matrix r-survival r-knitr r-testthat r-generics r-bit64 r-haven r-sf qpdf

# One at a time, as they share a cache.
$(CONDA)/%/made:
	$(call step,CONDA,$(BUILD)/conda/$*)
	mkdir -p $(CONDA)
	for attempt in 1 2 3; do \
	    rm -rf $(@D); \
	    flock $(CONDA)/lock $(MICROMAMBA) create --yes --root-prefix $(CONDA)/cache --prefix $(@D) \
	        --override-channels --channel conda-forge $(conda_$*) > $(@D).log 2>&1 && exit; \
	done; cat $(@D).log; exit 1
	touch $@

.PHONY: test-current test-gcc test-clang test-macos test-r-current
ifeq ($(MICROMAMBA),)

test-current test-macos test-r-current:
	@echo "SKIPPED: $@, since there is no micromamba"

else

# ---- Linux ----

CURRENT = $(CONDA)/current
CURRENT_SETTINGS = PKG_CONFIG=$(CURRENT)/bin/pkg-config CPPFLAGS="-isystem $(CURRENT)/include" \
    LDFLAGS="-L$(CURRENT)/lib -Wl,-rpath,$(CURRENT)/lib" REQUIRE_ALL=yes

test-current: test-gcc test-clang ## Build with conda-forge's GCC, Clang and libraries, and run the demo

# GCC finds many of its warnings only as it optimises.
test-gcc: $(CURRENT)/made
	$(MAKE) BUILD=$(BUILD)/gcc CC=$(CURRENT)/bin/gcc CFLAGS=-O2 $(CURRENT_SETTINGS) all test-demo

test-clang: $(CURRENT)/made
	$(MAKE) BUILD=$(BUILD)/clang CC=$(CURRENT)/bin/clang CFLAGS=-O0 $(CURRENT_SETTINGS) all test-demo

test-r-current: $(CONDA)/r/made $(COMMAND) $(SHARED_LIBRARY) ## Run test-r with conda-forge's R
	PATH=$(CONDA)/r/bin:$$PATH $(MAKE) R_BUILD=$(BUILD)/r-current \
	    R_PACKAGE=$(BUILD)/r-current/$(notdir $(R_PACKAGE)) test-r

# ---- macOS ----

MACOS = $(abspath $(BUILD))/macos
MACOS_SYSTEM = $(CONDA)/zig/lib/zig/libc
MACOS_CC = $(CURRENT)/bin/clang --no-default-config -target arm64-apple-macos11 -nostdlibinc \
    -isystem $(MACOS_SYSTEM)/include/any-macos-any
MACOS_LDFLAGS = -fuse-ld=lld -B$(shell llvm-config --bindir) -L$(MACOS_SYSTEM)/darwin -L$(MACOS)/others
MACOS_HEADERS = archive*.h expat*.h jansson*.h libqhull_r readstat.h shapefil.h sqlite3.h suitesparse \
                zconf.h zlib.h

# No other library for macOS can be had here. This one stands in for them all, with empty functions
# of the names that the command takes from them on Linux. So any other name must be macOS's own.
$(MACOS)/others/libothers.dylib: $(COMMAND) $(CURRENT)/made $(CONDA)/zig/made
	mkdir -p $(@D)
	ln -sfn $(MACOS_HEADERS:%=/usr/include/%) $(@D)
	for alias in m pthread; do ln -sf $(MACOS_SYSTEM)/darwin/libSystem.tbd $(@D)/lib$$alias.tbd; done
	nm -D -u $< | sed -En '/ U iconv/!{/GLIBC/d}; s/^ *U ([^@]*).*/void \1(void) {}/p' > $(@D)/others.c
	$(MACOS_CC) $(MACOS_LDFLAGS) -dynamiclib -o $@ $(@D)/others.c

test-macos: $(MACOS)/others/libothers.dylib ## Compile, link and install for macOS; nothing is run
	rm -rf $(MACOS)/stage
	$(MAKE) BUILD=$(BUILD)/macos CC="$(MACOS_CC)" AR=llvm-ar CFLAGS=-O0 LDFLAGS="$(MACOS_LDFLAGS)" \
	    CPPFLAGS="-isystem $(MACOS)/others" CHOLMOD_CFLAGS=-I$(MACOS)/others/suitesparse \
	    PKG_CONFIG=false REQUIRE_ALL=yes DESTDIR=$(MACOS)/stage \
	    $(patsubst %,%_LIBS=-lothers,BLAS CHOLMOD ICONV jansson $(OPTIONAL_LIBRARIES)) install
	llvm-nm --extern-only --defined-only --just-symbol-name $(MACOS)/stage$(LIBDIR)/libfrailscan.dylib | \
	    LC_ALL=C sort > $(MACOS)/exported
	LC_ALL=C sort $(MACOS)/obj/exports | diff - $(MACOS)/exported

endif

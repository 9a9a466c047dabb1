# Installing, uninstalling and the source archive.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
INSTALL ?= install

DIST_NAME = libfrailscan-$(VERSION)
DIST_ARCHIVE = $(BUILD)/$(DIST_NAME).tar.gz

# Paths below the prefix are written relative to it, so that pkg-config can relocate them.
below_prefix = $(patsubst $(PREFIX)/%,$${prefix}/%,$(1))

INSTALLED_HEADERS = $(sort $(wildcard include/frailscan/*.h include/frailscan/*.hpp))
PACKAGE_FILES = pkgconfig/frailscan.pc cmake/frailscan/frailscanConfig.cmake \
                cmake/frailscan/frailscanConfigVersion.cmake

# Windows seeks a program's libraries beside it.
SHARED_FOLDER = $(if $(EXE),$(BINDIR),$(LIBDIR))

# ---- What a static link needs ----

# Without a CHOLMOD.pc to ask, this is the SuiteSparse of Debian 12 if it has these parts.
DEBIAN_CHOLMOD = -lcholmod -lamd -lcolamd -lcamd -lccolamd -lsuitesparseconfig -lgomp
IS_DEBIAN_CHOLMOD = $(and $(filter elf,$(SYSTEM)),$(call links,,,$(DEBIAN_CHOLMOD)))
STATIC_CHOLMOD = $(if $(filter file,$(origin CHOLMOD_LIBS)), \
    $(or $(shell $(PKG_CONFIG) --static --libs CHOLMOD 2>/dev/null), \
         $(if $(IS_DEBIAN_CHOLMOD),$(DEBIAN_CHOLMOD) -lno-metis-frailscan)))
STATIC_LIBS = $(strip $(or $(strip $(STATIC_CHOLMOD)),$(CHOLMOD_LIBS)) $(ALGEBRA_LIBS) -lm -pthread)

# The .so is an empty linker script, so that a shared CHOLMOD keeps the real METIS.
NO_METIS = $(BUILD)/libno-metis-frailscan.a $(BUILD)/libno-metis-frailscan.so
$(BUILD)/obj/no_metis.o: pkgconfig/no_metis.c
	$(compile_library)
$(BUILD)/libno-metis-frailscan.a: $(BUILD)/obj/no_metis.o
	$(AR) rcs $@ $<
	echo '/* A shared CHOLMOD brings its own METIS. */' > $(@:.a=.so)

# ---- Installing ----

# Fills in the template $(1), with the folders $(2) and $(3), as the installed file $(4).
fill_in = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(2)|' -e 's|@INCLUDEDIR@|$(3)|' \
    -e 's|@SHARED@|$(SHARED_FOLDER)/$(notdir $(SHARED_LIBRARY))|' -e 's|@SONAME@|$(SONAME)|' \
    -e 's|@VERSION@|$(VERSION)|' -e 's|@LIBS@|$(STATIC_LIBS)|' $(1) > "$(DESTDIR)$(LIBDIR)/$(4)" && \
    chmod 644 "$(DESTDIR)$(LIBDIR)/$(4)"

.PHONY: install install-library install-shared uninstall dist

install: install-library command ## Install the libraries and the command under PREFIX
	$(call step,INSTALL,the command in $(BINDIR))
	$(INSTALL) -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man1"
	$(INSTALL) -m 755 $(COMMAND) "$(DESTDIR)$(BINDIR)"
	$(INSTALL) -m 644 man/frailscan.1 "$(DESTDIR)$(MANDIR)/man1"

install-library: install-shared $(STATIC_LIBRARY) $(firstword $(NO_METIS)) man ## Install the libraries, headers and their man pages alone
	$(INSTALL) -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(MANDIR)/man3" "$(DESTDIR)$(MANDIR)/man7"
	$(INSTALL) -m 644 $(STATIC_LIBRARY) $(if $(filter -lno-metis-frailscan,$(STATIC_LIBS)),$(NO_METIS)) \
	    "$(DESTDIR)$(LIBDIR)"
	$(INSTALL) -m 644 $(MAN_BUILD)/man3/*.3 "$(DESTDIR)$(MANDIR)/man3"
	$(INSTALL) -m 644 man/frailscan.7 "$(DESTDIR)$(MANDIR)/man7"
	$(call fill_in,pkgconfig/frailscan.pc.in,$(call below_prefix,$(LIBDIR)),$(call below_prefix,$(INCLUDEDIR)),pkgconfig/frailscan.pc)

# The shared library, with the headers and the CMake package.
install-shared: $(SHARED_LIBRARY)
	$(call step,INSTALL,the libraries in $(LIBDIR))
	$(INSTALL) -d "$(DESTDIR)$(SHARED_FOLDER)" "$(DESTDIR)$(LIBDIR)/cmake/frailscan" \
	    "$(DESTDIR)$(INCLUDEDIR)/frailscan"
	$(INSTALL) -m 755 $(SHARED_LIBRARY) "$(DESTDIR)$(SHARED_FOLDER)"
	$(if $(EXE),$(INSTALL) -m 644 $(BUILD)/$(LINK_NAME) "$(DESTDIR)$(LIBDIR)")
	$(call link_names,$(DESTDIR)$(LIBDIR))
	$(INSTALL) -m 644 $(INSTALLED_HEADERS) "$(DESTDIR)$(INCLUDEDIR)/frailscan"
	for file in frailscanConfig.cmake frailscanConfigVersion.cmake; do \
	    $(call fill_in,cmake/$$file.in,$(LIBDIR),$(INCLUDEDIR),cmake/frailscan/$$file) || exit; \
	done

# Removes the files $(2) from the folder $(1).
remove_from = for file in $(2); do rm -f "$(DESTDIR)$(1)/$$file"; done

uninstall: man ## Remove what was installed
	$(call remove_from,$(BINDIR),frailscan$(EXE))
	$(call remove_from,$(SHARED_FOLDER),$(notdir $(SHARED_LIBRARY)) $(SONAME))
	$(call remove_from,$(LIBDIR),$(notdir $(STATIC_LIBRARY) $(NO_METIS)) $(LINK_NAME) $(PACKAGE_FILES))
	$(call remove_from,$(INCLUDEDIR)/frailscan,$(notdir $(INSTALLED_HEADERS)))
	$(call remove_from,$(MANDIR),man1/frailscan.1 man7/frailscan.7 \
	    $$(cd $(MAN_BUILD) && echo man3/*.3))
	rmdir "$(DESTDIR)$(INCLUDEDIR)/frailscan" "$(DESTDIR)$(LIBDIR)/cmake/frailscan" 2>/dev/null || true

dist: ## Archive the last commit as build/libfrailscan-VERSION.tar.gz
	$(call step,DIST,$(DIST_ARCHIVE))
	@mkdir -p $(BUILD)
	git archive --prefix=$(DIST_NAME)/ --output=$(DIST_ARCHIVE) HEAD

.PHONY: test-install
test-install: dist ## Install the last commit from its archive and from a clone, and run the examples
	FRAILSCAN_ARCHIVE=$(abspath $(DIST_ARCHIVE)) \
	    $(PYTHON) -m pytest -q -rs tests/install/test_install.py $(PYTEST_FLAGS)

# The zip and the wheel for Windows, made with MinGW-w64, and their tests under Wine.

WINDOWS_TOOLS ?= x86_64-w64-mingw32-
WINDOWS = $(abspath $(BUILD))/windows
WINDOWS_ROOT = $(WINDOWS)/root
WINDOWS_NAME = frailscan-$(VERSION)-windows-x86_64
WINDOWS_STAGE = $(WINDOWS)/$(WINDOWS_NAME)

# Everything is linked in, so that each file needs only Windows itself. ReadStat is the one library
# that mk/windows/libraries.mk does not build.
WINDOWS_SETTINGS = BUILD=$(BUILD)/windows CC=$(WINDOWS_TOOLS)gcc AR=$(WINDOWS_TOOLS)ar CFLAGS=-O2 \
    CPPFLAGS="-isystem $(WINDOWS_ROOT)/include -DLIBARCHIVE_STATIC -DXML_STATIC" \
    LDFLAGS="-s -static -L$(WINDOWS_ROOT)/lib" PKG_CONFIG=false WITHOUT=readstat REQUIRE_ALL=yes \
    CHOLMOD_CFLAGS= CHOLMOD_LIBS=-lcholmod BLAS_LIBS=-llapack LAPACK_LIBS= \
    libarchive_LIBS="-larchive -lz -lbcrypt" CHECK_LIBS=-lcheck EMULATOR=wine SUITESPARSE_CONFIG_LIBS=

.PHONY: windows windows-programs windows-zip windows-wheel
windows: windows-zip windows-wheel ## Make the zip and the wheel for Windows, in build/dist

$(WINDOWS_ROOT)/built: $(addprefix mk/windows/,libraries.mk fetch-sources.sh iconv.h)
	$(call step,BUILD,the libraries that Windows lacks)
	rm -rf $(@D)
	+$(call quietly,$(MAKE) -f $< ROOT=$(@D) TOOLS=$(WINDOWS_TOOLS))
	touch $@

windows-programs: $(WINDOWS_ROOT)/built
	$(MAKE) $(WINDOWS_SETTINGS) all

# Makes the folder $(1) of the licences. Check is in the tests alone.
define windows_licences
mkdir -p $(1)
cp $(WINDOWS_ROOT)/licenses/* $(1)
rm $(1)/check.copyright
cat mk/windows/NOTICE $(WINDOWS_ROOT)/sources/*/version | grep -v ' check=' > $(1)/NOTICE.txt
endef

windows-zip: windows-programs
	$(call step,ZIP,$(BUILD)/dist/$(WINDOWS_NAME).zip)
	rm -rf $(WINDOWS_STAGE) $(BUILD)/dist/frailscan-*-windows-x86_64.zip
	$(MAKE) -s $(WINDOWS_SETTINGS) DESTDIR=$(WINDOWS_STAGE) PREFIX= BINDIR= LIBDIR=/lib \
	    INCLUDEDIR=/include install-shared
	cp $(WINDOWS)/frailscan.exe $(DEMO_MAP) $(WINDOWS_STAGE)
	cp LICENSE $(WINDOWS_STAGE)/LICENSE.txt
	sed 's/@VERSION@/$(VERSION)/' mk/windows/README.txt > $(WINDOWS_STAGE)/README.txt
	$(call windows_licences,$(WINDOWS_STAGE)/licenses)
	cp $(dir $(DEMO_MAP))README.md $(WINDOWS_STAGE)/licenses/north-carolina.txt
	sed -i 's/$$/\r/' $(WINDOWS_STAGE)/*.txt $(WINDOWS_STAGE)/licenses/*.txt
	mkdir -p $(BUILD)/dist
	cd $(WINDOWS) && zip -qr ../dist/$(WINDOWS_NAME).zip $(WINDOWS_NAME)

windows-wheel: windows-programs
	rm -rf $(WINDOWS)/bundle $(BUILD)/dist/frailscan-*-win_amd64.whl
	$(call windows_licences,$(WINDOWS)/bundle/licenses)
	cp $(WINDOWS)/libfrailscan.dll $(WINDOWS)/bundle
	$(call pack_wheel,$(WINDOWS)/bundle)

# ---- Tests ----

WITH_WINE = sh tests/platforms/with-wine.sh $(WINDOWS)/wine
WINDOWS_SUITES = test-library
WINDOWS_PYTHON = $(if $(MICROMAMBA),$(CONDA)/windows)

.PHONY: test-windows test-windows-library test-windows-cli test-windows-packages bench-windows

test-windows: windows $(COMMAND) $(SHARED_LIBRARY) $(WINDOWS_PYTHON:%=%/made) ## Test the library, the command, the zip and the wheel under Wine
	+$(WITH_WINE) $(MAKE) test-windows-cli test-windows-packages test-windows-library

# These three expect Wine to be up. The suites take the threads' library as a DLL, or those that count
# our allocations would count its too.
test-windows-library: $(WINDOWS_ROOT)/include/Random123
	CK_FORK=no WINEPATH=$(dir $(shell $(WINDOWS_TOOLS)gcc -print-file-name=libwinpthread-1.dll)) \
	    $(MAKE) $(WINDOWS_SETTINGS) LDFLAGS="-s -static-libgcc -L$(WINDOWS_ROOT)/lib" $(WINDOWS_SUITES)

$(WINDOWS_ROOT)/include/Random123: $(WINDOWS_ROOT)/built
	ln -sfn /usr/include/Random123 $@

test-windows-cli:
	FRAILSCAN=$(CURDIR)/tests/platforms/wine/frailscan FRAILSCAN_EXE=$(WINDOWS)/frailscan.exe \
	    PYTHONPATH=tests/platforms $(PYTHON) -m pytest -q -p on_windows -p no:cacheprovider tests/cli $(PYTEST_FLAGS)

test-windows-packages:
	FRAILSCAN=$(abspath $(COMMAND)) FRAILSCAN_LIBRARY=$(abspath $(SHARED_LIBRARY)) \
	    FRAILSCAN_DIST=$(abspath $(BUILD))/dist WINDOWS_PYTHON=$(WINDOWS_PYTHON) \
	    WINDOWS_TOOLS=$(WINDOWS_TOOLS) PYTHONPATH=tests/cli:bindings/python \
	    $(PYTHON) -m pytest -q -rs tests/platforms/test_windows.py $(PYTEST_FLAGS)

bench-windows: windows-programs ## Time scans under Wine, beside Linux's without wide vectors
	$(MAKE) BUILD=$(BUILD)/narrow WIDE_VECTORS=no command
	PYTHONPATH=tests $(WITH_WINE) $(PYTHON) -m bench --command $(BUILD)/narrow/frailscan \
	    --stages $(STAGES) --cache $(BUILD)/bench --exe $(WINDOWS)/frailscan.exe

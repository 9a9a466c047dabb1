# The library on other machines: run for ARM64 under qemu-user, and compiled for Windows.

ARM64_CC ?= aarch64-linux-gnu-gcc
WINDOWS_TOOLS ?= x86_64-w64-mingw32-

.PHONY: test-arm64 test-arm64-all test-windows

# ---- ARM64, with the reference BLAS and LAPACK ----

ARM64_ROOT = $(abspath $(BUILD)/arm64/root)
ARM64_LIBDIR = $(ARM64_ROOT)/usr/lib/aarch64-linux-gnu
ARM64_PATH = $(ARM64_LIBDIR):$(ARM64_LIBDIR)/blas:$(ARM64_LIBDIR)/lapack
ARM64_QUICK = base/test_parallel base/test_random numeric/test_algebra scan/test_screen \
              models/frailty/test_leuksurv

ARM64_SETTINGS = BUILD=$(BUILD)/arm64 CC=$(ARM64_CC) CFLAGS=-O1 \
    CPPFLAGS="-idirafter $(ARM64_ROOT)/usr/include" \
    LDFLAGS="-L$(subst :, -L,$(ARM64_PATH)) -Wl,-rpath-link=$(ARM64_PATH)" \
    CHOLMOD_CFLAGS=-I$(ARM64_ROOT)/usr/include/suitesparse CHOLMOD_LIBS=-lcholmod \
    BLAS_LIBS="-llapack -lblas" LAPACKE_LIBS= CHECK_LIBS="-lcheck_pic -lsubunit" \
    EMULATOR="qemu-aarch64 -L $(ARM64_ROOT) -E LD_LIBRARY_PATH=$(ARM64_PATH)"

$(ARM64_ROOT)/unpacked: mk/unpack-packages.sh
	$(call step,UNPACK,$(BUILD)/arm64/root)
	$(call quietly,sh $< arm64 $(@D) $(ARM64_PACKAGES))
	touch $@

test-arm64: $(ARM64_ROOT)/unpacked ## Run a few Check suites for ARM64, under qemu-user
	$(MAKE) $(ARM64_SETTINGS) $(ARM64_QUICK:%=$(BUILD)/arm64/tests/%.run)

test-arm64-all: $(ARM64_ROOT)/unpacked ## Run all of them there
	$(MAKE) $(ARM64_SETTINGS) test-library

# ---- Windows ----

# MinGW's own isnan and isfinite set off -Wfloat-conversion.
test-windows: ## Compile and link the library with MinGW-w64
	$(MAKE) BUILD=$(BUILD)/windows CC=$(WINDOWS_TOOLS)gcc LAPACKE_LIBS= \
	    CFLAGS="-O0 -Wno-float-conversion" \
	    $(BUILD)/windows/trial.dll

# Debian has no CHOLMOD or BLAS for Windows, so their names are pointed at one of ours. The file
# cannot be used, but it shows that Windows has every other function that we call.
$(BUILD)/trial.dll: $(LIB_OBJECTS)
	$(call step,LINK,$@)
	$(CC) -shared -o $@ $^ -pthread $$($(WINDOWS_TOOLS)nm -u $^ | sort -u | \
	    sed -En 's/^ *U (cholmod_.*|d[a-z0-9]*_)$$/-Wl,--defsym=\1=frailscan_version/p')

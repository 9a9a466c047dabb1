# The library for ARM64, with the reference BLAS and LAPACK, run under qemu-user.

ARM64_CC ?= aarch64-linux-gnu-gcc

.PHONY: test-arm64 test-arm64-all

ARM64_ROOT = $(abspath $(BUILD)/arm64/root)
ARM64_LIBDIR = $(ARM64_ROOT)/usr/lib/aarch64-linux-gnu
ARM64_PATH = $(ARM64_LIBDIR):$(ARM64_LIBDIR)/blas:$(ARM64_LIBDIR)/lapack
ARM64_QUICK = base/test_parallel base/test_random numeric/test_algebra scan/test_screen \
              models/frailty/test_leuksurv

ARM64_SETTINGS = BUILD=$(BUILD)/arm64 CC=$(ARM64_CC) CFLAGS=-O1 \
    CPPFLAGS="-idirafter $(ARM64_ROOT)/usr/include" \
    LDFLAGS="-L$(subst :, -L,$(ARM64_PATH)) -Wl,-rpath-link=$(ARM64_PATH)" \
    CHOLMOD_CFLAGS=-I$(ARM64_ROOT)/usr/include/suitesparse CHOLMOD_LIBS=-lcholmod \
    BLAS_LIBS="-llapack -lblas" CHECK_LIBS="-lcheck_pic -lsubunit" \
    EMULATOR="qemu-aarch64 -L $(ARM64_ROOT) -E LD_LIBRARY_PATH=$(ARM64_PATH)"

$(ARM64_ROOT)/unpacked: mk/unpack-packages.sh
	$(call step,UNPACK,$(BUILD)/arm64/root)
	$(call quietly,sh $< arm64 $(@D) $(ARM64_PACKAGES))
	touch $@

test-arm64: $(ARM64_ROOT)/unpacked ## Run a few Check suites for ARM64, under qemu-user
	$(MAKE) $(ARM64_SETTINGS) $(ARM64_QUICK:%=$(BUILD)/arm64/tests/%.run)

test-arm64-all: $(ARM64_ROOT)/unpacked ## Run all of them there
	$(MAKE) $(ARM64_SETTINGS) test-library

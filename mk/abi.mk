# Checks of the public interface: its headers, its symbols and its binary compatibility.

PUBLIC_HEADERS := $(sort $(wildcard include/frailscan/*.h))
ABI_BASELINE = tests/abi/baseline.abi
ARM64_CC ?= aarch64-linux-gnu-gcc

.PHONY: abi-check abi-baseline test-abi test-headers test-exports test-arm64

abi-check: $(SHARED_LIBRARY) ## Fail if the ABI has lost or changed anything
	tests/abi/abi.sh compare $< include $(ABI_BASELINE)

abi-baseline: $(SHARED_LIBRARY) ## Record the ABI, at a release
	tests/abi/abi.sh describe $< include > $(BUILD)/baseline.abi
	cp $(BUILD)/baseline.abi $(ABI_BASELINE)

test: test-abi
test-abi: abi-check test-headers test-exports ## Check the ABI, the headers and the symbols
	CC="$(CC)" tests/abi/check_abi_check.sh $(ABI_BASELINE)

HEADER_CHECK = -Iinclude -Wall -Wextra -pedantic-errors -Werror -fsyntax-only

test-headers:
	$(CC) -std=c99 $(HEADER_CHECK) -x c $(PUBLIC_HEADERS)
	$(CXX) -std=c++11 $(HEADER_CHECK) -x c++ $(PUBLIC_HEADERS)

test-exports: library
	CC="$(CC)" tests/abi/check_exports.sh $(SHARED_LIBRARY) $(STATIC_LIBRARY)

# The dependencies' headers are the host's. The BLAS vendor's alone lie in its multiarch folder.
test-arm64: ## Compile the library for ARM64
	$(MAKE) BUILD=$(BUILD)/arm64 CC=$(ARM64_CC) CFLAGS=-O0 library-objects \
	    CPPFLAGS="-idirafter /usr/include -idirafter /usr/include/$$($(CC) -print-multiarch)"

.PHONY: library-objects
library-objects: $(LIB_OBJECTS)

# Checks of the public interface: its headers, its symbols and its binary compatibility.

PUBLIC_HEADERS := $(sort $(wildcard include/frailscan/*.h))
ABI_BASELINE = tests/abi/baseline.abi

.PHONY: abi-check abi-baseline test-abi test-headers test-exports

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
	$(CXX) -std=c++11 $(HEADER_CHECK) -x c++ $(PUBLIC_HEADERS) include/frailscan/frailscan.hpp

test-exports: library
	CC="$(CC)" tests/abi/check_exports.sh $(SHARED_LIBRARY) $(STATIC_LIBRARY)

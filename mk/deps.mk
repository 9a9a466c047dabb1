# Installing what is missing, on Debian and its relatives.

BUILD_PACKAGES = build-essential pkg-config libopenblas-dev libsuitesparse-dev \
                 libjansson-dev libshp-dev
BUILD_PACKAGES += zlib1g-dev libarchive-dev libexpat1-dev libreadstat-dev
BUILD_PACKAGES += libsqlite3-dev libqhull-dev
TEST_PACKAGES = check abigail-tools chromium r-cran-spdata python3-pytest python3-numpy \
                python3-pandas python3-matplotlib python3-distributed
TEST_PACKAGES += python3-xlsxwriter gdal-bin
TEST_PACKAGES += locales librandom123-dev
CI_PACKAGES = git clang-format clang-tidy flake8 mypy mandoc man-db gcc-aarch64-linux-gnu \
              libc6-dev-arm64-cross python3-pip python3-venv
CI_PACKAGES += $(WHEEL_PACKAGES) $(R_PACKAGES) python3-scipy qemu-user \
               r-cran-testthat r-cran-generics r-cran-haven r-cran-bit64 r-cran-lintr \
               r-cran-sf qpdf devscripts
CI_PACKAGES += $(WINDOWS_PACKAGES) wine wine64 lld llvm
WINDOWS_PACKAGES = $(WHEEL_PACKAGES) gcc-mingw-w64-x86-64-posix gfortran-mingw-w64-x86-64-posix \
                   libz-mingw-w64-dev cmake tcl zip
WHEEL_PACKAGES = python3-setuptools python3-wheel python3-build
R_PACKAGES = r-base-dev r-cran-matrix r-cran-survival r-cran-knitr
STUDY_PACKAGES = python3-numpy python3-pandas python3-matplotlib python3-xlsxwriter time
FUZZ_PACKAGES = clang libclang-rt-dev

# These are not installed: mk/arm64.mk unpacks them for ARM64.
ARM64_PACKAGES = check libsuitesparse-dev libblas-dev liblapack-dev librandom123-dev

# `make deps GOAL` installs no more than GOAL needs.
for_goals = $(if $(filter $(1),$(MAKECMDGOALS)),$(2))
PACKAGES = $(sort $(BUILD_PACKAGES) \
    $(call for_goals,test,$(TEST_PACKAGES)) \
    $(call for_goals,test-% lint lint-% abi-%,$(TEST_PACKAGES) $(CI_PACKAGES)) \
    $(call for_goals,wheel,$(WHEEL_PACKAGES)) \
    $(call for_goals,windows windows-%,$(WINDOWS_PACKAGES)) \
    $(call for_goals,bench-windows,$(WINDOWS_PACKAGES) wine wine64 $(STUDY_PACKAGES)) \
    $(call for_goals,r-package install-r,$(R_PACKAGES)) \
    $(call for_goals,bench validation,$(STUDY_PACKAGES)) \
    $(call for_goals,fuzz fuzz-%,$(FUZZ_PACKAGES)))

.PHONY: deps
deps: ## Install the Debian packages that the other goals need: make deps demo, make deps test
	@:

# This runs as the makefiles are read, so it comes before any compiler does, even under -j.
ifneq ($(filter deps,$(MAKECMDGOALS)),)
ifneq ($(shell sh mk/install-packages.sh $(PACKAGES) >&2 && echo done),done)
$(error the packages could not be installed)
endif
endif

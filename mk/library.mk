# The shared and static libraries.

PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy
WIDE_VECTORS ?= yes

# Whether a program that takes the functions $(1) links, given the flags $(2), the libraries $(3) and
# the declarations $(4).
links = $(shell t=$$(mktemp -d); \
    echo '$(4) int main(void) { volatile __UINTPTR_TYPE__ at = 0; $(foreach name,$(1),at = (__UINTPTR_TYPE__)$(name);) return !at; }' \
    > $$t/trial.c; $(CC) $(2) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $$t/trial $$t/trial.c $(3) \
    >/dev/null 2>&1 && echo yes; rm -r $$t)
has_lapack = $(call links,dsbev_,,$(1) -lm,void dsbev_(void);)

# Any BLAS will do, and it may hold LAPACK too. SuiteSparse has a CHOLMOD.pc only from version 7.4.
BLAS_LIBS ?= $(if $(filter macos,$(SYSTEM)),-framework Accelerate,$(if $(call has_lapack,-lopenblas),-lopenblas,-lblas))
LAPACK_LIBS ?= $(if $(call has_lapack,$(BLAS_LIBS)),,-llapack)
CHOLMOD_CFLAGS ?= $(shell $(PKG_CONFIG) --cflags CHOLMOD 2>/dev/null || echo -I/usr/include/suitesparse)
CHOLMOD_LIBS ?= $(shell $(PKG_CONFIG) --libs CHOLMOD 2>/dev/null || echo -lcholmod)

# Once, and not for each file.
CHOLMOD_INCLUDES := $(patsubst -I%,-isystem %,$(CHOLMOD_CFLAGS))
LIB_CFLAGS = $(BASE_CFLAGS) -Ilib $(CHOLMOD_INCLUDES) $(if $(filter no,$(WIDE_VECTORS)),-DFS_NO_WIDE_VECTORS)

# The trial links are made when this is first used, and only then.
ALGEBRA_LIBS = $(eval ALGEBRA_LIBS := $(LAPACK_LIBS) $(BLAS_LIBS))$(ALGEBRA_LIBS)
LIB_LIBS = $(CHOLMOD_LIBS) $(ALGEBRA_LIBS) -lm -pthread

LIB_SOURCES := $(sort $(shell find lib -name '*.c'))
KERNEL_SOURCES := $(filter %_kernel.c,$(LIB_SOURCES))
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o)
COMPILER_MACROS := $(shell $(CC) $(LIB_CFLAGS) $(CPPFLAGS) $(CFLAGS) -E -dM lib/base/dispatch.h | \
    grep -ow -e FS_WIDE_VECTORS -e __clang__ -e __APPLE__ -e _WIN32)
ifneq ($(filter FS_WIDE_VECTORS,$(COMPILER_MACROS)),)
LIB_OBJECTS += $(KERNEL_SOURCES:%.c=$(BUILD)/obj/%.avx2.o) \
               $(KERNEL_SOURCES:%.c=$(BUILD)/obj/%.avx512.o)
endif

# An enumerator is our usual integer constant, which only C++ frowns on beside a double; and fields
# that an initialiser leaves out are meant to be zero.
WARNINGS += $(if $(filter __clang__,$(COMPILER_MACROS)),-Wno-enum-float-conversion -Wno-missing-field-initializers)

# ---- What each system calls the shared library, and how it hides all but the public names ----

SYSTEM := $(if $(filter _WIN32,$(COMPILER_MACROS)),windows,$(if $(filter __APPLE__,$(COMPILER_MACROS)),macos,elf))

# Programs ask the loader for SONAME, and the linker for LINK_NAME.
ifeq ($(SYSTEM),elf)
SONAME = libfrailscan.so.0
LINK_NAME = libfrailscan.so
SHARED_LIBRARY = $(BUILD)/libfrailscan.so.$(VERSION)
SHARED_FLAGS = -shared -Wl,-soname,$(SONAME) -Wl,--version-script=lib/frailscan.map
PIC = -fPIC -fno-semantic-interposition
else ifeq ($(SYSTEM),macos)
SONAME = libfrailscan.0.dylib
LINK_NAME = libfrailscan.dylib
SHARED_LIBRARY = $(BUILD)/libfrailscan.$(VERSION).dylib
SHARED_FLAGS = -dynamiclib -Wl,-install_name,$(or $(LIBDIR),@rpath)/$(SONAME) \
    -Wl,-current_version,$(VERSION) $(if $(CAN_HIDE),$(ONLY_EXPORTS))
ONLY_EXPORTS = -Wl,-exported_symbols_list,$(BUILD)/obj/exports
CAN_HIDE = $(call links,,,-Xlinker -exported_symbols_list -Xlinker /dev/null)# Zig's linker cannot
BASE_CFLAGS += -D_DARWIN_C_SOURCE
else
SONAME = libfrailscan.dll
LINK_NAME = libfrailscan.dll.a
SHARED_LIBRARY = $(BUILD)/$(SONAME)
SHARED_FLAGS = -shared -Wl,--out-implib,$(BUILD)/$(LINK_NAME) -Wl,--version-script=lib/frailscan.map
EXE = .exe
WARNINGS += -Wno-float-conversion # MinGW's own isnan and isfinite set it off
endif
STATIC_LIBRARY = $(BUILD)/libfrailscan.a

# Gives the shared library in the folder $(1) its other names.
link_names = $(if $(EXE),,ln -sf $(notdir $(SHARED_LIBRARY)) "$(1)/$(SONAME)" && ln -sf $(SONAME) "$(1)/$(LINK_NAME)")

.PHONY: library
library: $(SHARED_LIBRARY) $(STATIC_LIBRARY) ## Build the libraries alone

define compile_library
$(call step,CC,$(@:$(BUILD)/obj/%=%))
@mkdir -p $(@D)
$(CC) $(LIB_CFLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(1) $(PIC) -MMD -MP -c $< -o $@
endef

$(BUILD)/obj/lib/%.o: lib/%.c
	$(call compile_library,$(if $(filter %_kernel.c,$<),-O3))

$(BUILD)/obj/lib/%.avx2.o: lib/%.c
	$(call compile_library,-O3 -DFS_BUILD_AVX2 -mavx2 -mfma)

$(BUILD)/obj/lib/%.avx512.o: lib/%.c
	$(call compile_library,-O3 -DFS_BUILD_AVX512 -mfma -mavx512f -mavx512dq -mavx512vl \
	    -mavx512bw -mprefer-vector-width=512)

$(BUILD)/obj/exports: lib/frailscan.map
	@mkdir -p $(@D)
	sed -n 's/^ *\(frailscan_[a-z0-9_]*\);.*/_\1/p' $< > $@

$(SHARED_LIBRARY): $(LIB_OBJECTS) $(BUILD)/obj/exports
	$(call step,LINK,$@)
	$(CC) $(SHARED_FLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(LIB_OBJECTS) $(LIB_LIBS)
	$(call link_names,$(BUILD))

# Under link-time optimisation the partial link must give machine code, as objcopy cannot hide a
# name in the compiler's own form. Clang's does so unasked.
LTO_FLAGS = $(filter -flto%,$(CFLAGS) $(LDFLAGS))
PARTIAL_LINK = $(if $(LTO_FLAGS),$(filter -O% -g% -fuse-ld=%,$(CFLAGS) $(LDFLAGS)) $(LTO_FLAGS) -fPIC \
    $(if $(filter __clang__,$(COMPILER_MACROS)),,-flinker-output=nolto-rel))

# One object with only frailscan_* left global, so that our internal names cannot clash with a host's.
# Names with a dot are the compiler's own. Only ELF's tools can do this.
$(STATIC_LIBRARY): $(LIB_OBJECTS)
	$(call step,AR,$@)
	rm -f $@
ifeq ($(SYSTEM),elf)
	$(CC) -r -nostdlib $(PARTIAL_LINK) -o $(BUILD)/obj/frailscan.o $^
	$(OBJCOPY) --wildcard --keep-global-symbol='frailscan_*' --keep-global-symbol='!*.*' \
	    $(BUILD)/obj/frailscan.o
	$(AR) rcs $@ $(BUILD)/obj/frailscan.o
else
	$(AR) qcs $@ $^
endif

# The shared and static libraries.

# Any BLAS and LAPACK will do. With LAPACKE_LIBS empty, BLAS_LIBS must hold LAPACK too.
# SuiteSparse has a CHOLMOD.pc only from version 7.4.
BLAS_LIBS ?= -lopenblas
LAPACKE_LIBS ?= -llapacke
CHOLMOD_CFLAGS ?= $(shell pkg-config --cflags CHOLMOD 2>/dev/null || echo -I/usr/include/suitesparse)
CHOLMOD_LIBS ?= $(shell pkg-config --libs CHOLMOD 2>/dev/null || echo -lcholmod)
OBJCOPY ?= objcopy
WIDE_VECTORS ?= yes

# Once, and not for each file.
CHOLMOD_INCLUDES := $(patsubst -I%,-isystem %,$(CHOLMOD_CFLAGS))
LIB_SWITCHES = $(if $(LAPACKE_LIBS),,-DFS_NO_LAPACKE) \
               $(if $(filter no,$(WIDE_VECTORS)),-DFS_NO_WIDE_VECTORS)

LIB_CFLAGS = $(BASE_CFLAGS) -Ilib $(CHOLMOD_INCLUDES) $(LIB_SWITCHES)
LIB_LIBS = $(CHOLMOD_LIBS) $(LAPACKE_LIBS) $(BLAS_LIBS) -lm -pthread

LIB_SOURCES := $(sort $(shell find lib -name '*.c'))
KERNEL_SOURCES := $(filter %_kernel.c,$(LIB_SOURCES))
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o)
COMPILER_MACROS := $(shell $(CC) $(LIB_CFLAGS) $(CPPFLAGS) $(CFLAGS) -E -dM lib/base/dispatch.h | \
    grep -ow -e FS_WIDE_VECTORS -e __clang__)
ifneq ($(filter FS_WIDE_VECTORS,$(COMPILER_MACROS)),)
LIB_OBJECTS += $(KERNEL_SOURCES:%.c=$(BUILD)/obj/%.avx2.o) \
               $(KERNEL_SOURCES:%.c=$(BUILD)/obj/%.avx512.o)
endif

SONAME = libfrailscan.so.0
SHARED_LIBRARY = $(BUILD)/libfrailscan.so.$(VERSION)
STATIC_LIBRARY = $(BUILD)/libfrailscan.a

.PHONY: library
library: $(SHARED_LIBRARY) $(STATIC_LIBRARY) ## Build the libraries alone

define compile_library
$(call step,CC,$(@:$(BUILD)/obj/%=%))
@mkdir -p $(@D)
$(CC) $(LIB_CFLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(1) -fPIC -fno-semantic-interposition \
    -MMD -MP -c $< -o $@
endef

$(BUILD)/obj/lib/%.o: lib/%.c
	$(call compile_library,$(if $(filter %_kernel.c,$<),-O3))

$(BUILD)/obj/lib/%.avx2.o: lib/%.c
	$(call compile_library,-O3 -DFS_BUILD_AVX2 -mavx2 -mfma)

$(BUILD)/obj/lib/%.avx512.o: lib/%.c
	$(call compile_library,-O3 -DFS_BUILD_AVX512 -mfma -mavx512f -mavx512dq -mavx512vl \
	    -mavx512bw -mprefer-vector-width=512)

$(SHARED_LIBRARY): $(LIB_OBJECTS) lib/frailscan.map
	$(call step,LINK,$@)
	$(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,-soname,$(SONAME) \
	    -Wl,--version-script=lib/frailscan.map -o $@ $(LIB_OBJECTS) $(LIB_LIBS)
	ln -sf $(@F) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $(BUILD)/libfrailscan.so

# Under link-time optimisation the partial link must give machine code, as objcopy cannot hide a
# name in the compiler's own form. Clang's does so unasked.
LTO_FLAGS = $(filter -flto%,$(CFLAGS) $(LDFLAGS))
PARTIAL_LINK = $(if $(LTO_FLAGS),$(filter -O% -g% -fuse-ld=%,$(CFLAGS) $(LDFLAGS)) $(LTO_FLAGS) -fPIC \
    $(if $(filter __clang__,$(COMPILER_MACROS)),,-flinker-output=nolto-rel))

# One object with only frailscan_* left global, so that our internal names cannot clash with a host's.
# Names with a dot are the compiler's own.
$(STATIC_LIBRARY): $(LIB_OBJECTS)
	$(call step,AR,$@)
	$(CC) -r -nostdlib $(PARTIAL_LINK) -o $(BUILD)/obj/frailscan.o $^
	$(OBJCOPY) --wildcard --keep-global-symbol='frailscan_*' --keep-global-symbol='!*.*' \
	    $(BUILD)/obj/frailscan.o
	rm -f $@
	$(AR) rcs $@ $(BUILD)/obj/frailscan.o

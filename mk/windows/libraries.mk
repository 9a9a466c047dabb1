# Static libraries for Windows, from the source packages of Debian 12. mk/windows.mk runs this with
# ROOT, which gets lib/, include/ and licenses/. Their files are compiled directly, because their
# own configure steps would take longer than that and build much that we do not use.

TOOLS ?= x86_64-w64-mingw32-
HERE := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
SOURCES = $(ROOT)/sources
PACKAGES = sqlite3 suitesparse lapack libarchive qhull expat jansson gdal glib2.0 check

# With MinGW's printf and strtod, which unlike Microsoft's old ones are exact.
COMPILE = $(TOOLS)gcc -c -O2 -w -DNDEBUG -D__USE_MINGW_ANSI_STDIO=1
HEADERS = $(ROOT)/include

.PHONY: all
all: $(PACKAGES:%=$(ROOT)/licenses/%.copyright)
	cp /usr/share/doc/libz-mingw-w64-dev/copyright $(ROOT)/licenses/zlib.copyright
	cp /usr/share/doc/mingw-w64-common/copyright $(ROOT)/licenses/mingw-w64.copyright
	cp /usr/share/doc/gcc-mingw-w64-base/copyright $(ROOT)/licenses/gcc.copyright
	cp /usr/share/common-licenses/LGPL-2.1 /usr/share/common-licenses/GPL-3 $(ROOT)/licenses

$(SOURCES)/fetched:
	sh $(HERE)/fetch-sources.sh $(SOURCES) $(PACKAGES)
	mkdir -p $(ROOT)/lib $(HEADERS) $(ROOT)/licenses
	touch $@

# build_PACKAGE runs in a new folder at the top of the package's source.
$(ROOT)/licenses/%.copyright: $(SOURCES)/fetched
	rm -rf $(SOURCES)/$*/tree
	dpkg-source --no-check --no-copy --extract $(SOURCES)/$*/*.dsc $(SOURCES)/$*/tree
	mkdir $(SOURCES)/$*/tree/objects
	cd $(SOURCES)/$*/tree/objects && $(build_$*)
	mv $(SOURCES)/$*/tree/debian/copyright $@
	touch $@
	rm -r $(SOURCES)/$*/tree

archive = $(TOOLS)ar rcs $(ROOT)/lib/lib$(1).a *.o

# ---- For the library ----

# Of CHOLMOD, only the modules that are not under the GPL.
SUITESPARSE_HEADERS = $(addprefix ../,SuiteSparse_config AMD/Include COLAMD/Include CHOLMOD/Include)
build_suitesparse = $(COMPILE) -DNGPL -DNPARTITION -DNCAMD -DNPRINT -DNTIMER \
    $(SUITESPARSE_HEADERS:%=-I%) ../SuiteSparse_config/SuiteSparse_config.c ../AMD/Source/*.c \
    ../COLAMD/Source/*.c ../CHOLMOD/Core/cholmod_*.c ../CHOLMOD/Cholesky/cholmod_*.c && \
    $(call archive,cholmod) && cp $(SUITESPARSE_HEADERS:%=%/*.h) $(HEADERS)

# The routines that lib/numeric calls, and those that they call. -frecursive suits them to threads.
BLAS = dcopy ddot dgemm dgemv drot dscal dswap dtrsv lsame
LAPACK = disnan dlae2 dlaev2 dlaisnan dlansb dlanst dlapy2 dlar2v dlargv dlartv dlascl dlaset dlasr \
         dlasrt dsbev dsbtrd dsteqr dsterf
build_lapack = $(TOOLS)gfortran -c -O3 -frecursive $(BLAS:%=../BLAS/SRC/%.f) $(LAPACK:%=../SRC/%.f) \
    ../INSTALL/dlamch.f ../SRC/la_constants.f90 ../SRC/la_xisnan.F90 ../SRC/dlartg.f90 \
    ../SRC/dlassq.f90 && echo 'void xerbla_(void) {}' | $(COMPILE) -x c -o xerbla.o - && \
    $(call archive,lapack)

# ---- For the command ----

build_jansson = touch jansson_private_config.h && \
    cp ../src/jansson.h ../android/jansson_config.h $(HEADERS) && \
    $(COMPILE) -DHAVE_STDINT_H -I. -I$(HEADERS) ../src/*.c && $(call archive,jansson)

build_expat = touch expat_config.h && cp ../expat/lib/expat.h ../expat/lib/expat_external.h $(HEADERS) && \
    $(COMPILE) -I. -DBYTEORDER=1234 -DXML_NS -DXML_DTD -DXML_GE=1 -DXML_CONTEXT_BYTES=1024 \
    $(patsubst %,../expat/lib/%.c,xmlparse xmlrole xmltok) && $(call archive,expat)

build_qhull = mkdir -p $(HEADERS)/libqhull_r && cp ../src/libqhull_r/*.h $(HEADERS)/libqhull_r && \
    $(COMPILE) -O1 ../src/libqhull_r/*.c && $(call archive,qhull_r)

# Its longest step by far is the optimiser's, and a map is read in a few simple queries.
build_sqlite3 = make -j1 -f ../Makefile.linux-gcc TOP=.. OPTS= sqlite3.c && cp sqlite3.h $(HEADERS) && \
    $(COMPILE) -Og -DSQLITE_THREADSAFE=0 -DSQLITE_OMIT_LOAD_EXTENSION sqlite3.c && \
    $(call archive,sqlite3)

# Only what reads a zip file.
ARCHIVE_PARTS = acl check_magic cryptor entry entry_sparse entry_xattr hmac options ppmd8 random rb \
                read read_add_passphrase read_open_memory read_set_options read_support_format_zip \
                string string_sprintf util virtual windows
build_libarchive = cp ../libarchive/archive.h ../libarchive/archive_entry.h $(HEADERS) && \
    sed '/_WIN32_WINNT\|WINVER/d' ../contrib/android/config/windows_host.h > config.h && \
    $(COMPILE) -I. -DHAVE_CONFIG_H -D__LIBARCHIVE_CONFIG_H_INCLUDED -DLIBARCHIVE_STATIC -DHAVE_ZLIB_H \
    $(ARCHIVE_PARTS:%=../libarchive/archive_%.c) && $(call archive,archive)

# shapelib is maintained within GDAL. That copy has no default hooks, and we bring our own.
SHAPELIB = ../ogr/ogrsf_frmts/shape
build_gdal = cp $(SHAPELIB)/shapefil.h $(HEADERS) && \
    $(COMPILE) $(SHAPELIB)/shpopen.c $(SHAPELIB)/dbfopen.c && \
    echo 'void SASetupDefaultHooks(void) {}' | $(COMPILE) -x c -o hooks.o - && $(call archive,shp)

# GLib carries win_iconv, which is an iconv on Windows's own code pages.
build_glib2.0 = cp $(HERE)/iconv.h $(HEADERS) && $(COMPILE) ../glib/win_iconv.c && $(call archive,iconv)

# ---- For the tests ----

build_check = rm ../src/check.h && MAKEFLAGS= cmake .. -DCMAKE_SYSTEM_NAME=Windows \
    -DCMAKE_C_COMPILER=$(TOOLS)gcc -DBUILD_TESTING=OFF && \
    MAKEFLAGS= cmake --build . --target check && cp src/libcheck.a $(ROOT)/lib && \
    cp src/check.h check_stdint.h $(HEADERS)

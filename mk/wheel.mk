# A wheel that needs nothing of the machine but the C library. CHOLMOD and OpenBLAS are linked into
# its libfrailscan.so from Debian's static archives, and the version script hides all their names.

BUNDLE = $(BUILD)/wheel/bundle
BUNDLE_OBJECT = $(BUILD)/obj/bindings/python/bundle/stand_ins.o
BUNDLED_LIBS = -lcholmod -lamd -lcolamd -lsuitesparseconfig -lopenblas
BUNDLED_PACKAGES = libsuitesparse-dev libopenblas-dev

# The members of libcholmod.a from its Supernodal, MatrixOps and Modify modules.
GPL_MEMBERS = super_ drop horzcat norm scale sdmult ssmult submatrix vertcat symmetry rowadd rowdel \
              updown

.PHONY: wheel test-wheel

$(BUNDLE_OBJECT): bindings/python/bundle/stand_ins.c
	$(compile_library)

$(BUNDLE)/libfrailscan.so: $(LIB_OBJECTS) $(BUNDLE_OBJECT) lib/frailscan.map
	$(call step,LINK,$@)
	mkdir -p $(@D)
	$(CC) -shared -s $(CFLAGS) $(LDFLAGS) -Wl,--version-script=lib/frailscan.map,-z,defs,-Bsymbolic \
	    -Wl,--wrap=getenv,--wrap=stdout,--wrap=stderr,-Map=$(BUNDLE).map -o $@ $(filter %.o,$^) \
	    -Wl,-Bstatic $(BUNDLED_LIBS) -Wl,-Bdynamic -lm -pthread
	if grep -F $(GPL_MEMBERS:%=-e 'libcholmod.a(cholmod_%') $(BUNDLE).map; then \
	    echo "These parts of CHOLMOD are under the GPL, and must stay out of the wheel."; exit 1; \
	fi

$(BUNDLE)/licenses/NOTICE: bindings/python/bundle/NOTICE $(BUNDLE)/libfrailscan.so
	mkdir -p $(@D)
	cp /usr/share/common-licenses/LGPL-2.1 $(@D)
	for package in $(BUNDLED_PACKAGES); do \
	    cp /usr/share/doc/$$package/copyright $(@D)/$${package%-dev}.copyright || exit; \
	done
	{ cat $<; dpkg-query -W -f '    $${source:Package}=$${source:Version}\n' $(BUNDLED_PACKAGES); } > $@

# Packs the folder $(1) into a wheel, from a copy, as setuptools leaves its own files beside setup.py.
define pack_wheel
$(call step,WHEEL,$(BUILD)/dist)
rm -rf $(1).source
mkdir -p $(1).source
cp -R --parents setup.py pyproject.toml LICENSE docs/python.md include/frailscan \
    bindings/python/frailscan $(1).source
FRAILSCAN_BUNDLE=$(abspath $(1)) $(call quietly,$(PYTHON) -m build --wheel --no-isolation \
    --outdir $(BUILD)/dist $(1).source)
endef

wheel: $(BUNDLE)/licenses/NOTICE ## Make a wheel that carries its libraries, in build/dist
	rm -f $(BUILD)/dist/frailscan-*-manylinux*.whl
	$(call pack_wheel,$(BUNDLE))

test-wheel: wheel $(SHARED_LIBRARY) ## Run that wheel in a root with no CHOLMOD or OpenBLAS
	FRAILSCAN_BUILD=$(abspath $(BUILD)) \
	    $(PYTHON) -m pytest -q -rs tests/install/test_wheel.py $(PYTEST_FLAGS)

# The committed files that are made from the catalogue: the man page's options, and the bindings'
# help and signatures. Each tools/generate_*.py rewrites its own from `frailscan settings`.

.PHONY: generated lint-generated

generate_in = for tool in $(1)/tools/generate_*.py; do \
    $(COMMAND) settings | $(PYTHON) $$tool || exit; done

generated: $(COMMAND) ## Rewrite the help and the signatures that are made from the catalogue
	$(call generate_in,.)

GENERATED_COPY = $(BUILD)/generated

lint: lint-generated
lint-generated: $(COMMAND) ## Fail if `make generated` would change anything
	rm -rf $(GENERATED_COPY)
	mkdir -p $(GENERATED_COPY)
	git ls-files tools man bindings | tar -cf - -T - | tar -xf - -C $(GENERATED_COPY)
	$(call generate_in,$(GENERATED_COPY))
	for file in $$(git ls-files man bindings); do \
	    cmp -s $$file $(GENERATED_COPY)/$$file || { echo "$$file is stale: run make generated"; exit 1; }; \
	done

# `make demo` builds the library, links a C program to it and checks some names, or NAMES=FILE.
# `make test` passes the tests that need no outside data; docs/testing.md has the others.

include packaging/target.mk

C_OUT = $(OUT)/c
CFLAGS ?= -O2 -g
STRICT_CFLAGS = -std=c99 -Wall -Wextra -Werror -pedantic -I$(HEADERS)
HEADERS = include
NAMES ?= c-examples/names.txt

EXAMPLES = $(patsubst %.c,$(C_OUT)/%,$(wildcard c-examples/*.c))
C_TESTS = $(patsubst %.c,$(C_OUT)/%,$(wildcard tests/c/*.c))

.PHONY: all library examples demo test c-test safety-test differential compare mutants header tables

all: $(CARGO_LINKER)
	$(CARGO) build --locked --release $(CARGO_FEATURES)

library: $(CARGO_LINKER)
	$(CARGO) build --locked --release $(call only,idnaprops-capi)

$(RELEASE)/libidnaprops.so: library
	@:

define build_c
@mkdir -p $(@D)
$(CC) $(STRICT_CFLAGS) $(CFLAGS) $< -o $@ $(LDFLAGS) -pthread -lm \
    -L$(RELEASE) -lidnaprops -Wl,-rpath,$(abspath $(RELEASE))
endef

$(C_OUT)/%: %.c include/idnaprops.h $(wildcard c-examples/*.h tests/c/*.h) $(RELEASE)/libidnaprops.so
	$(build_c)

examples: $(EXAMPLES)

demo: $(C_OUT)/c-examples/check_names
	$< "$(NAMES)"

test: c-test released-test safety-test
	$(CARGO) test --locked --no-fail-fast

# C_RUNNER can be valgrind, say.
c-test: $(C_TESTS) $(EXAMPLES)
	@set -e; for test in $(C_TESTS); do echo "$$test"; $(C_RUNNER) "$$test"; done

# Each release's C program, built with that release's header and again with today's.
RELEASED = $(foreach folder,tests/released tests/released/1.1,\
    $(C_OUT)/$(folder)/program-as-released $(C_OUT)/$(folder)/program)

$(C_OUT)/%-as-released: private HEADERS = $(<D)/include
$(C_OUT)/%-as-released: %.c $(wildcard tests/c/*.h) $(RELEASE)/libidnaprops.so
	$(build_c)

.PHONY: released-test
released-test: $(RELEASED)
	@set -e; for test in $^; do echo "$$test"; $(C_RUNNER) "$$test"; done

safety-test: $(C_OUT)/tests/safety/stack
	$(C_RUNNER) $<
	CC="$(CC)" tests/safety/link-proof $(RELEASE)/libidnaprops.a

# Cross-builds for every target of docs/portability.md, or for TARGETS, and runs those that it can.
.PHONY: targets
targets:
	tests/targets/run $(TARGETS)

.PHONY: data conformance
need_data = @: "$${IDNAPROPS_DATA:?must name the data folder}"

data:
	$(need_data)
	@tests/data/fetch "$$IDNAPROPS_DATA"

# Needs only what `make data` fetches. Cargo runs each test in its package's folder, so the path
# is made absolute.
conformance:
	$(need_data)
	IDNAPROPS_DATA=$$(cd "$$IDNAPROPS_DATA" && pwd) && export IDNAPROPS_DATA && \
	    $(CARGO) test --test conformance && \
	    $(CARGO) run -q --example generate -- --check

# The guard's recall and false alarms. ACCURACY=--list prints each name that is judged wrongly.
.PHONY: accuracy
accuracy:
	$(need_data)
	@$(CARGO) run -q --example accuracy -- $(ACCURACY)

# Needs IDNAPROPS_DATA; see fuzz/README.md.
differential:
	fuzz/differential/run 10000000

# COMPARE takes the harness's options, such as --names FILE (an absolute path) or --help.
compare: stand-in
	$(CARGO) bench -q -p idnaprops-benches --bench compare -- \
	    --out $(abspath $(CARGO_TARGET_DIR))/compare $(COMPARE)

.PHONY: slow-names
slow-names:
	$(MAKE) compare COMPARE='--search $(or $(SEED),1) $(COMPARE)'

RULE_MODULES ?= rules/bidi rules/context rules/draft_context rules/label rules/url syntax/wire \
    walk/label walk/name

mutants:
	$(CARGO) mutants -p idnaprops --output $(CARGO_TARGET_DIR) --cargo-arg=--test=core \
	    $(RULE_MODULES:%=--file src/%.rs)

header:
	$(CARGO) run -q -p idnaprops-capi --example header > $(CARGO_TARGET_DIR)/idnaprops.h
	cp $(CARGO_TARGET_DIR)/idnaprops.h include/idnaprops.h

# Reads the Unicode files under $IDNAPROPS_DATA; see docs/unicode-versions.md.
tables:
	$(CARGO) run -p idnaprops-ucd --example generate

.PHONY: bench-collisions bench-scan
bench-collisions: all
	benches/collisions.sh $(RELEASE)/idnaprops

bench-scan: all
	benches/scan.sh $(RELEASE)/idnaprops

-include packaging/install.mk

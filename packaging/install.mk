# Installing and packaging, for ELF systems. docs/installing.md describes the targets.

PREFIX ?= /usr/local
BINDIR ?= bin
LIBDIR ?= lib
INCLUDEDIR ?= include
DATADIR ?= share
MANDIR ?= $(DATADIR)/man

VERSION := $(shell sed -n 's/^version = "\(.*\)"$$/\1/p' Cargo.toml)
SONAME = libidnaprops.so.$(firstword $(subst ., ,$(VERSION)))

LIBRARY_FILES = $(STAGE)/libidnaprops.so.$(VERSION) $(STAGE)/libidnaprops.a $(STAGE)/idnaprops.3
COMMAND_FILES = $(STAGE)/idnaprops.1 $(addprefix $(STAGE)/completions.,bash fish zsh)
STAND_IN = $(OUT)/stand-in/libidn2.so.0
PARTS = library command stand-in

.PHONY: stand-in install uninstall abi-check abi-baseline dist deb $(addprefix install-,$(PARTS)) FORCE
.DELETE_ON_ERROR:

all: $(LIBRARY_FILES) $(COMMAND_FILES) $(STAND_IN)

SYSTEM := $(or $(TRIPLE),$(shell uname -s))
ifneq (,$(filter windows apple Darwin MINGW% MSYS%,$(subst -, ,$(SYSTEM))))
ifneq (,$(filter all install%,$(or $(MAKECMDGOALS),all)))
$(error These rules make ELF libraries. For $(SYSTEM), see "cargo cinstall" in docs/portability.md)
endif
endif

# Cargo picks features for the packages that it builds together, so one build of them all is
# quicker than one of each. CI names the folder that has such a build in WHOLE_BUILD.
builds_all = $(filter all install,$(or $(MAKECMDGOALS),all))$(filter $(WHOLE_BUILD),$(abspath $(RELEASE)))
only = $(if $(builds_all),$(CARGO_FEATURES),-p $(1) $(if $(filter %-capi,$(1)),$(CARGO_FEATURES)))

# `sudo make install` seldom finds cargo, and then takes what `make` built.
cargo_build = if command -v $(firstword $(CARGO)) >/dev/null || [ ! -e $@ ]; \
    then $(CARGO) build --locked --release $(only); fi

$(RELEASE)/libidnaprops.a: $(CARGO_LINKER) FORCE
	@$(call cargo_build,idnaprops-capi)

$(RELEASE)/libidnaprops_idn2.a: $(CARGO_LINKER) FORCE
	@$(call cargo_build,idnaprops-idn2)

$(RELEASE)/idnaprops: $(CARGO_LINKER) FORCE
	@$(call cargo_build,idnaprops-cli)

# Writes these words to the rule's file, unless it has them, so that only a change rebuilds anything.
remember = mkdir -p $(@D); new=$$(printf '%s\n' $(1)); \
    [ -e $@ ] && [ "$$new" = "$$(cat $@)" ] || printf '%s\n' "$$new" > $@

# Cargo takes a linker without arguments, and CC often has some. The name's ending keeps rustc from
# replacing that compiler's linker with its own.
$(STAGE)/target-gcc: FORCE
	@$(call remember,'#!/bin/sh' 'exec $(subst ','\'',$(CC)) "$$@"'); chmod +x $@

$(STAGE)/features: FORCE
	@$(call remember,$(KEPT_FEATURES))

$(STAGE)/idnaprops.h: include/idnaprops.h $(STAGE)/features packaging/features.awk
	awk -v features='$(KEPT_FEATURES)' -f packaging/features.awk $< > $@

$(STAGE)/exports: $(STAGE)/idnaprops.h packaging/abi/baseline.txt packaging/exports
	packaging/exports $(VERSION) $< > $@

$(STAGE)/idnaprops.map: $(STAGE)/exports packaging/version-script.awk
	sort -k2,2V -k1,1 $< | awk -f packaging/version-script.awk > $@

# Makes the linker take from an archive each function that a version script exports.
wanted = $$(sed -n 's/^ *\([_a-z0-9]*\);$$/-Wl,-u,\1/p' $(1))

# rustc gives a cdylib no symbol versions, so a shared library is linked from an archive.
# The arguments are the soname and the version script.
link_shared = $(CC) -shared $(LDFLAGS) -o $@ $(call wanted,$(2)) $< \
    -Wl,-soname,$(1),--version-script=$(2),--no-undefined-version \
    -Wl,-Bsymbolic-functions,--gc-sections,--as-needed,-z,defs,-z,relro,-z,now,-z,noexecstack

# It stays loaded once it is, since what idna_guard_reload keeps must outlive a plug-in.
$(STAGE)/libidnaprops.so.$(VERSION): $(RELEASE)/libidnaprops.a $(STAGE)/idnaprops.map
	$(call link_shared,$(SONAME),$(STAGE)/idnaprops.map) -Wl,-z,nodelete

stand-in: $(STAND_IN)

$(STAND_IN): $(RELEASE)/libidnaprops_idn2.a crates/idn2/libidn2.map
	@mkdir -p $(@D)
	$(call link_shared,libidn2.so.0,crates/idn2/libidn2.map)

# One object, whose every global name starts with idna_, cannot clash with another Rust library's
# runtime. The others are renamed, since on MIPS a symbol that calls treat as global must stay so.
# --gc-sections is left to the final link: here it would drop what MIPS's jump tables are relative to.
$(STAGE)/libidnaprops.a: $(RELEASE)/libidnaprops.a $(STAGE)/idnaprops.map
	$(CC) -r -nostdlib $(call wanted,$(STAGE)/idnaprops.map) $< -o $(STAGE)/idnaprops.o
	$(OBJCOPY) --remove-section='.llvm*' $(STAGE)/idnaprops.o
	$(NM) -g --defined-only $(STAGE)/idnaprops.o > $(STAGE)/globals
	awk '$$NF !~ /^idna_/ { print $$NF, "idna_private_" $$NF }' $(STAGE)/globals > $(STAGE)/renamed
	$(OBJCOPY) --redefine-syms=$(STAGE)/renamed $(STAGE)/idnaprops.o
	rm -f $@
	$(AR) rcsD $@ $(STAGE)/idnaprops.o

$(STAGE)/idnaprops.3: $(STAGE)/idnaprops.h packaging/idnaprops.3.in packaging/manual.awk
	awk -v version=$(VERSION) -f packaging/manual.awk $< packaging/idnaprops.3.in > $@

# The command writes its own manual page and completions. What was built for another machine cannot
# run here, so a cross build makes a quick second one, without the target's flags.
build_triple = $(shell $(RUSTC) -vV | sed -n 's/^host: //p')
command_for_this_machine = env -u CARGO_ENCODED_RUSTFLAGS -u CARGO_UNSTABLE_BUILD_STD RUSTFLAGS= \
    CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=0 $(CARGO) run -q --locked -p idnaprops-cli \
    --target $(build_triple) --target-dir $(CARGO_TARGET_DIR)/for-build --
COMMAND_FOR_BUILD ?= $(if $(and $(TRIPLE),$(filter-out $(build_triple),$(TRIPLE))),$(command_for_this_machine),$<)

$(STAGE)/idnaprops.1: $(RELEASE)/idnaprops
	@mkdir -p $(@D)
	$(COMMAND_FOR_BUILD) manual > $@

$(STAGE)/completions.%: $(RELEASE)/idnaprops
	@mkdir -p $(@D)
	$(COMMAND_FOR_BUILD) completions $* > $@

FILES = $(foreach name,DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR MANDIR VERSION RELEASE STAGE STAND_IN KEPT_FEATURES,\
    $(name)="$($(name))") packaging/files

install: $(addprefix install-,$(PARTS))

install-library: $(LIBRARY_FILES)
install-command: $(COMMAND_FILES)
install-stand-in: $(STAND_IN)

$(addprefix install-,$(PARTS)): install-%:
	@$(FILES) install $*

uninstall:
	@$(FILES) uninstall $(PARTS)

abi-check abi-baseline: abi-%: $(STAGE)/libidnaprops.so.$(VERSION)
	CC="$(CC)" packaging/abi/run $* include $<

DIST = $(abspath $(CARGO_TARGET_DIR))/dist

dist:
	CARGO="$(CARGO)" packaging/dist idnaprops-$(VERSION) "$(DIST)"

# PLUGINS takes any of knot, bind, lua and unbound.
deb: export DEB_BUILD_PROFILES += $(PLUGINS:%=pkg.idnaprops.%)
deb:
	@mkdir -p "$(DIST)"
	debian/rules clean
	debian/rules binary PACKAGES_DIR="$(DIST)"
	debian/rules clean

include crates/idn2/tests/tests.mk

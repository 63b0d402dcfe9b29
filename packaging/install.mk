# Installing and packaging, for ELF systems. docs/installing.md describes the targets.

PREFIX ?= /usr/local
BINDIR ?= bin
LIBDIR ?= lib
INCLUDEDIR ?= include
DATADIR ?= share
MANDIR ?= $(DATADIR)/man
OBJCOPY ?= objcopy

VERSION := $(shell sed -n 's/^version = "\(.*\)"$$/\1/p' Cargo.toml)
SONAME = libidnaprops.so.$(firstword $(subst ., ,$(VERSION)))
STAGE = $(CARGO_TARGET_DIR)/stage

LIBRARY_FILES = $(STAGE)/libidnaprops.so.$(VERSION) $(STAGE)/libidnaprops.a $(STAGE)/idnaprops.3
COMMAND_FILES = $(STAGE)/idnaprops.1 $(addprefix $(STAGE)/completions.,bash fish zsh)
STAND_IN = $(CARGO_TARGET_DIR)/stand-in/libidn2.so.0
PARTS = library command stand-in

.PHONY: stand-in install uninstall abi-check abi-baseline dist deb $(addprefix install-,$(PARTS)) FORCE
.DELETE_ON_ERROR:

all: $(LIBRARY_FILES) $(COMMAND_FILES) $(STAND_IN)

# Cargo picks features for the packages that it builds together, so one build of them all is
# quicker than one of each. WHOLE_BUILD names a folder that must keep such a build, as in CI.
is_whole = $(filter all install,$(or $(MAKECMDGOALS),all))$(filter $(WHOLE_BUILD),$(abspath $(RELEASE)))
only = $(if $(is_whole),,-p $(1))

# `sudo make install` seldom finds cargo, and then takes what `make` built.
cargo_build = if command -v $(firstword $(CARGO)) >/dev/null || [ ! -e $@ ]; \
    then $(CARGO) build --release $(only); fi

$(RELEASE)/libidnaprops.a: FORCE
	@$(call cargo_build,idnaprops-capi)

$(RELEASE)/libidnaprops_idn2.a: FORCE
	@$(call cargo_build,idnaprops-idn2)

$(RELEASE)/idnaprops: FORCE
	@$(call cargo_build,idnaprops-cli)

$(STAGE)/exports: include/idnaprops.h packaging/abi/baseline.txt packaging/exports
	@mkdir -p $(@D)
	packaging/exports $(VERSION) > $@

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

# One object with only our symbols global, which cannot clash with another Rust library's runtime.
$(STAGE)/libidnaprops.a: $(RELEASE)/libidnaprops.a $(STAGE)/idnaprops.map
	$(CC) -r -nostdlib -Wl,--gc-sections $(call wanted,$(STAGE)/idnaprops.map) $< \
	    -o $(STAGE)/idnaprops.o
	$(OBJCOPY) --wildcard --keep-global-symbol='idna_*' --remove-section='.llvm*' \
	    $(STAGE)/idnaprops.o
	rm -f $@
	$(AR) rcsD $@ $(STAGE)/idnaprops.o

$(STAGE)/idnaprops.3: include/idnaprops.h packaging/idnaprops.3.in packaging/manual.awk
	@mkdir -p $(@D)
	awk -v version=$(VERSION) -f packaging/manual.awk $< packaging/idnaprops.3.in > $@

$(STAGE)/idnaprops.1: $(RELEASE)/idnaprops
	@mkdir -p $(@D)
	$< manual > $@

$(STAGE)/completions.%: $(RELEASE)/idnaprops
	@mkdir -p $(@D)
	$< completions $* > $@

FILES = $(foreach name,DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR MANDIR VERSION RELEASE STAGE STAND_IN,\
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

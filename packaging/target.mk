# What is built, for which target, with which tools, and where. docs/portability.md has the variables.

CARGO ?= cargo
RUSTC ?= rustc
CARGO_TARGET_DIR ?= target
FEATURES ?= $(ALL_FEATURES)
ALL_FEATURES = guard registry

# Debian's wrapper of cargo takes its target from the last of these.
TARGET ?= $(or $(CARGO_BUILD_TARGET),$(DEB_HOST_RUST_TYPE))

# A target may be a path to its specification, and cargo then names the folder after the file.
TRIPLE = $(patsubst %.json,%,$(notdir $(TARGET)))
OUT = $(CARGO_TARGET_DIR)$(addprefix /,$(TRIPLE))
RELEASE = $(OUT)/release
STAGE = $(OUT)/stage

comma = ,
wanted_features = $(subst $(comma), ,$(FEATURES))
ifneq (,$(filter-out $(ALL_FEATURES),$(wanted_features)))
$(error FEATURES takes only these: $(ALL_FEATURES))
endif
KEPT_FEATURES = $(filter $(wanted_features),$(ALL_FEATURES))
ifneq ($(KEPT_FEATURES),$(ALL_FEATURES))
CARGO_FEATURES = --no-default-features $(KEPT_FEATURES:%=--features idnaprops-capi/%)
endif

ifeq (,$(TARGET))
ifneq (,$(CROSS_COMPILE))
$(error CROSS_COMPILE needs TARGET too, such as TARGET=aarch64-unknown-linux-gnu)
endif
else
export CARGO_BUILD_TARGET := $(TARGET)
LINKER_VARIABLE := CARGO_TARGET_$(shell echo $(TRIPLE) | tr a-z.- A-Z__)_LINKER

# The C compiler and cargo's linker stand in for each other, so naming one is enough.
ifeq (default,$(origin CC))
CC := $(or $(CROSS_COMPILE:%=%gcc),$($(LINKER_VARIABLE)),$(CC))
endif
ifeq (,$($(LINKER_VARIABLE))$(filter cc,$(CC)))
CARGO_LINKER = $(STAGE)/target-gcc
export $(LINKER_VARIABLE) := $(abspath $(CARGO_LINKER))
endif
endif

# The compiler knows where its own binutils are.
binutil = $(or $(if $(CROSS_COMPILE),$(shell command -v $(CROSS_COMPILE)$(1))),\
    $(shell $(CC) -print-prog-name=$(1)))
NM ?= $(call binutil,nm)
OBJCOPY ?= $(call binutil,objcopy)
ifeq (default,$(origin AR))
AR = $(call binutil,ar)
endif

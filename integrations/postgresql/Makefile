# The PostgreSQL extension, built with PGXS on the installed library. See README.md.

MODULE_big = pg_idnaprops
OBJS = admission.o claim.o files.o import.o layout.o names.o pin.o registry.o row.o store.o \
    text.o zone.o
EXTENSION = idnaprops
DATA = idnaprops--1.0.sql idnaprops--1.0--1.1.sql idnaprops--1.1--1.2.sql

PKG_CONFIG ?= pkg-config
PG_CONFIG ?= pg_config
PG_CPPFLAGS = $(shell $(PKG_CONFIG) --cflags idnaprops)
PG_CFLAGS = -Wextra -Wno-unused-parameter -Wno-declaration-after-statement
SHLIB_LINK = $(shell $(PKG_CONFIG) --libs idnaprops)

# The work is in the library, where the JIT compiler cannot inline it.
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(OBJS): extension.h

# The DNS server integrations, built on the installed library. Each has a page in its folder.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
LUADIR ?= $(PREFIX)/share/lua/5.1
BUILD ?= ../target/integrations
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

GUARD = common/guard.c common/guard.h
LINK = mkdir -p $(@D) && $(CC) -std=gnu11 -Wall -Wextra -fPIC -shared $(CPPFLAGS) $(CFLAGS) \
    $(filter %.c,$^) -o $@ $(LDFLAGS)

.PHONY: help knot bind install-knot install-bind install-lua

help:
	@echo 'Targets: knot, bind, install-knot, install-bind, install-lua'

knot: $(BUILD)/knot.so
bind: $(BUILD)/bind.so

$(BUILD)/knot.so: knot/module.c $(GUARD)
	$(LINK) -fvisibility=hidden $$($(PKG_CONFIG) --cflags --libs idnaprops libknot)

# BIND ships neither its config.h nor a pkg-config file. Its libraries have the release in their
# names, so linking them ties the plug-in to the structures that it was compiled against.
$(BUILD)/bind.so: bind/plugin.c $(GUARD)
	$(LINK) -D_GNU_SOURCE -DHAVE_STDATOMIC_H $$($(PKG_CONFIG) --cflags --libs idnaprops) \
	    -lns -ldns -lisccfg -lisc

install-knot install-bind: install-%: $(BUILD)/%.so
	install -D -m 644 $< "$(DESTDIR)$(LIBDIR)/idnaprops/$*.so"

install-lua:
	install -D -m 644 -t "$(DESTDIR)$(LUADIR)" lua/idnaprops.lua
	install -D -m 644 -t "$(DESTDIR)$(LUADIR)/idnaprops" lua/idnaprops/*.lua

# The stand-in's tests. Only `stand-in-test` needs nothing from outside.

.PHONY: stand-in-test stand-in-differential stand-in-programs

test: stand-in-test

$(C_OUT)/stand-in/%: crates/idn2/tests/%.c crates/idn2/tests/declarations.h $(STAND_IN)
	@mkdir -p $(@D)
	$(CC) $(STRICT_CFLAGS) $(CFLAGS) $< -o $@ $(LDFLAGS) -pthread \
	    $(STAND_IN) -Wl,-rpath,$(abspath $(dir $(STAND_IN)))

stand-in-test: $(C_OUT)/stand-in/calls
	$(C_RUNNER) $<

stand-in-differential: $(STAND_IN)
	STAND_IN=$(abspath $<) $(CARGO) test --test differential -- --nocapture

stand-in-programs: $(STAND_IN)
	crates/idn2/tests/programs $(<D)

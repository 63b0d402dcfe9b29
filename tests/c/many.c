/* Batches, names in packets, and the header's inline test. */
#define _DEFAULT_SOURCE
#include <fenv.h>
#include <idnaprops.h>

#include "check.h"
#include "guarded.h"

enum { COUNT = 300 };

static void batches(void) {
    static const char *const texts[] = {"a.example", "xn--p1ai", "xn--ls8h", "a_b", "", "xn--bcher-kva.de"};
    static const char *const wires[] = {"\1a", "\10xn--p1ai", "\10xn--ls8h", "\3a_b", "", "\5xn--0"};
    idna_span text[COUNT], wire[COUNT];
    idna_status of_text[COUNT + 1], of_wire[COUNT + 1];
    for (size_t at = 0; at < COUNT; at++) {
        text[at] = (idna_span){texts[at % 6], strlen(texts[at % 6])};
        wire[at] = (idna_span){wires[at % 6], strlen(wires[at % 6]) + 1};
    }
    text[7] = wire[7] = (idna_span){NULL, 0};
    text[8] = wire[8] = (idna_span){NULL, 5};

    idna_options options = IDNA_OPTIONS_INIT;
    for (; options.profile <= IDNA_PROFILE_URL; options.profile++) {
        /* This makes an empty name valid. */
        options.flags = options.profile == IDNA_PROFILE_UTS46 ? IDNA_FLAG_NO_DNS_LENGTH : 0;
        of_text[COUNT] = of_wire[COUNT] = 77;
        CHECK(idna_check_name_array(text, COUNT, &options, of_text) == IDNA_OK);
        CHECK(idna_check_wire_array(wire, COUNT, &options, of_wire) == IDNA_OK);
        for (size_t at = 0; at < COUNT; at++) {
            CHECK(of_text[at] == idna_check_name(text[at].data, text[at].len, &options, NULL));
            CHECK(of_wire[at] == idna_check_wire(wire[at].data, wire[at].len, &options, NULL));
        }
        CHECK(of_text[8] == IDNA_E_NULL && of_text[COUNT] == 77 && of_wire[COUNT] == 77);
    }
    CHECK(idna_check_wire_array(wire, COUNT, &options, of_wire) == IDNA_E_OPTIONS);
    CHECK(idna_check_name_array(NULL, 0, NULL, NULL) == IDNA_OK);
    CHECK(idna_check_name_array(NULL, 1, NULL, of_text) == IDNA_E_NULL);
    CHECK(idna_check_name_array(text, 1, NULL, NULL) == IDNA_E_NULL);
}

/* A caller may trap floating-point exceptions, so a batch must raise none. */
static void floating_point_state(void) {
    static const char *const texts[] = {"xn--p1ai", "xn--09az9cr", "xn--k-zym2a"};
    idna_span names[COUNT];
    idna_status statuses[COUNT];
    for (size_t at = 0; at < COUNT; at++) names[at] = (idna_span){texts[at % 3], strlen(texts[at % 3])};
    CHECK(feclearexcept(FE_ALL_EXCEPT) == 0);
    CHECK(idna_check_name_array(names, COUNT, NULL, statuses) == IDNA_OK);
    CHECK(fetestexcept(FE_ALL_EXCEPT) == 0);
    for (size_t at = 0; at < COUNT; at++) CHECK(statuses[at] == (at % 3 ? IDNA_E_DISALLOWED : IDNA_OK));
}

static void packets(void) {
    static const uint8_t packet[] = "\10xn--ls8h\0\3www\300\0\300\20\300";
    const size_t len = sizeof packet - 1;
    idna_error error;
    size_t end;
    CHECK(idna_check_packet_name(packet, len, 9, &end, NULL, &error) == IDNA_OK && end == 10);
    CHECK(idna_check_packet_name(packet, len, 10, &end, NULL, &error) == IDNA_E_DISALLOWED);
    CHECK(end == 16 && error.label_index == 1 && error.offset == 1 && error.code_point == 0x1F4A9);
    CHECK(idna_check_packet_name(packet, len, 16, NULL, NULL, NULL) == IDNA_E_BAD_POINTER);
    CHECK(idna_check_packet_name(packet, len, 18, &end, NULL, NULL) == IDNA_E_WIRE_NO_ROOT && end == 0);
    CHECK(idna_check_packet_name(NULL, 1, 0, &end, NULL, NULL) == IDNA_E_NULL);
}

/* Two hyphens are found at every place of every length, and no byte beside the name is read. */
static void inline_test(void) {
    uint8_t *page = (uint8_t *)guarded_page();
    for (size_t len = 1; len <= 255; len++) {
        uint8_t *const places[] = {page, page + PAGE_BYTES - len};
        for (size_t place = 0; place < 2; place++) {
            uint8_t *name = places[place];
            for (size_t at = 0; at < len; at++) name[at] = at % 2 == place ? '-' : ',';
            CHECK(idna_wire_is_plain(name, len));
            for (size_t at = 1; at < len; at++) {
                memset(name, 'a', len);
                name[at - 1] = name[at] = '-';
                CHECK(!idna_wire_is_plain(name, len));
            }
        }
    }
    CHECK(!idna_wire_is_plain(NULL, 0));
}

int main(void) {
    batches();
    floating_point_state();
    packets();
    inline_test();
    return 0;
}

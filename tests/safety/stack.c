/* Measures the stack that each entry point takes. */
#include <idnaprops.h>

#include "../c/check.h"
#include "../c/stack.h"

static char input[IDNA_MAX_TEXT_BYTES], out[IDNA_LONG_CAPACITY];
static size_t len;
static idna_options options = IDNA_OPTIONS_INIT;
static idna_span spans[32];
static idna_status statuses[32];
static idna_guard *guard;
static int entry;

enum { WIRE_ENTRIES = 3, TEXT_ENTRIES = 14, BATCH_ENTRIES = 16, GUARD_WIRE_ENTRIES = 17, ENTRIES = 21 };

static void call(void) {
    const uint8_t *wire = (const uint8_t *)input;
    static idna_explanation why;
    switch (entry) {
    case 0: idna_check_wire(wire, len, &options, NULL); break;
    case 1: idna_wire_to_unicode(wire, len, out, sizeof out, NULL, &options, NULL); break;
    case 2: idna_check_packet_name(wire, len, 0, NULL, &options, NULL); break;
    case 3: idna_check_name(input, len, &options, NULL); break;
    case 4: idna_check_zone_name(input, len, &options, NULL); break;
    case 5: idna_check_pair(input, len, input, len, &options, NULL); break;
    case 6: idna_to_ascii(input, len, out, len % 2 ? 99 : sizeof out, NULL, &options, NULL); break;
    case 7: idna_to_unicode(input, len, out, len % 2 ? 99 : sizeof out, NULL, &options, NULL); break;
    case 8: idna_label_kind(input, len, &options, NULL); break;
    case 9: idna_oldest_version(input, len, NULL, &options, NULL); break;
    case 10: idna_weakest_level(input, len, NULL, &options, NULL); break;
    case 11: idna_explain((uint32_t)len, &options, &why); break;
    case 12: idna_check_label(input, len, &options, NULL); break;
    case 13: idna_classify_array((uint32_t[]){1, 0x1F600}, 2, (uint8_t *)out); break;
    case 14: idna_check_name_array(spans, 32, &options, statuses); break;
    case 15: idna_check_wire_array(spans, 32, &options, statuses); break;
    case 16: idna_guard_check_wire(guard, wire, len + 1, NULL); break;
    case 17: idna_skeleton(input, len, out, sizeof out, NULL, &options, NULL); break;
    case 18: idna_confusable(input, len, input, len, NULL, &options, NULL); break;
    case 19: idna_bidi_skeleton(input, len, IDNA_DIRECTION_RTL, out, sizeof out, NULL, &options, NULL); break;
    default: idna_guard_check_name(guard, input, len, NULL);
    }
}

int main(void) {
    static const struct {
        const char *head, *unit;
        int count;
    } inputs[] = {
        {"", "example.", 1},      {"", "B\u00DC\u4F8B.", 9},   {"xn--", "tda.xn--", 9},
        {"a", "\u0301\u0323", 400}, {"xn--tda", "a", 900},       {"\uFF58n--tda", "a", 900},
        {"", "\u0628\u200C", 300},  {"", "\uFDFA", 5000},        {"\30xn--mgbn2ecje63gr19l", "", 0},
        {"\77xn--tda", "a", 56},    {"\14xn--cafe-yvc", "", 0},  {"\24xn--mgbn2ecje63gr19l", "", 0},
        {"\15xn--pypal-4ve", "", 0}, {"\15xn--pixel-8fd", "", 0},
    };
    CHECK(idna_guard_load(TEXT("preset strict\nenable near-look-alike\nprotect paypal.com\nallow a.com"), &guard, NULL) == IDNA_OK);

    size_t worst[5] = {0};
    for (size_t at = 0; at < sizeof inputs / sizeof *inputs; at++) {
        strcpy(input, inputs[at].head);
        for (int count = 0; count < inputs[at].count; count++) strcat(input, inputs[at].unit);
        for (uint32_t choice = 0; choice < 8 * ENTRIES; choice++) {
            entry = (int)choice / 8;
            options.profile = choice % 4;
            options.flags = choice & 4 ? IDNA_FLAG_NO_FAST_PATH : 0;
            len = strlen(input) + (entry < WIRE_ENTRIES);
            for (int span = 0; span < 32; span++) spans[span] = (idna_span){input, len + (entry == 15)};
            size_t used = stack_used(call);
            size_t *most = &worst[(entry >= WIRE_ENTRIES) + (entry >= TEXT_ENTRIES) +
                                  (entry >= BATCH_ENTRIES) + (entry >= GUARD_WIRE_ENTRIES)];
            if (used > *most) *most = used;
        }
    }
    idna_guard_free(guard);
    int fitting = stack_fits("a wire name", worst[0], WIRE_STACK);
    fitting += stack_fits("text", worst[1], TEXT_STACK);
    fitting += stack_fits("a batch", worst[2], BATCH_STACK);
    fitting += stack_fits("the guard on a wire name", worst[3], GUARD_WIRE_STACK);
    fitting += stack_fits("the guard on text", worst[4], GUARD_TEXT_STACK);
    CHECK(fitting == 5);
    return 0;
}

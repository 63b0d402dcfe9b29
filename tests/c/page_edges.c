/*
 * Every function that reads text, a label or a wire name gets its input at the start and at the end
 * of a guarded page, at each length, and as NULL, 0. It must not crash, and must answer as the
 * plain path does in ordinary memory.
 *
 * Real CPUs forgive some stray vector loads, so CI also runs this under an emulator that does not.
 */
#define _DEFAULT_SOURCE
#include <idnaprops.h>

#include "check.h"
#include "guarded.h"

/* All that a call gives back. The fields that it does not use stay 0. */
typedef struct answer {
    idna_status status;
    idna_error error;
    size_t len;
    uint32_t number;
    uint64_t count;
    idna_kind kind;
    idna_level level;
    idna_restriction restriction;
    idna_confusion confusion;
    idna_guard_finding finding;
    char text[IDNA_TABLE_INDEX_CAPACITY];
} answer;

typedef idna_status entry_point(const char *in, size_t len, const idna_options *options, answer *out);

static idna_table *table;
static idna_table_set *set;
static idna_guard *guard;

#define WIRE (const uint8_t *)in, len
#define OUTPUT out->text, sizeof out->text, &out->len
#define ENTRY_POINT(name, call)                                                                     \
    static idna_status name(const char *in, size_t len, const idna_options *options, answer *out) { \
        (void)options, (void)out;                                                                   \
        return call;                                                                                \
    }

ENTRY_POINT(check_label, idna_check_label(in, len, options, &out->error))
ENTRY_POINT(check_name, idna_check_name(in, len, options, &out->error))
ENTRY_POINT(check_zone_name, idna_check_zone_name(in, len, options, &out->error))
ENTRY_POINT(check_pair, idna_check_pair(in, len, TEXT("b\u00FCcher"), options, &out->error))
ENTRY_POINT(check_pair_second, idna_check_pair(TEXT("xn--bcher-kva"), in, len, options, &out->error))
ENTRY_POINT(to_ascii, idna_to_ascii(in, len, OUTPUT, options, &out->error))
ENTRY_POINT(to_unicode, idna_to_unicode(in, len, OUTPUT, options, &out->error))
ENTRY_POINT(check_wire, idna_check_wire(WIRE, options, &out->error))
ENTRY_POINT(wire_to_unicode, idna_wire_to_unicode(WIRE, OUTPUT, options, &out->error))
ENTRY_POINT(packet_name, idna_check_packet_name(WIRE, 0, &out->len, options, &out->error))
ENTRY_POINT(is_plain, idna_wire_is_plain(WIRE))

/* Enough copies of the input for a batch to decode them side by side. */
static idna_status batches(const char *in, size_t len, const idna_options *options, answer *out) {
    idna_span names[16];
    idna_status statuses[16];
    for (size_t at = 0; at < 16; at++) names[at] = (idna_span){in, len};
    idna_check_name_array(names, 16, options, statuses);
    out->number = (uint32_t)statuses[15];
    idna_check_wire_array(names, 16, options, statuses);
    return statuses[15];
}

ENTRY_POINT(label_kind, idna_label_kind(in, len, options, &out->kind))
ENTRY_POINT(oldest_version, idna_oldest_version(in, len, &out->number, options, &out->error))
ENTRY_POINT(weakest_level, idna_weakest_level(in, len, &out->level, options, &out->error))
ENTRY_POINT(parse_version, idna_parse_unicode_version(in, len, &out->number))
ENTRY_POINT(table_check, idna_table_check(table, in, len, NULL, NULL))
ENTRY_POINT(table_index, idna_table_index(table, in, len, OUTPUT, NULL, NULL))
ENTRY_POINT(table_key, idna_table_key(table, in, len, OUTPUT, NULL))
ENTRY_POINT(set_key, idna_table_set_key(set, in, len, OUTPUT, NULL))
ENTRY_POINT(count_variants, idna_table_count_variants(table, in, len, &out->count, NULL, NULL))
ENTRY_POINT(is_variant, idna_table_is_variant(table, in, len, in, len, NULL, NULL))
ENTRY_POINT(collide, idna_table_collide(table, in, len, in, len, &out->number, NULL))
ENTRY_POINT(set_collide, idna_table_set_collide(set, in, len, in, len, &out->number, NULL))

ENTRY_POINT(set_check, idna_table_set_check(set, in, len, NULL, NULL, 0, NULL, NULL))
ENTRY_POINT(a_label, idna_table_a_label(in, len, OUTPUT))
ENTRY_POINT(set_relate, idna_table_set_relate(set, in, len, NULL, in, len, NULL, NULL))
ENTRY_POINT(set_variants, idna_table_set_variants(set, in, len, NULL, NULL, NULL, NULL, 0, NULL, NULL))
ENTRY_POINT(set_count, idna_table_set_count_variants(set, in, len, NULL, NULL, &out->count, NULL, NULL))

ENTRY_POINT(skeleton, idna_skeleton(in, len, OUTPUT, options, &out->error))
ENTRY_POINT(bidi_skeleton, idna_bidi_skeleton(in, len, IDNA_DIRECTION_RTL, OUTPUT, options, &out->error))
ENTRY_POINT(scripts, idna_resolved_scripts(in, len, OUTPUT, options, &out->error))
ENTRY_POINT(restriction, idna_restriction_level(in, len, &out->restriction, &out->number, options, &out->error))
ENTRY_POINT(confusable, idna_confusable(in, len, in, len, &out->confusion, options, &out->error))
ENTRY_POINT(guard_name, idna_guard_check_name(guard, in, len, &out->finding))

static idna_status guard_wire(const char *in, size_t len, const idna_options *options, answer *out) {
    (void)options;
    if (idna_guard_check_wire(guard, WIRE, &out->finding) == IDNA_OK) return IDNA_OK;
    return idna_guard_log_line(&out->finding, 1, WIRE, in, len, OUTPUT);
}

static idna_status load_policy(const char *in, size_t len, const idna_options *options, answer *out) {
    (void)options, (void)out;
    idna_guard *loaded;
    idna_status status = idna_guard_load(in, len, &loaded, NULL);
    idna_guard_free(loaded);
    return status;
}

static idna_status variants(const char *in, size_t len, const idna_options *options, answer *out) {
    (void)options;
    idna_table_variant first;
    idna_status status = idna_table_variants(table, in, len, NULL, &first, 1, &out->len, NULL);
    if (out->len == 1) strcpy(out->text, first.label);
    return status;
}

static idna_status load(const char *in, size_t len, const idna_options *options, answer *out) {
    (void)options;
    idna_table *loaded;
    idna_status status = idna_table_load(in, len, &loaded, NULL);
    if (status == IDNA_OK) idna_table_fingerprint(loaded, OUTPUT);
    idna_table_free(loaded);
    return status;
}

static entry_point *const text_in_each_profile[] = {
    check_label, check_name, check_zone_name, check_pair, check_pair_second, to_ascii, to_unicode,
    batches,     NULL,
};
static entry_point *const wire_in_each_profile[] = {check_wire, wire_to_unicode, packet_name, is_plain, batches, guard_wire, NULL};
static entry_point *const text_in_one_profile[] = {
    label_kind, oldest_version, weakest_level, parse_version, table_check, table_index, table_key,
    set_key,    count_variants, is_variant,    collide,       set_collide, variants,    load,
    set_check,  a_label,        set_relate,    set_variants, set_count,
    bidi_skeleton,
    skeleton,   scripts,        restriction,   confusable,    guard_name,  load_policy, NULL,
};

static char *page, *page_end;

static void ask(entry_point *call, const char *in, size_t len, const idna_options *options, answer *out) {
    memset(out, 0, offsetof(answer, text) + 1);
    out->status = call(in, len, options, out);
}

static void compare(entry_point *const *calls, const char *input, size_t len, uint32_t profile) {
    idna_options fast = IDNA_OPTIONS_INIT, plain = IDNA_OPTIONS_INIT;
    fast.profile = plain.profile = profile;
    plain.flags = IDNA_FLAG_NO_FAST_PATH;
    const char *const places[] = {memcpy(page, input, len), memcpy(page_end - len, input, len), NULL};
    for (; *calls; calls++) {
        answer expected, actual;
        ask(*calls, input, len, &plain, &expected);
        for (size_t place = 0; place < (len == 0 ? 3 : 2); place++) {
            ask(*calls, places[place], len, &fast, &actual);
            CHECK(memcmp(&actual, &expected, offsetof(answer, text)) == 0);
            CHECK(SAME(actual.text, expected.text));
        }
    }
}

/* Writes the `len + 2` bytes of the wire name whose labels are the parts between the dots. */
static void to_wire(const char *name, size_t len, char *wire) {
    size_t length_at = 0;
    memcpy(wire + 1, name, len);
    for (size_t at = 1; at <= len + 1; at++) {
        if (at <= len && wire[at] != '.') continue;
        wire[length_at] = (char)(at - length_at - 1);
        length_at = at;
    }
    wire[len + 1] = 0;
}

/* Tries each start, up to `longest` bytes, of `pattern` repeated. */
static void each_length(const char *pattern, size_t longest) {
    char text[512] = "", wire[512];
    while (strlen(text) < longest) strcat(text, pattern);
    for (size_t len = 0; len <= longest; len++) {
        to_wire(text, len, wire);
        for (uint32_t profile = IDNA_PROFILE_LOOKUP; profile <= IDNA_PROFILE_URL; profile++) {
            compare(text_in_each_profile, text, len, profile);
            compare(wire_in_each_profile, wire, len + 2, profile);
        }
        /* A wire name that is cut short promises bytes that lie beyond the page. */
        compare(wire_in_each_profile, wire, len, IDNA_PROFILE_LOOKUP);
        compare(wire_in_each_profile, wire, len + 1, IDNA_PROFILE_LOOKUP);
        compare(text_in_one_profile, text, len, IDNA_PROFILE_LOOKUP);
    }
}

int main(void) {
    page = guarded_page();
    page_end = page + PAGE_BYTES;
    CHECK(idna_table_load(TEXT("U+002D\nU+0030..U+0039\nU+0061..U+007A\nU+00FC\nU+4F8B\n"), &table, NULL) ==
          IDNA_OK);
    CHECK(idna_table_set_new(&table, 1, &set) == IDNA_OK);
    CHECK(idna_guard_load(TEXT("protect bucher.example\nallow a.b"), &guard, NULL) == IDNA_OK);

    /* The first runs past the longest name, and the next ones past two windows of 64 bytes. */
    each_length("a.b.long-host-name.of.letters.and.123.digits.", 260);
    each_length("b\u00FCcher.\u4F8B\u3048.\u043F\u0440\u0438\u043C\u0435\u0440.\U00020000.", 135);
    each_length("xn--bcher-kva.xn--r8jz45g.xn--e1afmkfd.xn--mgbn2ecje63gr19l.xn--j50i.xn--4db.", 135);
    /* These are single labels, up to and past the longest. */
    each_length("letters", 70);
    each_length("\u00FC", 130);
    each_length("\u4F8B", 100);
    each_length("xn--tdaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", 70);
    /* These need mapping or escapes, or are a version, a table or a policy. */
    each_length("WWW.B\u00DC\u3002_a\\.b\\065.", 70);
    each_length("12.1.0", 6);
    each_length("U+0061|U+0062\r\nU+0062\n", 22);
    each_length("preset strict\r\nprotect b\u00FCcher.de\n", 36);

    idna_guard_free(guard);
    idna_table_set_free(set);
    idna_table_free(table);
    return 0;
}

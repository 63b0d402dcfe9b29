/* Each function's answer, each constant's meaning, and misuse. */
#include <idnaprops.h>

#include "check.h"

static idna_options with(uint32_t profile, uint32_t flags) {
    idna_options options = IDNA_OPTIONS_INIT;
    options.profile = profile;
    options.flags = flags;
    return options;
}

static void code_points(void) {
    const uint32_t all[] = {'a', 0x200D, 0xB7, 'A', 0x378, 0x110000, UINT32_MAX};
    const char *names[] = {"PVALID",     "CONTEXTJ",   "CONTEXTO",  "DISALLOWED",
                           "UNASSIGNED", "DISALLOWED", "DISALLOWED"};
    for (size_t at = 0; at < 7; at++) CHECK(SAME(idna_property_name(idna_classify(all[at])), names[at]));
    CHECK(idna_classify('a') == IDNA_PVALID && idna_classify(0x378) == IDNA_UNASSIGNED);

    /* Runs within the first plane, runs beyond it, and a remainder. */
    static uint32_t many[3001];
    static uint8_t values[3002];
    for (uint32_t at = 0; at < 3001; at++) many[at] = at * (at < 1000 ? 61 : 397);
    values[3001] = 99;
    CHECK(idna_classify_array(many, 3001, values) == IDNA_OK && values[3001] == 99);
    for (size_t at = 0; at < 3001; at++) CHECK(values[at] == idna_classify(many[at]));
    CHECK(idna_classify_array(NULL, 0, NULL) == IDNA_OK);
    CHECK(idna_classify_array(many, 1, NULL) == IDNA_E_NULL);

    idna_property property;
    CHECK(idna_classify_in(0x19DA, IDNA_UNICODE_VERSION(5, 2, 0), &property) == IDNA_OK);
    CHECK(property == IDNA_PVALID);
    CHECK(idna_classify_in(0x19DA, 0, &property) == IDNA_OK && property == IDNA_DISALLOWED);
    CHECK(idna_classify_in('a', IDNA_UNICODE_VERSION(6, 4, 0), NULL) == IDNA_E_UNICODE_VERSION);
    CHECK(idna_classify_draft_ietf_03('-') == IDNA_CONTEXTO);
    CHECK(idna_classify_draft_faltstrom_02(0xDF) == IDNA_LEVEL_NEVER);
    CHECK(SAME(idna_level_name(IDNA_LEVEL_MAYBE_YES), "MAYBE YES") && SAME(idna_level_name(0), "unknown"));
}

static void explanations(void) {
    const uint32_t decided[][2] = {
        {0xE9, IDNA_CATEGORY_LETTER_DIGITS},        {'A', IDNA_CATEGORY_UNSTABLE},
        {0xFE00, IDNA_CATEGORY_IGNORABLE_PROPERTIES}, {0x20D0, IDNA_CATEGORY_IGNORABLE_BLOCKS},
        {'-', IDNA_CATEGORY_LDH},                   {0xDF, IDNA_CATEGORY_EXCEPTIONS},
        {0x200C, IDNA_CATEGORY_JOIN_CONTROL},       {0x1100, IDNA_CATEGORY_OLD_HANGUL_JAMO},
        {0x378, IDNA_CATEGORY_UNASSIGNED},          {0x2603, 0},
    };
    idna_explanation why;
    for (size_t at = 0; at < sizeof decided / sizeof *decided; at++) {
        CHECK(idna_explain(decided[at][0], NULL, &why) == IDNA_OK);
        CHECK(why.decided_by == decided[at][1] && (why.categories & why.decided_by) == why.decided_by);
        CHECK(why.value == (uint32_t)idna_classify(decided[at][0]));
        CHECK((why.context_rule != NULL) == (why.value == IDNA_CONTEXTJ));
    }
    CHECK(idna_explain(0xB7, NULL, &why) == IDNA_OK && SAME(why.context_section, "A.3"));
    CHECK(why.context_lookup == 0);
    idna_options options = IDNA_OPTIONS_INIT;
    options.rules = IDNA_RULES_DRAFT_FALTSTROM_02;
    CHECK(idna_explain('A', &options, &why) == IDNA_OK);
    CHECK(why.value == IDNA_LEVEL_ALWAYS && why.decided_by == 1);
}

static void statuses(void) {
#define NAMED(status, name) CHECK(SAME(idna_status_name(status), name))
    NAMED(IDNA_OK, "ok");
    NAMED(IDNA_E_UTF8, "utf8");
    NAMED(IDNA_E_NUL, "nul");
    NAMED(IDNA_E_DISALLOWED, "disallowed");
    NAMED(IDNA_E_UNASSIGNED, "unassigned");
    NAMED(IDNA_E_NOT_NFC, "not-nfc");
    NAMED(IDNA_E_LEADING_MARK, "leading-mark");
    NAMED(IDNA_E_HYPHEN_3_4, "hyphen-3-4");
    NAMED(IDNA_E_HYPHEN_START_END, "hyphen-start-end");
    NAMED(IDNA_E_CONTEXTJ, "contextj");
    NAMED(IDNA_E_CONTEXTO, "contexto");
    NAMED(IDNA_E_BIDI, "bidi");
    NAMED(IDNA_E_STD3, "std3");
    NAMED(IDNA_E_PUNYCODE, "punycode");
    NAMED(IDNA_E_FAKE_A_LABEL, "fake-a-label");
    NAMED(IDNA_E_EMPTY_LABEL, "empty-label");
    NAMED(IDNA_E_LABEL_TOO_LONG, "label-too-long");
    NAMED(IDNA_E_NAME_TOO_LONG, "name-too-long");
    NAMED(IDNA_E_DOT_IN_LABEL, "dot-in-label");
    NAMED(IDNA_E_WIRE_POINTER, "wire-pointer");
    NAMED(IDNA_E_WIRE_NO_ROOT, "wire-no-root");
    NAMED(IDNA_E_WIRE_TRAILING, "wire-trailing");
    NAMED(IDNA_E_BAD_ESCAPE, "bad-escape");
    NAMED(IDNA_E_PAIR_MISMATCH, "pair-mismatch");
    NAMED(IDNA_E_BELOW_LEVEL, "below-level");
    NAMED(IDNA_E_URL_FORBIDDEN, "url-forbidden");
    NAMED(IDNA_E_BUFFER, "short-buffer");
    NAMED(INT32_MIN, "unknown-status");

    idna_error error;
    CHECK(idna_check_name(TEXT("a.\u05D0b"), NULL, &error) == IDNA_E_BIDI);
    CHECK(error.status == IDNA_E_BIDI && error.code_point == 'b' && error.label_index == 1);
    CHECK(error.offset == 4 && error.detail == 2 && strstr(idna_error_message(&error), "condition 2"));
    CHECK(idna_check_name(TEXT("example.com"), NULL, &error) == IDNA_OK);
    CHECK(!error.status && !error.code_point && !error.label_index && !error.offset && !error.detail);
    CHECK(SAME(idna_error_message(NULL), idna_status_message(IDNA_E_NULL)));
}

static void flags(void) {
    const struct {
        uint32_t profile, flag;
        const char *name;
        idna_status without, with;
    } cases[] = {
        {IDNA_PROFILE_LOOKUP, IDNA_FLAG_MAP, "B\u00FCcher", IDNA_E_DISALLOWED, IDNA_OK},
        {IDNA_PROFILE_REGISTER, IDNA_FLAG_ALLOW_SYMBOLS, "xn--s28h", IDNA_E_DISALLOWED, IDNA_OK},
        {IDNA_PROFILE_LOOKUP, IDNA_FLAG_BIDI_NAME, "1.xn--4db", IDNA_OK, IDNA_E_BIDI},
        {IDNA_PROFILE_UTS46, IDNA_FLAG_TRANSITIONAL, "a\u200D", IDNA_E_CONTEXTJ, IDNA_OK},
        {IDNA_PROFILE_UTS46, IDNA_FLAG_NO_STD3, "a_b", IDNA_E_STD3, IDNA_OK},
        {IDNA_PROFILE_UTS46, IDNA_FLAG_NO_HYPHENS, "-a", IDNA_E_HYPHEN_START_END, IDNA_OK},
        {IDNA_PROFILE_URL, IDNA_FLAG_NO_BIDI, "1\u05D0", IDNA_E_BIDI, IDNA_OK},
        {IDNA_PROFILE_UTS46, IDNA_FLAG_NO_JOINERS, "a\u200D", IDNA_E_CONTEXTJ, IDNA_OK},
        {IDNA_PROFILE_UTS46, IDNA_FLAG_NO_DNS_LENGTH, "a..b", IDNA_E_EMPTY_LABEL, IDNA_OK},
        {IDNA_PROFILE_UTS46, IDNA_FLAG_IGNORE_INVALID_PUNYCODE, "xn--0", IDNA_E_PUNYCODE, IDNA_OK},
        {IDNA_PROFILE_LOOKUP, IDNA_FLAG_NO_FAST_PATH, "xn--0", IDNA_E_PUNYCODE, IDNA_E_PUNYCODE},
    };
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        idna_options plain = with(cases[at].profile, 0), flagged = with(cases[at].profile, cases[at].flag);
        CHECK(idna_check_name(TEXT(cases[at].name), &plain, NULL) == cases[at].without);
        CHECK(idna_check_name(TEXT(cases[at].name), &flagged, NULL) == cases[at].with);
    }
}

/* Every call must refuse bad options, even for a name that the first stage would pass. */
static void refused(const idna_options *options, idna_status status) {
    char out[64] = "x";
    size_t len = 9;
    idna_error error;
    CHECK(idna_check_options(options) == status && idna_explain('a', options, NULL) == status);
    CHECK(idna_check_label(TEXT("example"), options, &error) == status && error.status == status);
    CHECK(idna_check_name(TEXT("example.com"), options, NULL) == status);
    CHECK(idna_check_wire((const uint8_t *)"\7example", 9, options, NULL) == status);
    CHECK(idna_to_unicode(TEXT("example.com"), out, sizeof out, NULL, options, NULL) == status);
    CHECK(idna_to_ascii(TEXT("example.com"), out, sizeof out, &len, options, NULL) == status);
    CHECK(status == IDNA_OK ? len == 11 : len == 0 && out[0] == '\0');
}

static void options(void) {
    const uint32_t size = sizeof(idna_options), twelve = IDNA_UNICODE_VERSION(12, 0, 0);
    const struct {
        idna_options options;
        idna_status status;
    } cases[] = {
        {{size, 1, 6, twelve, 0, 0}, IDNA_OK},
        {{size, 2, 0, IDNA_UNICODE_VERSION(18, 0, 0), 0, 0}, IDNA_OK},
        {{size, 0, 0, IDNA_UNICODE_VERSION(5, 1, 0), IDNA_RULES_DRAFT_IETF_03, 0}, IDNA_OK},
        {{size, 0, 0, 0, IDNA_RULES_DRAFT_FALTSTROM_02, IDNA_LEVEL_ALWAYS}, IDNA_OK},
        {{0, 0, 0, 0, 0, 0}, IDNA_E_OPTIONS},
        {{size - 4, 0, 0, 0, 0, 0}, IDNA_E_OPTIONS},
        {{1 << 20, 0, 0, 0, 0, 0}, IDNA_E_OPTIONS},
        {{size, 4, 0, 0, 0, 0}, IDNA_E_OPTIONS},
        {{size, 0, IDNA_FLAGS_LIBIDN2, 0, 0, 0}, IDNA_OK},
        {{size, 2, IDNA_FLAG_ALLOW_EMPTY_LABELS, 0, 0, 0}, IDNA_E_CONFLICT},
        {{size, 0, 4096, 0, 0, 0}, IDNA_E_OPTIONS},
        {{size, 0, 1 << 16, 0, 0, 0}, IDNA_E_OPTIONS},
        {{size, 0, 0, 0, 3, 0}, IDNA_E_OPTIONS},
        {{size, 0, 0, 0, 2, 5}, IDNA_E_OPTIONS},
        {{size, 0, 0, 12, 0, 0}, IDNA_E_UNICODE_VERSION},
        {{size, 0, 0, twelve + 1, 0, 0}, IDNA_E_UNICODE_VERSION},
        {{size, 0, 0, twelve + (4 << 8), 0, 0}, IDNA_E_UNICODE_VERSION},
        {{size, 0, 0, twelve + (1 << 24), 0, 0}, IDNA_E_UNICODE_VERSION},
        {{size, 2, 0, twelve, 0, 0}, IDNA_E_CONFLICT},
        {{size, 3, 0, 0, 1, 0}, IDNA_E_CONFLICT},
        {{size, 0, 0, twelve, 1, 0}, IDNA_E_CONFLICT},
        {{size, 0, IDNA_FLAG_NO_STD3, 0, 0, 0}, IDNA_E_CONFLICT},
        {{size, 0, 0, 0, 0, IDNA_LEVEL_ALWAYS}, IDNA_E_CONFLICT},
    };
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) refused(&cases[at].options, cases[at].status);

    struct {
        idna_options known;
        uint32_t later;
    } grown = {IDNA_OPTIONS_INIT, 0};
    grown.known.size = sizeof grown;
    refused(&grown.known, IDNA_OK);
    grown.later = 1;
    refused(&grown.known, IDNA_E_OPTIONS);
}

static void versions(void) {
    uint32_t all[32] = {0}, version;
    size_t count = idna_unicode_versions(NULL, 0);
    CHECK(idna_unicode_versions(all, 2) == count && all[1] == IDNA_UNICODE_VERSION(5, 1, 0) && !all[2]);
    CHECK(idna_unicode_versions(all, 32) == count && all[count - 1] == idna_unicode_version());
    CHECK(idna_parse_unicode_version(TEXT("12.1"), &version) == IDNA_OK && version == 0x0C0100);
    CHECK(idna_parse_unicode_version(TEXT("12.2"), &version) == IDNA_E_UNICODE_VERSION);
    CHECK(idna_oldest_version(TEXT("\uA7CD"), &version, NULL, NULL) == IDNA_OK && version == 16 << 16);
    idna_options url = with(IDNA_PROFILE_URL, 0);
    CHECK(idna_oldest_version(TEXT("a"), &version, &url, NULL) == IDNA_E_CONFLICT && version == 0);

    char release[32];
    uint32_t number = idna_library_version_number();
    sprintf(release, "%d.%d.%d", (int)(number >> 16), (int)(number >> 8 & 255), (int)(number & 255));
    CHECK(number == IDNA_LIBRARY_VERSION_NUMBER && SAME(release, idna_library_version()));
    CHECK(strstr("avx2 sse2 neon portable", idna_kernel_name()) != NULL);
}

static void labels(void) {
    const char *samples[] = {"a", "ab--c", "xn--tda", "xn--0", "\u00FC", "_a", "\u00DC"};
    const char *names[] = {"nr-ldh", "reserved-ldh", "a-label", "fake-a-label", "u-label", "non-ldh", "non-ascii"};
    for (uint32_t at = 0; at < 7; at++) {
        idna_kind kind;
        CHECK(idna_label_kind(TEXT(samples[at]), NULL, &kind) == IDNA_OK && kind == (idna_kind)at);
        CHECK(SAME(idna_kind_name(kind), names[at]));
    }
    CHECK(idna_check_pair(TEXT("xn--tda"), TEXT("\u00FC"), NULL, NULL) == IDNA_OK);
    CHECK(idna_check_pair(TEXT("xn--tda"), TEXT("u"), NULL, NULL) == IDNA_E_PAIR_MISMATCH);
    CHECK(idna_check_pair(TEXT("xn--tda"), NULL, 1, NULL, NULL) == IDNA_E_NULL);
    CHECK(idna_check_zone_name(TEXT("\\120n--0."), NULL, NULL) == IDNA_E_PUNYCODE);
    idna_level level;
    CHECK(idna_weakest_level(TEXT("a.\u4EBA"), &level, NULL, NULL) == IDNA_OK && level == IDNA_LEVEL_MAYBE_YES);
}

int main(void) {
    code_points();
    explanations();
    statuses();
    flags();
    options();
    versions();
    labels();
    return 0;
}

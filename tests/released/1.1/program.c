/*
 * A program written against release 1.1, which uses every function and constant that it added.
 * A failure here is a break for released callers, so mend the library and not this program.
 */
#define _DEFAULT_SOURCE
#include <idnaprops.h>

#include "../../c/check.h"
#include "../../c/guarded.h"

/* Each structure ends at the edge of a page, so a library that takes it to be longer crashes. */
#define AT_EDGE(type) ((type *)(guarded_page() + PAGE_BYTES) - 1)
#define COUNT(array) (sizeof(array) / sizeof *(array))
#define WIRE(bytes) (const uint8_t *)(bytes), sizeof(bytes)
#define FOLDER "tests/released/1.1/"

static char out[IDNA_GUARD_LINE_CAPACITY];
static size_t out_len;
#define OUT out, sizeof out, &out_len
#define WROTE(text) (SAME(out, text) && out_len == strlen(text))
#define NAMED(status, name) SAME(idna_status_name(status), name)

static void packets_and_batches(void) {
    CHECK(idna_library_version_number() >= IDNA_LIBRARY_VERSION_NUMBER);
    idna_error *error = AT_EDGE(idna_error);
    const uint8_t packet[] = "0123456789ab\10xn--p1ai\0\1a\300\14\300\32";
    size_t end;
    CHECK(idna_check_packet_name(packet, 28, 22, &end, NULL, error) == IDNA_OK && end == 26);
    CHECK(idna_check_packet_name(packet, 28, 26, &end, NULL, error) == IDNA_E_BAD_POINTER);
    CHECK(NAMED(IDNA_E_BAD_POINTER, "bad-pointer"));

    const idna_span names[] = {{"b\u00FCcher.example", 15}, {"a..b", 4}};
    const idna_span wires[] = {{"\10xn--ls8h", 10}, {"\10xn--p1ai", 10}};
    idna_status statuses[2];
    CHECK(idna_check_name_array(names, 2, NULL, statuses) == IDNA_OK);
    CHECK(statuses[0] == IDNA_OK && statuses[1] == IDNA_E_EMPTY_LABEL);
    CHECK(idna_check_wire_array(wires, 2, NULL, statuses) == IDNA_OK);
    CHECK(statuses[0] == IDNA_E_DISALLOWED && statuses[1] == IDNA_OK);
    CHECK(idna_wire_is_plain(WIRE("\7example\3com")) && !idna_wire_is_plain(WIRE("\10xn--p1ai")));
}

static void identifiers(void) {
    const uint32_t types[][2] = {
        {0xFFFF, IDNA_ID_NOT_CHARACTER}, {0x149, IDNA_ID_DEPRECATED}, {0x200D, IDNA_ID_DEFAULT_IGNORABLE},
        {0xAA, IDNA_ID_NOT_NFKC},        {'!', IDNA_ID_NOT_XID},      {0x10330, IDNA_ID_EXCLUSION},
        {0x1100, IDNA_ID_OBSOLETE},      {0x262, IDNA_ID_TECHNICAL},  {0x114, IDNA_ID_UNCOMMON_USE},
        {0x13E3, IDNA_ID_LIMITED_USE},   {'-', IDNA_ID_INCLUSION},    {'a', IDNA_ID_RECOMMENDED},
    };
    for (size_t at = 0; at < COUNT(types); at++) {
        CHECK(idna_identifier_type(types[at][0]) & types[at][1]);
        CHECK(idna_identifier_allowed(types[at][0]) == (at >= 10));
    }
    CHECK(idna_skeleton(TEXT("xn--80ak6aa92e"), OUT, NULL, NULL) == IDNA_OK && WROTE("apple"));
    CHECK(idna_resolved_scripts(TEXT("xn--p1ai"), OUT, NULL, NULL) == IDNA_OK && WROTE("Cyrl"));

    const struct {
        const char *label;
        idna_restriction level;
    } levels[] = {
        {"a", IDNA_RESTRICTION_ASCII},           {"\u044F", IDNA_RESTRICTION_SINGLE},
        {"a\u306D", IDNA_RESTRICTION_HIGHLY},    {"a\u0915", IDNA_RESTRICTION_MODERATELY},
        {"a\u044F", IDNA_RESTRICTION_MINIMALLY}, {"\u2603", IDNA_RESTRICTION_UNRESTRICTED},
    };
    idna_restriction level;
    uint32_t mixed;
    for (size_t at = 0; at < COUNT(levels); at++) {
        CHECK(idna_restriction_level(TEXT(levels[at].label), &level, &mixed, NULL, NULL) == IDNA_OK);
        CHECK(level == levels[at].level && !mixed);
    }
    CHECK(idna_restriction_level(TEXT("7\u09EA"), &level, &mixed, NULL, NULL) == IDNA_OK && mixed == 1);

    const struct {
        const char *label;
        idna_confusion confusion;
    } pairs[] = {
        {"pear", IDNA_CONFUSABLE_NO},
        {"app1e", IDNA_CONFUSABLE_SINGLE_SCRIPT},
        {"\u0430pple", IDNA_CONFUSABLE_MIXED_SCRIPT},
        {"xn--80ak6aa92e", IDNA_CONFUSABLE_WHOLE_SCRIPT},
    };
    for (size_t at = 0; at < COUNT(pairs); at++) {
        idna_confusion confusion;
        CHECK(idna_confusable(TEXT(pairs[at].label), TEXT("apple"), &confusion, NULL, NULL) == IDNA_OK);
        CHECK(confusion == pairs[at].confusion);
    }
}

static void loading_policies(void) {
    idna_guard_problem *problem = AT_EDGE(idna_guard_problem);
    idna_guard *guard, *kept;
    CHECK(idna_guard_load(TEXT("\npreset none"), &guard, problem) == IDNA_E_POLICY_MALFORMED && !guard);
    CHECK(problem->status == IDNA_E_POLICY_MALFORMED && problem->line == 2 && strstr(problem->message, "none"));
    CHECK(idna_guard_load_file(FOLDER "missing", &guard, problem) == IDNA_E_POLICY_FILE);
    CHECK(NAMED(IDNA_E_POLICY_LIMIT, "policy-limit") && NAMED(IDNA_E_POLICY_MEMORY, "policy-memory"));
    CHECK(idna_guard_load("", 0, &guard, problem) == IDNA_OK && !*problem->message);
    CHECK(!idna_guard_checks_ascii(guard) && idna_guard_action(guard, IDNA_E_LOOK_ALIKE) == IDNA_ACTION_COUNT);
    idna_guard_free(guard);

    idna_guard_setting settings[] = {
        {"policy", FOLDER "policies/default.policy"}, {"action", "nxdomain"}, {"allow_emoji", "on"},
        {"unicode-version", "12.1"},                  {"log-rate", NULL},
    };
    CHECK(idna_guard_load_settings(settings, COUNT(settings), &guard, problem) == IDNA_OK);
    CHECK(idna_guard_action(guard, IDNA_E_PUNYCODE) == IDNA_ACTION_NXDOMAIN);
    CHECK(idna_guard_check_name(guard, TEXT("xn--ls8h"), NULL) == IDNA_OK);
    idna_guard_free(guard);
    CHECK(idna_guard_reload("released", settings, COUNT(settings), &guard, problem) == IDNA_OK);
    settings[4].value = "often";
    CHECK(idna_guard_reload("released", settings, COUNT(settings), &kept, problem) == IDNA_E_POLICY_MALFORMED);
    idna_guard_free(guard);
    CHECK(idna_guard_check_name(kept, TEXT("p\u00E1ypal.net"), NULL) == IDNA_E_LOOK_ALIKE);
    idna_guard_free(kept);
}

static void deceptive_names(const idna_guard *guard) {
    const struct {
        const char *name;
        idna_status status;
    } names[] = {
        {"p\u00E1ypal.net", IDNA_E_LOOK_ALIKE},
        {"shop\u0436.com", IDNA_E_MIXED_SCRIPT},
        {"7\u09EA9.in", IDNA_E_MIXED_NUMBERS},
        {"xn--80ak6aa92e.com", IDNA_E_WHOLE_SCRIPT},
        {"pi\u0307xel.com", IDNA_E_HIDDEN_MARK},
        {"\u0262oogle.com", IDNA_E_RARE_LETTER},
        {"bank\u2044login.com", IDNA_E_PUNCTUATION},
        {"\u13E3\u13B3\u13A9.com", IDNA_E_RESTRICTED_CHARACTER},
        {"\u0441\u043E\u0440.com", IDNA_E_ASCII_LIKE},
        {"com\u30CEevil.jp", IDNA_E_MISPLACED_CHARACTER},
        {"\u00FEing.com", IDNA_E_FOREIGN_LETTER},
        {"paypa1.com", IDNA_E_ASCII_LOOK_ALIKE},
    };
    idna_guard_finding *finding = AT_EDGE(idna_guard_finding);
    for (size_t at = 0; at < COUNT(names); at++) {
        CHECK(idna_guard_check_name(guard, TEXT(names[at].name), finding) == names[at].status);
        CHECK(finding->status == names[at].status && idna_guard_rule(finding->rule_index) == finding->status);
        CHECK(finding->action == IDNA_ACTION_NXDOMAIN);
    }
    CHECK(idna_guard_checks_ascii(guard) == 1 && idna_guard_rule(1000) == IDNA_OK);
    CHECK(idna_guard_check_wire(guard, WIRE("\5xn--0"), finding) == IDNA_E_PUNYCODE);
    CHECK(finding->action == IDNA_ACTION_REFUSED && !finding->imitates);
}

static void logging(const idna_guard *guard) {
    static const char name[] = "\3www\15xn--pypal-4ve\3com";
    idna_guard_finding *finding = AT_EDGE(idna_guard_finding);
    CHECK(idna_guard_check_wire(guard, WIRE(name), finding) == IDNA_E_LOOK_ALIKE);
    CHECK(finding->code_point == 0x430 && finding->detail == 1 && SAME(finding->imitates, "paypal.com"));
    CHECK(finding->label_index == 1 && finding->offset == 5);
    CHECK(idna_guard_record(guard, finding, 100) == 1);

    /* The policy allows two lines a second. */
    int lines = 1;
    for (int again = 0; again < 9; again++) lines += idna_guard_record(guard, finding, 100) != 0;
    CHECK(lines <= 2 && idna_guard_count(guard, IDNA_E_LOOK_ALIKE) == 10 && idna_guard_count(guard, IDNA_OK) == 10);
    CHECK(idna_guard_log_line(finding, 3, WIRE(name), TEXT("192.0.2.7"), OUT) == IDNA_OK);
    CHECK(WROTE("deceptive IDN: total=3 rule=look-alike code-point=U+0430 client=192.0.2.7 imitates=paypal.com "
                "name=www.xn--pypal-4ve.com."));
}

static void answers(const idna_table_set *set) {
    idna_table_answer *answer = AT_EDGE(idna_table_answer);
    size_t takers[2];
    CHECK(idna_table_set_check(set, TEXT("caf\u00E9"), NULL, takers, 2, NULL, answer) == IDNA_OK);
    CHECK(answer->table == 1 && answer->table_count == 1 && takers[0] == 1 && SAME(answer->key, "cafe"));
    CHECK(SAME(answer->u_label, "caf\u00E9") && SAME(answer->a_label, "xn--caf-dma"));
    CHECK(SAME(answer->verdict.disposition, "valid"));
    CHECK(idna_table_set_check(set, TEXT("a"), "it", takers, 2, NULL, answer) == IDNA_E_TABLE_LANGUAGE);
    CHECK(answer->table == IDNA_TABLE_NONE);
    CHECK(idna_table_a_label(TEXT("\u2603"), out, IDNA_TABLE_A_LABEL_CAPACITY, &out_len) == IDNA_OK && WROTE("xn--n3h"));
    CHECK(idna_table_set_fingerprint(set, OUT) == IDNA_OK);
    CHECK(WROTE("c6ee2c39391d6bb86651d30141a5bb3c432a41c36870edb3743388ab9b3853ba"));
}

static void relations_and_variants(const idna_table_set *set) {
    idna_table_relation *relation = AT_EDGE(idna_table_relation);
    CHECK(idna_table_set_relate(set, TEXT("ma\u00DF"), "de", TEXT("mass"), NULL, relation) == IDNA_E_TABLE_COLLISION);
    CHECK(relation->how == IDNA_TABLE_SECOND_IS_VARIANT && relation->allocatable == 1 && relation->table == 0);
    CHECK(SAME(relation->disposition, "allocatable"));
    idna_table_set_relate(set, TEXT("\u00FC"), NULL, TEXT("xn--tda"), NULL, relation);
    CHECK(relation->how == IDNA_TABLE_SAME_LABEL);

    idna_table_cursor cursor = IDNA_TABLE_CURSOR_INIT;
    idna_table_set_variant *variant = AT_EDGE(idna_table_set_variant);
    size_t listed;
    CHECK(idna_table_set_variants(set, TEXT("ma\u00DF"), "DE", IDNA_TABLE_ALLOCATABLE, &cursor, variant, 1, &listed,
                                  NULL) == IDNA_OK);
    CHECK(listed == 1 && SAME(variant->a_label, "mass") && SAME(variant->variant.disposition, "allocatable"));
    uint64_t count;
    double bound;
    CHECK(idna_table_set_count_variants(set, TEXT("\u00E9t\u00E9"), "fr", "blocked", &count, &bound, NULL) == IDNA_OK);
    CHECK(count == 3 && bound >= 3);
}

static void admissions(const idna_table_set *set) {
    const idna_table_registration existing[] = {
        {"ma\u00DF", "de", "anna", NULL, {0}}, {"caf\u00E9", "fr", "bruno", NULL, {0}}, {"nic", NULL, NULL, NULL, {0}},
    };
    const struct {
        const char *label, *holder;
        idna_status status;
        size_t related;
    } cases[] = {
        {"free", "carla", IDNA_OK, IDNA_TABLE_NONE},  {"mass", "anna", IDNA_OK, 0},
        {"mass", "carla", IDNA_E_TABLE_SAME_ENTITY, 0}, {"ma\u00DF", "carla", IDNA_E_TABLE_REGISTERED, 0},
        {"cafe", "carla", IDNA_E_TABLE_COLLISION, 1}, {"nic", "carla", IDNA_E_TABLE_RESERVED, 2},
    };
    idna_table_registration *application = AT_EDGE(idna_table_registration);
    idna_table_answer *answer = AT_EDGE(idna_table_answer);
    size_t related;
    application->language = "de";
    for (size_t at = 0; at < COUNT(cases); at++) {
        application->label = cases[at].label;
        application->holder = cases[at].holder;
        CHECK(idna_table_set_admit(set, application, existing, 3, &related, NULL, answer) == cases[at].status);
        CHECK(related == cases[at].related);
    }
    const idna_table_registration unreadable = {"xn--0", NULL, "anna", NULL, {0}};
    CHECK(idna_table_set_admit(set, application, &unreadable, 1, &related, NULL, answer) ==
          IDNA_E_TABLE_BAD_REGISTRATION);
}

/* It runs in the repository's root. */
int main(void) {
    packets_and_batches();
    identifiers();
    loading_policies();

    idna_guard *guard;
    CHECK(idna_guard_load_file(FOLDER "policies/every-word.policy", &guard, NULL) == IDNA_OK);
    deceptive_names(guard);
    logging(guard);
    idna_guard_free(guard);

    idna_table *german, *french;
    CHECK(idna_table_load_file(FOLDER "tables/de.xml", &german, NULL) == IDNA_OK);
    CHECK(idna_table_load_file(FOLDER "tables/fr.xml", &french, NULL) == IDNA_OK);
    const char *value;
    CHECK(idna_table_metadata(german, "language", 0, &value) == IDNA_OK && SAME(value, "de"));
    CHECK(idna_table_metadata(german, "language", 1, &value) == IDNA_E_TABLE_NOT_FOUND && !*value);
    idna_table *tables[] = {german, french};
    idna_table_set *set;
    CHECK(idna_table_set_new(tables, 2, &set) == IDNA_OK);
    answers(set);
    relations_and_variants(set);
    admissions(set);
    idna_table_set_free(set);
    idna_table_free(german);
    idna_table_free(french);
    return 0;
}

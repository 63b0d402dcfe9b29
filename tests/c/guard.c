/* The guard and UTS #39, from C. Run it in the repository's root. */
#include <errno.h>
#include <idnaprops.h>

#include "check.h"

#define WIRE(name) (const uint8_t *)(name), sizeof(name)
#define PAYPAL "\3www\15xn--pypal-4ve\3com"
#define EMOJI "\10xn--s28h\7example"

/* Whether the message is `start` and then this system's words for the error. */
static int blames(const idna_guard_problem *problem, const char *start, int error) {
    size_t len = strlen(start);
    return strncmp(problem->message, start, len) == 0 && SAME(problem->message + len, strerror(error));
}

static void loading(void) {
    idna_guard *guard;
    idna_guard_problem problem;
    CHECK(idna_guard_load(NULL, 0, &guard, &problem) == IDNA_OK && SAME(problem.message, ""));
    CHECK(idna_guard_check_wire(guard, WIRE(PAYPAL), NULL) == IDNA_E_MIXED_SCRIPT);
    CHECK(idna_guard_checks_ascii(guard) == 0);
    idna_guard_free(guard);

    CHECK(idna_guard_load(TEXT("\npreset lax"), &guard, &problem) == IDNA_E_POLICY_MALFORMED);
    CHECK(guard == NULL && problem.status == IDNA_E_POLICY_MALFORMED && problem.line == 2);
    CHECK(SAME(problem.message, "line 2: \"lax\" is not a preset; use default, strict or brands"));
    CHECK(idna_guard_load_file("no/such", &guard, &problem) == IDNA_E_POLICY_FILE);
    CHECK(blames(&problem, "no/such: ", ENOENT));
    CHECK(idna_guard_load(TEXT("allow-file docs"), &guard, &problem) == IDNA_E_POLICY_FILE);
    /* Windows refuses to open a folder, where the others refuse to read it. */
    CHECK(blames(&problem, "line 1: docs: ", EISDIR) || blames(&problem, "line 1: docs: ", EACCES));

    CHECK(idna_guard_load(NULL, 1, &guard, NULL) == IDNA_E_NULL);
    CHECK(idna_guard_load(TEXT(""), NULL, NULL) == IDNA_E_NULL);
    CHECK(idna_guard_load_file(NULL, &guard, NULL) == IDNA_E_NULL);
    CHECK(idna_guard_load_settings(&(idna_guard_setting){NULL, ""}, 1, &guard, NULL) == IDNA_E_NULL);
    idna_guard_free(NULL);
}

static void a_server(void) {
    idna_guard_setting settings[] = {{"action", "nxdomain"}, {"log_rate", "1"}, {"policy", NULL}};
    idna_guard *guard;
    idna_guard_finding found;
    CHECK(idna_guard_load_settings(settings, 3, &guard, NULL) == IDNA_OK);
    CHECK(idna_guard_check_wire(guard, WIRE(PAYPAL), NULL) == IDNA_OK);
    idna_guard_free(guard);

    settings[2].value = "docs/examples/resolver.policy";
    CHECK(idna_guard_load_settings(settings, 3, &guard, NULL) == IDNA_OK);
    CHECK(idna_guard_check_wire(guard, WIRE(EMOJI), &found) == IDNA_E_DISALLOWED);
    CHECK(found.action == IDNA_ACTION_NXDOMAIN && found.code_point == 0x1F60E && !found.imitates);
    CHECK(idna_guard_record(guard, &found, 5) == 1 && idna_guard_record(guard, &found, 5) == 0);

    CHECK(idna_guard_check_name(guard, TEXT("www.p\u0430ypal.com"), &found) == IDNA_E_LOOK_ALIKE);
    CHECK(found.offset == 4);
    CHECK(idna_guard_check_wire(guard, WIRE(PAYPAL), &found) == IDNA_E_LOOK_ALIKE);
    CHECK(found.status == IDNA_E_LOOK_ALIKE && found.action == IDNA_ACTION_REFUSED);
    CHECK(found.label_index == 1 && found.offset == 5 && found.detail == 1);
    CHECK(SAME(found.imitates, "paypal.com") && idna_guard_rule(found.rule_index) == found.status);
    CHECK(idna_guard_record(guard, &found, 6) == 1);
    CHECK(idna_guard_count(guard, IDNA_E_DISALLOWED) == 2 && idna_guard_count(guard, IDNA_OK) == 3);

    char line[IDNA_GUARD_LINE_CAPACITY];
    size_t len;
    CHECK(idna_guard_log_line(&found, 1, WIRE(PAYPAL), TEXT("::1"), line, sizeof line, &len) == IDNA_OK);
    CHECK(SAME(line, "deceptive IDN: total=1 rule=look-alike code-point=U+0430 client=::1 "
                     "imitates=paypal.com name=www.xn--pypal-4ve.com."));
    CHECK(idna_guard_log_line(&found, 1, WIRE(PAYPAL), TEXT("::1"), line, len, NULL) == IDNA_E_BUFFER);

    CHECK(idna_guard_check_wire(guard, WIRE("\7example"), &found) == IDNA_OK && !found.imitates);
    CHECK(idna_guard_record(guard, &found, 7) == 0 && idna_guard_count(guard, IDNA_OK) == 3);
    CHECK(idna_guard_log_line(&found, 1, NULL, 0, NULL, 0, line, sizeof line, NULL) == IDNA_E_OPTIONS);
    CHECK(idna_guard_check_wire(guard, NULL, 1, &found) == IDNA_E_NULL && found.status == IDNA_E_NULL);
    CHECK(idna_guard_check_wire(NULL, WIRE(EMOJI), NULL) == IDNA_E_NULL);
    idna_guard_free(guard);
}

static void brands_and_a_flood(void) {
    idna_guard *guard;
    idna_guard_finding flood, found;
    CHECK(idna_guard_load(TEXT("preset brands\nprotect login.paypal.com\ndeceptive refused\n"
                               "action embedded-name count"), &guard, NULL) == IDNA_OK);
    CHECK(idna_guard_check_name(guard, TEXT("paypal-caf\u00E9.fr"), &found) == IDNA_E_EMBEDDED_NAME);
    CHECK(found.action == IDNA_ACTION_COUNT && SAME(found.imitates, "login.paypal.com"));
    CHECK(idna_guard_action(guard, IDNA_E_NEAR_LOOK_ALIKE) == IDNA_ACTION_REFUSED);

    CHECK(idna_guard_check_wire(guard, WIRE(PAYPAL), &flood) == IDNA_E_LOOK_ALIKE);
    int lines = 0;
    for (int again = 0; again < 100; again++) lines += idna_guard_record(guard, &flood, 9) != 0;
    CHECK(lines == 5 && idna_guard_record(guard, &found, 9) == 101);
    idna_guard_free(guard);
}

static void reloading(void) {
    const idna_guard_setting good = {"action", "refused"}, better = {"action", "nxdomain"};
    const idna_guard_setting bad = {"policy", "no/such"};
    idna_guard *first, *kept, *second;
    idna_guard_problem problem;
    CHECK(idna_guard_reload("a", &bad, 1, &first, NULL) == IDNA_E_POLICY_FILE && first == NULL);
    CHECK(idna_guard_reload("a", &good, 1, &first, NULL) == IDNA_OK);
    idna_guard_free(first);
    CHECK(idna_guard_reload("b", &bad, 1, &kept, NULL) == IDNA_E_POLICY_FILE && kept == NULL);
    CHECK(idna_guard_reload("a", &bad, 1, &kept, &problem) == IDNA_E_POLICY_FILE);
    CHECK(blames(&problem, "no/such: ", ENOENT));

    CHECK(idna_guard_reload("a", &better, 1, &second, &problem) == IDNA_OK && SAME(problem.message, ""));
    CHECK(idna_guard_action(kept, IDNA_E_BIDI) == IDNA_ACTION_REFUSED);
    CHECK(idna_guard_action(kept, IDNA_E_LOOK_ALIKE) == IDNA_ACTION_COUNT);
    CHECK(idna_guard_action(kept, IDNA_OK) == IDNA_ACTION_COUNT);
    idna_guard_free(kept);
    idna_guard_free(second);
    CHECK(idna_guard_reload("a", &bad, 1, &kept, NULL) == IDNA_E_POLICY_FILE);
    CHECK(idna_guard_action(kept, IDNA_E_BIDI) == IDNA_ACTION_NXDOMAIN);
    idna_guard_free(kept);

    CHECK(idna_guard_reload(NULL, &good, 1, &kept, NULL) == IDNA_E_NULL && kept == NULL);
    CHECK(idna_guard_reload("a", &good, 1, NULL, NULL) == IDNA_E_NULL);
    CHECK(idna_guard_action(NULL, IDNA_E_BIDI) == IDNA_ACTION_COUNT);
}

static void statuses(void) {
#define NAMED(status, name) CHECK(SAME(idna_status_name(IDNA_E_##status), name))
    NAMED(LOOK_ALIKE, "look-alike");
    NAMED(MIXED_SCRIPT, "mixed-script");
    NAMED(MIXED_NUMBERS, "mixed-numbers");
    NAMED(WHOLE_SCRIPT, "whole-script");
    NAMED(HIDDEN_MARK, "hidden-mark");
    NAMED(RARE_LETTER, "rare-letter");
    NAMED(PUNCTUATION, "punctuation");
    NAMED(RESTRICTED_CHARACTER, "restricted-character");
    NAMED(ASCII_LIKE, "ascii-like");
    NAMED(MISPLACED_CHARACTER, "misplaced-character");
    NAMED(FOREIGN_LETTER, "foreign-letter");
    NAMED(ASCII_LOOK_ALIKE, "ascii-look-alike");
    NAMED(EMBEDDED_LOOK_ALIKE, "embedded-look-alike");
    NAMED(NEAR_LOOK_ALIKE, "near-look-alike");
    NAMED(EMBEDDED_NAME, "embedded-name");
    NAMED(ANY_IDN, "any-idn");
    NAMED(POLICY_MALFORMED, "malformed-policy");
    NAMED(POLICY_LIMIT, "policy-limit");
    NAMED(POLICY_MEMORY, "policy-memory");
    NAMED(POLICY_FILE, "unreadable-policy");
}

static idna_confusion confusion(const char *first, const char *second) {
    idna_confusion answer;
    CHECK(idna_confusable(TEXT(first), TEXT(second), &answer, NULL, NULL) == IDNA_OK);
    return answer;
}

static void uts39(void) {
    CHECK(idna_identifier_type('a') == IDNA_ID_RECOMMENDED && idna_identifier_allowed('a') == 1);
    CHECK(idna_identifier_type('-') == IDNA_ID_INCLUSION && idna_identifier_allowed(0x200D) == 0);
    CHECK(idna_identifier_type(0x200D) == IDNA_ID_DEFAULT_IGNORABLE);
    CHECK(idna_identifier_type(0x149) == IDNA_ID_DEPRECATED && idna_identifier_type(0xAA) == IDNA_ID_NOT_NFKC);
    CHECK(idna_identifier_type('!') == IDNA_ID_NOT_XID && idna_identifier_type(0x10300) == IDNA_ID_EXCLUSION);
    CHECK(idna_identifier_type(0x13A0) == IDNA_ID_LIMITED_USE && idna_identifier_type(0x1BF) == IDNA_ID_OBSOLETE);
    CHECK(idna_identifier_type(0x1C0) == IDNA_ID_TECHNICAL && idna_identifier_type(0x3400) == IDNA_ID_UNCOMMON_USE);
    CHECK(idna_identifier_type(UINT32_MAX) == IDNA_ID_NOT_CHARACTER);

    char out[32];
    size_t len;
    idna_error error;
    CHECK(idna_skeleton(TEXT("XN--PYPAL-4VE"), out, sizeof out, NULL, NULL, NULL) == IDNA_OK && SAME(out, "paypal"));
    CHECK(idna_skeleton(TEXT("mm"), out, 4, &len, NULL, &error) == IDNA_E_BUFFER && len == 4);
    CHECK(idna_skeleton(TEXT("a.b"), out, sizeof out, NULL, NULL, NULL) == IDNA_E_DOT_IN_LABEL && SAME(out, ""));
#define BIDI(text, direction) idna_bidi_skeleton(TEXT(text), direction, out, sizeof out, NULL, NULL, NULL)
    CHECK(BIDI("\u05E1\u05E1\u05D5", IDNA_DIRECTION_LTR) == IDNA_OK && SAME(out, "loo"));
    CHECK(BIDI("a-\u05E1", IDNA_DIRECTION_RTL) == IDNA_OK && SAME(out, "o-a"));
    CHECK(BIDI("a-\u05E1", IDNA_DIRECTION_FIRST_STRONG) == IDNA_OK && SAME(out, "a-o"));
    CHECK(BIDI("a", 3) == IDNA_E_OPTIONS && BIDI("a\t", IDNA_DIRECTION_LTR) == IDNA_E_DISALLOWED);
    CHECK(idna_resolved_scripts(TEXT("a1"), out, sizeof out, NULL, NULL, NULL) == IDNA_OK && SAME(out, "Latn Hntl"));

    idna_restriction level;
    uint32_t mixed;
    CHECK(idna_restriction_level(TEXT("a\u30AB"), &level, &mixed, NULL, NULL) == IDNA_OK);
    CHECK(level == IDNA_RESTRICTION_HIGHLY && mixed == 0);
    CHECK(idna_restriction_level(TEXT("1\u0968"), &level, &mixed, NULL, NULL) == IDNA_OK && mixed == 1);

    CHECK(confusion("paypal", "p\u00E1ypal") == IDNA_CONFUSABLE_NO);
    CHECK(confusion("paypal", "paypa1") == IDNA_CONFUSABLE_SINGLE_SCRIPT);
    CHECK(confusion("paypal", "xn--pypal-4ve") == IDNA_CONFUSABLE_MIXED_SCRIPT);
    CHECK(confusion("apple", "xn--80ak6aa92e") == IDNA_CONFUSABLE_WHOLE_SCRIPT);
    CHECK(idna_confusable(TEXT("a"), TEXT("\xFF"), NULL, NULL, &error) == IDNA_E_UTF8 && error.label_index == 1);
}

int main(void) {
    loading();
    a_server();
    brands_and_a_flood();
    reloading();
    statuses();
    uts39();
    return 0;
}

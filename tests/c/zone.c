/* A zone of several tables: answers, pairs, chosen variants, admission, policies and misuse. */
#include <idnaprops.h>

#include "check.h"

#define LGR(language, data)                                                                    \
    "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta><version>3</version><language>" language \
    "</language></meta><data><range first-cp='0061' last-cp='007A'/>" data "</data></lgr>"

#define STRASZE "stra\u00DFe"

static idna_table *tables[2];
static idna_table_set *zone;

static void metadata(void) {
    const char *value;
    CHECK(idna_table_metadata(tables[1], "language", 0, &value) == IDNA_OK && SAME(value, "de"));
    CHECK(idna_table_metadata(tables[1], "version", 0, &value) == IDNA_OK && SAME(value, "3"));
    CHECK(idna_table_metadata(tables[1], "language", 1, &value) == IDNA_E_TABLE_NOT_FOUND);
    CHECK(SAME(value, "") && idna_table_metadata(tables[1], NULL, 0, NULL) == IDNA_E_NULL);
    char digest[IDNA_TABLE_FINGERPRINT_CAPACITY];
    CHECK(idna_table_set_fingerprint(zone, digest, sizeof digest, NULL) == IDNA_OK);
    CHECK(strlen(digest) == 64 && idna_table_set_fingerprint(zone, digest, 64, NULL) == IDNA_E_BUFFER);
}

static void answers(void) {
    idna_table_answer answer;
    size_t takers[2] = {9, 9};
    CHECK(idna_table_set_check(zone, TEXT("Maus"), NULL, takers, 1, NULL, &answer) == IDNA_OK);
    CHECK(answer.table_count == 2 && takers[0] == 0 && takers[1] == 9 && SAME(answer.a_label, "maus"));
    CHECK(idna_table_set_check(zone, TEXT("XN--STRAE-OQA"), "", takers, 2, NULL, &answer) == IDNA_OK);
    CHECK(answer.table_count == 1 && takers[0] == 1 && answer.table == 1);
    CHECK(SAME(answer.u_label, STRASZE) && SAME(answer.a_label, "xn--strae-oqa"));
    CHECK(SAME(answer.key, STRASZE) && SAME(answer.verdict.disposition, "valid"));

    CHECK(idna_table_set_check(zone, TEXT(STRASZE), "FR", NULL, 0, NULL, &answer) == IDNA_E_TABLE_REPERTOIRE);
    CHECK(answer.table == 0 && answer.verdict.code_point == 0xDF && answer.table_count == 0);
    CHECK(idna_table_set_check(zone, TEXT("maus"), "nl", NULL, 0, NULL, &answer) == IDNA_E_TABLE_LANGUAGE);
    CHECK(answer.table == IDNA_TABLE_NONE && SAME(idna_status_name(answer.verdict.status), "language"));
    CHECK(idna_table_set_check(zone, TEXT("\u00DCbel"), NULL, NULL, 0, NULL, &answer) == IDNA_E_DISALLOWED);
    CHECK(SAME(answer.a_label, "") && answer.verdict.code_point == 0xDC);
    CHECK(idna_table_set_check(zone, TEXT("a.b"), NULL, NULL, 0, NULL, NULL) == IDNA_E_DOT_IN_LABEL);
    CHECK(idna_table_set_check(NULL, TEXT("a"), NULL, NULL, 0, NULL, &answer) == IDNA_E_NULL);
    CHECK(answer.verdict.status == IDNA_E_NULL && SAME(answer.verdict.disposition, "invalid"));
    CHECK(idna_table_set_check(zone, TEXT("a"), NULL, NULL, 1, NULL, NULL) == IDNA_E_NULL);

    char spelling[IDNA_TABLE_A_LABEL_CAPACITY];
    CHECK(idna_table_a_label(TEXT("XN--LS8H"), spelling, sizeof spelling, NULL) == IDNA_OK);
    CHECK(SAME(spelling, "xn--ls8h"));
    CHECK(idna_table_a_label(TEXT(STRASZE), spelling, 13, NULL) == IDNA_E_BUFFER);
}

static void pairs(void) {
    idna_table_relation found;
    CHECK(idna_table_set_relate(zone, TEXT(STRASZE), NULL, TEXT("strasse"), NULL, &found) == IDNA_E_TABLE_COLLISION);
    CHECK(found.how == IDNA_TABLE_SECOND_IS_VARIANT && found.table == 1 && found.allocatable);
    CHECK(SAME(found.disposition, "allocatable"));
    idna_table_set_relate(zone, TEXT("strasse"), NULL, TEXT(STRASZE), NULL, &found);
    CHECK(found.how == IDNA_TABLE_FIRST_IS_VARIANT && !found.allocatable);
    idna_table_set_relate(zone, TEXT("xn--strae-oqa"), NULL, TEXT(STRASZE), NULL, &found);
    CHECK(found.how == IDNA_TABLE_SAME_LABEL && found.table == IDNA_TABLE_NONE);
    CHECK(idna_table_set_relate(zone, TEXT("a"), NULL, TEXT("b"), NULL, &found) == IDNA_OK);
    CHECK(found.how == IDNA_TABLE_NO_COLLISION && SAME(found.disposition, ""));
}

static void variants(void) {
    const char *label = "a\u00DFa\u00DF", *expected[] = {"assass", "xn--assa-yna", "xn--aass-vna"};
    idna_table_cursor cursor = IDNA_TABLE_CURSOR_INIT;
    idna_table_set_variant found;
    size_t count;
    for (int at = 0; at < 3; at++) {
        CHECK(idna_table_set_variants(zone, TEXT(label), NULL, IDNA_TABLE_ALLOCATABLE, &cursor, &found,
                                      1, &count, NULL) == (at < 2 ? IDNA_E_BUFFER : IDNA_OK));
        CHECK(count == 1 && SAME(found.a_label, expected[at]));
        CHECK(SAME(found.variant.disposition, "allocatable"));
    }
    CHECK(SAME(found.variant.label, "a\u00DFass"));
    uint64_t total;
    CHECK(idna_table_set_count_variants(zone, TEXT(label), "de", NULL, &total, NULL, NULL) == IDNA_OK && total == 4);
    CHECK(idna_table_set_count_variants(zone, TEXT(label), NULL, "blocked", &total, NULL, NULL) == IDNA_OK && total == 0);
    CHECK(idna_table_set_variants(zone, TEXT(label), "fr", NULL, NULL, &found, 1, &count, NULL) == IDNA_E_TABLE_REPERTOIRE);
    CHECK(count == 0);
}

static void admission(void) {
    idna_table_registration rows[] = {{"nic", NULL, NULL, NULL, {0}}, {STRASZE, "de", "anna", NULL, {0}}};
    idna_table_registration wanted = {"strasse", NULL, "anna", NULL, {0}};
    size_t related;
    CHECK(idna_table_set_admit(zone, &wanted, rows, 2, &related, NULL, NULL) == IDNA_OK && related == 1);
    CHECK(idna_table_set_admit(zone, &wanted, NULL, 0, &related, NULL, NULL) == IDNA_OK && related == IDNA_TABLE_NONE);
    wanted.holder = "bruno";
    CHECK(idna_table_set_admit(zone, &wanted, rows, 2, &related, NULL, NULL) == IDNA_E_TABLE_SAME_ENTITY && related == 1);
    wanted.label = "NIC";
    CHECK(idna_table_set_admit(zone, &wanted, rows, 2, &related, NULL, NULL) == IDNA_E_TABLE_RESERVED && related == 0);
    rows[1].source = "xn--0";
    CHECK(idna_table_set_admit(zone, &wanted, rows, 2, NULL, NULL, NULL) == IDNA_E_TABLE_BAD_REGISTRATION);
    CHECK(idna_table_set_admit(zone, NULL, rows, 2, NULL, NULL, NULL) == IDNA_E_NULL);
}

static void unknown_names(void) {
    uint64_t total;
    CHECK(idna_table_set_count_variants(zone, TEXT(STRASZE), "nl", NULL, &total, NULL, NULL) == IDNA_E_TABLE_LANGUAGE);
    CHECK(idna_table_set_count_variants(zone, TEXT(STRASZE), NULL, "alocatable", &total, NULL, NULL) == IDNA_E_TABLE_DISPOSITION);
    CHECK(idna_table_set_relate(zone, TEXT(STRASZE), "nl", TEXT("strasse"), NULL, NULL) == IDNA_E_TABLE_LANGUAGE);
    idna_table_registration source = {STRASZE, "de", "anna", NULL, {0}}, wanted = {"strasse", "nl", "anna", NULL, {0}};
    CHECK(idna_table_set_admit(zone, &wanted, &source, 1, NULL, NULL, NULL) == IDNA_E_TABLE_LANGUAGE);
}

static void a_conflict_outside_the_list(void) {
    const char *text = LGR("da", "<char cp='00E6'><var cp='0061 0065' type='blocked'/></char>"
                                 "<char cp='00E6 0062'><var cp='0061 0065 0062' type='allocatable'/></char>");
    idna_table *table;
    idna_table_set *set;
    CHECK(idna_table_load(TEXT(text), &table, NULL) == IDNA_OK && idna_table_set_new(&table, 1, &set) == IDNA_OK);
    idna_table_set_variant found;
    size_t count;
    CHECK(idna_table_set_variants(set, TEXT("\u00E6b"), NULL, IDNA_TABLE_ALLOCATABLE, NULL, &found, 1, &count, NULL) ==
          IDNA_E_TABLE_VARIANT_CONFLICT);
    CHECK(count == 0);
    idna_table_set_free(set);
    idna_table_free(table);
}

/* Domain 0 is German. Domain 1 is German and takes only IDNs, and domain 2 blocks all variants. */
static void policies(void) {
    idna_table *common;
    CHECK(idna_table_load(TEXT("U+006C|U+0069\nU+0069|U+006C"), &common, NULL) == IDNA_OK);
    idna_table_member members[] = {{tables[1], 0, 0, {0}},
                                   {tables[1], 0, 1, {0}},
                                   {tables[1], IDNA_TABLE_MEMBER_BLOCK_ALL_VARIANTS, 2, {0}},
                                   {common, IDNA_TABLE_MEMBER_BLOCKING, 0, {0}}};
    uint32_t flags[] = {0, IDNA_TABLE_DOMAIN_IDN_ONLY, 0};
    idna_table_set *set;
    CHECK(idna_table_set_build(members, 4, flags, 2, &set) == IDNA_E_OPTIONS && set == NULL);
    CHECK(idna_table_set_build(members + 3, 1, NULL, 0, &set) == IDNA_E_OPTIONS);
    CHECK(idna_table_set_build(members, 1, (uint32_t[]){2}, 1, &set) == IDNA_E_OPTIONS);
    CHECK(idna_table_set_build(&(idna_table_member){common, 3, 0, {0}}, 1, NULL, 0, &set) == IDNA_E_OPTIONS);
    CHECK(idna_table_set_build(&(idna_table_member){NULL, 0, 0, {0}}, 1, NULL, 0, &set) == IDNA_E_NULL);
    CHECK(idna_table_set_build(members, 4, flags, 3, &set) == IDNA_OK);
    const idna_table_set *idns = idna_table_set_domain(set, 1), *strict = idna_table_set_domain(idns, 2);
    CHECK(idna_table_set_domain(strict, 0) == set && idna_table_set_domain(set, 3) == NULL);
    CHECK(idna_table_set_domain(NULL, 0) == NULL);

    idna_table_answer answer;
    CHECK(idna_table_set_check(idns, TEXT("maus"), NULL, NULL, 0, NULL, &answer) == IDNA_E_TABLE_IDN_ONLY);
    CHECK(SAME(answer.verdict.disposition, "invalid") && SAME(answer.a_label, "maus") && answer.table == IDNA_TABLE_NONE);
    CHECK(idna_table_set_check(idns, TEXT(STRASZE), "de", NULL, 0, NULL, &answer) == IDNA_OK && answer.table == 1);
    idna_table_relation found;
    CHECK(idna_table_set_relate(strict, TEXT(STRASZE), NULL, TEXT("strasse"), NULL, &found) == IDNA_E_TABLE_COLLISION);
    CHECK(found.table == 2 && !found.allocatable && SAME(found.disposition, "blocked"));
    CHECK(idna_table_set_relate(set, TEXT("mail"), NULL, TEXT("mall"), NULL, &found) == IDNA_E_TABLE_COLLISION);
    CHECK(found.table == 3 && !found.allocatable && SAME(found.disposition, "blocked"));

    idna_table_registration names[] = {
        {"strasse", NULL, "anna", NULL, {0}}, {STRASZE, "de", "anna", NULL, {0}}, {STRASZE, NULL, "bruno", NULL, {0}}};
    uint32_t domains[] = {0, 1, 2};
    idna_table_standing out[3];
    CHECK(idna_table_set_decide(set, &names[0], &names[1], &domains[1], 1, out, NULL, NULL) == IDNA_OK);
    CHECK(out[0].status == IDNA_OK && out[0].source == 0 && out[0].obstacle == IDNA_TABLE_NONE && out[0].table == 0);
    CHECK(idna_table_set_decide(strict, &names[2], &names[1], &domains[1], 1, out, NULL, NULL) == IDNA_E_TABLE_SAME_ENTITY);
    CHECK(out[0].source == IDNA_TABLE_NONE && out[0].obstacle == 0);
    CHECK(idna_table_set_decide(set, &names[0], &names[1], (uint32_t[]){3}, 1, out, NULL, NULL) == IDNA_E_TABLE_BAD_REGISTRATION);

    CHECK(idna_table_set_bundle(set, names, domains, 2, out, NULL) == IDNA_OK);
    CHECK(out[0].status == IDNA_OK && out[0].source == 1 && out[0].table == 0);
    CHECK(out[1].status == IDNA_OK && out[1].source == IDNA_TABLE_NONE && out[1].table == 1);
    CHECK(idna_table_set_bundle(set, names, domains, 3, out, NULL) == IDNA_OK);
    CHECK(out[2].status == IDNA_E_TABLE_SAME_ENTITY && out[2].obstacle == 1 && out[2].table == 2);
    CHECK(idna_table_set_bundle(set, NULL, NULL, 0, NULL, NULL) == IDNA_OK);
    CHECK(idna_table_set_bundle(set, names, NULL, 1, NULL, NULL) == IDNA_E_NULL);
    idna_table_set_free(set);
    idna_table_free(common);
}

static void layout(void) {
    CHECK(sizeof(idna_table_member) == 16 + sizeof(void *));
    CHECK(sizeof(idna_table_standing) == 16 + 3 * sizeof(size_t));
    CHECK(sizeof(idna_table_answer) == sizeof(idna_table_verdict) + 608 + 2 * sizeof(size_t));
    CHECK(sizeof(idna_table_relation) == 24 + 2 * sizeof(void *));
    CHECK(sizeof(idna_table_registration) == 16 + 4 * sizeof(void *));
    CHECK(sizeof(idna_table_set_variant) == sizeof(idna_table_variant) + 64);
}

int main(void) {
    const char *french = LGR("fr", "<char cp='00E9'/>");
    const char *german = LGR("de", "<char cp='00DF'><var cp='0073 0073' type='allocatable'/></char>");
    CHECK(idna_table_load(TEXT(french), &tables[0], NULL) == IDNA_OK);
    CHECK(idna_table_load(TEXT(german), &tables[1], NULL) == IDNA_OK);
    CHECK(idna_table_set_new(tables, 2, &zone) == IDNA_OK);
    metadata();
    answers();
    pairs();
    variants();
    admission();
    unknown_names();
    a_conflict_outside_the_list();
    policies();
    layout();
    idna_table_set_free(zone);
    idna_table_free(tables[0]);
    idna_table_free(tables[1]);
    return 0;
}

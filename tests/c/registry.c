/* The registry interface: answers, buffers, misuse, layout, and threads with small stacks. */
#define _POSIX_C_SOURCE 200809L
#include <errno.h>
#include <idnaprops.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"

#define LGR(data, rules)                                                                    \
    "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'>\n<data>" data "</data>\n<rules>\n" rules \
    "</rules></lgr>"

#define KEHEH_BOOK "\u06A9\u062A\u0627\u0628"
#define KAF_BOOK "\u0643\u062A\u0627\u0628"
#define HEH_VEH_ALEF "\u0647\u06A4\u0627"
#define AE_VEH_ALEF "\u06D5\u06A4\u0627"

static idna_table *bazaar;

static idna_table *load(const char *file) {
    idna_table *table;
    CHECK(idna_table_load(TEXT(file), &table, NULL) == IDNA_OK);
    return table;
}

static void write_file(const char *path, long offset, const char *text) {
    FILE *file = fopen(path, "wb");
    CHECK(file != NULL && fseek(file, offset, SEEK_SET) == 0 && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void loading(const char *program) {
    idna_table *table = bazaar;
    idna_table_diagnostic problem;
    CHECK(idna_table_load(TEXT("U+0061\nU+006\n"), &table, &problem) == IDNA_E_TABLE_MALFORMED);
    CHECK(table == NULL && problem.line == 2 && strstr(problem.message, "code point") != NULL);
    CHECK(idna_table_load(NULL, 0, &table, NULL) == IDNA_E_TABLE_MALFORMED);
    CHECK(idna_table_load(NULL, 1, &table, NULL) == IDNA_E_NULL);
    CHECK(idna_table_load(TEXT("U+0061"), NULL, &problem) == IDNA_E_NULL);
    CHECK(idna_table_load_builtin("bizarre", &table, NULL) == IDNA_E_TABLE_NOT_FOUND);
    CHECK(idna_table_load_file(NULL, &table, NULL) == IDNA_E_NULL);

    char path[4096];
    snprintf(path, sizeof path, "%s.table", program);
    write_file(path, 1 << 26, "\n");
    CHECK(idna_table_load_file(path, &table, NULL) == IDNA_E_TABLE_LIMIT);
    write_file(path, 0, "U+0061\nU+0062 # b U+0063 # c\n");
    CHECK(idna_table_load_file(path, &table, &problem) == IDNA_OK && remove(path) == 0);
    CHECK(problem.status == IDNA_OK && SAME(problem.message, ""));
    CHECK(idna_table_warning(table, 0, &problem) == IDNA_OK);
    CHECK(problem.status == IDNA_W_TABLE_SWALLOWED_ENTRY && problem.line == 2);
    CHECK(idna_table_warning(table, 1, NULL) == IDNA_E_TABLE_NOT_FOUND);
    idna_table_free(table);
    idna_table_free(NULL);
    CHECK(idna_table_load_file(path, &table, &problem) == IDNA_E_TABLE_FILE);
    CHECK(errno == ENOENT && problem.line == 0);
}

static void verdicts(void) {
    idna_table_verdict v;
    CHECK(idna_table_check(bazaar, TEXT(KEHEH_BOOK), NULL, &v) == IDNA_OK);
    CHECK(SAME(v.disposition, "valid") && SAME(v.rule, "") && SAME(v.comment, ""));
    CHECK(idna_table_check(bazaar, TEXT("\u0628--\u0628"), NULL, &v) == IDNA_E_TABLE_ACTION);
    CHECK(SAME(v.disposition, "invalid") && SAME(v.rule, "reject-3") && v.action == 2);
    CHECK(v.code_point == '-' && v.position == 2 && v.offset == 3 && v.line > 0);
    CHECK(strstr(v.comment, "hyphens") != NULL);
    CHECK(idna_table_check(bazaar, TEXT("xn--a-9fa"), NULL, &v) == IDNA_E_TABLE_REPERTOIRE);
    CHECK(v.code_point == 0xE9 && v.offset == 0 && v.action == -1);
    CHECK(idna_table_check(bazaar, TEXT("a\xFF"), NULL, &v) == IDNA_E_UTF8 && v.offset == 1);
    CHECK(idna_table_check(bazaar, NULL, 0, NULL, NULL) == IDNA_E_EMPTY_LABEL);
    CHECK(idna_table_check(NULL, TEXT("a"), NULL, &v) == IDNA_E_NULL && v.status == IDNA_E_NULL);

    idna_table_options options = IDNA_TABLE_OPTIONS_INIT;
    CHECK(idna_table_check(bazaar, TEXT("\u0628-"), &options, &v) == IDNA_E_HYPHEN_START_END);
    CHECK(v.position == 1 && v.offset == 2 && strstr(v.comment, "RFC 5891") != NULL);
    options.flags = IDNA_TABLE_FLAG_TABLE_ONLY;
    CHECK(idna_table_check(bazaar, TEXT("\u0628-"), &options, NULL) == IDNA_OK);
    options.flags = 2;
    CHECK(idna_table_check(bazaar, TEXT("a"), &options, NULL) == IDNA_E_OPTIONS);
    options.flags = 0;
    options.unicode_version = IDNA_UNICODE_VERSION(11, 1, 0);
    CHECK(idna_table_check(bazaar, TEXT("a"), &options, NULL) == IDNA_E_UNICODE_VERSION);

    idna_table *table = load(LGR("<char cp='0061'/><char cp='0062' when='r'/><char cp='0560'/>",
                                 "<rule name='r' comment='two'><char cp='0061 0061'/></rule>\n"
                                 "<action disp='blocked' match='r' comment='no'/>"));
    options.unicode_version = IDNA_UNICODE_VERSION(10, 0, 0);
    CHECK(idna_table_check(table, TEXT("\u0560"), &options, NULL) == IDNA_E_UNASSIGNED);
    CHECK(idna_table_check(table, TEXT("\u0560"), NULL, NULL) == IDNA_OK);
    CHECK(idna_table_check(table, TEXT("ab"), NULL, &v) == IDNA_E_TABLE_CONTEXT);
    CHECK(SAME(v.rule, "r") && SAME(v.comment, "two") && v.line == 4 && v.position == 1);
    char index[8];
    CHECK(idna_table_index(table, TEXT("AAB"), index, 8, NULL, NULL, &v) == IDNA_E_TABLE_BLOCKED);
    CHECK(SAME(index, "aab") && SAME(v.disposition, "blocked") && SAME(v.comment, "no"));
    CHECK(idna_table_index(table, TEXT("b"), index, 8, NULL, NULL, NULL) > 0 && SAME(index, ""));
    idna_table_free(table);
}

static void buffers(void) {
    for (size_t capacity = 0; capacity <= sizeof KAF_BOOK; capacity++) {
        char index[sizeof KAF_BOOK + 1], key[sizeof index];
        memset(index, '#', sizeof index);
        memset(key, '#', sizeof key);
        size_t index_len, key_len;
        idna_status expected = capacity == sizeof KAF_BOOK ? IDNA_OK : IDNA_E_BUFFER;
        CHECK(idna_table_index(bazaar, TEXT(KEHEH_BOOK), index, capacity, &index_len, NULL, NULL) ==
              expected);
        CHECK(idna_table_key(bazaar, TEXT(KEHEH_BOOK), key, capacity, &key_len, NULL) == expected);
        CHECK(index_len == strlen(KAF_BOOK) && key_len == index_len);
        CHECK(index[capacity] == '#' && key[capacity] == '#');
        const char *text = expected == IDNA_OK ? KAF_BOOK : "";
        CHECK(capacity == 0 || (SAME(index, text) && SAME(key, text)));
    }
}

static void variants(void) {
    idna_table_variant all[12], some[5];
    size_t count, total = 0;
    CHECK(idna_table_variants(bazaar, TEXT(HEH_VEH_ALEF), NULL, all, 12, &count, NULL) == IDNA_OK);
    CHECK(count == 12 && SAME(all[0].label, HEH_VEH_ALEF) && SAME(all[0].disposition, "valid"));
    CHECK(SAME(all[11].disposition, "blocked") && all[11].len == 6 && all[11].status == IDNA_OK);

    /* However the array and the budget cut the list up, the pieces make the same list. */
    idna_table_options options = IDNA_TABLE_OPTIONS_INIT;
    for (options.budget = 0; options.budget < 30; options.budget++) {
        idna_table_cursor cursor = IDNA_TABLE_CURSOR_INIT;
        idna_status status;
        total = 0;
        do {
            status = idna_table_variants(bazaar, TEXT(HEH_VEH_ALEF), &cursor, some,
                                         1 + options.budget % 5, &count, &options);
            for (size_t i = 0; i < count; i++) {
                CHECK(total < 12 && SAME(some[i].label, all[total++].label));
            }
        } while (status == IDNA_E_BUFFER || status == IDNA_E_TABLE_BUDGET);
        CHECK(status == IDNA_OK && total == 12);
    }
    CHECK(idna_table_variants(bazaar, TEXT("a"), NULL, all, 12, &count, NULL) ==
          IDNA_E_TABLE_REPERTOIRE);
    CHECK(count == 0);
    CHECK(idna_table_variants(bazaar, TEXT(KAF_BOOK), NULL, NULL, 0, NULL, NULL) == IDNA_E_BUFFER);

    uint64_t number;
    double bound;
    CHECK(idna_table_count_variants(bazaar, TEXT("\u06281234"), &number, &bound, NULL) == IDNA_OK);
    CHECK(number == 3 && bound == 81);
    options.budget = 2;
    CHECK(idna_table_count_variants(bazaar, TEXT("\u06281234"), &number, &bound, &options) ==
          IDNA_E_TABLE_BUDGET);
    CHECK(number == 0 && bound == 81);
    CHECK(idna_table_count_variants(bazaar, TEXT("\u06281234"), NULL, &bound, &options) == IDNA_OK);

    const char *disposition;
    CHECK(idna_table_is_variant(bazaar, TEXT(HEH_VEH_ALEF), TEXT(AE_VEH_ALEF), &disposition,
                                NULL) == IDNA_OK);
    CHECK(SAME(disposition, "blocked"));
    CHECK(idna_table_is_variant(bazaar, TEXT(KAF_BOOK), TEXT(AE_VEH_ALEF), &disposition, NULL) ==
          IDNA_E_TABLE_NOT_VARIANT);
    CHECK(SAME(disposition, "invalid"));
}

static void conflicts(void) {
    idna_table *table = load(LGR("<char cp='0061'><var cp='0063' type='allocatable'/></char>"
                                 "<char cp='0061 0062'><var cp='0063 0062' type='blocked'/></char>"
                                 "<range first-cp='0062' last-cp='0063'/>",
                                 ""));
    const idna_status conflict = IDNA_E_TABLE_VARIANT_CONFLICT;
    idna_table_variant list[2];
    uint64_t number;
    CHECK(idna_table_check(table, TEXT("ab"), NULL, NULL) == IDNA_OK);
    CHECK(idna_table_variants(table, TEXT("ab"), NULL, list, 2, NULL, NULL) == conflict);
    CHECK(list[0].status == IDNA_OK && list[1].status == conflict);
    CHECK(SAME(list[1].label, "cb") && SAME(list[1].disposition, "blocked"));
    CHECK(idna_table_count_variants(table, TEXT("ab"), &number, NULL, NULL) == conflict);
    CHECK(number == 2);
    CHECK(idna_table_is_variant(table, TEXT("ab"), TEXT("cb"), NULL, NULL) == conflict);
    idna_table_free(table);
}

static void collisions(void) {
    idna_table *tables[] = {load("U+0061\nU+00E4|U+0061\nU+00E5|U+0061"), load("U+0430|U+0061")};
    uint32_t how;
    const struct {
        const char *first, *second;
        uint32_t how;
    } pairs[] = {{"\u00E4", "a", IDNA_TABLE_SECOND_IS_VARIANT},
                 {"a", "xn--4ca", IDNA_TABLE_FIRST_IS_VARIANT},
                 {"\u00E4", "\u00E5", IDNA_TABLE_SAME_INDEX},
                 {"\u00E4", "\u0430", IDNA_TABLE_NO_COLLISION}};
    for (size_t i = 0; i < 4; i++) {
        idna_status status =
            idna_table_collide(tables[0], TEXT(pairs[i].first), TEXT(pairs[i].second), &how, NULL);
        CHECK(how == pairs[i].how && status == (i < 3 ? IDNA_E_TABLE_COLLISION : IDNA_OK));
    }
    CHECK(idna_table_collide(tables[0], TEXT("a"), TEXT("xn--"), NULL, NULL) > 0);
    CHECK(idna_table_collide(tables[0], TEXT("straße.example"), TEXT("strasse.example"), NULL, NULL) ==
          IDNA_E_DOT_IN_LABEL);
    CHECK(idna_table_check(tables[0], TEXT("xn--bcher-kva.example"), NULL, NULL) == IDNA_E_DOT_IN_LABEL);

    idna_table_set *set;
    char key[IDNA_TABLE_LABEL_CAPACITY], own[IDNA_TABLE_FINGERPRINT_CAPACITY], joint[sizeof own];
    CHECK(idna_table_set_new(tables, 0, &set) == IDNA_E_NULL && set == NULL);
    CHECK(idna_table_set_new(tables, 2, &set) == IDNA_OK);
    CHECK(idna_table_set_key(set, TEXT("\u0430\u00E4"), key, sizeof key, NULL, NULL) == IDNA_OK);
    CHECK(SAME(key, "aa"));
    CHECK(idna_table_set_collide(set, TEXT("\u00E4"), TEXT("\u0430"), &how, NULL) ==
          IDNA_E_TABLE_COLLISION);
    CHECK(idna_table_set_key_fingerprint(set, joint, sizeof joint, NULL) == IDNA_OK);
    CHECK(idna_table_key_fingerprint(tables[0], own, sizeof own, NULL) == IDNA_OK);
    CHECK(!SAME(own, joint));
    CHECK(idna_table_fingerprint(bazaar, own, sizeof own, NULL) == IDNA_OK);
    CHECK(SAME(own, "c7cf91e4c1f490c7383b6d4c71409047ed173a2bf1df8f697658b0d02967b89a"));
    idna_table_set_free(set);
    idna_table_set_free(NULL);
    idna_table_free(tables[0]);
    idna_table_free(tables[1]);
}

static void layout_and_names(void) {
    CHECK(sizeof(idna_table_options) == 16 && sizeof(idna_table_cursor) == 288);
    CHECK(sizeof(idna_table_diagnostic) == 264);
    CHECK(sizeof(idna_table_verdict) == 32 + 5 * sizeof(void *));
    CHECK(sizeof(idna_table_variant) == 264 + 2 * sizeof(void *));
    CHECK(SAME(idna_status_name(IDNA_E_TABLE_REPERTOIRE), "repertoire"));
    CHECK(SAME(idna_status_name(IDNA_E_TABLE_BUDGET), "budget-spent"));
}

/* The most deeply nested rule that loads, which takes the most stack to match. */
static idna_table *deepest(void) {
    char file[8192] = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>"
                      "<char cp='0061' when='r'><var cp='0062' when='r'/></char>"
                      "<char cp='0062' when='r'/></data><rules><rule name='r'>";
    for (int i = 0; i < 30; i++) strcat(file, "<rule count='0+'><any/>");
    strcat(file, "<any/>");
    for (int i = 0; i < 30; i++) strcat(file, "</rule>");
    return load(strcat(file, "</rule></rules></lgr>"));
}

static void *evaluate(void *deep) {
    const char *label = "abbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbba";
    for (int round = 0; round < 20; round++) {
        uint64_t number;
        CHECK(idna_table_count_variants(deep, TEXT(label), &number, NULL, NULL) == IDNA_OK);
        CHECK(number == 4 && idna_table_collide(deep, TEXT(label), TEXT(label), NULL, NULL) > 0);
        buffers();
        CHECK(idna_table_count_variants(bazaar, TEXT(HEH_VEH_ALEF), &number, NULL, NULL) == 0);
        CHECK(number == 12);
    }
    return NULL;
}

static void threads(void) {
    idna_table *deep = deepest();
    pthread_t workers[8];
    pthread_attr_t small_stack;
    CHECK(pthread_attr_init(&small_stack) == 0);
    /* Some systems allow no stack as small as the first. */
    CHECK(!pthread_attr_setstacksize(&small_stack, 80 << 10) || !pthread_attr_setstacksize(&small_stack, 256 << 10));
    for (int i = 0; i < 8; i++) CHECK(pthread_create(&workers[i], &small_stack, evaluate, deep) == 0);
    for (int i = 0; i < 8; i++) CHECK(pthread_join(workers[i], NULL) == 0);
    pthread_attr_destroy(&small_stack);
    idna_table_free(deep);
}

int main(int argc, char **argv) {
    CHECK(argc > 0);
    CHECK(idna_table_load_builtin("bazaar", &bazaar, NULL) == IDNA_OK);
    loading(argv[0]);
    verdicts();
    buffers();
    variants();
    conflicts();
    collisions();
    layout_and_names();
    threads();
    idna_table_free(bazaar);
    return 0;
}

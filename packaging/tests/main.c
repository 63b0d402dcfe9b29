/* The main jobs, as a user of the installed library does them. It is also built against the ABI
 * baseline's header, as a program from the past. */

#undef NDEBUG
#include <assert.h>
#include <idnaprops.h>
#include <string.h>

int main(void) {
    static const char typed[] = "Bücher.example", persian[] = "کتاب";
    static const uint8_t query[] = "\3www\10xn--s28h";
    char out[IDNA_UNICODE_CAPACITY];
    size_t len;
    idna_options options = IDNA_OPTIONS_INIT;
    idna_error error;
    idna_table_options table_options = IDNA_TABLE_OPTIONS_INIT;
    idna_table_verdict verdict;
    idna_table *table;

    assert(idna_library_version_number() >= IDNA_LIBRARY_VERSION_NUMBER);
    assert(idna_classify(0xDF) == IDNA_PVALID);

    assert(idna_check_wire(query, sizeof query, &options, &error) == IDNA_E_DISALLOWED);
    assert(error.code_point == 0x1F60E && error.label_index == 1 && error.offset == 5);

    options.profile = IDNA_PROFILE_REGISTER;
    options.flags = IDNA_FLAG_MAP;
    assert(idna_to_ascii(typed, strlen(typed), out, sizeof out, &len, &options, NULL) == IDNA_OK);
    assert(len == 21 && strcmp(out, "xn--bcher-kva.example") == 0);
    assert(idna_to_unicode("xn--p1ai", 8, out, sizeof out, NULL, NULL, NULL) == IDNA_OK);
    assert(strcmp(out, "рф") == 0);

    assert(idna_table_load_builtin("bazaar", &table, NULL) == IDNA_OK);
    assert(idna_table_check(table, persian, strlen(persian), &table_options, &verdict) == IDNA_OK);
    assert(strcmp(verdict.disposition, "valid") == 0);
    idna_table_free(table);
    return 0;
}

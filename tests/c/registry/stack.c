/* The deepest calls on a table stay within the stack that the manual promises. */
#include <idnaprops.h>

#include "../check.h"
#include "../stack.h"

#define TAIL "bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbba"

static idna_table *table;
static idna_table_set *zone;

static void call(void) {
    static idna_table_variant variants[8];
    static idna_table_set_variant both_forms[8];
    static const idna_table_registration held = {"a" TAIL, NULL, "x", NULL, {0}};
    static const idna_table_registration wanted = {"b" TAIL, NULL, "x", NULL, {0}};
    size_t count;
    idna_table_variants(table, TEXT(held.label), NULL, variants, 8, &count, NULL);
    CHECK(count == 4);
    idna_table_set_variants(zone, TEXT(held.label), NULL, "valid", NULL, both_forms, 8, &count, NULL);
    CHECK(count == 4);
    CHECK(idna_table_set_admit(zone, &wanted, &held, 1, NULL, NULL, NULL) == IDNA_E_TABLE_COLLISION);
}

int main(void) {
    /* The most deeply nested rule that loads, on a mapping that arises in two ways. */
    char file[8192] = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='0061' when='r'>"
                      "<var cp='0062' when='r'/><var cp='0062' type='x'/></char>"
                      "<char cp='0062' when='r'/></data><rules><rule name='r'>";
    for (int i = 0; i < 30; i++) strcat(file, "<rule count='0+'><any/>");
    strcat(file, "<any/>");
    for (int i = 0; i < 30; i++) strcat(file, "</rule>");
    strcat(file, "</rule></rules></lgr>");
    CHECK(idna_table_load(TEXT(file), &table, NULL) == IDNA_OK);
    CHECK(idna_table_set_new(&table, 1, &zone) == IDNA_OK);

    CHECK(stack_fits("a table", stack_used(call), TABLE_STACK));
    return 0;
}

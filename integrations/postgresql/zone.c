/* A label under all the tables of a pin: which take it, and its relatives. */

#include "extension.h"

#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/array.h"

/* The variants that one call to the library lists. */
#define VARIANTS_AT_ONCE 32

static ArrayBuildState *new_list(void)
{
    return initArrayResult(TEXTOID, CurrentMemoryContext, false);
}

static void append(ArrayBuildState *list, const char *utf8)
{
    Datum item = PointerGetDatum(text_from_utf8(utf8, strlen(utf8)));
    accumArrayResult(list, item, false, TEXTOID, CurrentMemoryContext);
}

/* A tag that no table declares is the caller's mistake, unless it asks for a verdict. */
static void require_known_language(idna_status status)
{
    if (status == IDNA_E_TABLE_LANGUAGE) {
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s: %s", idna_status_name(status), idna_status_message(status)),
                errhint("idna_tables() lists the languages of each table."));
    }
}

PG_FUNCTION_INFO_V1(pg_idna_tables);
Datum pg_idna_tables(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    InitMaterializedSRF(fcinfo, 0);
    for (size_t at = 0; at < pinned->layout.count; at++) {
        const idna_table *table = pinned->tables[at];
        const char *value;
        Row row = {0};
        add_text(&row, table_name(pinned, at));
        ArrayBuildState *languages = new_list();
        for (size_t number = 0; idna_table_metadata(table, "language", number, &value) == IDNA_OK;
             number++) {
            append(languages, value);
        }
        add_datum(&row, makeArrayResult(languages, CurrentMemoryContext));
        idna_table_metadata(table, "version", 0, &value);
        add_text(&row, value);
        idna_table_metadata(table, "date", 0, &value);
        add_text(&row, value);
        char fingerprint[IDNA_TABLE_FINGERPRINT_CAPACITY];
        require_answer(idna_table_fingerprint(table, fingerprint, sizeof fingerprint, NULL));
        add_text(&row, fingerprint);
        add_to_result_set(fcinfo, &row);
    }
    return (Datum)0;
}

PG_FUNCTION_INFO_V1(pg_idna_policies);
Datum pg_idna_policies(PG_FUNCTION_ARGS)
{
    const Layout *layout = &pinned_tables(PG_GETARG_TEXT_PP(0))->layout;
    InitMaterializedSRF(fcinfo, 0);
    for (size_t at = 0; at < layout->count; at++) {
        const Member *member = &layout->members[at];
        Row row = {0};
        add_datum(&row, CStringGetTextDatum(layout->domains[member->domain]));
        add_text(&row, member->name);
        add_text(&row, policy_name(member));
        add_datum(&row,
                  BoolGetDatum(layout->domain_flags[member->domain] & IDNA_TABLE_DOMAIN_IDN_ONLY));
        add_to_result_set(fcinfo, &row);
    }
    return (Datum)0;
}

PG_FUNCTION_INFO_V1(pg_idna_a_label);
Datum pg_idna_a_label(PG_FUNCTION_ARGS)
{
    Utf8 label = utf8_from_text(PG_GETARG_TEXT_PP(0));
    char a_label[IDNA_TABLE_A_LABEL_CAPACITY];
    require_readable(idna_table_a_label(label.bytes, label.len, a_label, sizeof a_label, NULL));
    PG_RETURN_TEXT_P(cstring_to_text(a_label));
}

PG_FUNCTION_INFO_V1(pg_idna_judge);
Datum pg_idna_judge(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    Utf8 label = utf8_from_text(PG_GETARG_TEXT_PP(1));
    idna_table_answer answer;
    size_t takers[MAX_TABLES];
    idna_status status = idna_table_set_check(
        pinned_domain(pinned, PG_GETARG_TEXT_PP(0)), label.bytes, label.len,
        terminated_utf8(PG_GETARG_DATUM(2)), takers, lengthof(takers), &pinned->options, &answer);
    Row row = {0};
    add_outcome(&row, status, &answer.verdict);
    uint32_t code_point = answer.verdict.code_point;
    add_text(&row, code_point != 0 ? psprintf("U+%04X", code_point) : NULL);
    add_text(&row, answer.verdict.disposition);
    add_text(&row, table_name(pinned, answer.table));
    ArrayBuildState *tables = new_list();
    for (size_t at = 0; at < answer.table_count; at++) {
        append(tables, table_name(pinned, takers[at]));
    }
    add_datum(&row, makeArrayResult(tables, CurrentMemoryContext));
    add_text(&row, answer.a_label);
    if (answer.u_label[0] == '\0') {
        add_null(&row);
    } else {
        add_datum(&row, CStringGetTextDatum(answer.key));
    }
    return as_result(fcinfo, &row);
}

PG_FUNCTION_INFO_V1(pg_idna_relation);
Datum pg_idna_relation(PG_FUNCTION_ARGS)
{
    static const char *const names[] = {
        [IDNA_TABLE_NO_COLLISION] = "none",
        [IDNA_TABLE_SECOND_IS_VARIANT] = "variant",
        [IDNA_TABLE_FIRST_IS_VARIANT] = "reverse-variant",
        [IDNA_TABLE_SAME_INDEX] = "same-index",
        [IDNA_TABLE_SAME_LABEL] = "same-label",
    };
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    Utf8 first = utf8_from_text(PG_GETARG_TEXT_PP(1));
    Utf8 second = utf8_from_text(PG_GETARG_TEXT_PP(2));
    idna_table_relation relation;
    idna_status status =
        idna_table_set_relate(pinned_domain(pinned, PG_GETARG_TEXT_PP(0)), first.bytes, first.len,
                              terminated_utf8(PG_GETARG_DATUM(3)), second.bytes, second.len,
                              &pinned->options, &relation);
    require_known_language(status);
    require_readable(status == IDNA_E_TABLE_COLLISION ? IDNA_OK : status);
    Row row = {0};
    add_text(&row, relation.how < lengthof(names) ? names[relation.how] : "other");
    add_text(&row, table_name(pinned, relation.table));
    add_text(&row, relation.disposition);
    add_datum(&row, BoolGetDatum(relation.allocatable != 0));
    return as_result(fcinfo, &row);
}

PG_FUNCTION_INFO_V1(pg_idna_variants);
Datum pg_idna_variants(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    Utf8 label = utf8_from_text(PG_GETARG_TEXT_PP(1));
    const idna_table_set *domain = pinned_domain(pinned, PG_GETARG_TEXT_PP(0));
    const char *language = terminated_utf8(PG_GETARG_DATUM(2));
    const char *wanted = terminated_utf8(PG_GETARG_DATUM(3));
    int32 most = PG_GETARG_INT32(4), listed = 0;
    InitMaterializedSRF(fcinfo, 0);

    idna_table_cursor cursor = IDNA_TABLE_CURSOR_INIT;
    idna_status status;
    do {
        CHECK_FOR_INTERRUPTS();
        idna_table_set_variant found[VARIANTS_AT_ONCE];
        size_t count;
        status = idna_table_set_variants(domain, label.bytes, label.len, language, wanted, &cursor,
                                         found, lengthof(found), &count, &pinned->options);
        for (size_t at = 0; at < count; at++) {
            if (listed++ >= most) {
                ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                        errmsg("the label has more than %d such variants", most),
                        errhint("Ask for fewer dispositions, or raise the argument \"most\"."));
            }
            Row row = {0};
            add_text(&row, found[at].a_label);
            add_text(&row, found[at].variant.disposition);
            add_to_result_set(fcinfo, &row);
        }
    } while (status == IDNA_E_BUFFER);
    require_answer(status);
    require_known_language(status);
    return (Datum)0;
}

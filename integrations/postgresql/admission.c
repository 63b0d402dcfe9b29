/* The same-entity rule: who may have a label, and which names form a bundle. */

#include "extension.h"

#include "executor/executor.h"
#include "funcapi.h"
#include "utils/array.h"

/* The fields of idna_registration. The type idna_name has the same, and then the domain. */
enum { LABEL = 1, LANGUAGE, HOLDER, SOURCE, DOMAIN_NAME };

/* Names in the library's form. */
typedef struct {
    idna_table_registration *rows;
    uint32_t *domains;
    size_t count;
} Names;

/* Only labels are read as UTF-8. The other fields are compared byte for byte. */
static const char *field(Datum value, AttrNumber number)
{
    bool is_null;
    Datum found = GetAttributeByNum(DatumGetHeapTupleHeader(value), number, &is_null);
    if (is_null) {
        return NULL;
    }
    bool is_label = number == LABEL || number == SOURCE;
    return is_label ? terminated_utf8(found) : TextDatumGetCString(found);
}

static idna_table_registration read_registration(Datum value)
{
    return (idna_table_registration){
        .label = field(value, LABEL),
        .language = field(value, LANGUAGE),
        .holder = field(value, HOLDER),
        .source = field(value, SOURCE),
    };
}

static uint32_t read_domain(const Pinned *pinned, Datum name)
{
    const char *domain = field(name, DOMAIN_NAME);
    return domain_number(&pinned->layout, domain != NULL ? domain : "");
}

static Names read_registrations(const Datum *items, size_t count)
{
    Names names = {.rows = palloc(count * sizeof(idna_table_registration)), .count = count};
    for (size_t at = 0; at < count; at++) {
        names.rows[at] = read_registration(items[at]);
    }
    return names;
}

static Names read_names(const Pinned *pinned, const Datum *items, size_t count)
{
    Names names = read_registrations(items, count);
    names.domains = palloc(count * sizeof(uint32_t));
    for (size_t at = 0; at < count; at++) {
        /* A reserved label holds in every domain, so it needs none. */
        names.domains[at] = names.rows[at].holder == NULL ? 0 : read_domain(pinned, items[at]);
    }
    return names;
}

static size_t elements(ArrayType *array, Datum **items)
{
    int count;
    /* Without a place for null flags, this raises an error for a NULL element. */
    deconstruct_array(array, ARR_ELEMTYPE(array), -1, false, TYPALIGN_DOUBLE, items, NULL, &count);
    return count;
}

/* Two columns: the label and the domain of one of the names, or NULL for IDNA_TABLE_NONE. */
static void add_name(Row *row, const Pinned *pinned, const Names *names, size_t at)
{
    if (at == IDNA_TABLE_NONE) {
        add_null(row);
        add_null(row);
        return;
    }
    const char *domain = pinned->layout.domains[names->domains[at]];
    bool is_reserved = names->rows[at].holder == NULL;
    add_text(row, names->rows[at].label);
    add_datum(row, CStringGetTextDatum(is_reserved ? "" : domain));
}

static idna_table_standing *form_bundles(const Pinned *pinned, const Names *names)
{
    idna_table_standing *standings = palloc(names->count * sizeof *standings);
    require_answer(idna_table_set_bundle(pinned->set, names->rows, names->domains, names->count,
                                         standings, &pinned->options));
    return standings;
}

PG_FUNCTION_INFO_V1(pg_idna_admit);
Datum pg_idna_admit(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    idna_table_registration application = read_registration(PG_GETARG_DATUM(1));
    Datum *items;
    size_t count = elements(PG_GETARG_ARRAYTYPE_P(2), &items), related;
    Names existing = read_registrations(items, count);
    idna_table_answer answer;
    idna_status status =
        idna_table_set_admit(pinned_domain(pinned, PG_GETARG_TEXT_PP(0)), &application,
                             existing.rows, count, &related, &pinned->options, &answer);
    Row row = {0};
    add_outcome(&row, status, &answer.verdict);
    add_text(&row, related == IDNA_TABLE_NONE ? NULL : existing.rows[related].label);
    return as_result(fcinfo, &row);
}

PG_FUNCTION_INFO_V1(pg_idna_decide);
Datum pg_idna_decide(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    idna_table_registration application = read_registration(PG_GETARG_DATUM(1));
    const idna_table_set *domain =
        idna_table_set_domain(pinned->set, read_domain(pinned, PG_GETARG_DATUM(1)));
    Datum *items;
    size_t count = elements(PG_GETARG_ARRAYTYPE_P(2), &items);
    Names existing = read_names(pinned, items, count);
    idna_table_standing standing;
    idna_table_answer answer;
    idna_status status =
        idna_table_set_decide(domain, &application, existing.rows, existing.domains, count,
                              &standing, &pinned->options, &answer);
    Row row = {0};
    add_outcome(&row, status, &answer.verdict);
    add_name(&row, pinned, &existing, status == IDNA_OK ? standing.source : standing.obstacle);
    add_text(&row, status == IDNA_OK ? table_name(pinned, standing.table) : NULL);
    return as_result(fcinfo, &row);
}

PG_FUNCTION_INFO_V1(pg_idna_bundles);
Datum pg_idna_bundles(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    Datum *items;
    size_t count = elements(PG_GETARG_ARRAYTYPE_P(1), &items);
    Names names = read_names(pinned, items, count);
    const idna_table_standing *standings = form_bundles(pinned, &names);
    InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
    for (size_t at = 0; at < count; at++) {
        const idna_table_standing *standing = &standings[at];
        Row row = {0};
        add_name(&row, pinned, &names, at);
        if (names.rows[at].holder == NULL) {
            add_null(&row);
        } else {
            add_datum(&row, CStringGetTextDatum(names.rows[at].holder));
        }
        add_name(&row, pinned, &names, standing->source == IDNA_TABLE_NONE ? at : standing->source);
        add_outcome(&row, standing->status, NULL);
        add_name(&row, pinned, &names, standing->obstacle);
        add_to_result_set(fcinfo, &row);
    }
    return (Datum)0;
}

PG_FUNCTION_INFO_V1(pg_idna_own_table);
Datum pg_idna_own_table(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    const Datum pair[] = {PG_GETARG_DATUM(1), PG_GETARG_DATUM(2)};
    Names names = read_names(pinned, pair, lengthof(pair));
    const char *label = names.rows[0].label, *source = names.rows[1].label;
    if (label && source && strcmp(label, source) == 0 && names.domains[0] == names.domains[1]) {
        names.count = 1;
    }
    const char *name = table_name(pinned, form_bundles(pinned, &names)[0].table);
    if (name == NULL) {
        PG_RETURN_NULL();
    }
    PG_RETURN_TEXT_P(cstring_to_text(name));
}

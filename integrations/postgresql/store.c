/* Tables that are kept in the database.
 *
 * Each is the body of a function in some schema, and not a row. A restore runs constraints and
 * builds indexes while it loads rows, in an order that we cannot set, but it makes all functions
 * first. The catalog also looks the same to every role and at every isolation level. The function
 * is never run here: only its text is read. */

#include "extension.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_authid.h"
#include "catalog/pg_proc.h"
#include "executor/spi.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

/* Databases hold these names and bodies, so neither may change. */
#define FUNCTION_NAME "idna_table_%.32s"
#define BODY_START "SELECT pg_catalog.decode('"
#define BODY_END "', 'base64')"

static char *encode(Datum bytes, const char *format)
{
    Datum encoded = DirectFunctionCall2(binary_encode, bytes, CStringGetTextDatum(format));
    return TextDatumGetCString(encoded);
}

/* A table's name may be longer than an identifier, so its digest stands for it. */
static char *function_name(const char *table)
{
    Datum digest = DirectFunctionCall1(sha256_bytea, CStringGetTextDatum(table));
    return psprintf(FUNCTION_NAME, encode(digest, "hex"));
}

/* A pin's digest leaves out the languages, so a copy that anybody could make must not count. */
static bool may_store_tables(Oid role)
{
    return has_privs_of_role(role, ROLE_PG_DATABASE_OWNER);
}

/* The schemas that hold the table. `*body` gets the text of the copy in `wanted`, if there is one.
 * This scans the catalog, since its cache would keep megabytes for the rest of the session. */
static List *find_copies(const char *table, Oid wanted, char **body)
{
    ScanKeyData key;
    ScanKeyInit(&key, Anum_pg_proc_proname, BTEqualStrategyNumber, F_NAMEEQ,
                CStringGetDatum(function_name(table)));
    Relation catalog = table_open(ProcedureRelationId, AccessShareLock);
    SysScanDesc scan =
        systable_beginscan(catalog, ProcedureNameArgsNspIndexId, true, NULL, 1, &key);
    List *schemas = NIL;
    for (HeapTuple row; HeapTupleIsValid(row = systable_getnext(scan));) {
        Form_pg_proc function = (Form_pg_proc)GETSTRUCT(row);
        if (function->pronargs != 0 || !may_store_tables(function->proowner)) {
            continue;
        }
        schemas = lappend_oid(schemas, function->pronamespace);
        if (function->pronamespace == wanted) {
            bool is_null;
            Datum source =
                heap_getattr(row, Anum_pg_proc_prosrc, RelationGetDescr(catalog), &is_null);
            *body = TextDatumGetCString(source);
        }
    }
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
    return schemas;
}

List *schemas_with_table(const char *name)
{
    return find_copies(name, InvalidOid, NULL);
}

bytea *stored_table(const char *name, Oid schema)
{
    char *body = NULL;
    find_copies(name, schema, &body);
    if (body == NULL || strncmp(body, BODY_START, strlen(BODY_START)) != 0) {
        ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED),
                errmsg("the stored copy of IDN table \"%s\" was dropped or edited", name));
    }
    const char *digits = body + strlen(BODY_START);
    text *encoded = cstring_to_text_with_len(digits, (int)strcspn(digits, "'"));
    Datum content =
        DirectFunctionCall2(binary_decode, PointerGetDatum(encoded), CStringGetTextDatum("base64"));
    pfree(encoded);
    pfree(body);
    return DatumGetByteaPP(content);
}

/* What a table's content comes to: the part that a pin's digest covers, and the rest. */
typedef struct {
    char fingerprint[IDNA_TABLE_FINGERPRINT_CAPACITY];
    StringInfoData metadata;
} Summary;

static Summary summarize(const char *name, const bytea *content)
{
    static const char *const elements[] = {"language", "version", "date"};
    Summary summary;
    initStringInfo(&summary.metadata);
    idna_table *table = load_content(name, content);
    PG_TRY();
    {
        require_answer(
            idna_table_fingerprint(table, summary.fingerprint, sizeof summary.fingerprint, NULL));
        for (size_t element = 0; element < lengthof(elements); element++) {
            const char *value;
            size_t at = 0;
            while (idna_table_metadata(table, elements[element], at++, &value) == IDNA_OK) {
                appendStringInfo(&summary.metadata, "%s=%s\n", elements[element], value);
            }
        }
    }
    PG_FINALLY();
    {
        idna_table_free(table);
    }
    PG_END_TRY();
    return summary;
}

/* Whether `schema` has this table already. Raises an error if a pin could not tell it from another
 * that is stored. */
static bool is_stored(const char *name, const bytea *content, Oid schema)
{
    Summary ours = summarize(name, content);
    List *schemas = schemas_with_table(name);
    ListCell *cell;
    foreach (cell, schemas) {
        Summary theirs = summarize(name, stored_table(name, lfirst_oid(cell)));
        bool same_rules = strcmp(ours.fingerprint, theirs.fingerprint) == 0;
        bool same_metadata = strcmp(ours.metadata.data, theirs.metadata.data) == 0;
        if (same_rules ? !same_metadata : lfirst_oid(cell) == schema) {
            ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
                    errmsg("the schema %s holds an IDN table \"%s\" with %s",
                           get_namespace_name(lfirst_oid(cell)), name,
                           same_rules ? "the same rules, but another language, version or date"
                                      : "other rules"),
                    errhint("Give this one a new name."));
        }
    }
    return list_member_oid(schemas, schema);
}

/* False if it was there already. */
static bool store(const char *name, const bytea *content, Oid schema)
{
    if (!may_store_tables(GetUserId())) {
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("only a superuser or the database's owner can store IDN tables"));
    }
    const char *schema_name = get_namespace_name(schema);
    if (schema_name == NULL) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_SCHEMA), errmsg("there is no schema %u", schema));
    }
    if (is_stored(name, content, schema)) {
        return false;
    }
    const char *function = quote_qualified_identifier(schema_name, function_name(name));
    const char *commands =
        psprintf("CREATE FUNCTION %s() RETURNS pg_catalog.bytea STABLE LANGUAGE sql"
                 " AS $$" BODY_START "%s" BODY_END "$$;"
                 "COMMENT ON FUNCTION %s() IS 'The IDN table %s'",
                 function, encode(PointerGetDatum(content), "base64"), function, name);
    SPI_connect();
    if (SPI_execute(commands, false, 0) != SPI_OK_UTILITY) {
        elog(ERROR, "could not store IDN table \"%s\"", name);
    }
    SPI_finish();
    return true;
}

PG_FUNCTION_INFO_V1(pg_idna_store_table);
Datum pg_idna_store_table(PG_FUNCTION_ARGS)
{
    const char *name = text_to_cstring(PG_GETARG_TEXT_PP(0));
    check_table_name(name);
    if (is_built_in(name)) {
        ereport(ERROR, errcode(ERRCODE_INVALID_NAME),
                errmsg("the name of a stored IDN table needs a dot, as in \"%s.xml\"", name));
    }
    PG_RETURN_BOOL(store(name, PG_GETARG_BYTEA_PP(1), PG_GETARG_OID(2)));
}

/* Whether this member is the first of its name, and one that can be stored. */
static bool is_a_file(const Layout *layout, size_t member)
{
    return !is_built_in(layout->members[member].name) && first_use(layout, member) == member;
}

PG_FUNCTION_INFO_V1(pg_idna_store_tables);
Datum pg_idna_store_tables(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = load_pinned(PG_GETARG_TEXT_PP(0));
    int32 stored = 0;
    for (size_t at = 0; at < pinned->layout.count; at++) {
        if (is_a_file(&pinned->layout, at)) {
            const char *name = table_name(pinned, at);
            Oid from = pinned->schemas[at];
            bytea *content = OidIsValid(from) ? stored_table(name, from) : read_table_file(name);
            stored += store(name, content, PG_GETARG_OID(1));
        }
    }
    /* A file may have changed since it was checked against the pin. */
    load_pinned(PG_GETARG_TEXT_PP(0));
    PG_RETURN_INT32(stored);
}

PG_FUNCTION_INFO_V1(pg_idna_table_files);
Datum pg_idna_table_files(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = load_pinned(PG_GETARG_TEXT_PP(0));
    InitMaterializedSRF(fcinfo, 0);
    for (size_t at = 0; at < pinned->layout.count; at++) {
        if (!is_a_file(&pinned->layout, at)) {
            continue;
        }
        Oid schema = pinned->schemas[at];
        Row row = {0};
        add_text(&row, table_name(pinned, at));
        if (OidIsValid(schema)) {
            add_datum(&row, ObjectIdGetDatum(schema));
            add_datum(&row, PointerGetDatum(stored_table(table_name(pinned, at), schema)));
        } else {
            add_null(&row);
            add_null(&row);
        }
        add_to_result_set(fcinfo, &row);
    }
    return (Datum)0;
}

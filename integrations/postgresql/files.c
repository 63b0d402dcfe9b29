/* Loads one table: a built-in one, a file, or a copy in the database. */

#include "extension.h"

#include <unistd.h>

#include "utils/guc.h"
#include "utils/lsyscache.h"

static char *table_directory;

void define_table_directory(void)
{
    DefineCustomStringVariable("idnaprops.table_directory", "The directory of registry tables.",
                               "A relative path starts at the data directory.", &table_directory,
                               "idnaprops", PGC_SUSET, GUC_SUPERUSER_ONLY, NULL, NULL, NULL);
}

static char *path_of(const char *name)
{
    return psprintf("%s/%s", table_directory, name);
}

static void require_loaded(const char *name, const idna_table_diagnostic *error)
{
    if (error->status == IDNA_E_TABLE_FILE) {
        ereport(ERROR, errcode_for_file_access(),
                errmsg("could not read IDN table \"%s\": %m", name),
                errhint("Table files belong in idnaprops.table_directory. A copy in the database "
                        "counts if a superuser or the database's owner owns it."));
    }
    if (error->status == IDNA_E_TABLE_NOT_FOUND) {
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
                errmsg("there is no built-in IDN table \"%s\"", name),
                errhint("The name of a table file needs a dot, as in \"%s.xml\".", name));
    }
    require_answer(error->status);
    if (error->status != IDNA_OK) {
        ereport(ERROR, errcode(ERRCODE_CONFIG_FILE_ERROR),
                errmsg("IDN table \"%s\", line %u: %s", name, error->line, error->message));
    }
}

idna_table *load_content(const char *name, const bytea *content)
{
    idna_table *table;
    idna_table_diagnostic error;
    idna_table_load(VARDATA_ANY(content), VARSIZE_ANY_EXHDR(content), &table, &error);
    require_loaded(name, &error);
    return table;
}

/* A schema that has the table, if any does. Copies that differ leave the name in doubt. */
static Oid schema_of_only_version(const char *name)
{
    List *schemas = schemas_with_table(name);
    if (schemas == NIL) {
        return InvalidOid;
    }
    Oid first = linitial_oid(schemas);
    Datum content = PointerGetDatum(stored_table(name, first));
    ListCell *cell;
    for_each_from(cell, schemas, 1) {
        Datum other = PointerGetDatum(stored_table(name, lfirst_oid(cell)));
        if (!DatumGetBool(DirectFunctionCall2(byteaeq, content, other))) {
            ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_ALIAS),
                    errmsg("the schemas %s and %s hold different IDN tables named \"%s\"",
                           get_namespace_name(first), get_namespace_name(lfirst_oid(cell)), name),
                    errhint("Put the one that you mean in idnaprops.table_directory, or store it "
                            "under a new name."));
        }
    }
    return first;
}

idna_table *load_table(const char *name, Oid *schema)
{
    idna_table *table;
    idna_table_diagnostic error;
    if (is_built_in(name)) {
        *schema = InvalidOid;
        idna_table_load_builtin(name, &table, &error);
    } else {
        if (!OidIsValid(*schema) && access(path_of(name), F_OK) != 0) {
            *schema = schema_of_only_version(name);
        }
        if (OidIsValid(*schema)) {
            bytea *content = stored_table(name, *schema);
            table = load_content(name, content);
            pfree(content);
            return table;
        }
        idna_table_load_file(path_of(name), &table, &error);
    }
    require_loaded(name, &error);
    return table;
}

bytea *read_table_file(const char *name)
{
    Datum path = CStringGetTextDatum(path_of(name));
    return DatumGetByteaPP(DirectFunctionCall1(pg_read_binary_file_all, path));
}

void warn_about(const idna_table *table, const char *name)
{
    idna_table_diagnostic warning;
    for (size_t at = 0; idna_table_warning(table, at, &warning) != IDNA_E_TABLE_NOT_FOUND; at++) {
        ereport(WARNING,
                errmsg("IDN table \"%s\", line %u: %s", name, warning.line, warning.message));
    }
}

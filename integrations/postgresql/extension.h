/* What the extension's files share. ereport(ERROR) does not return, so all memory is palloc's or
 * belongs to a memory context. */

#ifndef PG_IDNAPROPS_EXTENSION_H
#define PG_IDNAPROPS_EXTENSION_H

#include "postgres.h"

#include "fmgr.h"
#include "nodes/pg_list.h"
#include "utils/builtins.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include <idnaprops.h>

/* PostgreSQL loads all extensions into one namespace. */
#pragma GCC visibility push(hidden)

/* text.c: between PostgreSQL's values and errors and the library's. */

/* Not terminated. */
typedef struct {
    const char *bytes;
    size_t len;
} Utf8;

Utf8 utf8_from_text(const text *value);
const char *terminated_utf8(Datum value);
text *text_from_utf8(const char *bytes, size_t len);
uint32_t parse_unicode_version(const char *name);
char *format_unicode_version(uint32_t version);

/* Raises an error for a negative status, which is no verdict on the input. */
void require_answer(idna_status status);
/* The same, and also for any other status but IDNA_OK: the text is no label. */
void require_readable(idna_status status);

/* row.c: results with several columns. */

/* Filled in from left to right. */
typedef struct {
    Datum values[10];
    bool nulls[10];
    int count;
} Row;

void add_datum(Row *row, Datum value);
void add_null(Row *row);
/* NULL and the empty string both become NULL. */
void add_text(Row *row, const char *utf8);
/* The columns ok, rule and message. `verdict` may be NULL. */
void add_outcome(Row *row, idna_status status, const idna_table_verdict *verdict);
Datum as_result(FunctionCallInfo fcinfo, Row *row);
void add_to_result_set(FunctionCallInfo fcinfo, Row *row);

/* layout.c: the part of a pin that lists its domains, tables and policies. */

#define MAX_TABLES 256

/* A table in one domain. */
typedef struct {
    const char *name;
    uint32_t domain;
    uint32_t flags; /* IDNA_TABLE_MEMBER_* */
} Member;

typedef struct {
    Member *members;
    size_t count;
    const char **domains; /* a zone on its own is one domain, named "" */
    uint32_t *domain_flags;
    size_t domain_count;
} Layout;

Layout parse_layout(const char *list);
char *format_layout(const Layout *layout);
/* The name of a member's policy, or NULL for an ordinary table. */
const char *policy_name(const Member *member);
/* Raises an error if the layout has no such domain. */
uint32_t domain_number(const Layout *layout, const char *name);
/* The number of the first member that is the same table as this one. */
size_t first_use(const Layout *layout, size_t member);
void check_table_name(const char *name);
bool is_built_in(const char *name);

/* files.c: one table, from wherever it is. The caller frees it. */

void define_table_directory(void);
/* Without a valid `*schema`, this takes the file, or else a stored copy and notes its schema. */
idna_table *load_table(const char *name, Oid *schema);
idna_table *load_content(const char *name, const bytea *content);
bytea *read_table_file(const char *name);
void warn_about(const idna_table *table, const char *name);

/* store.c: tables that are kept in the database. */

/* The schemas that hold a table of this name. */
List *schemas_with_table(const char *name);
bytea *stored_table(const char *name, Oid schema);

/* pin.c: loaded tables. */

typedef struct {
    char *pin;
    MemoryContext memory; /* deleting it frees the tables and this structure */
    idna_table_options options;
    idna_table_set *set;
    Layout layout;
    idna_table **tables; /* one for each member */
    Oid *schemas;        /* where each was stored; invalid for a file or a built-in table */
} Pinned;

/* The result lasts until the next call. */
const Pinned *pinned_tables(const text *pin);
/* Loads the tables anew, into a child of the current memory context. */
Pinned *load_pinned(const text *pin);
/* The set as seen from the domain that follows the pin's digest. */
const idna_table_set *pinned_domain(const Pinned *pinned, const text *pin);
/* NULL for IDNA_TABLE_NONE. */
const char *table_name(const Pinned *pinned, size_t table);

/* registry.c */

bytea *collision_key(const Pinned *pinned, const text *label);
bool labels_collide(const Pinned *pinned, const text *first, const text *second);

#pragma GCC visibility pop

#endif

/* What the extension's files share. ereport(ERROR) does not return, so all memory is palloc's or
 * belongs to a memory context. */

#ifndef PG_IDNAPROPS_EXTENSION_H
#define PG_IDNAPROPS_EXTENSION_H

#include "postgres.h"

#include "fmgr.h"
#include "utils/builtins.h"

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
text *text_from_utf8(const char *bytes, size_t len);
uint32_t parse_unicode_version(const char *name);
char *format_unicode_version(uint32_t version);

/* Raises an error for a negative status, which is no verdict on the input. */
void require_answer(idna_status status);

/* pin.c: loaded tables. */

typedef struct {
    char *pin;
    MemoryContext memory; /* deleting it frees the tables and this structure */
    idna_table_options options;
    idna_table_set *set;
    size_t count;
    idna_table *tables[FLEXIBLE_ARRAY_MEMBER];
} Pinned;

/* The result lasts until the next call. */
const Pinned *pinned_tables(const text *pin);

/* registry.c */

bytea *collision_key(const Pinned *pinned, const text *label);
bool labels_collide(const Pinned *pinned, const text *first, const text *second);

#pragma GCC visibility pop

#endif

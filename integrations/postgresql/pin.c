/* A pin, "LAYOUT@UNICODE#DIGEST", names tables and fixes what they say. "/DOMAIN" may follow it.
 * This file makes pins, and keeps the tables of those that a backend has used. */

#include "extension.h"

#include "miscadmin.h"
#include "utils/guc.h"
#include "utils/memutils.h"

PG_MODULE_MAGIC;

#define CACHED_PINS 256
/* A pin holds the first half of the set's fingerprint. */
#define DIGEST_DIGITS 32

/* Once it is full, each new pin takes the place of the oldest. */
static Pinned *cache[CACHED_PINS];
static size_t next_slot;

PGDLLEXPORT void _PG_init(void);

void _PG_init(void)
{
    define_table_directory();
    MarkGUCPrefixReserved("idnaprops");
}

static void free_tables(void *argument)
{
    Pinned *pinned = argument;
    idna_table_set_free(pinned->set);
    for (size_t at = 0; at < pinned->layout.count; at++) {
        if (first_use(&pinned->layout, at) == at) {
            idna_table_free(pinned->tables[at]);
        }
    }
}

/* Room for tables, which go with the current memory context: an error cannot leak them. */
static Pinned *new_pinned(const char *list)
{
    MemoryContext memory =
        AllocSetContextCreate(CurrentMemoryContext, "idnaprops pin", ALLOCSET_SMALL_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(memory);
    Pinned *pinned = palloc0(sizeof *pinned);
    pinned->memory = memory;
    pinned->options = (idna_table_options)IDNA_TABLE_OPTIONS_INIT;
    pinned->layout = parse_layout(list);
    pinned->tables = palloc0(pinned->layout.count * sizeof(idna_table *));
    pinned->schemas = palloc0(pinned->layout.count * sizeof(Oid));

    MemoryContextCallback *callback = palloc(sizeof *callback);
    *callback = (MemoryContextCallback){.func = free_tables, .arg = pinned};
    MemoryContextRegisterResetCallback(memory, callback);
    MemoryContextSwitchTo(caller);
    return pinned;
}

/* Reads the tables as they are now: those of `schema` if it is valid, or else wherever each is. */
static Pinned *load(const char *list, const char *unicode, Oid schema)
{
    Pinned *pinned = new_pinned(list);
    const Layout *layout = &pinned->layout;
    pinned->options.unicode_version = parse_unicode_version(unicode);
    idna_table_member *members = palloc(layout->count * sizeof *members);
    for (size_t at = 0; at < layout->count; at++) {
        CHECK_FOR_INTERRUPTS();
        const Member *member = &layout->members[at];
        size_t first = first_use(layout, at);
        pinned->schemas[at] = schema;
        pinned->tables[at] =
            first < at ? pinned->tables[first] : load_table(member->name, &pinned->schemas[at]);
        members[at] = (idna_table_member){
            .table = pinned->tables[at], .flags = member->flags, .domain = member->domain};
    }
    require_answer(idna_table_set_build(members, layout->count, layout->domain_flags,
                                        layout->domain_count, &pinned->set));
    char digest[IDNA_TABLE_FINGERPRINT_CAPACITY];
    require_answer(idna_table_set_fingerprint(pinned->set, digest, sizeof digest, NULL));
    const char *pin =
        psprintf("%s@%s#%.*s", format_layout(layout),
                 format_unicode_version(pinned->options.unicode_version), DIGEST_DIGITS, digest);
    pinned->pin = MemoryContextStrdup(pinned->memory, pin);
    return pinned;
}

/* The schemas that hold all of a list's tables but the built-in ones. */
static List *schemas_with_tables(const char *list)
{
    Layout layout = parse_layout(list);
    List *common = NIL;
    bool is_first = true;
    for (size_t at = 0; at < layout.count; at++) {
        if (is_built_in(layout.members[at].name)) {
            continue;
        }
        List *schemas = schemas_with_table(layout.members[at].name);
        List *lacking = list_difference_oid(common, schemas);
        common = is_first ? schemas : list_difference_oid(common, lacking);
        is_first = false;
    }
    return common;
}

/* Schemas may hold different tables under one name. The digest tells which are meant. */
static Pinned *load_and_verify(const char *pin)
{
    const char *at = strchr(pin, '@');
    const char *hash = at != NULL ? strchr(at, '#') : NULL;
    if (hash == NULL) {
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("\"%s\" is not a pin", pin),
                errhint("idna_pin() makes one from the names of tables."));
    }
    const char *list = pnstrdup(pin, at - pin), *unicode = pnstrdup(at + 1, hash - at - 1);
    List *places = lappend_oid(schemas_with_tables(list), InvalidOid);
    ListCell *cell;
    foreach (cell, places) {
        Pinned *pinned = load(list, unicode, lfirst_oid(cell));
        if (strcmp(pinned->pin, pin) == 0) {
            return pinned;
        }
        MemoryContextDelete(pinned->memory);
    }
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("the IDN tables no longer match the pin \"%s\"", pin),
            errhint("Restore the tables and the library that it was made with, or rebuild "
                    "what was stored under it."));
}

/* Returns the pin alone, and sets `*domain` to the domain after it, or to "". */
static char *split_domain(const text *pin, const char **domain)
{
    char *whole = text_to_cstring(pin);
    char *hash = strchr(whole, '#');
    char *slash = hash != NULL ? strchr(hash, '/') : NULL;
    *domain = slash != NULL ? slash + 1 : "";
    if (slash != NULL) {
        *slash = '\0';
    }
    return whole;
}

Pinned *load_pinned(const text *pin)
{
    const char *domain;
    return load_and_verify(split_domain(pin, &domain));
}

const Pinned *pinned_tables(const text *pin)
{
    const char *domain;
    char *wanted = split_domain(pin, &domain);
    for (size_t slot = 0; slot < CACHED_PINS && cache[slot] != NULL; slot++) {
        if (strcmp(cache[slot]->pin, wanted) == 0) {
            pfree(wanted);
            return cache[slot];
        }
    }
    Pinned *pinned = load_and_verify(wanted);
    MemoryContextSetParent(pinned->memory, TopMemoryContext);
    if (cache[next_slot] != NULL) {
        MemoryContextDelete(cache[next_slot]->memory);
    }
    cache[next_slot] = pinned;
    next_slot = (next_slot + 1) % CACHED_PINS;
    return pinned;
}

const idna_table_set *pinned_domain(const Pinned *pinned, const text *pin)
{
    const char *domain;
    split_domain(pin, &domain);
    return idna_table_set_domain(pinned->set, domain_number(&pinned->layout, domain));
}

const char *table_name(const Pinned *pinned, size_t table)
{
    return table == IDNA_TABLE_NONE ? NULL : pinned->layout.members[table].name;
}

PG_FUNCTION_INFO_V1(pg_idna_pin);
Datum pg_idna_pin(PG_FUNCTION_ARGS)
{
    Pinned *pinned = load(text_to_cstring(PG_GETARG_TEXT_PP(0)),
                          text_to_cstring(PG_GETARG_TEXT_PP(1)), InvalidOid);
    for (size_t at = 0; at < pinned->layout.count; at++) {
        if (first_use(&pinned->layout, at) == at) {
            warn_about(pinned->tables[at], table_name(pinned, at));
        }
    }
    text *pin = cstring_to_text(pinned->pin);
    MemoryContextDelete(pinned->memory);
    PG_RETURN_TEXT_P(pin);
}

/* Between PostgreSQL's values and errors and the library's. */

#include "extension.h"

#include "mb/pg_wchar.h"

Utf8 utf8_from_text(const text *value)
{
    const char *stored = VARDATA_ANY(value);
    int len = VARSIZE_ANY_EXHDR(value);
    /* This returns its input if nothing needs converting, and otherwise a terminated copy. */
    const char *bytes = pg_server_to_any(stored, len, PG_UTF8);
    return (Utf8){bytes, bytes == stored ? (size_t)len : strlen(bytes)};
}

const char *terminated_utf8(Datum value)
{
    Utf8 utf8 = utf8_from_text(DatumGetTextPP(value));
    return pnstrdup(utf8.bytes, utf8.len);
}

text *text_from_utf8(const char *bytes, size_t len)
{
    const char *stored = pg_any_to_server(bytes, (int)len, PG_UTF8);
    return cstring_to_text_with_len(stored, (int)(stored == bytes ? len : strlen(stored)));
}

uint32_t parse_unicode_version(const char *name)
{
    uint32_t version;
    if (idna_parse_unicode_version(name, strlen(name), &version) != IDNA_OK) {
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("unknown Unicode version \"%s\"", name),
                errhint("The newest is %s.", format_unicode_version(idna_unicode_version())));
    }
    return version;
}

char *format_unicode_version(uint32_t version)
{
    return psprintf("%u.%u.%u", version >> 16, version >> 8 & 0xFF, version & 0xFF);
}

void require_answer(idna_status status)
{
    if (status >= IDNA_OK) {
        return;
    }
    int code = ERRCODE_INVALID_PARAMETER_VALUE;
    if (status == IDNA_E_TABLE_MEMORY) {
        code = ERRCODE_OUT_OF_MEMORY;
    } else if (status == IDNA_E_TABLE_BUDGET || status == IDNA_E_TABLE_TOO_COMPLEX) {
        code = ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    }
    ereport(ERROR, errcode(code),
            errmsg("%s: %s", idna_status_name(status), idna_status_message(status)));
}

void require_readable(idna_status status)
{
    require_answer(status);
    if (status != IDNA_OK) {
        ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                errmsg("invalid label: %s", idna_status_name(status)),
                errdetail("Rule: %s.", idna_status_message(status)));
    }
}

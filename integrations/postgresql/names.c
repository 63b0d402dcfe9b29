/* Checks and conversions. Each takes (name, profile, unicode, allow_emoji, map). */

#include "extension.h"

typedef idna_status Conversion(const char *, size_t, char *, size_t, size_t *, const idna_options *,
                               idna_error *);

static uint32_t parse_profile(const char *name)
{
    static const char *const profiles[] = {
        [IDNA_PROFILE_LOOKUP] = "lookup",
        [IDNA_PROFILE_REGISTER] = "register",
        [IDNA_PROFILE_UTS46] = "uts46",
        [IDNA_PROFILE_URL] = "url",
    };
    for (uint32_t profile = 0; profile < lengthof(profiles); profile++) {
        if (strcmp(name, profiles[profile]) == 0) {
            return profile;
        }
    }
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unknown IDNA profile \"%s\"", name),
            errhint("The profiles are lookup, register, uts46 and url."));
}

static idna_options options_from_arguments(FunctionCallInfo fcinfo)
{
    idna_options options = IDNA_OPTIONS_INIT;
    options.profile = parse_profile(text_to_cstring(PG_GETARG_TEXT_PP(1)));
    options.unicode_version = parse_unicode_version(text_to_cstring(PG_GETARG_TEXT_PP(2)));
    options.flags |= PG_GETARG_BOOL(3) ? IDNA_FLAG_ALLOW_SYMBOLS : 0;
    options.flags |= PG_GETARG_BOOL(4) ? IDNA_FLAG_MAP : 0;
    return options;
}

static idna_status check(FunctionCallInfo fcinfo)
{
    idna_options options = options_from_arguments(fcinfo);
    Utf8 name = utf8_from_text(PG_GETARG_TEXT_PP(0));
    idna_status status = idna_check_name(name.bytes, name.len, &options, NULL);
    require_answer(status);
    return status;
}

/* The name itself stays out of the message, and so out of the log: it may hold control codes. */
static void refuse(const idna_error *error)
{
    const char *at = error->code_point != 0 ? psprintf(", U+%04X", error->code_point) : "";
    ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
            errmsg("invalid domain name: %s", idna_status_name(error->status)),
            errdetail("Label %zu%s: %s.", error->label_index + 1, at, idna_error_message(error)));
}

static text *convert(FunctionCallInfo fcinfo, Conversion *conversion)
{
    idna_options options = options_from_arguments(fcinfo);
    Utf8 name = utf8_from_text(PG_GETARG_TEXT_PP(0));
    char usual[IDNA_UNICODE_CAPACITY], *out = usual;
    size_t len;
    idna_error error;
    if (conversion(name.bytes, name.len, out, sizeof usual, &len, &options, &error) ==
        IDNA_E_BUFFER) {
        out = palloc(len + 1);
        conversion(name.bytes, name.len, out, len + 1, &len, &options, &error);
    }
    require_answer(error.status);
    if (error.status != IDNA_OK) {
        refuse(&error);
    }
    return text_from_utf8(out, len);
}

PG_FUNCTION_INFO_V1(pg_idna_unicode_version);
Datum pg_idna_unicode_version(PG_FUNCTION_ARGS)
{
    PG_RETURN_TEXT_P(cstring_to_text(format_unicode_version(idna_unicode_version())));
}

PG_FUNCTION_INFO_V1(pg_idna_check);
Datum pg_idna_check(PG_FUNCTION_ARGS)
{
    PG_RETURN_BOOL(check(fcinfo) == IDNA_OK);
}

PG_FUNCTION_INFO_V1(pg_idna_broken_rule);
Datum pg_idna_broken_rule(PG_FUNCTION_ARGS)
{
    idna_status status = check(fcinfo);
    if (status == IDNA_OK) {
        PG_RETURN_NULL();
    }
    PG_RETURN_TEXT_P(cstring_to_text(idna_status_name(status)));
}

PG_FUNCTION_INFO_V1(pg_idna_to_ascii);
Datum pg_idna_to_ascii(PG_FUNCTION_ARGS)
{
    PG_RETURN_TEXT_P(convert(fcinfo, idna_to_ascii));
}

PG_FUNCTION_INFO_V1(pg_idna_to_unicode);
Datum pg_idna_to_unicode(PG_FUNCTION_ARGS)
{
    PG_RETURN_TEXT_P(convert(fcinfo, idna_to_unicode));
}

/* Labels as another registry's table has them. */

#include "extension.h"

#include "mb/pg_wchar.h"
#include "parser/scansup.h"

/* RFC 5891 takes no capitals and only NFC. UTS #46 maps other spellings to that one, and leaves a
 * valid label as it is. What it refuses is kept as it stands, if that can be read back. */
static idna_status spell_for_storage(Utf8 typed, char *a_label, bool *is_respelled)
{
    char as_typed[IDNA_TABLE_A_LABEL_CAPACITY] = "", mapped[IDNA_ASCII_CAPACITY];
    idna_table_a_label(typed.bytes, typed.len, as_typed, sizeof as_typed, NULL);

    Utf8 label = typed;
    while (label.len > 0 && scanner_isspace(label.bytes[label.len - 1])) {
        label.len--;
    }
    for (; label.len > 0 && scanner_isspace(label.bytes[0]); label.len--) {
        label.bytes++;
    }
    idna_options options = IDNA_OPTIONS_INIT;
    options.profile = IDNA_PROFILE_URL;
    size_t len;
    if (idna_to_ascii(label.bytes, label.len, mapped, sizeof mapped, &len, &options, NULL) ==
        IDNA_OK) {
        label = (Utf8){mapped, len};
    }
    char again[IDNA_TABLE_A_LABEL_CAPACITY];
    idna_status status =
        idna_table_a_label(label.bytes, label.len, a_label, IDNA_TABLE_A_LABEL_CAPACITY, &len);
    if (status == IDNA_OK) {
        status = idna_table_a_label(a_label, len, again, sizeof again, NULL);
    }
    if (status == IDNA_OK && strcmp(a_label, again) != 0) {
        status = IDNA_E_DISALLOWED;
    }
    *is_respelled = status == IDNA_OK && strcmp(a_label, as_typed) != 0;
    return status;
}

PG_FUNCTION_INFO_V1(pg_idna_read_label);
Datum pg_idna_read_label(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    char a_label[IDNA_TABLE_A_LABEL_CAPACITY], key[IDNA_TABLE_LABEL_CAPACITY];
    bool is_respelled;
    /* A database without an encoding may hold any bytes, and the library judges them. */
    const text *given = PG_GETARG_TEXT_PP(1);
    Utf8 typed = GetDatabaseEncoding() == PG_SQL_ASCII
                     ? (Utf8){VARDATA_ANY(given), VARSIZE_ANY_EXHDR(given)}
                     : utf8_from_text(given);
    idna_status status = spell_for_storage(typed, a_label, &is_respelled);
    Row row = {0};
    add_outcome(&row, status, NULL);
    if (status == IDNA_OK) {
        require_readable(idna_table_set_key(pinned->set, a_label, strlen(a_label), key, sizeof key,
                                            NULL, &pinned->options));
        add_text(&row, a_label);
        add_datum(&row, CStringGetTextDatum(key));
    } else {
        add_null(&row);
        add_null(&row);
    }
    add_datum(&row, BoolGetDatum(is_respelled));
    return as_result(fcinfo, &row);
}

/* A label under pinned tables: disposition, index, collision key and the pair test. */

#include "extension.h"

static const idna_table *only_table(const Pinned *pinned)
{
    if (pinned->layout.count != 1) {
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("a disposition or an index needs a pin of one table, not %zu",
                       pinned->layout.count));
    }
    return pinned->tables[0];
}

bytea *collision_key(const Pinned *pinned, const text *label)
{
    Utf8 input = utf8_from_text(label);
    char key[IDNA_TABLE_LABEL_CAPACITY];
    size_t len;
    require_readable(idna_table_set_key(pinned->set, input.bytes, input.len, key, sizeof key, &len,
                                        &pinned->options));
    /* Bytes, so that neither the database's encoding nor a collation has a say. */
    return (bytea *)cstring_to_text_with_len(key, (int)len);
}

bool labels_collide(const Pinned *pinned, const text *first, const text *second)
{
    Utf8 one = utf8_from_text(first), other = utf8_from_text(second);
    idna_status status = idna_table_set_collide(pinned->set, one.bytes, one.len, other.bytes,
                                                other.len, NULL, &pinned->options);
    if (status == IDNA_E_TABLE_COLLISION) {
        return true;
    }
    require_readable(status);
    return false;
}

PG_FUNCTION_INFO_V1(pg_idna_disposition);
Datum pg_idna_disposition(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    Utf8 label = utf8_from_text(PG_GETARG_TEXT_PP(1));
    idna_table_verdict verdict;
    require_answer(
        idna_table_check(only_table(pinned), label.bytes, label.len, &pinned->options, &verdict));
    PG_RETURN_TEXT_P(text_from_utf8(verdict.disposition, strlen(verdict.disposition)));
}

PG_FUNCTION_INFO_V1(pg_idna_index);
Datum pg_idna_index(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    Utf8 label = utf8_from_text(PG_GETARG_TEXT_PP(1));
    char index[IDNA_TABLE_INDEX_CAPACITY];
    size_t len;
    idna_status status = idna_table_index(only_table(pinned), label.bytes, label.len, index,
                                          sizeof index, &len, &pinned->options, NULL);
    require_answer(status);
    if (status != IDNA_OK && status != IDNA_E_TABLE_BLOCKED) {
        PG_RETURN_NULL();
    }
    PG_RETURN_TEXT_P(text_from_utf8(index, len));
}

PG_FUNCTION_INFO_V1(pg_idna_key);
Datum pg_idna_key(PG_FUNCTION_ARGS)
{
    PG_RETURN_BYTEA_P(collision_key(pinned_tables(PG_GETARG_TEXT_PP(0)), PG_GETARG_TEXT_PP(1)));
}

PG_FUNCTION_INFO_V1(pg_idna_collide);
Datum pg_idna_collide(PG_FUNCTION_ARGS)
{
    const Pinned *pinned = pinned_tables(PG_GETARG_TEXT_PP(0));
    PG_RETURN_BOOL(labels_collide(pinned, PG_GETARG_TEXT_PP(1), PG_GETARG_TEXT_PP(2)));
}

/* Results with several columns. */

#include "extension.h"

#include "funcapi.h"

void add_datum(Row *row, Datum value)
{
    row->values[row->count++] = value;
}

void add_null(Row *row)
{
    row->nulls[row->count++] = true;
}

void add_text(Row *row, const char *utf8)
{
    if (utf8 == NULL || utf8[0] == '\0') {
        add_null(row);
    } else {
        add_datum(row, PointerGetDatum(text_from_utf8(utf8, strlen(utf8))));
    }
}

/* A table's comment may not fit the database's encoding, so the message is the library's, with the
 * code point at fault. */
void add_outcome(Row *row, idna_status status, const idna_table_verdict *verdict)
{
    require_answer(status);
    add_datum(row, BoolGetDatum(status == IDNA_OK));
    add_text(row, status == IDNA_OK ? NULL : idna_status_name(status));
    const char *message = status == IDNA_OK ? NULL : idna_status_message(status);
    bool has_code_point = verdict != NULL && verdict->status == status && verdict->code_point != 0;
    add_text(row, has_code_point ? psprintf("U+%04X: %s", verdict->code_point, message) : message);
}

Datum as_result(FunctionCallInfo fcinfo, Row *row)
{
    /* Working the columns out costs more than most calls, so a statement does it once. */
    if (fcinfo->flinfo->fn_extra == NULL) {
        MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
        TupleDesc columns;
        get_call_result_type(fcinfo, NULL, &columns);
        fcinfo->flinfo->fn_extra = BlessTupleDesc(columns);
        MemoryContextSwitchTo(caller);
    }
    return HeapTupleGetDatum(heap_form_tuple(fcinfo->flinfo->fn_extra, row->values, row->nulls));
}

void add_to_result_set(FunctionCallInfo fcinfo, Row *row)
{
    ReturnSetInfo *result = (ReturnSetInfo *)fcinfo->resultinfo;
    tuplestore_putvalues(result->setResult, result->setDesc, row->values, row->nulls);
}

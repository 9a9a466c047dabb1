/* The presenter's JSON as R's lists. The package carries the library's sources, so it borrows the
 * library's own reader and needs no other package for this. */
#include "present/json/json.h"
#include "session.h"

enum { DEEPEST = 16 };

static double or_missing(double number)
{
    return isnan(number) ? NA_REAL : number;
}

static SEXP from_series(fs_series series)
{
    SEXP numbers = Rf_allocVector(REALSXP, series.n);
    for (int64_t i = 0; i < series.n; i++) {
        REAL(numbers)[i] = or_missing(series.values[i]);
    }
    return numbers;
}

static SEXP from_json(const fs_json *value);

/* NOLINTBEGIN(misc-no-recursion): it goes no deeper than DEEPEST */
static SEXP from_members(const fs_json *parent)
{
    bool has_keys = parent->kind == FS_JSON_OBJECT;
    SEXP list = PROTECT(Rf_allocVector(VECSXP, fs_json_size(parent)));
    SEXP keys = PROTECT(has_keys ? Rf_allocVector(STRSXP, Rf_xlength(list)) : R_NilValue);
    R_xlen_t i = 0;
    FS_EACH (member, parent) {
        if (has_keys) {
            SET_STRING_ELT(keys, i, Rf_mkCharCE(member->key, CE_UTF8));
        }
        SET_VECTOR_ELT(list, i++, from_json(member));
    }
    Rf_setAttrib(list, R_NamesSymbol, keys);
    UNPROTECT(2);
    return list;
}

static SEXP from_json(const fs_json *value)
{
    switch (value->kind) {
    case FS_JSON_NUMBER:
        return Rf_ScalarReal(or_missing(value->number));
    case FS_JSON_BOOLEAN:
        return Rf_ScalarLogical(value->number == 1);
    case FS_JSON_STRING:
        return from_text(value->text);
    case FS_JSON_SERIES:
        return from_series(value->series);
    default:
        return from_members(value);
    }
}
/* NOLINTEND(misc-no-recursion) */

typedef struct {
    const session *session;
    const char *text;
    fs_pool pool;
} reading;

static SEXP read_document(void *data)
{
    reading *self = data;
    fs_json *value = NULL;
    check_status(self->session, fs_json_read(self->session->ctx, &self->pool, "the document",
                                             self->text, DEEPEST, &value));
    return from_json(value);
}

static void free_pool(void *pool)
{
    fs_arena_free(&((fs_pool *)pool)->arena);
}

SEXP r_read_json(SEXP handle, SEXP text)
{
    reading self = {.session = as_session(handle), .text = AS_TEXT(text)};
    return R_ExecWithCleanup(read_document, &self, free_pool, &self.pool);
}

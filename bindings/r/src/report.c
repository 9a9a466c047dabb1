/* The session's report: that of its scan, or one that was saved. */
#include "session.h"

SEXP r_load(SEXP handle, SEXP saved)
{
    session *self = as_session(handle);
    CALL(report_load, AS_TEXT(saved), RENEW(report));
    return R_NilValue;
}

SEXP r_label(SEXP handle, SEXP key, SEXP json)
{
    session *self = as_session(handle);
    CALL(report_set_json, self->report, AS_TEXT(key), AS_TEXT(json));
    return R_NilValue;
}

SEXP r_render(SEXP handle, SEXP format, SEXP suppress)
{
    session *self = as_session(handle);
    const char *text = NULL;
    if (self->polygons != NULL) {
        CALL(report_set_outlines, self->report, self->polygons);
    }
    CALL(report_set_suppression, self->report, AS_INTEGER(suppress));
    CALL(report_render, self->report, AS_INTEGER(format), &(int64_t){0}, &text);
    return from_text(text);
}

#include "session.h"

#include <R_ext/Utils.h>
#include <stdlib.h>
#include <string.h>

/* ---- Values ---- */

static void check_vector(SEXP value, SEXPTYPE type, int64_t n)
{
    if ((SEXPTYPE)TYPEOF(value) != type || Rf_xlength(value) != n) {
        Rf_error("a vector of type %s and length %.0f is needed", Rf_type2char(type), (double)n);
    }
}

const double *as_doubles(SEXP value, int64_t n)
{
    check_vector(value, REALSXP, n);
    return REAL_RO(value);
}

const int32_t *as_integers(SEXP value, int64_t n)
{
    check_vector(value, INTSXP, n);
    return INTEGER_RO(value);
}

const char *const *as_texts(SEXP value, int64_t n)
{
    check_vector(value, STRSXP, n);
    const char **texts = (const char **)R_alloc((size_t)n + 1, sizeof *texts);
    for (R_xlen_t i = 0; i < n; i++) {
        if (STRING_ELT(value, i) == NA_STRING) {
            Rf_error("text must not be NA");
        }
        texts[i] = Rf_translateCharUTF8(STRING_ELT(value, i));
    }
    return texts;
}

SEXP from_integers(int64_t n, const int32_t *values)
{
    SEXP vector = Rf_allocVector(INTSXP, n);
    if (n > 0) {
        memcpy(INTEGER(vector), values, (size_t)n * sizeof *values);
    }
    return vector;
}

SEXP from_doubles(int64_t n, const double *values)
{
    SEXP vector = Rf_allocVector(REALSXP, n);
    if (n > 0) {
        memcpy(REAL(vector), values, (size_t)n * sizeof *values);
    }
    return vector;
}

SEXP from_text(const char *text)
{
    SEXP vector = Rf_ScalarString(PROTECT(Rf_mkCharCE(text, CE_UTF8)));
    UNPROTECT(1);
    return vector;
}

/* ---- Progress and interrupts ---- */

typedef struct {
    SEXP hooks;
    const char *stage;
    int64_t done, total;
    int goes_on;
} progress;

static void report_progress(void *data)
{
    progress *self = data;
    SEXP stage = PROTECT(from_text(self->stage));
    SEXP done = PROTECT(Rf_ScalarReal((double)self->done));
    SEXP total = PROTECT(Rf_ScalarReal((double)self->total));
    SEXP call = PROTECT(Rf_lang4(Rf_install("on_progress"), stage, done, total));
    self->goes_on = Rf_asLogical(Rf_eval(call, self->hooks)) == TRUE;
    UNPROTECT(4);
}

/* R must not jump out past the library's running threads. Here a jump ends at R_ToplevelExec, and
 * cancels the call. */
static int32_t on_progress(void *hooks, const char *stage, int64_t done, int64_t total)
{
    progress self = {hooks, stage, done, total, .goes_on = 0};
    return !(R_ToplevelExec(report_progress, &self) && self.goes_on);
}

SEXP r_check_interrupt(void)
{
    R_CheckUserInterrupt();
    return R_NilValue;
}

/* ---- Warnings and errors ---- */

void check_status(const session *self, frailscan_status status)
{
    int64_t n_warnings = frailscan_context_warning_count(self->ctx);
    if (status == FRAILSCAN_OK && n_warnings == 0) {
        return;
    }
    SEXP warnings = PROTECT(Rf_allocVector(STRSXP, n_warnings));
    for (R_xlen_t i = 0; i < n_warnings; i++) {
        SET_STRING_ELT(warnings, i, Rf_mkCharCE(frailscan_context_warning(self->ctx, i), CE_UTF8));
    }
    frailscan_context_clear_warnings(self->ctx);
    SEXP name =
        PROTECT(status != FRAILSCAN_OK ? from_text(frailscan_status_name(status)) : R_NilValue);
    SEXP message = PROTECT(from_text(frailscan_context_message(self->ctx)));
    Rf_eval(PROTECT(Rf_lang4(Rf_install("on_return"), warnings, name, message)), self->hooks);
    UNPROTECT(4);
    if (status != FRAILSCAN_OK) {
        Rf_error("the hook must not return from a failure");
    }
}

/* ---- Opening and closing ---- */

session *as_session(SEXP handle)
{
    if (TYPEOF(handle) != EXTPTRSXP || R_ExternalPtrTag(handle) != Rf_install("frailscan")) {
        Rf_error("a session is needed");
    }
    if (R_ExternalPtrAddr(handle) == NULL) {
        Rf_error("this session was closed, or saved and read back");
    }
    return R_ExternalPtrAddr(handle);
}

static void free_session(SEXP handle)
{
    session *self = R_ExternalPtrAddr(handle);
    if (self != NULL) {
        frailscan_study_free(self->study);
        frailscan_kaplan_meier_free(self->kaplan_meier);
        frailscan_report_free(self->report);
        frailscan_weights_free(self->weights);
        frailscan_graph_free(self->graph);
        frailscan_polygons_free(self->polygons);
        frailscan_ids_free(self->ids);
        frailscan_analysis_free(self->analysis);
        frailscan_context_free(self->ctx);
        free(self);
    }
    R_ClearExternalPtr(handle);
}

/* The collector cannot see how much memory a session holds, and so is in no hurry. */
SEXP r_close(SEXP handle)
{
    as_session(handle);
    free_session(handle);
    return R_NilValue;
}

SEXP r_open(SEXP hooks)
{
    if (!Rf_isEnvironment(hooks)) {
        Rf_error("hooks must be an environment");
    }
    SEXP handle = PROTECT(R_MakeExternalPtr(NULL, Rf_install("frailscan"), hooks));
    R_RegisterCFinalizerEx(handle, free_session, TRUE);
    session *self = calloc(1, sizeof *self);
    R_SetExternalPtrAddr(handle, self);
    if (self != NULL) {
        *self = (session){.hooks = hooks, .ctx = frailscan_context_new()};
    }
    if (self == NULL || self->ctx == NULL) {
        Rf_error("out of memory");
    }
    CALL(context_set_progress, on_progress, hooks);
    CALL(analysis_new, &self->analysis);
    UNPROTECT(1);
    return handle;
}

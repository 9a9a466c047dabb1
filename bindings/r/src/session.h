/* A session is a context and an analysis, with whatever else R has had made for them. It owns them
 * all, so that an R error strands nothing. Its other half is in R/session.R. */
#ifndef R_SESSION_H
#define R_SESSION_H

#include "frailscan/frailscan.h"
#include "routines.h"

typedef struct {
    SEXP hooks;
    frailscan_context *ctx;
    frailscan_analysis *analysis;
    frailscan_ids *ids;
    frailscan_polygons *polygons;
    frailscan_graph *graph;
    frailscan_weights *weights;
    frailscan_report *report;
    frailscan_kaplan_meier *kaplan_meier;
    frailscan_study *study;
} session;

/* Passes on the context's warnings, and raises an R condition unless `status` is FRAILSCAN_OK. */
void check_status(const session *self, frailscan_status status);

/* Calls frailscan_FUNCTION in the session `self`. */
#define CALL(function, ...) check_status(self, frailscan_##function(self->ctx, __VA_ARGS__))

/* Frees the session's handle of that kind, and gives its place to a constructor. */
#define RENEW(kind) (frailscan_##kind##_free(self->kind), self->kind = NULL, &self->kind)

/* Each of these raises an R error for a value of another type, or of a length other than `n`. Text
 * is in UTF-8, and lasts until the routine returns. */
session *as_session(SEXP handle);
const double *as_doubles(SEXP value, int64_t n);
const int32_t *as_integers(SEXP value, int64_t n);
const char *const *as_texts(SEXP value, int64_t n);

#define AS_INTEGER(value) (*as_integers(value, 1))
#define AS_TEXT(value) (*as_texts(value, 1))
#define AS_TEXT_OR_NULL(value) (Rf_isNull(value) ? NULL : AS_TEXT(value))

SEXP from_integers(int64_t n, const int32_t *values);
SEXP from_doubles(int64_t n, const double *values);
SEXP from_text(const char *text);

/* A list with these names, for the caller to protect and fill. */
#define NEW_LIST(...) Rf_mkNamed(VECSXP, (const char *[]){__VA_ARGS__, ""})

#endif

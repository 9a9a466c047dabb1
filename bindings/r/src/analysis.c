/* An analysis: what goes in, and its jobs. */
#include "session.h"

SEXP r_catalogue(SEXP handle, SEXP part)
{
    session *self = as_session(handle);
    const char *json = NULL;
    CALL(analysis_catalogue, self->analysis, AS_TEXT(part), &json);
    return from_text(json);
}

SEXP r_term(SEXP role)
{
    frailscan_term term = frailscan_table_term(FRAILSCAN_TABLE_SURVIVAL, AS_TEXT(role));
    return Rf_ScalarInteger(
        (int)(term != FRAILSCAN_TERM_NONE
                  ? term
                  : frailscan_table_term(FRAILSCAN_TABLE_AREAL, AS_TEXT(role))));
}

SEXP r_set(SEXP handle, SEXP name, SEXP items)
{
    session *self = as_session(handle);
    int64_t n = Rf_xlength(items);
    CALL(analysis_set_list, self->analysis, AS_TEXT(name), n, as_texts(items, n));
    return R_NilValue;
}

SEXP r_describe(SEXP handle, SEXP table, SEXP column, SEXP fact, SEXP value)
{
    session *self = as_session(handle);
    CALL(analysis_describe, self->analysis, AS_TEXT_OR_NULL(table), AS_TEXT_OR_NULL(column),
         AS_TEXT(fact), AS_TEXT(value));
    return R_NilValue;
}

/* `cells` are codes if there are `labels`, and otherwise numbers. */
SEXP r_add_column(SEXP handle, SEXP table, SEXP column, SEXP cells, SEXP labels)
{
    session *self = as_session(handle);
    int64_t n = Rf_xlength(cells), n_labels = Rf_xlength(labels);
    int are_numbers = Rf_isNull(labels);
    CALL(analysis_add_column, self->analysis, AS_TEXT(table), AS_TEXT_OR_NULL(column), n,
         are_numbers ? as_doubles(cells, n) : NULL, are_numbers ? NULL : as_integers(cells, n),
         n_labels, are_numbers ? NULL : as_texts(labels, n_labels));
    return R_NilValue;
}

SEXP r_record(SEXP handle)
{
    session *self = as_session(handle);
    const char *json = NULL;
    CALL(analysis_record, self->analysis, &json);
    return from_text(json);
}

/* ---- Scans ---- */

/* The columns that the intake makes of the data, which the tests compare with the command's. */
SEXP r_intake(SEXP handle)
{
    session *self = as_session(handle);
    int64_t n = 0;
    const frailscan_intake *intake = NULL;
    CALL(analysis_read, self->analysis, &intake, NULL);
    CALL(intake_rows, intake, NULL, NULL, &n, NULL);
    SEXP columns = PROTECT(Rf_allocVector(VECSXP, frailscan_intake_column_count(intake)));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, Rf_xlength(columns)));
    for (R_xlen_t i = 0; i < Rf_xlength(columns); i++) {
        const char *name = NULL;
        const double *values = NULL;
        CALL(intake_column, intake, i, NULL, &name, &values);
        SET_STRING_ELT(names, i, Rf_mkCharCE(name, CE_UTF8));
        SET_VECTOR_ELT(columns, i, from_doubles(n, values));
    }
    Rf_setAttrib(columns, R_NamesSymbol, names);
    UNPROTECT(2);
    return columns;
}

SEXP r_run(SEXP handle)
{
    session *self = as_session(handle);
    CALL(analysis_run, self->analysis, RENEW(report));
    return R_NilValue;
}

/* The curves inside and outside each set of units in a list, in turn. */
SEXP r_survival(SEXP handle, SEXP clusters, SEXP estimator)
{
    session *self = as_session(handle);
    frailscan_estimator by = AS_INTEGER(estimator);
    const frailscan_survival *patients = NULL;
    CALL(analysis_read, self->analysis, NULL, &patients);
    SEXP curves = PROTECT(Rf_allocVector(VECSXP, 2 * Rf_xlength(clusters)));
    for (R_xlen_t i = 0; i < Rf_xlength(curves); i++) {
        SEXP units = VECTOR_ELT(clusters, i / 2);
        int64_t n = Rf_xlength(units);
        CALL(kaplan_meier_new_by, patients, n, as_integers(units, n),
             i % 2 == 0 ? FRAILSCAN_INSIDE : FRAILSCAN_OUTSIDE, by, RENEW(kaplan_meier));
        const double *columns[3] = {NULL};
        CALL(kaplan_meier_steps, self->kaplan_meier, &n, &columns[0], &columns[1], &columns[2]);
        SEXP steps = SET_VECTOR_ELT(curves, i, NEW_LIST("time", "estimate", "at_risk"));
        for (int j = 0; j < 3; j++) {
            SET_VECTOR_ELT(steps, j, from_doubles(n, columns[j]));
        }
    }
    UNPROTECT(1);
    return curves;
}

/* ---- Simulation ---- */

SEXP r_simulate(SEXP handle)
{
    session *self = as_session(handle);
    CALL(analysis_simulate, self->analysis);
    return R_NilValue;
}

/* A list of one column, with its name; or NULL past the last. */
SEXP r_simulated(SEXP handle, SEXP table, SEXP index)
{
    session *self = as_session(handle);
    int64_t n = 0;
    const char *name = NULL, *const *labels = NULL;
    const double *numbers = NULL;
    const int32_t *codes = NULL;
    CALL(analysis_simulated, self->analysis, AS_TEXT(table), AS_INTEGER(index), &name, &n, &numbers,
         &codes, NULL, &labels);
    if (name == NULL) {
        return R_NilValue;
    }
    SEXP column = PROTECT(Rf_allocVector(VECSXP, 1));
    Rf_setAttrib(column, R_NamesSymbol, PROTECT(from_text(name)));
    SEXP cells =
        SET_VECTOR_ELT(column, 0, codes ? Rf_allocVector(STRSXP, n) : from_doubles(n, numbers));
    for (R_xlen_t i = 0; codes != NULL && i < n; i++) {
        SET_STRING_ELT(cells, i, Rf_mkCharCE(labels[codes[i]], CE_UTF8));
    }
    UNPROTECT(2);
    return column;
}

/* The outcomes of each data set in turn. */
SEXP r_power(SEXP handle)
{
    session *self = as_session(handle);
    int64_t n_sets = 0, n_outcomes = 0;
    const double *values = NULL;
    CALL(analysis_power, self->analysis, RENEW(study));
    CALL(study_table, self->study, &n_sets, &n_outcomes, &values);
    return from_doubles(n_sets * n_outcomes, values);
}

SEXP r_summarise(SEXP handle, SEXP table, SEXP test, SEXP level, SEXP which)
{
    session *self = as_session(handle);
    const double *values = as_doubles(table, Rf_xlength(table));
    double value = 0;
    CALL(study_new, RENEW(study));
    CALL(study_add_table, self->study, Rf_ncols(table), Rf_nrows(table), values);
    CALL(study_summary, self->study, AS_INTEGER(test), *as_doubles(level, 1), AS_INTEGER(which),
         &value);
    return Rf_ScalarReal(value);
}

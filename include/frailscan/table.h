/* A table: named columns as their owner holds them, for the intake to check and read.
 *
 * Each column has a role, and roles and settings have the names of the command's flags, with _ for
 * a dash. frailscan(1) says what each means.
 * - Survival data: unit; time, or start and end; event or censored; count; covariates; factors;
 *   date; entry; strata; and for a life table, start, age and life_table_by.
 * - A life table: every column of the file as it is, with the role "column", and the library finds
 *   the layout. Or else age; year; rate (deaths per person-year), qx (the probability of dying in
 *   the year) or prob (that of surviving it); and life_table_by, in the patients' order.
 * - Areal data: unit; value and perhaps count, or cases with population, controls or neither, or
 *   size; covariates; factors; and for cases, date and strata. With a date and no outcome, each
 *   row is one case.
 * - Those at risk: unit; population or controls; date; strata.
 * - Curves: unit, time and value. */
#ifndef FRAILSCAN_TABLE_H
#define FRAILSCAN_TABLE_H

#include "frailscan/context.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum frailscan_table_kind {
    FRAILSCAN_TABLE_SURVIVAL = 0,
    FRAILSCAN_TABLE_AREAL = 1,
    FRAILSCAN_TABLE_CURVES = 2,
    FRAILSCAN_TABLE_AT_RISK = 3, /* these two are for frailscan_intake_new_against */
    FRAILSCAN_TABLE_LIFE = 4
} frailscan_table_kind;

typedef enum frailscan_term {
    FRAILSCAN_TERM_NONE = 0,
    FRAILSCAN_TERM_CODES = 1,   /* a role whose values are names, even if they look like numbers */
    FRAILSCAN_TERM_NUMBERS = 2, /* a role for measurements */
    FRAILSCAN_TERM_COUNTS = 3,  /* a role for numbers of people or of cases */
    FRAILSCAN_TERM_DATES = 4,   /* a role for dates */
    FRAILSCAN_TERM_SETTING = 5, /* a setting with one value */
    FRAILSCAN_TERM_LIST = 6     /* a setting to which each call adds a value */
} frailscan_term;

typedef struct frailscan_table frailscan_table;

/* What `name` is to a table of this kind. With it a front end can pass on its user's arguments
 * without knowing them. */
frailscan_term frailscan_table_term(frailscan_table_kind kind, const char *name);

frailscan_status frailscan_table_new(frailscan_context *ctx, frailscan_table_kind kind,
                                     int64_t n_rows, frailscan_table **table);
void frailscan_table_free(frailscan_table *table);

/* Adds a column of numbers, of text, or of both. Row i holds labels[codes[i]], in UTF-8, or if
 * codes[i] is -1, numbers[i]. One array may be NULL. A row with no label, and NaN or no number,
 * is missing. Any role takes either form: "67 years" is a number, and 7 an id. Only covariates,
 * factors, strata, life_table_by and column take several columns. */
frailscan_status frailscan_table_add_column(frailscan_context *ctx, frailscan_table *table,
                                            const char *role, const char *name, int64_t n_rows,
                                            const double *numbers, const int32_t *codes,
                                            int64_t n_labels, const char *const *labels);

/* Gives a setting its value, as it would be typed: one for each call, so it may hold commas.
 * `column` is NULL, or the name of a column already added to which alone the setting applies.
 * Besides event_value, competing, period, time_unit, missing, date_format, closing_date, interval,
 * interval_length, study_period, trend, and model, which tells whether counts are for a Bernoulli
 * scan, these are "yes" or "no":
 * - strict: refuse, rather than mend with a warning, a missing value that the setting missing does
 *   not list, a unit of areal data with no row or several, and an event_value that no row has. In
 *   factors, a word such as NA is then a category.
 * - typed: the table's owner tells text from numbers, as a data frame does. The categories 01 and 1
 *   then differ, and 1e-05 sorts as a word. A warning replaces the refusal of text with over 30
 *   values, of "A B" beside "AB", and of the id 1.000 on a map that has both 1 and 1000.
 * - ordered, for a column: its labels are in order, so the first that occurs is the reference.
 * - calendar, for a column: its numbers are dates, as days from 1970-01-01.
 * - optional, for a life table: if it has no ages and rates, as a sheet of notes has not, it adds
 *   nothing to those that it is read against.
 *
 * These say more of a column:
 * - duration: its numbers are lengths of time in this unit, from nanoseconds, microseconds,
 *   milliseconds, seconds, minutes, hours and days to weeks. They are read as days.
 * - epoch: it is from a workbook that counts days from 1900, or from 1904.
 *
 * A life table also takes life_table_columns; shared, once for the name of each of the patients'
 * life_table_by columns, in their order; and sheet_name and file_name, which may tell its sex or
 * its period. */
frailscan_status frailscan_table_set(frailscan_context *ctx, frailscan_table *table,
                                     const char *column, const char *setting, const char *value);

#ifdef __cplusplus
}
#endif

#endif

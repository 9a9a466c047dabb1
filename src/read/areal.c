#include "read/data.h"

#include "alloc.h"
#include "read/covariates.h"
#include "read/values.h"
#include "read/words.h"

#include <stdlib.h>

struct reader {
    frailscan_context *ctx;
    const struct map *map;
    enum areal_outcome kind;
    struct table table;
    struct {
        struct column *unit, *outcome;
        struct column *base; /* the population or the controls; NULL for a value */
    } columns;
    bool base_is_controls;
    struct covariates covariates;
    int32_t *unit; /* of each row */
    struct rows *rows;
    frailscan_areal *areal;
};

static bool pick_base(struct reader *reader, const struct data_options *options,
                      struct failure *failure)
{
    struct table *table = &reader->table;
    const char *population = options->population != NULL ? options->population : "population";
    if (options->controls != NULL && (reader->kind == AREAL_POISSON || options->population)) {
        return fail_usage(failure, "--controls takes the place of --population, for the Bernoulli "
                                   "model only");
    }
    bool only_population = options->controls == NULL && !table_find_name(table, "controls") &&
                           table_find_name(table, "population");
    reader->base_is_controls =
        reader->kind == AREAL_BERNOULLI && options->population == NULL && !only_population;
    if (reader->base_is_controls) {
        return table_pick(table, "--controls or --population",
                          options->controls != NULL ? options->controls : "controls",
                          &reader->columns.base, failure);
    }
    return table_pick(table, "--population", population, &reader->columns.base, failure);
}

static bool pick_outcome(struct reader *reader, const struct data_options *options,
                         struct failure *failure)
{
    if (reader->kind == AREAL_VALUE) {
        return table_pick(&reader->table, "--value",
                          options->value != NULL ? options->value : "value",
                          &reader->columns.outcome, failure);
    }
    return table_pick(&reader->table, "--cases", options->cases != NULL ? options->cases : "cases",
                      &reader->columns.outcome, failure) &&
           pick_base(reader, options, failure);
}

/* ---- From rows to units ---- */

/* Counts can be added up over the rows of a unit; values and covariates cannot. */
static bool place_rows(struct reader *reader, struct failure *failure)
{
    const struct table *table = &reader->table;
    struct rows *rows = reader->rows;
    bool can_add = reader->kind != AREAL_VALUE && reader->covariates.count == 0;
    bool warned = false;
    rows->n_elements = reader->map->ids.count;
    free(rows->line);
    rows->line = allocate(rows->n_elements, sizeof *rows->line);
    for (int64_t row = 0; row < table->n_rows; row++) {
        int32_t *line = &rows->line[reader->unit[row]];
        if (*line == 0) {
            *line = table->line[row];
        } else if (!can_add) {
            return fail_at_cell(table, reader->columns.unit, row, failure,
                                "is also on line %d. Give one row for each unit", *line);
        } else if (!warned) {
            failure_warn(failure, "%s: rows of the same unit are added up, such as lines %d and %d",
                         rows->file, *line, table->line[row]);
            warned = true;
        }
    }
    return true;
}

/* A unit with no row has nobody at risk, but nothing can stand in for its value. */
static bool check_absent_units(const struct reader *reader, struct failure *failure)
{
    const struct rows *rows = reader->rows;
    struct excerpt listed;
    int64_t n_absent = map_list_absent(reader->map, reader->unit, reader->table.n_rows, &listed);
    if (n_absent > 0 && reader->kind == AREAL_VALUE) {
        return fail_data(failure,
                         "%s has no complete row for these units: %s. This model needs a value for "
                         "every unit: add the rows, or take the units off the map",
                         rows->file, listed.text);
    }
    if (n_absent > 0) {
        failure_warn(failure, "%s has no complete row for these units, which count as empty: %s",
                     rows->file, listed.text);
    }
    return true;
}

static void add_to_units(const struct reader *reader, const double *of_rows, double *of_units)
{
    for (int64_t row = 0; row < reader->table.n_rows; row++) {
        of_units[reader->unit[row]] += of_rows[row];
    }
}

static bool add_column(const struct reader *reader, const struct column *column, double *of_units,
                       struct failure *failure)
{
    double *values = allocate(reader->table.n_rows, sizeof *values);
    bool ok = reader->kind == AREAL_VALUE ? column_numbers(&reader->table, column, values, failure)
                                          : column_counts(&reader->table, column, values, failure);
    if (ok) {
        add_to_units(reader, values, of_units);
    }
    free(values);
    return ok;
}

/* ---- The library's handle ---- */

/* Person-time permits it, but more often the columns are swapped or the population is scaled. */
static void warn_of_excess_cases(const struct reader *reader, const double *cases,
                                 const double *population, struct failure *failure)
{
    const struct rows *rows = reader->rows;
    for (int64_t unit = 0; unit < rows->n_elements; unit++) {
        if (cases[unit] > population[unit]) {
            failure_warn(
                failure,
                "%s, line %d: unit \"%.60s\" has more cases (%.15g) than population (%.15g). Check "
                "both columns, unless the population is person-time or expected cases",
                rows->file, rows->line[unit], reader->map->ids.names[unit], cases[unit],
                population[unit]);
            return;
        }
    }
}

static bool make_areal(struct reader *reader, struct failure *failure)
{
    int64_t n_units = reader->rows->n_elements;
    const struct column *base = reader->columns.base;
    double *outcome = allocate(n_units, sizeof *outcome);
    double *population = allocate(n_units, sizeof *population);
    bool ok = add_column(reader, reader->columns.outcome, outcome, failure) &&
              (base == NULL || add_column(reader, base, population, failure));
    for (int64_t unit = 0; reader->base_is_controls && unit < n_units; unit++) {
        population[unit] += outcome[unit];
    }
    if (ok) {
        frailscan_status status = frailscan_areal_new(
            reader->ctx, n_units, outcome, base != NULL ? population : NULL, &reader->areal);
        ok = check_status_in_rows(reader->ctx, status, reader->rows, failure);
    }
    if (ok && reader->kind == AREAL_POISSON) {
        warn_of_excess_cases(reader, outcome, population, failure);
    }
    free(outcome);
    free(population);
    return ok;
}

static bool add_covariate(void *user, const char *name, const double *values,
                          struct failure *failure)
{
    struct reader *reader = user;
    int64_t n_units = reader->rows->n_elements;
    double *of_units = allocate(n_units, sizeof *of_units);
    /* An empty unit has no weight in the fit. A value from the data keeps the range as it is. */
    for (int64_t unit = 0; unit < n_units; unit++) {
        of_units[unit] = reader->rows->line[unit] == 0 ? values[0] : 0;
    }
    add_to_units(reader, values, of_units);
    frailscan_status status =
        frailscan_areal_add_covariate(reader->ctx, reader->areal, name, n_units, of_units);
    free(of_units);
    return check_status_in_rows(reader->ctx, status, reader->rows, failure);
}

bool read_areal(frailscan_context *ctx, const struct data_options *options,
                const struct file_format *format, const struct map *map, enum areal_outcome outcome,
                frailscan_areal **areal, struct rows *rows, struct failure *failure)
{
    struct reader reader = {.ctx = ctx, .map = map, .kind = outcome, .rows = rows};
    struct table *table = &reader.table;
    char *expected = expected_names(options, map, "value,cases,population,controls");
    *rows = (struct rows){0};
    bool ok = table_open(options->path, format, expected, table, failure) &&
              pick_units(table, "--unit", options->unit, map, &reader.columns.unit, failure) &&
              pick_outcome(&reader, options, failure) &&
              pick_covariates(table, options, &reader.covariates, failure) &&
              table_check_missing(table, failure) && table_load(table, failure) &&
              table_drop_gaps(table, rows, failure);
    reader.unit = allocate(table->n_rows, sizeof *reader.unit);
    ok = ok && column_units(table, reader.columns.unit, map, reader.unit, failure) &&
         place_rows(&reader, failure) && check_absent_units(&reader, failure) &&
         make_areal(&reader, failure) &&
         send_covariates(table, &reader.covariates, add_covariate, &reader, failure);
    *areal = reader.areal;
    free(reader.unit);
    free(expected);
    covariates_free(&reader.covariates);
    table_free(table);
    return ok;
}

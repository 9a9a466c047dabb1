#include "read/data.h"

#include "alloc.h"
#include "read/covariates.h"
#include "read/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_INDIVIDUALS = 50000000 };

struct reader {
    frailscan_context *ctx;
    const struct data_options *options;
    struct table table;
    struct {
        struct column *unit, *time, *start, *end, *event, *count;
    } columns;
    struct covariates covariates;

    /* One of each for each row, and after make_patients for each individual. */
    int32_t *unit;
    double *time;
    int32_t *event;

    double *count; /* of each row, or NULL if each is one individual */
    struct rows *rows;
    frailscan_survival *patients;
};

static bool check_options(const struct data_options *options, struct failure *failure)
{
    if (options->censored != NULL && (options->event != NULL || options->event_value != NULL)) {
        return fail_usage(failure, "--censored takes the place of --event and --event-value");
    }
    if ((options->start == NULL) != (options->end == NULL)) {
        return fail_usage(failure, "--start and --end go together");
    }
    if (options->start != NULL && options->time != NULL) {
        return fail_usage(failure, "give either --time, or --start and --end");
    }
    return true;
}

static bool pick_times(struct reader *reader, struct failure *failure)
{
    const struct data_options *options = reader->options;
    struct table *table = &reader->table;
    if (options->start != NULL) {
        return table_pick(table, "--start", options->start, &reader->columns.start, failure) &&
               table_pick(table, "--end", options->end, &reader->columns.end, failure);
    }
    return table_pick(table, "--time", options->time != NULL ? options->time : "time",
                      &reader->columns.time, failure);
}

static bool pick_events(struct reader *reader, struct failure *failure)
{
    const struct data_options *options = reader->options;
    if (options->censored != NULL) {
        return table_pick(&reader->table, "--censored", options->censored, &reader->columns.event,
                          failure);
    }
    return table_pick(&reader->table, "--event or --censored",
                      options->event != NULL ? options->event : "event", &reader->columns.event,
                      failure);
}

static bool pick_columns(struct reader *reader, const struct map *map, struct failure *failure)
{
    const struct data_options *options = reader->options;
    struct table *table = &reader->table;
    return pick_units(table, "--unit", options->unit, map, &reader->columns.unit, failure) &&
           pick_times(reader, failure) && pick_events(reader, failure) &&
           (options->count == NULL ||
            table_pick(table, "--count", options->count, &reader->columns.count, failure)) &&
           pick_covariates(table, options, &reader->covariates, failure);
}

static bool read_outcomes(struct reader *reader, const struct file_format *format,
                          const struct map *map, struct failure *failure)
{
    const struct table *table = &reader->table;
    reader->unit = allocate(table->n_rows, sizeof *reader->unit);
    reader->time = allocate(table->n_rows, sizeof *reader->time);
    reader->event = allocate(table->n_rows, sizeof *reader->event);
    bool ok = column_units(table, reader->columns.unit, map, reader->unit, failure) &&
              (reader->columns.time != NULL
                   ? column_amounts(table, reader->columns.time, reader->time, failure)
                   : column_durations(table, reader->columns.start, reader->columns.end,
                                      format->date_format, reader->time, failure)) &&
              column_events(table, reader->columns.event, reader->options->event_value,
                            reader->event, failure);
    for (int64_t row = 0; ok && reader->options->censored != NULL && row < table->n_rows; row++) {
        reader->event[row] = !reader->event[row];
    }
    return ok;
}

/* ---- Rows that stand for several individuals ---- */

static bool count_individuals(struct reader *reader, struct failure *failure)
{
    const struct table *table = &reader->table;
    const struct column *column = reader->columns.count;
    if (column == NULL) {
        return true;
    }
    reader->count = allocate(table->n_rows, sizeof *reader->count);
    if (!column_counts(table, column, reader->count, failure)) {
        return false;
    }
    double total = 0;
    for (int64_t row = 0; row < table->n_rows; row++) {
        total += reader->count[row];
        if (reader->count[row] != floor(reader->count[row])) {
            return fail_at_cell(table, column, row, failure,
                                "is not a whole number. --count gives individuals, not weights");
        }
        if (total > MAX_INDIVIDUALS) {
            return fail_at_cell(table, column, row, failure,
                                "takes the total over the limit of %d individuals. Check --count",
                                MAX_INDIVIDUALS);
        }
    }
    reader->rows->n_elements = (int64_t)total;
    return total > 0 || fail_data(failure, "%s: every --count is 0", table->text.file);
}

/* A new array with each row's value once for each of its individuals. */
static void *repeat(const struct reader *reader, const void *values, size_t size)
{
    char *repeated = allocate(reader->rows->n_elements, size);
    char *to = repeated;
    for (int64_t row = 0; row < reader->table.n_rows; row++) {
        for (int64_t i = (int64_t)reader->count[row]; i > 0; i--, to += size) {
            memcpy(to, (const char *)values + row * size, size);
        }
    }
    return repeated;
}

/* Takes over an array of the rows' values, and gives one of the individuals'. */
static void *for_individuals(const struct reader *reader, void *values, size_t size)
{
    if (reader->count == NULL) {
        return values;
    }
    void *repeated = repeat(reader, values, size);
    free(values);
    return repeated;
}

/* ---- The library's handle ---- */

static bool make_patients(struct reader *reader, struct failure *failure)
{
    struct rows *rows = reader->rows;
    rows->line = for_individuals(reader, rows->line, sizeof *rows->line);
    reader->unit = for_individuals(reader, reader->unit, sizeof *reader->unit);
    reader->time = for_individuals(reader, reader->time, sizeof *reader->time);
    reader->event = for_individuals(reader, reader->event, sizeof *reader->event);
    if (reader->covariates.count == 0) {
        table_free(&reader->table); /* before the library copies the arrays: it lowers the peak */
    }
    frailscan_status status =
        frailscan_survival_new(reader->ctx, rows->n_elements, reader->unit, reader->time,
                               reader->event, &reader->patients);
    return check_status_in_rows(reader->ctx, status, rows, failure);
}

static bool add_covariate(void *user, const char *name, const double *values,
                          struct failure *failure)
{
    struct reader *reader = user;
    double *repeated = reader->count != NULL ? repeat(reader, values, sizeof *values) : NULL;
    frailscan_status status =
        frailscan_survival_add_covariate(reader->ctx, reader->patients, name,
                                         reader->rows->n_elements, repeated ? repeated : values);
    free(repeated);
    return check_status_in_rows(reader->ctx, status, reader->rows, failure);
}

bool read_survival(frailscan_context *ctx, const struct data_options *options,
                   const struct file_format *format, const struct map *map,
                   frailscan_survival **patients, struct rows *rows, struct failure *failure)
{
    struct reader reader = {.ctx = ctx, .options = options, .rows = rows};
    struct table *table = &reader.table;
    char *expected = expected_names(options, map, "time,event");
    *rows = (struct rows){0};
    bool ok = check_options(options, failure) &&
              table_open(options->path, format, expected, table, failure) &&
              pick_columns(&reader, map, failure) && table_check_missing(table, failure) &&
              table_load(table, failure) && table_drop_gaps(table, rows, failure) &&
              read_outcomes(&reader, format, map, failure) && count_individuals(&reader, failure) &&
              make_patients(&reader, failure);
    free(reader.unit);
    free(reader.time);
    free(reader.event);
    ok = ok && send_covariates(table, &reader.covariates, add_covariate, &reader, failure);
    *patients = reader.patients;
    free(reader.count);
    free(expected);
    covariates_free(&reader.covariates);
    table_free(table);
    return ok;
}

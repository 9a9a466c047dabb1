#include "analysis/drawn.h"

#include <string.h>

#include "intake/ids.h"
#include "text/day.h"
#include "text/words.h"

static const char TABLES[] = "data|life_table|curves";
enum { DATA, LIFE_TABLE, CURVES };

/* These leave it to the caller to check the arena. */

static void add_field(fs_run *run, int table, fs_field field)
{
    fs_field **end = &run->drawn[table].fields;
    while (*end != NULL) {
        end = &(*end)->next;
    }
    *end = FS_COPY(&run->arena, fs_field, 1, &field);
}

static double *add_blank(fs_run *run, int table, const char *name)
{
    double *numbers = FS_NEW(&run->arena, double, run->drawn[table].n_rows);
    add_field(run, table, (fs_field){.name = name, .numbers = numbers});
    return numbers;
}

static void add_numbers(fs_run *run, int table, const char *name, const double *numbers)
{
    if (numbers != NULL) {
        add_field(run, table, (fs_field){.name = name, .numbers = numbers});
    }
}

static void add_wholes(fs_run *run, int table, const char *name, const int32_t *wholes)
{
    double *numbers = wholes != NULL ? add_blank(run, table, name) : NULL;
    for (int32_t row = 0; numbers != NULL && row < run->drawn[table].n_rows; row++) {
        numbers[row] = wholes[row];
    }
}

static void add_units(fs_run *run, int table, int64_t n, const int32_t *units)
{
    run->drawn[table].n_rows = (int32_t)n;
    add_field(run, table,
              (fs_field){.name = "unit",
                         .codes = units,
                         .n_labels = run->ids->exact.count,
                         .labels = run->ids->exact.names});
}

/* The dates of diagnosis become labels, one for each day from the first to the last. */
static void add_days(fs_run *run, int32_t *days)
{
    int32_t n = run->drawn[DATA].n_rows, first = INT32_MAX, last = INT32_MIN;
    for (int32_t row = 0; row < n; row++) {
        first = days[row] < first ? days[row] : first;
        last = days[row] > last ? days[row] : last;
    }
    for (int32_t row = 0; row < n; row++) {
        days[row] -= first;
    }
    int32_t n_labels = n > 0 ? last - first + 1 : 0;
    char **labels = FS_NEW(&run->arena, char *, n_labels);
    for (int32_t i = 0; labels != NULL && i < n_labels; i++) {
        labels[i] = fs_copy_text(&run->arena, fs_day_text(first + i).text);
    }
    add_field(run, DATA,
              (fs_field){.name = "start", .codes = days, .n_labels = n_labels, .labels = labels});
}

static frailscan_status add_lives(fs_run *run)
{
    int32_t n = run->drawn[DATA].n_rows;
    int32_t *days = FS_NEW(&run->arena, int32_t, n), *groups = FS_NEW(&run->arena, int32_t, n);
    double *ages = FS_NEW(&run->arena, double, n);
    FS_CHECK_ARENA(run->ctx, &run->arena);
    for (int32_t i = 0; i < n; i++) {
        FS_TRY(frailscan_survival_life(run->ctx, run->patients, i, &groups[i], &ages[i], &days[i]));
    }
    add_days(run, days);
    add_numbers(run, DATA, "age", ages);
    add_wholes(run, DATA, "region", groups);

    int64_t n_cells = 0;
    const int32_t *group = NULL, *year = NULL, *age = NULL;
    const double *rate = NULL;
    FS_TRY(
        frailscan_design_life_table(run->ctx, run->design, &n_cells, &group, &year, &age, &rate));
    run->drawn[LIFE_TABLE].n_rows = (int32_t)n_cells;
    add_wholes(run, LIFE_TABLE, "region", group);
    add_wholes(run, LIFE_TABLE, "year", year);
    add_wholes(run, LIFE_TABLE, "age", age);
    add_numbers(run, LIFE_TABLE, "rate", rate);
    return FRAILSCAN_OK;
}

static frailscan_status add_patients(fs_run *run)
{
    int64_t n = 0;
    const int32_t *unit = NULL, *event = NULL, *stratum = NULL, *competes = NULL;
    const double *time = NULL, *entry = NULL;
    FS_TRY(frailscan_survival_individuals(run->ctx, run->patients, &n, &unit, &time, &event));
    FS_TRY(frailscan_survival_follow_up(run->ctx, run->patients, &entry, &stratum, &competes));
    add_units(run, DATA, n, unit);
    add_numbers(run, DATA, "time", time);
    double *events = add_blank(run, DATA, "event");
    for (int64_t i = 0; events != NULL && i < n; i++) {
        events[i] = competes != NULL && competes[i] ? 2 : event[i];
    }
    add_numbers(run, DATA, "entry", entry);
    add_wholes(run, DATA, "stratum", stratum);
    return fs_is_set(&run->values, "background") ? add_lives(run) : FRAILSCAN_OK;
}

static frailscan_status add_areas(fs_run *run)
{
    int64_t n = 0;
    const double *outcome = NULL, *population = NULL;
    FS_TRY(frailscan_areal_outcomes(run->ctx, run->areal, &n, &outcome, &population));
    int32_t *units = FS_NEW(&run->arena, int32_t, n);
    add_units(run, DATA, n, units);
    add_numbers(run, DATA, population != NULL ? "cases" : "value", outcome);
    bool has_controls = run->values.traits & FS_OF_BERNOULLI;
    double *others =
        population != NULL ? add_blank(run, DATA, has_controls ? "controls" : "population") : NULL;
    FS_CHECK_ARENA(run->ctx, &run->arena);
    for (int32_t unit = 0; unit < n; unit++) {
        units[unit] = unit;
        if (others != NULL) {
            others[unit] = population[unit] - (has_controls ? outcome[unit] : 0);
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status add_covariates(fs_run *run)
{
    int64_t count = run->patients != NULL ? frailscan_survival_covariate_count(run->patients)
                                          : frailscan_areal_covariate_count(run->areal);
    for (int64_t j = 0; j < count; j++) {
        const char *name = NULL;
        const double *values = NULL;
        FS_TRY(run->patients != NULL
                   ? frailscan_survival_covariate(run->ctx, run->patients, j, &name, &values)
                   : frailscan_areal_covariate(run->ctx, run->areal, j, &name, &values));
        add_numbers(run, DATA, name, values);
    }
    return FRAILSCAN_OK;
}

static frailscan_status add_curves(fs_run *run)
{
    int64_t n = 0;
    const int32_t *unit = NULL;
    const double *time = NULL, *value = NULL;
    FS_TRY(frailscan_design_draw_curves(run->ctx, run->design, fs_count_of(&run->values, "seed"),
                                        (int64_t)fs_count_of(&run->values, "index"), &run->curves));
    FS_TRY(frailscan_curves_points(run->ctx, run->curves, &n, &unit, &time, &value));
    add_units(run, CURVES, n, unit);
    add_numbers(run, CURVES, "time", time);
    add_numbers(run, CURVES, "value", value);
    return FRAILSCAN_OK;
}

frailscan_status fs_tabulate_draw(fs_run *run)
{
    FS_TRY(run->patients != NULL ? add_patients(run) : add_areas(run));
    FS_TRY(add_covariates(run));
    FS_TRY(fs_is_set(&run->values, "fake_cluster") ? add_curves(run) : FRAILSCAN_OK);
    FS_CHECK_ARENA(run->ctx, &run->arena);
    return FRAILSCAN_OK;
}

frailscan_status frailscan_analysis_simulated(frailscan_context *ctx,
                                              const frailscan_analysis *analysis, const char *table,
                                              int64_t index, const char **name, int64_t *n,
                                              const double **numbers, const int32_t **codes,
                                              int64_t *n_labels, const char *const **labels)
{
    FS_ENTER_ANALYSIS(ctx, analysis);
    FS_NEED(ctx, table);
    int place = fs_find_choice(TABLES, table);
    if (place < 0 || index < 0) {
        return FS_BAD_ARGUMENT(ctx, "a simulation has no column %lld of a table \"%s\"",
                               (long long)index, fs_snippet_of(table).text);
    }
    const fs_run *run = analysis->run;
    if (run == NULL || run->values.task != FS_SIMULATE || run->record.size == 0 ||
        run->drawn[DATA].fields == NULL) {
        return FS_BAD_ARGUMENT(ctx, "the last job drew no data set");
    }
    const fs_field *field = run->drawn[place].fields;
    for (; field != NULL && index > 0; index--) {
        field = field->next;
    }
    const fs_field found = field != NULL ? *field : (fs_field){0};
    FS_GIVE(name, found.name);
    FS_GIVE(n, run->drawn[place].n_rows);
    FS_GIVE(numbers, found.numbers);
    FS_GIVE(codes, found.codes);
    FS_GIVE(n_labels, found.n_labels);
    FS_GIVE(labels, (const char *const *)found.labels);
    return FRAILSCAN_OK;
}

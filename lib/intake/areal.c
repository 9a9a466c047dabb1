/* From rows to the map's units, and from those to areal data. */
#include <string.h>

#include "data/areal.h"
#include "intake/calendar.h"
#include "intake/readers.h"
#include "text/number.h"

static bool is_covariate(const fs_output *output)
{
    return strcmp(output->role, "covariates") == 0;
}

/* Fills in each unit's first row. Counts can be added up over several; nothing else can. */
static frailscan_status place_rows(fs_reading *self, int32_t *row_of_unit)
{
    const frailscan_intake *intake = self->intake;
    bool can_add = !self->strict && fs_output_values(intake, "cases") != NULL &&
                   fs_output_values(intake, "covariates") == NULL;
    bool warned = false;
    for (int32_t unit = 0; unit < intake->n_units; unit++) {
        row_of_unit[unit] = -1;
    }
    for (int32_t i = 0; i < intake->n; i++) {
        int32_t *first = &row_of_unit[intake->unit[i]];
        if (*first < 0) {
            *first = intake->row[i];
        } else if (!can_add) {
            return FS_BAD_CELL(self, fs_column_for(self, "unit"), intake->row[i],
                               "is also on `row %d`. Give one row for each unit, or %s", *first,
                               fs_output_values(intake, "cases") != NULL
                                   ? "name what tells the rows apart in `strata` or `date`"
                                   : "their `count` of individuals");
        } else if (!warned) {
            fs_warn(self->ctx,
                    "rows of the same unit are added up, such as `row %d` and `row %d`. If they "
                    "are groups by age or sex, that can give a false cluster: name those columns "
                    "in `strata`",
                    *first, intake->row[i]);
            warned = true;
        }
    }
    return FRAILSCAN_OK;
}

/* A unit with no row has nobody at risk, but nothing can stand in for its value or its size. */
static frailscan_status check_absent_units(fs_reading *self)
{
    int32_t n_absent = 0;
    struct fs_excerpt listed;
    FS_TRY(fs_find_absent_units(self, &n_absent, &listed));
    if (n_absent == 0) {
        return FRAILSCAN_OK;
    }
    bool is_unforeseen = self->strict && self->intake->n_used == self->intake->n_read;
    if (is_unforeseen || fs_output_values(self->intake, "cases") == NULL) {
        return FS_BAD_DATA(self->ctx, -1,
                           "there is no complete row for these units: %s. Every unit needs one: "
                           "add the rows, or take the units off the map",
                           listed.text);
    }
    fs_warn(self->ctx, "there is no complete row for these units, which count as empty: %s",
            listed.text);
    return FRAILSCAN_OK;
}

static frailscan_status add_up(fs_reading *self, const int32_t *row_of_unit, fs_output *output)
{
    frailscan_intake *intake = self->intake;
    double *sums = FS_NEW(&intake->arena, double, intake->n_units);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    for (int32_t i = 0; i < intake->n; i++) {
        sums[intake->unit[i]] += output->values[i];
    }
    /* An empty unit has no weight in the fit. A value from the data keeps the range as it is. */
    for (int32_t unit = 0; is_covariate(output) && unit < intake->n_units; unit++) {
        sums[unit] = row_of_unit[unit] < 0 ? output->values[0] : sums[unit];
    }
    output->values = sums;
    return FRAILSCAN_OK;
}

/* A covariate must be the same on all of a unit's rows, and a unit that has people needs one. */
static frailscan_status take_by_unit(fs_reading *self, const int32_t *first,
                                     const int32_t *row_of_unit, fs_output *output)
{
    frailscan_intake *intake = self->intake;
    double *values = FS_NEW(&intake->arena, double, intake->n_units);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    for (int32_t unit = 0; unit < intake->n_units; unit++) {
        const double *population = intake->areal->population;
        if (row_of_unit[unit] < 0 && population != NULL && population[unit] > 0) {
            return FS_BAD_DATA(self->ctx, -1,
                               "`unit %d` has no row of cases, and so no covariates. Give it a row "
                               "with 0 cases",
                               unit);
        }
        values[unit] = output->values[first[unit]];
    }
    for (int32_t i = 0; i < intake->n; i++) {
        if (output->values[i] != values[intake->unit[i]]) {
            return FS_BAD_DATA(self->ctx, intake->row[i],
                               "`row %d`: %s differs from that of `row %d`, which has the same "
                               "unit. If it tells groups apart, name it in `strata`",
                               intake->row[i], fs_snippet_of(output->name).text,
                               row_of_unit[intake->unit[i]]);
        }
    }
    output->values = values;
    return FRAILSCAN_OK;
}

/* Person-time permits it, but more often the columns are swapped or the population is scaled. */
static void warn_of_excess_cases(fs_reading *self)
{
    const frailscan_intake *intake = self->intake;
    const double *cases = fs_output_values(intake, "cases");
    const double *population = fs_output_values(intake, "population");
    for (int32_t unit = 0; population != NULL && unit < intake->n; unit++) {
        if (cases[unit] > population[unit] && population[unit] > 0) {
            fs_warn(self->ctx,
                    "`row %d`: `unit %d` has more cases (%s) than population (%s). Check both "
                    "columns, unless the population is person-time or expected cases",
                    intake->row[unit], unit, fs_rounded_numeral(cases[unit]).text,
                    fs_rounded_numeral(population[unit]).text);
            return;
        }
    }
}

/* Leaves the units as the elements, with their covariates, once the rows have been tabulated. */
static frailscan_status keep_covariates(fs_reading *self)
{
    frailscan_intake *intake = self->intake;
    int32_t *first = FS_NEW(self->scratch, int32_t, intake->n_units);
    int32_t *row_of_unit = FS_NEW(&intake->arena, int32_t, intake->n_units);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    memset(row_of_unit, -1, (size_t)intake->n_units * sizeof *row_of_unit);
    for (int32_t i = intake->n - 1; i >= 0; i--) {
        first[intake->unit[i]] = i;
        row_of_unit[intake->unit[i]] = intake->row[i];
    }
    int32_t n_kept = 0;
    for (int32_t j = 0; j < intake->n_outputs; j++) {
        if (is_covariate(&intake->outputs[j])) {
            FS_TRY(take_by_unit(self, first, row_of_unit, &intake->outputs[j]));
            intake->outputs[n_kept++] = intake->outputs[j];
        }
    }
    intake->n_outputs = n_kept;
    intake->n = intake->n_units;
    intake->row = row_of_unit;
    intake->unit = NULL;
    return FRAILSCAN_OK;
}

static frailscan_status arrange_values(fs_reading *self)
{
    frailscan_intake *intake = self->intake;
    FS_TRY(fs_repeat_rows(self));
    FS_TRY(fs_areal_of_values(self->ctx, intake->n_units, intake->n, intake->unit,
                              fs_output_values(intake, "value"), &intake->areal));
    return keep_covariates(self);
}

static frailscan_status choose_calendar(fs_reading *self)
{
    const frailscan_intake *at_risk = self->at_risk;
    if (fs_column_for(self, "date") &&
        (fs_column_for(self, "value") || fs_column_for(self, "size"))) {
        return FS_BAD_ARGUMENT(self->ctx,
                               "the Gaussian and SAR scans take no `date`: they have one value for "
                               "each unit, and no model of how it moves from one time to the next. "
                               "Scan each period apart");
    }
    bool has_controls = at_risk != NULL && fs_output_values(at_risk, "controls") != NULL;
    return fs_choose_calendar(self, has_controls ? at_risk : NULL);
}

static frailscan_status count_listed_cases(fs_reading *self)
{
    if (fs_column_for(self, "date") == NULL || fs_column_for(self, "cases") != NULL) {
        return FRAILSCAN_OK;
    }
    double *cases = NULL;
    FS_TRY(fs_add_output(self, "cases", "cases", &cases));
    for (int32_t i = 0; i < self->intake->n; i++) {
        cases[i] = 1;
    }
    fs_warn(self->ctx,
            "each row is taken for one case. If a column counts them, name it in `cases`");
    return FRAILSCAN_OK;
}

frailscan_status fs_arrange_units(fs_reading *self)
{
    frailscan_intake *intake = self->intake;
    FS_TRY(choose_calendar(self));
    FS_TRY(count_listed_cases(self));
    if (self->ids == NULL) {
        return FRAILSCAN_OK;
    }
    if (fs_column_for(self, "count") != NULL) {
        return arrange_values(self);
    }
    if (self->at_risk != NULL || fs_column_for(self, "date") || fs_column_for(self, "strata")) {
        FS_TRY(fs_tabulate_rows(self));
        return keep_covariates(self);
    }
    int32_t *row_of_unit = FS_NEW(&intake->arena, int32_t, intake->n_units);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    FS_TRY(place_rows(self, row_of_unit));
    FS_TRY(check_absent_units(self));
    for (int32_t j = 0; j < intake->n_outputs; j++) {
        FS_TRY(add_up(self, row_of_unit, &intake->outputs[j]));
    }
    intake->n = intake->n_units;
    intake->row = row_of_unit;
    intake->unit = NULL;
    warn_of_excess_cases(self);
    return FRAILSCAN_OK;
}

static frailscan_status make_outcomes(frailscan_context *ctx, fs_arena *scratch,
                                      const frailscan_intake *intake, frailscan_areal **areal)
{
    if (intake->areal != NULL) {
        frailscan_areal tabulated = *intake->areal;
        tabulated.rows = intake->left_out;
        return fs_areal_clone(ctx, &tabulated, areal);
    }
    const double *outcome = intake->outputs[0].values; /* the value, the cases or the size */
    const double *controls = fs_output_values(intake, "controls");
    double *population = fs_output_values(intake, "population");
    if (controls != NULL) {
        population = FS_NEW(scratch, double, intake->n);
        FS_CHECK_ARENA(ctx, scratch);
        for (int32_t unit = 0; unit < intake->n; unit++) {
            population[unit] = controls[unit] + outcome[unit];
        }
    }
    return frailscan_areal_new(ctx, intake->n, outcome, population, areal);
}

static frailscan_status make_areal(frailscan_context *ctx, fs_arena *scratch,
                                   const frailscan_intake *intake, frailscan_areal **areal)
{
    FS_TRY(make_outcomes(ctx, scratch, intake, areal));
    for (const fs_output *at = intake->outputs; at < intake->outputs + intake->n_outputs; at++) {
        if (is_covariate(at)) {
            FS_TRY(frailscan_areal_add_covariate(ctx, *areal, at->name, intake->n, at->values));
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status frailscan_intake_areal(frailscan_context *ctx, const frailscan_intake *intake,
                                        frailscan_areal **areal)
{
    FS_ENTER_NEW(ctx, areal);
    FS_NEED(ctx, intake);
    if (intake->kind != FRAILSCAN_TABLE_AREAL) {
        return FS_BAD_ARGUMENT(ctx, "the table was not one of areal data");
    }
    fs_arena scratch = {0};
    frailscan_status status = make_areal(ctx, &scratch, intake, areal);
    fs_arena_free(&scratch);
    if (status != FRAILSCAN_OK) {
        frailscan_areal_free(*areal);
        *areal = NULL;
    }
    return status;
}

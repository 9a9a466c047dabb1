/* From rows of counts, by stratum or by date and perhaps in two tables, to areal data. */
#include <string.h>

#include "frailscan/counts.h"
#include "intake/calendar.h"
#include "intake/readers.h"
#include "space/sites.h"

/* As frailscan_counts_set_rows takes them. */
typedef struct {
    frailscan_count_kind kind;
    int32_t n;
    int32_t *unit, *stratum, *day;
    double *count;
} rows;

static rows rows_of(fs_arena *scratch, const frailscan_intake *intake, const char *role,
                    frailscan_count_kind kind)
{
    const double *count = fs_output_values(intake, role);
    return (rows){kind,
                  count != NULL ? intake->n : 0,
                  intake->unit,
                  fs_whole_output(scratch, intake, "strata"),
                  fs_whole_output(scratch, intake, "date"),
                  count != NULL ? FS_COPY(scratch, double, intake->n, count) : NULL};
}

static rows base_rows(fs_arena *scratch, const frailscan_intake *intake)
{
    return fs_output_values(intake, "controls") != NULL
               ? rows_of(scratch, intake, "controls", FRAILSCAN_COUNT_CONTROLS)
               : rows_of(scratch, intake, "population", FRAILSCAN_COUNT_POPULATION);
}

/* ---- Warnings ---- */

enum { BY_DATE = 1, BY_UNIT = 2, BY_STRATUM = 4 };

static frailscan_status count_distinct(fs_reading *self, const rows *of, int by, int32_t *count)
{
    fs_arena arena = {0};
    fs_place *places = FS_NEW(&arena, fs_place, of->n);
    int32_t *site = FS_NEW(&arena, int32_t, of->n);
    for (int32_t i = 0; i < of->n && !arena.failed; i++) {
        places[i] = (fs_place){(by & BY_DATE) && of->day != NULL ? of->day[i] : 0,
                               (by & BY_UNIT) ? of->unit[i] : 0,
                               (by & BY_STRATUM) && of->stratum != NULL ? of->stratum[i] : 0, i};
    }
    if (!arena.failed) {
        *count = fs_sites_of_places(&arena, fs_calendar_timeless(), of->n, places, site).count;
    }
    bool failed = arena.failed;
    fs_arena_free(&arena);
    return failed ? FS_NO_MEMORY(self->ctx) : FRAILSCAN_OK;
}

/* A list of cases that repeats each one's population, or has no row where there was no case, gives
 * an exposure that follows the cases. */
frailscan_status fs_check_populations(fs_reading *self)
{
    rows people = rows_of(self->scratch, self->intake, "population", FRAILSCAN_COUNT_POPULATION);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    if (people.n == 0 || self->ids == NULL) {
        return FRAILSCAN_OK;
    }
    int32_t n_distinct = 0, n_cells = 0, n_groups = 0, n_dates = 0, n_absent = 0;
    struct fs_excerpt absent;
    FS_TRY(count_distinct(self, &people, BY_DATE | BY_UNIT | BY_STRATUM, &n_distinct));
    FS_TRY(count_distinct(self, &people, BY_DATE | BY_UNIT, &n_cells));
    FS_TRY(count_distinct(self, &people, BY_UNIT | BY_STRATUM, &n_groups));
    FS_TRY(count_distinct(self, &people, BY_DATE, &n_dates));
    FS_TRY(fs_find_absent_units(self, &n_absent, &absent));
    if (n_distinct < people.n) {
        fs_warn(self->ctx,
                "the populations of rows that are alike in unit, date and stratum are added up. If "
                "the rows are groups by age or sex, name those columns in `strata`");
    }
    if (n_absent > 0) {
        fs_warn(self->ctx, "there is no population for these units, which count as empty: %s",
                absent.text);
    }
    double n_lacking = (double)n_dates * (self->intake->n_units - n_absent) - n_cells;
    if (n_lacking > 0) {
        fs_warn(self->ctx,
                "a unit that has no row at one of the %d dates counts as empty then, which happens "
                "%.0f times. Give its population at every date, even where it had no case",
                n_dates, n_lacking);
    }
    double n_groups_lacking = (double)n_dates * n_groups - n_distinct;
    if (n_lacking == 0 && n_groups_lacking > 0) {
        fs_warn(self->ctx,
                "a unit's stratum that has no row at one of the %d dates counts as empty then, "
                "which happens %.0f times and can make a false cluster. Give its population at "
                "every date, even where it is 0",
                n_dates, n_groups_lacking);
    }
    return FRAILSCAN_OK;
}

/* Its cases would count against the unit's other strata alone. */
static frailscan_status warn_of_cases_alone(fs_reading *self, const rows *cases, const rows *base)
{
    int64_t most = (int64_t)base->n + cases->n;
    rows both = {.unit = FS_NEW(self->scratch, int32_t, most),
                 .stratum = FS_NEW(self->scratch, int32_t, most)};
    FS_CHECK_ARENA(self->ctx, self->scratch);
    rows people = both;
    for (int64_t i = 0; i < most && both.n < INT32_MAX; i++) {
        const rows *from = i < base->n ? base : cases;
        int64_t row = i < base->n ? i : i - base->n;
        both.unit[both.n] = from->unit[row];
        both.stratum[both.n] = from->stratum[row];
        both.n += from->count[row] > 0;
        people.n = from == base ? both.n : people.n;
    }
    int32_t n_at_risk = 0, n_all = 0;
    FS_TRY(count_distinct(self, &people, BY_UNIT | BY_STRATUM, &n_at_risk));
    FS_TRY(count_distinct(self, &both, BY_UNIT | BY_STRATUM, &n_all));
    if (n_all > n_at_risk) {
        fs_warn(self->ctx,
                "%d of the units' strata have cases and no population, which "
                "can make a false cluster. Give their populations",
                n_all - n_at_risk);
    }
    return FRAILSCAN_OK;
}

/* ---- Those at risk ---- */

static bool wants_controls(const fs_reading *self)
{
    const char *model = fs_setting_value(self->table, NULL, "model");
    return model != NULL && strncmp(model, "bernoulli", strlen("bernoulli")) == 0;
}

static frailscan_status take_out_cases(fs_reading *self, const rows *cases, rows *base)
{
    if (self->at_risk != NULL) {
        return FS_BAD_ARGUMENT(self->ctx, "a second table must hold the `controls` for this model, "
                                          "and not a `population`");
    }
    base->kind = FRAILSCAN_COUNT_CONTROLS;
    for (int32_t i = 0; i < base->n && i < cases->n; i++) {
        base->count[i] -= cases->count[i];
        if (base->count[i] < 0) {
            return FS_BAD_CELL(self, fs_column_for(self, "population"), self->intake->row[i],
                               "is less than the row's cases, but must be its cases plus its "
                               "controls");
        }
    }
    return FRAILSCAN_OK;
}

/* Strata that have no case are numbered after those that have. */
static frailscan_status match_strata(fs_reading *self, const rows *cases, rows *base)
{
    const fs_names *ours = &self->intake->strata;
    const fs_names *theirs = &self->at_risk->strata;
    if ((cases->stratum == NULL) != (base->stratum == NULL)) {
        return FS_BAD_ARGUMENT(self->ctx, "both tables must have the `strata`, or neither");
    }
    for (int32_t i = 0; base->stratum != NULL && i < base->n; i++) {
        int32_t known = fs_names_find(ours, theirs->names[base->stratum[i]]);
        base->stratum[i] = known >= 0 ? known : ours->count + base->stratum[i];
    }
    return FRAILSCAN_OK;
}

/* A census that is dated by its year or another period is taken for the middle of it. */
static frailscan_status date_censuses(fs_reading *self, rows *base)
{
    bool differ = false;
    for (int32_t i = 0; i < base->n; i++) {
        int32_t first = base->day[i];
        base->day[i] = fs_middle_of(fs_period_of(self->at_risk->date_kind, first, first));
        differ |= base->day[i] != base->day[0];
    }
    if (differ && self->intake->calendar == NULL) {
        return FS_BAD_ARGUMENT(self->ctx, "the population is given at several dates, but the cases "
                                          "have none; give their `date`, or the `study_period`");
    }
    base->kind = differ ? FRAILSCAN_COUNT_CENSUS : FRAILSCAN_COUNT_POPULATION;
    base->day = differ ? base->day : NULL;
    return FRAILSCAN_OK;
}

/* ---- The table ---- */

static frailscan_status tabulate(fs_reading *self, frailscan_counts *counts, const rows both[2])
{
    frailscan_context *ctx = self->ctx;
    for (const rows *at = both; at < both + 2 && at->n > 0; at++) {
        FS_TRY(frailscan_counts_set_rows(ctx, counts, at->kind, at->n, at->unit, at->stratum,
                                         at->day, at->count));
    }
    const char *trend = fs_setting_value(self->table, NULL, "trend");
    FS_TRY(frailscan_counts_set_trend(ctx, counts, trend ? fs_find_choice(FS_TRENDS, trend) : 0));
    frailscan_status status =
        frailscan_counts_to_areal(ctx, counts, self->intake->calendar, &self->intake->areal);
    if (status == FRAILSCAN_BAD_DATA && ctx->index >= 0 && ctx->index < self->intake->n) {
        char message[FS_MESSAGE_SIZE];
        memcpy(message, ctx->message, sizeof message);
        int32_t row = self->intake->row[ctx->index];
        fs_set_error(ctx, row, "`row %d`: %s", row, message);
    }
    return status;
}

frailscan_status fs_tabulate_rows(fs_reading *self)
{
    const frailscan_intake *at_risk = self->at_risk;
    rows both[] = {rows_of(self->scratch, self->intake, "cases", FRAILSCAN_COUNT_CASES),
                   base_rows(self->scratch, at_risk != NULL ? at_risk : self->intake)};
    FS_CHECK_ARENA(self->ctx, self->scratch);
    rows *base = &both[1];
    if (base->n > 0 && base->kind == FRAILSCAN_COUNT_POPULATION && wants_controls(self)) {
        FS_TRY(take_out_cases(self, &both[0], base));
    }
    if (base->kind == FRAILSCAN_COUNT_POPULATION) {
        FS_TRY(at_risk != NULL && base->day != NULL ? date_censuses(self, base)
                                                    : fs_check_populations(self));
    }
    FS_TRY(at_risk != NULL ? match_strata(self, &both[0], base) : FRAILSCAN_OK);
    if (at_risk != NULL && base->stratum != NULL && base->kind != FRAILSCAN_COUNT_CONTROLS) {
        FS_TRY(warn_of_cases_alone(self, &both[0], base));
    }
    frailscan_counts *counts = NULL;
    FS_TRY(frailscan_counts_new(self->ctx, self->intake->n_units, &counts));
    frailscan_status status = tabulate(self, counts, both);
    frailscan_counts_free(counts);
    return status;
}

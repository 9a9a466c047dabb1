#include "models/frailty/calibrated/draw/patients.h"

#include <math.h>

#include "base/sort.h"
#include "fit/frailty/follow_up.h"
#include "numeric/search.h"

static const double LARGEST_RATIO = 1e12;

static void order_by_unit(const fs_cohort *cohort, fs_fitted_patients *self)
{
    int64_t *next = self->unit_start + 1;
    for (int32_t k = 1; k < cohort->n_units; k++) {
        next[k] = next[k - 1] + (int64_t)cohort->unit_sizes[k - 1];
    }
    for (int32_t i = 0; i < cohort->n; i++) {
        self->by_unit[next[cohort->unit[i]]++] = i;
    }
}

frailscan_status fs_patients_fit(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                 const fs_intervals *intervals, const fs_lattice *published,
                                 fs_fitted_patients *self, fs_outcome *outcome)
{
    self->intervals = intervals;
    FS_TRY(fs_follow_up(ctx, arena, cohort, intervals, &self->records));
    self->cumulative = fs_cumulative_new(arena, &self->records);
    self->by_unit = FS_NEW(arena, int32_t, cohort->n);
    self->unit_start = FS_NEW(arena, int64_t, cohort->n_units + 1);
    FS_CHECK_ARENA(ctx, arena);
    FS_TRY(fs_outcome_fit(ctx, arena, &self->records, published, outcome));
    self->fitter = &outcome->fitter;
    outcome->data = self;
    fs_cumulative_fill(self->cumulative, &self->records, self->fitter->solvers->hazard);
    order_by_unit(cohort, self);
    return FRAILSCAN_OK;
}

double fs_patients_baseline(const fs_fitted_patients *self, int32_t stratum, double time)
{
    return fs_cumulative_at(self->cumulative, fs_intervals_locate(self->intervals, stratum, time)) -
           self->cumulative.before[(int64_t)stratum * self->intervals->count];
}

static float bounded(double ratio)
{
    return (float)fmax(1 / LARGEST_RATIO, fmin(ratio, LARGEST_RATIO));
}

float fs_patients_risk(const fs_fitted_patients *self, int64_t i)
{
    return bounded(self->fitter->problem.table.risk[i]);
}

static void add_drawn(const fs_times_draw *some, fs_totals *totals)
{
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        totals[lane].events += some->events[lane];
        totals[lane].exposure += some->exposure[lane];
        totals[lane].shares += some->shares[lane];
        totals[lane].squares += some->squares[lane];
    }
}

void fs_patients_draw(const fs_fitted_patients *self, fs_draw_times_fn *kernel,
                      const fs_outcome_draw *into)
{
    fs_times_draw some = {0};
    for (int64_t k = 0; k < self->records.n_units; k++) {
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            some.frailty[lane] = bounded(exp(into->frailties[k].lane[lane]));
        }
        for (; some.end < self->unit_start[k + 1]; some.first = some.end) {
            int64_t used = some.first % FS_STREAM_WORDS;
            if (used == 0) {
                fs_stream_rows_refill(into->rows);
            }
            int64_t last_word = some.first - used + FS_STREAM_WORDS;
            some.end = last_word < self->unit_start[k + 1] ? last_word : self->unit_start[k + 1];
            some.words = into->rows->words + used * FS_LANES;
            kernel(&self->subjects, &some);
            add_drawn(&some, into->totals + k * FS_LANES);
        }
    }
}

static bool is_censored(const fs_cohort *cohort, int32_t i)
{
    return !cohort->event[i] && !fs_competes(cohort, i);
}

static double duration(const fs_cohort *cohort, int32_t i)
{
    return cohort->time[i] - fs_entry_of(cohort, i);
}

/* Among equals, the censored come last. */
static int by_duration(const void *first, const void *second, const void *data)
{
    int32_t a = *(const int32_t *)first;
    int32_t b = *(const int32_t *)second;
    double gap = duration(data, a) - duration(data, b);
    return gap != 0 ? (gap > 0) - (gap < 0) : is_censored(data, a) - is_censored(data, b);
}

frailscan_status fs_impute_censoring(frailscan_context *ctx, fs_arena *arena,
                                     const fs_cohort *cohort, const double **ends)
{
    int64_t n = cohort->n;
    int32_t *order = FS_NEW(arena, int32_t, n + n / 2 + 1);
    double *hazard = FS_NEW(arena, double, n); /* minus the log of the curve, in that order */
    double *drawn = FS_COPY(arena, double, n, cohort->time);
    FS_CHECK_ARENA(ctx, arena);
    for (int32_t i = 0; i < n; i++) {
        order[i] = i;
    }
    if (cohort->entry != NULL || cohort->competes != NULL) {
        fs_sort(order, order + n, n, sizeof *order, by_duration, cohort);
    }
    double sum = 0;
    for (int64_t rank = 0; rank < n; rank++) {
        sum -= is_censored(cohort, order[rank]) ? log1p(-1 / (double)(n - rank)) : 0;
        hazard[rank] = sum;
    }
    fs_stream stream;
    fs_stream_start(&stream, ctx, 0, FS_STREAM_IMPUTATION, 0, 0);
    for (int64_t rank = 0; rank < n; rank++) {
        int32_t i = order[rank];
        if (!is_censored(cohort, i)) {
            int64_t like = fs_count_below(hazard, n, hazard[rank] + fs_random_exponential(&stream));
            drawn[i] = like < n
                           ? fmax(drawn[i], fs_entry_of(cohort, i) + duration(cohort, order[like]))
                           : INFINITY;
        }
    }
    *ends = drawn;
    return FRAILSCAN_OK;
}

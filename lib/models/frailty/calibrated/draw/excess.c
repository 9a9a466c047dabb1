/* Survival times with an excess hazard, as an outcome of the calibrated test. */
#include <math.h>

#include "models/frailty/calibrated/draw/outcomes.h"
#include "models/frailty/calibrated/draw/patients.h"

enum { DEATHS_FOR_EACH_INTERVAL = 20 };

/* The likelihood is not concave, so a unit's curvature is kept above this share of what is
 * expected. */
static const double LEAST_CURVATURE = 0.25;

typedef struct {
    const fs_cohort *cohort;
    fs_intervals intervals;
    fs_fitted_patients fit;
} excess_times;

/* A unit's deaths count as a number of them that all have one share, with the same sum of shares
 * and of squares. That keeps the likelihood's slope and curvature at eta = 0. */
static fs_expansion_at expand(fs_totals totals, double eta)
{
    double ratio = exp(eta);
    double mean = totals.exposure * ratio;
    if (!(totals.squares > 0)) {
        return (fs_expansion_at){-mean, mean, mean};
    }
    double at_zero = fmin(totals.squares / totals.shares, 1);
    double share = at_zero * ratio / (1 - at_zero + at_zero * ratio);
    double events = totals.shares / at_zero * share;
    double lost = fmin(events * (1 - share), mean * (1 - LEAST_CURVATURE * share));
    return (fs_expansion_at){events - mean, mean - lost, mean - lost * (1 - 2 * share)};
}

static void draw(const fs_outcome *outcome, const fs_outcome_draw *into)
{
    fs_patients_draw(outcome->data, FS_PICK_KERNEL(into->ctx, fs_draw_excess_times), into);
}

/* Cuts individual i's follow-up up to `end` at the intervals' ends, and returns the number of
 * stretches. With no room for them, it only counts. */
static int32_t cut_stretches(const excess_times *self, int32_t i, double end, fs_stretch *stretches)
{
    const fs_cohort *cohort = self->cohort;
    const fs_intervals *intervals = &self->intervals;
    const double *hazard =
        self->fit.fitter->solvers->hazard + (int64_t)fs_stratum_of(cohort, i) * intervals->count;
    double scale = fs_patients_risk(&self->fit, i) / fs_intervals_end(intervals);
    double from = fs_entry_of(cohort, i);
    int32_t count = 0;
    for (int32_t j = 0; j < intervals->count && from < end; j++) {
        double to = fmin(end, intervals->ends[j]);
        if (to > from && stretches != NULL) {
            stretches[count] =
                (fs_stretch){(float)fmax(scale * hazard[j] * (to - from), 1e-20),
                             (float)fs_population_integral(cohort->population, i, from, to)};
        }
        count += to > from;
        from = fmax(from, to);
    }
    return count;
}

/* The expected sum of the squares of a death's share. */
static double typical_weight(const fs_stretch *stretch, const fs_stretch *end)
{
    double alive = 1;
    double weight = 0;
    for (; stretch < end; stretch++) {
        double total = stretch->excess + stretch->background;
        double dying = -alive * expm1(-total);
        weight += dying * (stretch->excess / total) * (stretch->excess / total);
        alive -= dying;
    }
    return weight;
}

static frailscan_status list_stretches(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                       excess_times *self, double *typical_weights)
{
    const fs_cohort *cohort = self->cohort;
    const int32_t *by_unit = self->fit.by_unit;
    const double *ends = NULL;
    FS_TRY(fs_impute_censoring(ctx, scratch, cohort, &ends));
    int64_t *first = FS_NEW(arena, int64_t, cohort->n + 1);
    FS_CHECK_ARENA(ctx, arena);
    for (int64_t place = 0; place < cohort->n; place++) {
        first[place + 1] =
            first[place] + cut_stretches(self, by_unit[place], ends[by_unit[place]], NULL);
    }
    fs_stretch *stretches = FS_NEW(arena, fs_stretch, first[cohort->n]);
    FS_CHECK_ARENA(ctx, arena);
    for (int64_t place = 0; place < cohort->n; place++) {
        int32_t i = by_unit[place];
        FS_TRY(place % 4096 == 0 ? fs_poll(ctx) : FRAILSCAN_OK);
        cut_stretches(self, i, ends[i], stretches + first[place]);
        typical_weights[cohort->unit[i]] +=
            typical_weight(stretches + first[place], stretches + first[place + 1]);
    }
    self->fit.subjects = (fs_subjects){.first_stretch = first, .stretches = stretches};
    return FRAILSCAN_OK;
}

frailscan_status fs_excess_outcome(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                   const fs_lattice *published, fs_outcome *outcome)
{
    excess_times *self = FS_NEW(arena, excess_times, 1);
    FS_CHECK_ARENA(ctx, arena);
    self->cohort = cohort;
    int64_t wanted = 1 + cohort->n_events / DEATHS_FOR_EACH_INTERVAL / cohort->n_strata;
    FS_TRY(fs_intervals_cut(ctx, arena, cohort,
                            wanted < FS_EXCESS_INTERVALS ? (int32_t)wanted : FS_EXCESS_INTERVALS,
                            FRAILSCAN_SPACING_QUANTILES, &self->intervals));
    FS_TRY(fs_patients_fit(ctx, arena, cohort, &self->intervals, published, &self->fit, outcome));
    outcome->expand = expand;
    outcome->draw = draw;
    fs_arena scratch = {0};
    frailscan_status status = list_stretches(ctx, arena, &scratch, self, outcome->typical_weights);
    fs_arena_free(&scratch);
    return status;
}

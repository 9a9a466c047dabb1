#include "models/frailty/resampler.h"

#include <math.h>
#include <string.h>

static const double INTRINSIC_RHO = 0.99;

/* The hazard that leaves 1 - `ended` / `at_risk` alive. */
static double discrete_hazard(double ended, double at_risk)
{
    return ended > 0 ? -log1p(-ended / at_risk) : 0;
}

static void index_times(fs_resampler *self, const fs_exit *exits)
{
    const fs_cohort *cohort = self->cohort;
    for (int64_t i = 0; i < cohort->n; i++) {
        self->n_times += i == 0 || cohort->time[i] != cohort->time[i - 1];
        self->time_index[i] = self->n_times - 1;
        self->exits[self->n_times - 1] = exits[i];
    }
}

/* Breslow's estimate given the fitted frailties, with the jumps that tied times need. It follows
 * the data more closely than the intervals do, which may be few. */
static void estimate_hazards(fs_resampler *self, const double *frailty)
{
    const fs_cohort *cohort = self->cohort;
    double risk_set = 0;
    int64_t i = cohort->n - 1;
    for (int32_t t = self->n_times - 1; t >= 0; t--) {
        double ended[2] = {0}; /* by censoring, and by the event */
        for (; i >= 0 && self->time_index[i] == t; i--) {
            risk_set += self->risk[i] * exp(frailty[cohort->unit[i]]);
            ended[cohort->event[i]]++;
        }
        double at_risk = (double)(cohort->n - 1 - i);
        self->hazard[t] = discrete_hazard(ended[1], at_risk) * at_risk / risk_set;
        self->censoring_hazard[t] = discrete_hazard(ended[0], at_risk - ended[1]);
    }
    for (int32_t t = 1; t < self->n_times; t++) {
        self->hazard[t] += self->hazard[t - 1];
        self->censoring_hazard[t] += self->censoring_hazard[t - 1];
    }
}

frailscan_status fs_resampler_init(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                   const fs_lattice *null, const fs_exit *exits, fs_resampler *self)
{
    *self = (fs_resampler){.cohort = cohort,
                           .null = null,
                           .risk = null->fitter->problem.table.risk,
                           .time_index = FS_NEW(arena, int32_t, cohort->n),
                           .exits = FS_NEW(arena, fs_exit, cohort->n),
                           .hazard = FS_NEW(arena, double, cohort->n),
                           .censoring_hazard = FS_NEW(arena, double, cohort->n)};
    FS_CHECK_ARENA(ctx, arena);
    index_times(self, exits);
    estimate_hazards(self, null->nodes[null->best].mode);
    return FRAILSCAN_OK;
}

static fs_hyper draw_hyper(const fs_lattice *null, fs_stream *stream)
{
    double left = fs_random_uniform(stream);
    for (int32_t i = 0; i < null->count; i++) {
        left -= fs_lattice_weight(null, i);
        if (left < 0) {
            return null->nodes[i].hyper;
        }
    }
    return null->nodes[null->best].hyper;
}

/* The CAR's level can be wild, and belongs to the baseline, so the draw is moved to the fitted
 * level. With rho fixed near 1 each component's level is as free, and is kept too. */
static void keep_levels(const fs_resampler *self, const frailscan_graph *graph, double *sums,
                        double *sizes, double *frailty)
{
    const double *fitted = self->null->nodes[self->null->best].mode;
    bool by_component = self->null->fitter->problem.priors->fixed_rho >= INTRINSIC_RHO;
    memset(sums, 0, (size_t)graph->n_components * sizeof *sums);
    memset(sizes, 0, (size_t)graph->n_components * sizeof *sizes);
    for (int32_t k = 0; k < graph->n_units; k++) {
        int32_t part = by_component ? graph->component[k] : 0;
        sums[part] += self->cohort->unit_sizes[k] * (fitted[k] - frailty[k]);
        sizes[part] += self->cohort->unit_sizes[k];
    }
    for (int32_t k = 0; k < graph->n_units; k++) {
        int32_t part = by_component ? graph->component[k] : 0;
        frailty[k] += sizes[part] > 0 ? sums[part] / sizes[part] : 0;
    }
}

static frailscan_status draw_frailties(frailscan_context *ctx, const fs_resampler *self,
                                       fs_stream *stream, fs_bordered *room, double *frailty)
{
    const fs_cohort *cohort = self->cohort;
    fs_hyper hyper = draw_hyper(self->null, stream);
    FS_TRY(fs_leroux_factorize(ctx, room->graph, hyper.rho, hyper.precision, NULL, frailty,
                               room->sparse));
    for (int32_t k = 0; k < cohort->n_units; k++) {
        frailty[k] = fs_random_normal(stream);
    }
    fs_sparse_backward(room->sparse, 1, frailty);
    keep_levels(self, room->graph, room->gradient, room->trial, frailty);
    for (int32_t k = 0; k < cohort->n_units; k++) {
        frailty[k] = exp(frailty[k]);
    }
    return FRAILSCAN_OK;
}

/* The first of `n` rising values that is above `target`, or `n`. It has no branch to mispredict. */
static int32_t first_above(const double *values, int32_t n, double target)
{
    const double *base = values;
    for (; n > 1; n -= n / 2) {
        base += base[n / 2 - 1] <= target ? n / 2 : 0;
    }
    return (int32_t)(base - values) + (*base <= target);
}

/* The last time at which individual `i` is followed, or any from `needed` on if it gets that far.
 */
static int32_t draw_end(const fs_resampler *self, int64_t i, int32_t needed, fs_stream *stream)
{
    int32_t own = self->time_index[i];
    if (!self->cohort->event[i] || needed <= own) {
        return own;
    }
    double target = (own > 0 ? self->censoring_hazard[own - 1] : 0) + fs_random_exponential(stream);
    if (self->censoring_hazard[needed - 1] <= target) {
        return needed < self->n_times ? needed : needed - 1;
    }
    return own + first_above(self->censoring_hazard + own, needed - own, target);
}

frailscan_status fs_resampler_draw(frailscan_context *ctx, const fs_resampler *self,
                                   fs_stream *stream, fs_bordered *room, uint8_t *event,
                                   fs_exit *exits, int64_t *n_events)
{
    const fs_cohort *cohort = self->cohort;
    double *frailty = room->step;
    FS_TRY(draw_frailties(ctx, self, stream, room, frailty));
    *n_events = 0;
    for (int64_t i = 0; i < cohort->n; i++) {
        double target = fs_random_exponential(stream) / (self->risk[i] * frailty[cohort->unit[i]]);
        int32_t death = first_above(self->hazard, self->n_times, target);
        int32_t end = draw_end(self, i, death, stream);
        event[i] = death <= end;
        exits[i] = self->exits[event[i] ? death : end];
        *n_events += event[i];
    }
    return FRAILSCAN_OK;
}

#include "scan/screen.h"

#include <float.h>
#include <math.h>

#include "scan/screen_kernel.h"

static const double QUANTA = 0x1p30;

/* Far more than the few roundings of single precision in a kernel can lose. */
static const double SAFETY = 1 - 1e-5;

/* The most quanta that converting one sum to single precision, and two operations, can lose. */
static const float CONVERSION_ERROR = 256;

fs_terms fs_terms_new(fs_arena *arena, int32_t n_units)
{
    return (fs_terms){.n_units = n_units,
                      .values = FS_NEW(arena, int32_t, (int64_t)n_units * FS_LANES)};
}

double fs_terms_bound(int32_t n_units, const double *values)
{
    double sum = 0;
    for (int32_t k = 0; k < n_units; k++) {
        sum += fabs(values[k]);
    }
    return sum;
}

void fs_terms_set(fs_terms *self, int32_t lane, const double *values, double bound)
{
    bool is_usable = bound > 1e-290 && bound <= DBL_MAX;
    double scale = is_usable ? QUANTA / bound : 0;
    int64_t total = 0;
    for (int64_t k = 0; k < self->n_units; k++) {
        int32_t term = is_usable ? (int32_t)(values[k] * scale) : 0;
        self->values[k * FS_LANES + lane] = term;
        total += term;
    }
    /* An infinite quantum makes every floor 0, so that all windows go on to be confirmed. */
    self->quantum[lane] = is_usable ? 1 / scale : INFINITY;
    self->total[lane] = (float)total - CONVERSION_ERROR;
}

static fs_screen_pass pass_along(const fs_job *job, const fs_chain *chain)
{
    frailscan_direction wanted = job->options->direction;
    return (fs_screen_pass){.units = chain->units,
                            .length = chain->length,
                            .high = wanted != FRAILSCAN_LOW,
                            .low = wanted != FRAILSCAN_HIGH,
                            .slack = (float)chain->length + 1};
}

void fs_screen_scores(const fs_job *job, const fs_terms *scores, const fs_chain *chain,
                      const float *inverse_sd, const double floor[FS_LANES],
                      int32_t reach[FS_LANES])
{
    fs_screen_pass pass = pass_along(job, chain);
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        pass.floor[lane] = (float)(SAFETY * floor[lane] / scores->quantum[lane]);
    }
    FS_PICK_KERNEL(job->ctx, fs_pass_scores)(&pass, scores->values, inverse_sd, reach);
}

fs_counts fs_counts_new(fs_arena *arena, int32_t n_units)
{
    return (fs_counts){fs_terms_new(arena, n_units), fs_terms_new(arena, n_units)};
}

void fs_counts_set(fs_counts *self, int32_t lane, const double *excess, const double *expected)
{
    int32_t n_units = self->excess.n_units;
    double bound = fmax(fs_terms_bound(n_units, excess), fs_terms_bound(n_units, expected));
    fs_terms_set(&self->excess, lane, excess, bound);
    fs_terms_set(&self->expected, lane, expected, bound);
}

void fs_screen_counts(const fs_job *job, const fs_counts *counts, const fs_chain *chain,
                      const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    const fs_terms *expected = &counts->expected;
    fs_screen_pass pass = pass_along(job, chain);
    for (int32_t lane = 0; lane < FS_LANES; lane++) {
        double most_quanta =
            (double)expected->total[lane] + 2 * CONVERSION_ERROR + expected->n_units;
        pass.floor[lane] =
            (float)(2 * SAFETY * floor[lane] / (expected->quantum[lane] * most_quanta));
    }
    FS_PICK_KERNEL(job->ctx, fs_pass_counts)
    (&pass, counts->excess.values, expected->values, expected->total, reach);
}

/* x log(x / y), which is 0 at x = 0. */
static double divergence(double x, double y)
{
    return x > 0 ? x * log(x / fmax(y, 0)) : 0;
}

double fs_poisson_ratio(double observed, double expected, double total)
{
    return divergence(observed, expected) + divergence(total - observed, total - expected);
}

void fs_confirm_counts(const fs_job *job, const double *observed, const double *expected,
                       double total, const fs_chain *chain, int32_t reach, fs_leader *leader)
{
    /* Less than this outside is rounding: the window holds all the exposure. */
    double least_outside = 1e-12 * total;
    double d = 0;
    double e = 0;
    for (int32_t i = 0; i < reach; i++) {
        d += observed[chain->units[i]];
        e += expected[chain->units[i]];
        double u = d - e;
        double inside = e + (u < 0 ? u / 2 : 0);
        double outside = total - e - (u > 0 ? u / 2 : 0);
        bool may_lead = u * u * total >= 2 * SAFETY * leader->statistic * inside * outside;
        if (may_lead && chain->closes[i] && total - e > least_outside) {
            fs_leader_offer(leader, job, i + 1, fs_poisson_ratio(d, e, total), u > 0, d);
        }
    }
}

/* A unit's curve is a random blend of two triangles, one in the middle of the period and one before
 * it, or after it in the fake cluster. The triangles have equal areas, so a curve's mean says
 * nothing of its effect, which is the integral of the curve times theta. */
#include "simulate/confounder.h"

#include <math.h>

static const double PERIOD = 21;
static const double HALF_WIDTH = 6;
static const double EARLY_PEAK = 7;
static const double MIDDLE_PEAK = 11;
static const double LATE_PEAK = 15;

static double triangle(double peak, double time)
{
    return fmax(HALF_WIDTH - fabs(time - peak), 0);
}

/* theta(t) = (t / 9) sin(pi t / 9 + pi), integrated twice. */
static double theta_integrated_twice(double time)
{
    double frequency = M_PI / 9;
    return (time * sin(frequency * time) + 2 * cos(frequency * time) / frequency) /
           (9 * frequency * frequency);
}

/* The integral of a triangle times theta. By parts, only the three corners are left. */
static double triangle_effect(double peak)
{
    return theta_integrated_twice(peak - HALF_WIDTH) - 2 * theta_integrated_twice(peak) +
           theta_integrated_twice(peak + HALF_WIDTH);
}

/* Shifted and scaled to average 0 outside the fake cluster and 1 inside. As printed, theta would
 * multiply the rate there by about e^20, where the paper means to double it. */
static double blend_effect(double share, double other_peak)
{
    double middle = triangle_effect(MIDDLE_PEAK);
    double outside = (middle + triangle_effect(EARLY_PEAK)) / 2;
    double inside = (middle + triangle_effect(LATE_PEAK)) / 2;
    double effect = share * middle + (1 - share) * triangle_effect(other_peak);
    return (effect - outside) / (inside - outside);
}

/* The noise is an error of measurement: it has no effect. */
static void draw_curve(fs_confounder *self, const fs_planted *fake, int32_t unit, fs_stream *stream)
{
    double share = fs_random_uniform(stream);
    double other_peak = fake->inside[unit] ? LATE_PEAK : EARLY_PEAK;
    self->effects[unit] = fake->effect * blend_effect(share, other_peak);
    for (int point = 0; point < FS_CURVE_POINTS; point++) {
        int64_t i = (int64_t)unit * FS_CURVE_POINTS + point;
        double time = PERIOD * point / (FS_CURVE_POINTS - 1);
        self->unit[i] = unit;
        self->time[i] = time;
        self->value[i] = share * triangle(MIDDLE_PEAK, time) +
                         (1 - share) * triangle(other_peak, time) + fs_random_normal(stream);
        self->means[unit] += self->value[i] / FS_CURVE_POINTS;
    }
}

frailscan_status fs_confounder_draw(fs_draw *draw, fs_confounder *confounder)
{
    int32_t n_units = draw->design->graph->n_units;
    int64_t n_points = (int64_t)n_units * FS_CURVE_POINTS;
    *confounder = (fs_confounder){.n_units = n_units,
                                  .unit = FS_NEW(&draw->arena, int32_t, n_points),
                                  .time = FS_NEW(&draw->arena, double, n_points),
                                  .value = FS_NEW(&draw->arena, double, n_points),
                                  .means = FS_NEW(&draw->arena, double, n_units),
                                  .effects = FS_NEW(&draw->arena, double, n_units)};
    FS_CHECK_ARENA(draw->ctx, &draw->arena);
    fs_stream stream;
    fs_draw_stream(draw, FS_PART_CURVES, &stream);
    for (int32_t k = 0; k < n_units; k++) {
        draw_curve(confounder, &draw->design->fake_cluster, k, &stream);
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_confounder_curves(frailscan_context *ctx, const fs_confounder *self,
                                      frailscan_curves **curves)
{
    return frailscan_curves_new(ctx, self->n_units, (int64_t)self->n_units * FS_CURVE_POINTS,
                                self->unit, self->time, self->value, curves);
}

frailscan_status frailscan_design_draw_curves(frailscan_context *ctx,
                                              const frailscan_design *design, uint64_t seed,
                                              int64_t index, frailscan_curves **curves)
{
    FS_ENTER_NEW(ctx, curves);
    fs_draw draw;
    FS_TRY(fs_draw_start(ctx, design, seed, index, &draw));
    if (design->fake_cluster.inside == NULL) {
        return FS_BAD_ARGUMENT(ctx, "the design has no curves; give it a fake cluster first");
    }
    fs_confounder confounder;
    frailscan_status status = fs_confounder_draw(&draw, &confounder);
    if (status == FRAILSCAN_OK) {
        status = fs_confounder_curves(ctx, &confounder, curves);
    }
    fs_arena_free(&draw.arena);
    return status;
}

/* Drawing data sets like the observed one from the null fit (Davison and Hinkley 1997). */
#ifndef FS_MODELS_FRAILTY_RESAMPLER_H
#define FS_MODELS_FRAILTY_RESAMPLER_H

#include "base/random.h"
#include "fit/frailty/lattice.h"

/* Times are drawn from among the observed ones, so a data set is as tied as the observed one. */
typedef struct {
    const fs_cohort *cohort;
    const fs_lattice *null;
    const double *risk; /* by individual: exp(beta'z) */

    int32_t n_times;
    int32_t *time_index;               /* by individual */
    fs_exit *exits;                    /* by distinct time */
    double *hazard, *censoring_hazard; /* by distinct time: cumulative, up to and including it */
} fs_resampler;

/* `exits` are the cohort's own, in the intervals that the drawn data will be given in. */
frailscan_status fs_resampler_init(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                   const fs_lattice *null, const fs_exit *exits,
                                   fs_resampler *self);

/* Draws the variance and rho from their posterior, frailties from that CAR, and survival times from
 * the fitted hazard. Those who were censored keep their censoring time; the others draw one from
 * the reverse Kaplan-Meier curve beyond their own time. `room` lends its factor and vectors. */
frailscan_status fs_resampler_draw(frailscan_context *ctx, const fs_resampler *self,
                                   fs_stream *stream, fs_bordered *room, uint8_t *event,
                                   fs_exit *exits, int64_t *n_events);

#endif

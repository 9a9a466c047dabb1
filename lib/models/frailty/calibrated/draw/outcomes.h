/* The kinds of data that the calibrated test takes. Each function fits the null model again,
 * starting from the `published` fit, and gives the outcome its likelihood and its draw. */
#ifndef FS_MODELS_FRAILTY_CALIBRATED_DRAW_OUTCOMES_H
#define FS_MODELS_FRAILTY_CALIBRATED_DRAW_OUTCOMES_H

#include "data/cohort.h"
#include "models/frailty/calibrated/fit/outcome.h"

/* At most. A life table's hazard keeps time from being measured by the baseline's, so its
 * intervals must follow the baseline's shape themselves. */
enum { FS_RETIMED_INTERVALS = 8, FS_EXCESS_INTERVALS = 16 };

/* Poisson counts, or binomial ones if the records have odds terms. */
frailscan_status fs_cases_outcome(frailscan_context *ctx, fs_arena *arena,
                                  const fs_lattice *published, fs_outcome *outcome);

/* Times are drawn given survival to entry, and as tied as the observed ones. A competing event
 * needs no draw: under Fine and Gray's hazard whoever has one stays at risk until censored. */
frailscan_status fs_times_outcome(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                  const fs_lattice *published, fs_outcome *outcome);

/* Times are drawn from the sum of the excess hazard and each patient's own in the population. */
frailscan_status fs_excess_outcome(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                   const fs_lattice *published, fs_outcome *outcome);

#endif

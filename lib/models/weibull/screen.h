/* The Weibull and log-Weibull scans' screen across lanes. */
#ifndef FS_MODELS_WEIBULL_SCREEN_H
#define FS_MODELS_WEIBULL_SCREEN_H

#include "models/weibull/likelihood.h"
#include "scan/screen.h"

/* The three sets of terms have one quantum in a lane, and each sums to 0 over the map. */
typedef struct {
    fs_terms excess;      /* events less expected events */
    fs_terms expected_y;  /* the sum of y over the expected events */
    fs_terms event_y;     /* the sum of y + 1 over the events */
    int32_t *events;      /* a row of FS_LANES for each unit */
    int32_t total_events; /* of the map */
} fs_weibull_terms;

/* Keeps the windows whose two sides' fs_weibull_quadratic_bound may add up to floor[lane]. */
typedef void fs_weibull_screen_fn(const fs_weibull_terms *terms, const fs_chain *chain,
                                  const double floor[FS_LANES], int32_t reach[FS_LANES]);
FS_DECLARE_KERNEL(fs_weibull_screen_fn, fs_weibull_screen);

#endif

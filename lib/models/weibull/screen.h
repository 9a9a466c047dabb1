/* The Weibull and log-Weibull scans' screen across lanes. */
#ifndef FS_MODELS_WEIBULL_SCREEN_H
#define FS_MODELS_WEIBULL_SCREEN_H

#include "models/weibull/likelihood.h"
#include "scan/screen.h"

#define FS_WEIBULL_NEAR 0.15F

/* exp(s y) >= 1 + s y + s^2 spread / 2 wherever |s| <= FS_WEIBULL_NEAR. */
static inline double fs_weibull_spread(double y)
{
    return y * y / (1 + FS_WEIBULL_NEAR / 2 * fabs(y));
}

/* The first three sum to 0 over the map. */
typedef enum {
    FS_WEIBULL_EXCESS,     /* events less expected events */
    FS_WEIBULL_EXPECTED_Y, /* the sum of y over the expected events */
    FS_WEIBULL_EVENT_Y,    /* the sum of y + 1 over the events */
    FS_WEIBULL_SPREAD,     /* the sum of fs_weibull_spread over the expected events */
    FS_WEIBULL_TERMS
} fs_weibull_term;

typedef struct {
    fs_terms of[FS_WEIBULL_TERMS];
    int32_t *events;      /* a row of FS_LANES for each unit */
    int32_t total_events; /* of the map */
} fs_weibull_terms;

/* Keeps the windows whose likelihood ratio may reach floor[lane]. */
typedef void fs_weibull_screen_fn(const fs_weibull_terms *terms, const fs_chain *chain,
                                  const double floor[FS_LANES], int32_t reach[FS_LANES]);
FS_DECLARE_KERNEL(fs_weibull_screen_fn, fs_weibull_screen);

#endif

/* The inside of a result, which the engine and the models fill. */
#ifndef FS_SCAN_RESULT_H
#define FS_SCAN_RESULT_H

#include "base/arena.h"
#include "checks/checks.h"
#include "frailscan/result.h"

enum {
    FS_CLUSTER_VALUES = FRAILSCAN_CLUSTER_BORDERLINE + 1,
    FS_FIT_VALUES = FRAILSCAN_FIT_TREND + 1,
    FS_FIT_ARRAYS = FRAILSCAN_ARRAY_INTERVAL_STARTS + 1,
    FS_MAX_PARAMETERS = 4
};

/* Events by interval of time. */
typedef struct {
    int32_t n;
    const double *observed, *expected;
} fs_events_by_time;

/* Why a calibrated frailty scan gives a cluster no effect. */
typedef enum {
    FS_EFFECT_IS_GIVEN,   /* or the model has none */
    FS_NONE_INSIDE,       /* no events; with a life table, none beyond the population's */
    FS_NONE_OUTSIDE,      /* likewise */
    FS_ALL_CASES_INSIDE,  /* of binomial trials */
    FS_ALL_CASES_OUTSIDE, /* likewise */
    FS_UNDETERMINED       /* too few events, or the covariates or frailties could explain it all */
} fs_no_effect;

/* Values and parameters start as NaN. */
typedef struct {
    int32_t n_units;
    const int32_t *units;
    frailscan_direction direction;
    double values[FS_CLUSTER_VALUES];
    double inside[FS_MAX_PARAMETERS], outside[FS_MAX_PARAMETERS];
    fs_events_by_time series;
    fs_no_effect no_effect;
} fs_cluster;

typedef struct {
    const char *name;
    double estimate, sd;
} fs_coefficient;

typedef struct {
    const char *name;
    int32_t components;
    double inertia;
    int32_t n_times;
    const double *time, *effect;
} fs_curve_effect;

/* All that it points to lies in its arena, but for the parameters' names, which are static. */
struct frailscan_result {
    fs_arena arena;
    int64_t n_clusters;
    fs_cluster *clusters;
    const char *const *parameter_names; /* ends with NULL */

    double values[FS_FIT_VALUES]; /* start as NaN */
    struct {
        int64_t n;
        const double *values;
    } arrays[FS_FIT_ARRAYS];
    int32_t n_best_window;
    const int32_t *best_window;
    int32_t n_coefficients;
    const fs_coefficient *coefficients;
    int32_t n_curves;
    const fs_curve_effect *curves;
    int32_t n_checks;
    const fs_check *checks;
};

frailscan_status fs_result_new(frailscan_context *ctx, frailscan_result **result);

/* These copy into the result's arena, which the engine checks once the model has reported. */
void fs_result_set_array(frailscan_result *self, frailscan_fit_array which, int64_t n,
                         const double *values);
void fs_result_set_best_window(frailscan_result *self, int32_t n_units, const int32_t *units);

/* `estimates` and `sds` are for the standardised covariates, whose own SDs are `scales`. */
void fs_result_set_coefficients(frailscan_result *self, int32_t n, const char *const *names,
                                const double *scales, const double *estimates, const double *sds);

/* A sorted copy of a window's units, or NULL if the arena fails. */
const int32_t *fs_result_copy_units(frailscan_result *self, int32_t n_units, const int32_t *units);

#endif

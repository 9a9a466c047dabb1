/* What a scan's verdict assumes, and whether the data bear it out. docs/checks.md explains each.
 *
 * A new check is one function, declared in checks/each.h, and one row in checks.c. Every format
 * shows it, and suppression withholds its figures. */
#ifndef FS_CHECKS_CHECKS_H
#define FS_CHECKS_CHECKS_H

#include "data/cohort.h"
#include "data/left_out.h"
#include "space/windows.h"

/* What the checks may look at: the first scan of a model that counts events. */
typedef struct {
    frailscan_context *ctx;
    fs_arena *scratch; /* each check has its own, and need not free it */
    int32_t n_units;
    const fs_windows *windows;
    const double *sizes, *observed, *expected; /* by unit */
    fs_left_out rows;
    const double *frailties, *frailty_sds; /* by unit; NULL if the model has none */
    int32_t n_coefficients;
    const double *coefficients; /* for each unit of the covariate as given */
    const fs_cohort *cohort;    /* NULL for counts, and in space and time */
    double n_trials;            /* of binomial counts; else 0 */
} fs_checked;

enum { FS_MAX_FIGURES = 6 };

typedef struct {
    const char *key;
    double value;
    bool is_count;
} fs_figure;

/* Its texts put settings and units in backquotes, as a warning does. Only `finding`, the figures
 * and the units depend on the data. */
typedef struct {
    const char *name;
    const char *assumes; /* a clause */
    const char *advice;  /* sentences that say what to do if it fails */
    bool passed;
    const char *finding; /* a clause */
    fs_figure figures[FS_MAX_FIGURES];
    int32_t n_units; /* of the place to blame, if there is one */
    const int32_t *units;
} fs_check;

/* The warning of a failed check has these words first. */
#define FS_FAILED_CHECK "a check failed: "

/* Runs those that apply, and warns of each that fails. They go with `arena`. */
frailscan_status fs_checks_run(fs_checked scan, fs_arena *arena, int32_t *count,
                               const fs_check **checks);

#endif

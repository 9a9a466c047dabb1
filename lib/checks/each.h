/* The checks, and what they share. */
#ifndef FS_CHECKS_EACH_H
#define FS_CHECKS_EACH_H

#include "checks/checks.h"

/* A check that applies sets its figures, and ends with fs_conclude. One that does not apply just
 * returns. What it sets may lie in the scratch arena. */
typedef frailscan_status fs_check_fn(const fs_checked *scan, fs_check *check);

fs_check_fn fs_check_events, fs_check_covariates, fs_check_excess;
fs_check_fn fs_check_left_out, fs_check_follow_up, fs_check_early_deaths;

/* The format is fs_print's. */
FS_PRINTF(4, 5)
frailscan_status fs_conclude(const fs_checked *scan, fs_check *check, bool passed,
                             const char *format, ...);

/* Each individual's cumulative hazard, by Breslow's estimator. */
typedef struct {
    double *at_entry, *at_exit;
    /* With competing events: at exit, that of the hazard times `uncensored` (data/cohort.h). */
    double *weighted;
} fs_exposures;

/* Of the event, by stratum, and relative to each individual's `risk`. Whoever had a competing event
 * stays at risk, as in the model. Check the arena afterwards. */
fs_exposures fs_event_exposures(fs_arena *arena, const fs_cohort *cohort, const double *risk);

/* Those who are still followed at the last time say nothing of where follow-up is short. */
static inline bool fs_is_lost(const fs_cohort *cohort, int64_t i)
{
    return !cohort->event[i] && !fs_competes(cohort, i) &&
           cohort->time[i] < cohort->time[cohort->n - 1];
}

/* Likewise of being lost, with one hazard for all. */
fs_exposures fs_censoring_exposures(fs_arena *arena, const fs_cohort *cohort);

#endif

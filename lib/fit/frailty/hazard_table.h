/* Survival data as a piecewise-constant hazard sees them: events and exposures in a table. */
#ifndef FS_FIT_FRAILTY_HAZARD_TABLE_H
#define FS_FIT_FRAILTY_HAZARD_TABLE_H

#include "data/cohort.h"
#include "frailscan/model.h"

/* Interval j runs from just after ends[j - 1], or from 0, to ends[j]. */
typedef struct {
    int32_t count;
    double *ends;
} fs_intervals;

/* Cuts the cohort's times into at most `wanted` intervals; ties can leave fewer. With 0 wanted,
 * there is one for every 20 distinct times, up to 200. They end at the last event that somebody
 * survives, and any later time counts as that one. */
frailscan_status fs_intervals_cut(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                  int32_t wanted, frailscan_spacing spacing,
                                  fs_intervals *intervals);

int32_t fs_intervals_default_count(int64_t distinct_times);

/* Where follow-up ends: in which interval, and after what share of it. */
typedef struct {
    int32_t interval;
    double share;
} fs_exit;

/* The cohort's units and covariates, with outcomes that may be its own or simulated. */
typedef struct {
    const fs_cohort *cohort;
    const uint8_t *event;
    const fs_exit *exit;
} fs_follow_up;

/* The exit of each individual of the cohort. A time of 0 counts as half the least time above 0:
 * an event with no exposure at all would make a unit's likelihood unbounded. */
void fs_intervals_locate(const fs_intervals *self, const fs_cohort *cohort, fs_exit *exits);

/* With the coefficients fixed, this is all that the likelihood needs. Time is counted in units of
 * the longest, so that nothing depends on the caller's unit. */
typedef struct {
    int32_t n_units, n_intervals;
    double *widths;
    double *exposure; /* a row for each unit: time at risk, weighted by each individual's risk */
    double *unit_events, *interval_events;
    double *risk;          /* by individual: exp(beta'z) */
    double log_event_risk; /* the sum of beta'z over the events */
} fs_hazard_table;

/* Check the arena afterwards. */
fs_hazard_table fs_hazard_table_new(fs_arena *arena, const fs_cohort *cohort,
                                    const fs_intervals *intervals);

/* Linear in the individuals, plus one pass over the table. */
void fs_hazard_table_fill(fs_hazard_table *self, const fs_follow_up *follow_up, const double *beta);

/* Each interval's events over its exposure: the baseline hazard, were there no frailty. */
void fs_hazard_table_rates(const fs_hazard_table *self, double *rates);

#endif

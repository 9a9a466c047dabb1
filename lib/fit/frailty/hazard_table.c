#include "fit/frailty/hazard_table.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

enum { TIMES_FOR_EACH_INTERVAL = 20, MOST_DEFAULT_INTERVALS = 200 };

int32_t fs_intervals_default_count(int64_t distinct_times)
{
    int64_t count = distinct_times / TIMES_FOR_EACH_INTERVAL;
    return count < 1 ? 1 : count > MOST_DEFAULT_INTERVALS ? MOST_DEFAULT_INTERVALS : (int32_t)count;
}

static int64_t count_distinct_times(const fs_cohort *cohort)
{
    int64_t count = 1;
    for (int64_t i = 1; i < cohort->n; i++) {
        count += cohort->time[i] != cohort->time[i - 1];
    }
    return count;
}

static double least_time_above_zero(const fs_cohort *cohort)
{
    int64_t i = 0;
    while (cohort->time[i] == 0) {
        i++;
    }
    return cohort->time[i];
}

/* The last event that somebody survives. Later follow-up compares nobody with anybody, yet under a
 * constant hazard one very long time would outweigh the rest of its unit. */
static double find_horizon(const fs_cohort *cohort)
{
    int64_t last = cohort->n - 1;
    for (int64_t i = last; i >= 0; i--) {
        if (cohort->event[i] && (cohort->time[i] < cohort->time[last] || !cohort->event[last])) {
            return fmax(cohort->time[i], least_time_above_zero(cohort));
        }
    }
    return cohort->time[last];
}

/* An end that falls on an observed time is that time exactly, however the product rounds. */
static double snap_to_time(const fs_cohort *cohort, int64_t *next, double end)
{
    while (cohort->time[*next] < end * (1 - 1e-12)) {
        ++*next;
    }
    return cohort->time[*next] <= end * (1 + 1e-12) ? cohort->time[*next] : end;
}

frailscan_status fs_intervals_cut(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                  int32_t wanted, frailscan_spacing spacing,
                                  fs_intervals *intervals)
{
    wanted = wanted > 0 ? wanted : fs_intervals_default_count(count_distinct_times(cohort));
    *intervals = (fs_intervals){0, FS_NEW(arena, double, wanted)};
    FS_CHECK_ARENA(ctx, arena);
    double horizon = find_horizon(cohort);
    double last_end = 0;
    int64_t next = 0;
    for (int64_t j = 1; j <= wanted; j++) {
        double end = spacing == FRAILSCAN_SPACING_EQUAL
                         ? snap_to_time(cohort, &next, (double)j / wanted * horizon)
                         : cohort->time[(j * cohort->n - 1) / wanted];
        end = j < wanted ? fmin(end, horizon) : horizon;
        if (end > last_end) {
            intervals->ends[intervals->count++] = last_end = end;
        }
    }
    return FRAILSCAN_OK;
}

static double start_of(const fs_intervals *self, int32_t j)
{
    return j > 0 ? self->ends[j - 1] : 0;
}

void fs_intervals_locate(const fs_intervals *self, const fs_cohort *cohort, fs_exit *exits)
{
    double earliest = least_time_above_zero(cohort) / 2;
    double latest = self->ends[self->count - 1];
    int32_t j = 0;
    for (int64_t i = 0; i < cohort->n; i++) {
        double time = fmin(fmax(cohort->time[i], earliest), latest);
        while (time > self->ends[j]) {
            j++;
        }
        exits[i] = (fs_exit){j, (time - start_of(self, j)) / (self->ends[j] - start_of(self, j))};
    }
}

fs_hazard_table fs_hazard_table_new(fs_arena *arena, const fs_cohort *cohort,
                                    const fs_intervals *intervals)
{
    int32_t count = intervals->count;
    fs_hazard_table self = {.n_units = cohort->n_units,
                            .n_intervals = count,
                            .widths = FS_NEW(arena, double, count),
                            .exposure = FS_NEW(arena, double, ((int64_t)cohort->n_units * count)),
                            .unit_events = FS_NEW(arena, double, cohort->n_units),
                            .interval_events = FS_NEW(arena, double, count),
                            .risk = FS_NEW(arena, double, cohort->n)};
    for (int32_t j = 0; j < count && self.widths != NULL; j++) {
        self.widths[j] = (intervals->ends[j] - start_of(intervals, j)) / intervals->ends[count - 1];
    }
    return self;
}

/* Splits each individual's risk between its last interval and the one before. Summed from the end,
 * a unit's row then gives the share of each interval for which that risk was borne. */
static void add_exits(fs_hazard_table *self, const fs_follow_up *follow_up, const double *beta)
{
    const fs_cohort *cohort = follow_up->cohort;
    int32_t p = cohort->covariates.count;
    memset(self->risk, 0, (size_t)cohort->n * sizeof *self->risk);
    fs_dense_apply(p, cohort->n, cohort->covariates.z, 1, beta, self->risk);
    for (int64_t i = 0; i < cohort->n; i++) {
        fs_exit exit = follow_up->exit[i];
        double event = follow_up->event[i];
        self->log_event_risk += event * self->risk[i];
        self->risk[i] = p > 0 ? exp(self->risk[i]) : 1;
        self->unit_events[cohort->unit[i]] += event;
        self->interval_events[exit.interval] += event;
        double *row = self->exposure + (int64_t)cohort->unit[i] * self->n_intervals;
        row[exit.interval] += self->risk[i] * exit.share;
        if (exit.interval > 0) {
            row[exit.interval - 1] += self->risk[i] * (1 - exit.share);
        }
    }
}

void fs_hazard_table_fill(fs_hazard_table *self, const fs_follow_up *follow_up, const double *beta)
{
    size_t n_units = (size_t)self->n_units;
    size_t n_intervals = (size_t)self->n_intervals;
    memset(self->exposure, 0, n_units * n_intervals * sizeof(double));
    memset(self->unit_events, 0, n_units * sizeof(double));
    memset(self->interval_events, 0, n_intervals * sizeof(double));
    self->log_event_risk = 0;
    add_exits(self, follow_up, beta);
    for (size_t k = 0; k < n_units; k++) {
        double *row = self->exposure + k * n_intervals;
        double at_risk = 0;
        for (int32_t j = self->n_intervals - 1; j >= 0; j--) {
            at_risk += row[j];
            row[j] = at_risk * self->widths[j];
        }
    }
}

void fs_hazard_table_rates(const fs_hazard_table *self, double *rates)
{
    memset(rates, 0, (size_t)self->n_intervals * sizeof *rates);
    for (int64_t k = 0; k < self->n_units; k++) {
        for (int32_t j = 0; j < self->n_intervals; j++) {
            rates[j] += self->exposure[k * self->n_intervals + j];
        }
    }
    for (int32_t j = 0; j < self->n_intervals; j++) {
        rates[j] = rates[j] > 0 ? self->interval_events[j] / rates[j] : 0;
    }
}

#include "fit/frailty/follow_up.h"

#include <math.h>

/* An SD of 10 in the log hazard over the whole follow-up. It matters only to a stratum with no
 * event, or with no more deaths than the population would have. */
static const double LEVEL_PRECISION = 0.01;

typedef struct {
    fs_arena *arena;
    const fs_cohort *cohort;
    const fs_intervals *intervals;
    fs_records *records;
} layout;

static void place_times(layout self, double *widths, fs_exit *exits, fs_exit *entries)
{
    const fs_cohort *cohort = self.cohort;
    const fs_intervals *intervals = self.intervals;
    for (int32_t i = 0; i < self.records->n_intervals; i++) {
        int32_t j = i % intervals->count;
        widths[i] =
            (intervals->ends[j] - fs_intervals_start(intervals, j)) / fs_intervals_end(intervals);
    }
    double earliest = fs_least_time_above_zero(cohort) / 2;
    for (int64_t i = 0; i < cohort->n; i++) {
        int32_t stratum = fs_stratum_of(cohort, i);
        exits[i] = fs_intervals_locate(intervals, stratum, fmax(cohort->time[i], earliest));
        if (entries != NULL) {
            entries[i] = fs_intervals_locate(intervals, stratum, fs_entry_of(cohort, i));
        }
    }
}

/* Adds `level` times each interval's share of the stretch from `from` to `to`. */
static void add_stretch(fs_exit from, fs_exit to, double level, double *means)
{
    for (int32_t j = from.interval; j <= to.interval; j++) {
        means[j] +=
            level * ((j == to.interval ? to.share : 1) - (j == from.interval ? from.share : 0));
    }
}

/* Goes back in time, adding up each interval's mean of G(t-), which is that of the next to leave
 * the stratum. On reaching a competing event, `means` holds just the part of its interval that is
 * left. `next` is the latest of each stratum so far, or -1. */
static void weigh_competing(layout self, int64_t *next, double *means, double *competing,
                            fs_exit *exits)
{
    const fs_cohort *cohort = self.cohort;
    for (int32_t s = 0; s < cohort->n_strata; s++) {
        next[s] = -1;
    }
    for (int64_t i = cohort->n - 1; i >= 0; i--) {
        int64_t *later = &next[fs_stratum_of(cohort, i)];
        if (*later >= 0) {
            add_stretch(self.records->exit[i], self.records->exit[*later],
                        cohort->uncensored[*later], means);
        }
        *later = i;
        competing[i] = cohort->competes[i] / cohort->uncensored[i];
        exits[i].share += competing[i] * means[exits[i].interval];
    }
}

static void add_competing(layout self)
{
    fs_records *records = self.records;
    int64_t *next = FS_NEW(self.arena, int64_t, self.cohort->n_strata);
    double *widths = FS_NEW(self.arena, double, records->n_intervals);
    double *competing = FS_NEW(self.arena, double, records->n);
    fs_exit *exits = FS_COPY(self.arena, fs_exit, records->n, records->exit);
    if (self.arena->failed) {
        return;
    }
    weigh_competing(self, next, widths, competing, exits);
    for (int32_t j = 0; j < records->n_intervals; j++) {
        widths[j] *= records->widths[j];
    }
    records->exit = exits;
    records->competing = competing;
    records->competing_widths = widths;
}

/* A death where the population has no hazard stays an event. */
static void add_background(layout self, double *events)
{
    const fs_cohort *cohort = self.cohort;
    fs_odds_term *odds_terms = FS_NEW(self.arena, fs_odds_term, cohort->n_events);
    for (int32_t i = 0; i < cohort->n && odds_terms != NULL; i++) {
        double hazard =
            events[i] > 0 ? fs_population_hazard(cohort->population, i, cohort->time[i]) : 0;
        hazard *= fs_intervals_end(self.intervals);
        if (hazard > 1e-30) {
            events[i] = 0;
            odds_terms[self.records->n_odds_terms++] =
                (fs_odds_term){i, cohort->unit[i], self.records->exit[i].interval, 1, 1 / hazard};
        }
    }
    self.records->odds_terms = odds_terms;
}

static bool has_event_in_each_stratum(layout self)
{
    const fs_cohort *cohort = self.cohort;
    bool *has_event = FS_NEW(self.arena, bool, cohort->n_strata);
    int32_t count = 0;
    for (int64_t i = 0; i < cohort->n && has_event != NULL && count < cohort->n_strata; i++) {
        bool is_event = self.records->events[i] > 0;
        count += is_event && !has_event[fs_stratum_of(cohort, i)];
        has_event[fs_stratum_of(cohort, i)] |= is_event;
    }
    return count == cohort->n_strata;
}

frailscan_status fs_follow_up(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                              const fs_intervals *intervals, fs_records *records)
{
    int32_t n_intervals = cohort->n_strata * intervals->count;
    bool enters_late = cohort->entry != NULL || cohort->stratum != NULL;
    double *events = FS_NEW(arena, double, cohort->n);
    double *widths = FS_NEW(arena, double, n_intervals);
    fs_exit *exits = FS_NEW(arena, fs_exit, cohort->n);
    fs_exit *entries = enters_late ? FS_NEW(arena, fs_exit, cohort->n) : NULL;
    FS_CHECK_ARENA(ctx, arena);
    *records = (fs_records){cohort->n, cohort->n_units, cohort->unit,     &cohort->covariates,
                            events,    n_intervals,     intervals->count, widths,
                            exits,     .entry = entries};
    for (int64_t i = 0; i < cohort->n; i++) {
        events[i] = cohort->event[i] && fs_entry_of(cohort, i) < fs_intervals_end(intervals);
    }
    layout self = {arena, cohort, intervals, records};
    place_times(self, widths, exits, entries);
    if (cohort->competes != NULL) {
        add_competing(self);
    }
    if (fs_has_background(cohort)) {
        add_background(self, events);
    }
    if (records->n_odds_terms > 0 || !has_event_in_each_stratum(self)) {
        records->level_precision = LEVEL_PRECISION;
    }
    FS_CHECK_ARENA(ctx, arena);
    return FRAILSCAN_OK;
}

/* Any data that the frailty model fits, in one form.
 *
 * Record i in unit k has the rate exp(X[k] + c[j] + beta'z) in interval j. Its log likelihood is
 * its events times the log of that rate, less the rate summed over its exposure. Each stratum has
 * its own intervals, and they lie end to end, so a later stratum is one that is entered late. */
#ifndef FS_FIT_FRAILTY_RECORDS_H
#define FS_FIT_FRAILTY_RECORDS_H

#include "data/covariates.h"

/* A moment: in which interval, and after what share of it. */
typedef struct {
    int32_t interval;
    double share;
} fs_exit;

/* A further term of the log likelihood, count * log(1 + odds * rate). A death that may be the
 * population's has a count of just 1, and odds of 1 over the population's hazard (Esteve and others
 * 1990). Binomial trials have minus their number, odds of 1, and no exposure. */
typedef struct {
    int32_t record, unit, interval;
    double count, odds;
} fs_odds_term;

typedef struct {
    int64_t n;
    int32_t n_units;
    const int32_t *unit;
    const fs_standardized *covariates;
    const double *events;

    int32_t n_intervals; /* of all strata */
    int32_t per_stratum;
    const double *widths;
    const fs_exit *exit;
    const fs_exit *entry; /* or NULL */

    /* NULL, or by record: the weight with which it stays exposed after a competing event, in the
     * later intervals of its stratum, whose widths are then these (Fine and Gray 1999). */
    const double *competing, *competing_widths;

    int64_t n_odds_terms;
    const fs_odds_term *odds_terms;

    /* Of a normal prior on each stratum's first log rate, where the data may not bound it; else 0.
     */
    double level_precision;
} fs_records;

/* Sums over records of vectors of `size`, for each interval, weighted by the exposure there. They
 * cost the same for any number of intervals: a record marks where its exposure changes. */
typedef struct {
    int64_t size;
    double *sums;      /* by interval; starts as zeros */
    double *competing; /* likewise with competing events, else NULL */
} fs_exposure_sums;

static inline void fs_exposure_mark(fs_exposure_sums self, fs_exit at, double weight,
                                    const double *x)
{
    double *row = self.sums + at.interval * self.size;
    for (int64_t a = 0; a < self.size; a++) {
        row[a] += weight * x[a] * at.share;
    }
    for (int64_t a = 0; a < self.size && at.interval > 0; a++) {
        row[a - self.size] += weight * x[a] * (1 - at.share);
    }
}

/* Adds record i, with `weight` times `x`. */
static inline void fs_exposure_add(fs_exposure_sums self, const fs_records *records, int64_t i,
                                   double weight, const double *x)
{
    fs_exposure_mark(self, records->exit[i], weight, x);
    if (records->entry != NULL) {
        fs_exposure_mark(self, records->entry[i], -weight, x);
    }
    for (int64_t a = 0; self.competing != NULL && a < self.size; a++) {
        self.competing[records->exit[i].interval * self.size + a] +=
            weight * records->competing[i] * x[a];
    }
}

/* Turns the marks into the sums. */
void fs_exposure_finish(fs_exposure_sums self, const fs_records *records);

/* A baseline's cumulative hazard. Both are by interval, and one more. */
typedef struct {
    double *before;    /* up to the interval's start */
    double *competing; /* after its end, for a competing event of weight 1 */
} fs_cumulative;

/* Check the arena afterwards. */
fs_cumulative fs_cumulative_new(fs_arena *arena, const fs_records *records);
void fs_cumulative_fill(fs_cumulative self, const fs_records *records, const double *hazard);

static inline double fs_cumulative_at(fs_cumulative self, fs_exit at)
{
    const double *before = self.before + at.interval;
    return before[0] + at.share * (before[1] - before[0]);
}

/* Over all of record i's exposure. */
static inline double fs_cumulative_of(fs_cumulative self, const fs_records *records, int64_t i)
{
    double sum = fs_cumulative_at(self, records->exit[i]);
    sum -= records->entry != NULL ? fs_cumulative_at(self, records->entry[i]) : 0;
    sum += records->competing != NULL
               ? records->competing[i] * self.competing[records->exit[i].interval]
               : 0;
    return sum > 0 ? sum : 0;
}

/* Events and exposures by unit and interval. With the coefficients fixed, this is all that the
 * likelihood needs. */
typedef struct {
    const fs_records *records;
    int32_t n_units, n_intervals;
    double *exposure;  /* a row for each unit: time at risk, weighted by each record's risk */
    double *competing; /* room for as much again, with competing events */
    double *unit_events, *interval_events;
    double *interval_deaths; /* those that may be the population's */
    double *risk;            /* by record: exp(beta'z) */
    double *odds;            /* by odds term: its own times the risk */
    double log_event_risk;   /* the sum of beta'z over the events */
} fs_hazard_table;

/* Check the arena afterwards. */
fs_hazard_table fs_hazard_table_new(fs_arena *arena, const fs_records *records);

/* Linear in the records, plus one pass over the table. */
void fs_hazard_table_fill(fs_hazard_table *self, const double *beta);

/* Each interval's events over its exposure: the baseline, were there no frailty. Every death counts
 * as an event, and trials as exposure. */
void fs_hazard_table_rates(const fs_hazard_table *self, double *rates);

#endif

/* Whether the units differ in one way early in follow-up, and in another later.
 *
 * Under the model a unit has one relative risk r throughout. Its early deaths less those expected,
 * set against its late ones less theirs, are then a martingale M, whose square has the mean of its
 * variation [M]. The score for a variance of the contrast between the periods is the sum over the
 * units of M^2 - [M], each averaged over the posterior of its r. That has a mean of 0 even in units
 * of one patient. In large units it is the chi-square of a table of units by periods. */
#include <math.h>

#include "checks/each.h"

/* Shared among the cuts, which come after one, two and three sixths of the events. */
static const double LEVEL = 0.05;
enum { CUTS = 3, PARTS = 6 };

/* The weights suit a log contrast of this variance among the units. They affect only the power. */
static const double SOUGHT_VARIANCE = 0.25;

/* In a large registry any departure is beyond chance. One whose log contrast has less than this SD
 * among the units is too small to report. */
static const double LEAST_SD = 0.1;

enum { EARLY, LATE };

/* A unit's events in one period. Those expected are of the excess hazard alone. */
typedef struct {
    double events, expected, background;
} cell;

/* The last individuals of a stratum to leave, by the cut and in all; counted from 1, or 0. */
typedef struct {
    int64_t by_cut, in_all;
} landmarks;

typedef struct {
    const fs_cohort *cohort;
    const double *frailty_sds, *risk;
    fs_exposures exposures;
    landmarks *strata;
    cell (*units)[2]; /* by unit and period */
} table;

typedef struct {
    double cut, p, sd;
} outcome;

/* Posterior means. `risk` starts as zeros. */
static void find_risks(const fs_checked *scan, double *risk)
{
    const fs_standardized *covariates = &scan->cohort->covariates;
    for (int64_t i = 0; i < scan->cohort->n; i++) {
        for (int32_t a = 0; a < covariates->count; a++) {
            risk[i] += scan->coefficients[a] * covariates->sds[a] *
                       covariates->z[i * covariates->count + a];
        }
        int32_t k = scan->cohort->unit[i];
        risk[i] =
            exp(risk[i] + scan->frailties[k] + scan->frailty_sds[k] * scan->frailty_sds[k] / 2);
    }
}

static double value_at(const double *values, int64_t landmark)
{
    return landmark > 0 ? values[landmark - 1] : 0;
}

/* Shares out a stretch of cumulative hazard between the periods. */
static void add_exposure(cell unit[2], double risk, double from, double split, double to)
{
    split = split < from ? from : split > to ? to : split;
    unit[EARLY].expected += risk * (split - from);
    unit[LATE].expected += risk * (to - split);
}

static void add_individual(const table *self, int64_t i, double cut)
{
    const fs_cohort *cohort = self->cohort;
    const double *at_exit = self->exposures.at_exit, *weighted = self->exposures.weighted;
    landmarks last = self->strata[fs_stratum_of(cohort, i)];
    cell *unit = self->units[cohort->unit[i]];
    unit[cohort->time[i] > cut].events += cohort->event[i];
    add_exposure(unit, self->risk[i], self->exposures.at_entry[i], value_at(at_exit, last.by_cut),
                 at_exit[i]);
    if (weighted != NULL && cohort->competes[i]) {
        add_exposure(unit, self->risk[i] / cohort->uncensored[i], weighted[i],
                     value_at(weighted, last.by_cut), value_at(weighted, last.in_all));
    }
    if (cohort->population != NULL) {
        double entry = fs_entry_of(cohort, i), middle = fmax(entry, fmin(cut, cohort->time[i]));
        unit[EARLY].background += fs_population_integral(cohort->population, i, entry, middle);
        unit[LATE].background +=
            fs_population_integral(cohort->population, i, middle, cohort->time[i]);
    }
}

/* Cuts must come in increasing order. */
static void tabulate(const table *self, double cut)
{
    const fs_cohort *cohort = self->cohort;
    for (int64_t i = 0; i < cohort->n; i++) {
        landmarks *last = &self->strata[fs_stratum_of(cohort, i)];
        *last = (landmarks){cohort->time[i] <= cut ? i + 1 : last->by_cut, i + 1};
    }
    for (int32_t k = 0; k < cohort->n_units; k++) {
        self->units[k][EARLY] = self->units[k][LATE] = (cell){0};
    }
    for (int64_t i = 0; i < cohort->n; i++) {
        add_individual(self, i, cut);
    }
}

static cell plus(cell a, cell b)
{
    return (cell){a.events + b.events, a.expected + b.expected, a.background + b.background};
}

/* Takes the population's deaths out of those expected. Returns the early period's share of all. */
static double keep_excess(const table *self)
{
    cell sums[2] = {{0}};
    for (int period = EARLY; period <= LATE; period++) {
        for (int32_t k = 0; k < self->cohort->n_units; k++) {
            sums[period] = plus(sums[period], self->units[k][period]);
        }
        double share = fmax(1 - sums[period].background / sums[period].events, 0);
        for (int32_t k = 0; k < self->cohort->n_units; k++) {
            self->units[k][period].expected *= share;
        }
    }
    return sums[EARLY].events / (sums[EARLY].events + sums[LATE].events);
}

/* Wilson and Hilferty's (1931) approximation. `ratio` is a chi-square over its `freedom`. */
static double chi_square_tail(double ratio, double freedom)
{
    double variance = 2 / (9 * freedom);
    return erfc((cbrt(ratio) - 1 + variance) / sqrt(2 * variance)) / 2;
}

/* The sum is referred to the multiple of a chi-square that has its mean and variance. Both figures
 * are NaN if a period has no events. */
static outcome test_cut(const table *self, double cut)
{
    tabulate(self, cut);
    /* M is a times the early residual less b times the late one, so r hardly moves it. */
    double b = keep_excess(self), a = 1 - b;
    double score = 0, mean = 0, squares = 0, slope = 0;
    for (int32_t k = 0; k < self->cohort->n_units; k++) {
        cell early = self->units[k][EARLY], late = self->units[k][LATE];
        double imbalance = a * early.expected - b * late.expected;
        double m =
            a * (early.events - early.background) - b * (late.events - late.background) - imbalance;
        double signal = a * a * early.expected + b * b * late.expected;
        double noise = a * a * early.background + b * b * late.background;
        /* What the doubt about r adds to the square of M, and takes from its information. */
        double unknown = pow(self->frailty_sds[k] * imbalance, 2);
        double variance = fmax(signal + noise - unknown, 0);
        signal = fmax(signal - unknown, 0);
        double root = signal > 0 ? signal / (variance + SOUGHT_VARIANCE * signal * signal) : 0;
        score += root * root * (m * m + unknown - a * a * early.events - b * b * late.events);
        mean += root * root * variance;
        squares += pow(root * root * variance, 2);
        slope += pow(root * signal, 2);
    }
    return (outcome){cut, chi_square_tail(1 + score / mean, mean * mean / squares),
                     sqrt(fmax(score / slope, 0))};
}

frailscan_status fs_check_early_deaths(const fs_checked *scan, fs_check *check)
{
    const fs_cohort *cohort = scan->cohort;
    if (scan->frailties == NULL || cohort == NULL) {
        return FRAILSCAN_OK;
    }
    double *risk = FS_NEW(scan->scratch, double, cohort->n);
    table self = {cohort, scan->frailty_sds, risk,
                  .strata = FS_NEW(scan->scratch, landmarks, cohort->n_strata),
                  .units = fs_allocate(scan->scratch, cohort->n_units, sizeof *self.units)};
    FS_CHECK_ARENA(scan->ctx, scan->scratch);
    find_risks(scan, risk);
    self.exposures = fs_event_exposures(scan->scratch, cohort, self.risk);
    FS_CHECK_ARENA(scan->ctx, scan->scratch);
    outcome worst = {.p = INFINITY};
    for (int64_t i = 0, events = 0, part = 1; part <= CUTS; part++) {
        for (; i < cohort->n && events * PARTS < part * cohort->n_events; i++) {
            events += cohort->event[i];
        }
        FS_TRY(fs_poll(scan->ctx));
        outcome tested = test_cut(&self, cohort->time[i - 1]);
        worst = tested.p < worst.p ? tested : worst;
    }
    if (isinf(worst.p)) {
        return FRAILSCAN_OK; /* the events are all at one time, or none is an excess */
    }
    double p = fmin(CUTS * worst.p, 1);
    check->figures[0] = (fs_figure){"cut", worst.cut, false};
    check->figures[1] = (fs_figure){"sd", worst.sd, false};
    check->figures[2] = (fs_figure){"p_value", p, false};
    if (p > LEVEL || worst.sd < LEAST_SD) {
        return fs_conclude(scan, check, true, "the units differ early much as they do later");
    }
    return fs_conclude(scan, check, false,
                       "the units differ in one way up to time %.4g and in another after it, as "
                       "when they differ only in early deaths (the log of the ratio between the "
                       "two has an SD of %.2f among them, p %s %.3f)",
                       worst.cut, worst.sd, p < 0.001 ? "<" : "=", fmax(p, 0.001));
}

/* Whether something that should not depend on the place does: scans of the censoring, and of the
 * rows that were left out. */
#include <math.h>

#include "checks/each.h"
#include "text/print.h"

/* A window differs beyond chance if Bonferroni's bound on the scan's p-value is this. */
static const double LEVEL = 0.01;

enum { CHAINS_PER_POLL = 1024, MOST_NAMED = 6 };

typedef struct {
    double count, expected, size;
} tally;

typedef struct {
    const tally *units;
    /* It differs by enough to matter if its count is off by this share of its size. */
    double least_share;
    bool is_binomial; /* else Poisson */
    tally all;
    double ratio; /* the log likelihood ratio to beat */
    const int32_t *worst;
    int32_t n_worst;
    tally inside;
} search;

static tally plus(tally a, tally b)
{
    return (tally){a.count + b.count, a.expected + b.expected, a.size + b.size};
}

static tally rest_of(const search *self, tally in)
{
    return plus(self->all, (tally){-in.count, -in.expected, -in.size});
}

static double gain(double count, double expected)
{
    return count > 0 && expected > 0 ? count * log(count / expected) : 0;
}

static double side_gain(const search *self, tally side)
{
    return gain(side.count, side.expected) +
           (self->is_binomial ? gain(side.size - side.count, side.size - side.expected) : 0);
}

static void offer(search *self, tally in, const int32_t *units, int32_t n_units)
{
    if (fabs(in.count - in.expected) < self->least_share * in.size) {
        return;
    }
    double ratio = side_gain(self, in) + side_gain(self, rest_of(self, in));
    if (ratio > self->ratio) {
        self->ratio = ratio;
        self->worst = units;
        self->n_worst = n_units;
        self->inside = in;
    }
}

/* Looks at the scan's windows, and at each unit alone, since those may be few or not listed. */
static frailscan_status find_worst(const fs_checked *scan, search *self, fs_check *check)
{
    const fs_windows *windows = scan->windows;
    int32_t *alone = FS_NEW(scan->scratch, int32_t, scan->n_units);
    FS_CHECK_ARENA(scan->ctx, scan->scratch);
    for (int32_t k = 0; k < scan->n_units; k++) {
        self->all = plus(self->all, self->units[k]);
    }
    self->ratio = log((double)(windows->n_steps + scan->n_units) / LEVEL);
    for (int32_t k = 0; k < scan->n_units && self->all.count > 0; k++) {
        alone[k] = k;
        offer(self, self->units[k], &alone[k], 1);
    }
    for (int64_t c = 0; c < windows->n_chains && self->all.count > 0; c++) {
        FS_TRY(c % CHAINS_PER_POLL == 0 ? fs_poll(scan->ctx) : FRAILSCAN_OK);
        const fs_chain *chain = &windows->chains[c];
        tally in = {0};
        for (int32_t i = 0; i < chain->length; i++) {
            in = plus(in, self->units[chain->units[i]]);
            if (chain->closes[i]) {
                offer(self, in, chain->units, i + 1);
            }
        }
    }
    check->units = self->worst;
    check->n_units = self->n_worst;
    return FRAILSCAN_OK;
}

typedef struct {
    char text[FS_MESSAGE_SIZE / 4];
} place_name;

static place_name name_place(const search *self)
{
    place_name name = {""};
    fs_text out = {.bytes = name.text, .capacity = sizeof name.text, .is_fixed = true};
    if (self->n_worst == 1) {
        fs_print(&out, "`unit %d`", self->worst[0]);
    } else if (self->n_worst > MOST_NAMED) {
        fs_print(&out, "%d units around `unit %d`", self->n_worst, self->worst[0]);
    } else {
        for (int32_t i = 0; i < self->n_worst; i++) {
            const char *before = i == 0 ? "units " : i + 1 < self->n_worst ? ", " : " and ";
            fs_print(&out, "%s`id %d`", before, self->worst[i]);
        }
    }
    return name;
}

/* ---- Rows left out ---- */

frailscan_status fs_check_left_out(const fs_checked *scan, fs_check *check)
{
    fs_left_out rows = scan->rows;
    tally *units = FS_NEW(scan->scratch, tally, scan->n_units);
    FS_CHECK_ARENA(scan->ctx, scan->scratch);
    tally all = {0};
    for (int32_t k = 0; k < scan->n_units && k < rows.n_units; k++) {
        units[k] = (tally){rows.left_out[k], .size = rows.read[k]};
        all = plus(all, units[k]);
    }
    check->figures[0] = (fs_figure){"left_out", all.count, true};
    if (all.count == 0) {
        return fs_conclude(scan, check, true, "no row with a place on the map is left out");
    }
    for (int32_t k = 0; k < scan->n_units; k++) {
        units[k].expected = units[k].size * all.count / all.size;
    }
    search self = {units, .least_share = 0.05, .is_binomial = true};
    FS_TRY(find_worst(scan, &self, check));
    if (self.worst == NULL) {
        return fs_conclude(scan, check, true, "no place stands out in the %s left out",
                           fs_show_counted(all.count, "row").text);
    }
    tally out = rest_of(&self, self.inside);
    double inside = self.inside.count / self.inside.size, outside = out.count / out.size;
    check->figures[1] = (fs_figure){"share_inside", inside, false};
    check->figures[2] = (fs_figure){"share_outside", outside, false};
    return fs_conclude(scan, check, false,
                       "%.0f%% of rows are left out in %s, against %.0f%% elsewhere", 100 * inside,
                       name_place(&self).text, 100 * outside);
}

/* ---- Follow-up ---- */

/* The time by which nine in ten of those censored on the briefer side had left. */
static double suggest_horizon(const fs_cohort *cohort, const search *self, uint8_t *inside)
{
    bool is_shorter = self->inside.count > self->inside.expected;
    for (int32_t i = 0; i < self->n_worst; i++) {
        inside[self->worst[i]] = 1;
    }
    double left = 0.9 * (is_shorter ? self->inside : rest_of(self, self->inside)).count;
    int64_t i = 0;
    for (; i < cohort->n - 1 && left > 0; i++) {
        left -= fs_is_lost(cohort, i) && inside[cohort->unit[i]] == is_shorter;
    }
    return cohort->time[i];
}

frailscan_status fs_check_follow_up(const fs_checked *scan, fs_check *check)
{
    const fs_cohort *cohort = scan->cohort;
    if (scan->frailties == NULL || cohort == NULL) {
        return FRAILSCAN_OK;
    }
    fs_exposures exposures = fs_censoring_exposures(scan->scratch, cohort);
    tally *units = FS_NEW(scan->scratch, tally, scan->n_units);
    uint8_t *inside = FS_NEW(scan->scratch, uint8_t, scan->n_units);
    FS_CHECK_ARENA(scan->ctx, scan->scratch);
    for (int64_t i = 0; i < cohort->n; i++) {
        tally own = {fs_is_lost(cohort, i), exposures.at_exit[i] - exposures.at_entry[i], 1};
        units[cohort->unit[i]] = plus(units[cohort->unit[i]], own);
    }
    search self = {units, .least_share = 0.1};
    FS_TRY(find_worst(scan, &self, check));
    check->figures[0] = (fs_figure){"censored", self.all.count, true};
    if (self.worst == NULL) {
        return fs_conclude(scan, check, true, "no place stands out in its censoring");
    }
    double horizon = suggest_horizon(cohort, &self, inside);
    check->figures[1] = (fs_figure){"censored_inside", self.inside.count, true};
    check->figures[2] = (fs_figure){"expected_inside", self.inside.expected, false};
    check->figures[3] = (fs_figure){"horizon", horizon, false};
    return fs_conclude(scan, check, false,
                       "follow-up is %s in %s than elsewhere, with %s censored against %s "
                       "expected, and the briefer follow-up lasts to about %.4g",
                       self.inside.count > self.inside.expected ? "shorter" : "longer",
                       name_place(&self).text, fs_show_count(self.inside.count).text,
                       fs_show_count(round(self.inside.expected)).text, horizon);
}

#include "models/cox/information.h"

#include <math.h>
#include <string.h>

#include "fit/cox.h"

/* Leaves each individual's risk set, as if there were no ties, in `hazard`. */
static void set_risks(const fs_cohort *cohort, const double *coefficients, fs_cox_individual *all)
{
    double at_risk = 0;
    for (int64_t i = cohort->n - 1; i >= 0; i--) {
        all[i].risk = exp(fs_linear_predictor(cohort, coefficients, i));
        at_risk += all[i].risk;
        all[i].hazard = at_risk;
    }
}

/* Also sets looseness[i], which grows with i so that blocks that take equal shares of it lose the
 * least: a block loses its events times the square of its fall in log R. */
static void accumulate(const fs_cohort *cohort, fs_cox_individual *all, double *looseness)
{
    double hazard = 0;
    double weight = 0;
    double loose = 0;
    double last_at_risk = all[0].hazard;
    for (int64_t first = 0, end = 0; first < cohort->n; first = end) {
        double events = 0;
        while (end < cohort->n && cohort->time[end] == cohort->time[first]) {
            events += cohort->event[end++];
        }
        if (events > 0) {
            double at_risk = all[first].hazard;
            double fall = 1 - at_risk / last_at_risk;
            hazard += events / at_risk;
            weight += events / at_risk / at_risk;
            loose += cbrt(events * fall * fall);
            last_at_risk = at_risk;
        }
        for (int64_t i = first; i < end; i++) {
            all[i].hazard = hazard;
            all[i].weight = weight;
            looseness[i] = loose;
        }
    }
}

static fs_cox_block block_of(const fs_cox_individual *all, int64_t first, int64_t end)
{
    fs_cox_individual before = first > 0 ? all[first - 1] : (fs_cox_individual){0};
    fs_cox_individual last = end > 0 ? all[end - 1] : before;
    double weight = last.weight - before.weight;
    return (fs_cox_block){
        .first = first,
        .end = end,
        .weight_before = before.weight,
        .weight = weight,
        .total = last.hazard - before.hazard,
        .inverse_weight = weight > 0 ? 1 / weight : 0,
    };
}

static void cut_blocks(fs_cox_risks *self, int64_t n, const double *looseness)
{
    int64_t end = 0;
    double best = -1;
    for (int b = 0; b < FS_COX_BLOCKS; b++) {
        int64_t first = end;
        double limit = looseness[n - 1] * ((b + 1.0) / FS_COX_BLOCKS);
        while (end < n && !(looseness[end] > limit)) {
            end++;
        }
        self->blocks[b] = block_of(self->individuals, first, end);
        fs_cox_block early = block_of(self->individuals, 0, end);
        double kept = early.total * early.total * early.inverse_weight;
        if (kept > best) {
            best = kept;
            self->early = early;
        }
    }
}

frailscan_status fs_cox_risks_new(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                  const double *coefficients, fs_cox_risks *self)
{
    self->individuals = FS_NEW(arena, fs_cox_individual, cohort->n);
    double *looseness = FS_NEW(arena, double, cohort->n);
    FS_CHECK_ARENA(ctx, arena);
    set_risks(cohort, coefficients, self->individuals);
    accumulate(cohort, self->individuals, looseness);
    cut_blocks(self, cohort->n, looseness);
    return FRAILSCAN_OK;
}

/* A unit's sums over the individuals seen so far, who are the later ones. */
typedef struct {
    double events, expected, risk;
    double own;   /* what this block's individuals add to its X */
    double later; /* the risk of later blocks' individuals, who are there throughout this one */
} tally;

static void add_block(const fs_cox_risks *self, const fs_cox_block *block, const uint8_t *event,
                      const int32_t *unit, tally *tallies)
{
    double weight_before = block->weight_before;
    for (int64_t i = block->first; i < block->end; i++) {
        fs_cox_individual one = self->individuals[i];
        tally *sum = &tallies[unit[i]];
        sum->events += event[i];
        sum->expected += one.risk * one.hazard;
        sum->risk += one.risk;
        sum->own += one.risk * (one.weight - weight_before);
    }
}

void fs_cox_add_up(const fs_cox_risks *self, const fs_cohort *cohort, const int32_t *unit,
                   double *scratch, fs_cox_sums *sums)
{
    tally *tallies = memset(scratch, 0, cohort->n_units * sizeof(tally));
    for (int b = FS_COX_BLOCKS - 1; b >= 0; b--) {
        const fs_cox_block *block = &self->blocks[b];
        add_block(self, block, cohort->event, unit, tallies);
        for (int32_t k = 0; k < cohort->n_units; k++) {
            sums[k].blocks[b] = tallies[k].own + tallies[k].later * block->weight;
            tallies[k].later = tallies[k].risk;
            tallies[k].own = 0;
        }
    }
    for (int32_t k = 0; k < cohort->n_units; k++) {
        sums[k].events = tallies[k].events;
        sums[k].score = tallies[k].events - tallies[k].expected;
        sums[k].early = 0;
        for (int b = 0; b < FS_COX_BLOCKS && self->blocks[b].end <= self->early.end; b++) {
            sums[k].early += sums[k].blocks[b];
        }
    }
}

/* The sum of c W^2 is a sum over pairs of members, each with the weight of the earlier. */
double fs_cox_information(const fs_cox_risks *self, int64_t n_words, uint64_t *bits)
{
    double expected = 0;
    double earlier = 0;
    double squares = 0;
    for (int64_t w = 0; w < n_words; w++) {
        for (uint64_t word = bits[w]; word != 0; word &= word - 1) {
            fs_cox_individual one = self->individuals[64 * w + __builtin_ctzll(word)];
            double own = one.risk * one.weight;
            expected += one.risk * one.hazard;
            squares += one.risk * (2 * earlier + own);
            earlier += own;
        }
        bits[w] = 0;
    }
    return expected - squares > 1e-10 * expected ? expected - squares : 0;
}

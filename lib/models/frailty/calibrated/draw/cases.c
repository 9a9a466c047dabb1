/* Poisson and binomial counts as outcomes of the calibrated test. */
#include "models/frailty/calibrated/draw/outcomes.h"

#include <math.h>

#include "numeric/discrete.h"
#include "numeric/poisson.h"

static double probability(fs_totals totals, double eta)
{
    return totals.exposure > 0 ? 1 / (1 + exp(-eta) / totals.exposure) : 0;
}

static fs_expansion_at expand_binomial(fs_totals totals, double eta)
{
    double p = probability(totals, eta);
    double weight = totals.trials * p * (1 - p);
    return (fs_expansion_at){totals.events - totals.trials * p, weight, weight * (1 - 2 * p)};
}

static void draw(const fs_outcome *outcome, const fs_outcome_draw *into)
{
    for (int64_t k = 0; k < outcome->fitter.problem.table.n_units; k++) {
        for (int32_t lane = 0; lane < FS_LANES; lane++) {
            fs_totals drawn = outcome->observed[k];
            double eta = into->frailties[k].lane[lane];
            drawn.events =
                outcome->expand == expand_binomial
                    ? fs_draw_binomial(&into->streams[lane], drawn.trials, probability(drawn, eta))
                    : fs_random_poisson(&into->streams[lane],
                                        fmin(drawn.exposure * exp(eta), FS_MAX_MEAN));
            into->totals[k * FS_LANES + lane] = drawn;
        }
    }
}

frailscan_status fs_cases_outcome(frailscan_context *ctx, fs_arena *arena,
                                  const fs_lattice *published, fs_outcome *outcome)
{
    const fs_records *records = published->fitter->problem.table.records;
    FS_TRY(fs_outcome_fit(ctx, arena, records, published, outcome));
    outcome->expand = records->n_odds_terms > 0 ? expand_binomial : fs_expand_poisson;
    outcome->draw = draw;
    for (int32_t k = 0; k < records->n_units; k++) {
        outcome->typical_weights[k] = outcome->expand(outcome->observed[k], 0).weight;
    }
    return FRAILSCAN_OK;
}

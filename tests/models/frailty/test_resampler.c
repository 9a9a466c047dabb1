/* Calibration is only as good as its data sets are like the observed one. */
#include "data/survival.h"
#include "models/frailty/state.h"
#include "scan/scanner.h"
#include "support/frailty.h"

enum { DRAWS = 300, MOST_INTERVALS = 8 };

static const fs_frailty_state *prepared(const frailscan_graph *graph,
                                        const frailscan_survival *patients)
{
    frailscan_model *model = frailty_model(patients, FRAILSCAN_FRAILTY_CAR);
    OK(frailscan_model_set_calibration(ctx, model, 1));
    fs_scanner *scanner = NEW(fs_scanner, 1);
    fs_job job = {
        ctx, NULL, graph, model, options_with(9), .removed = NEW(int32_t, graph->n_units)};
    job.arena = test_arena();
    OK(fs_scanner_start(scanner, &job));
    return scanner->state;
}

static void tally(int64_t n, const uint8_t *event, const fs_exit *exits, double weight,
                  double counts[MOST_INTERVALS][2])
{
    for (int64_t i = 0; i < n; i++) {
        counts[exits[i].interval][event[i]] += weight;
    }
}

/* Continuous times, and times rounded up to a handful of values; both censorings. */
TEST_LOOP(draws_end_and_are_censored_when_the_observed_are, 4)
{
    const frailscan_graph *graph = grid_map(5, 5, 0, 1);
    frailscan_design *design =
        frailty_design(graph, (frailty_recipe){80, false, 0.5, 0.1, .covariate = true});
    OK(frailscan_design_set_censoring(ctx, design, (frailscan_censoring)(_i % 2), 0.35));
    frailscan_survival *patients = NULL;
    OK(frailscan_design_draw_survival(ctx, design, 1, 0, &patients));
    for (int64_t i = 0; i < patients->n && _i >= 2; i++) {
        patients->time[i] = ceil(patients->time[i] * 2);
    }
    const fs_frailty_state *state = prepared(graph, KEEP(survival, patients));
    const fs_cohort *cohort = &state->base.cohort;
    double observed[MOST_INTERVALS][2] = {{0}};
    double drawn[MOST_INTERVALS][2] = {{0}};
    tally(cohort->n, cohort->event, state->coarse_exits, 1, observed);
    uint8_t *event = NEW(uint8_t, cohort->n);
    fs_exit *exits = NEW(fs_exit, cohort->n);
    fs_stream stream = test_stream(2);
    for (int d = 0; d < DRAWS; d++) {
        int64_t n_events = 0;
        OK(fs_resampler_draw(ctx, &state->resampler, &stream, &state->fitter.solvers->hessian,
                             event, exits, &n_events));
        tally(cohort->n, event, exits, 1.0 / DRAWS, drawn);
    }
    /* Closer than a second sample of the same size would usually come. */
    for (int cell = 0; cell < 2 * MOST_INTERVALS; cell++) {
        double count = observed[cell / 2][cell % 2];
        CLOSE(drawn[cell / 2][cell % 2], count, 1.5 * sqrt(count));
    }
}

/* Calibration is only as good as its data sets are like the observed one. */
#include "data/survival.h"
#include "models/frailty/state.h"
#include "scan/scanner.h"
#include "support/frailty.h"

enum { DRAWS = 300, MOST_INTERVALS = 8 };

static const fs_frailty_state *prepared(const frailscan_graph *graph,
                                        const frailscan_survival *patients, frailscan_frailty kind)
{
    frailscan_model *model = frailty_model(patients, kind);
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
    const fs_frailty_state *state =
        prepared(graph, KEEP(survival, patients), FRAILSCAN_FRAILTY_CAR);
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

/* Under icar an island's prior SD is 30 times a unit's, which would leave it no events or only
 * them. */
TEST(islands_keep_their_level_under_icar)
{
    frailscan_graph *graph = grid_map(3, 3, 0, 1);
    const frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){100, .variance = 0.2, .censored = 0.5}, 1);
    OK(frailscan_graph_set_edges(ctx, graph, 7, (int32_t[]){0, 1, 2, 3, 4, 5, 6},
                                 (int32_t[]){1, 2, 3, 4, 5, 6, 7}));
    const fs_frailty_state *state = prepared(graph, patients, FRAILSCAN_FRAILTY_ICAR);
    const fs_cohort *cohort = &state->base.cohort;
    uint8_t *event = NEW(uint8_t, cohort->n);
    fs_exit *exits = NEW(fs_exit, cohort->n);
    fs_stream stream = test_stream(2);
    for (int d = 0; d < 20; d++) {
        int64_t n_events = 0;
        OK(fs_resampler_draw(ctx, &state->resampler, &stream, &state->fitter.solvers->hessian,
                             event, exits, &n_events));
        double on_island = 0;
        for (int64_t i = 0; i < cohort->n; i++) {
            on_island += cohort->unit[i] == 8 && event[i];
        }
        CLOSE(on_island, cohort->unit_events[8], 4 * sqrt(100 * 0.25));
    }
}

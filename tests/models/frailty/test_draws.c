/* Calibration is only as good as its data sets are like the observed one. */
#include "data/survival.h"
#include "models/frailty/calibrated/draw/replicates.h"
#include "models/frailty/calibrated/draw/times_kernel.h"
#include "models/frailty/scan.h"
#include "support/frailty.h"

enum { BATCHES = 12, DRAWS = BATCHES * FS_LANES };

/* By draw: the sum of the totals of units `first` to `end - 1`. */
static const fs_totals *draw_sums(const fs_frailty_scan *scan, int first, int end)
{
    const fs_statistic_plan *plan = &scan->plan;
    fs_working_model model = fs_working_new(ctx, test_arena(), &plan->outcome, &plan->factors, 0);
    fs_totals *sums = NEW(fs_totals, DRAWS);
    for (int draw = 0; draw < DRAWS; draw++) {
        if (draw % FS_LANES == 0) {
            draw_replicates(&scan->draws, draw, &model);
        }
        for (int k = first; k < end; k++) {
            fs_totals unit = model.totals[k * FS_LANES + draw % FS_LANES];
            sums[draw].events += unit.events;
            sums[draw].exposure += unit.exposure;
            sums[draw].squares += unit.squares;
        }
    }
    return sums;
}

static const unsigned FEATURES[] = {0,
                                    FS_TAKES_ENTRY,
                                    FS_TAKES_STRATA,
                                    FS_TAKES_COMPETING,
                                    FS_TAKES_LIFE_TABLE,
                                    FS_TAKES_ENTRY | FS_TAKES_STRATA | FS_TAKES_LIFE_TABLE};

/* Each feature; then plain and stratified times that are rounded up to a handful of values. */
TEST_LOOP(draws_have_the_observed_events_and_exposure, COUNT(FEATURES) + 2)
{
    const frailscan_graph *graph = grid_map(5, 5, 0, 1);
    frailscan_survival *patients = frailty_patients(
        graph, (frailty_recipe){80, false, 0.5, 0.05, .censored = 0.35, .covariate = true}, 1);
    unsigned features = _i < COUNT(FEATURES) ? FEATURES[_i] : _i % 2U * FS_TAKES_STRATA;
    add_features(patients, features);
    for (int64_t i = 0; i < patients->n && _i >= COUNT(FEATURES); i++) {
        patients->time[i] = ceil(patients->time[i]);
    }
    const fs_frailty_scan *scan =
        prepared_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_CAR));
    const fs_totals *sums = draw_sums(scan, 0, 25);
    fs_totals gap = {0};
    for (int draw = 0; draw < DRAWS; draw++) {
        gap = (fs_totals){gap.events + sums[draw].events / DRAWS,
                          gap.exposure + sums[draw].exposure / DRAWS,
                          .squares = gap.squares + sums[draw].squares / DRAWS};
    }
    /* Closer than a second sample of the same size would usually come. */
    double tolerance = sqrt(gap.events);
    for (const fs_totals *unit = scan->plan.outcome.observed;
         unit < scan->plan.outcome.observed + 25; unit++) {
        gap = (fs_totals){gap.events - unit->events, gap.exposure - unit->exposure,
                          .squares = gap.squares - unit->squares};
    }
    CLOSE(gap.events, 0, tolerance);
    CLOSE(gap.exposure, 0, tolerance);
    CLOSE(features & FS_TAKES_LIFE_TABLE ? gap.squares : 0, 0, tolerance);
}

/* Under icar an island's prior SD is 30 times a unit's, which would leave it no events or only
 * them.
 */
TEST(islands_keep_their_level_under_icar)
{
    frailscan_graph *graph = grid_map(3, 3, 0, 1);
    const frailscan_survival *patients =
        frailty_patients(graph, (frailty_recipe){100, .variance = 0.2, .censored = 0.5}, 1);
    OK(frailscan_graph_set_edges(ctx, graph, 7, (int32_t[]){0, 1, 2, 3, 4, 5, 6},
                                 (int32_t[]){1, 2, 3, 4, 5, 6, 7}));
    const fs_frailty_scan *scan =
        prepared_scan(graph, calibrated_model(patients, FRAILSCAN_FRAILTY_ICAR));
    const fs_totals *island = draw_sums(scan, 8, 9);
    for (int draw = 0; draw < DRAWS; draw++) {
        CLOSE(island[draw].events, scan->unit_events[8], 4 * sqrt(100 * 0.25));
    }
}

static double exponential_of(uint32_t word)
{
    return -log(((word & 0x7fffff) + 0.5) * 0x1p-23);
}

static fs_times_draw one_individual(const fs_stream_rows *rows, int64_t row)
{
    fs_times_draw draw = {0, 1, .words = rows->words + row * FS_LANES};
    for (int lane = 0; lane < FS_LANES; lane++) {
        draw.frailty[lane] = 0.25F * (float)(1 + lane);
    }
    return draw;
}

static const fs_stream_rows *random_rows(int path)
{
    ctx->vector_path = (int)ctx->vector_path < path ? ctx->vector_path : (fs_vector_path)path;
    fs_stream_rows *rows = NEW(fs_stream_rows, 1);
    fs_stream stream = test_stream(1);
    fs_stream_rows_start(rows, ctx, &stream, 0);
    fs_stream_rows_refill(rows);
    return rows;
}

TEST_LOOP(the_kernel_draws_what_plain_arithmetic_does, 3)
{
    const fs_stream_rows *rows = random_rows(_i);
    fs_subjects subjects = {&(fs_subject){2, 0.25F, 1, 0}, &(fs_tie){0.5F, 0.625F, 0.75F},
                            .n_ties = 1};
    for (int64_t row = 0; row < FS_STREAM_WORDS; row++) {
        fs_times_draw draw = one_individual(rows, row);
        FS_PICK_KERNEL(ctx, fs_draw_times)(&subjects, &draw);
        for (int lane = 0; lane < FS_LANES; lane++) {
            double time = 0.25 + exponential_of(draw.words[lane]) / (2 * draw.frailty[lane]);
            CLOSE(draw.events[lane], time <= 1, 0);
            CLOSE(draw.exposure[lane],
                  2 * ((time > 0.5 && time <= 0.75 ? 0.625 : fmin(time, 1)) - 0.25), 1e-6);
        }
    }
}

TEST_LOOP(the_excess_kernel_draws_what_plain_arithmetic_does, 3)
{
    const fs_stream_rows *rows = random_rows(_i);
    fs_subjects subjects = {.first_stretch = (int64_t[]){0, 2},
                            .stretches = (fs_stretch[]){{0.25F, 0.25F}, {0.125F, 0.375F}}};
    for (int64_t row = 0; row < FS_STREAM_WORDS; row++) {
        fs_times_draw draw = one_individual(rows, row);
        FS_PICK_KERNEL(ctx, fs_draw_excess_times)(&subjects, &draw);
        for (int lane = 0; lane < FS_LANES; lane++) {
            double first = exponential_of(draw.words[lane]) / (0.25 * draw.frailty[lane] + 0.25);
            double second = (first - 1) * (0.25 * draw.frailty[lane] + 0.25) /
                            (0.125 * draw.frailty[lane] + 0.375);
            double share = first <= 1 ? 0.5 : second <= 1 ? 0.25 : 0;
            CLOSE(draw.events[lane], share > 0, 0);
            CLOSE(draw.shares[lane], share, 0);
            CLOSE(draw.squares[lane], share * share, 0);
            CLOSE(draw.exposure[lane], first <= 1 ? 0.25 * first : 0.25 + 0.125 * fmin(second, 1),
                  1e-6);
        }
    }
}

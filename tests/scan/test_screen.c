/* A screen may pass too much, but never too little. */
#include "scan/count_screen.h"
#include "support/fixtures.h"

enum { K = 300 };

/* Expected counts from a hundredth to a million a unit, and very uneven. */
static double fill_counts(fs_stream *stream, double scale, double *observed, double *expected)
{
    double observed_total = 0;
    double expected_total = 0;
    for (int k = 0; k < K; k++) {
        expected[k] = scale * exp(2 * fs_random_normal(stream));
        observed[k] =
            fmax(k == 0, round(expected[k] + sqrt(expected[k]) * fs_random_normal(stream)));
        observed_total += observed[k];
        expected_total += expected[k];
    }
    for (int k = 0; k < K; k++) {
        expected[k] *= observed_total / expected_total;
    }
    return observed_total;
}

TEST_LOOP(every_window_is_reached_at_its_own_ratio, 27)
{
    ctx->vector_path = _i / 9 < (int)ctx->vector_path ? (fs_vector_path)(_i / 9) : ctx->vector_path;
    fs_stream stream = test_stream((uint64_t)_i);
    double observed[K];
    double expected[K];
    double excess[K];
    int32_t units[K];
    double total = fill_counts(&stream, pow(10, _i % 9 - 2), observed, expected);
    for (int k = 0; k < K; k++) {
        excess[k] = observed[k] - expected[k];
        units[k] = k;
    }
    int lane = _i % FS_LANES;
    fs_count_screen counts = fs_count_screen_new(test_arena(), K, false);
    fs_count_screen_set_poisson(&counts, lane, excess, expected);
    frailscan_options *options = options_with(0);
    fs_job job = {.ctx = ctx, .options = options};
    double d = 0;
    double e = 0;
    for (int length = 1; length < K; length++) {
        d += observed[length - 1];
        e += expected[length - 1];
        options->direction = length % 2 == 0 ? FRAILSCAN_BOTH
                             : d > e         ? FRAILSCAN_HIGH
                                             : FRAILSCAN_LOW;
        double floor[FS_LANES] = {0};
        int32_t reach[FS_LANES];
        floor[lane] = fs_poisson_ratio(d, e, total);
        fs_screen_counts(&job, &counts, &(fs_chain){units, .length = length}, floor, reach);
        ck_assert_int_eq(reach[lane], length);
    }
}

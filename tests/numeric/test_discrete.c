/* Random counts against their exact probabilities. */
#include "numeric/discrete.h"
#include "support/fixtures.h"

enum { DRAWS = 100000, SPAN = 4001 };

/* A total of 0 marks a binomial, with `share` as its probability. */
static const struct {
    double total, share, drawn;
} LAWS[] = {{0, 0.3, 1},       {0, 0.02, 10},    {0, 0.5, 79},     {0, 0.5, 80},
            {0, 0.93, 300},    {0, 0.93, 3000},  {0, 1e-14, 1e15}, {0, 1e-11, 1e15},
            {0, 0.001, 5e6},   {10, 3, 1},       {10, 7, 6},       {200, 60, 17},
            {160, 80, 80},     {1000, 900, 700}, {1000, 100, 950}, {1e15, 3e14, 50},
            {1e15, 1e8, 1e10}, {1e6, 3e5, 2e4},  {1e12, 3e6, 3e6}};

/* P(x + 1) / P(x). */
static double next_ratio(int law, double x)
{
    double share = LAWS[law].share;
    double odds = LAWS[law].total == 0
                      ? share / (1 - share)
                      : (share - x) / (LAWS[law].total - share - LAWS[law].drawn + x + 1);
    return odds * (LAWS[law].drawn - x) / (x + 1);
}

/* The expected counts of the values from `first` on, around the mean. */
static double *expected_counts(int law, double first)
{
    double *counts = NEW(double, SPAN);
    counts[SPAN / 2] = 1;
    double sum = 1;
    for (int up = SPAN / 2, down = up; down > 0; up++, down--) {
        counts[up + 1] = counts[up] > 0 ? counts[up] * next_ratio(law, first + up) : 0;
        counts[down - 1] = counts[down] > 0 ? counts[down] / next_ratio(law, first + down - 1) : 0;
        sum += counts[up + 1] + counts[down - 1];
    }
    for (int i = 0; i < SPAN; i++) {
        counts[i] *= DRAWS / sum;
    }
    return counts;
}

TEST_LOOP(draws_follow_their_law, COUNT(LAWS))
{
    double total = LAWS[_i].total;
    double first = round(LAWS[_i].drawn * LAWS[_i].share / fmax(total, 1)) - (SPAN - 1) / 2.0;
    const double *expected = expected_counts(_i, first);
    double *seen = NEW(double, SPAN);
    fs_stream stream = test_stream(_i);
    for (int i = 0; i < DRAWS; i++) {
        double x = total == 0
                       ? fs_draw_binomial(&stream, LAWS[_i].drawn, LAWS[_i].share)
                       : fs_draw_hypergeometric(&stream, total, LAWS[_i].share, LAWS[_i].drawn);
        if (!(x >= first && x < first + SPAN && expected[(int)(x - first)] > 0)) {
            ck_abort_msg("%g cannot be drawn", x);
        }
        seen[(int)(x - first)]++;
    }
    double chi_squared = 0;
    double cells = 0;
    double excess = 0;
    double pooled = 0;
    for (int i = 0; i < SPAN; i++) {
        excess += seen[i] - expected[i];
        pooled += expected[i];
        if (pooled >= 50) {
            chi_squared += excess * excess / pooled;
            cells++;
            excess = pooled = 0;
        }
    }
    ck_assert_double_lt(chi_squared, cells + 5 * sqrt(2 * cells));
}

TEST(certain_draws_are_exact)
{
    fs_stream stream = test_stream(1);
    CLOSE(fs_draw_binomial(&stream, 0, 0.3), 0, 0);
    CLOSE(fs_draw_binomial(&stream, 1e9, 0), 0, 0);
    CLOSE(fs_draw_binomial(&stream, 1e9, 1), 1e9, 0);
    CLOSE(fs_draw_hypergeometric(&stream, 50, 20, 50), 20, 0);
    CLOSE(fs_draw_hypergeometric(&stream, 50, 50, 7), 7, 0);
    CLOSE(fs_draw_hypergeometric(&stream, 50, 0, 40), 0, 0);
}

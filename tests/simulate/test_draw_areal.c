/* Simulated areal data against the closed forms of their design. */
#include "support/designs.h"

enum { UNITS = 6, DATA_SETS = 4000, POINTS = 70 };

static const double SIZES[UNITS] = {3, 0, 40, 1000, 250000, 1e9};
static const int32_t CLUSTER[] = {2, 4};

static const double *outcomes(const frailscan_areal *areal)
{
    const double *outcome = NULL;
    OK(frailscan_areal_outcomes(ctx, areal, NULL, &outcome, NULL));
    return outcome;
}

static const double *first_covariate(const frailscan_areal *areal, const char *expected_name)
{
    const char *name = NULL;
    const double *values = NULL;
    OK(frailscan_areal_covariate(ctx, areal, 0, &name, &values));
    ck_assert_str_eq(name, expected_name);
    return values;
}

/* For a baseline of 0.3. */
static double standardize(frailscan_design_kind kind, double outcome, double size, double effect)
{
    if (kind == FRAILSCAN_DESIGN_GAUSSIAN) {
        return outcome - 0.3 - effect;
    }
    double rate = 0.3 * exp(effect);
    if (kind == FRAILSCAN_DESIGN_POISSON) {
        return (outcome - size * rate) / sqrt(size * rate);
    }
    double probability = rate / (0.7 + rate);
    return (outcome - size * probability) / sqrt(size * probability * (1 - probability));
}

TEST_LOOP(outcomes_have_the_mean_and_variance_of_their_kind, 3)
{
    frailscan_design_kind kind = FRAILSCAN_DESIGN_GAUSSIAN + _i;
    frailscan_design *design = new_design(grid_map(3, 2, 0, 1), kind);
    if (kind != FRAILSCAN_DESIGN_GAUSSIAN) {
        OK(frailscan_design_set_sizes(ctx, design, UNITS, SIZES));
    }
    OK(frailscan_design_set_baseline(ctx, design, 0.3));
    OK(frailscan_design_set_cluster(ctx, design, 2, CLUSTER, 0.8));
    OK(frailscan_design_add_covariate(ctx, design, "income", FRAILSCAN_COVARIATE_NORMAL, -0.4));

    sample scores[UNITS] = {{0}};
    sample squares[UNITS] = {{0}};
    for (int index = 0; index < DATA_SETS; index++) {
        const frailscan_areal *areal = draw_areal(design, 1, index);
        const double *outcome = outcomes(areal);
        const double *income = first_covariate(areal, "income");
        for (int k = 0; k < UNITS; k++) {
            double effect = 0.8 * (k == 2 || k == 4) - 0.4 * income[k];
            double score = standardize(kind, outcome[k], SIZES[k], effect);
            sample_add(&scores[k], score);
            sample_add(&squares[k], score * score);
        }
        ck_assert(kind == FRAILSCAN_DESIGN_GAUSSIAN || outcome[1] == 0);
    }
    for (int k = 0; k < UNITS; k++) {
        if (SIZES[k] > 0) {
            MEAN_IS(scores[k], 0);
            MEAN_IS(squares[k], 1);
        }
    }
}

TEST(frailties_make_counts_overdispersed)
{
    frailscan_design *design = new_design(grid_map(3, 2, 0, 1), FRAILSCAN_DESIGN_POISSON);
    OK(frailscan_design_set_frailty(ctx, design, 0, 0.2));
    sample counts = {0};
    sample pairs = {0};
    for (int index = 0; index < DATA_SETS; index++) {
        double count = outcomes(draw_areal(design, 1, index))[index % UNITS];
        sample_add(&counts, count);
        sample_add(&pairs, count * (count - 1));
    }
    MEAN_IS(counts, 10 * exp(0.2 / 2));
    MEAN_IS(pairs, 100 * exp(2 * 0.2));
}

static const double RHOS[] = {-0.999, -0.5, 0, 0.01, 0.8, 0.999};

TEST_LOOP(filtering_a_sar_outcome_gives_back_the_independent_one, COUNT(RHOS))
{
    frailscan_graph *map = grid_map(5, 4, 0, 1);
    frailscan_design *design = new_design(map, FRAILSCAN_DESIGN_GAUSSIAN);
    OK(frailscan_design_set_baseline(ctx, design, 2));
    OK(frailscan_design_set_cluster(ctx, design, 2, CLUSTER, 1.5));
    const double *independent = outcomes(draw_areal(design, 1, _i));

    frailscan_weights *weights = NULL;
    OK(frailscan_weights_new_contiguity(ctx, map, &weights));
    OK(frailscan_design_set_autoregression(ctx, design, weights, RHOS[_i]));
    frailscan_weights_free(weights);
    const double *outcome = outcomes(draw_areal(design, 1, _i));
    for (int k = 0; k < 20; k++) {
        int64_t degree = 0;
        const int32_t *neighbors = NULL;
        OK(frailscan_graph_neighbors(ctx, map, k, &degree, &neighbors));
        double lag = 0;
        for (int64_t j = 0; j < degree; j++) {
            lag += outcome[neighbors[j]] / (double)degree;
        }
        CLOSE(outcome[k] - RHOS[_i] * lag, independent[k], 1e-9);
    }
}

static frailscan_design *confounded_design(frailscan_adjustment adjustment)
{
    frailscan_design *design = new_design(grid_map(3, 2, 0, 1), FRAILSCAN_DESIGN_GAUSSIAN);
    OK(frailscan_design_set_fake_cluster(ctx, design, 2, CLUSTER, 3, adjustment));
    return design;
}

static const double *curve_values(const frailscan_design *design, int64_t index)
{
    frailscan_curves *curves = NULL;
    OK(frailscan_design_draw_curves(ctx, design, 1, index, &curves));
    int64_t n_points = 0;
    const int32_t *unit = NULL;
    const double *time = NULL;
    const double *value = NULL;
    OK(frailscan_curves_points(ctx, KEEP(curves, curves), &n_points, &unit, &time, &value));
    ck_assert(n_points == UNITS * POINTS && unit[POINTS - 1] == 0 && unit[POINTS] == 1);
    ck_assert(time[POINTS] == 0 && time[POINTS - 1] == 21);
    return value;
}

/* The paper's h(t). */
static double bump(double time)
{
    return fmax(6 - fabs(time - 11), 0);
}

TEST(curves_blend_the_papers_triangles)
{
    frailscan_design *design = confounded_design(FRAILSCAN_ADJUST_FUNCTIONAL);
    sample outside[POINTS] = {{0}};
    sample inside[POINTS] = {{0}};
    sample squared_noise = {0};
    for (int index = 0; index < 1000; index++) {
        const double *value = curve_values(design, index);
        for (int point = 0; point < POINTS; point++) {
            sample_add(&outside[point], value[point]);
            sample_add(&inside[point], value[2 * POINTS + point]);
        }
        sample_add(&squared_noise, value[0] * value[0]);
    }
    for (int point = 0; point < POINTS; point++) {
        double time = 21.0 * point / (POINTS - 1);
        MEAN_IS(outside[point], (bump(time) + bump(time + 4)) / 2);
        MEAN_IS(inside[point], (bump(time) + bump(time - 4)) / 2);
    }
    MEAN_IS(squared_noise, 1);
}

/* The integral of h(t + shift) theta(t), by the midpoint rule. */
static double plain_effect(double shift)
{
    double sum = 0;
    for (int i = 0; i < 21000; i++) {
        double time = (i + 0.5) / 1000;
        sum += bump(time + shift) * time / 9 * sin(M_PI / 9 * time + M_PI) / 1000;
    }
    return sum;
}

/* The effect is uniform between those of the two triangles. */
TEST(the_curves_add_the_fake_effect_on_average)
{
    frailscan_design *design = confounded_design(FRAILSCAN_ADJUST_NONE);
    frailscan_design *plain = new_design(grid_map(3, 2, 0, 1), FRAILSCAN_DESIGN_GAUSSIAN);
    sample effects[UNITS] = {{0}};
    sample squares[UNITS] = {{0}};
    for (int index = 0; index < DATA_SETS; index++) {
        const double *with = outcomes(draw_areal(design, 1, index));
        const double *without = outcomes(draw_areal(plain, 1, index));
        for (int k = 0; k < UNITS; k++) {
            sample_add(&effects[k], with[k] - without[k]);
            sample_add(&squares[k], pow(with[k] - without[k], 2));
        }
    }
    double scale = 3 / ((plain_effect(-4) - plain_effect(4)) / 2);
    MEAN_IS(effects[0], 0);
    MEAN_IS(effects[2], 3);
    MEAN_IS(squares[0], pow(scale * (plain_effect(0) - plain_effect(4)), 2) / 12);
    MEAN_IS(squares[2], 9 + pow(scale * (plain_effect(0) - plain_effect(-4)), 2) / 12);
}

TEST(the_adjustment_changes_the_covariates_and_not_the_outcome)
{
    frailscan_design *by_mean = confounded_design(FRAILSCAN_ADJUST_MEAN);
    const frailscan_areal *with_means = draw_areal(by_mean, 1, 5);
    const frailscan_areal *with_none = draw_areal(confounded_design(FRAILSCAN_ADJUST_NONE), 1, 5);
    ck_assert_int_eq(frailscan_areal_covariate_count(with_none), 0);
    ck_assert_mem_eq(outcomes(with_means), outcomes(with_none), UNITS * sizeof(double));

    const double *value = curve_values(by_mean, 5);
    for (int k = 0; k < UNITS; k++) {
        double sum = 0;
        for (int point = 0; point < POINTS; point++) {
            sum += value[k * POINTS + point];
        }
        CLOSE(first_covariate(with_means, "curve_mean")[k], sum / POINTS, 1e-12);
    }
}
